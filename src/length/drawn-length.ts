import { drawDrain } from './batch-budget.js';
import { ALL_LONG_WATCHES, LONG_WATCH, MOST_TIMERS_WITHIN, type Length } from './length.js';

// `npm run bench:search` and the watches of `npm run bench` move with these.

/** The share of the cases of an endless subject whose watch is not short. */
const FULL_WATCHES = 0.08;
/** The share of cases that may get a long watch. */
const LONG_WATCHES = 0.2;
/** A pending timer that is up to this many firings away is waited for in every case; one further off in fewer. */
const USUAL_TIMERS_WITHIN = 400;
/** And its watch ends after this much work for each of those. */
const WORK_PER_FIRING = 8;
/** A long watch lasts this many of the longest duration. */
const WATCHED_DURATIONS = 5;
/** The shares of a long watch that shrinking tries. */
const SHORTER_WATCHES = [0, 1 / 64, 1 / 16, 1 / 4];

/** A long pause is cut after so many firings of a timer that no pilot has shown to repeat. */
const UNFORESEEN_FIRINGS = 300_000;

/** What the pilots have shown that bears on a length. */
export interface Restlessness {
  /** Whether the subject was seen never to rest. */
  readonly endless: boolean;
  /** How many timer firings a long watch lasts. */
  readonly longWatch: number;
  /** The shortest period among its repeating timers, in ticks; Infinity if it has none. */
  readonly shortestPeriod: number;
  /** Set for a DStream: the durations that its watch has to outlast besides those of the engine. */
  readonly outlasts?: readonly number[];
}

/** Whether a case may get a long watch, given a random fraction. */
export const isDueForLongWatch = (fraction: number): boolean => fraction < LONG_WATCHES;

/** The length of a case that `explore` chooses. */
export function drawLength(
  { endless, longWatch, shortestPeriod, outlasts }: Restlessness,
  isDue: boolean,
  fraction: number,
  happens: (chance: number) => boolean,
): Length {
  const timersWithin = Math.min(MOST_TIMERS_WITHIN, USUAL_TIMERS_WITHIN / fraction);
  return {
    isShort: !happens(FULL_WATCHES) && endless,
    timersWithin,
    // A subject that rests is run to its end, and a DStream has a budget of batches.
    mostWork: endless && !outlasts ? WORK_PER_FIRING * timersWithin : undefined,
    longWatch: { firings: longWatch, isDue, mayShrink: endless },
    mostFiringsInInput: shortestPeriod === Infinity ? UNFORESEEN_FIRINGS : undefined,
    ...(outlasts && drawDrain(outlasts, fraction)),
  };
}

/** Enough firings for several of the longest duration that can be reached at all. Durations count firings here. */
export function longWatchFor(durations: readonly number[]): number {
  const longest = Math.max(0, ...durations.filter(firings => firings < ALL_LONG_WATCHES));
  return Math.min(ALL_LONG_WATCHES, Math.max(LONG_WATCH, Math.ceil(WATCHED_DURATIONS * longest)));
}

/** The lengths that shrinking tries first, and the one that it goes on with if none of those fails. */
export function shrinkLength(length: Length): { shorter: Length[]; kept: Length } {
  const { longWatch } = length;
  if (!longWatch?.mayShrink) return { shorter: [], kept: length };
  const withShare = (share: number): Length => ({
    ...length,
    longWatch: { ...longWatch, firings: Math.ceil(share * longWatch.firings), mayShrink: false },
  });
  return { shorter: SHORTER_WATCHES.map(withShare), kept: withShare(1) };
}
