import type { VirtualClock } from '../../clock/virtual-time/virtual-clock.js';
import type { CaseErrors } from './case-errors.js';
import type { StepLimit } from './step-limit.js';

/** Moves the clock of a case from tick to tick, and runs its timers. */
export class TickRunner {
  private tick = 0;

  constructor(
    private readonly clock: VirtualClock,
    private readonly tickMs: number,
    private readonly steps: StepLimit,
    private readonly errors: CaseErrors,
  ) {}

  get current(): number {
    return this.tick;
  }

  /** Moves the clock to the start of a tick. */
  begin(tick: number): void {
    this.tick = tick;
    this.clock.frame = tick * this.tickMs;
    this.steps.reset();
  }

  /** Runs the next timer, unless the case has failed or the tick has used up its steps. */
  runTimer(): boolean {
    if (this.errors.first !== undefined || !this.steps.spend('timers')) return false;
    this.runTimerAnyway();
    return true;
  }

  /** Runs the next timer. */
  runTimerAnyway(): void {
    try {
      this.clock.runNext();
    } catch (error) {
      this.errors.fail('A timer of the subject threw', error);
    }
  }
}
