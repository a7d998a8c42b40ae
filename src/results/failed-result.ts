import { withLazy } from '../collections/lazy-field.js';
import { describeChoices } from '../explore/describe-choices.js';
import { plural, quote } from '../printing/print.js';
import { describeBadLuck } from '../report/bad-luck.js';
import { layOutReport } from '../report/sections.js';
import { snippetOf } from '../report/snippet.js';
import { publicInput } from '../run/named-inputs.js';
import { OVERFLOWED } from '../run/state/case-errors.js';
import type { Counterexample } from '../search/fast-check/session.js';
import type { CaseFactory } from '../search/case-factory.js';
import type { CheckOptions } from '../search/check-options.js';
import type { CheckResult } from '../search/check-result.js';
import { USUAL_CAUSES } from '../search/repeating.js';
import type { Search } from '../search/search.js';
import { withoutAllowed } from '../warnings/warning.js';
import { caseWarnings } from './warnings/check-warnings.js';
import { withTrace } from './attached-trace.js';
import { describeCase } from './describe-case.js';
import { triedLines, withWarnings, type Summary } from './summary.js';

const STATEFUL = `This case came out differently when it was run again, so it may not replay. ${USUAL_CAUSES}`;

const messageOf = (error: unknown): string => (error as Error | undefined)?.message ?? String(error);

/** The result of a check that found a counterexample. */
export async function failedResult(
  factory: CaseFactory,
  search: Search,
  found: Counterexample,
  summary: Summary,
  options: CheckOptions,
): Promise<CheckResult<unknown>> {
  const { keptAs, plan, shrinks = 0 } = found;
  const { wording } = factory.definition;
  const path = found.path && (wording?.pathPrefix ?? '') + found.path;
  const notes: string[] = [];
  // Whatever goes wrong from here on must not hide the failure.
  const attempt = async (what: string, action: () => unknown): Promise<void> => {
    try {
      const note = await action();
      if (typeof note === 'string') notes.push(note);
    } catch (error) {
      notes.push(`${what}: ${messageOf(error)}`);
    }
  };
  let { trace } = found;
  let snippet: string[] | undefined;
  // How deep the stack can get changes as the engine optimises.
  if (!found.byFastCheck && trace.caseError?.what !== OVERFLOWED)
    await attempt('Running the case again threw', async () => {
      const again = await search.replay(found);
      trace = again ?? trace;
      return again ?? STATEFUL;
    });
  if (!wording) await attempt('There is no snippet', () => (snippet = snippetOf(trace)));
  if (options.keep && keptAs === undefined)
    await attempt(
      'The case could not be kept',
      async () => `Kept as ${await options.keep!.save(publicInput(trace.input), factory.chosenFor(trace))}`,
    );

  const number = found.byFastCheck ? Number(found.path?.split(':')[0]) + 1 : search.statistics.total;
  const origin =
    keptAs === undefined
      ? `case ${number}${shrinks > 0 ? ` (shrunk ${plural(shrinks, 'time')})` : ''}`
      : `the kept case ${keptAs}`;
  const sections = describeCase(wording?.opening ?? `Property failed on ${origin}`, trace, options);
  const advice =
    wording?.notes(trace.input) ?? (plan.origin ? describeChoices(plan.origin, trace.settings.tickMs, trace) : []);
  const replay = path === undefined ? undefined : `{ seed: ${summary.seed}, path: ${quote(path)} }`;
  const report = (): string =>
    layOutReport({
      ...sections,
      why: [...(wording?.why ?? []), ...sections.why],
      notes: [...sections.notes, ...describeBadLuck(trace), ...advice, ...notes],
      replay,
      snippet,
      tried: triedLines(search),
    });
  const outcome = trace.caseError ? { error: trace.caseError.error } : { verdict: trace.verdict() };
  const fields = { passed: false, ...summary, path, ...outcome, snippet: snippet?.join('\n'), report: report() };
  const withInput = withLazy(fields, 'counterexample', () => publicInput(trace.input));
  const result = withTrace(withWarnings(withInput, withoutAllowed(caseWarnings(trace), options)), trace);
  if (options.onFailure) {
    await attempt('onFailure threw', () => options.onFailure!(result));
    result.report = report();
  }
  return result;
}
