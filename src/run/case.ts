import { isMisuse } from '../arguments/checks.js';
import { CasePatches } from '../clock/patches/case-patches.js';
import { runStepsAsync, runStepsSync, type Steps } from '../clock/real-work/step-loop.js';
import { AwaitedWork } from '../clock/real-work/awaited-work.js';
import { listenInBrowser } from '../clock/patches/uncaught-errors.js';
import { NEVER_DUE, type VirtualClock } from '../clock/virtual-time/virtual-clock.js';
import { floor, min } from '../host/fast-globals.js';
import { currentCase } from '../host/running-case.js';
import { Chance } from '../random/chance.js';
import { hasMethod } from '../values/kinds.js';
import { waitFor, type WaitNeeds } from './async-set-up.js';
import type { CasePlan } from './case-plan.js';
import { CaseContext } from './context.js';
import { conclude } from './final-verdict.js';
import { FormulaChecker } from './formula-checker.js';
import { runOut } from './run-out.js';
import { SilentTicks } from './silent-ticks.js';
import { createState, type CaseState } from './state/create-state.js';
import { AutoBounds } from './stopping/auto-bounds.js';
import { fixedLength, type Stop, type StopPolicy } from './stopping/stop-policy.js';
import { WatchLength } from './stopping/watch-length.js';
import type { CaseOutcome, Trace } from './trace.js';
import { Wiring, type Subject } from './wiring.js';
import { Word } from './word.js';

/** These are spared the counting of handles, which is slow. */
const syncSubjects = new WeakSet<Subject>();

/** For how many of its timers a case notes where they are set. Later ones go by their duration. */
const MOST_PLACES = 200;

function stopPolicyOf({ settings, watch, patience }: CasePlan, clock: VirtualClock, wiring: Wiring): StopPolicy {
  const { quietTicks } = settings;
  const { inputTicks } = wiring;
  if (quietTicks === 'forever') return new WatchLength(settings, clock, wiring, inputTicks, watch, patience);
  if (quietTicks === 'auto') return new AutoBounds(settings, clock, inputTicks, wiring.inputRecords);
  return fixedLength(inputTicks + quietTicks);
}

/** Runs a subject on one input, from one eventful tick to the next. */
class Case {
  readonly patches: CasePatches;
  private readonly state: CaseState & WaitNeeds;
  private readonly wiring: Wiring;
  private readonly context: CaseContext;
  private readonly stopPolicy: StopPolicy;
  /** Set if the ticks in which timers change nothing may share the idle letter. */
  private readonly silentTicks: SilentTicks | undefined;
  private readonly checker: FormulaChecker | undefined;
  private readonly word = new Word();
  /** The letter of a tick in which nothing ran, which serves again until something does. */
  private idleLetter: unknown = undefined;

  constructor(
    private readonly plan: CasePlan,
    isSync: boolean,
  ) {
    const { settings, formula, cancellation } = plan;
    const state = (this.state = Object.assign(createState(settings, isSync, plan.defaultSteps), {
      isSync,
      cancellation,
    }));
    const { clock, ticks, errors } = state;
    this.wiring = new Wiring(plan.input, state);
    this.context = new CaseContext(state);
    this.stopPolicy = stopPolicyOf(plan, clock, this.wiring);
    this.silentTicks =
      settings.quietTicks === 'forever' && settings.mode === 'observable' ? new SilentTicks() : undefined;
    this.checker = clock.reader = formula && new FormulaChecker(formula, this.word, settings, plan.coverage);
    const running = settings.slides === 'check' ? { ticks, errors } : undefined;
    const virtualGlobals = (settings.given.virtualGlobals ?? this.wiring.needsVirtualGlobals) !== false;
    const seed = virtualGlobals ? (settings.seed ?? plan.seed) : undefined;
    if (plan.notesPlaces) clock.placesToNote = MOST_PLACES;
    this.patches = new CasePatches({
      clock,
      listener: state.clockListener,
      virtualGlobals,
      chance: seed === undefined ? undefined : new Chance(seed),
      work: new AwaitedWork(state.clockListener, isSync ? undefined : settings.setUpTimeoutMs),
      check: settings,
      extraPatch: [currentCase, 'running', running],
    });
  }

  *steps(): Steps<Trace> {
    const { state, word, checker, stopPolicy } = this;
    const { clock, settings, ticks, polls } = state;
    const stopListening = state.isSync ? undefined : listenInBrowser(state.clockListener);
    yield* this.setUp();
    for (let allowed; (allowed = this.ticksToGo()) > 0;) {
      let tick = word.length;
      ticks.begin(tick);
      const idleTicks = tick === 0 || settings.mode === 'dstream' ? 0 : this.nextEventfulTick() - tick;
      if (idleTicks > 0) {
        this.passIdleTicks(min(idleTicks, allowed));
        // In a long watch, asking the policy twice for each firing would be much of the cost.
        if (!this.silentTicks?.areMany || word.length < tick + idleTicks || idleTicks >= allowed || checker?.done)
          continue;
        ticks.begin((tick = word.length));
      }
      const end = (tick + 1) * settings.tickMs;
      const busy = clock.nextDue < end;
      if (busy && settings.ties === 'timers-first')
        while (clock.nextDue <= clock.frame && ticks.runTimer())
          do yield;
          while (polls.run());
      if (this.feed(tick))
        do yield;
        while (polls.run());
      while (clock.nextDue < end && ticks.runTimer())
        do yield;
        while (polls.run());
      const isEventful = tick === 0 || !this.wiring.isUnchanged;
      stopPolicy.noteTick(tick, busy, isEventful);
      this.endTick(tick, isEventful);
    }
    // Predicates may read the subject's state, so the silence is judged before that is torn down.
    const stop = stopPolicy.stopAt(word.length, state.errors.first !== undefined || checker?.done === true);
    const idleLetter = this.letterAtRest();
    const outcome =
      checker && (checker.caseError || !state.errors.first)
        ? conclude(checker, { idleLetter, watch: stop.watch, cut: stop.cut })
        : undefined;
    yield* this.tearDown();
    if (stopListening) yield stopListening;
    try {
      const trace = this.traceOf(outcome, idleLetter, stop);
      return clock.queue.countOfSubject > 0 ? yield* this.endTimers(trace) : trace;
    } finally {
      clock.stopped = true;
      this.wiring.dispose();
    }
  }

  private *setUp(): Steps<void> {
    const { state, wiring, context } = this;
    if (state.cancellation?.cancelled) return;
    try {
      const { subject } = this.plan;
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

  /** Ends the timers that are left. What they do is no part of the trace. */
  private *endTimers(trace: Trace): Steps<Trace> {
    const { state } = this;
    const { queue } = state.clock;
    const timers = new Map([...trace.timers].map(([ms, use]) => [ms, { ...use }]));
    const mayLeak = !state.errors.first && !state.settings.allow.includes('leaked-timer');
    if (mayLeak && queue.ofSubject.some(timer => !timer.awaited)) yield* runOut(state);
    // A zone would else stay unstable.
    for (const timer of queue.ofSubject) timer.cancel();
    state.snapshots.repair();
    state.snapshots.restoreInput();
    return { ...trace, timers };
  }

  private feed(tick: number): boolean {
    this.state.clock.beginTask();
    try {
      return this.wiring.emit(tick);
    } catch (error) {
      this.state.errors.fail("An exception came out of an input's next", error);
      return true;
    }
  }

  private nextEventfulTick(): number {
    const { clock, settings } = this.state;
    const { nextDue } = clock;
    const tick = floor(nextDue / settings.tickMs);
    return min(this.wiring.nextTick, tick * settings.tickMs > nextDue ? tick - 1 : tick);
  }

  private passIdleTicks(most: number): void {
    const { word, checker } = this;
    const letter = (this.idleLetter ??= this.wiring.letter());
    if (checker === undefined) word.extendTo(word.length + most, letter);
    else if (this.silentTicks?.areMany) checker.extendLazily(letter, most);
    else checker.extend(letter, most);
    this.state.ticks.begin(word.length - 1);
  }

  private endTick(tick: number, isEventful: boolean): void {
    const { silentTicks, state } = this;
    if (silentTicks !== undefined && !isEventful && state.errors.first === undefined) {
      if (silentTicks.add()) this.idleLetter = undefined;
      return this.passIdleTicks(1);
    }
    this.idleLetter = undefined;
    this.word.extendTo(tick + 1, this.wiring.letter());
    if (this.state.errors.first === undefined) this.checker?.catchUp();
  }

  private ticksToGo(): number {
    const { state, checker } = this;
    if (state.cancellation?.cancelled) state.errors.fail('The case was cancelled', undefined);
    if (state.errors.first !== undefined) return 0;
    const ticks = this.ticksWanted();
    // The decision to stop may rest on records that the subject has changed since it emitted or received them.
    if (ticks > 0 || checker === undefined || !state.snapshots.repair()) return ticks;
    checker.restart();
    checker.catchUp();
    return this.ticksWanted();
  }

  private ticksWanted(): number {
    const { checker } = this;
    return checker?.done ? 0 : this.stopPolicy.ticksFrom(this.word.length, checker);
  }

  /** The letter that every further tick would have, if the subject is at rest. */
  private letterAtRest(): unknown {
    const { settings, clock } = this.state;
    const atRest = settings.mode === 'observable' && clock.nextDue === NEVER_DUE && !this.checker?.done;
    return atRest ? this.wiring.letter() : undefined;
  }

  private traceOf(judged: CaseOutcome | undefined, idleLetter: unknown, { cut, watch, overran }: Stop): Trace {
    const { plan, wiring, state, word } = this;
    // Teardown may have changed records too.
    state.snapshots.repair();
    state.snapshots.restoreInput();
    const outcome =
      judged && (judged.caseError || !state.errors.first)
        ? judged
        : {
            word: judged?.word ?? word,
            cut,
            caseError: state.errors.first,
            truth: undefined,
            verdict: () => undefined,
          };
    if (isMisuse(outcome.caseError?.error)) throw outcome.caseError.error;
    return {
      word: outcome.word,
      truth: outcome.truth,
      verdict: outcome.verdict,
      caseError: outcome.caseError,
      cut: outcome.cut,
      settings: plan.settings,
      formula: plan.formula,
      input: plan.input,
      shape: wiring.shape,
      inputTicks: wiring.inputTicks,
      items: wiring.inputRecords + wiring.scriptedCalls,
      callsMade: wiring.callsMade,
      badLuck: wiring.badLuck,
      subscribedInputs: wiring.subscribedInputs,
      hadOutput: wiring.hadOutput,
      timers: state.clock.log.byDuration,
      firings: state.clock.firings,
      clockReads: state.clock.reads,
      seed: this.patches.chance?.usedSeed,
      caseWarnings: state.warnings.all,
      idleLetter,
      watch,
      emissions: plan.formula === undefined ? wiring.emissions() : undefined,
      overran,
    };
  }
}

/** Runs one case at once, without waiting for promises. A mistake in the test itself is thrown. */
export function runCaseSync(plan: CasePlan): Trace {
  const testCase = new Case(plan, true);
  return runStepsSync(testCase.patches, testCase.steps());
}

/** Runs one case. A mistake in the test itself rejects the promise; a fault of the subject is in the trace. */
export async function runCase(plan: CasePlan): Promise<Trace> {
  if (!plan.settings.promises) return runCaseSync(plan);
  return runStepsAsync(() => {
    const testCase = new Case(plan, false);
    return [testCase.patches, testCase.steps()];
  });
}
