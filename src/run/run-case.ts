import { isMisuse, misuse } from '../arguments/checks.js';
import { CasePatches } from '../clock/patches/case-patches.js';
import { listenInBrowser } from '../clock/patches/uncaught-errors.js';
import { AwaitedWork } from '../clock/real-work/awaited-work.js';
import { inSequence, runStepsAsync, runStepsSync, type Stepper, type Steps } from '../clock/real-work/step-loop.js';
import type { FakeHost } from '../fakes/core/fake-host.js';
import type { Cancellation } from '../host/cancellation.js';
import { workOf } from '../length/work-meter.js';
import { Chance } from '../random/chance.js';
import { hasMethod } from '../values/kinds.js';
import { waitFor, type WaitNeeds } from './async-set-up.js';
import type { Case } from './case.js';
import { CaseContext } from './context.js';
import { runOut } from './leftover-timers.js';
import { hasFakeFetch } from './named-inputs.js';
import type { CaseEnd, CaseObserver } from './observer.js';
import { createState, type CaseState } from './state/create-state.js';
import { TickLoop } from './tick-loop.js';
import type { CaseRecord } from './trace.js';
import { Wiring, type Subject } from './wiring.js';

/** These are spared the counting of handles, which is slow. */
const syncSubjects = new WeakSet<Subject>();

/** For how many of its timers a case notes where they are set. Later ones go by their duration. */
const MOST_PLACES = 200;

/** Runs a subject on one input: its set-up, its ticks and its teardown. */
class CaseRun {
  readonly patches: CasePatches;
  private readonly state: CaseState & WaitNeeds;
  private readonly wiring: Wiring;
  private readonly context: CaseContext;
  private readonly loop: TickLoop;
  private stopListening: ReturnType<typeof listenInBrowser> = undefined;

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
    const state = Object.assign(createState(settings, isSync, length), { isSync, cancellation, placeOfCall });
    this.state = state;
    const { clock, ticks, errors, operators } = state;
    state.events.listener = observer.noteEvent && (event => observer.noteEvent!(event, ticks.current));
    this.wiring = new Wiring(tried.input, state);
    this.context = new CaseContext(state);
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
      running,
      fakePatches,
    });
    this.loop = new TickLoop(tried, state, this.wiring, observer, this.patches.callbacks);
  }

  steps(): Stepper<CaseRecord> {
    return inSequence([this.setUp(), this.loop.play()], this.finish());
  }

  private *finish(): Steps<CaseRecord> {
    const { state, observer, loop, stopListening } = this;
    const { clock } = state;
    // Predicates may read the subject's state, so the silence is judged before that is torn down.
    const end = loop.end();
    if (state.errors.first === undefined && state.steps.isRecording) observer.finish(end);
    yield* this.tearDown();
    if (stopListening) yield stopListening;
    try {
      const record = this.recordOf(end);
      return clock.queue.countOfSubject > 0 ? yield* this.endTimers(record) : record;
    } finally {
      clock.stopped = true;
      this.wiring.dispose();
    }
  }

  private *setUp(): Steps<void> {
    const { state, wiring, context } = this;
    this.stopListening = state.isSync ? undefined : listenInBrowser(state.clockListener);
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

  private recordOf({ idleLetter, cut, watch, wasExtended, hasInputLeft, earlyEnd }: CaseEnd): CaseRecord {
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
      order: this.loop.order?.played,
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
      work: workOf(state.clock, wiring, this.observer.effort),
      clockReads: state.clock.reads,
      seed: this.patches.chance?.usedSeed,
      caseWarnings: state.warnings.all,
      suspicions: state.warnings.suspicions,
      idleLetter,
      watch,
      needsHistory: this.loop.needsHistory,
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
