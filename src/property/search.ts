import * as fc from 'fast-check';
import { cover, type Explored } from '../explore/ranges.js';
import { Coverage } from '../logic/evaluation/coverage.js';
import { runCase } from '../run/case.js';
import type { Trace } from '../run/trace.js';
import { equal } from '../values/equality.js';
import { print } from '../values/print.js';
import type { CheckOptions } from './check-options.js';
import type { Experiment, Plan } from './experiment.js';
import { runProperty } from './fast-check-runner.js';
import { reviveKept } from './kept.js';

/** A failing case, and how it was come by. */
export interface Counterexample {
  readonly trace: Trace;
  readonly plan: Plan;
  /** The name of the kept input, if it is one. */
  readonly keptAs?: string;
  readonly path?: string;
  readonly shrinks?: number;
}

const LONGEST_PATH = 60;

/** A path has a step for each shrink. Its first step alone names the case, which then shrinks in the same way again. */
function shortPath(path: string | null): string | undefined {
  return path !== null && path.length > LONGEST_PATH ? path.split(':')[0] : (path ?? undefined);
}

/** Whether a case counts as a failure. */
export function fails({ truth }: Trace, inconclusive: CheckOptions['inconclusive']): boolean {
  return truth === 'inconclusive' ? inconclusive === 'fail' : truth !== 'true';
}

/** Looks for a counterexample, and tallies the cases on the way to it. */
export class Search {
  readonly counts = { true: 0, false: 0, inconclusive: 0 };
  readonly coverage = new Coverage();
  readonly ranges: Explored['ranges'] = {};
  cut = 0;
  longestWord = 0;
  longestInput = 0;
  realTimer: string | undefined;
  lastInconclusive: Trace | undefined;
  /** Why fast-check failed the run although no case did. */
  breakdown: string | undefined;
  private failure: { readonly trace: Trace; readonly plan: Plan } | undefined;

  constructor(
    private readonly experiment: Experiment,
    private readonly options: CheckOptions,
  ) {}

  /** Tries the kept inputs, then generated ones. It rejects at once for a mistake in the test itself. */
  async run(): Promise<Counterexample | undefined> {
    const { experiment, options } = this;
    for (const kept of reviveKept((await options.keep?.load()) ?? [], experiment.setup.inputs)) {
      if (!(await this.passes(experiment.planFor(kept.input, kept.options ?? {}))))
        return { ...this.failure!, keptAs: kept.name };
    }
    for (const pilot of experiment.pilots(options.seed!)) experiment.explorer!.learn(await runCase(pilot));
    const mistakes: unknown[] = [];
    const interrupt = (mistake: unknown): never => {
      if (fc.PreconditionFailure.isFailure(mistake)) throw mistake;
      mistakes.push(mistake);
      throw new fc.PreconditionFailure(true);
    };
    const details = await runProperty(
      fc.asyncProperty(experiment.cases, input => this.passes(experiment.planFor(input)).catch(interrupt)),
      this.options,
    );
    if (mistakes.length > 0) throw mistakes[0];
    if (this.failure)
      return { ...this.failure, path: shortPath(details.counterexamplePath), shrinks: details.numShrinks };
    if (details.failed)
      this.breakdown = details.errorInstance
        ? print(details.errorInstance, 200)
        : 'too many cases were skipped, or time ran out';
    return undefined;
  }

  /** Whether a failing case comes out the same when it is run again. */
  async replays({ trace, plan }: Counterexample): Promise<boolean> {
    const again = await runCase(plan);
    // Objects that are made anew in each run may be equal in all but identity.
    const alike = (a: unknown, b: unknown): boolean => equal(a, b) || print(a, 10_000) === print(b, 10_000);
    return (
      fails(again, this.options.inconclusive) &&
      again.word.length === trace.word.length &&
      [...trace.word.starts, ...again.word.starts].every(tick => alike(trace.word.at(tick), again.word.at(tick)))
    );
  }

  private async passes(plan: Plan): Promise<boolean> {
    const shrinking = this.failure !== undefined;
    const trace = await runCase({ ...plan, coverage: shrinking ? undefined : this.coverage });
    if (trace.mishap && fc.PreconditionFailure.isFailure(trace.mishap.error)) throw trace.mishap.error;
    if (!shrinking) this.tally(trace);
    const failed = fails(trace, this.options.inconclusive);
    if (failed) this.failure = { trace, plan };
    return !failed;
  }

  private tally(trace: Trace): void {
    const value = trace.truth ?? 'false';
    this.counts[value]++;
    if (trace.cut) this.cut++;
    cover(this.ranges, trace);
    if (value === 'inconclusive') this.lastInconclusive = trace;
    this.longestWord = Math.max(this.longestWord, trace.word.length);
    this.longestInput = Math.max(this.longestInput, trace.inputTicks);
    this.realTimer ??= trace.realTimer;
  }
}
