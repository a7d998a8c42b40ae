import { cover, staysWithin, type Explored } from '../explore/covered-ranges.js';
import type { Outcome } from '../judge/judge.js';
import type { LengthBudget } from '../length/length-budget.js';
import type { Case } from '../run/case.js';
import { outcomeIn, type CaseHost, type Counterexample } from './case-host.js';
import { hasLooped, withFewSteps, type CaseRuns } from './case-runs.js';

/** The failure that is being shrunk. */
export interface Failure {
  /** What fast-check had drawn, and the generated case that that stems from. */
  readonly drawn: Case;
  readonly root: Case;
  /** That case or its variant. It is never a doubtful failure. */
  readonly first: Counterexample;
  readonly smallest: Counterexample;
}

/** Tries the smaller cases that fast-check offers for a failure, and keeps the smallest that fails. */
export class Shrinker {
  failure: Failure | undefined = undefined;
  /** Set if shrinking was stopped for the work that it took. */
  wasCut = false;
  /** What the pilots and the failing case have, which shrinking stays inside. A replay has just those too. */
  readonly ranges: Explored['ranges'] = {};

  constructor(
    private readonly runs: CaseRuns,
    private readonly budget: LengthBudget,
  ) {}

  /** The case to shrink in place of one that fast-check has drawn: its variant, if it was that which failed. */
  failingFormOf(drawn: Case): Case {
    return this.failure?.drawn === drawn ? this.failure.first.tried : drawn;
  }

  /** Whether one more shrink may be tried. */
  mayShrink(): boolean {
    this.wasCut = this.budget.isShrinkingSpent;
    return !this.wasCut;
  }

  /** Lets smaller cases have gaps and latencies as long as those of this one. */
  allowAsIn({ trace }: Outcome): void {
    cover(this.ranges, trace);
  }

  /** Tries a smaller case. It gives no outcome for one that was skipped, and a pass for a failure of another kind. */
  async tryShrink(drawn: Case, path: string, host: CaseHost): Promise<Counterexample | undefined> {
    const failure = this.failure!;
    const { first, smallest } = failure;
    const length = this.budget.forShrinking({ ...drawn.length, earlyEnding: undefined }, smallest.trace);
    const tried = { ...drawn, length };
    const outcome = outcomeIn(await this.runs.judged(hasLooped(smallest) ? withFewSteps(tried) : tried, host, 'drawn'));
    if (outcome === undefined || outcome.status === 'skipped') return undefined;
    this.budget.spendOnShrinking(outcome.trace.work);
    if (outcome.status !== 'failed' || !this.isFairShrink(outcome, smallest))
      return { ...outcome, tried, status: 'passed' };
    // Only a run can tell where an early ending is, so the path of one is that of the case that it shortens.
    const isEarlyEnding = first.tried.origin !== failure.drawn.origin;
    const shrunk = { ...outcome, tried, path: isEarlyEnding ? first.path : path, shrinks: smallest.shrinks! + 1 };
    this.failure = { ...failure, smallest: shrunk };
    return shrunk;
  }

  /** Whether a smaller case that fails too may take the place of a failure. */
  private isFairShrink({ tried, trace }: Outcome, failure: Outcome): boolean {
    // A failure that happened is not traded for something that is only missing so far.
    if (trace.watch?.isDoubtful && !failure.trace.watch?.couldGoOn) return false;
    if (tried.origin?.planner === undefined) return true;
    // Nor is a watch for one that reaches the failure only because the input is long.
    const [firings, firingsBefore] = [tried, failure.tried].map(({ length }) => length.longWatch?.firings ?? 0);
    if (firings < firingsBefore && firings < trace.firings && !trace.watch?.neverRested) return false;
    return staysWithin(this.ranges, trace);
  }
}
