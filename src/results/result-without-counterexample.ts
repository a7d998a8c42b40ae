import { describeExplored, describeWatched } from '../explore/describe-choices.js';
import { safeWordLength } from '../logic/syntax/next-form.js';
import { plural } from '../printing/print.js';
import { layOutReport } from '../report/sections.js';
import type { CaseFactory } from '../search/case-factory.js';
import type { CheckOptions } from '../search/check-options.js';
import type { CheckResult } from '../search/check-result.js';
import type { CheckStatistics } from '../search/check-statistics.js';
import type { Search } from '../search/search.js';
import { withoutAllowed, linesOf } from '../warnings/warning.js';
import { checkWarnings } from './warnings/check-warnings.js';
import { reasonsOf } from './describe-case.js';
import { triedLines, withWarnings, type Summary } from './summary.js';

function neverConclusive({ formula }: CaseFactory, { longestWord, lastInconclusive }: CheckStatistics): string[] {
  const needed = safeWordLength(formula);
  const length =
    needed === undefined
      ? `The longest word had ${plural(longestWord, 'letter')}, and the formula looks past the end of each.`
      : `The formula needs a word of ${plural(needed, 'letter')}, and the longest had ${longestWord}.`;
  const cure =
    'Generate longer streams, add quietTicks, or shorten the timeouts. An always that sets a new deadline at every tick needs a timeout, or a premise.';
  return [length, cure, 'In the last case:', ...reasonsOf(lastInconclusive!).map(line => `  ${line}`)];
}

/** The result of a check in which no case failed. That may still be a failure, if it checked nothing. */
export function resultWithoutCounterexample(
  factory: CaseFactory,
  search: Search,
  summary: Summary,
  options: CheckOptions,
): CheckResult<unknown> {
  const { statistics } = search;
  const { counts, seed } = summary;
  const cases = `${plural(statistics.total, 'case')} (${counts.true} true, ${counts.inconclusive} inconclusive)`;
  const warnings = statistics.total > 0 ? withoutAllowed(checkWarnings(statistics, factory, options), options) : [];
  const about = (test: (code: string) => boolean): string[] => linesOf(warnings.filter(({ code }) => test(code)));
  const tried = triedLines(search);
  const failure = (reason: string, why: string[], notes: string[]): CheckResult<unknown> => {
    const report = layOutReport({
      headline: `Property failed after ${cases}: ${reason}.`,
      why,
      notes,
      replay: `{ seed: ${seed} }`,
      tried,
    });
    return withWarnings({ passed: false, ...summary, report }, warnings);
  };
  const all = linesOf(warnings);
  if (search.breakdown !== undefined) return failure('fast-check gave up', [search.breakdown], all);
  if (statistics.total === 0) return failure('no case was run', ['Check the path and the time limits.'], all);
  if (counts.true === 0 && statistics.outOfPatience === 0 && (options.inconclusive ?? 'auto') === 'auto')
    return failure(
      'every case was inconclusive',
      neverConclusive(factory, statistics),
      about(code => code !== 'mostly-inconclusive'),
    );
  const vacuousOnes = about(code => code === 'vacuous');
  if (vacuousOnes.length > 0 && options.vacuous === 'fail')
    return failure(
      'it passed vacuously',
      vacuousOnes,
      about(code => code !== 'vacuous'),
    );
  if (all.length > 0 && options.warnings === 'fail') return failure('its pass is in doubt', all, []);
  const thresholds = factory.chooser?.learnt.thresholds.map(ticks => ticks * factory.settings.tickMs);
  const explored = [
    ...(summary.explored ? describeExplored(summary.explored, thresholds) : []),
    ...(summary.watched ? [describeWatched(summary.watched)] : []),
  ];
  const report = layOutReport({
    headline: `Property passed ${cases}, with seed ${seed}.`,
    explored,
    notes: all,
    tried,
  });
  return withWarnings({ passed: true, ...summary, report }, warnings);
}
