import type { Coverage } from '../logic/evaluation/coverage.js';
import type { Node } from '../logic/syntax/formula.js';
import { strays } from '../logic/syntax/strays.js';
import { Judge, satisfied } from './judge.js';
import { holdsUpTo } from './owed.js';
import { judgeSilence } from './silence.js';
import type { Judgement, Trace } from './trace.js';

/** The verdict on a case that is over, given what would have followed its last letter. */
export function conclude(
  judge: Judge,
  { idleLetter, lastCall, cut }: Pick<Trace, 'idleLetter' | 'lastCall' | 'cut'>,
): Judgement {
  const { settings, evaluator, word } = judge;
  if (judge.done || typeof settings.quietTicks === 'number') return judge.judgement(cut);
  if (idleLetter !== undefined) return judgeSilence(judge, idleLetter);
  // An endless subject always has something left to do.
  const isEndless = settings.quietTicks === 'forever' && lastCall !== undefined && !cut;
  if (!isEndless) return judge.judgement(cut);
  const judgement = judge.judgement(true);
  return holdsUpTo(evaluator.residual!, lastCall) ? satisfied(word) : judgement;
}

/** Evaluates a formula on a finished run. */
export function judgeTrace(trace: Trace, formula: Node, coverage?: Coverage): Trace {
  const { settings, word, inputTicks } = trace;
  const judge = new Judge(formula, word.upTo(word.length), settings, coverage);
  judge.catchUp();
  // The run did not go on for this formula's sake, so the second half of its quiet ticks serves to meet the first's demands.
  const lastCall = trace.lastCall && (inputTicks + word.length) / 2;
  const judgement = conclude(judge, { ...trace, lastCall });
  strays.built = false;
  if (judgement.mishap) throw judgement.mishap.error;
  return { ...trace, ...judgement };
}
