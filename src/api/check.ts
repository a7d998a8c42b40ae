import * as fc from 'fast-check';
import { TestLifetime } from '../host/test-lifetime.js';
import type { Node } from '../logic/syntax/formula.js';
import { failedResult } from '../results/failed-result.js';
import { progressOf } from '../results/progress.js';
import { resultWithoutCounterexample } from '../results/result-without-counterexample.js';
import type { Summary } from '../results/summary.js';
import { CaseFactory, type ScenarioDefinition } from '../search/case-factory.js';
import { resolveCheckOptions, type CheckOptions } from '../search/check-options.js';
import type { CheckResult } from '../search/check-result.js';
import { showsValues, withGlobals, type Parameters } from '../search/fast-check/versions.js';
import { Search } from '../search/search.js';
import { bothOf } from '../warnings/warning.js';
import { vacuities } from '../results/warnings/vacuous.js';

async function conclude(factory: CaseFactory, search: Search, options: CheckOptions): Promise<CheckResult<unknown>> {
  const found = await search.run();
  const { chooser, settings } = factory;
  const { statistics } = search;
  const learnt = chooser?.learnt;
  const ticks = learnt && [...learnt.durations, ...learnt.thresholds].sort((a, b) => a - b);
  const durations = ticks?.map(each => each * settings.tickMs);
  const summary: Summary = {
    seed: options.seed!,
    counts: statistics.counts,
    cut: statistics.cut,
    vacuous: (found ? statistics.coverage.unexercised() : vacuities(statistics)).map(({ sentence }) => sentence),
    ...(durations && { explored: { durations, ranges: found ? search.explored : statistics.ranges } }),
    ...(statistics.watched && { watched: statistics.watched }),
  };
  return found
    ? failedResult(factory, search, found, summary, options)
    : resultWithoutCounterexample(factory, search, summary, options);
}

/** Checks a property, and puts the outcome into words. It stops when the test that it runs in does. */
export function check(
  owner: string,
  definition: ScenarioDefinition,
  formula: Node,
  given: CheckOptions,
): Promise<CheckResult<unknown>> {
  const own = resolveCheckOptions(owner, given, fc.readConfigureGlobal());
  const options = withGlobals(owner, { ...own, ...bothOf(definition.options, own) }) as CheckOptions & Parameters;
  const factory = new CaseFactory(
    own.show ? { ...definition, options: { ...definition.options, show: own.show } } : definition,
    formula,
    showsValues(options) ? 'options' : 'none',
    options.allow,
  );
  const lifetime = new TestLifetime();
  const search = new Search(factory, options, lifetime);
  return lifetime.during(conclude(factory, search, options), () => progressOf(search, options));
}
