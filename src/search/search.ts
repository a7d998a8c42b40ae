import * as fc from 'fast-check';
import { LONGEST_DELAY } from '../clock/virtual-time/timer-log.js';
import { cover, staysWithin, type Explored } from '../explore/covered-ranges.js';
import type { Plan } from '../explore/plan.js';
import { SlowFakeTrials } from './sources/slow-fake-trials.js';
import { WatchBudget, patienceAfter } from '../length/length-budget.js';
import type { Cancellation } from '../host/cancellation.js';
import type { Cause } from '../logic/explanation/verdict.js';
import { print } from '../printing/print.js';
import { LOOPED } from '../run/state/step-limit.js';
import { FULL_PATIENCE, LEAST_PATIENCE } from '../length/extension.js';
import type { Trace } from '../run/trace.js';
import { equal } from '../values/equality.js';
import { CaseDriver, CaseFailed, type Counterexample } from './fast-check/session.js';
import type { CaseFactory } from './case-factory.js';
import type { CheckOptions } from './check-options.js';
import { CheckStatistics } from './check-statistics.js';
import { report, type Parameters } from './fast-check/versions.js';
import { reviveKept } from './sources/kept-cases.js';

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
export function skipIfAsked({ caseError }: Trace): void {
  if (caseError && fc.PreconditionFailure.isFailure(caseError.error)) throw caseError.error;
}

/** The demands that a cause finds unmet at the end of a watch: when they were made, and about which records. */
function unmetIn({ unfinished, at, records, bound, causes }: Cause): unknown[] {
  return unfinished ? [at.index, records] : [bound, ...causes.flatMap(unmetIn)];
}

/** Whether a smaller case may take the place of a failure, if it fails too. */
function isFairShrink({ plan, trace }: Counterexample, failure: Counterexample, explored: Explored['ranges']): boolean {
  // A failure that is certain is not traded for one that is not.
  if (trace.watch?.isProvisional && !failure.trace.watch?.isProvisional) return false;
  if (plan.origin === undefined) return true;
  // Nor is a watch for one that reaches the failure only because the input is long.
  const [firings, firingsBefore] = [plan, failure.plan].map(({ origin }) => origin?.longWatch?.firings ?? 0);
  if (firings < firingsBefore && firings < trace.firings && !trace.watch?.ranOut) return false;
  return staysWithin(explored, trace);
}

/** Looks for a counterexample, and tallies the cases on the way to it. */
export class Search {
  statistics = new CheckStatistics();
  /** With `verbose`, the inputs that were tried, and whether each failed. */
  tried: { input: unknown; failed: boolean }[] = [];
  /** Why fast-check failed the run although no case did. */
  breakdown: string | undefined;
  /** The latest failing case. */
  failure: Counterexample | undefined;
  /** What the pilots and the cases have covered, which shrinking stays inside. */
  readonly explored: Explored['ranges'] = {};
  /** The first case that left a timer behind. */
  private leaking: Plan | undefined = undefined;
  private readonly driver: CaseDriver;
  private readonly slowFakes: SlowFakeTrials;

  constructor(
    private readonly factory: CaseFactory,
    private readonly options: CheckOptions & Parameters,
    test: Cancellation,
  ) {
    this.driver = new CaseDriver(factory, options, test);
    this.slowFakes = new SlowFakeTrials(factory, factory.settings.tickMs);
  }

  /** Tries the kept inputs, then generated ones. It rejects at once for a mistake in the test itself. */
  async run(): Promise<Counterexample | undefined> {
    const { factory, options, driver } = this;
    const kept = reviveKept((await options.keep?.load()) ?? [], factory.definition.inputs);
    for (let forRoutine = LEAST_PATIENCE; ;) {
      for (const { name, input, options: chosen } of kept) {
        const plan = factory.planForKept(input, chosen);
        const found = await driver.aside(plan, async () => this.throwIfFailed(plan, await this.runCounted(plan)));
        if (found) return { ...found, keptAs: name };
      }
      if (forRoutine === LEAST_PATIENCE) await this.learn();
      const budget = new WatchBudget(forRoutine, factory.definition.isQuick === true);
      const details = await driver.drive(factory.cases, input => this.tryCase(factory.planFor(input), budget));
      const found = await driver.foundIn(details, input => factory.planFor(input));
      const outcome =
        found?.trace.watch?.isProvisional && found.trace.truth === 'false' ? await this.confirm(found) : found;
      if (typeof outcome !== 'number') return this.conclude(details, outcome);
      forRoutine = patienceAfter(forRoutine, outcome);
      [this.statistics, this.tried, this.failure] = [new CheckStatistics(), [], undefined];
    }
  }

  /** Runs a failing case again, with the usual bounds. It gives nothing if that comes out differently. */
  async replay({ trace, plan }: Counterexample): Promise<Trace | undefined> {
    const again = await this.driver.traceOf(plan, { notesPlaces: true });
    if (again === undefined || !fails(again, this.options.inconclusive)) return undefined;
    if (trace.caseError?.what === LOOPED) return again;
    const { word } = again;
    // Objects that are made anew in each run may be equal in all but identity.
    const alike = (a: unknown, b: unknown): boolean => equal(a, b) || print(a, 10_000) === print(b, 10_000);
    const isSame =
      word.length === trace.word.length &&
      [...new Set([...trace.word.starts, ...word.starts])].every(tick => alike(trace.word.at(tick), word.at(tick)));
    return isSame ? { ...trace, caseWarnings: new Map([...trace.caseWarnings, ...again.caseWarnings]) } : undefined;
  }

  private async learn(): Promise<void> {
    const pilots = this.factory.pilots(this.options.seed!);
    let defaultSteps: number | undefined;
    for (let pilot = pilots.next(); !pilot.done;) {
      const trace = await this.driver.traceOf(pilot.value, { defaultSteps });
      if (trace?.caseError?.what === LOOPED) defaultSteps = STEPS_AFTER_A_LOOP;
      if (trace) cover(this.explored, trace);
      pilot = pilots.next(trace);
    }
  }

  /**
   * Runs a case that was given up on with full patience. It gives the case to report; or, if that was only slow,
   * what it cost.
   */
  private async confirm(found: Counterexample): Promise<Counterexample | number> {
    const { trace } = found;
    const plan = { ...found.plan, patience: FULL_PATIENCE };
    const patient = await this.driver.traceOf(plan);
    if (patient === undefined || patient.word.length < trace.word.length) return found;
    if (!fails(patient, this.options.inconclusive)) return patient.watch!.cost;
    const [cause, laterCause] = [trace, patient].map(each => each.verdict()?.cause);
    // The shorter run makes the better report, unless what it missed came after all, and something else did not.
    if (!patient.watch!.ranOut || !equal(unmetIn(cause!), unmetIn(laterCause!))) return { plan, trace: patient };
    return { ...found, trace: { ...trace, watch: { ...trace.watch!, confirmedTicks: patient.watch!.ticks } } };
  }

  private async conclude(
    details: fc.RunDetails<[unknown]>,
    found: Counterexample | undefined,
  ): Promise<Counterexample | undefined> {
    await report(details, this.options);
    if (found) return { ...found, path: shortPath(details.counterexamplePath), shrinks: details.numShrinks };
    if (!details.failed) await this.trySlowFakes().then(() => this.findLeak());
    else
      this.breakdown = details.errorInstance
        ? print(details.errorInstance, 200)
        : 'too many cases were skipped, or time ran out';
    return undefined;
  }

  /** Runs the case that leaked once more, to learn where its timer was set. */
  private async findLeak(): Promise<void> {
    const again = this.leaking && (await this.driver.traceOf(this.leaking, { notesPlaces: true }));
    const leak = again?.caseWarnings.get('leaked-timer');
    if (leak) this.statistics.caseWarnings.set('leaked-timer', leak);
  }

  private async trySlowFakes(): Promise<void> {
    const { statistics, driver } = this;
    const { tickMs } = this.factory.settings;
    const deadlines = statistics.coverage.timeouts.map(({ unit, amount }) =>
      unit === 'ms' ? amount : amount * tickMs,
    );
    statistics.unreachedDeadline = await this.slowFakes.findFailingDeadline(
      deadlines.filter(ms => ms <= LONGEST_DELAY),
      plan => driver.traceOf(plan),
    );
  }

  private async tryCase(drawn: Plan, budget: WatchBudget): Promise<void> {
    const { failure, statistics, options } = this;
    if (failure) return this.tryShrunk(budget.forShrinking(drawn, failure.trace), failure);
    const plan = budget.forCase(drawn, {
      mustBeLong: statistics.total === 0 && Boolean(options.path),
      isLast: statistics.total + 1 === options.numRuns,
    });
    const trace = await this.runCounted(plan);
    budget.spend(plan, trace);
    this.throwIfFailed(plan, trace);
  }

  private async runCounted(plan: Plan): Promise<Trace> {
    const { statistics } = this;
    const trace = await this.driver.runCase(plan, { coverage: statistics.coverage });
    skipIfAsked(trace);
    if (trace.caseWarnings.has('leaked-timer')) this.leaking ??= plan;
    statistics.add(trace);
    if (plan.origin) this.slowFakes.add(plan.origin, trace);
    if (this.factory.chooser) cover(this.explored, trace);
    return trace;
  }

  private async tryShrunk(plan: Plan, failure: Counterexample): Promise<void> {
    const defaultSteps = failure.trace.caseError?.what === LOOPED ? STEPS_AFTER_A_LOOP : undefined;
    const trace = await this.driver.runCase(plan, { defaultSteps });
    skipIfAsked(trace);
    if (isFairShrink({ plan, trace }, failure, this.explored)) this.throwIfFailed(plan, trace);
  }

  private throwIfFailed(plan: Plan, trace: Trace): void {
    const { options } = this;
    const failed = fails(trace, options.inconclusive);
    if (Number(options.verbose ?? 0) > (failed ? 0 : 1)) this.tried.push({ input: plan.input, failed });
    if (failed) throw new CaseFailed((this.failure = { trace, plan }));
  }
}
