import type { Cancellation } from '../host/cancellation.js';
import type { Coverage } from '../logic/evaluation/coverage.js';
import type { Case } from '../run/case.js';
import type { CaseRecord, Trace } from '../run/trace.js';

/** How a case came out. It is skipped if it ran into an `fc.pre`. */
export interface Outcome {
  readonly status: 'passed' | 'failed' | 'skipped';
  readonly tried: Case;
  /** The run that a report would show. */
  readonly trace: Trace;
  /** For a generated case that counts: the situations of `mustReach` that it had. */
  readonly reached?: readonly string[];
}

/** Has a case run, on as many subjects as it needs, and says how that came out. */
export interface Judge {
  /** The deadlines that gaps should be chosen near, in ticks. Some show only in a run, such as a pilot. */
  durations(tickMs: number, pilot?: CaseRecord): readonly number[];
  /** `coverage` is given for a case that counts, and collects which parts of the property it put to the test. */
  judge(tried: Case, cancellation: Cancellation, coverage?: Coverage): Promise<Outcome>;
  /** Runs a case to its end, to learn from it. It passes whatever happens. */
  record(tried: Case, cancellation: Cancellation): Promise<Outcome>;
  /** The same, without waiting for promises. Only a judge that serves `property()` needs it. */
  recordAtOnce?(tried: Case): Outcome;
  /** Whether judging such a run would have to read each of its idle ticks. */
  mustStep(record: CaseRecord): boolean;
}
