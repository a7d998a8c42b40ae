import * as fc from 'fast-check';
import { checkChoice, checkOptions } from '../arguments/checks.js';
import { WatchBudget } from '../length/length-budget.js';
import { TestLifetime } from '../host/test-lifetime.js';
import { Coverage } from '../logic/evaluation/coverage.js';
import type { Node } from '../logic/syntax/formula.js';
import type { Fail } from '../results/failure-error.js';
import { WarningReporter } from '../results/warning-reporter.js';
import { runCase, runCaseSync } from '../run/run-case.js';
import { FULL_PATIENCE } from '../length/extension.js';
import type { Trace } from '../run/trace.js';
import type { RunFlags } from '../search/fast-check/session.js';
import { CaseFactory, type ScenarioDefinition } from '../search/case-factory.js';
import type { AsyncProperty } from '../search/fast-check/versions.js';
import { fails, skipIfAsked } from '../search/search.js';
import { WARNING_OPTIONS, bothOf, checkWarningOptions, type WarningOptions } from '../warnings/warning.js';
import { caseWarnings } from '../results/warnings/check-warnings.js';
import { firstTickOnly } from '../results/warnings/first-tick-only.js';
import { unusedFormulas } from '../results/warnings/unused-formula.js';
import { errorForCase } from './fixed-run.js';

/** A property is not told of its last case. By the last of the usual number, a formula that is ever used has been. */
const ENOUGH_CASES = 100;

/** Nor is it told of its smallest failing case, to confirm that; so each try at shrinking gets this many firings. */
const SHRINKING_PATIENCE = 20_000;

/** fast-check generates a case before anything can be awaited, so here the pilots run at once, and from one seed. */
function learnAtOnce(factory: CaseFactory): void {
  const pilots = factory.pilots(0);
  for (let pilot = pilots.next(); !pilot.done;) pilot = pilots.next(runCaseSync(pilot.value));
}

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
  checkOptions('property', given, ['inconclusive', ...WARNING_OPTIONS]);
  checkChoice('property: inconclusive', given.inconclusive, ['pass', 'fail']);
  checkWarningOptions('property', given);
  const options = bothOf(definition.options, given);
  const factory = new CaseFactory(definition, formula, 'fast-check', options.allow);
  learnAtOnce(factory);
  const [reporter, coverage] = [new WarningReporter(), new Coverage()];
  const budget = new WatchBudget(FULL_PATIENCE.forRoutine, false);
  const shrinkingBudget = new WatchBudget(SHRINKING_PATIENCE, false);
  let cases = 0;
  let leaks = false;
  let failure: Trace | undefined;
  return fc.asyncProperty(factory.cases, async input => {
    const lifetime = new TestLifetime();
    const drawn = factory.planFor(input);
    // The first case may be a replay.
    const plan = failure
      ? shrinkingBudget.forShrinking(drawn, failure)
      : budget.forCase(drawn, { mustBeLong: cases === 0 });
    const run = (flags: RunFlags): Promise<Trace> =>
      lifetime.during(runCase({ ...plan, ...flags, cancellation: lifetime }));
    let trace = await run({ coverage, notesPlaces: leaks });
    // Once more, to learn where the timer was set.
    if (!leaks && (leaks = trace.caseWarnings.has('leaked-timer'))) trace = await run({ notesPlaces: true });
    skipIfAsked(trace);
    budget.spend(plan, trace);
    if (fails(trace, given.inconclusive)) throw errorForCase(fail, 'The case failed', (failure = trace), options);
    const aboutFormula = [
      ...firstTickOnly(formula, coverage, trace.inputTicks),
      ...(++cases === ENOUGH_CASES ? unusedFormulas(coverage) : []),
    ];
    const report = reporter.report(
      'A case of the property',
      [...aboutFormula, ...caseWarnings(trace)],
      options,
      ({ code }) => code,
    );
    if (report) throw fail(report);
  });
}
