import type { VirtualClock } from '../clock/virtual-time/virtual-clock.js';
import { UNBOUNDED, max } from '../host/fast-globals.js';
import { MOST_DRAIN } from './batch-budget.js';
import type { InputCounts, WorkMeter } from './work-meter.js';

/** The first tick by which the engine's operators have drained of the input so far, and of what came up to some tick. */
export const drainEnd = (input: InputCounts, since = 0): number =>
  max(input.lastInputTick, since) + input.drainTicks + 1;

/** Follows the windows and time-outs of a DStream as empty batches drain them. */
export class Drain {
  /** The last tick in which a one-off timer fired: a look-up that answers brings new records. */
  private lastTimerTick = 0;
  private isTimerDue = false;
  /** The operators are asked again only once this is reached, since they may have learnt of a slide meanwhile. */
  private plannedEnd = 0;

  constructor(
    private readonly input: InputCounts,
    private readonly clock: VirtualClock,
    private readonly meter: WorkMeter,
    private readonly tickMs: number,
    private readonly mostTicks = MOST_DRAIN,
  ) {}

  /** Whether no batch and no timer is left. */
  get isSpent(): boolean {
    return !this.input.hasOpenInput && this.clock.nextDue === UNBOUNDED;
  }

  noteTick(tick: number, timerFired: boolean): void {
    if (timerFired && this.isTimerDue) this.lastTimerTick = tick;
    const endOfNext = (tick + 2) * this.tickMs;
    this.isTimerDue = this.clock.nextDue < endOfNext && (this.meter.nextUnusualTimer()?.due ?? UNBOUNDED) < endOfNext;
  }

  /** Whether a tick after the input belongs to a drain that the case can afford. */
  isPlanned(tick: number): boolean {
    if (tick >= this.plannedEnd && this.input.drainTicks <= this.mostTicks) this.plannedEnd = this.endAfter(tick) ?? 0;
    return tick < this.plannedEnd;
  }

  /** When it will be over; undefined if it is, or if nothing more can come. */
  endAfter(tick: number): number | undefined {
    const end = drainEnd(this.input, this.lastTimerTick);
    return tick < end && !this.isSpent ? end : undefined;
  }

  /** How long it is in milliseconds, if it is not over. */
  pendingMs(tick: number): number | undefined {
    return this.endAfter(tick) && this.input.drainTicks * this.tickMs;
  }
}
