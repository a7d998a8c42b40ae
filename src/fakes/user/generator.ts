import * as fc from 'fast-check';
import { checkOptions } from '../../arguments/checks.js';
import { GAP_OPTIONS, eventsSpec, type EventOptions } from '../../drafts/event-options.js';
import { StepsArbitrary, type Drawn } from '../../drafts/steps-arbitrary.js';
import { checkCounts } from '../core/limits.js';
import type { Move, UserScript } from './script.js';

/** Options of `fakeUser`. Each move is an event. */
export type UserOptions = Omit<EventOptions<never>, 'initial' | 'repeats'>;

/** One seed is no simpler than another. */
const SEEDS = fc.noShrink(fc.noBias(fc.nat()));
/** The seeds that shrinking tries in place of several moves. They ignore the favourites, which may shun a short way. */
const SHORTCUTS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

function movesOf(steps: readonly Drawn[], favourites: number, minGap: number): Move<never>[] {
  return steps.map(({ ticks, value }, place) => {
    const seed = value as number;
    // The first needs no least distance from the start.
    const after = place > 0 ? ticks : ticks - minGap;
    return { after, seeds: SHORTCUTS.includes(seed) ? [seed] : [seed, favourites] };
  });
}

/**
 * Stands in for someone who sees the screen: at each move, it chooses among what the subject offers at that moment.
 * Each case favours some choices and shuns others. It shrinks towards few moves, and reports have the chosen values.
 *
 * @example
 * explore({ user: fakeUser<Button>() }, ({ user }) => {
 *   const store = new Store();
 *   user(() => buttonsOf(store.state)).subscribe(button => store.click(button));
 *   return store.states;
 * });
 */
export function fakeUser<Choice>(options: UserOptions = {}): fc.Arbitrary<UserScript<Choice>> {
  const owner = 'fakeUser';
  checkOptions(owner, options, ['minEvents', 'maxEvents', ...GAP_OPTIONS]);
  const { minGap = 0, minEvents, maxEvents } = options;
  checkCounts(owner, { minEvents, maxEvents });
  const steps = new StepsArbitrary({ ...eventsSpec(owner, SEEDS, options), shortcuts: SHORTCUTS });
  return fc
    .tuple(steps, SEEDS)
    .map(([drawn, favourites]) => ({ kind: 'user', moves: movesOf(drawn, favourites, minGap) }));
}
