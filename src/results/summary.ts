import { print, truncate } from '../printing/print.js';
import { inputSource } from '../report/snippet.js';
import type { CheckResult } from '../search/check-result.js';
import type { Search } from '../search/search.js';
import type { Warning } from '../warnings/warning.js';

/** What every result says of its cases. */
export type Summary = Pick<CheckResult<unknown>, 'seed' | 'counts' | 'cut' | 'vacuous' | 'explored' | 'watched'>;

const LONGEST_INPUT = 200;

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
export function triedLines({ tried }: Search): string[] {
  const sourceOf = (input: unknown): string => {
    try {
      return inputSource(input);
    } catch {
      return print(input, LONGEST_INPUT);
    }
  };
  return tried.map(
    ({ input, failed }) => `${failed ? 'failed' : 'passed'}: ${truncate(sourceOf(input), LONGEST_INPUT)}`,
  );
}
