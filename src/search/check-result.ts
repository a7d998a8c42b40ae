import type { Explored } from '../explore/covered-ranges.js';
import type { Verdict } from '../logic/explanation/verdict.js';
import type { Warning } from '../warnings/warning.js';

/** How a check came out. */
export interface CheckResult<In> {
  passed: boolean;
  seed: number;
  /** How the cases came out, up to the first that failed. Shrinking is not counted; an error counts as false. */
  counts: { true: number; false: number; inconclusive: number };
  /** How many of those were cut short because the subject never went idle, or a deadline was out of reach. */
  cut: number;
  /** A sentence for each premise that never held, and each quantifier that never had a record. */
  vacuous: string[];
  /** The reasons to distrust a pass, or the case that failed, apart from those that are allowed. */
  warnings: readonly Warning[];
  /** From `explore`: the durations that it learnt, and the ranges that its cases covered. */
  explored?: Explored;
  /** In how many cases each situation of `mustReach` happened. */
  readonly reached?: Readonly<Record<string, number>>;
  /** If the subject did not always come to rest: the shortest and the longest that it was then watched after its input, in milliseconds. */
  watched?: { min: number; max: number };
  /** The shrunk input that failed. */
  counterexample?: In;
  /** With the seed, it replays the counterexample. */
  path?: string;
  /** The formula's verdict on the counterexample, unless an error failed it first. */
  verdict?: Verdict;
  /** The error that failed the counterexample, if one did. */
  error?: unknown;
  /** Code that runs the counterexample as a fixed test. */
  snippet?: string;
  /** All of this in words, without colour. */
  report: string;
}
