import type * as fc from 'fast-check';
import { checkChoice } from '../arguments/checks.js';
import { checkArbitrary } from './check-arbitrary.js';
import { countRange, tickRange, type Spec } from './draft.js';

/** The gaps between events, in ticks. A gap of 0 puts two events in one tick. `explore` chooses what is left open. */
export interface GapOptions {
  /** The default is 0. */
  minGap?: number;
  /** The default is twice the longest duration in `around`; for `events`, at least 10 more than `minGap`. */
  maxGap?: number;
  /** Durations that matter to the subject, such as its debounce time. Gaps often hit them, or miss by one tick. */
  around?: readonly number[];
}

/** Options of `streamGen.events`. */
export interface EventOptions<T> extends GapOptions {
  /** The default is 0. */
  minEvents?: number;
  /** The default is 10 more than `minEvents`. */
  maxEvents?: number;
  /**
   * Now and then a record equals an earlier one, most often the last, as when a user types the same query twice.
   * An object is made anew, unless the generator gives constants. The default is false.
   */
  repeats?: boolean;
  /** Makes the input a store, which gives each subscriber its latest value: at first, one from this generator. */
  initial?: fc.Arbitrary<T>;
}

/** The names of the options in `GapOptions`. */
export const GAP_OPTIONS = ['minGap', 'maxGap', 'around'];

/** The names of the options in `EventOptions`, but for `initial`. */
export const EVENT_OPTIONS = ['minEvents', 'maxEvents', ...GAP_OPTIONS, 'repeats'];

/** Checks the options for gaps. */
export function gaps(owner: string, { minGap, maxGap, around }: GapOptions, defaultSpan: number): Spec['ticks'] {
  return tickRange(owner, 'Gap', { min: minGap, max: maxGap, around }, defaultSpan);
}

/** Checks the options of a generator of events. */
export function eventsSpec<T>(owner: string, value: fc.Arbitrary<T>, options: EventOptions<T>): Spec {
  const { minEvents = 0, maxEvents, repeats } = options;
  checkChoice(`${owner}: repeats`, repeats, [true, false]);
  return {
    role: 'events',
    ticks: gaps(owner, options, 10),
    values: checkArbitrary(`${owner}: the generator`, value),
    repeats,
    count: countRange(`${owner} (minEvents, maxEvents)`, minEvents, maxEvents, minEvents + 10),
  };
}
