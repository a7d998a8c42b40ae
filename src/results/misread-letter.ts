import { cureForRead, spyOnLetter, type Read } from '../logic/syntax/letter-reads.js';
import { FormulaChecker } from '../judge/formula-checker.js';
import type { Trace } from '../run/trace.js';
import { Word } from '../run/word.js';
import { isObject } from '../values/kinds.js';

/** For a formula that threw a TypeError: the cure, if the last thing that it read of a letter was not there. */
export function cureForMisreadLetter({ caseError, formula, word, settings }: Trace): string | undefined {
  const { error, tick } = caseError!;
  if (formula === undefined || !isObject(error) || error.name !== 'TypeError' || !word.isWhole) return undefined;
  let last: Read | undefined;
  const letters = word.letters.map(letter => spyOnLetter(letter, read => (last = read)));
  const checker = new FormulaChecker(formula, new Word(word.starts, letters, word.length), settings);
  checker.catchUp();
  return last && checker.caseError?.tick === tick ? cureForRead(last) : undefined;
}
