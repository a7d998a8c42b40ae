import { earliestEnd, endedAt } from '../../drafts/cut-at-tick.js';
import { isLeading } from '../../drafts/part.js';
import type { Outcome } from '../../judge/judge.js';
import type { LengthBudget } from '../../length/length-budget.js';
import type { Case } from '../../run/case.js';
import { withFields } from '../../values/with-fields.js';
import type { CaseFactory } from '../case-factory.js';
import { ordersOfExample, withSimplestOrder } from '../order/example-orders.js';
import { sourceOf, type Cases, type CaseSource } from './source.js';

/** How many of a hundred cases are run again with an early ending, at most. */
const EARLY_ENDINGS = 10;
const HUNDRED = 100;

const hasEveryStream = ({ origin }: Case): boolean =>
  origin?.recording.drafts
    .filter(isLeading)
    .every(({ spec, steps }) => spec.role !== 'events' || steps.length > 0 || spec.count.max === 0) ?? true;

/** How many cases fast-check will draw, as far as that is known. */
export interface Extent {
  readonly numRuns: number;
  /** Whether the first may be the replay of a failure. */
  readonly isReplay: boolean;
  /** Whether the search is ours, and not the user's `fc.assert`. Only then can we confirm the last shrink, and give a path of our own. */
  readonly ownsSearch: boolean;
}

/** The cases that fast-check draws, and the user's examples. It draws them itself, so that it can replay a path. */
export class GeneratedCases {
  private count = 0;
  private earlyEndings = 0;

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
    const tried = this.withEarlyEnding(this.withLength(drawn));
    const outcome = yield tried;
    if (outcome === undefined || outcome.status === 'skipped') return;
    this.count++;
    this.budget.spend(tried.length, outcome.trace);
    if (outcome.status !== 'passed') return;
    for (const variant of drawn.origin ? this.endingEarly(outcome) : this.otherOrders(tried)) {
      if ((yield variant)?.status !== 'failed') continue;
      const simplest = drawn.origin ? variant : yield* withSimplestOrder(variant);
      // It ran before the `afterEach` of the drawn case, so it may have failed for what that had left behind.
      if ((yield simplest)?.status === 'failed') return;
    }
  }

  /** Nothing was chosen for an example, so it gets the other orders of its ticks. */
  private *otherOrders(example: Case): Generator<Case> {
    const { factory } = this;
    if (factory.choosesTies) yield { ...example, settings: factory.settingsWith(true) };
    if (example.settings.inputOrder === 'any') yield* ordersOfExample(example, factory);
  }

  /** The case without the events after its early ending, if it has noted one. */
  private *endingEarly({ tried: { origin, length }, trace: { earlyEnd } }: Outcome): Generator<Case> {
    const drafts = earlyEnd && endedAt(origin!.recording.drafts, earlyEnd.tick, earlyEnd.actionsTaken);
    const shorter =
      drafts && this.factory.cases.redrawn(origin!, drafts, { ...length, firings: undefined, earlyEnding: undefined });
    if (shorter === undefined) return;
    this.earlyEndings++;
    yield shorter;
  }

  /** Later events may repair what went wrong before a rule sees it, so the case looks out for a moment to end at. */
  private withEarlyEnding(tried: Case): Case {
    const { origin, length } = tried;
    const isLeft = this.earlyEndings < EARLY_ENDINGS * Math.floor(1 + this.count / HUNDRED);
    if (origin?.planner === undefined || !this.extent.ownsSearch || !isLeft) return tried;
    const earlyEnding = { from: earliestEnd(origin.recording.drafts), periods: this.factory.chooser!.learnt.periods };
    return { ...tried, length: withFields(length, { earlyEnding }) };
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
