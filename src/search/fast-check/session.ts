import * as fc from 'fast-check';
import type { Plan } from '../../explore/plan.js';
import type { Cancellation } from '../../host/cancellation.js';
import { runCase } from '../../run/run-case.js';
import type { Trace } from '../../run/trace.js';
import { Word } from '../../run/word.js';
import type { CaseFactory } from '../case-factory.js';
import { forOneCase, runProperty, type Parameters } from './versions.js';
import { isWrongPath, wrongPath } from '../repeating.js';

/** A failing case, and how it was come by. */
export interface Counterexample {
  readonly trace: Trace;
  readonly plan: Plan;
  /** The name of the kept input, if it is one. */
  readonly keptAs?: string;
  readonly path?: string;
  readonly shrinks?: number;
  /** Set if it was fast-check that failed it, for its time limit or in a hook. */
  readonly byFastCheck?: boolean;
}

/** How a failing case comes back from fast-check. */
export class CaseFailed extends Error {
  constructor(readonly found: Counterexample) {
    super('The case failed.');
  }
}

/** How a case is run, apart from what it is made of. */
export type RunFlags = Pick<Plan, 'coverage' | 'notesPlaces' | 'defaultSteps'>;

/** A running case, which ends early when fast-check has given up on it, or the test has ended. */
class Attempt implements Cancellation {
  abandoned = false;
  readonly trace: Promise<Trace>;

  constructor(
    { input, subject, settings, formula, watch, patience, seed }: Plan,
    { coverage, notesPlaces, defaultSteps }: RunFlags,
    private readonly test: Cancellation,
  ) {
    // Spelt out, since spreading the two takes a good part of a short case's time.
    this.trace = runCase({
      input,
      subject,
      settings,
      formula,
      watch,
      patience,
      seed,
      coverage,
      notesPlaces,
      defaultSteps,
      cancellation: this,
    });
  }

  get cancelled(): boolean {
    return this.abandoned || this.test.cancelled;
  }
}

/** Runs cases inside fast-check, so that the user's hooks, plugins and time limits apply to each. */
export class CaseDriver {
  /** The case that is running. fast-check may give up on it, which does not stop it. */
  private latest: Attempt | undefined;

  constructor(
    private readonly factory: CaseFactory,
    private readonly options: Parameters,
    private readonly test: Cancellation,
  ) {}

  /** Has fast-check run cases. None of them outlives this. */
  async drive(
    inputs: fc.Arbitrary<unknown>,
    action: (input: unknown) => Promise<void>,
    parameters = this.options,
  ): Promise<fc.RunDetails<[unknown]>> {
    const mistakes: unknown[] = [];
    const interrupt = (error: unknown): never => {
      if (error instanceof CaseFailed || fc.PreconditionFailure.isFailure(error)) throw error;
      mistakes.push(error);
      throw new fc.PreconditionFailure(true);
    };
    try {
      const details = await runProperty(
        fc.asyncProperty(inputs, input => action(input).catch(interrupt)),
        parameters,
      );
      if (mistakes.length > 0) throw mistakes[0];
      return details;
    } catch (error) {
      throw isWrongPath(error) ? wrongPath(parameters.path) : error;
    } finally {
      await this.abandonLatest();
    }
  }

  /** Has it run one case beside the search, and gives that if it failed. */
  async aside(plan: Plan, action: () => Promise<void>): Promise<Counterexample | undefined> {
    const shown = fc.constant(null).map(() => this.factory.cases.shown(plan.input));
    return this.foundIn(await this.drive(shown, action, forOneCase(this.options)), () => plan);
  }

  /** The trace of one case beside the search, unless that was skipped. */
  async traceOf(plan: Plan, flags?: RunFlags): Promise<Trace | undefined> {
    let trace: Trace | undefined;
    await this.aside(plan, async () => void (trace = await this.runCase(plan, flags)));
    return trace;
  }

  /** The case that failed a run of fast-check, if one did. */
  async foundIn(
    { counterexample, errorInstance: error }: fc.RunDetails<[unknown]>,
    planFor: (input: unknown) => Plan,
  ): Promise<Counterexample | undefined> {
    if (error instanceof CaseFailed) return error.found;
    if (!counterexample) return undefined;
    const plan = planFor(counterexample[0]);
    // A case that is cancelled from the start gives a trace of the input without calling the subject.
    const blank = await runCase({ ...plan, cancellation: { cancelled: true } });
    const caseError = { what: 'fast-check failed the case', error, tick: undefined };
    return { trace: { ...blank, word: new Word(), caseError }, plan, byFastCheck: true };
  }

  /** Runs a case, from inside an action. */
  async runCase(plan: Plan, flags: RunFlags = {}): Promise<Trace> {
    if (this.latest) this.latest.abandoned = true;
    const attempt = (this.latest = new Attempt(plan, flags, this.test));
    const trace = await attempt.trace;
    if (this.test.cancelled) throw new Error('The test is over.');
    if (attempt.abandoned) throw new fc.PreconditionFailure();
    return trace;
  }

  private abandonLatest(): Promise<unknown> | undefined {
    if (this.latest) this.latest.abandoned = true;
    return this.latest?.trace.catch(() => undefined);
  }
}
