import * as fc from 'fast-check';
import type { Cancellation } from '../../host/cancellation.js';
import type { Outcome } from '../../judge/judge.js';
import { print } from '../../printing/print.js';
import type { Case } from '../../run/case.js';
import { withFields } from '../../values/with-fields.js';
import type { CaseHost, Counterexample, Occasion } from '../case-host.js';
import { isWrongPath, wrongPath } from '../replay-advice.js';
import type { Runner } from '../runner.js';
import { CaseProperty, resultOf, type Drawn, type PropertyParts, type RunResult } from './case-property.js';
import { CheckPlugins } from './plugins.js';
import { runProperty, type Details, type Parameters, type Plugin } from './versions.js';

/** Taken early, as fast-check takes it, since fake timers replace it. */
const { now } = Date;

const TIME_LIMITS = ['interruptAfterTimeLimit', 'skipAllAfterTimeLimit'];
const ONE_CASE = { numRuns: 1, path: '', examples: [], endOnFailure: true, maxSkipsPerRun: 0 };
const LONGEST_ERROR = 200;
const SKIPPED = 'too many cases were skipped, or time ran out';
const OUT_OF_TIME =
  'time ran out. A limit such as interruptAfterTimeLimit counts the trial runs of explore too: raise it.';

type Work = (cancellation: Cancellation) => Promise<Outcome>;

/** A running case, which ends early when fast-check has given up on it, or the test has ended. */
class Attempt implements Cancellation {
  abandoned = false;
  readonly outcome: Promise<Outcome>;

  constructor(
    work: Work,
    private readonly test: Cancellation,
  ) {
    this.outcome = work(this);
  }

  get cancelled(): boolean {
    return this.abandoned || this.test.cancelled;
  }
}

/** Runs the cases of one check inside fast-check, so that the user's hooks, plugins and time limits apply to each. */
export class FastCheckSession {
  /** Why fast-check failed the search although no case did. */
  breakdown: string | undefined = undefined;
  private readonly began = now();
  private readonly plugins: CheckPlugins;
  /** The case that is running. fast-check may give up on it, which does not stop it. */
  private latest: Attempt | undefined = undefined;
  /** The outcome behind each error that fast-check was given. */
  private readonly failures = new WeakMap<object, Counterexample>();
  private searchDetails: Details | undefined = undefined;
  private latestDetails: Details | undefined = undefined;
  private runsAside = 0;
  /** The path of the case after those that the search has drawn. */
  private nextPath: string | undefined = undefined;

  constructor(
    private readonly options: Parameters,
    private readonly test: Cancellation,
    private readonly beforeRun: () => void,
  ) {
    this.plugins = new CheckPlugins((options.plugins ?? []) as Plugin[]);
  }

  /** Does the work of the check, and then tells the user's reporter and plugins. */
  async during<T>(work: () => Promise<T>): Promise<T> {
    const { options, plugins } = this;
    let result: T;
    try {
      await plugins.begin();
      result = await work();
    } catch (error) {
      await plugins.end(undefined);
      throw error;
    }
    const { searchDetails } = this;
    const details = (searchDetails ?? this.latestDetails)!;
    this.takeErrors(await plugins.end(details), details);
    if (searchDetails) options.reporter?.(searchDetails);
    if (searchDetails) await options.asyncReporter?.(searchDetails);
    return result;
  }

  /** Runs a case, in a run of fast-check of its own unless that has drawn it. */
  readonly host: CaseHost = this.runCase.bind(this);

  /** Whether the search has neither failed nor run out of time. */
  get canGoOn(): boolean {
    return !this.searchDetails!.failed && !this.searchDetails!.interrupted;
  }

  /** Has fast-check draw cases for a runner and shrink one that fails, and gives the smallest. A further call goes on from there. */
  async search(runner: Runner): Promise<Counterexample | undefined> {
    const { factory, shrinker } = runner;
    const parameters = { ...this.parameters(true, true), ...(this.nextPath && { path: this.nextPath }) };
    const { path, examples } = parameters;
    const parts: Omit<PropertyParts, 'run'> = {
      cases: factory.cases,
      caseOfExample: input => factory.caseOf(input),
      distinctionsOf: tried => runner.distinctionsOf(tried),
      failingFormOf: tried => shrinker.failingFormOf(tried),
      mayShrink: () => shrinker.mayShrink(),
      path,
      examples,
    };
    const { details, thrown, property } = await this.run(parts, drawn => runner.step(drawn, this.host), parameters);
    const failure = this.failures.get(details.errorInstance as object);
    const numRuns = details.numRuns + (this.searchDetails?.numRuns ?? 0);
    this.searchDetails = { ...details, numRuns, ...(failure && { counterexamplePath: failure.path }) } as Details;
    this.nextPath = property.nextPath;
    const { counterexample, errorInstance: error, numShrinks: shrinks } = details;
    if (details.failed && !counterexample)
      this.breakdown = error ? print(error, LONGEST_ERROR) : details.interrupted ? OUT_OF_TIME : SKIPPED;
    this.takeErrors(thrown, details);
    if (!counterexample) return undefined;
    const drawn = property.drawnOf(counterexample);
    return failure ?? { ...(await runner.runs.failedByFastCheck(drawn.tried, error)), path: drawn.path, shrinks };
  }

  /** A plugin that throws at the end of an interrupted run fails the check. Any other error is passed on. */
  private takeErrors(errors: readonly unknown[], { interrupted, numRuns, failed }: Details): void {
    if (errors.length === 0) return;
    if (!interrupted) throw errors[0];
    // That no case was run in time is for our own report to say.
    if (numRuns > 0 && !failed) this.breakdown = print(errors[0], LONGEST_ERROR);
  }

  /** The user's options, with what is left of their time limits. */
  private parameters(isSearch: boolean, isLimited: boolean): Parameters {
    const all: Record<string, unknown> = withFields(this.options, { plugins: this.plugins.forRun(isSearch) });
    for (const name of TIME_LIMITS)
      if (all[name] !== undefined)
        all[name] = isLimited ? Math.max(0, (all[name] as number) - (now() - this.began)) : undefined;
    return isSearch ? all : withFields(all, ONE_CASE);
  }

  private runCase(tried: Case, occasion: Occasion, work: Work): ReturnType<CaseHost> {
    return occasion === 'drawn' ? this.attempt(work) : this.runAside(tried, work, occasion === 'trial');
  }

  private async runAside(tried: Case, work: Work, isLimited: boolean): ReturnType<CaseHost> {
    // It is never the same as another, whose outcome fast-check may remember.
    const distinctions = [`extra run ${++this.runsAside}`];
    const parts = {
      cases: fc.constant(tried),
      caseOfExample: (input: unknown): Case => ({ ...tried, input }),
      distinctionsOf: () => distinctions,
    };
    let outcome: Outcome | undefined;
    const step = async (): Promise<Outcome | undefined> => (outcome = await this.attempt(work));
    // What a global plugin throws about a run of one case is not about the check.
    const { details } = await this.run(parts, step, this.parameters(false, isLimited));
    return details.counterexample && outcome?.status !== 'failed' ? { error: details.errorInstance } : outcome;
  }

  /** One run of fast-check. None of its cases outlives it. */
  private async run(
    parts: Omit<PropertyParts, 'run'>,
    step: (drawn: Drawn) => Promise<Counterexample | undefined>,
    parameters: Parameters,
  ): Promise<{ details: Details; thrown: readonly unknown[]; property: CaseProperty }> {
    const mistakes: unknown[] = [];
    const interrupt = (error: unknown): RunResult => {
      mistakes.push(error);
      return new fc.PreconditionFailure(true);
    };
    const property = new CaseProperty({
      run: drawn => step(drawn).then(outcome => this.resultFor(outcome), interrupt),
      ...parts,
    });
    try {
      const { details, thrown } = await runProperty(property.property, parameters);
      if (mistakes.length > 0) throw mistakes[0];
      this.latestDetails = details;
      return { details, thrown, property };
    } catch (error) {
      throw isWrongPath(error) ? wrongPath(parameters.path) : error;
    } finally {
      if (this.latest) this.latest.abandoned = true;
      await this.latest?.outcome.catch(() => undefined);
    }
  }

  private resultFor(outcome: Counterexample | undefined): RunResult {
    if (outcome?.status !== 'failed') return resultOf(outcome);
    const error = new Error('The case failed.');
    this.failures.set(error, outcome);
    return { error };
  }

  private async attempt(work: Work): Promise<Outcome | undefined> {
    if (this.latest) this.latest.abandoned = true;
    this.beforeRun();
    const attempt = new Attempt(work, this.test);
    this.latest = attempt;
    const outcome = await attempt.outcome;
    if (this.test.cancelled) throw new Error('The test is over.');
    return attempt.abandoned ? undefined : outcome;
  }
}
