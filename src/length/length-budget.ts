import { FULL_PATIENCE } from './extension.js';
import type { Trace } from '../run/trace.js';
import { ALL_LONG_WATCHES, LONG_WATCH } from '../explore/duration-learner.js';
import type { Plan } from '../explore/plan.js';

/** The budgets are for this many cases, and are then renewed. */
const CASES_PER_BUDGET = 100;
/** There are this many long watches if they fit, and up to the second number while they are cheap. */
const [FEWEST_LONG_WATCHES, MOST_LONG_WATCHES] = [2, 6];
/** A quick check's long watches are this much shorter. */
const QUICK_SHARE = 0.1;
/** A try at shrinking waits this many times longer for a deadline or an unusual timer than for routine ones. */
const WAITING_PER_ROUTINE = 15;

const hasEveryStream = ({ origin }: Plan): boolean =>
  origin!.recording.drafts.every(
    ({ spec, steps }) => spec.role !== 'events' || steps.length > 0 || spec.count.max === 0,
  );

/** Shares out the timer firings that a check spends on subjects which do not rest. */
export class WatchBudget {
  private cases = 0;
  private left = { forWaiting: 0, forLongWatches: 0 };
  private long = { count: 0, cost: 0, wasTried: false };

  constructor(
    /** How long a case with only routine timers is waited for, before it is taken to be false. */
    private readonly forRoutine: number,
    private readonly isQuick: boolean,
  ) {}

  /** The plan for the next case of a search. `mustBeLong` is for a replay, and `isLast` for the last chance of a long watch. */
  forCase(plan: Plan, { mustBeLong = false, isLast = false }): Plan {
    if (plan.settings.quietTicks !== 'forever') return plan;
    if (this.cases++ % CASES_PER_BUDGET === 0) {
      this.left = { forWaiting: FULL_PATIENCE.forWaiting, forLongWatches: ALL_LONG_WATCHES };
      this.long = { count: 0, cost: 0, wasTried: false };
    }
    const { left, long } = this;
    const patient = { ...plan, patience: { forRoutine: this.forRoutine, forWaiting: left.forWaiting } };
    const drawn = plan.origin?.longWatch;
    if (drawn === undefined) return patient;
    const fits =
      left.forLongWatches >= LONG_WATCH &&
      (long.count < FEWEST_LONG_WATCHES ||
        (long.count < MOST_LONG_WATCHES && long.cost * (1 + 1 / long.count) <= ALL_LONG_WATCHES));
    // There may be room for one only, which should not go to a case that lacks an input.
    const isDue = long.wasTried ? drawn.isDue : isLast || (drawn.isDue && hasEveryStream(plan));
    if (!mustBeLong && !(isDue && fits)) return patient;
    long.wasTried = true;
    return this.watchedLong(patient, Math.min(drawn.firings, left.forLongWatches));
  }

  /** The plan for a try at shrinking a failure. It has little patience, so the case that is left must be confirmed. */
  forShrinking(plan: Plan, failure: Trace): Plan {
    const { forRoutine } = this;
    const wanted = Math.max(WAITING_PER_ROUTINE * forRoutine, failure.watch?.ranOut ? 0 : 2 * failure.firings);
    const forWaiting = Math.min(wanted, FULL_PATIENCE.forWaiting);
    const guessesFalse = failure.watch?.isProvisional === true && forWaiting < FULL_PATIENCE.forWaiting;
    const firings = plan.origin?.longWatch?.firings ?? 0;
    return this.watchedLong({ ...plan, patience: { forRoutine, forWaiting, guessesFalse } }, firings);
  }

  /** Takes off what a case of the search has spent. */
  spend({ watch: planned }: Plan, { watch }: Trace): void {
    if (watch === undefined) return;
    this.left.forWaiting -= watch.firingsWaited;
    if (!planned?.firings || !watch.wasBusy) return;
    const firings = Math.min(watch.firings, planned.firings) / (this.isQuick ? QUICK_SHARE : 1);
    this.left.forLongWatches -= firings;
    this.long.cost += (firings * watch.cost) / watch.firings;
    if (watch.ranOut) this.long.count++;
  }

  private watchedLong(plan: Plan, firings: number): Plan {
    return { ...plan, watch: { ...plan.watch, firings: firings * (this.isQuick ? QUICK_SHARE : 1) } };
  }
}

/** The patience with routine timers for a search that starts again, since a case turned true after so much work. */
export function patienceAfter(earlier: number, cost: number): number {
  return Math.min(FULL_PATIENCE.forRoutine, 2 * Math.max(earlier, cost));
}
