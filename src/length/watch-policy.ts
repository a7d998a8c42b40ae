import type { VirtualClock } from '../clock/virtual-time/virtual-clock.js';
import { UNBOUNDED, ceil, floor, max, min } from '../host/fast-globals.js';
import { dueTickOf, type EndValue } from '../logic/evaluation/end-of-watch.js';
import { FALSE, TRUE } from '../logic/syntax/formula.js';
import { LAST_TICK } from '../prefix/prefix.js';
import type { FormulaChecker } from '../judge/formula-checker.js';
import type { Settings } from '../run/options.js';
import { OVERTIME_FACTOR, defaultBusyTicks } from './bounds.js';
import { FULL_PATIENCE, PatienceSpent, type Patience } from './extension.js';
import type { Stop, StopPolicy } from './stop-policy.js';
import { WorkMeter, type InputCounts } from './work-meter.js';

/** How long a case is watched, unless the user has said. It lasts until each of these is met. */
export interface WatchPlan {
  /** Whether it needs only a few busy ticks after the input, and after each scripted call. */
  readonly isBrief?: boolean;
  /** The timers that are pending after those are waited for, if that takes at most this many firings. */
  readonly reach?: number;
  /** The firings of the whole case, so that one with a shorter input gets as far. */
  readonly firings?: number;
  /** The ticks after the input. */
  readonly ticks?: number;
}

/** The default of a plan's `reach`. */
export const DEFAULT_REACH = 10_000;
const BRIEF_BUSY_TICKS = 20;
/** The verdict is taken again each time that the work has grown by this factor. */
const GROWTH = 1.125;
/** A case is given up once its word has this many different letters, since they all stay in memory. */
const MOST_LETTERS = 1_000_000;

/**
 * The policy for `quietTicks: 'forever'`. A case stops when the subject rests, or else when its watch is over.
 * While the verdict there is not true, the watch grows until the case's patience runs out.
 */
export class WatchLength implements StopPolicy {
  private readonly meter: WorkMeter;
  private readonly patience: PatienceSpent;
  private readonly exactTicks: number | undefined;
  private readonly leastBusyTicks: number;
  /** The bounds that the user gave, or a DStream's. */
  private readonly maxBusyTicks: number;
  private readonly maxTicks: number;
  /** The subject is left alone once its next timer, if it has any, is this late. A DStream never is. */
  private readonly endOfTime: number;
  private scriptedCalls = 0;
  private busyTicksAtLastCall = 0;
  private lastTimerInReach: number | undefined = undefined;
  /** When the verdict is taken next, once the planned watch is over. */
  private nextLook: { readonly firings: number; readonly tick: number } | undefined = undefined;

  constructor(
    private readonly settings: Settings,
    private readonly clock: VirtualClock,
    private readonly input: InputCounts,
    private readonly inputTicks: number,
    private readonly plan: WatchPlan = {},
    patience: Patience = FULL_PATIENCE,
  ) {
    const { mode, watchFor, tickMs, maxBusyTicks, maxQuietTicks, given } = settings;
    // Even an empty input takes a tick.
    this.meter = new WorkMeter(clock, input, max(1, inputTicks), tickMs);
    this.patience = new PatienceSpent(patience, this.meter);
    this.exactTicks = watchFor && ceil(watchFor.ms / tickMs);
    this.leastBusyTicks =
      maxBusyTicks ?? (plan.isBrief ? BRIEF_BUSY_TICKS + input.inputRecords : defaultBusyTicks(input.inputRecords));
    this.endOfTime = mode === 'dstream' ? NaN : watchFor ? UNBOUNDED : LAST_TICK * tickMs;
    const hasDefaultBounds = mode === 'dstream' && watchFor === undefined;
    this.maxBusyTicks = maxBusyTicks ?? (hasDefaultBounds ? this.leastBusyTicks : UNBOUNDED);
    this.maxTicks = given.maxQuietTicks !== undefined || hasDefaultBounds ? maxQuietTicks : UNBOUNDED;
  }

  noteTick(tick: number, _timerFired: boolean, isEventful: boolean): void {
    const { meter, input } = this;
    if (this.scriptedCalls < input.scriptedCalls) this.busyTicksAtLastCall = meter.busyTicks;
    this.scriptedCalls = input.scriptedCalls;
    if (tick < this.inputTicks) return;
    meter.busyTicks++;
    if (isEventful) meter.eventfulTicks++;
  }

  ticksFrom(tick: number, checker: FormulaChecker | undefined): number {
    const { meter, nextLook } = this;
    if (tick < meter.start) return meter.start - tick;
    meter.update(tick, checker?.evaluator.effort ?? 0);
    if (this.clock.nextDue >= this.endOfTime) return 0;
    if (nextLook === undefined) return this.plannedTicks(tick) || this.look(tick, checker);
    return meter.firings < nextLook.firings && tick < nextLook.tick ? nextLook.tick - tick : this.look(tick, checker);
  }

  stopAt(tick: number, isDecided: boolean): Stop {
    const { meter, patience, exactTicks, isExact } = this;
    const ticks = max(0, tick - meter.start);
    const { nextDue } = this.clock;
    const ranOut = !isDecided && (nextDue < UNBOUNDED || this.settings.mode === 'dstream');
    const watch = {
      ticks,
      judged: { from: meter.start - 1, length: isExact ? exactTicks! : ticks },
      ranOut,
      isExact,
      wasBusy: meter.firings > meter.explainedFirings,
      awaitedMs: ranOut && !isExact ? patience.awaitedMs : undefined,
      isProvisional: ranOut && !isExact && this.maxBusyTicks === UNBOUNDED && patience.isProvisional,
      firings: meter.firings,
      cost: meter.cost,
      firingsWaited: patience.onWaiting,
    };
    const isShortened = exactTicks === undefined ? nextDue >= this.endOfTime : !isExact;
    return { cut: ranOut && isShortened, overran: false, watch };
  }

  /** Whether it has lasted as long as the user asked. */
  private get isExact(): boolean {
    return this.exactTicks !== undefined && this.meter.ticks >= this.exactTicks;
  }

  /** What is left of the watch that the user or the plan asks for. */
  private plannedTicks(tick: number): number {
    const { plan, meter, exactTicks } = this;
    const inBounds = meter.busyTicks < this.maxBusyTicks ? max(0, this.maxTicks - meter.ticks) : 0;
    if (exactTicks !== undefined) return min(inBounds, max(0, exactTicks - meter.ticks));
    const hasLeast =
      meter.busyTicks - this.busyTicksAtLastCall >= this.leastBusyTicks ||
      meter.steppedLetters >= this.settings.maxQuietTicks;
    if (!hasLeast || meter.firingsOfInput + meter.firings < (plan.firings ?? 0)) return inBounds;
    this.lastTimerInReach ??= meter.lastTimerBefore(meter.tickAfter(plan.reach ?? DEFAULT_REACH));
    // The reach is an estimate, and timers may multiply.
    const toLastTimer = meter.firings < FULL_PATIENCE.forRoutine ? this.lastTimerInReach + 1 - tick : 0;
    return min(inBounds, max(0, toLastTimer, (plan.ticks ?? 0) - meter.ticks));
  }

  /** Takes the verdict as if the watch ended here, and tells how many ticks may go by before the next look. */
  private look(tick: number, checker: FormulaChecker | undefined): number {
    const { meter, patience, isExact } = this;
    const value = checker?.valueAt({ from: meter.start - 1, length: isExact ? this.exactTicks! : meter.ticks });
    const lastTick = meter.start + OVERTIME_FACTOR * this.maxTicks;
    if (value === undefined || value.level === TRUE || tick >= lastTick || checker!.word.starts.length > MOST_LETTERS)
      return 0;
    const deadline = value.level === FALSE ? UNBOUNDED : this.nextDeadlineOf(value);
    // A duration is known to be over one tick after its end.
    if (deadline < lastTick && patience.waitsForDeadline(deadline))
      return this.lookAgain(tick, min(max(tick + 1, floor(deadline) + 2), lastTick), UNBOUNDED);
    const busyTicksLeft = OVERTIME_FACTOR * this.maxBusyTicks - meter.busyTicks;
    const goesOn =
      !isExact &&
      (busyTicksLeft < UNBOUNDED ? busyTicksLeft > 0 : patience.waitsForTimers(tick, value.level === FALSE));
    return goesOn ? this.lookAgain(tick, lastTick, busyTicksLeft) : 0;
  }

  private nextDeadlineOf({ unfinished }: EndValue): number {
    const { tickMs } = this.settings;
    return unfinished.reduce((first, obligation) => min(first, dueTickOf(obligation, tickMs)), UNBOUNDED);
  }

  private lookAgain(tick: number, latestTick: number, mostFirings: number): number {
    const { firings } = this.meter;
    this.nextLook = { firings: min(firings * GROWTH + 1, firings + mostFirings), tick: latestTick };
    return latestTick - tick;
  }
}
