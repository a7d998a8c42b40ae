import { timersBeyond, type Explored } from '../explore/covered-ranges.js';
import { print, quote, truncate } from '../printing/print.js';
import { inputSource } from '../report/snippet.js';
import type { CaseFactory } from '../search/case-factory.js';
import type { Counterexample } from '../search/case-host.js';
import type { CheckResult } from '../search/check-result.js';
import { shortPath } from '../search/replay-advice.js';
import type { Runner } from '../search/runner.js';
import type { Warning } from '../warnings/warning.js';
import { vacuities } from './warnings/vacuous.js';

/** What every result says of its cases. */
export type Summary = Pick<
  CheckResult<unknown>,
  'seed' | 'counts' | 'cut' | 'vacuous' | 'explored' | 'reached' | 'watched'
>;

const LONGEST_INPUT = 200;

function exploredOf({ chooser, settings }: CaseFactory, ranges: Explored['ranges']): Explored {
  const { durations, thresholds, engine } = chooser!.learnt;
  const inMs = (ticks: readonly number[]): number[] => ticks.map(each => each * settings.tickMs).sort((a, b) => a - b);
  const longTimers = timersBeyond(ranges, inMs(durations));
  const all = new Set([...durations, ...thresholds, ...(engine?.durations ?? [])]);
  return { durations: inMs([...all]), ranges, ...(longTimers.length > 0 && { longTimers }) };
}

/** The summary of a check that is over. */
export function summaryOf(
  { factory, statistics, explored, reached }: Runner,
  seed: number,
  hasFound: boolean,
): Summary {
  return {
    seed,
    counts: statistics.counts,
    cut: statistics.cut,
    vacuous: (hasFound ? statistics.coverage.unexercised() : vacuities(statistics)).map(({ sentence }) => sentence),
    ...(factory.chooser && { explored: exploredOf(factory, hasFound ? explored : statistics.ranges) }),
    ...(reached && { reached: Object.fromEntries(reached) }),
    ...(statistics.watched && { watched: statistics.watched }),
  };
}

/** The options that replay a case, as code. */
export const replayOf = (seed: number, path: string | undefined): string =>
  path === undefined ? `{ seed: ${seed} }` : `{ seed: ${seed}, path: ${quote(path)} }`;

/** The path of a counterexample, as its check reports it. */
export const pathOf = ({ factory }: Runner, { path }: Counterexample): string | undefined =>
  path && (factory.definition.wording?.pathPrefix ?? '') + shortPath(path);

/** Adds the warnings. While there are none the field is not enumerable, so a result still equals one written without it. */
export function withWarnings<T extends object>(
  result: T,
  warnings: readonly Warning[],
): T & { warnings: readonly Warning[] } {
  return Object.defineProperty(result, 'warnings', {
    value: warnings,
    enumerable: warnings.length > 0,
    writable: true,
  }) as never;
}

/** For `verbose`: a line for each input that was tried. */
export function triedLines({ listed }: Runner): string[] {
  const sourceOf = (input: unknown): string => {
    try {
      return inputSource(input);
    } catch {
      return print(input, LONGEST_INPUT);
    }
  };
  return listed.map(
    ({ input, failed }) => `${failed ? 'failed' : 'passed'}: ${truncate(sourceOf(input), LONGEST_INPUT)}`,
  );
}
