import type { Evaluator } from '../logic/evaluator.js';
import { FALSE, INCONCLUSIVE, TRUE } from '../logic/formula.js';
import { owedSince, type Residual } from '../logic/residual.js';
import type { Settings } from './options.js';
import { ALLOWANCE_PER_RECORD } from './stage.js';

const BUSY_TICKS = 200;
/** After this many busy ticks a subject is taken to be periodic, and is watched for less long. */
const PERIODIC_AFTER = 20;
/** A periodic subject gets one part in this many of `maxQuietTicks`. */
export const PERIODIC_SHARE = 5;
/** How many times further than the bounds a case goes while its verdict is not true. */
const PATIENCE = 10;

/** Decides how long a case goes on after its input. */
export class QuietTicks {
  cut = false;
  overran = false;
  private busyTicks = 0;
  private readonly maxBusyTicks: number;
  /** The tick from which only the formula keeps the case going. Deadlines set later are not waited for. */
  private lastCall: number | undefined = undefined;
  private owing: { residual: Residual; owes: boolean } | undefined = undefined;

  constructor(
    private readonly settings: Settings,
    private readonly inputTicks: number,
    inputRecords: number,
  ) {
    this.maxBusyTicks = settings.maxBusyTicks ?? BUSY_TICKS + ALLOWANCE_PER_RECORD * inputRecords;
  }

  /** Notes that a timer fired in a tick. */
  noteBusy(tick: number): void {
    if (tick >= this.inputTicks) this.busyTicks++;
  }

  /** Whether this tick should run. `idle` says that no timer is pending. */
  allows(tick: number, idle: boolean, evaluator: Evaluator | undefined): boolean {
    const { quietTicks, maxQuietTicks } = this.settings;
    const quiet = tick - this.inputTicks;
    if (quietTicks !== 'auto') return quiet < quietTicks;
    if (quiet < 0 || tick === 0) return true;
    const bound = this.busyTicks < PERIODIC_AFTER ? maxQuietTicks : maxQuietTicks / PERIODIC_SHARE;
    if (!idle && quiet < bound && this.busyTicks < this.maxBusyTicks) return true;
    const level = evaluator === undefined ? TRUE : evaluator.atEnd;
    const patient = quiet < PATIENCE * maxQuietTicks;
    const goesOn =
      level === INCONCLUSIVE
        ? patient && this.isOwed(tick, evaluator!.residual!)
        : level === FALSE && !idle && patient && this.busyTicks < PATIENCE * this.maxBusyTicks;
    this.cut = !goesOn && (!idle || level === INCONCLUSIVE);
    this.overran ||= !idle;
    return goesOn;
  }

  private isOwed(tick: number, residual: Residual): boolean {
    const lastCall = (this.lastCall ??= tick);
    if (this.owing?.residual !== residual) {
      const index = this.inputTicks + PATIENCE * this.settings.maxQuietTicks;
      this.owing = { residual, owes: owedSince(residual, { index, time: index * this.settings.tickMs }) <= lastCall };
    }
    return this.owing.owes || tick === lastCall;
  }
}
