import { UNBOUNDED, max } from '../host/fast-globals.js';
import type { WorkMeter } from './work-meter.js';

/** How much work, in timer firings, a case may spend after its watch while its verdict is not true. */
export interface Patience {
  /** While all pending timers are routine; a tick with an event counts as three. After that the verdict is false. */
  readonly forRoutine: number;
  /** While a deadline is pending, or a timer that is not routine. After that the verdict is inconclusive. */
  readonly forWaiting: number;
  /** Makes it false instead, if it was a timer. That is for a caller who will check again with full patience. */
  readonly guessesFalse?: boolean;
}

/** What a case gets whatever else has been spent. */
export const LEAST_PATIENCE = 2000;

/** A false verdict with this much patience is final. */
export const FULL_PATIENCE: Patience = { forRoutine: 300_000, forWaiting: 3_000_000 };

/** Spends the patience of one case. */
export class PatienceSpent {
  private waitedEarlier = 0;
  /** The work at which the present wait was last renewed, if there is one. */
  private waitingSince: number | undefined = undefined;
  private routineSince = 0;
  private lastRoutineTimer: number | undefined = undefined;

  constructor(
    private readonly patience: Patience,
    private readonly meter: WorkMeter,
  ) {}

  /** The work that has gone into waiting for deadlines and timers. */
  get onWaiting(): number {
    return this.waitedEarlier + this.meter.firings - (this.waitingSince ?? this.meter.firings);
  }

  /** Whether it was less than full patience, so that a false verdict may yet turn true. */
  get isProvisional(): boolean {
    const { forRoutine, guessesFalse } = this.patience;
    return forRoutine < FULL_PATIENCE.forRoutine || guessesFalse === true;
  }

  /** The duration of the timer for which the verdict must be left open, if there is one. */
  get awaitedMs(): number | undefined {
    return this.patience.guessesFalse ? undefined : this.meter.nextUnusualTimer()?.delay;
  }

  /** Whether to go on for a deadline in some tick. One that is out of reach is not worth beginning on. */
  waitsForDeadline(tick: number): boolean {
    return tick < this.meter.tickAfter(this.leftForWaiting) && this.wait(true);
  }

  /** Whether to go on for what the timers may bring. */
  waitsForTimers(tick: number, isFalse: boolean): boolean {
    const { meter } = this;
    if (meter.nextUnusualTimer()) return this.wait(true);
    this.waitedEarlier = this.onWaiting;
    this.waitingSince = undefined;
    if (meter.cost - this.routineSince < (isFalse ? this.patience.forRoutine : LEAST_PATIENCE)) return true;
    if (!isFalse || this.isProvisional) return false;
    return tick <= (this.lastRoutineTimer ??= meter.lastTimerBefore(UNBOUNDED)) && this.wait(false);
  }

  private get leftForWaiting(): number {
    return max(LEAST_PATIENCE, this.patience.forWaiting) - this.onWaiting;
  }

  private wait(isUnusual: boolean): boolean {
    this.waitingSince ??= this.meter.firings;
    if (isUnusual) this.routineSince = this.meter.cost;
    return this.leftForWaiting > 0;
  }
}
