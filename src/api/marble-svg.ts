import { wrongType } from '../arguments/checks.js';
import { toNode, type FormulaLike } from '../logic/syntax/formula.js';
import { drawSvg } from '../report/svg.js';
import { traceOf } from '../results/attached-trace.js';
import { outcomeOf, reasonsOf } from '../results/describe-case.js';
import { judgeTrace } from '../judge/final-verdict.js';
import type { CheckResult } from '../search/check-result.js';
import type { Run } from './fixed-run.js';

/** The counterexample of a failed check, as a self-contained SVG marble diagram. */
export function marbleSvg(result: CheckResult<unknown>): string;
/** A run as a self-contained SVG marble diagram; with a formula, also where and why that was decided. */
export function marbleSvg<L>(run: Run<L, unknown, unknown>, formula?: FormulaLike<L>): string;
export function marbleSvg(source: unknown, formula?: unknown): string {
  const found =
    traceOf(source) ?? wrongType('marbleSvg: the argument', 'a run, or a result with a counterexample', source);
  const trace = formula === undefined ? found : judgeTrace(found, toNode('marbleSvg', formula));
  if (!trace.truth && !trace.caseError) return drawSvg(trace, []);
  return drawSvg(trace, [`${outcomeOf(trace).replace(/^./, first => first.toUpperCase())}.`, ...reasonsOf(trace)]);
}
