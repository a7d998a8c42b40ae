import * as fc from 'fast-check';
import { TestLifetime } from '../host/test-lifetime.js';
import { FormulaJudge } from '../judge/formula-judge.js';
import type { Judge } from '../judge/judge.js';
import type { Situations } from '../judge/situations.js';
import type { Node } from '../logic/syntax/formula.js';
import { failedResult } from '../results/failed-result.js';
import type { Fail } from '../results/failure-error.js';
import { printRemarks } from '../results/printed-remarks.js';
import { progressOf } from '../results/stopped-check.js';
import { resultWithoutCounterexample } from '../results/result-without-counterexample.js';
import { takeLooseFormulas } from '../results/warnings/dropped-formula.js';
import { CaseFactory, type ScenarioDefinition } from '../search/case-factory.js';
import { resolveCheckOptions, situationsOf, type CheckOptions } from '../search/check-options.js';
import type { CheckResult } from '../search/check-result.js';
import { withGlobals, type Parameters } from '../search/fast-check/versions.js';
import { Runner } from '../search/runner.js';
import { search } from '../search/search.js';
import { bothOf } from '../warnings/warning.js';

/** Checks the options of a check, and makes its judge and its runner. */
export function setUpCheck<J extends Judge>(
  owner: string,
  definition: ScenarioDefinition,
  given: CheckOptions,
  judgeFor: (failsIfInconclusive: boolean, situations: Situations | undefined) => J,
): { judge: J; runner: Runner; options: CheckOptions & Parameters } {
  const own = resolveCheckOptions(owner, given, fc.readConfigureGlobal());
  const options = withGlobals(owner, { ...own, ...bothOf(definition.options, own) }) as CheckOptions & Parameters;
  const situations = situationsOf(owner, options);
  const judge = judgeFor(options.inconclusive === 'fail', situations);
  const shown = own.show ? { ...definition, options: { ...definition.options, show: own.show } } : definition;
  const runner = new Runner(new CaseFactory(shown, judge, false, options.allow), judge, {
    numRuns: own.numRuns,
    isReplay: Boolean(options.path),
    ownsSearch: true,
    situations: situations && [...situations.keys()],
    verbosity: Number(options.verbose ?? 0),
  });
  return { judge, runner, options };
}

/** What `assert` does with a result. */
export function throwOrWarn(result: CheckResult<unknown>, fail: Fail): void {
  if (!result.passed) throw fail(result.report, 'error' in result ? { cause: result.error } : undefined);
  if (result.warnings.length > 0) console.warn(`rxjs-ltl: ${result.report}`);
  else printRemarks(result);
}

/** Checks a property, and puts the outcome into words. It stops when the test that it runs in does. */
export function check(
  owner: string,
  definition: ScenarioDefinition,
  formula: Node,
  given: CheckOptions,
): Promise<CheckResult<unknown>> {
  const loose = takeLooseFormulas(formula);
  const { runner, options } = setUpCheck(
    owner,
    definition,
    given,
    (failsIfInconclusive, situations) => new FormulaJudge(definition.subject, formula, failsIfInconclusive, situations),
  );
  const lifetime = new TestLifetime();
  const result = search(runner, options, lifetime).then(({ found, breakdown }) =>
    found
      ? failedResult(runner, found, options)
      : resultWithoutCounterexample(runner, formula, breakdown, options, loose),
  );
  return lifetime.during(result, () => progressOf(runner, options));
}
