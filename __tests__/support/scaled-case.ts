import { and } from 'rxjs-ltl/logic';
import { FormulaObserver } from '../../src/judge/formula-judge';
import { DSTREAMS, EXPLORED_DSTREAMS } from '../../src/run/modes/dstreams';
import { OBSERVABLES } from '../../src/run/modes/observables';
import { WordRecorder } from '../../src/run/observer';
import { resolveSettings } from '../../src/run/options';
import { runCaseSync } from '../../src/run/run-case';
import { Word } from '../../src/run/word';

const MODES = { observable: OBSERVABLES, dstream: DSTREAMS, exploredDStream: EXPLORED_DSTREAMS };

/** Runs a case with a lower default for `maxQuietTicks`, which an option cannot give: that would count every tick. */
export function scaledCase(subject, formula, given = {}) {
  const { bound = 1000, input = [[1]], mode = 'observable', length = {}, ...options } = given;
  const settings = { ...resolveSettings('test', MODES[mode], options), maxQuietTicks: options.maxQuietTicks ?? bound };
  const tried = { input, settings, length };
  if (formula === undefined) return runCaseSync(subject, tried, new WordRecorder());
  const observer = new FormulaObserver(and(formula), new Word(), settings);
  return observer.traceOf(runCaseSync(subject, tried, observer));
}

export const outcomeOf = ({ truth, word, cut }) => `${truth} after ${word.length}${cut ? ', cut' : ''}`;
