import * as fc from 'fast-check';
import { LONGEST_DELAY } from '../../clock/virtual-time/timer-log.js';
import type { Draft, Spec, Step } from '../../drafts/draft.js';
import type { Origin } from '../../drafts/origin.js';
import type { Outcome } from '../../judge/judge.js';
import { SLOW_FAKE_LENGTH } from '../../length/length.js';
import type { Trace } from '../../run/trace.js';
import type { CaseFactory } from '../case-factory.js';
import type { CheckStatistics } from '../check-statistics.js';
import { sourceOf, type Cases, type CaseSource } from './source.js';

const MOST_DEADLINES = 3;
const MOST_CASES = 8;
/** A slow case has at least this many slow calls, if its fake may have so many. */
const SLOW_CALLS = 3;

/** Makes a part of each call of a fake take so many ticks. */
type Slowing = (draft: Draft, ticks: number) => Draft;

function withEachCall(draft: Draft, change: (step: Step) => Step): Draft {
  const { count, ticks } = draft.spec;
  const length = Math.max(draft.steps.length, count.open ? SLOW_CALLS : Math.min(SLOW_CALLS, count.max));
  return { ...draft, steps: Array.from({ length }, (_, call) => change(draft.steps[call] ?? { ticks: ticks.min })) };
}

const withLatency: Slowing = (draft, ticks) => withEachCall(draft, ({ value, detail }) => ({ ticks, value, detail }));

const withGap: Slowing = (draft, ticks) => {
  const gaps = [Math.max(ticks, draft.spec.answerGaps!.min)];
  return withEachCall(draft, step => ({
    ...step,
    detail: new fc.Value({ ...(step.detail?.value as object | undefined), gaps }, undefined),
  }));
};

const failsForCertain = ({ cut, caseError, truth }: Trace): boolean =>
  !cut && (caseError ? !caseError.inTest : truth === 'false');

/** After a pass, runs some of its cases again with fakes that are slower than any that was tried. */
export class SlowFakeTrials {
  /** The longest latency that was drawn for each fake, in ticks. */
  private readonly longestLatencies = new Map<Spec, number>();
  private readonly casesWithCalls: Origin[] = [];

  constructor(private readonly factory: CaseFactory) {}

  /** Notes a case of the check. */
  add({ tried: { origin }, trace: { callsMade } }: Outcome): void {
    if (origin?.planner === undefined) return;
    const { longestLatencies, casesWithCalls } = this;
    for (const { spec, steps } of origin.recording.drafts.filter(draft => draft.spec.role === 'calls'))
      longestLatencies.set(spec, Math.max(longestLatencies.get(spec) ?? 0, ...steps.map(({ ticks }) => ticks)));
    if (casesWithCalls.length < MOST_CASES && Object.values(callsMade).some(calls => calls > 0))
      casesWithCalls.push(origin);
  }

  /** The trials. They note in the statistics a deadline that a fake's `maxLatency` or `maxGap` lets it pass, and that then fails a case. */
  sourceFor(statistics: CheckStatistics): CaseSource {
    return sourceOf('warn', this.trials(statistics));
  }

  private *trials(statistics: CheckStatistics): Cases {
    const { factory, longestLatencies } = this;
    const { tickMs } = factory.settings;
    const deadlines = statistics.coverage.timeouts
      .map(({ unit, amount }) => (unit === 'ms' ? amount : amount * tickMs))
      .filter(ms => ms <= LONGEST_DELAY);
    const hasQuickLatencies = (spec: Spec, ms: number): boolean =>
      spec.ticks.open && (longestLatencies.get(spec) ?? Infinity) * tickMs < ms;
    // A long gap that was drawn proves nothing, since most answers end before they have used all of theirs.
    const hasOpenGaps = (spec: Spec): boolean => spec.answerGaps?.open === true;
    for (const [by, isTooQuick, slowed] of [
      ['latency', hasQuickLatencies, withLatency],
      ['gap', hasOpenGaps, withGap],
    ] as const) {
      const unreached = deadlines.filter(ms => [...longestLatencies.keys()].some(spec => isTooQuick(spec, ms)));
      for (const ms of unreached.sort((a, b) => a - b).slice(0, MOST_DEADLINES))
        for (const origin of this.casesWithCalls) {
          const ticks = Math.floor(ms / tickMs) + 1;
          const drafts = origin.recording.drafts.map(draft =>
            isTooQuick(draft.spec, ms) ? slowed(draft, ticks) : draft,
          );
          const tried = factory.cases.redrawn(origin, drafts, SLOW_FAKE_LENGTH);
          const outcome = tried && (yield tried);
          if (outcome?.status !== 'failed' || !failsForCertain(outcome.trace)) continue;
          statistics.unreachedDeadline = { ms, by };
          return;
        }
    }
  }
}
