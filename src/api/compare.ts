import * as fc from 'fast-check';
import { TestLifetime } from '../host/test-lifetime.js';
import { CompareJudge } from '../judge/compare/compare-judge.js';
import type { Sameness } from '../judge/compare/options.js';
import type { Subjects } from '../judge/compare/paired-runs.js';
import { traceOf } from '../results/attached-trace.js';
import { failedResult } from '../results/failed-result.js';
import { failingAt } from '../results/failure-error.js';
import { progressOf } from '../results/stopped-check.js';
import { resultWithoutCounterexample } from '../results/result-without-counterexample.js';
import { comparisonWarnings } from '../results/warnings/comparison-warnings.js';
import type { Case } from '../run/case.js';
import { OBSERVABLES } from '../run/modes/observables.js';
import { resolveSettings, type RunOptions } from '../run/options.js';
import { refuseAnyOrder } from '../run/order/input-order.js';
import type { Subject } from '../run/wiring.js';
import { settingsOf, type ScenarioDefinition } from '../search/case-factory.js';
import { refuseMustReach, type CheckOptions } from '../search/check-options.js';
import type { CheckResult } from '../search/check-result.js';
import { withFreshInput } from '../search/fresh-input.js';
import { inputArbitrary } from '../search/input-arbitrary.js';
import type { ReportCase } from '../search/reported-case.js';
import { reportedComparison } from '../search/reported-comparison.js';
import { search, tryFixedCase } from '../search/search.js';
import { setUpCheck, throwOrWarn } from './check.js';
import { checkSubjects, isFixedInput, refuseRule, refuseSameness, splitOptions } from './compare-arguments.js';
import type { Compare, CompareOptions, Comparison } from './compare-types.js';
import { checkInputs } from './scenario-arguments.js';

/** The cases to compare on: generated ones, or one that is fixed. */
interface Cases {
  readonly definition: ScenarioDefinition;
  readonly fixed?: Case;
}

const COMMON = { owner: 'compare', mode: OBSERVABLES, explores: true };

function generatedCases(input: unknown, subject: Subject, options: RunOptions): Cases {
  checkInputs('compare', input);
  const definition = { ...COMMON, inputs: inputArbitrary('compare', input), subject, options };
  // Bad options are an error at once.
  settingsOf(definition);
  return { definition };
}

/** It has the defaults of a generated case, and may state its order. */
function fixedCase(input: unknown, subject: Subject, { inputOrder, ...options }: RunOptions): Cases {
  refuseAnyOrder('compare', inputOrder ?? 'declared');
  const definition = { ...COMMON, inputs: fc.constant(input), subject, options };
  const settings = resolveSettings('compare', OBSERVABLES, { ...settingsOf(definition).given, inputOrder });
  return { definition: { ...definition, explores: false }, fixed: { input, settings, length: {}, seed: 0 } };
}

function checkComparison(
  owner: string,
  { definition, fixed }: Cases,
  subjects: Subjects,
  sameness: Sameness,
  given: CheckOptions,
): Promise<CheckResult<unknown>> {
  refuseRule(owner, given);
  refuseSameness(owner, given);
  if (fixed) refuseMustReach(`${owner} on a fixed input`, given, 'Give compare generators, such as streamGen.events.');
  const { judge, runner, options } = setUpCheck(
    owner,
    definition,
    given,
    (failsIfInconclusive, situations) => new CompareJudge(subjects, sameness, failsIfInconclusive, situations),
  );
  const lifetime = new TestLifetime();
  const report: ReportCase = (found, host) => reportedComparison(judge, found, runner, host);
  const findings = fixed ? tryFixedCase(runner, fixed, lifetime, report) : search(runner, options, lifetime, report);
  const result = findings.then(({ found, breakdown }) =>
    found
      ? failedResult(runner, found, options)
      : resultWithoutCounterexample(runner, () => comparisonWarnings(runner, judge.uncompared), breakdown, options),
  );
  return lifetime.during(result, () => progressOf(runner, options));
}

/**
 * Tests a rewrite with the old code as its rule: both subjects run on the cases of `explore`, and have to do the same.
 * Given a fixed input in place of generators, it compares them on that one. Then `assert`, and await that.
 *
 * @example
 * await compare(
 *   streamGen.events(fc.string()),
 *   query => query.pipe(debounceTime(300)),
 *   query => query.pipe(debounce(() => timer(300))),
 * ).assert();
 */
export const compare = ((input: unknown, before: Subject, after: Subject, options: CompareOptions = {}) => {
  const { sameness, runOptions } = splitOptions(options);
  const cases = (isFixedInput(input) ? fixedCase : generatedCases)(input, after, runOptions);
  checkSubjects(before, after);
  const subjects = { before, after, renew: withFreshInput };

  const check: Comparison<unknown, unknown>['check'] = async (checkOptions = {}) => {
    const fail = failingAt(check);
    const result = await checkComparison('check', cases, subjects, sameness, checkOptions);
    if (traceOf(result)?.caseError?.inTest) throw fail(result.report, { cause: result.error });
    return result;
  };

  const assert: Comparison<unknown, unknown>['assert'] = async (checkOptions = {}) => {
    const fail = failingAt(assert);
    throwOrWarn(await checkComparison('assert', cases, subjects, sameness, checkOptions), fail);
  };

  return { assert, check };
}) as Compare;
