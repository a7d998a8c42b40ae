// What a check of `exploreDStream` may spend. No batch can be skipped, so every bound follows the subject's longest duration.
// The batches of `npm run bench`, and the last table of `npm run bench:search`, move with these numbers.

/** A longer duration is beyond the budget. One by event time is sooner, since it is then likely to count milliseconds. */
export const LONGEST_DURATION = 100_000;
export const LONGEST_BY_EVENT_TIME = 10_000;

/** Any case may be about a duration up to this long. For a longer one fewer may, but at least this share. */
const WORTHWHILE_BATCHES = 4000;
const LEAST_SHARE = 0.15;

/** A drain up to this long is waited for in every case; a longer one in fewer, in proportion, and up to the second number. */
const USUAL_DRAIN = 10_000;
export const MOST_DRAIN = 3 * LONGEST_DURATION;

/** An input lasts up to this many of the longest duration, within these bounds. */
const INPUT_DURATIONS = 10;
const SHORTEST_INPUT = 400;
const LONGEST_INPUT = 6000;

/** A long watch lasts this many of the longest duration, and at least so many batches. */
const WATCHED_DURATIONS = 3;
const LEAST_LONG_WATCH = 4000;

/** The batches of all the probes that leave a subject alone, and of those that bisect a gap. */
export const BATCHES_IN_SILENCES = 12_000;
export const BATCHES_IN_GAP_PROBES = 80_000;

const longestOf = (durations: readonly number[]): number =>
  Math.max(0, ...durations.filter(ticks => ticks <= LONGEST_DURATION));

/** How many batches an input may have, unless its case is about a duration that needs more. */
export const affordableBatches = (durations: readonly number[]): number =>
  Math.min(LONGEST_INPUT, Math.max(SHORTEST_INPUT, INPUT_DURATIONS * longestOf(durations)));

/** A duration up to this long is worth a case of its own; a longer one is less often, in proportion. */
export const worthwhileBatches = (durations: readonly number[]): number =>
  Math.max(WORTHWHILE_BATCHES, LEAST_SHARE * longestOf(durations));

/** The batches of a long watch. */
export const longWatchInBatches = (durations: readonly number[]): number =>
  Math.max(LEAST_LONG_WATCH, Math.min(LONGEST_DURATION, WATCHED_DURATIONS * longestOf(durations)));

/**
 * How long a case goes on after its input, given a random fraction: for the engine to drain, and past the durations of
 * which the engine knows nothing, such as deadlines and what the probes found.
 */
export function drawDrain(others: readonly number[], fraction: number): { mostDrain: number; ticks: number } {
  const mostDrain = Math.min(MOST_DRAIN, USUAL_DRAIN / fraction);
  return { mostDrain, ticks: longestOf(others.filter(ticks => ticks <= mostDrain)) + 2 };
}
