import type { VirtualClock } from '../clock/virtual-time/virtual-clock.js';
import { UNBOUNDED, ceil, floor, max, min } from '../host/fast-globals.js';
import { deadlineTickOf, type EndValue, type WatchedTicks } from '../logic/evaluation/end-of-watch.js';
import { FALSE, TRUE } from '../logic/syntax/formula.js';
import { LAST_TICK } from '../prefix/prefix.js';
import { EXTENSION_FACTOR, defaultBusyTicks } from './bounds.js';
import { Drain } from './drain.js';
import { ExtensionSpent } from './extension.js';
import { FULL_EXTENSION, MOST_TIMERS_WITHIN, type Length } from './length.js';
import type { LengthSettings, StopPolicy, VerdictSoFar } from './stop-policy.js';
import type { Stop } from './stop.js';
import { WorkMeter, type InputCounts } from './work-meter.js';

const SHORT_BUSY_TICKS = 20;
/** The verdict is taken again each time that the work has grown by this factor. */
const GROWTH = 1.125;
/** A case is given up once its word has this many different letters, since a report needs them all in memory. */
const MOST_LETTERS = 1_000_000;

/**
 * The policy for `quietTicks: 'forever'`. A case stops when the subject rests, or else when its watch is over.
 * While the verdict there is not true, the case goes on until its extension is spent.
 */
export class WatchPolicy implements StopPolicy {
  private readonly meter: WorkMeter;
  private readonly extension: ExtensionSpent;
  private readonly exactTicks: number | undefined;
  private readonly leastBusyTicks: number;
  /** The bounds that the user gave, or a DStream's. */
  private readonly maxBusyTicks: number;
  private readonly maxTicks: number;
  /** The subject is left alone once its next timer, if it has any, is this late. A DStream never is. */
  private readonly endOfTime: number;
  /** Set if the engine's operators are to drain before the watch counts. */
  private readonly drain: Drain | undefined;
  /** The ticks after the input that this took. */
  private drainedTicks = 0;
  /** The parts of its length. Those come in many shapes, each of which would have the engine compile this anew. */
  private readonly plan: Required<Pick<Length, 'firings' | 'ticks' | 'timersWithin' | 'mostWork'>>;
  private readonly isDoubtful: boolean;
  private hasGivenUp = false;
  private scriptedCalls = 0;
  private busyTicksAtLastCall = 0;
  private lastNearTimer: number | undefined = undefined;
  /** When the verdict is taken next, once the planned watch is over. */
  private nextLook: { readonly firings: number; readonly tick: number } | undefined = undefined;

  constructor(
    private readonly settings: LengthSettings,
    length: Length,
    private readonly clock: VirtualClock,
    private readonly input: InputCounts,
  ) {
    const { mode, watchFor, tickMs, maxBusyTicks, maxQuietTicks, given } = settings;
    // Even an empty input takes a tick.
    this.meter = new WorkMeter(clock, input, max(1, input.inputTicks), tickMs);
    this.extension = new ExtensionSpent(length.extension ?? FULL_EXTENSION, this.meter);
    const { firings = 0, ticks = 0, timersWithin = MOST_TIMERS_WITHIN, mostWork = UNBOUNDED } = length;
    this.plan = { firings, ticks, timersWithin, mostWork };
    this.isDoubtful = length.extension?.isDoubtful === true;
    this.exactTicks = watchFor && ceil(watchFor.ms / tickMs);
    this.leastBusyTicks =
      maxBusyTicks ?? (length.isShort ? SHORT_BUSY_TICKS + input.inputRecords : defaultBusyTicks(input.inputRecords));
    this.endOfTime = !mode.canRest ? NaN : watchFor ? UNBOUNDED : LAST_TICK * tickMs;
    const hasDefaultBounds = !mode.canRest && !mode.drains && watchFor === undefined;
    this.maxBusyTicks = maxBusyTicks ?? (hasDefaultBounds ? this.leastBusyTicks : UNBOUNDED);
    this.maxTicks = given.maxQuietTicks !== undefined || hasDefaultBounds ? maxQuietTicks : UNBOUNDED;
    this.drain =
      mode.drains && watchFor === undefined ? new Drain(input, clock, this.meter, tickMs, length.mostDrain) : undefined;
  }

  noteSetUp(): void {
    this.meter.noteSetUp();
  }

  noteTick(tick: number, timerFired: boolean, isEventful: boolean): void {
    const { meter, input, drain } = this;
    drain?.noteTick(tick, timerFired);
    if (this.scriptedCalls < input.scriptedCalls) this.busyTicksAtLastCall = meter.busyTicks;
    this.scriptedCalls = input.scriptedCalls;
    if (tick < input.inputTicks) return;
    meter.busyTicks++;
    if (isEventful) meter.eventfulTicks++;
  }

  ticksFrom(tick: number, verdict: VerdictSoFar): number {
    const { meter, nextLook } = this;
    if (tick < meter.start) return meter.start - tick;
    meter.update(tick, verdict.effort);
    if (this.clock.nextDue >= this.endOfTime) return 0;
    if (nextLook === undefined) return this.plannedTicks(tick) || this.look(tick, verdict);
    return meter.firings < nextLook.firings && tick < nextLook.tick ? nextLook.tick - tick : this.look(tick, verdict);
  }

  stopAt(tick: number, isDecided: boolean): Stop {
    const { meter, extension, exactTicks, isExact } = this;
    const ticks = max(0, tick - meter.start);
    const { nextDue } = this.clock;
    const isSpent = this.drain?.isSpent === true;
    const neverRested = !isDecided && (nextDue < UNBOUNDED || !this.settings.mode.canRest);
    const couldGoOn = neverRested && !isExact && this.maxBusyTicks === UNBOUNDED;
    // Under the user's bound, a timer that repeats has not had the extension that routine ones get.
    const awaitedMs = (): number | undefined => (couldGoOn ? extension.awaitedMs : meter.nextExplainedTimer()?.delay);
    const watch = {
      ticks,
      judged: this.judged(ticks),
      neverRested,
      isExact,
      isSpent,
      wasBusy: meter.firings > meter.explainedFirings,
      awaitedMs: neverRested && !isExact ? (this.drain?.pendingMs(tick) ?? awaitedMs()) : undefined,
      couldGoOn,
      isDoubtful: couldGoOn && this.isDoubtful,
      firings: meter.firings,
      firingsWaited: extension.onWaiting,
      longestWait: max(extension.longestWait, this.hasGivenUp ? 0 : extension.onRoutine),
    };
    const isShortened = exactTicks === undefined ? nextDue >= this.endOfTime : !isExact;
    return { cut: neverRested && isShortened && !isSpent, wasExtended: false, watch };
  }

  /** Whether it has lasted as long as the user asked. */
  private get isExact(): boolean {
    return this.exactTicks !== undefined && this.meter.ticks >= this.exactTicks;
  }

  /** The part of so many ticks after the input by which the formula is judged. What a drain brings counts as input does. */
  private judged(ticks: number): WatchedTicks {
    const from = this.meter.start - 1;
    if (this.isExact) return { from, length: this.exactTicks! };
    return { from: from + this.drainedTicks, length: ticks - this.drainedTicks };
  }

  /** What is left of the watch that the user or the length asks for. */
  private plannedTicks(tick: number): number {
    const { plan, meter, exactTicks } = this;
    const inBounds = meter.busyTicks < this.maxBusyTicks ? max(0, this.maxTicks - meter.ticks) : 0;
    if (exactTicks !== undefined) return min(inBounds, max(0, exactTicks - meter.ticks));
    if (this.drain?.isPlanned(tick)) {
      this.drainedTicks = meter.ticks + min(1, inBounds);
      return inBounds;
    }
    const mostWork = plan.mostWork + meter.explainedFirings;
    if (meter.work > mostWork && this.maxBusyTicks === UNBOUNDED) return 0;
    const hasLeast =
      meter.busyTicks - max(this.busyTicksAtLastCall, this.drainedTicks) >= this.leastBusyTicks ||
      meter.steppedLetters >= this.settings.maxQuietTicks;
    if (!hasLeast || meter.firingsOfInput + meter.firings < plan.firings) return inBounds;
    this.lastNearTimer ??= meter.lastTimerBefore(meter.tickAfter(plan.timersWithin));
    // Which are near is an estimate, and timers may multiply.
    const toLastTimer = meter.firings < FULL_EXTENSION.forRoutine ? this.lastNearTimer + 1 - tick : 0;
    return min(inBounds, max(0, toLastTimer, plan.ticks - meter.ticks));
  }

  /** Takes the verdict as if the watch ended here, and tells how many ticks may go by before the next look. */
  private look(tick: number, verdict: VerdictSoFar): number {
    const { meter, extension, isExact } = this;
    const value = verdict.valueAt(this.judged(meter.ticks));
    const lastTick = meter.start + EXTENSION_FACTOR * this.maxTicks;
    if (value === undefined || value.level === TRUE || tick >= lastTick || verdict.word.stretches > MOST_LETTERS)
      return 0;
    extension.noteUnfinished(tick, value.unfinished);
    const drainEnd = this.drain?.endAfter(tick);
    const deadline = value.level === FALSE ? (drainEnd ?? UNBOUNDED) : this.nextDeadlineOf(value);
    // A duration is known to be over one tick after its end.
    if (deadline < lastTick && extension.waitsForDeadline(deadline))
      return this.lookAgain(tick, min(max(tick + 1, floor(deadline) + 2), lastTick), UNBOUNDED);
    const busyTicksLeft = EXTENSION_FACTOR * this.maxBusyTicks - meter.busyTicks;
    const mayComeYet = value.level === FALSE && drainEnd === undefined && !this.drain?.isSpent;
    const goesOn =
      !isExact && (busyTicksLeft < UNBOUNDED ? busyTicksLeft > 0 : extension.waitsForTimers(tick, mayComeYet));
    this.hasGivenUp = !goesOn;
    return goesOn ? this.lookAgain(tick, lastTick, busyTicksLeft) : 0;
  }

  private nextDeadlineOf({ unfinished }: EndValue): number {
    const { tickMs } = this.settings;
    return unfinished.reduce((first, obligation) => min(first, deadlineTickOf(obligation, tickMs)), UNBOUNDED);
  }

  private lookAgain(tick: number, latestTick: number, mostFirings: number): number {
    const { firings } = this.meter;
    this.nextLook = { firings: min(firings * GROWTH + 1, firings + mostFirings), tick: latestTick };
    return latestTick - tick;
  }
}
