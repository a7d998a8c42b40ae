import type { OwnCallbacks } from '../clock/real-work/own-callbacks.js';
import type { Steps } from '../clock/real-work/step-loop.js';
import { NEVER_DUE } from '../clock/virtual-time/virtual-clock.js';
import { floor, min } from '../host/fast-globals.js';
import { CasePolicy } from '../length/policies.js';
import type { WaitNeeds } from './async-set-up.js';
import type { Case } from './case.js';
import { HistoryLimit } from './history-limit.js';
import type { CaseEnd, CaseObserver } from './observer.js';
import { OrderPlayer } from './order/order-player.js';
import { SilentTicks } from './silent-ticks.js';
import { INPUT_THREW } from './state/case-errors.js';
import type { CaseState } from './state/create-state.js';
import type { Wiring } from './wiring.js';

/** Even steps that need no task get one this often, so that other tests and time limits have their turn. */
const BATCHES_PER_TASK = 64;
const TIMERS_PER_TASK = 8;
/** From so many firings on, a case is long enough for short cuts to pay. */
const MANY_FIRINGS = 100;

/** Plays a connected subject from one eventful tick to the next, until its case has to stop. */
export class TickLoop {
  readonly order: OrderPlayer | undefined;
  private readonly stopPolicy: CasePolicy;
  private readonly history: HistoryLimit | undefined;
  /** Set if the ticks in which timers change nothing may share the idle letter. */
  private readonly silentTicks: SilentTicks | undefined;
  /** The letter of a tick in which nothing ran, which serves again until something does. */
  private idleLetter: unknown = undefined;

  constructor(
    tried: Case,
    private readonly state: CaseState & WaitNeeds,
    private readonly wiring: Wiring,
    private readonly observer: CaseObserver,
    private readonly callbacks: OwnCallbacks,
  ) {
    const { settings, length } = tried;
    this.order = OrderPlayer.of(tried, wiring, state);
    this.stopPolicy = new CasePolicy(settings, length, state.clock, wiring);
    this.silentTicks = settings.quietTicks === 'forever' && settings.mode.canRest ? new SilentTicks() : undefined;
    const mayForget = observer.forgetAfter !== undefined && !tried.keepsHistory;
    this.history = mayForget ? new HistoryLimit(observer, wiring, state.snapshots) : undefined;
  }

  /** Whether the case has to be run again, since it has not recorded all, or a record was changed after some letters were gone. */
  get needsHistory(): boolean {
    return !this.state.steps.isRecording || this.history?.needsHistory === true;
  }

  /** Plays all the ticks. */
  *play(): Steps<void> {
    const { clock, settings, ticks, polls } = this.state;
    this.stopPolicy.noteSetUp();
    while (this.beginBusyTick()) {
      const tick = ticks.current;
      const end = (tick + 1) * settings.tickMs;
      const hasTimer = clock.nextDue < end;
      if (this.order?.has(tick)) yield* this.order.play(tick);
      else if (tick >= this.wiring.nextTick || !settings.mode.canRest) {
        if (hasTimer && settings.ties === 'timers-first')
          while (clock.nextDue <= clock.frame && ticks.runTimer())
            do yield;
            while (polls.run());
        if (this.feed(tick) && (this.inputNeedsTask(tick) || polls.run()))
          do yield;
          while (polls.run());
      } else clock.beginTask();
      while (clock.nextDue < end && ticks.runTimer())
        if (this.timerNeedsTask() || polls.run())
          do yield;
          while (polls.run());
      this.endTick(tick, hasTimer);
    }
  }

  /** How the case ended, once the ticks have been played. */
  end(): CaseEnd {
    const { state, observer } = this;
    this.callbacks.stopListening();
    const stop = this.stopPolicy.stopAt(observer.word.length, state.errors.first !== undefined || observer.done);
    const isAtRest = state.settings.mode.canRest && state.clock.nextDue === NEVER_DUE && !observer.done;
    return { idleLetter: isAtRest ? this.wiring.letters.next() : undefined, ...stop };
  }

  /** Passes the idle ticks, and begins the next in which something runs. It gives false if the case stops before that. */
  private beginBusyTick(): boolean {
    const { observer } = this;
    const { word } = observer;
    const { ticks, settings } = this.state;
    for (let allowed; (allowed = this.ticksToGo()) > 0;) {
      const tick = word.length;
      ticks.begin(tick);
      const idleTicks = tick === 0 || !settings.mode.canRest ? 0 : this.nextEventfulTick() - tick;
      if (idleTicks <= 0) return true;
      this.passIdleTicks(min(idleTicks, allowed));
      // In a long watch, asking the policy twice for each firing would be much of the cost.
      const isLong = this.silentTicks !== undefined && this.state.clock.firings > MANY_FIRINGS;
      if (isLong && word.length >= tick + idleTicks && idleTicks < allowed && !observer.done) {
        ticks.begin(word.length);
        return true;
      }
    }
    return false;
  }

  private feed(tick: number): boolean {
    this.state.clock.beginTask();
    try {
      return this.wiring.emit(tick);
    } catch (error) {
      this.state.errors.fail(INPUT_THREW, error);
      return true;
    }
  }

  /** A task is most of the cost of an empty batch, and needless while the subject has had nothing to do with promises. */
  private inputNeedsTask(tick: number): boolean {
    const { settings, isSync } = this.state;
    if (isSync || !settings.mode.emitsBatches || tick % BATCHES_PER_TASK === 0) return true;
    return this.wiring.lastInputTick === tick || !this.callbacks.haveNoneWaiting();
  }

  /** The same goes for a heartbeat. */
  private timerNeedsTask(): boolean {
    const { firings } = this.state.clock;
    return (
      this.state.isSync ||
      firings <= MANY_FIRINGS ||
      firings % TIMERS_PER_TASK === 0 ||
      !this.callbacks.haveNoneWaiting()
    );
  }

  private nextEventfulTick(): number {
    const { clock, settings } = this.state;
    const { nextDue } = clock;
    const tick = floor(nextDue / settings.tickMs);
    return min(this.wiring.nextTick, tick * settings.tickMs > nextDue ? tick - 1 : tick);
  }

  private passIdleTicks(most: number): void {
    const { observer } = this;
    const letter = (this.idleLetter ??= this.wiring.letters.next());
    if (this.silentTicks?.areMany) observer.extendLazily(letter, most);
    else observer.extend(letter, most);
    this.state.ticks.begin(observer.word.length - 1);
  }

  private endTick(tick: number, hadTimer: boolean): void {
    const { silentTicks, state } = this;
    const isEventful = tick === 0 || !this.wiring.letters.isUnchanged;
    this.stopPolicy.noteTick(tick, hadTimer, isEventful);
    if (silentTicks !== undefined && !isEventful && state.errors.first === undefined) {
      if (silentTicks.add()) this.idleLetter = undefined;
      return this.passIdleTicks(1);
    }
    // An empty batch that changes nothing needs no letter of its own, though the formula reads it again.
    const isIdle = !isEventful && state.settings.mode.sharesEmptyLetters;
    const letter = (isIdle && this.idleLetter) || this.wiring.letters.next();
    this.idleLetter = isIdle ? letter : undefined;
    this.observer.word.extendTo(tick + 1, letter);
    if (state.errors.first !== undefined || !state.steps.isRecording) return;
    state.snapshots.repairNewest();
    this.observer.catchUp();
    this.history?.apply();
  }

  private ticksToGo(): number {
    const { state, observer } = this;
    if (state.cancellation?.cancelled) state.errors.fail('The case was cancelled', undefined);
    if (state.errors.first !== undefined || !state.steps.isRecording) return 0;
    const ticks = this.ticksWanted();
    // The decision to stop may rest on records that the subject has changed since it emitted or received them.
    if (ticks > 0 || !state.snapshots.repair()) return ticks;
    this.history?.noteChange();
    if (this.history?.needsHistory) return 0;
    observer.restart();
    observer.catchUp();
    return this.ticksWanted();
  }

  private ticksWanted(): number {
    const { observer } = this;
    return observer.done ? 0 : this.stopPolicy.ticksFrom(observer.word.length, observer);
  }
}
