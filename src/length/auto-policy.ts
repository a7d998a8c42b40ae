import type { VirtualClock } from '../clock/virtual-time/virtual-clock.js';
import { UNBOUNDED, ceil, floor, max, min } from '../host/fast-globals.js';
import { deadlineTickOf } from '../logic/evaluation/end-of-watch.js';
import type { NodeEvaluation } from '../logic/evaluation/node-evaluation.js';
import { decidingAtEnd, type Obligation, type Residual } from '../logic/evaluation/residual.js';
import { INCONCLUSIVE, TRUE } from '../logic/syntax/formula.js';
import { LAST_TICK } from '../prefix/prefix.js';
import { EXTENSION_FACTOR, PERIODIC_SHARE, defaultBusyTicks } from './bounds.js';
import type { LengthSettings, StopPolicy, VerdictSoFar } from './stop-policy.js';
import type { Stop } from './stop.js';

/** After this many busy ticks a subject is watched for less long. */
const PERIODIC_AFTER = 20;
/** About how many letters the evaluator reads in the time that a tick with a timer takes. */
const LETTERS_PER_BUSY_TICK = 100;

/** The tick of the first deadline among those from which an obligation follows. */
function deadlineSetAt(obligation: Obligation): number {
  let oldest = UNBOUNDED;
  for (let evaluation: NodeEvaluation | undefined = obligation.evaluation; evaluation; evaluation = evaluation.parent)
    if (evaluation.node.span.unit !== 'word' || evaluation.node.kind === 'consume')
      oldest = min(oldest, evaluation.at.index);
  return oldest;
}

/** What is fixed when a case reaches its bounds. */
interface AutoExtension {
  /** Deadlines that are set later are not waited for. */
  readonly from: number;
  /** The tick up to which deadlines and one-off timers are worth waiting for, and that of the last such timer. */
  readonly lastTick: number;
  readonly lastTimer: number;
}

/**
 * The policy for `quietTicks: 'auto'`. A case stops when the subject rests, or else at bounds on its work.
 * A verdict that is not true by then gets ten times the work, and the deadlines and one-off timers that are near enough.
 */
export class AutoPolicy implements StopPolicy {
  private cut = false;
  private wasExtended = false;
  private busyTicks = 0;
  /** The busy ticks that went by while a one-off timer was waited for. */
  private excusedTicks = 0;
  private periodic = false;
  private effortOfInput: number | undefined = undefined;
  private extension: AutoExtension | undefined = undefined;
  private awaited: { readonly residual: Residual; readonly hasDeadline: boolean } | undefined = undefined;
  private readonly maxBusyTicks: number;
  /** Whether `maxQuietTicks` counts every tick; otherwise it counts those that the formula had to read. */
  private readonly countsTicks: boolean;

  constructor(
    private readonly settings: LengthSettings,
    private readonly clock: VirtualClock,
    private readonly inputTicks: number,
    inputRecords: number,
  ) {
    this.maxBusyTicks = settings.maxBusyTicks ?? defaultBusyTicks(inputRecords);
    this.countsTicks = settings.given.maxQuietTicks !== undefined || !settings.mode.canRest;
  }

  noteTick(tick: number, timerFired: boolean): void {
    if (tick < this.inputTicks || !timerFired) return;
    this.busyTicks++;
    this.periodic ||= this.clock.queue.nextIsPeriodic;
  }

  ticksFrom(tick: number, verdict: VerdictSoFar): number {
    const { mode, tickMs } = this.settings;
    const quiet = tick - this.inputTicks;
    if (quiet < 0 || tick === 0) return max(1, -quiet);
    const { nextDue } = this.clock;
    if (mode.canRest && nextDue / tickMs >= LAST_TICK) {
      this.cut = nextDue < UNBOUNDED;
      return 0;
    }
    const effortSoFar = verdict.effort;
    const effort = effortSoFar - (this.effortOfInput ??= effortSoFar);
    return (nextDue < UNBOUNDED && this.ticksInBounds(quiet, effort)) || this.ticksOfExtension(tick, effort, verdict);
  }

  stopAt(): Stop {
    return { cut: this.cut, wasExtended: this.wasExtended, watch: undefined };
  }

  private ticksInBounds(quiet: number, effort: number): number {
    const { maxQuietTicks } = this.settings;
    if (this.busyTicks >= this.maxBusyTicks || effort >= maxQuietTicks) return 0;
    const isLively = this.busyTicks >= PERIODIC_AFTER;
    if (!this.countsTicks && !isLively && !this.periodic) return UNBOUNDED;
    return max(0, ceil(isLively ? maxQuietTicks / PERIODIC_SHARE : maxQuietTicks) - quiet);
  }

  private ticksOfExtension(tick: number, effort: number, verdict: VerdictSoFar): number {
    const { from, lastTick, lastTimer } = (this.extension ??= this.extensionFrom(tick, effort));
    const hasTimers = this.clock.nextDue < UNBOUNDED;
    const level = verdict.levelAtEnd;
    this.cut = hasTimers || level === INCONCLUSIVE;
    if (level === TRUE) return 0;
    this.wasExtended ||= hasTimers;
    if (tick <= lastTimer) {
      this.excusedTicks = this.busyTicks;
      return lastTimer + 1 - tick;
    }
    if (level === INCONCLUSIVE) {
      if (tick >= lastTick) return 0;
      return this.awaitsDeadline(verdict.residual!) ? lastTick - tick : tick === from ? 1 : 0;
    }
    if (!hasTimers || this.busyTicks - this.excusedTicks >= EXTENSION_FACTOR * this.maxBusyTicks) return 0;
    const most = EXTENSION_FACTOR * this.settings.maxQuietTicks;
    if (this.countsTicks) return max(0, most - (tick - this.inputTicks));
    return effort < most || tick < lastTick ? UNBOUNDED : 0;
  }

  private extensionFrom(tick: number, effort: number): AutoExtension {
    const { maxQuietTicks, tickMs, maxBusyTicks } = this.settings;
    const { inputTicks, countsTicks } = this;
    const workPerTick = (effort / LETTERS_PER_BUSY_TICK + this.busyTicks + 1) / (tick - inputTicks + 1);
    const affordable = countsTicks ? 0 : floor(maxQuietTicks / workPerTick);
    const lastTick = inputTicks + max(EXTENSION_FACTOR * maxQuietTicks, affordable);
    const lastDue =
      countsTicks || maxBusyTicks !== undefined ? 0 : this.clock.queue.lastDueBefore(lastTick * tickMs, 0);
    return { from: tick, lastTick, lastTimer: floor(lastDue / tickMs) };
  }

  /** Whether a deadline that is near enough, and was set before the extension began, keeps the residual inconclusive. */
  private awaitsDeadline(residual: Residual): boolean {
    if (this.awaited?.residual === residual) return this.awaited.hasDeadline;
    const { from, lastTick } = this.extension!;
    const hasDeadline = decidingAtEnd(residual).some(
      obligation => deadlineTickOf(obligation, this.settings.tickMs) < lastTick && deadlineSetAt(obligation) <= from,
    );
    this.awaited = { residual, hasDeadline };
    return hasDeadline;
  }
}
