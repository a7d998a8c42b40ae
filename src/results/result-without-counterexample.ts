import { describeWatched } from '../explore/describe-choices.js';
import type { Node } from '../logic/syntax/formula.js';
import { safeWordLength } from '../logic/syntax/next-form.js';
import { plural, print } from '../printing/print.js';
import { layOutReport } from '../report/sections.js';
import type { CheckOptions } from '../search/check-options.js';
import type { CheckResult } from '../search/check-result.js';
import type { CheckStatistics } from '../search/check-statistics.js';
import type { Runner } from '../search/runner.js';
import { withoutAllowed, linesOf, type Doubt } from '../warnings/warning.js';
import { reasonsOf } from './describe-case.js';
import { describeExplored, describeReached, sourcesOf } from './describe-explored.js';
import { withRemarks } from './printed-remarks.js';
import { replayOf, summaryOf, triedLines, withWarnings } from './summary.js';
import { checkWarnings } from './warnings/check-warnings.js';
import { droppedFormulas, type LooseFormulas } from './warnings/dropped-formula.js';
import { undecidedParts } from './warnings/mostly-inconclusive.js';

const HOW_TO_REACH =
  'mustReach names a situation that the search did not get to. Generate inputs that lead there, as with minEvents, errors or maxLatency. A case ends as soon as its formula is decided.';

function neverConclusive(formula: Node, { longestWord, lastInconclusive }: CheckStatistics): string[] {
  const needed = safeWordLength(formula);
  const length =
    needed === undefined
      ? `The longest word had ${plural(longestWord, 'letter')}, and the formula looks past the end of each.`
      : `The formula needs a word of ${plural(needed, 'letter')}, and the longest had ${longestWord}.`;
  const cure =
    'Generate longer streams, add quietTicks, or shorten the timeouts. An always that sets a new deadline at every tick needs a timeout, or a premise.';
  return [length, cure, 'In the last case:', ...reasonsOf(lastInconclusive!).map(line => `  ${line}`)];
}

/**
 * The result of a check in which no case failed. That may still be a failure, if it checked nothing.
 * A comparison has no formula, and gives its warnings in that place.
 */
export function resultWithoutCounterexample(
  runner: Runner,
  formula: Node | (() => Doubt[]),
  breakdown: string | undefined,
  options: CheckOptions,
  loose?: LooseFormulas,
): CheckResult<unknown> {
  const { statistics, factory } = runner;
  const summary = summaryOf(runner, options.seed!, false);
  const { counts, seed } = summary;
  const isComparison = typeof formula === 'function';
  const [what, good] = isComparison ? ['Comparison', 'the same'] : ['Property', 'true'];
  const cases = `${plural(statistics.total, 'case')} (${counts.true} ${good}, ${counts.inconclusive} inconclusive)`;
  const doubtsOf = isComparison
    ? formula
    : () => [...droppedFormulas(loose), ...checkWarnings(runner, formula, options)];
  const found: Doubt[] = statistics.total > 0 ? doubtsOf() : [];
  const doubts = withoutAllowed(found, options);
  const warnings = doubts.filter(({ isRemark }) => !isRemark);
  const remarks = doubts.filter(({ isRemark }) => isRemark);
  const about = (test: (code: string) => boolean): string[] => linesOf(warnings.filter(({ code }) => test(code)));
  const tried = triedLines(runner);
  const explored = [
    ...(summary.explored ? describeExplored(summary.explored, sourcesOf(factory)) : []),
    ...describeReached(summary.reached ?? {}),
    ...(summary.watched ? [describeWatched(summary.watched, factory.settings.mode.drains)] : []),
    ...undecidedParts(statistics),
  ];
  const failure = (reason: string, why: string[], notes: string[], covered?: string[]): CheckResult<unknown> => {
    const report = layOutReport({
      headline: `${what} failed after ${cases}: ${reason}.`,
      why,
      explored: covered,
      notes,
      remarks: linesOf(remarks),
      replay: replayOf(seed, undefined),
      tried,
    });
    return withWarnings({ passed: false, ...summary, report }, warnings);
  };
  const all = linesOf(warnings);
  if (breakdown !== undefined) return failure('fast-check gave up', [breakdown], all);
  if (statistics.total === 0) return failure('no case was run', ['Check the path and the time limits.'], all);
  const unreached = runner.unreached.map(name => print(name));
  if (unreached.length > 0) return failure(`no case reached ${unreached.join(' or ')}`, [HOW_TO_REACH], all, explored);
  if (
    !isComparison &&
    counts.true === 0 &&
    statistics.cutWhileWaiting === 0 &&
    (options.inconclusive ?? 'auto') === 'auto'
  )
    return failure(
      'every case was inconclusive',
      neverConclusive(formula, statistics),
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
  const report = layOutReport({
    headline: `${what} passed ${cases}, with seed ${seed}.`,
    explored,
    notes: all,
    remarks: linesOf(remarks),
    tried,
  });
  return withRemarks(withWarnings({ passed: true, ...summary, report }, warnings), remarks);
}
