import type { JumpingEvaluator } from '../logic/evaluation/optimisations/jump.js';
import type { Residual } from '../logic/evaluation/residual.js';
import { INCONCLUSIVE, TRUE } from '../logic/syntax/formula.js';
import { LAST_TICK } from '../prefix/prefix.js';
import { UNBOUNDED, ceil, floor, max } from '../values/numbers.js';
import { holdsUpTo, owedSince } from './owed.js';
import type { Settings } from './options.js';
import { ALLOWANCE_PER_RECORD, type Stage } from './stage.js';

const BUSY_TICKS = 200;
/** After this many busy ticks a subject is watched for less long. */
const PERIODIC_AFTER = 20;
/** It then gets one part in this many of `maxQuietTicks`. */
export const PERIODIC_SHARE = 5;
/** How many times further than the bounds a case goes while its verdict is not true. */
export const PATIENCE = 10;
/** About how many letters the evaluator reads in the time that a tick with a timer takes. */
const LETTERS_PER_BUSY_TICK = 100;

/** Whether a residual still owes a deadline within reach, or anything at all, from before the last call. */
interface Owing {
  readonly residual: Residual;
  readonly deadline: boolean;
  readonly anything: boolean;
}

/** Decides how long a subject is watched while it has not come to rest. Its bounds count work, not idle time. */
export class Horizon {
  /** Whether the case stopped with something left unchecked. */
  cut = false;
  /** Whether it went on past its bounds for the sake of its formula. */
  overran = false;
  /** The tick at which the bounds were reached. Deadlines set later are not waited for. */
  lastCall: number | undefined = undefined;
  private busyTicks = 0;
  private allBusyTicks = 0;
  private readonly settings: Settings;
  private readonly maxBusyTicks: number;
  private readonly watchedTicks: number;
  private scriptedCalls = 0;
  /** Whether `maxQuietTicks` counts every tick; otherwise it counts those that the formula had to read. */
  private readonly countsTicks: boolean;
  private readonly endless: boolean;
  private periodic = false;
  private effortOfInput: number | undefined = undefined;
  /** The tick up to which deadlines and timers are worth waiting for, and the last such timer. */
  private reach = 0;
  private lastTimer = 0;
  private excusedTicks = 0;
  private owing: Owing | undefined = undefined;

  constructor(
    private readonly stage: Stage,
    private readonly inputTicks: number,
    brief: boolean,
  ) {
    const { settings, inputRecords } = stage;
    this.settings = settings;
    this.endless = settings.quietTicks === 'forever';
    this.maxBusyTicks = settings.maxBusyTicks ?? BUSY_TICKS + ALLOWANCE_PER_RECORD * inputRecords;
    this.watchedTicks = settings.maxBusyTicks ?? (brief ? PERIODIC_AFTER + inputRecords : this.maxBusyTicks);
    this.countsTicks = settings.given.maxQuietTicks !== undefined || settings.mode === 'dstream';
  }

  /** Notes a tick in which something ran, and whether that was a timer. */
  noteTick(tick: number, timerFired: boolean): void {
    if (tick < this.inputTicks || !(timerFired || this.endless)) return;
    if (this.endless && this.scriptedCalls < this.stage.scriptedCalls && this.settings.maxBusyTicks === undefined) {
      // The watch starts anew for as long as scripts are being played.
      this.scriptedCalls = this.stage.scriptedCalls;
      this.busyTicks = this.excusedTicks = 0;
      this.lastCall = this.owing = undefined;
    }
    this.busyTicks++;
    this.allBusyTicks++;
    this.periodic ||= this.stage.clock.queue.nextIsPeriodic;
  }

  /** How many ticks may run from this one before it must be asked again; with 0, the case is over. */
  ticksFrom(tick: number, evaluator: JumpingEvaluator | undefined): number {
    const { quietTicks, mode, tickMs } = this.settings;
    const quiet = tick - this.inputTicks;
    if (typeof quietTicks === 'number') return max(0, quietTicks - quiet);
    if (quiet < 0 || tick === 0) return max(1, -quiet);
    const { nextDue } = this.stage.clock;
    if (nextDue === UNBOUNDED && mode === 'observable') return ((this.cut = false), 0);
    const hasWork = nextDue < UNBOUNDED || this.endless;
    const effort = (evaluator?.effort ?? 0) - (this.effortOfInput ??= evaluator?.effort ?? 0);
    const inTime = mode === 'dstream' || nextDue / tickMs < LAST_TICK;
    const ticks = inTime
      ? (hasWork && this.withinBounds(quiet, effort)) || this.overtime(tick, effort, hasWork, evaluator)
      : 0;
    this.cut ||= !inTime;
    return ticks;
  }

  private withinBounds(quiet: number, effort: number): number {
    const { maxQuietTicks } = this.settings;
    if (this.busyTicks >= this.watchedTicks || effort >= maxQuietTicks) return 0;
    const isLively = this.busyTicks >= PERIODIC_AFTER;
    if (!this.countsTicks && (this.endless || !(isLively || this.periodic))) return UNBOUNDED;
    return max(0, ceil(isLively ? maxQuietTicks / PERIODIC_SHARE : maxQuietTicks) - quiet);
  }

  private overtime(tick: number, effort: number, hasWork: boolean, evaluator: JumpingEvaluator | undefined): number {
    const { settings, endless } = this;
    const quiet = tick - this.inputTicks;
    if (this.lastCall === undefined) this.callLast(tick, effort);
    const level = evaluator?.atEnd ?? TRUE;
    const owed = level === TRUE ? undefined : this.owed(evaluator!.residual!);
    const isUnmet = owed !== undefined && (endless ? owed.anything : level !== INCONCLUSIVE);
    this.cut = endless ? isUnmet : hasWork || level === INCONCLUSIVE;
    this.overran ||= hasWork && level !== TRUE;

    if (tick <= this.lastTimer && (endless || level !== TRUE)) {
      this.excusedTicks = this.busyTicks;
      return this.lastTimer + 1 - tick;
    }
    const left = this.reach - tick;
    if (level === INCONCLUSIVE && left > 0 && (owed!.deadline || tick === this.lastCall))
      return owed!.deadline ? left : 1;
    const patience = PATIENCE * settings.maxQuietTicks;
    if (!isUnmet || !hasWork) return 0;
    if (this.busyTicks - this.excusedTicks >= PATIENCE * this.maxBusyTicks) return this.reprieve(tick);
    if (this.countsTicks) return max(0, patience - quiet);
    return effort < patience || left > 0 ? UNBOUNDED : 0;
  }

  /** Before it gives up, it waits for a timer that is longer than its patience was, since that may bring what is missing. */
  private reprieve(tick: number): number {
    const { maxQuietTicks, tickMs, maxBusyTicks } = this.settings;
    if (!this.endless || this.countsTicks || maxBusyTicks !== undefined) return 0;
    const watched = tick - max(this.lastCall!, this.lastTimer);
    const limit = tick + ((maxQuietTicks - this.busyTicks) * watched) / (this.busyTicks - this.excusedTicks);
    const [next] = this.stage.clock.queue.ofSubject
      .filter(({ runs, delay, due }) => runs === 0 && delay > watched * tickMs && due < limit * tickMs)
      .sort((a, b) => a.due - b.due);
    if (next === undefined) return 0;
    this.lastTimer = floor(next.due / tickMs);
    this.excusedTicks = this.busyTicks;
    return this.lastTimer + 1 - tick;
  }

  private callLast(tick: number, effort: number): void {
    const { maxQuietTicks, tickMs, maxBusyTicks } = this.settings;
    const { inputTicks } = this;
    const workPerTick = (effort / LETTERS_PER_BUSY_TICK + this.allBusyTicks + 1) / (tick - inputTicks + 1);
    const affordable = this.countsTicks ? 0 : maxQuietTicks / workPerTick;
    this.lastCall = tick;
    this.reach = inputTicks + max(PATIENCE * maxQuietTicks, floor(affordable));
    if (this.countsTicks || maxBusyTicks !== undefined) return;
    const limit = this.endless ? tick + affordable / PATIENCE : this.reach;
    this.lastTimer = floor(this.stage.clock.queue.lastDueBefore(limit * tickMs, this.endless ? UNBOUNDED : 0) / tickMs);
  }

  private owed(residual: Residual): Owing {
    if (this.owing?.residual === residual) return this.owing;
    const since = owedSince(residual, { index: this.reach, time: this.reach * this.settings.tickMs });
    const anything = this.endless && !holdsUpTo(residual, this.lastCall!);
    return (this.owing = { residual, deadline: since <= this.lastCall!, anything });
  }
}
