import { driveAsync, driveSync, type Steps } from '../clock/drive.js';
import { virtualGlobals, watchedGlobals } from '../clock/globals.js';
import { Takeover } from '../clock/takeover.js';
import { NEVER_DUE } from '../clock/virtual-clock.js';
import type { Coverage } from '../logic/evaluation/coverage.js';
import type { Node } from '../logic/syntax/formula.js';
import { ambient } from '../values/ambient.js';
import { isMisuse, misuse } from '../values/checks.js';
import { floor, min } from '../values/numbers.js';
import { conclude } from './conclusion.js';
import { Horizon } from './horizon.js';
import { Judge } from './judge.js';
import type { Settings } from './options.js';
import { Stage } from './stage.js';
import type { Trace } from './trace.js';
import { Wiring, type Subject } from './wiring.js';
import { Word } from './word.js';

/** What one case is made of. Without a formula, it runs to its end and has no verdict. */
export interface CasePlan {
  readonly input: unknown;
  readonly subject: Subject;
  readonly settings: Settings;
  readonly formula?: Node;
  readonly coverage?: Coverage;
  /** Whether a subject that never rests is watched for less long, since other cases do that in full. */
  readonly brief?: boolean;
}

const TWO_COPIES =
  'The subject uses another copy of RxJS than rxjs-ltl does, so its timers are not on the virtual clock. ' +
  'Find the copies with `npm ls rxjs`, and merge them with `npm dedupe` or an alias in your bundler.';

/** Runs a subject on one input, from one eventful tick to the next. */
class Case {
  readonly takeover: Takeover;
  private readonly stage: Stage;
  private readonly wiring: Wiring;
  private readonly horizon: Horizon;
  private readonly judge: Judge | undefined;
  private readonly word = new Word();
  /** The letter of a tick in which nothing ran, which serves again until something does. */
  private idleLetter: unknown = undefined;
  private realTimer: string | undefined = undefined;
  private readRealDate = false;

  constructor(private readonly plan: CasePlan) {
    const { settings, formula } = plan;
    const stage = (this.stage = new Stage(settings));
    this.wiring = new Wiring(plan.input, stage);
    this.horizon = new Horizon(stage, this.wiring.inputTicks, plan.brief === true);
    this.judge = stage.clock.reader = formula && new Judge(formula, this.word, settings, plan.coverage);
    this.takeover = new Takeover(stage.clock, error => stage.fail('RxJS reported an unhandled error', error), [
      ...(settings.virtualGlobals ? virtualGlobals(stage.clock) : watchedGlobals(name => this.noteRealTime(name))),
      [ambient, 'running', settings.slides === 'check' ? stage : undefined],
    ]);
  }

  *steps(): Steps<Trace> {
    const { stage, wiring, word } = this;
    const { clock, settings } = stage;
    try {
      wiring.connect(this.plan.subject);
    } catch (error) {
      stage.fail('The subject threw', error);
    }
    yield;
    for (let allowed; (allowed = this.ticksToGo()) > 0;) {
      const tick = word.length;
      stage.beginTick(tick);
      const idleTicks = tick === 0 || settings.mode === 'dstream' ? 0 : this.nextEventfulTick() - tick;
      if (idleTicks > 0) {
        this.passIdleTicks(min(idleTicks, allowed));
        continue;
      }
      const end = (tick + 1) * settings.tickMs;
      const busy = clock.nextDue < end;
      if (busy && settings.ties === 'timers-first') while (clock.nextDue <= clock.frame && this.runTimer()) yield;
      const fed = this.feed(tick);
      if (fed) yield;
      if (fed || busy) while (clock.nextDue < end && this.runTimer()) yield;
      this.horizon.noteTick(tick, busy);
      this.endTick(tick);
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

  private nextEventfulTick(): number {
    const { clock, settings } = this.stage;
    const { nextDue } = clock;
    const tick = floor(nextDue / settings.tickMs);
    return min(this.wiring.nextTick, tick * settings.tickMs > nextDue ? tick - 1 : tick);
  }

  private passIdleTicks(most: number): void {
    const { word, judge } = this;
    const letter = (this.idleLetter ??= this.wiring.letter());
    if (judge) judge.extend(letter, most);
    else word.extendTo(word.length + most, letter);
    this.stage.beginTick(word.length - 1);
  }

  private endTick(tick: number): void {
    this.idleLetter = undefined;
    this.word.extendTo(tick + 1, this.wiring.letter());
    if (this.stage.mishap === undefined) this.judge?.catchUp();
  }

  private ticksToGo(): number {
    const { stage, judge, horizon, word } = this;
    if (stage.mishap !== undefined) return 0;
    const wanted = (): number => (judge?.done ? 0 : horizon.ticksFrom(word.length, judge?.evaluator));
    const ticks = wanted();
    // The decision to stop may rest on records that the subject has changed since it emitted or received them.
    if (ticks > 0 || judge === undefined || !stage.ledger.repair()) return ticks;
    judge.restart();
    judge.catchUp();
    return wanted();
  }

  /** The letter that every further tick would have, if the subject is at rest. */
  private letterAtRest(): unknown {
    const { settings, clock } = this.stage;
    const atRest = settings.mode === 'observable' && clock.nextDue === NEVER_DUE && !this.judge?.done;
    return atRest ? this.wiring.letter() : undefined;
  }

  private conclude(idleLetter: unknown): Trace {
    const { plan, wiring, judge, stage, word } = this;
    const { cut, lastCall, overran } = this.horizon;
    // Teardown may have changed records too.
    stage.ledger.repair();
    stage.ledger.restoreInput();
    const judgement =
      judge && (judge.mishap || !stage.mishap)
        ? conclude(judge, { idleLetter, lastCall, cut })
        : { word, cut, mishap: stage.mishap, truth: undefined, verdict: () => undefined };
    if (isMisuse(judgement.mishap?.error)) throw judgement.mishap.error;
    return {
      settings: plan.settings,
      input: plan.input,
      shape: wiring.shape,
      inputTicks: wiring.inputTicks,
      items: stage.inputRecords + stage.scriptedCalls,
      callsMade: wiring.callsMade,
      timers: stage.clock.log,
      idleLetter,
      lastCall,
      emissions: judge === undefined ? wiring.emissions() : undefined,
      overran,
      realTimer: this.realTimer,
      readRealDate: this.readRealDate,
      ...judgement,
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
