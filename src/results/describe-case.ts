import { comparisonOf } from '../judge/compare/compared-trace.js';
import { explainCause } from '../logic/explanation/explain.js';
import { duration } from '../printing/duration.js';
import { plural, print } from '../printing/print.js';
import { describeOrder } from '../report/input-order.js';
import type { Sections } from '../report/sections.js';
import type { Trace } from '../run/trace.js';
import type { Letter } from '../run/types.js';
import { withoutAllowed, linesOf, type WarningOptions } from '../warnings/warning.js';
import { caseWarnings } from './warnings/check-warnings.js';
import {
  notesOnComparison,
  outcomeOfComparison,
  reasonsOfComparison,
  timelinesOf,
  whoFailed,
} from './describe-difference.js';
import { cureForError } from './error-cures.js';
import { describeFakes } from './fake-notes.js';
import { cureByMoreBatches } from './more-batches.js';
import { describeNestedStreams } from './nested-streams.js';

/** Of two subjects' runs, the one whose error failed the case; else the trace itself. */
const failedRunOf = (trace: Trace): Trace =>
  (trace.caseError && comparisonOf(trace)?.runs.find(run => run.trace.caseError === trace.caseError)?.trace) ?? trace;

function gistOf(letter: unknown): object {
  const { input, output } = letter as Letter<unknown, unknown>;
  return { input, output };
}

/** How a case came out, as the end of a sentence. */
export function outcomeOf(trace: Trace): string {
  const { caseError, verdict, settings } = trace;
  const comparison = comparisonOf(trace);
  if (comparison && !caseError) return outcomeOfComparison(comparison);
  if (caseError) {
    const when = caseError.tick === undefined ? '' : ` at ${duration(caseError.tick * settings.tickMs)}`;
    return (
      caseError.what.replace(/^(The|An?) /, word => word.toLowerCase()) +
      when +
      (comparison ? whoFailed(comparison) : '')
    );
  }
  const { value, at, ended, consumed } = verdict()!;
  if (at === undefined) return `the formula is ${value} after ${plural(consumed, 'tick')}`;
  return `the formula is ${value} ${ended ? 'when the run ends ' : ''}at ${duration(at.time!)}`;
}

/** The sentences that say why a case did not pass. */
export function reasonsOf(trace: Trace): string[] {
  const { caseError, verdict, settings } = trace;
  const comparison = comparisonOf(trace);
  if (caseError) {
    const cure = cureForError(failedRunOf(trace));
    return [print(caseError.error, 400), ...(cure ? [cure] : [])];
  }
  if (comparison) return reasonsOfComparison(comparison);
  const cause = verdict()?.cause;
  if (!cause) return [];
  return explainCause(cause, {
    place: ({ index, time }) => duration(time ?? index! * settings.tickMs),
    show: settings.show,
    gist: gistOf,
  });
}

function watchNotes({ watch, settings }: Trace): string[] {
  if (!watch?.neverRested) return [];
  const watched = duration((watch.confirmedTicks ?? watch.ticks) * settings.tickMs);
  const { drains } = settings.mode;
  if (watch.confirmedTicks !== undefined) {
    const longer = `A longer run, watched for ${watched} after its input, failed in the same way.`;
    return [drains ? longer : `The subject did not rest. ${longer}`];
  }
  if (drains) return [`The case ran on for ${watched} after its input.`];
  return [`The subject did not rest, and was watched for ${watched} after its input.`];
}

/** The parts of a report that depend only on the case. */
export function describeCase(
  opening: string,
  trace: Trace,
  options: WarningOptions = trace.settings,
): Sections & { why: string[]; notes: string[] } {
  const comparison = trace.caseError ? undefined : comparisonOf(trace);
  const notes = [
    ...(comparison ? notesOnComparison(comparison, trace) : []),
    ...describeNestedStreams(trace),
    ...describeFakes(trace),
    ...watchNotes(trace),
    ...cureByMoreBatches(trace),
    ...describeOrder(trace),
    ...linesOf(withoutAllowed(caseWarnings(trace), options)),
  ];
  return {
    headline: `${opening}: ${outcomeOf(trace)}.`,
    why: reasonsOf(trace),
    trace: failedRunOf(trace),
    timeline: comparison && timelinesOf(comparison),
    notes,
  };
}
