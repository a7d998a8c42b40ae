import { checkWhole, misuse } from '../../arguments/checks.js';
import { plural } from '../../printing/print.js';

/** Bounds on what an evaluation keeps in memory. Past them it throws a RangeError. */
export interface Limits {
  /**
   * How many earlier letters a past operator inside a binder can look at, and how many records `soFar` can hold.
   * The default is 10,000 for `monitor`, and 1,000,000 elsewhere.
   */
  history?: number;
  /**
   * How many unmerged obligations may pile up from letter to letter; 25 times as many may be pending in all.
   * The default is 10,000.
   */
  maxPending?: number;
}

/** The names of the options in `Limits`. */
export const LIMIT_OPTIONS = ['history', 'maxPending'];

/** How many times `maxPending` may be pending in all. */
export const TOTAL_PER_PILE = 25;

/** Checks the limits and fills in their defaults. */
export function resolveLimits(owner: string, limits: Limits, defaultHistory = 1_000_000): Required<Limits> {
  return {
    history: checkWhole(`${owner}: history`, limits.history ?? defaultHistory, 0),
    maxPending: checkWhole(`${owner}: maxPending`, limits.maxPending ?? 10_000, 1),
  };
}

/** The error for a residual that has outgrown its limit. */
export function tooManyPending(limit: number): Error {
  const cure =
    'Give the inner operators a shorter timeout, end rules that start again and again with before, or raise the maxPending option.';
  return misuse(new RangeError(`More than ${plural(limit, 'obligation')} are pending. ${cure}`));
}
