import { cover, staysWithin, type Explored } from '../explore/covered-ranges.js';
import type { Cancellation } from '../host/cancellation.js';
import type { Judge, Outcome } from '../judge/judge.js';
import { LengthBudget } from '../length/length-budget.js';
import { FIRINGS_IN_PILOT, STEPS_AFTER_A_LOOP, STEPS_IN_PILOT } from '../length/length.js';
import type { Coverage } from '../logic/evaluation/coverage.js';
import type { Case } from '../run/case.js';
import { LOOPED } from '../run/state/step-limit.js';
import { hasFakeFetch } from '../run/named-inputs.js';
import type { Trace } from '../run/trace.js';
import { Word } from '../run/word.js';
import type { CaseFactory } from './case-factory.js';
import { CheckStatistics } from './check-statistics.js';
import type { Drawn } from './fast-check/case-property.js';
import { withFreshInput } from './fresh-input.js';
import { fingerprintOf } from './order/draw-order.js';
import { GeneratedCases, type Extent } from './sources/generated.js';
import { SlowFakeTrials } from './sources/slow-fake-trials.js';
import type { CaseSource } from './sources/source.js';

/** A failing case, and how it was come by. */
export interface Counterexample extends Outcome {
  /** The name of the kept input, if it is one. */
  readonly keptAs?: string;
  readonly path?: string;
  readonly shrinks?: number;
  /** Set if it was fast-check that failed it, for its time limit or in a hook. */
  readonly byFastCheck?: boolean;
}

/** Why a case is run: fast-check has drawn it, and so runs its hooks already; a source wants it; or a report does. */
export type Occasion = 'drawn' | 'trial' | 'report';

/** Runs each case among the user's hooks and time limits. It gives an error if one of those failed the case. */
export type CaseHost = (
  tried: Case,
  occasion: Occasion,
  work: (cancellation: Cancellation) => Promise<Outcome>,
) => Promise<Outcome | { readonly error: unknown } | undefined>;

/** What a runner needs to know of its check. */
export interface RunnerOptions extends Extent {
  /** With 1 it lists the cases that failed, and with 2 all. */
  readonly verbosity: number;
  /** The names in `mustReach`. */
  readonly situations?: readonly string[];
}

/** The failure that is being shrunk. */
interface Failure {
  /** What fast-check had drawn, and the generated case that that stems from. */
  readonly drawn: Case;
  readonly root: Case;
  /** That case or its variant. It is never a doubtful failure. */
  readonly first: Counterexample;
  readonly smallest: Counterexample;
}

const CANCELLED: Cancellation = { cancelled: true };

const hasLooped = ({ trace }: Outcome): boolean => trace.caseError?.what === LOOPED;

const withFewSteps = (tried: Case): Case => ({
  ...tried,
  length: { ...tried.length, stepsPerTick: STEPS_AFTER_A_LOOP },
});

/** Has the judge try the cases of each source, and keeps the score. Every run of a check goes through here. */
export class Runner {
  readonly statistics = new CheckStatistics();
  /** With `verbose`, the inputs that were tried, and whether each failed. */
  readonly listed: { input: unknown; failed: boolean }[] = [];
  /** What the pilots and the cases have covered. */
  readonly explored: Explored['ranges'] = {};
  /** What the cases have covered, without what was left of an input when its case ended. */
  readonly played: Explored['ranges'] = {};
  /** In how many cases each situation of `mustReach` has happened. */
  readonly reached: Map<string, number> | undefined;
  readonly budget: LengthBudget;
  readonly slowFakes: SlowFakeTrials;
  failure: Failure | undefined = undefined;
  /** The first case that left a timer behind. */
  leaking: Outcome | undefined = undefined;
  /** How many cases have been tried that fast-check did not draw, and whether it has drawn one. */
  trialRuns = 0;
  hasDrawn = false;
  /** Set if shrinking was stopped for the work that it took. */
  hasCutShrinking = false;
  private readonly generated: GeneratedCases;
  /** What the pilots and the failing case have, which shrinking stays inside. A replay has just those too. */
  private readonly shrinkingRanges: Explored['ranges'] = {};
  private pilotHasLooped = false;
  /** Set once a case has turned out to need its history, or if each failure is reported. */
  private keepsHistory = false;
  /** Whether a run has depended on its seed or its length. */
  private inputIsNotAll = false;

  constructor(
    readonly factory: CaseFactory,
    private readonly judge: Judge,
    private readonly options: RunnerOptions,
  ) {
    const isQuick = factory.definition.isQuick === true;
    this.budget = new LengthBudget({ isQuick, confirmsLast: options.ownsSearch });
    this.generated = new GeneratedCases(factory, this.budget, options);
    this.slowFakes = new SlowFakeTrials(factory);
    this.reached = options.situations && new Map(options.situations.map(name => [name, 0]));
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
      // What its promises did after the case would reach the real network.
      const outcome = hasFakeFetch(tried.input) ? undefined : this.judge.recordAtOnce!(this.asPilot(tried));
      if (outcome) this.learn(outcome);
      source.hear(outcome);
    }
  }

  /** Tries what fast-check has drawn: a new case with its variants, which count as one, or a shrink of the failure. */
  async step({ tried: drawn, root, path }: Drawn, host: CaseHost): Promise<Counterexample | undefined> {
    const { failure } = this;
    this.hasDrawn = true;
    if (failure?.root === root && drawn !== root) {
      const outcome = await this.tryShrink(drawn, failure.smallest, host);
      if (outcome?.status !== 'failed') return outcome;
      // Only a run can tell where an early ending is, so the path of one is that of the case that it shortens.
      const isEarlyEnding = failure.first.tried.origin !== failure.drawn.origin;
      const shrinks = failure.smallest.shrinks! + 1;
      this.failure = { ...failure, smallest: { ...outcome, path: isEarlyEnding ? failure.first.path : path, shrinks } };
      return this.failure.smallest;
    }
    const source = this.generated.sourceFor(drawn);
    const own = await this.tryOne(source, source.next()!, host, 'drawn');
    let variant: Counterexample | undefined;
    for (let tried; (tried = source.next());) variant = await this.tryOne(source, tried, host, 'trial');
    const outcome = variant?.status === 'failed' ? variant : own;
    if (outcome) this.count(outcome);
    if (outcome?.status !== 'failed') return outcome;
    if (this.factory.chooser) cover(this.shrinkingRanges, outcome.trace);
    const first = { ...outcome, path, shrinks: 0 };
    this.failure = { root, drawn, first, smallest: first };
    this.keepsHistory ||= !this.options.ownsSearch;
    return first;
  }

  /** The case to shrink in place of one that fast-check has drawn: its variant, if it was that which failed. */
  readonly failingFormOf = (drawn: Case): Case => (this.failure?.drawn === drawn ? this.failure.first.tried : drawn);

  /** Whether one more shrink may be tried. */
  readonly mayShrink = (): boolean => !(this.hasCutShrinking = this.budget.isShrinkingSpent);

  /** Runs a case once more for a report, unless fast-check keeps it from that. It does not count. */
  async rerun(tried: Case, host: CaseHost): Promise<Outcome | undefined> {
    const result = await this.judged(tried, host, 'report');
    return result && 'status' in result ? result : undefined;
  }

  /** The trace of a case with its whole history, and with warnings that say where its timers were set. That takes another run. */
  async withDetails({ tried, trace, status }: Outcome, host: CaseHost): Promise<Trace> {
    const again = await this.rerun({ ...tried, notesPlaces: true, keepsHistory: status === 'failed' }, host);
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

  /** What tells a case from another with the same input, as far as that has been seen to matter. */
  readonly distinctionsOf = ({ origin, order, seed, length }: Case): string[] => [
    ...(origin?.timersFirst ? ['timers first'] : []),
    ...(order ? [`order ${fingerprintOf(order)}`] : []),
    ...(this.inputIsNotAll ? [`seed ${seed}`] : []),
    ...(this.inputIsNotAll && length.longWatch ? [`watch ${length.longWatch.firings}`] : []),
  ];

  private async tryOne(
    source: CaseSource,
    given: Case,
    host: CaseHost,
    occasion: Occasion,
  ): Promise<Counterexample | undefined> {
    const { judge } = this;
    const { onFailure } = source;
    const tried = onFailure === 'learn' ? this.asPilot(given) : given;
    const coverage = onFailure === 'fail' ? this.statistics.coverage : undefined;
    const result = await (onFailure === 'learn'
      ? host(tried, occasion, cancellation => judge.record(tried, cancellation))
      : this.judged(tried, host, occasion, coverage));
    const outcome = result && 'status' in result ? result : undefined;
    if (outcome && onFailure === 'learn') this.learn(outcome);
    source.hear(outcome);
    return result && 'error' in result && onFailure === 'fail' ? this.failedByFastCheck(tried, result.error) : outcome;
  }

  private async tryShrink(drawn: Case, failure: Counterexample, host: CaseHost): Promise<Outcome | undefined> {
    const length = this.budget.forShrinking({ ...drawn.length, earlyEnding: undefined }, failure.trace);
    const shrunk = { ...drawn, length };
    const tried = hasLooped(failure) ? withFewSteps(shrunk) : shrunk;
    const outcome = await this.judged(tried, host, 'drawn');
    if (outcome === undefined || 'error' in outcome || outcome.status === 'skipped') return undefined;
    this.budget.spendOnShrinking(outcome.trace.work);
    if (outcome.status === 'failed' && !this.isFairShrink(outcome, failure)) return { ...outcome, status: 'passed' };
    this.list(outcome);
    return { ...outcome, tried: shrunk };
  }

  private async judged(given: Case, host: CaseHost, occasion: Occasion, coverage?: Coverage): ReturnType<CaseHost> {
    const tried = this.keepsHistory ? { ...given, keepsHistory: true } : given;
    const result = await host(tried, occasion, cancellation =>
      this.judge.judge(withFreshInput(tried), cancellation, coverage),
    );
    if (!(result && 'status' in result && result.trace.needsHistory)) return result;
    this.keepsHistory = true;
    return this.judged(given, host, occasion === 'drawn' ? 'trial' : occasion, coverage);
  }

  /** Whether a smaller case that fails too may take the place of a failure. */
  private isFairShrink({ tried, trace }: Outcome, failure: Outcome): boolean {
    // A failure that happened is not traded for something that is only missing so far.
    if (trace.watch?.isDoubtful && !failure.trace.watch?.couldGoOn) return false;
    if (tried.origin?.planner === undefined) return true;
    // Nor is a watch for one that reaches the failure only because the input is long.
    const [firings, firingsBefore] = [tried, failure.tried].map(({ length }) => length.longWatch?.firings ?? 0);
    if (firings < firingsBefore && firings < trace.firings && !trace.watch?.neverRested) return false;
    return staysWithin(this.shrinkingRanges, trace);
  }

  private asPilot(tried: Case): Case {
    const stepsPerTick = this.pilotHasLooped ? STEPS_AFTER_A_LOOP : STEPS_IN_PILOT;
    return { ...tried, length: { ...tried.length, mostFiringsInInput: FIRINGS_IN_PILOT, stepsPerTick } };
  }

  private learn(outcome: Outcome): void {
    cover(this.shrinkingRanges, outcome.trace);
    this.pilotHasLooped ||= hasLooped(outcome);
    this.noteRun(outcome);
  }

  private count(outcome: Counterexample): void {
    const { trace } = outcome;
    if (outcome.status === 'skipped' || outcome.byFastCheck) return;
    if (trace.caseWarnings.has('leaked-timer')) this.leaking ??= outcome;
    this.statistics.add(trace);
    if (this.factory.chooser) cover(this.played, trace, trace.word.length);
    for (const name of outcome.reached ?? []) this.reached!.set(name, this.reached!.get(name)! + 1);
    this.slowFakes.add(outcome);
    this.noteRun(outcome);
    this.list(outcome);
  }

  private noteRun({ trace }: Outcome): void {
    this.inputIsNotAll ||= trace.seed !== undefined || trace.watch?.neverRested === true;
    if (this.factory.chooser) cover(this.explored, trace);
  }

  private list({ tried, status }: Outcome): void {
    const failed = status === 'failed';
    if (this.options.verbosity > (failed ? 0 : 1)) this.listed.push({ input: tried.input, failed });
  }
}
