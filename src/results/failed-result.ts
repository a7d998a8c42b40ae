import { withLazy } from '../collections/lazy-field.js';
import { EXPLORING } from '../explore/case-chooser.js';
import { describeChoices } from '../explore/describe-choices.js';
import { comparisonOf } from '../judge/compare/compared-trace.js';
import { plural } from '../printing/print.js';
import { describeBadLuck } from '../report/bad-luck.js';
import { layOutReport } from '../report/sections.js';
import { comparisonSnippetOf, snippetOf } from '../report/snippet.js';
import { publicInput } from '../run/named-inputs.js';
import type { Trace } from '../run/trace.js';
import type { CheckOptions } from '../search/check-options.js';
import type { CheckResult } from '../search/check-result.js';
import { USUAL_CAUSES } from '../search/replay-advice.js';
import type { ReportedCase } from '../search/reported-case.js';
import type { Runner } from '../search/runner.js';
import { withoutAllowed } from '../warnings/warning.js';
import { withTrace } from './attached-trace.js';
import { describeCase } from './describe-case.js';
import { pathOf, replayOf, summaryOf, triedLines, withWarnings } from './summary.js';
import { caseWarnings } from './warnings/check-warnings.js';

const STATEFUL = `This case came out differently when it was run again, so it may not replay. ${USUAL_CAUSES}`;
const CUT_SHRINKING =
  'Shrinking used up its budget, so there may be a smaller case. To shrink on from this one, run with the seed and path below.';

const messageOf = (error: unknown): string => (error as Error | undefined)?.message ?? String(error);

function replayNotes({ replay }: ReportedCase): string[] {
  if (replay === undefined) return [];
  return [replay === 'differed' ? STATEFUL : `Running the case again threw: ${messageOf(replay.error)}`];
}

/** A case that fast-check has failed has no comparison, though it is one of `compare`. */
const isOfCompare = ({ settings }: Trace): boolean => settings.owner === 'compare';

function fixedTestOf(trace: Trace): string[] {
  if (!isOfCompare(trace)) return snippetOf(trace);
  const { by, ignore } = comparisonOf(trace)?.sameness ?? {};
  return comparisonSnippetOf(trace, { by, ignore }, { ...EXPLORING, errors: 'observe', by: 'events', ignore: [] });
}

/** The result of a check that found a counterexample. */
export async function failedResult(
  runner: Runner,
  found: ReportedCase,
  options: CheckOptions,
): Promise<CheckResult<unknown>> {
  const { factory } = runner;
  const { keptAs, tried, trace, shrinks = 0 } = found;
  const summary = summaryOf(runner, options.seed!, true);
  const { wording } = factory.definition;
  const path = pathOf(runner, found);
  const notes = [...replayNotes(found), ...(runner.shrinker.wasCut ? [CUT_SHRINKING] : [])];
  // Whatever goes wrong from here on must not hide the failure.
  const attempt = async (what: string, action: () => unknown): Promise<void> => {
    try {
      const note = await action();
      if (typeof note === 'string') notes.push(note);
    } catch (error) {
      notes.push(`${what}: ${messageOf(error)}`);
    }
  };
  let snippet: string[] | undefined;
  if (!wording) await attempt('There is no snippet', () => (snippet = fixedTestOf(trace)));
  if (options.keep && keptAs === undefined)
    await attempt(
      'The case could not be kept',
      async () => `Kept as ${await options.keep!.save(publicInput(trace.input), factory.chosenFor(trace))}`,
    );

  const number = found.byFastCheck ? Number(found.path?.split(':')[0]) + 1 : runner.statistics.total;
  const origin =
    keptAs === undefined
      ? `case ${number}${shrinks > 0 ? ` (shrunk ${plural(shrinks, 'time')})` : ''}`
      : `the kept case ${keptAs}`;
  const what = isOfCompare(trace) ? 'Comparison' : 'Property';
  const sections = describeCase(wording?.opening ?? `${what} failed on ${origin}`, trace, options);
  const advice =
    wording?.notes(trace.input) ??
    (tried.origin?.planner ? describeChoices(tried.origin, trace.settings.tickMs, trace) : []);
  const replay = path === undefined ? undefined : replayOf(summary.seed, path);
  const report = (): string =>
    layOutReport({
      ...sections,
      why: [...(wording?.why ?? []), ...sections.why],
      notes: [...sections.notes, ...describeBadLuck(trace), ...advice, ...notes],
      replay,
      snippet,
      tried: triedLines(runner),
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
