import { isMisuse, misuse } from '../arguments/checks.js';
import { CasePatches } from '../clock/patches/case-patches.js';
import { listenInBrowser } from '../clock/patches/uncaught-errors.js';
import { AwaitedWork } from '../clock/real-work/awaited-work.js';
import { runStepsAsync, runStepsSync, type Steps } from '../clock/real-work/step-loop.js';
import { NEVER_DUE } from '../clock/virtual-time/virtual-clock.js';
import type { FakeHost } from '../fakes/core/fake-host.js';
import type { Cancellation } from '../host/cancellation.js';
import { floor, min } from '../host/fast-globals.js';
import { currentCase } from '../host/running-case.js';
import { CasePolicy } from '../length/policies.js';
import type { Stop } from '../length/stop.js';
import { workOf } from '../length/work-meter.js';
import { Chance } from '../random/chance.js';
import { hasMethod } from '../values/kinds.js';
import { waitFor, type WaitNeeds } from './async-set-up.js';
import type { Case } from './case.js';
import { CaseContext } from './context.js';
import { HistoryLimit } from './history-limit.js';
import { hasFakeFetch } from './named-inputs.js';
import type { CaseObserver } from './observer.js';
import { OrderPlayer } from './order/order-player.js';
import { runOut } from './leftover-timers.js';
import { SilentTicks } from './silent-ticks.js';
import { INPUT_THREW } from './state/case-errors.js';
import { createState, type CaseState } from './state/create-state.js';
import type { CaseRecord } from './trace.js';
import { Wiring, type Subject } from './wiring.js';

/** These are spared the counting of handles, which is slow. */
const syncSubjects = new WeakSet<Subject>();

/** For how many of its timers a case notes where they are set. Later ones go by their duration. */
const MOST_PLACES = 200;

/** Even empty batches that need no task get one this often, so that other tests and time limits have their turn. */
const BATCHES_PER_TASK = 64;

/** Runs a subject on one input, from one eventful tick to the next. */
class CaseRun {
  readonly patches: CasePatches;
  private readonly state: CaseState & WaitNeeds;
  private readonly wiring: Wiring;
  private readonly order: OrderPlayer | undefined;
  private readonly context: CaseContext;
  private readonly stopPolicy: CasePolicy;
  private readonly history: HistoryLimit | undefined;
  /** Set if the ticks in which timers change nothing may share the idle letter. */
  private readonly silentTicks: SilentTicks | undefined;
  /** The letter of a tick in which nothing ran, which serves again until something does. */
  private idleLetter: unknown = undefined;

  constructor(
    private readonly subject: Subject,
    private readonly tried: Case,
    private readonly observer: CaseObserver,
    cancellation: Cancellation | undefined,
    isSync: boolean,
  ) {
    const { settings, length } = tried;
    const placeOfCall: FakeHost['placeOfCall'] =
      observer.placeOfCall && ((fake, call) => observer.placeOfCall!(fake, call, ticks.current));
    const state = Object.assign(createState(settings, isSync, length.stepsPerTick), {
      isSync,
      cancellation,
      placeOfCall,
    });
    this.state = state;
    const { clock, ticks, errors, operators } = state;
    if (observer.noteEvent) state.events.listener = event => observer.noteEvent!(event, ticks.current);
    this.wiring = new Wiring(tried.input, state);
    this.order = OrderPlayer.of(tried, this.wiring, state);
    this.context = new CaseContext(state);
    this.stopPolicy = new CasePolicy(settings, length, clock, this.wiring);
    this.silentTicks = settings.quietTicks === 'forever' && settings.mode.canRest ? new SilentTicks() : undefined;
    const mayForget = observer.forgetAfter !== undefined && !tried.keepsHistory;
    this.history = mayForget ? new HistoryLimit(observer, this.wiring, state.snapshots) : undefined;
    clock.reader = observer;
    const running = { ticks, errors, operators, checksSlides: settings.slides === 'check' };
    const virtualGlobals = (settings.given.virtualGlobals ?? this.wiring.needsVirtualGlobals) !== false;
    const seed = virtualGlobals ? (settings.seed ?? tried.seed) : undefined;
    if (tried.notesPlaces) clock.placesToNote = MOST_PLACES;
    const fakePatches = this.wiring.patches;
    state.realTime.hasFakeFetch = fakePatches.some(([, key]) => key === 'fetch');
    this.patches = new CasePatches({
      clock,
      listener: state.clockListener,
      virtualGlobals,
      chance: seed === undefined ? undefined : new Chance(seed),
      work: new AwaitedWork(state.clockListener, isSync ? undefined : settings.setUpTimeoutMs),
      check: settings.check,
      extraPatch: [currentCase, 'running', running],
      fakePatches,
    });
  }

  *steps(): Steps<CaseRecord> {
    const { state, observer, stopPolicy } = this;
    const { word } = observer;
    const { clock, settings, ticks, polls } = state;
    const stopListening = state.isSync ? undefined : listenInBrowser(state.clockListener);
    yield* this.setUp();
    stopPolicy.noteSetUp();
    for (let allowed; (allowed = this.ticksToGo()) > 0;) {
      let tick = word.length;
      ticks.begin(tick);
      const idleTicks = tick === 0 || !settings.mode.canRest ? 0 : this.nextEventfulTick() - tick;
      if (idleTicks > 0) {
        this.passIdleTicks(min(idleTicks, allowed));
        // In a long watch, asking the policy twice for each firing would be much of the cost.
        if (!this.silentTicks?.areMany || word.length < tick + idleTicks || idleTicks >= allowed || observer.done)
          continue;
        ticks.begin((tick = word.length));
      }
      const end = (tick + 1) * settings.tickMs;
      const busy = clock.nextDue < end;
      if (this.order?.has(tick)) yield* this.order.play(tick);
      else {
        if (busy && settings.ties === 'timers-first')
          while (clock.nextDue <= clock.frame && ticks.runTimer())
            do yield;
            while (polls.run());
        if (this.feed(tick) && (this.needsTask(tick) || polls.run()))
          do yield;
          while (polls.run());
      }
      while (clock.nextDue < end && ticks.runTimer())
        do yield;
        while (polls.run());
      const isEventful = tick === 0 || !this.wiring.letters.isUnchanged;
      stopPolicy.noteTick(tick, busy, isEventful);
      this.endTick(tick, isEventful);
    }
    // Predicates may read the subject's state, so the silence is judged before that is torn down.
    const stop = stopPolicy.stopAt(word.length, state.errors.first !== undefined || observer.done);
    const idleLetter = this.letterAtRest();
    if (state.errors.first === undefined) observer.finish({ idleLetter, ...stop });
    yield* this.tearDown();
    if (stopListening) yield stopListening;
    try {
      const record = this.recordOf(idleLetter, stop);
      return clock.queue.countOfSubject > 0 ? yield* this.endTimers(record) : record;
    } finally {
      clock.stopped = true;
      this.wiring.dispose();
    }
  }

  private *setUp(): Steps<void> {
    const { state, wiring, context } = this;
    if (state.cancellation?.cancelled) return;
    try {
      const { subject } = this;
      if (!syncSubjects.has(subject)) state.realTime.countEarlierHandles();
      let outputs = subject(wiring.argument() as never, context.context);
      if (hasMethod(outputs, 'then') && !hasMethod(outputs, 'subscribe')) {
        state.realTime.allow(true);
        state.realTime.withdrawWarnings();
        outputs = yield* waitFor(outputs as PromiseLike<unknown>, state, 'set-up');
        state.clock.endSetUp();
      } else syncSubjects.add(subject);
      state.realTime.allow(false);
      wiring.connect(outputs);
      context.startDriving();
    } catch (error) {
      state.errors.fail('The subject threw', error);
    }
    do yield;
    while (state.polls.run());
  }

  private *tearDown(): Steps<void> {
    const { state } = this;
    const { clock } = state;
    this.wiring.disconnect();
    state.polls.clear();
    yield* this.context.tearDown();
    yield;
    // RxJS reports an error that it could not deliver through a timer that is due at once.
    while (clock.nextDue <= clock.frame && state.ticks.runTimer()) yield;
  }

  /** Ends the timers that are left. What they do is no part of the record. */
  private *endTimers(record: CaseRecord): Steps<CaseRecord> {
    const { state } = this;
    const { queue } = state.clock;
    const timers = new Map([...record.timers].map(([ms, use]) => [ms, { ...use }]));
    const mayLeak = !state.errors.first && !state.settings.allow.includes('leaked-timer');
    if (mayLeak && queue.ofSubject.some(timer => !timer.awaited)) yield* runOut(state);
    // A zone would else stay unstable.
    for (const timer of queue.ofSubject) timer.cancel();
    state.snapshots.repair();
    state.snapshots.restoreInput();
    return { ...record, timers };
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

  /** A task is most of the cost of an empty batch, and needless while the subject has never made a promise. */
  private needsTask(tick: number): boolean {
    const { settings, isSync } = this.state;
    if (isSync || !settings.mode.emitsBatches || tick % BATCHES_PER_TASK === 0) return true;
    return this.wiring.lastInputTick === tick || !this.patches.callbacks.areNone;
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

  private endTick(tick: number, isEventful: boolean): void {
    const { silentTicks, state } = this;
    if (silentTicks !== undefined && !isEventful && state.errors.first === undefined) {
      if (silentTicks.add()) this.idleLetter = undefined;
      return this.passIdleTicks(1);
    }
    // An empty batch that changes nothing needs no letter of its own, though the formula reads it again.
    const isIdle = !isEventful && state.settings.mode.sharesEmptyLetters;
    const letter = (isIdle && this.idleLetter) || this.wiring.letters.next();
    this.idleLetter = isIdle ? letter : undefined;
    this.observer.word.extendTo(tick + 1, letter);
    if (state.errors.first !== undefined) return;
    state.snapshots.repairNewest();
    this.observer.catchUp();
    this.history?.apply();
  }

  private ticksToGo(): number {
    const { state, observer } = this;
    if (state.cancellation?.cancelled) state.errors.fail('The case was cancelled', undefined);
    if (state.errors.first !== undefined) return 0;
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

  /** The letter that every further tick would have, if the subject is at rest. */
  private letterAtRest(): unknown {
    const { settings, clock } = this.state;
    const atRest = settings.mode.canRest && clock.nextDue === NEVER_DUE && !this.observer.done;
    return atRest ? this.wiring.letters.next() : undefined;
  }

  private recordOf(idleLetter: unknown, { cut, watch, wasExtended, hasInputLeft, earlyEnd }: Stop): CaseRecord {
    const { tried, wiring, state } = this;
    // Teardown may have changed records too.
    state.snapshots.repair();
    state.snapshots.restoreInput();
    const caseError = state.errors.first;
    if (isMisuse(caseError?.error)) throw caseError.error;
    return {
      word: this.observer.word,
      caseError,
      cut,
      settings: tried.settings,
      // A case that was given up has not made its choices.
      input: state.cancellation?.cancelled ? tried.input : wiring.playedInput,
      order: this.order?.played,
      shape: wiring.shape,
      inputTicks: wiring.inputTicks,
      items: wiring.inputRecords + wiring.scriptedCalls,
      callsMade: wiring.callsMade,
      movesMade: wiring.movesMade,
      tallies: wiring.tallies,
      coldMethod: this.context.coldMethod,
      badLuck: wiring.badLuck,
      fakeNotes: wiring.fakeNotes,
      subscribedInputs: wiring.subscribedInputs,
      hadOutput: wiring.hadOutput,
      timers: state.clock.log.byDuration,
      engineDurations: state.operators.durations,
      hasOpenWindow: state.operators.hasOpenWindow,
      hasOpenInput: wiring.hasOpenInput,
      firings: state.clock.firings,
      work: workOf(state.clock.firings, wiring, this.observer.effort),
      clockReads: state.clock.reads,
      seed: this.patches.chance?.usedSeed,
      caseWarnings: state.warnings.all,
      suspicions: state.warnings.suspicions,
      idleLetter,
      watch,
      needsHistory: this.history?.needsHistory ?? false,
      emissions: () => wiring.emissions(),
      wasExtended,
      hasInputLeft,
      earlyEnd,
    };
  }
}

/** Runs one case at once, without waiting for promises. A mistake in the test itself is thrown. */
export function runCaseSync(
  subject: Subject,
  tried: Case,
  observer: CaseObserver,
  cancellation?: Cancellation,
): CaseRecord {
  if (hasFakeFetch(tried.input)) {
    const problem = `${tried.settings.owner}: a fakeHttp answers with promises, which this case does not wait for.`;
    throw misuse(new TypeError(`${problem} Leave out promises: false.`));
  }
  const run = new CaseRun(subject, tried, observer, cancellation, true);
  return runStepsSync(run.patches, run.steps());
}

/** Runs one case. A mistake in the test itself rejects the promise; a fault of the subject is in the record. */
export async function runCase(
  subject: Subject,
  tried: Case,
  observer: CaseObserver,
  cancellation?: Cancellation,
): Promise<CaseRecord> {
  if (!tried.settings.promises) return runCaseSync(subject, tried, observer, cancellation);
  return runStepsAsync(() => {
    const run = new CaseRun(subject, tried, observer, cancellation, false);
    return [run.patches, run.steps()];
  });
}
