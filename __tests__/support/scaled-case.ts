import { and } from 'rxjs-ltl';
import { runCaseSync } from '../../src/run/run-case';
import { resolveSettings } from '../../src/run/options';

/** Runs a case with a lower default for `maxQuietTicks`, which an option cannot give: that would count every tick. */
export function scaledCase(subject, formula, given = {}) {
  const { bound = 1000, input = [[1]], mode = 'observable', watch, patience, ...options } = given;
  const settings = { ...resolveSettings('test', mode, options), maxQuietTicks: options.maxQuietTicks ?? bound };
  return runCaseSync({ input, subject, settings, formula: formula && and(formula), watch, patience });
}

export const outcomeOf = ({ truth, word, cut }) => `${truth} after ${word.length}${cut ? ', cut' : ''}`;
