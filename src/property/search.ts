import * as fc from 'fast-check';
import type { Cancellation } from '../clock/drive.js';
import { runCase } from '../run/case.js';
import { LOOPED } from '../run/stage.js';
import type { Trace } from '../run/trace.js';
import { Word } from '../run/word.js';
import { equal } from '../values/equality.js';
import { print } from '../values/print.js';
import type { CheckOptions } from './check-options.js';
import type { Experiment, Plan } from './experiment.js';
import { forOneCase, report, runProperty, type Parameters } from './fast-check-runner.js';
import { reviveKept } from './kept.js';
import { Tally } from './tally.js';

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
class Refutation extends Error {
  constructor(readonly found: Counterexample) {
    super('The case failed.');
  }
}

/** How a case is run, apart from what it is made of. */
type Manner = Pick<Plan, 'coverage' | 'watchful' | 'defaultSteps'>;

/** A running case, which ends early when fast-check has given up on it, or the test has ended. */
class Attempt implements Cancellation {
  abandoned = false;
  readonly trace: Promise<Trace>;

  constructor(
    { input, subject, settings, formula, brief }: Plan,
    { coverage, watchful, defaultSteps }: Manner,
    private readonly test: Cancellation,
  ) {
    // Spelt out, since spreading the two takes a good part of a short case's time.
    this.trace = runCase({
      input,
      subject,
      settings,
      formula,
      brief,
      coverage,
      watchful,
      defaultSteps,
      cancellation: this,
    });
  }

  get cancelled(): boolean {
    return this.abandoned || this.test.cancelled;
  }
}

const LONGEST_PATH = 60;
/** Once a case has looped, each further pilot or try at shrinking may run into the bound, so that is lowered meanwhile. */
const STEPS_AFTER_A_LOOP = 2000;

/** A path has a step for each shrink. Its first step alone names the case, which then shrinks in the same way again. */
function shortPath(path: string | null): string | undefined {
  return path !== null && path.length > LONGEST_PATH ? path.split(':')[0] : (path ?? undefined);
}

/** Whether a case counts as a failure. */
export function fails({ truth }: Trace, inconclusive: CheckOptions['inconclusive']): boolean {
  return truth === 'inconclusive' ? inconclusive === 'fail' : truth !== 'true';
}

/** Throws the `fc.pre` that a case ran into, if it did. */
export function skipIfAsked({ mishap }: Trace): void {
  if (mishap && fc.PreconditionFailure.isFailure(mishap.error)) throw mishap.error;
}

/** Whether to look for real timers and I/O in a case. That is slow, so few cases do. */
export function isWatched(index: number): boolean {
  return index < 8 || (index < 100 && index % 8 === 0);
}

/** Looks for a counterexample, and tallies the cases on the way to it. */
export class Search {
  readonly tally = new Tally();
  /** With `verbose`, the inputs that were tried, and whether each failed. */
  readonly tried: { input: unknown; failed: boolean }[] = [];
  /** Why fast-check failed the run although no case did. */
  breakdown: string | undefined;
  /** The latest failing case. */
  failure: Counterexample | undefined;
  /** The case that is running. fast-check may give up on it, which does not stop it. */
  private latest: Attempt | undefined;

  constructor(
    private readonly experiment: Experiment,
    private readonly options: CheckOptions & Parameters,
    private readonly test: Cancellation,
  ) {}

  /** Tries the kept inputs, then generated ones. It rejects at once for a mistake in the test itself. */
  async run(): Promise<Counterexample | undefined> {
    const { experiment, options } = this;
    for (const kept of reviveKept((await options.keep?.load()) ?? [], experiment.setup.inputs)) {
      const found = await this.aside(experiment.planFor(kept.input, kept.options ?? {}), plan => this.judge(plan));
      if (found) return { ...found, keptAs: kept.name };
    }
    let defaultSteps: number | undefined;
    for (const pilot of experiment.pilots(options.seed!))
      await this.aside(pilot, async plan => {
        const trace = await this.runCase(plan, { defaultSteps });
        if (trace.mishap?.what === LOOPED) defaultSteps = STEPS_AFTER_A_LOOP;
        experiment.explorer!.learn(trace);
      });

    const planFor = (input: unknown): Plan => experiment.planFor(input);
    const details = await this.drive(experiment.cases, input => this.judge(planFor(input)), options);
    await report(details, options);
    const found = await this.foundIn(details, planFor);
    if (found) return { ...found, path: shortPath(details.counterexamplePath), shrinks: details.numShrinks };
    if (details.failed)
      this.breakdown = details.errorInstance
        ? print(details.errorInstance, 200)
        : 'too many cases were skipped, or time ran out';
    return undefined;
  }

  /** Runs a failing case again, with the usual bounds. It gives nothing if that comes out differently. */
  async replay({ trace, plan }: Counterexample): Promise<Trace | undefined> {
    let again: Trace | undefined;
    await this.aside(plan, async () => void (again = await this.runCase(plan)));
    if (again === undefined || !fails(again, this.options.inconclusive)) return undefined;
    if (trace.mishap?.what === LOOPED) return again;
    const { word } = again;
    // Objects that are made anew in each run may be equal in all but identity.
    const alike = (a: unknown, b: unknown): boolean => equal(a, b) || print(a, 10_000) === print(b, 10_000);
    const isSame =
      word.length === trace.word.length &&
      [...trace.word.starts, ...word.starts].every(tick => alike(trace.word.at(tick), word.at(tick)));
    return isSame ? trace : undefined;
  }

  private async aside(plan: Plan, action: (plan: Plan) => Promise<void>): Promise<Counterexample | undefined> {
    const shown = fc.constant(null).map(() => this.experiment.cases.shown(plan.input));
    return this.foundIn(await this.drive(shown, () => action(plan), forOneCase(this.options)), () => plan);
  }

  /** Has fast-check run cases. None of them outlives this. */
  private async drive(
    inputs: fc.Arbitrary<unknown>,
    action: (input: unknown) => Promise<void>,
    parameters: Parameters,
  ): Promise<fc.RunDetails<[unknown]>> {
    const mistakes: unknown[] = [];
    const interrupt = (error: unknown): never => {
      if (error instanceof Refutation || fc.PreconditionFailure.isFailure(error)) throw error;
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
    } finally {
      await this.abandonLatest();
    }
  }

  private async foundIn(
    { counterexample, errorInstance: error }: fc.RunDetails<[unknown]>,
    planFor: (input: unknown) => Plan,
  ): Promise<Counterexample | undefined> {
    if (error instanceof Refutation) return error.found;
    if (!counterexample) return undefined;
    const plan = planFor(counterexample[0]);
    // A case that is cancelled from the start gives a trace of the input without calling the subject.
    const blank = await runCase({ ...plan, cancellation: { cancelled: true } });
    const mishap = { what: 'fast-check failed the case', error, tick: undefined };
    return { trace: { ...blank, word: new Word(), mishap }, plan, byFastCheck: true };
  }

  private abandonLatest(): Promise<unknown> | undefined {
    if (this.latest) this.latest.abandoned = true;
    return this.latest?.trace.catch(() => undefined);
  }

  private async runCase(plan: Plan, manner: Manner = {}): Promise<Trace> {
    void this.abandonLatest();
    const attempt = (this.latest = new Attempt(plan, manner, this.test));
    const trace = await attempt.trace;
    if (this.test.cancelled) throw new Error('The test is over.');
    if (attempt.abandoned) throw new fc.PreconditionFailure();
    return trace;
  }

  private async judge(plan: Plan): Promise<void> {
    const { tally, failure, options } = this;
    const trace = await this.runCase(
      plan,
      failure
        ? { defaultSteps: failure.trace.mishap?.what === LOOPED ? STEPS_AFTER_A_LOOP : undefined }
        : { coverage: tally.coverage, watchful: isWatched(tally.total) },
    );
    skipIfAsked(trace);
    if (!failure) tally.add(trace);
    const failed = fails(trace, options.inconclusive);
    if (Number(options.verbose ?? 0) > (failed ? 0 : 1)) this.tried.push({ input: plan.input, failed });
    if (failed) throw new Refutation((this.failure = { trace, plan }));
  }
}
