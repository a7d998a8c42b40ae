import type { CompleteNotification, ErrorNotification } from 'rxjs';
import { COUNTS_TICKS, checkWhole, outOfRange } from '../arguments/checks.js';
import { LONGEST_ARRAY } from '../collections/long-array.js';
import { plural } from '../printing/print.js';

/** The records of one tick. */
export type Batch<T> = readonly T[];

/** The start of a stream: one batch for each tick, and maybe an `ending` and an `initial` value. */
export type Prefix<T> = readonly Batch<T>[] & PrefixExtras<T>;

/** How a stream has ended, or undefined while it is open. */
export type Ending = CompleteNotification | ErrorNotification | undefined;

/** What a prefix may carry besides its batches, as properties of the array. */
export interface PrefixExtras<T> {
  /** Sent in the last tick, after its records. */
  readonly ending?: Ending;
  /** Makes the input a store, which gives each subscriber its latest value: at first, this one. */
  readonly initial?: T;
}

/** The batch of a tick without records. */
export const NO_RECORDS: Batch<never> = Object.freeze([]);

/** Where time ends: ticks up to here, and sums of a few of them, are exact as numbers. */
export const LAST_TICK = 1e15;

function checkCount(what: string, ticks: unknown, least: number, most: number): number {
  if (checkWhole(what, ticks, least, COUNTS_TICKS) <= most) return ticks as number;
  return outOfRange(
    what,
    `at most ${plural(most, 'tick')}`,
    ticks,
    'Raise tickMs, so that fewer ticks cover the time.',
  );
}

/** Returns a count of ticks, or throws if it is too small, or past the end of time. */
export function checkTicks(what: string, ticks: unknown, least: number): number {
  return checkCount(what, ticks, least, LAST_TICK);
}

/** The same for ticks of which each takes memory. */
export function checkDenseTicks(what: string, ticks: unknown, least: number): number {
  return checkCount(what, ticks, least, LONGEST_ARRAY);
}
