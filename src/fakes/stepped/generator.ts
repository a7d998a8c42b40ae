import * as fc from 'fast-check';
import { tickRange, type Spec } from '../../drafts/draft.js';
import { DurationArbitrary } from '../../drafts/duration-arbitrary.js';
import { sometimes } from '../core/bad-luck.js';
import type { ServiceOptions } from '../service/generator.js';
import type { SteppedCallScript } from './script.js';

/** The time between the steps of a call, in ticks. */
export interface StepOptions {
  /** The default is 0: in a later task, but in the same tick. */
  minGap?: number;
  /** The default is `maxLatency` if that is given, and else 10 more than `minGap`. */
  maxGap?: number;
}

/** How an answer arrives. */
export type Arrival = Pick<SteppedCallScript, 'gaps' | 'cutSeeds' | 'joined'>;

// The streams and the HTTP of `npm run bench:search` move with these numbers.
const MOST_GAPS = 3;
const MOST_CUTS = 5;
const LARGEST_SEED = 2 ** 24;
/** More pieces than an answer may have. */
const ALL_PIECES = 2 ** 20;

const CUT_SEEDS = fc.noBias(fc.array(fc.noShrink(fc.nat(LARGEST_SEED)), { maxLength: MOST_CUTS }));

/** How many pieces come before a failure: often a few, and now and then all. */
export const PIECES_BEFORE_FAILURE = fc.noBias(
  fc.oneof(
    { withCrossShrink: true },
    { weight: 2, arbitrary: fc.constant(0) },
    { weight: 3, arbitrary: fc.integer({ min: 1, max: 3 }) },
    { weight: 1, arbitrary: fc.integer({ min: 1, max: 30 }) },
    { weight: 1, arbitrary: fc.integer({ min: 1, max: ALL_PIECES }) },
  ),
);

/** Checks the options for gaps. It gives the least gap, and the ways in which an answer arrives unless it is quick and whole. */
export function arrivalsOf(
  owner: string,
  { minGap, maxGap, maxLatency, around = [] }: ServiceOptions & StepOptions,
  split: boolean,
): { gap: number; answerGaps: Spec['answerGaps']; arrivals: fc.Arbitrary<Arrival | undefined> } {
  // Whoever bounds the latency, to stay within a time-out, means the rest of the answer too.
  const max = maxGap ?? (maxLatency === undefined ? undefined : Math.max(maxLatency, minGap ?? 0));
  const inRange = around.filter(ticks => ticks >= (minGap ?? 0) && ticks <= (max ?? ticks));
  const range = tickRange(owner, 'Gap', { min: minGap, max, around: inRange }, 10);
  const gapLists = fc.noBias(fc.array(new DurationArbitrary('latency', range), { minLength: 1, maxLength: MOST_GAPS }));
  const arrival = fc
    .tuple(gapLists, split ? CUT_SEEDS : fc.constant([]), split ? sometimes(2, fc.constant(true)) : fc.constant(false))
    .map(([gaps, cutSeeds, joined]) => {
      const drawn: { -readonly [Field in keyof Arrival]: Arrival[Field] } = {};
      if (gaps.some(ticks => ticks > range.min)) drawn.gaps = gaps;
      if (cutSeeds.length > 0) drawn.cutSeeds = cutSeeds;
      if (joined) drawn.joined = true;
      return drawn;
    });
  const answerGaps = maxGap === undefined ? range : undefined;
  return { gap: range.min, answerGaps, arrivals: sometimes(1, arrival, arrival, arrival, arrival) };
}
