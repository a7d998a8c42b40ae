import { isObject } from '../../values/kinds.js';

// A registered symbol, so that each build of the package can read the other's letters.
/** The hidden field of a letter that knows the order of its events. It has one letter for each of them. */
export const EVENT_LETTERS = Symbol.for('rxjs-ltl.eventLetters');

/** The hidden field of a one-event letter that has its event. Unlike `events`, only the rules read it. */
export const ONLY_EVENT = Symbol.for('rxjs-ltl.onlyEvent');

/** The hidden field of a one-event letter that says just when its event happened. */
export const EVENT_STAMP = Symbol.for('rxjs-ltl.eventStamp');

/** When an event happened. */
export interface EventStamp {
  /** In milliseconds, which may be later than the start of its tick. */
  readonly time: number;
  /** How many timers had fired by then. */
  readonly firings: number;
  /** How many events came before it, of those that a tick's `events` lists. */
  readonly listedBefore: number;
}

/** A tick as a row of one-event letters; undefined for a letter that has no such order. */
export function eventLettersOf(letter: unknown): readonly unknown[] | undefined {
  return isObject(letter) ? (letter[EVENT_LETTERS] as readonly unknown[] | undefined) : undefined;
}
