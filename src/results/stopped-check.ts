import { plural } from '../printing/print.js';
import { layOutReport } from '../report/sections.js';
import type { CheckOptions } from '../search/check-options.js';
import type { Runner } from '../search/runner.js';
import { describeCase } from './describe-case.js';
import { pathOf, replayOf } from './summary.js';

const STOPPED =
  'The test ended while this case was being shrunk, so there may be a smaller one. ' +
  'Give the test more time: test(name, body, 60_000).';

/** How far a check had got when its test ended, with the smallest failing case so far. */
export function progressOf(runner: Runner, options: CheckOptions): string {
  const { statistics } = runner;
  const { failure } = runner.shrinker;
  const { seed, numRuns } = options;
  if (failure === undefined) {
    const cases = `${plural(statistics.total, 'case')}${numRuns === Infinity ? '' : ` of ${numRuns}`}`;
    return `The property was stopped after ${cases} with seed ${seed}; none had failed. Give the test more time, or lower numRuns.`;
  }
  const sections = describeCase(`The property failed on case ${statistics.total}`, failure.smallest.trace, options);
  const replay = replayOf(seed!, pathOf(runner, failure.smallest));
  return layOutReport({ ...sections, notes: [STOPPED, ...sections.notes], replay });
}
