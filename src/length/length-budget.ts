import { withFields } from '../values/with-fields.js';
import {
  ALL_LONG_WATCHES,
  FULL_EXTENSION,
  LEAST_EXTENSION,
  LONG_WATCH,
  type Extension,
  type Length,
} from './length.js';
import type { Stop } from './stop.js';

/** The budgets are for this many cases, and are then renewed. */
const CASES_PER_BUDGET = 100;
/** There is always one long watch, and there are more for as long as they all fit in this much work. */
const WORK_IN_LONG_WATCHES = 185_000;
/** A quick check's long watches are this much shorter. */
const QUICK_SHARE = 0.1;
/** A try at shrinking waits this many times longer for a deadline or an unusual timer than for routine ones. */
const WAITING_PER_ROUTINE = 15;
/** And this many times as long as anything has been seen to take. */
const MARGIN = 2;
/** A case that is left after shrinking is confirmed with at least this share of the full extension. */
const CONFIRMING_SHARE = 0.25;
/** Where no such case can be confirmed, each try at shrinking gets this many firings instead. */
const UNCONFIRMED_SHRINKING = 20_000;

/** The work that all tries at shrinking may take, and what each takes besides its run. */
const WORK_IN_SHRINKING = 6_000_000;
const WORK_PER_TRY = 50;

/** What kind of check a budget is for. */
export interface BudgetOptions {
  /** Set for one of several, as a law's is. */
  readonly isQuick: boolean;
  /** Whether it learns which shrink is the last, and so can confirm that. */
  readonly confirmsLast: boolean;
}

/** Where a case stands in its check. */
export interface Turn {
  readonly isReplay: boolean;
  /** Whether this is the last chance of a long watch. */
  readonly isLast: boolean;
  readonly hasEveryStream: boolean;
}

/** A long watch gets its firings, whatever work they take. */
const withFirings = (drawn: Length, extension: Extension, firings: number): Length =>
  withFields(drawn, { extension, firings, mostWork: firings > 0 ? undefined : drawn.mostWork });

/** Shares out the work that a check spends on subjects which do not rest, and on shrinking. */
export class LengthBudget {
  private cases = 0;
  private left = { forWaiting: 0, forLongWatches: 0 };
  private long = { count: 0, work: 0, wasTried: false };
  private longestWait = 0;
  private shrinkingWork = 0;
  private readonly share: number;

  constructor(private readonly options: BudgetOptions) {
    this.share = options.isQuick ? QUICK_SHARE : 1;
  }

  /** The length of the next generated case. A failure that would be doubtful is extended until it is not. */
  forCase(drawn: Length, { isReplay, isLast, hasEveryStream }: Turn): Length {
    if (this.cases % CASES_PER_BUDGET === 0) {
      this.left = { forWaiting: FULL_EXTENSION.forWaiting, forLongWatches: ALL_LONG_WATCHES };
      this.long = { count: 0, work: 0, wasTried: false };
    }
    this.cases++;
    const { left, long } = this;
    const extension = { forRoutine: FULL_EXTENSION.forRoutine, forWaiting: left.forWaiting };
    const { longWatch } = drawn;
    if (longWatch === undefined) return withFields(drawn, { extension });
    const fits =
      left.forLongWatches >= LONG_WATCH &&
      (long.count === 0 || long.work * (1 + 1 / long.count) <= WORK_IN_LONG_WATCHES);
    // There may be room for one only, which should not go to a case that lacks an input.
    const isDue = long.wasTried ? longWatch.isDue : isLast || (longWatch.isDue && hasEveryStream);
    if (!isReplay && !(isDue && fits)) return withFields(drawn, { extension });
    long.wasTried = true;
    return withFirings(drawn, extension, this.share * Math.min(longWatch.firings, left.forLongWatches));
  }

  /** Takes off what a generated case has spent. */
  spend({ firings: planned }: Length, { watch, work }: Stop & { readonly work: number }): void {
    if (watch === undefined) return;
    this.left.forWaiting -= watch.firingsWaited;
    this.longestWait = Math.max(this.longestWait, watch.longestWait);
    if (!planned || !watch.wasBusy) return;
    const firings = Math.min(watch.firings, planned) / this.share;
    this.left.forLongWatches -= firings;
    this.long.work += (firings * work) / watch.firings;
    if (watch.neverRested) this.long.count++;
  }

  /** Whether shrinking has to stop. */
  get isShrinkingSpent(): boolean {
    return this.shrinkingWork > WORK_IN_SHRINKING;
  }

  /** Takes off what a try at shrinking has spent. */
  spendOnShrinking(work: number): void {
    this.shrinkingWork += WORK_PER_TRY + work;
  }

  /** The length of a try at shrinking a failure that took so many firings. */
  forShrinking(drawn: Length, failure: Stop & { readonly firings: number }): Length {
    const extension = this.doubtfulExtension(failure);
    return withFirings(drawn, extension, this.share * (drawn.longWatch?.firings ?? 0));
  }

  /** A length with which a confirmed failure is likely to show too, and to make a shorter report. */
  forReport(length: Length, failure: Stop & { readonly firings: number }): Length {
    return { ...length, extension: this.doubtfulExtension(failure) };
  }

  /** The length that confirms a shrunk case. The check fails either way, so this is less than the full extension. */
  forConfirming(length: Length): Length {
    const { forRoutine, forWaiting } = FULL_EXTENSION;
    const wanted = Math.max(CONFIRMING_SHARE * forRoutine, MARGIN * this.doubtfulRoutine);
    return { ...length, extension: { forRoutine: Math.min(forRoutine, wanted), forWaiting } };
  }

  private get doubtfulRoutine(): number {
    const least = this.options.confirmsLast ? LEAST_EXTENSION : UNCONFIRMED_SHRINKING;
    return Math.min(FULL_EXTENSION.forRoutine, Math.max(least, MARGIN * this.longestWait));
  }

  private doubtfulExtension({ watch, firings }: Stop & { readonly firings: number }): Extension {
    const forRoutine = this.doubtfulRoutine;
    // The batches of a DStream are work without any timer.
    const work = Math.max(firings, watch?.firings ?? 0);
    const wanted = Math.max(WAITING_PER_ROUTINE * forRoutine, watch?.neverRested ? 0 : MARGIN * work);
    const forWaiting = Math.min(wanted, FULL_EXTENSION.forWaiting);
    const guessesFalse = watch?.couldGoOn === true && forWaiting < FULL_EXTENSION.forWaiting;
    return { forRoutine, forWaiting, guessesFalse, isDoubtful: true };
  }
}
