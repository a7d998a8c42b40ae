import { Observable, type Subscriber } from 'rxjs';
import { checkFunction, checkOptions, misuse, wrongType } from '../../arguments/checks.js';
import { NO_RECORDS } from '../../prefix/prefix.js';
import { print } from '../../printing/print.js';
import { copyOfData } from '../../values/copy.js';
import { isArray } from '../../values/kinds.js';
import type { EventTypes } from '../core/event-types.js';
import type { FakeHost } from '../core/fake-host.js';
import type { FakeKind } from '../core/player.js';
import { SchedulePlayer, type Schedule } from '../core/schedule-player.js';
import { appearanceOf, appearanceOfText, offersOf, type Offer } from './offers.js';
import { pick } from './picking.js';
import { scriptedUser, type Move, type UserScript } from './script.js';

type Script = UserScript<unknown>;
type Offered = () => readonly unknown[];

const EVENTS = {
  chosen: { look: 'record', label: 'choose', isValue: true },
  skipped: { look: 'error', label: 'skip, not offered', isValue: true },
} satisfies EventTypes<string>;

type UserEvent = keyof typeof EVENTS;

/** How many of the choices before it an error names. */
const LAST_CHOICES = 8;
/** A printed test reads as the steps that reproduce a fault, so only a long run of one move is folded. */
const SHORTEST_RUN = 10;

const hasChoice = (move: Move<unknown>): boolean => 'choice' in move || 'shownAs' in move;

/** The place of each move in the script. */
function scheduleOf({ moves }: Script): Schedule<number> {
  let tick = 0;
  return moves.map(({ after }, place) => {
    tick += after;
    return [tick, place];
  });
}

/** The move that takes an offer again. It has a copy, since the subject may change the value. */
function moveFor({ value, shownAs, nth }: Offer, after: number): Move<unknown> {
  return { after, ...(shownAs === undefined ? { choice: copyOfData(value) } : { shownAs }), ...(nth > 0 && { nth }) };
}

/** Plays a user script. */
class UserPlayer extends SchedulePlayer<Script, UserEvent, number> {
  protected readonly events = EVENTS;
  readonly fake = this.choicesAmong.bind(this);

  private readonly subscribers = new Map<Subscriber<unknown>, Offered>();
  /** The moves that took an offer, by their places in the script. */
  private readonly made = new Map<number, Move<unknown>>();
  private hadSubscriber = false;
  private hadMoveDue = false;

  constructor(name: string, script: Script, host: FakeHost) {
    super(name, script, host, scheduleOf(script));
  }

  override get everSubscribed(): boolean {
    return this.hadSubscriber;
  }

  override get movesMade(): number | undefined {
    return this.hadMoveDue ? this.made.size : undefined;
  }

  /** A generated move that took nothing keeps its time, on which the length of the case and the order of its ticks depend. */
  override get played(): Script {
    const moves = this.script.moves.map(
      (move, place) => this.made.get(place) ?? (move.seeds ? { after: move.after } : move),
    );
    return { kind: 'user', moves };
  }

  private choicesAmong(offered: Offered): Observable<unknown> {
    const cure = `It is called at each move, as in ${this.name}(() => buttonsOf(store.state)).`;
    checkFunction(`The argument of ${this.name}`, offered, cure);
    return this.counted(
      new Observable(subscriber => {
        this.hadSubscriber = true;
        this.subscribers.set(subscriber, offered);
        return () => this.subscribers.delete(subscriber);
      }),
    );
  }

  protected shown(): object {
    return { chosen: NO_RECORDS, skipped: NO_RECORDS };
  }

  protected perform(place: number): void {
    const move = this.script.moves[place];
    if (!move.seeds && !hasChoice(move)) return;
    this.hadMoveDue = true;
    const subscribers = [...this.subscribers];
    const offersBy = this.offersOfEach([...new Set(this.subscribers.values())]);
    if (offersBy === undefined) return;
    const offers = [...offersBy.values()].flat();
    const offer = move.seeds ? pick(offers, move.seeds) : this.findOrSkip(offers, move);
    if (offer === undefined) return;
    this.made.set(place, moveFor(offer, move.after));
    this.noteValue('chosen', offer.value, offer.shownAs);
    for (const [subscriber, offered] of subscribers) {
      const own = offersBy.get(offered)!.find(({ key, nth }) => key === offer.key && nth === offer.nth);
      if (own) subscriber.next(own.value);
    }
  }

  private findOrSkip(offers: readonly Offer[], { choice, shownAs, nth }: Move<unknown>): Offer | undefined {
    const wanted = shownAs === undefined ? appearanceOf(choice) : appearanceOfText(shownAs);
    const alike = offers.filter(({ key }) => key === wanted.key);
    // A script that was written by hand may have the very object.
    const offer =
      nth === undefined
        ? (alike.find(({ value }) => value === choice) ?? alike.at(0))
        : alike.find(each => each.nth === nth);
    if (offer === undefined) this.noteValue('skipped', shownAs ?? choice, wanted.shownAs);
    return offer;
  }

  /** What each function offers now; undefined if one is faulty, which ends the test. */
  private offersOfEach(functions: readonly Offered[]): Map<Offered, Offer[]> | undefined {
    try {
      const offers = offersOf(functions.map(offered => this.listOf(offered)));
      return new Map(functions.map((offered, index) => [offered, offers[index]]));
    } catch (error) {
      this.host.errors.fail('A user was misused', error, true);
      return undefined;
    }
  }

  private listOf(offered: Offered): unknown[] {
    let list: unknown;
    try {
      list = offered();
    } catch (cause) {
      const problem = `The offered function of ${this.name} threw ${print(cause)} ${this.moment()}.`;
      throw misuse(
        new Error(`${problem} Make it work in every state, and return [] when there is nothing to choose.`, { cause }),
      );
    }
    if (isArray(list)) return [...list];
    const cure =
      'Return the choices of that moment, or [] for none. Array.from turns a Set or a NodeList into an array.';
    return wrongType(`What the offered function of ${this.name} returns ${this.moment()}`, 'an array', list, cure);
  }

  /** The way to the present state, in words. */
  private moment(): string {
    const choices = [...this.made.values()].slice(-LAST_CHOICES).map(move => move.shownAs ?? print(move.choice));
    if (choices.length === 0) return 'before any choice';
    return `after choosing ${this.made.size > LAST_CHOICES ? '…, ' : ''}${choices.join(', ')}`;
  }
}

/** `fakeUser` and `scriptedUser`. */
export const userKind: FakeKind<Script, UserEvent> = {
  events: EVENTS,
  play: (name, script, host) => new UserPlayer(name, script, host),
  needsSubscriber: true,
  scheduleOf,
  measure(script, _callsMade, end) {
    const moves = scheduleOf(script).flatMap(([tick, place]) => (tick < end ? [script.moves[place]] : []));
    return {
      counts: { events: moves.filter(hasChoice).length },
      durations: { gaps: moves.slice(1).map(({ after }) => after) },
    };
  },
  dataOf: ({ moves }) => ({ moves }),
  fromData(data) {
    if (!('moves' in data)) return undefined;
    checkOptions('a user', data, ['moves']);
    return scriptedUser(data.moves as Move<unknown>[]);
  },
  fixedForm: ({ moves }) => ({
    callee: 'scriptedUser',
    args: [moves],
    options: [],
    functions: [],
    shortestRun: SHORTEST_RUN,
  }),
};
