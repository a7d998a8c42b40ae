import type { Cancellation } from '../host/cancellation.js';
import type { Judge, Outcome } from '../judge/judge.js';
import { FIRINGS_IN_PILOT, STEPS_AFTER_A_LOOP, STEPS_IN_PILOT } from '../length/length.js';
import type { Coverage } from '../logic/evaluation/coverage.js';
import type { Case } from '../run/case.js';
import { hasFakeFetch } from '../run/named-inputs.js';
import { LOOPED } from '../run/state/step-limit.js';
import type { Trace } from '../run/trace.js';
import { Word } from '../run/word.js';
import { withFields } from '../values/with-fields.js';
import { outcomeIn, type CaseHost, type Counterexample, type HostResult, type Occasion } from './case-host.js';
import { withFreshInput } from './fresh-input.js';

const CANCELLED: Cancellation = { cancelled: true };

/** Whether a case failed as a zero-delay loop. */
export const hasLooped = ({ trace }: Outcome): boolean => trace.caseError?.what === LOOPED;

const hasAllSteps = ({ length, settings }: Case): boolean =>
  length.stepsPerTick === undefined && settings.maxSteps === undefined;

/** A case that soon fails if it loops. */
export const withFewSteps = (tried: Case): Case => ({
  ...tried,
  length: { ...tried.length, stepsPerTick: STEPS_AFTER_A_LOOP },
});

/** Has the judge run single cases, as cheaply as will do. Every run of a check goes through here. */
export class CaseRuns {
  /** Set once a case has turned out to need its history, or if each failure is reported. */
  keepsHistory = false;
  private pilotHasLooped = false;
  /** While it is set, a case that seems to loop only counts its steps, and is run again if that was too little. */
  private expectsLoop = false;

  constructor(private readonly judge: Judge) {}

  /** Runs a case for its verdict. `short` is an earlier run of it with few steps, if it looped in that. */
  async judged(
    given: Case,
    host: CaseHost,
    occasion: Occasion,
    coverage?: Coverage,
    short?: Outcome,
  ): Promise<HostResult> {
    const tried = this.keepsHistory ? { ...given, keepsHistory: true } : given;
    const onlyCounts = this.expectsLoop && hasAllSteps(tried);
    const run = onlyCounts ? { ...tried, length: { ...tried.length, recordedSteps: STEPS_AFTER_A_LOOP } } : tried;
    const result = await host(run, occasion, cancellation =>
      this.judge.judge(withFreshInput(run), cancellation, coverage),
    );
    let outcome = outcomeIn(result);
    if (outcome === undefined) return result;
    if (onlyCounts) outcome = { ...outcome, tried };
    if (hasLooped(outcome) && hasAllSteps(tried)) outcome = await this.withShortLoop(outcome, host, short);
    if (!outcome.trace.needsHistory) return outcome;
    if (onlyCounts) this.expectsLoop = false;
    else this.keepsHistory = true;
    return this.judged(given, host, occasion === 'drawn' ? 'trial' : occasion, coverage);
  }

  /** Runs a case to learn from it. */
  async recorded(given: Case, host: CaseHost, occasion: Occasion): Promise<Outcome | undefined> {
    const tried = this.asPilot(given);
    return this.notePilot(
      outcomeIn(await host(tried, occasion, cancellation => this.judge.record(tried, cancellation))),
    );
  }

  /** The same where nothing can be awaited. */
  recordedAtOnce(tried: Case): Outcome | undefined {
    // What its promises did after the case would reach the real network.
    return hasFakeFetch(tried.input) ? undefined : this.notePilot(this.judge.recordAtOnce!(this.asPilot(tried)));
  }

  /** Runs a case once more for a report, unless fast-check keeps it from that. It does not count. */
  async again(tried: Case, host: CaseHost, short?: Outcome): Promise<Outcome | undefined> {
    return outcomeIn(await this.judged(tried, host, 'report', undefined, short));
  }

  /** The trace of a case with its whole history, and with warnings that say where its timers were set. That takes another run. */
  async withDetails({ tried, trace, status }: Outcome, host: CaseHost): Promise<Trace> {
    const again = await this.again({ ...tried, notesPlaces: true, keepsHistory: status === 'failed' }, host);
    const whole = !trace.word.isWhole && again?.status === status ? again.trace : trace;
    return { ...whole, caseWarnings: new Map([...trace.caseWarnings, ...(again?.trace.caseWarnings ?? [])]) };
  }

  /** A case that fast-check has failed. Its trace has the input alone. */
  async failedByFastCheck(tried: Case, error: unknown): Promise<Counterexample> {
    // A case that is cancelled from the start does not call the subject.
    const { trace } = await this.judge.record(tried, CANCELLED);
    const caseError = { what: 'fast-check failed the case', error, tick: undefined };
    return { status: 'failed', tried, trace: { ...trace, word: new Word(), caseError }, byFastCheck: true };
  }

  /** A loop has hundreds of thousands of events, which would fill the memory and tell no more than the first do. */
  private async withShortLoop(looped: Outcome, host: CaseHost, known: Outcome | undefined): Promise<Outcome> {
    const { tried, trace } = looped;
    const short = known?.trace.word.isWhole
      ? known
      : await this.again(withFewSteps({ ...tried, keepsHistory: true }), host);
    const isSame = short && hasLooped(short) && short.trace.caseError!.tick === trace.caseError!.tick;
    this.expectsLoop ||= isSame === true;
    return isSame ? { ...looped, trace: { ...short.trace, caseError: trace.caseError } } : looped;
  }

  private asPilot(tried: Case): Case {
    const stepsPerTick = this.pilotHasLooped ? STEPS_AFTER_A_LOOP : STEPS_IN_PILOT;
    return { ...tried, length: withFields(tried.length, { mostFiringsInInput: FIRINGS_IN_PILOT, stepsPerTick }) };
  }

  private notePilot(outcome: Outcome | undefined): Outcome | undefined {
    this.pilotHasLooped ||= outcome !== undefined && hasLooped(outcome);
    this.expectsLoop = this.pilotHasLooped;
    return outcome;
  }
}
