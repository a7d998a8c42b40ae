import type { CheckOptions, CheckResult } from '../property/check-options.js';
import { describeCase } from '../property/describe.js';
import { traceOf } from '../property/traced.js';
import { layOutReport } from '../report/sections.js';
import { quote } from '../values/print.js';
import { bothOf } from '../values/warnings.js';
import { LAWS, type Law } from './laws.js';

/** A law's result in words. It has no fixed test, since the subject is not the user's. */
export function reportOf(law: Law, result: CheckResult<unknown>, options: CheckOptions, notes: string[]): string {
  const trace = traceOf(result);
  if (!trace) return `The law ${law}: ${result.report}`;
  const { meaning, cause, legend } = LAWS[law];
  const sections = describeCase(`The operator breaks the law ${law}`, trace, bothOf(trace.settings, options));
  const skip = `If the operator does this by design, pass { skip: ['${law}'] } to operatorLaws.`;
  return layOutReport({
    ...sections,
    why: [meaning, cause, ...(sections.why ?? [])],
    notes: [legend, skip, ...sections.notes, ...notes],
    replay: result.path === undefined ? undefined : `{ seed: ${result.seed}, path: ${quote(result.path)} }`,
  });
}
