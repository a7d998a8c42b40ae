import { driveAsync, driveSync, type Steps } from '../clock/drive.js';
import { virtualGlobals, watchedGlobals } from '../clock/globals.js';
import { Takeover } from '../clock/takeover.js';
import { NEVER_DUE } from '../clock/virtual-clock.js';
import type { Coverage } from '../logic/coverage.js';
import type { Node } from '../logic/formula.js';
import { ambient } from '../values/ambient.js';
import { isMisuse, misuse } from '../values/checks.js';
import { Judge } from './judge.js';
import type { Settings } from './options.js';
import { QuietTicks } from './quiet-ticks.js';
import { Stage } from './stage.js';
import type { Trace } from './trace.js';
import { Wiring, type Subject } from './wiring.js';

/** What one case is made of. Without a formula, it runs to its end and has no verdict. */
export interface CasePlan {
  readonly input: unknown;
  readonly subject: Subject;
  readonly settings: Settings;
  readonly formula?: Node;
  readonly coverage?: Coverage;
}

const NO_VERDICT = { truth: undefined, verdict: () => undefined };

const TWO_COPIES =
  'The subject uses another copy of RxJS than rxjs-ltl does, so its timers are not on the virtual clock. ' +
  'Find the copies with `npm ls rxjs`, and merge them with `npm dedupe` or an alias in your bundler.';

/** Runs a subject on one input, tick by tick. */
class Case {
  readonly takeover: Takeover;
  private readonly stage: Stage;
  private readonly wiring: Wiring;
  private readonly quietTicks: QuietTicks;
  private readonly judge: Judge | undefined;
  private readonly letters: unknown[] = [];
  /** The letter of a tick in which nothing ran, which serves again until something does. */
  private idleLetter: unknown = undefined;
  private realTimer: string | undefined = undefined;
  private readRealDate = false;

  constructor(private readonly plan: CasePlan) {
    const { settings, formula } = plan;
    const stage = (this.stage = new Stage(settings));
    this.wiring = new Wiring(plan.input, stage);
    this.quietTicks = new QuietTicks(settings, this.wiring.inputTicks, stage.inputRecords);
    this.judge = formula && new Judge(formula, this.letters, settings, plan.coverage);
    this.takeover = new Takeover(stage.clock, error => stage.fail('RxJS reported an unhandled error', error), [
      ...(settings.virtualGlobals ? virtualGlobals(stage.clock) : watchedGlobals(name => this.noteRealTime(name))),
      [ambient, 'running', settings.slides === 'check' ? stage : undefined],
    ]);
  }

  *steps(): Steps<Trace> {
    const { stage, wiring } = this;
    const { clock, settings } = stage;
    try {
      wiring.connect(this.plan.subject);
    } catch (error) {
      stage.fail('The subject threw', error);
    }
    yield;
    for (let tick = 0; this.goesOn(tick); tick++) {
      stage.beginTick(tick);
      const end = (tick + 1) * settings.tickMs;
      const busy = clock.nextDue < end;
      if (busy && settings.ties === 'timers-first') while (clock.nextDue <= clock.frame && this.runTimer()) yield;
      const fed = (tick < wiring.inputTicks || settings.mode === 'dstream') && this.feed(tick);
      if (fed) yield;
      if (fed || busy) while (clock.nextDue < end && this.runTimer()) yield;
      if (busy) this.quietTicks.noteBusy(tick);
      this.endTick(tick, busy || fed || tick === 0);
    }
    const idleLetter = this.letterAtRest();
    wiring.disconnect();
    yield;
    // RxJS reports an error that it could not deliver through a timer that is due at once.
    while (clock.nextDue <= clock.frame && this.runTimer()) yield;
    return this.conclude(idleLetter);
  }

  private feed(tick: number): boolean {
    try {
      return this.wiring.emit(tick);
    } catch (error) {
      this.stage.fail("An exception came out of an input's next", error);
      return true;
    }
  }

  private runTimer(): boolean {
    const { stage } = this;
    if (stage.mishap !== undefined || !stage.spend('timers')) return false;
    try {
      stage.clock.runNext();
    } catch (error) {
      stage.fail('A timer of the subject threw', error);
    }
    return true;
  }

  private endTick(tick: number, eventful: boolean): void {
    if (eventful) this.idleLetter = undefined;
    this.letters.push(eventful ? this.wiring.letter(tick) : (this.idleLetter ??= this.wiring.letter(tick)));
    if (this.stage.mishap === undefined) this.judge?.catchUp();
  }

  private goesOn(tick: number): boolean {
    if (this.stage.mishap !== undefined) return false;
    if (this.wantsTick(tick)) return true;
    // The decision to stop may rest on records that the subject has changed since it emitted or received them.
    if (!this.stage.ledger.repair() || this.judge === undefined) return false;
    this.judge.restart();
    this.judge.catchUp();
    return this.wantsTick(tick);
  }

  private wantsTick(tick: number): boolean {
    const { judge } = this;
    return !judge?.done && this.quietTicks.allows(tick, this.stage.clock.nextDue === NEVER_DUE, judge?.evaluator);
  }

  /** The letter that every further tick would have, if the subject is at rest. */
  private letterAtRest(): unknown {
    const { stage, wiring } = this;
    const atRest = stage.settings.mode === 'observable' && stage.clock.nextDue === NEVER_DUE && !this.judge?.done;
    return atRest ? wiring.letter(Math.max(this.letters.length, wiring.inputTicks)) : undefined;
  }

  private conclude(idleLetter: unknown): Trace {
    const { plan, wiring, judge, stage, quietTicks } = this;
    // Teardown may have changed records too.
    stage.ledger.repair();
    stage.ledger.restoreInput();
    const mishap = judge?.mishap ?? stage.mishap;
    if (isMisuse(mishap?.error)) throw mishap.error;
    const cut = quietTicks.cut && !judge?.done;
    const { truth, verdict } = judge && !mishap ? judge.conclude(idleLetter, wiring.inputTicks) : NO_VERDICT;
    return {
      settings: plan.settings,
      input: plan.input,
      shape: wiring.shape,
      inputTicks: wiring.inputTicks,
      letters: this.letters,
      idleLetter,
      emissions: judge === undefined ? wiring.emissions() : undefined,
      truth,
      verdict,
      mishap,
      cut,
      overran: quietTicks.overran,
      realTimer: this.realTimer,
      readRealDate: this.readRealDate,
    };
  }

  private noteRealTime(name: string): void {
    if (name === 'setInterval' && new Error().stack?.includes('requestAsyncId')) {
      const error = misuse(new Error(TWO_COPIES));
      this.stage.abort(error);
      throw error;
    }
    if (name === 'now') this.readRealDate = true;
    else this.realTimer ??= name;
  }
}

/** Runs one case at once, without waiting for promises. A mistake in the test itself is thrown. */
export function runCaseSync(plan: CasePlan): Trace {
  const testCase = new Case(plan);
  return driveSync(testCase.takeover, testCase.steps());
}

/** Runs one case. A mistake in the test itself rejects the promise; a fault of the subject is in the trace. */
export async function runCase(plan: CasePlan): Promise<Trace> {
  if (!plan.settings.promises) return runCaseSync(plan);
  return driveAsync(() => {
    const testCase = new Case(plan);
    return [testCase.takeover, testCase.steps()];
  });
}
