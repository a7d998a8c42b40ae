import type { Uncompared } from '../../judge/compare/compare-judge.js';
import { comparisonOf } from '../../judge/compare/compared-trace.js';
import { duration } from '../../printing/duration.js';
import { escapeControls, plural, print } from '../../printing/print.js';
import type { Ending } from '../../prefix/prefix.js';
import type { CheckStatistics } from '../../search/check-statistics.js';
import type { Runner } from '../../search/runner.js';
import { warning, type Warning } from '../../warnings/warning.js';
import { noMoves } from './no-moves.js';
import { unsubscribedInputs } from './unsubscribed-input.js';
import { unusedFakes } from './unused-fake.js';

function nothingDone({ hadOutput, busiest, calledFakes }: CheckStatistics): Warning[] {
  if (hadOutput) return [];
  const { runs, sameness } = comparisonOf(busiest!)!;
  const endings = [...runs[0].behaviour.lanes.values()].flatMap(({ actions }) =>
    actions.flatMap(({ kind, value }) => (kind === 'ended' ? [value as NonNullable<Ending>] : [])),
  );
  const failure = endings.find(ending => ending.kind === 'E');
  const option = sameness.by === 'settled' ? "by: 'settled'" : "ignore: ['calls']";
  const cure = failure
    ? `Both failed with ${print(failure.error)}.`
    : calledFakes.size > 0
      ? `They called fakes, which ${option} leaves out.`
      : 'Return what the pipelines emit, and check that some generated value passes their filters.';
  return [warning('no-output', 'Neither subject emitted a value in any case, so next to nothing was compared.', cure)];
}

function unseenValues(unseen: ReadonlySet<string>): Warning[] {
  if (unseen.size === 0) return [];
  const cause = `What is inside these values cannot be seen, and was not compared: ${escapeControls([...unseen].join(', '))}.`;
  const cure =
    'Map them to plain data in both subjects, and flatten an inner observable or a promise, as with mergeMap.';
  return [warning('unseen-value', cause, cure)];
}

function cutShort({ cut, watched }: CheckStatistics, timers: ReadonlySet<number>): Warning[] {
  const cure = 'Say how long to compare with watchFor, or test with shorter durations.';
  const cases = plural(cut, 'case was', 'cases were');
  if (cut > 0) return [warning('cut-short', `${cases} cut short, so what came later was not compared.`, cure)];
  const ms = [...timers].find(each => each > (watched?.max ?? 0));
  if (ms === undefined) return [];
  const cause = `Only one subject has a timer of ${duration(ms)}, and no case was watched for so long.`;
  return [warning('cut-short', cause, cure)];
}

/** The warnings about a comparison in which no case failed. One fixed case may well be about doing nothing. */
export function comparisonWarnings(runner: Runner, { values, timers }: Uncompared): Warning[] {
  const { statistics, factory } = runner;
  const ofSearch = (): Warning[] => [
    ...nothingDone(statistics),
    ...unsubscribedInputs(statistics),
    ...noMoves([...statistics.movesMade].filter(([name]) => statistics.subscribedInputs.has(name))),
    ...unusedFakes(runner, undefined),
    ...statistics.suspicions.doubts,
  ];
  return [
    ...(factory.definition.explores ? ofSearch() : []),
    ...unseenValues(values),
    ...cutShort(statistics, timers),
    ...[...statistics.caseWarnings.values()].map(word => word()),
  ];
}
