import type { LengthBudget } from '../../length/length-budget.js';
import type { Case } from '../../run/case.js';
import type { CaseFactory } from '../case-factory.js';
import { otherOrders } from '../order/example-orders.js';
import { sourceOf, type Cases, type CaseSource } from './source.js';

const hasEveryStream = ({ origin }: Case): boolean =>
  origin?.recording.drafts.every(
    ({ spec, steps }) => spec.role !== 'events' || steps.length > 0 || spec.count.max === 0,
  ) ?? true;

/** How many cases fast-check will draw, as far as that is known. */
export interface Extent {
  readonly numRuns: number;
  /** Whether the first may be the replay of a failure. */
  readonly isReplay: boolean;
}

/** The cases that fast-check draws, and the user's examples. It draws them itself, so that it can replay a path. */
export class GeneratedCases {
  private count = 0;

  constructor(
    private readonly factory: CaseFactory,
    private readonly budget: LengthBudget,
    private readonly extent: Extent,
  ) {}

  /** The source of one such case, and of the variants that are tried if it passes. */
  sourceFor(drawn: Case): CaseSource {
    return sourceOf('fail', this.variants(drawn));
  }

  private *variants(drawn: Case): Cases {
    const tried = this.withLength(drawn);
    const outcome = yield tried;
    if (outcome === undefined || outcome.status === 'skipped') return;
    this.count++;
    this.budget.spend(tried.length, outcome.trace);
    // Nothing was chosen for an example.
    if (outcome.status !== 'passed' || drawn.origin !== undefined) return;
    const { factory } = this;
    if (factory.choosesTies && (yield { ...tried, settings: factory.settingsWith(true) })?.status === 'failed') return;
    if (tried.settings.inputOrder === 'any') yield* otherOrders(tried, factory);
  }

  private withLength(drawn: Case): Case {
    if (drawn.settings.quietTicks !== 'forever') return drawn;
    const { count, extent } = this;
    const length = this.budget.forCase(drawn.length, {
      isReplay: extent.isReplay && count === 0,
      isLast: count + 1 === extent.numRuns,
      hasEveryStream: hasEveryStream(drawn),
    });
    return { ...drawn, length };
  }
}
