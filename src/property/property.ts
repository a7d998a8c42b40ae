import * as fc from 'fast-check';
import type { Node } from '../logic/syntax/formula.js';
import { runCase, runCaseSync } from '../run/case.js';
import { checkChoice, checkOptions } from '../values/checks.js';
import { Experiment, type Setup } from './experiment.js';
import type { Fail } from './failure-error.js';
import type { AsyncProperty } from './fast-check-runner.js';
import { caseError } from './run.js';
import { fails } from './search.js';

/** fast-check generates a case before anything can be awaited, so here the pilots run at once, and from one seed. */
function learnAtOnce(experiment: Experiment): void {
  for (const pilot of experiment.pilots(0)) experiment.explorer!.learn(runCaseSync(pilot));
}

/** A scenario and a formula as a property for `fc.assert`. */
export function propertyOf(
  setup: Setup,
  formula: Node,
  options: { inconclusive?: 'pass' | 'fail' },
  fail: Fail,
): AsyncProperty<unknown> {
  checkOptions('property', options, ['inconclusive']);
  checkChoice('property: inconclusive', options.inconclusive, ['pass', 'fail']);
  const experiment = new Experiment(setup, formula, 'fast-check');
  learnAtOnce(experiment);
  return fc.asyncProperty(experiment.cases, async input => {
    const trace = await runCase(experiment.planFor(input));
    if (fails(trace, options.inconclusive)) throw caseError(fail, 'The case failed', trace);
  });
}
