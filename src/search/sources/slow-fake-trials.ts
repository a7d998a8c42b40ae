import type { Origin } from '../case-arbitrary.js';
import type { Draft, Spec } from '../../drafts/draft.js';
import { LEAST_PATIENCE } from '../../length/extension.js';
import type { Trace } from '../../run/trace.js';
import type { Plan, PlanMaker } from '../../explore/plan.js';

const MOST_DEADLINES = 3;
const MOST_CASES = 8;
/** A slow case has at least this many slow calls, if its fake may have so many. */
const SLOW_CALLS = 3;
const PATIENCE = { forRoutine: LEAST_PATIENCE, forWaiting: 15 * LEAST_PATIENCE };

function slowed(draft: Draft, ticks: number): Draft {
  const { count } = draft.spec;
  const length = Math.max(draft.steps.length, count.open ? SLOW_CALLS : Math.min(SLOW_CALLS, count.max));
  return {
    ...draft,
    steps: Array.from({ length }, (_, call) => ({
      ticks,
      value: draft.steps[call]?.value,
      detail: draft.steps[call]?.detail,
    })),
  };
}

const failsForCertain = ({ cut, caseError, truth }: Trace): boolean =>
  !cut && (caseError ? !caseError.inTest : truth === 'false');

/** After a pass, runs some of its cases again with fakes that are slower than any that was tried. */
export class SlowFakeTrials {
  /** The longest latency that was drawn for each fake, in ticks. */
  private readonly longestLatencies = new Map<Spec, number>();
  private readonly casesWithCalls: Origin[] = [];

  constructor(
    private readonly maker: PlanMaker,
    private readonly tickMs: number,
  ) {}

  /** Notes a case of the check. */
  add(origin: Origin, { callsMade }: Trace): void {
    const { longestLatencies, casesWithCalls } = this;
    for (const { spec, steps } of origin.recording.drafts.filter(draft => draft.spec.role === 'calls'))
      longestLatencies.set(spec, Math.max(longestLatencies.get(spec) ?? 0, ...steps.map(({ ticks }) => ticks)));
    if (casesWithCalls.length < MOST_CASES && Object.values(callsMade).some(calls => calls > 0))
      casesWithCalls.push(origin);
  }

  /** Of some deadlines in milliseconds, one that a fake's `maxLatency` lets it pass, and that then fails a case. */
  async findFailingDeadline(
    deadlines: readonly number[],
    run: (plan: Plan) => Promise<Trace | undefined>,
  ): Promise<number | undefined> {
    const { maker, tickMs, longestLatencies } = this;
    const isTooQuick = (spec: Spec, ms: number): boolean =>
      spec.ticks.open && (longestLatencies.get(spec) ?? Infinity) * tickMs < ms;
    const unreached = deadlines.filter(ms => [...longestLatencies.keys()].some(spec => isTooQuick(spec, ms)));
    for (const ms of unreached.sort((a, b) => a - b).slice(0, MOST_DEADLINES))
      for (const origin of this.casesWithCalls) {
        const ticks = Math.floor(ms / tickMs) + 1;
        const drafts = origin.recording.drafts.map(draft =>
          isTooQuick(draft.spec, ms) ? slowed(draft, ticks) : draft,
        );
        const plan = maker.planFrom(origin, drafts);
        const trace = plan && (await run({ ...plan, watch: { isBrief: true }, patience: PATIENCE }));
        if (trace && failsForCertain(trace)) return ms;
      }
    return undefined;
  }
}
