import { checkOptions } from '../arguments/checks.js';
import { testRunner } from '../host/test-runner.js';
import { Coverage } from '../logic/evaluation/coverage.js';
import type { Node } from '../logic/syntax/formula.js';
import { WarningReporter } from '../results/warning-reporter.js';
import { judgeTrace } from '../judge/final-verdict.js';
import type { Trace } from '../run/trace.js';
import {
  WARNING_OPTIONS,
  bothOf,
  checkWarningOptions,
  type Warning,
  type WarningOptions,
} from '../warnings/warning.js';
import { caseWarnings } from '../results/warnings/check-warnings.js';
import { firstTickOnly } from '../results/warnings/first-tick-only.js';
import { noMoves } from '../results/warnings/no-moves.js';

const reporters = new Map<string | undefined, WarningReporter>();

/** Acts on the warnings about a fixed run. A test may make a hundred runs, and is told each thing once. */
export function reportRunWarnings(warnings: readonly Warning[], options: WarningOptions): string | undefined {
  if (warnings.length === 0) return undefined;
  const test = testRunner.testName;
  if (!reporters.has(test)) reporters.set(test, new WarningReporter());
  return reporters.get(test)!.report('The run', warnings, options, ({ message }) => message);
}

/** Evaluates a formula on a run. `warn` acts on the warnings about that, and gives a report if they are to fail the test. */
export function judgeRun(
  owner: string,
  run: Trace,
  formula: Node,
  given: WarningOptions,
): { trace: Trace; warn: () => string | undefined } {
  checkOptions(owner, given, WARNING_OPTIONS);
  checkWarningOptions(owner, given);
  const coverage = new Coverage();
  const trace = judgeTrace(run, formula, coverage);
  const warn = (): string | undefined =>
    reportRunWarnings(
      [...firstTickOnly(formula, coverage, run.inputTicks), ...noMoves(run.movesMade), ...caseWarnings(trace)],
      bothOf(run.settings, given),
    );
  return { trace, warn };
}
