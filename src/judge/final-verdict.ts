import type { WatchResult } from '../length/stop.js';
import type { Coverage } from '../logic/evaluation/coverage.js';
import { formulaTracking } from '../logic/syntax/formula-tracking.js';
import { FALSE, INCONCLUSIVE, TRUE, type Node } from '../logic/syntax/formula.js';
import type { CaseEnd } from '../run/observer.js';
import type { Judgement, Trace } from '../run/trace.js';
import { FormulaChecker } from './formula-checker.js';
import { judgeSilence } from './verdict-at-rest.js';

function judgeWatch(checker: FormulaChecker, watch: WatchResult, cut: boolean): Judgement {
  const { judged, awaitedMs, isExact, isSpent } = watch;
  const value = checker.valueAt(judged);
  if (value === undefined) return checker.judgement(false);
  const level = value.level === FALSE && awaitedMs !== undefined ? INCONCLUSIVE : value.level;
  checker.evaluator.ending = { ...value, level };
  return checker.judgement(cut || (isExact || isSpent ? level === INCONCLUSIVE : level !== TRUE));
}

/** What is missing might have come with the rest of the input, and what holds so far might have broken. */
function leftOpen(checker: FormulaChecker): Judgement {
  checker.evaluator.ending = { level: INCONCLUSIVE, unfinished: checker.evaluator.unfinished };
  return checker.judgement(true);
}

/** The verdict on a case that is over, given what would have followed its last letter. */
export function finalVerdict(checker: FormulaChecker, { idleLetter, watch, cut, hasInputLeft }: CaseEnd): Judgement {
  checker.catchUp();
  if (hasInputLeft && !checker.done) return leftOpen(checker);
  if (checker.done || typeof checker.settings.quietTicks === 'number') return checker.judgement(cut);
  if (idleLetter !== undefined) return judgeSilence(checker, idleLetter);
  return watch ? judgeWatch(checker, watch, cut) : checker.judgement(cut);
}

/** Evaluates a formula on a finished run. */
export function judgeTrace(trace: Trace, formula: Node, coverage?: Coverage): Trace {
  const { settings, word } = trace;
  const judgement = finalVerdict(new FormulaChecker(formula, word.upTo(word.length), settings, coverage), trace);
  formulaTracking.built = false;
  if (judgement.caseError) throw judgement.caseError.error;
  return { ...trace, ...judgement };
}
