import type { Observable } from 'rxjs';
import { COUNTS_TICKS, checkOptions, checkWhole, wrongType } from '../../arguments/checks.js';
import { isArray } from '../../values/kinds.js';

/** One move of a user. With `after` alone it does nothing, as when nothing was offered. */
export interface Move<Choice> {
  /** It comes so many ticks after the move before it, or after the start. */
  readonly after: number;
  /** The user takes the offer that equals this, and skips the move if there is none. */
  readonly choice?: Choice;
  /** In place of `choice`, for an offer that is not plain data, such as a function or an element: its text in a report. */
  readonly shownAs?: string;
  /** Which of several objects that look alike it is, from 0. The default is the first. */
  readonly nth?: number;
  /** In a generated move that has not been run, in place of `choice`: the numbers that will pick among the offers. */
  readonly seeds?: readonly number[];
}

/** The moves of one case. It goes among the named inputs. */
export interface UserScript<Choice> {
  readonly kind: 'user';
  readonly moves: readonly Move<Choice>[];
}

/**
 * A fake user, as the subject sees it. At each move it calls `offered`, and the result emits one of those values.
 * The result never ends.
 *
 * @example user(() => buttonsOf(store.state)).subscribe(button => store.click(button))
 */
export type User<Choice = unknown> = <Offer extends Choice>(offered: () => readonly Offer[]) => Observable<Offer>;

/** What a user did in one tick. */
export interface UserActivity<Choice> {
  /**
   * The values that the user chose in this tick.
   *
   * @example l => l.services.user.chosen.includes('pay')
   */
  readonly chosen: readonly Choice[];
  /**
   * The choices of a script that were due in this tick, and were not offered.
   *
   * @example l => l.services.user.skipped.length === 0
   */
  readonly skipped: readonly unknown[];
}

const WAYS_TO_CHOOSE = ['choice', 'shownAs', 'seeds'];

function checkMove(owner: string, move: Move<unknown>): void {
  if (typeof move !== 'object' || move === null) wrongType(`${owner}: a move`, '{ after, choice }', move);
  checkOptions(`${owner}: a move`, move, ['after', ...WAYS_TO_CHOOSE, 'nth']);
  const { after, shownAs, nth = 0, seeds } = move;
  checkWhole(`${owner}: the after of a move`, after, 0, COUNTS_TICKS);
  checkWhole(`${owner}: the nth of a move`, nth, 0);
  if (WAYS_TO_CHOOSE.filter(key => key in move).length > 1)
    wrongType(`${owner}: a move`, `{ after } with one of ${WAYS_TO_CHOOSE.join(', ')}`, move);
  if ('shownAs' in move && typeof shownAs !== 'string')
    wrongType(`${owner}: the shownAs of a move`, 'a string', shownAs);
  if ('seeds' in move && !(isArray(seeds) && seeds.length > 0 && seeds.every(Number.isSafeInteger)))
    wrongType(`${owner}: the seeds of a move`, 'an array of whole numbers', seeds);
}

/**
 * A user with fixed moves, for `runObservable`; `fakeUser` generates these. A choice that is not offered is skipped.
 *
 * @example scriptedUser([{ after: 0, choice: 'checkout' }, { after: 5, choice: 'pay' }])
 */
export function scriptedUser<Choice>(moves: readonly Move<Choice>[]): UserScript<Choice> {
  const owner = 'scriptedUser';
  if (!isArray(moves)) wrongType(`${owner}: the moves`, 'an array of { after, choice }', moves);
  for (const move of moves) checkMove(owner, move);
  return { kind: 'user', moves };
}
