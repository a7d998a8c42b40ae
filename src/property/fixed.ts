import { Coverage } from '../logic/evaluation/coverage.js';
import type { Node } from '../logic/syntax/formula.js';
import { judgeTrace } from '../run/conclusion.js';
import type { Trace } from '../run/trace.js';
import { checkOptions } from '../values/checks.js';
import { WARNING_OPTIONS, bothOf, checkWarningOptions, type Warning, type WarningOptions } from '../values/warnings.js';
import { Heeder } from './heed.js';
import { testRunner } from './test-runner.js';
import { caseWarnings, formulaWarnings } from './warnings.js';

const heeders = new Map<string | undefined, Heeder>();

/** Acts on the warnings about a fixed run. A test may make a hundred runs, and is told each thing once. */
export function heedRun(warnings: readonly Warning[], options: WarningOptions): string | undefined {
  if (warnings.length === 0) return undefined;
  const test = testRunner.testName;
  if (!heeders.has(test)) heeders.set(test, new Heeder());
  return heeders.get(test)!.heed('The run', warnings, options, ({ message }) => message);
}

/** Evaluates a formula on a run. `doubt` acts on the warnings about that, and gives a report if they are to fail the test. */
export function judgeRun(
  owner: string,
  run: Trace,
  formula: Node,
  given: WarningOptions,
): { trace: Trace; doubt: () => string | undefined } {
  checkOptions(owner, given, WARNING_OPTIONS);
  checkWarningOptions(owner, given);
  const coverage = new Coverage();
  const trace = judgeTrace(run, formula, coverage);
  const doubt = (): string | undefined =>
    heedRun(
      [...formulaWarnings(formula, coverage, run.inputTicks), ...caseWarnings(trace)],
      bothOf(run.settings, given),
    );
  return { trace, doubt };
}
