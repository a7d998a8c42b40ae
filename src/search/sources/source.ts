import type { Outcome } from '../../judge/judge.js';
import type { Case } from '../../run/case.js';

/** Gives cases one at a time, and hears how each went before it gives the next. */
export interface CaseSource {
  /**
   * With `'fail'`, its cases count, and one that fails ends the search. With `'warn'` they are judged, and the source
   * draws the conclusion. With `'learn'` they are only recorded.
   */
  readonly onFailure: 'fail' | 'warn' | 'learn';
  next(): Case | undefined;
  /** There is no outcome if fast-check kept the case from running to its end. */
  hear(outcome: Outcome | undefined): void;
}

/** The cases of a source as a generator, in which each `yield` gives the outcome of its case. */
export type Cases = Generator<Case, void, Outcome | undefined>;

/** The source of a generator's cases. */
export function sourceOf(onFailure: CaseSource['onFailure'], cases: Cases): CaseSource {
  let upcoming: IteratorResult<Case, void> | undefined;
  return {
    onFailure,
    next() {
      upcoming ??= cases.next();
      return upcoming.done ? undefined : upcoming.value;
    },
    hear(outcome) {
      upcoming = cases.next(outcome);
    },
  };
}
