import type { Trace } from '../run/trace.js';
import type { Letter } from '../run/types.js';
import { isArray } from '../values/kinds.js';

/** What to do about a window by event time that nothing closes. */
export const CLOSE_THE_WINDOW =
  'Empty batches do not close a window by event time. To close the last ones, end the input with streamGen.thenComplete.';

function endsWithoutOutput({ word }: Trace): boolean {
  const { output } = word.at(word.length - 1) as Letter<unknown, object>;
  return (isArray(output) ? [output] : Object.values(output)).every((batch: unknown[]) => batch.length === 0);
}

/** For a failure of a DStream in which something had not come yet: how to let it come. */
export function cureByMoreBatches(trace: Trace): string[] {
  const { settings, hasOpenInput, hasOpenWindow, word } = trace;
  const verdict = settings.mode.emitsBatches && word.length > 0 ? trace.verdict() : undefined;
  if (verdict === undefined) return [];
  const isByEnd = verdict.ended === true || verdict.value === 'inconclusive';
  if (hasOpenInput && hasOpenWindow && (isByEnd || endsWithoutOutput(trace)))
    return [`A window was still open. ${CLOSE_THE_WINDOW}`];
  if (!isByEnd || !hasOpenInput || typeof settings.quietTicks !== 'number') return [];
  const cure =
    settings.owner === 'forAllDStream'
      ? 'Use exploreDStream, which runs on until windows and time-outs have drained, or raise quietTicks.'
      : 'Raise quietTicks.';
  return [`The run ended there, and more batches might have brought what is missing. ${cure}`];
}
