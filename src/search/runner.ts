import { joinRanges, type Explored } from '../explore/covered-ranges.js';
import type { Judge, Outcome } from '../judge/judge.js';
import { LengthBudget } from '../length/length-budget.js';
import type { Case } from '../run/case.js';
import type { CaseFactory } from './case-factory.js';
import { outcomeIn, type CaseHost, type Counterexample, type Occasion } from './case-host.js';
import { CaseRuns } from './case-runs.js';
import { CheckStatistics } from './check-statistics.js';
import type { Drawn } from './fast-check/case-property.js';
import { fingerprintOf } from './order/draw-order.js';
import { Shrinker } from './shrinker.js';
import { GeneratedCases, type Extent } from './sources/generated.js';
import { SlowFakeTrials } from './sources/slow-fake-trials.js';
import type { CaseSource } from './sources/source.js';

/** What a runner needs to know of its check. */
export interface RunnerOptions extends Extent {
  /** With 1 it lists the cases that failed, and with 2 all. */
  readonly verbosity: number;
  /** The names in `mustReach`. */
  readonly situations?: readonly string[];
}

/** Has the judge try the cases of each source, and keeps the score. */
export class Runner {
  readonly statistics: CheckStatistics;
  /** With `verbose`, the inputs that were tried, and whether each failed. */
  readonly listed: { input: unknown; failed: boolean }[] = [];
  /** In how many cases each situation of `mustReach` has happened. */
  readonly reached: Map<string, number> | undefined;
  readonly budget: LengthBudget;
  readonly slowFakes: SlowFakeTrials;
  readonly runs: CaseRuns;
  readonly shrinker: Shrinker;
  /** The first case that left a timer behind. */
  leaking: Outcome | undefined = undefined;
  /** How many cases have been tried that fast-check did not draw, and whether it has drawn one. */
  trialRuns = 0;
  hasDrawn = false;
  private readonly generated: GeneratedCases;
  /** Whether a run has depended on its seed or its length. */
  private inputIsNotAll = false;

  constructor(
    readonly factory: CaseFactory,
    judge: Judge,
    private readonly options: RunnerOptions,
  ) {
    const isQuick = factory.definition.isQuick === true;
    this.statistics = new CheckStatistics(factory.chooser !== undefined);
    this.budget = new LengthBudget({ isQuick, confirmsLast: options.ownsSearch });
    this.runs = new CaseRuns(judge);
    this.shrinker = new Shrinker(this.runs, this.budget);
    this.generated = new GeneratedCases(factory, this.budget, options);
    this.slowFakes = new SlowFakeTrials(factory);
    this.reached = options.situations && new Map(options.situations.map(name => [name, 0]));
  }

  /** What the pilots and the cases have covered, with all the input of a failing one. */
  get explored(): Explored['ranges'] {
    return joinRanges(this.shrinker.ranges, this.statistics.ranges);
  }

  /** The situations of `mustReach` that no case has had yet. */
  get unreached(): string[] {
    return [...(this.reached ?? [])].flatMap(([name, cases]) => (cases === 0 ? [name] : []));
  }

  /** Tries the cases of a source, up to one that fails the check. */
  async tryAll(source: CaseSource, host: CaseHost): Promise<Counterexample | undefined> {
    for (let tried; (tried = source.next());) {
      this.trialRuns++;
      const outcome = await this.tryOne(source, tried, host, 'trial');
      if (outcome === undefined || source.onFailure !== 'fail') continue;
      this.count(outcome);
      if (outcome.status === 'failed') return outcome;
    }
    return undefined;
  }

  /** The same for a source to learn from, where nothing can be awaited. */
  learnAtOnce(source: CaseSource): void {
    for (let tried; (tried = source.next());) {
      const outcome = this.runs.recordedAtOnce(tried);
      if (outcome) this.learn(outcome);
      source.hear(outcome);
    }
  }

  /** Tries what fast-check has drawn: a new case with its variants, which count as one, or a shrink of the failure. */
  async step({ tried: drawn, root, path }: Drawn, host: CaseHost): Promise<Counterexample | undefined> {
    const { shrinker } = this;
    this.hasDrawn = true;
    if (shrinker.failure?.root === root && drawn !== root) {
      const outcome = await shrinker.tryShrink(drawn, path, host);
      if (outcome) this.list(outcome);
      return outcome;
    }
    const source = this.generated.sourceFor(drawn);
    const own = await this.tryOne(source, source.next()!, host, 'drawn');
    let variant: Counterexample | undefined;
    for (let tried; (tried = source.next());) variant = await this.tryOne(source, tried, host, 'trial');
    const outcome = variant?.status === 'failed' ? variant : own;
    if (outcome) this.count(outcome);
    if (outcome?.status !== 'failed') return outcome;
    if (this.factory.chooser) shrinker.allowAsIn(outcome);
    const first = { ...outcome, path, shrinks: 0 };
    shrinker.failure = { root, drawn, first, smallest: first };
    this.runs.keepsHistory ||= !this.options.ownsSearch;
    return first;
  }

  /** What tells a case from another with the same input, as far as that has been seen to matter. */
  distinctionsOf({ origin, order, seed, length }: Case): string[] {
    return [
      ...(origin?.timersFirst ? ['timers first'] : []),
      ...(order ? [`order ${fingerprintOf(order)}`] : []),
      ...(this.inputIsNotAll ? [`seed ${seed}`] : []),
      ...(this.inputIsNotAll && length.longWatch ? [`watch ${length.longWatch.firings}`] : []),
    ];
  }

  private async tryOne(
    source: CaseSource,
    tried: Case,
    host: CaseHost,
    occasion: Occasion,
  ): Promise<Counterexample | undefined> {
    const { runs } = this;
    if (source.onFailure === 'learn') {
      const outcome = await runs.recorded(tried, host, occasion);
      if (outcome) this.learn(outcome);
      source.hear(outcome);
      return outcome;
    }
    const counts = source.onFailure === 'fail';
    const result = await runs.judged(tried, host, occasion, counts ? this.statistics.coverage : undefined);
    source.hear(outcomeIn(result));
    return result && 'error' in result && counts ? runs.failedByFastCheck(tried, result.error) : outcomeIn(result);
  }

  private learn(outcome: Outcome): void {
    this.shrinker.allowAsIn(outcome);
    this.noteRun(outcome);
  }

  private count(outcome: Counterexample): void {
    const { trace } = outcome;
    if (outcome.status === 'skipped' || outcome.byFastCheck) return;
    if (trace.caseWarnings.has('leaked-timer')) this.leaking ??= outcome;
    this.statistics.add(trace);
    for (const name of outcome.reached ?? []) this.reached!.set(name, this.reached!.get(name)! + 1);
    this.slowFakes.add(outcome);
    this.noteRun(outcome);
    this.list(outcome);
  }

  private noteRun({ trace }: Outcome): void {
    this.inputIsNotAll ||= trace.seed !== undefined || trace.watch?.neverRested === true;
  }

  private list({ tried, status }: Outcome): void {
    const failed = status === 'failed';
    if (this.options.verbosity > (failed ? 0 : 1)) this.listed.push({ input: tried.input, failed });
  }
}
