import { layOutReport } from '../report/sections.js';
import { linesOf, type Doubt } from '../warnings/warning.js';

const remarksOfResults = new WeakMap<object, readonly Doubt[]>();

/** Keeps the remarks of a pass for `assert`, if one of them is likely. The others may name its cause. */
export function withRemarks<T extends object>(result: T, remarks: readonly Doubt[]): T {
  if (remarks.some(({ isLikely }) => isLikely)) remarksOfResults.set(result, remarks);
  return result;
}

/** Prints them, if there are any. Some projects fail a test that calls `console.warn`, and a remark must fail none. */
export function printRemarks(result: object): void {
  const remarks = remarksOfResults.get(result);
  if (remarks === undefined) return;
  const codes = [...new Set(remarks.flatMap(({ isLikely, code }) => (isLikely ? [`'${code}'`] : [])))];
  const advice = `Break your code on purpose, to see the test fail. If it does, pass allow: [${codes.join(', ')}].`;
  const headline = 'rxjs-ltl: The test passed, but may have checked nothing.';
  console.info(layOutReport({ headline, remarks: [...linesOf(remarks), advice] }));
}
