import { checkChoice, checkOptions } from '../arguments/checks.js';
import { TestLifetime } from '../host/test-lifetime.js';
import { FormulaJudge } from '../judge/formula-judge.js';
import type { Node } from '../logic/syntax/formula.js';
import type { Fail } from '../results/failure-error.js';
import { WarningReporter } from '../results/warning-reporter.js';
import { caseWarnings } from '../results/warnings/check-warnings.js';
import { firstTickOnly } from '../results/warnings/first-tick-only.js';
import { noMoves } from '../results/warnings/no-moves.js';
import { oneEventAtATime } from '../results/warnings/one-event-at-a-time.js';
import { unusedFormulas } from '../results/warnings/unused-formula.js';
import { CaseFactory, type ScenarioDefinition } from '../search/case-factory.js';
import type { CaseHost } from '../search/case-host.js';
import { refuseMustReach } from '../search/check-options.js';
import { CaseProperty, resultOf, type Drawn, type RunResult } from '../search/fast-check/case-property.js';
import type { AsyncProperty } from '../search/fast-check/versions.js';
import { Runner } from '../search/runner.js';
import { learningSources } from '../search/sources/pilots.js';
import { WARNING_OPTIONS, bothOf, checkWarningOptions, type WarningOptions } from '../warnings/warning.js';
import { errorForCase } from './fixed-run.js';

/** A property is not told of its last case. By the last of the usual number, a formula that is ever used has been. */
const ENOUGH_CASES = 100;

/** Options of a scenario's `property`. */
export interface PropertyOptions extends WarningOptions {
  /** Whether an inconclusive case passes, which is the default. */
  inconclusive?: 'pass' | 'fail';
}

/** A scenario and a formula as a property for `fc.assert`. */
export function propertyOf(
  definition: ScenarioDefinition,
  formula: Node,
  given: PropertyOptions,
  fail: Fail,
): AsyncProperty<unknown> {
  refuseMustReach('property', given, 'It sees one case at a time; use assert or check.');
  checkOptions('property', given, ['inconclusive', ...WARNING_OPTIONS]);
  checkChoice('property: inconclusive', given.inconclusive, ['pass', 'fail']);
  checkWarningOptions('property', given);
  const options = bothOf(definition.options, given);
  const judge = new FormulaJudge(definition.subject, formula, given.inconclusive === 'fail');
  const factory = new CaseFactory(definition, judge, true, options.allow);
  // The first case may be a replay.
  const runner = new Runner(factory, judge, { numRuns: Infinity, isReplay: true, ownsSearch: false, verbosity: 0 });
  // fast-check generates a case before anything can be awaited, so here the pilots run at once, and from one seed.
  for (const source of learningSources(factory, 0)) runner.learnAtOnce(source);
  const { statistics } = runner;
  const reporter = new WarningReporter();
  let hasToldOfLeak = false;

  async function run(drawn: Drawn): Promise<RunResult> {
    const lifetime = new TestLifetime();
    const host: CaseHost = (_tried, _occasion, work) => lifetime.during(work(lifetime));
    const outcome = await runner.step(drawn, host);
    if (outcome === undefined || outcome.status === 'skipped') return resultOf(outcome);
    let { trace } = outcome;
    const hasFailed = outcome.status === 'failed';
    const tellsOfLeak = trace.caseWarnings.has('leaked-timer') && (hasFailed || !hasToldOfLeak);
    if (tellsOfLeak) hasToldOfLeak = options.warnings !== 'fail';
    if (tellsOfLeak || (hasFailed && !trace.word.isWhole)) trace = await runner.runs.withDetails(outcome, host);
    if (hasFailed) return { error: errorForCase(fail, 'The case failed', trace, options) };
    const warnings = [
      ...firstTickOnly(formula, statistics.coverage, trace.inputTicks),
      ...(statistics.total === ENOUGH_CASES
        ? [
            ...unusedFormulas(statistics.coverage),
            ...oneEventAtATime(statistics.coverage),
            ...noMoves(statistics.movesMade),
          ]
        : []),
      ...caseWarnings(trace),
    ];
    const report = reporter.report('A case of the property', warnings, options, ({ code }) => code);
    return report ? { error: fail(report) } : null;
  }

  return new CaseProperty({
    cases: factory.cases,
    caseOfExample: input => factory.caseOf(input),
    distinctionsOf: tried => runner.distinctionsOf(tried),
    failingFormOf: tried => runner.shrinker.failingFormOf(tried),
    run: drawn => run(drawn).catch((error: unknown) => ({ error })),
  }).property;
}
