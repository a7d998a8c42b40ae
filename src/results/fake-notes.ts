import type { Call } from '../fakes/service/script.js';
import { escapeControls, ownText } from '../printing/print.js';
import { placeOfDifference } from '../printing/show-apart.js';
import { eventsOf, type Trace } from '../run/trace.js';

const HOW_TO_IGNORE =
  'Rules compare whole requests. To leave a part out, map the calls in each selector: .map(({ id, request }) => ({ id, request: { ...request, headers: {} } })).';

/** The first two calls whose requests differ in what their short form leaves out, such as a header. */
function lookAlikes(calls: readonly Call<unknown>[]): string[] {
  const firstByText = new Map<string, Call<unknown>>();
  for (const call of calls) {
    const text = ownText(call.request);
    if (text === undefined) continue;
    const first = firstByText.get(text) ?? call;
    firstByText.set(text, first);
    const place = placeOfDifference(first.request, call.request);
    if (place)
      return [`the requests of calls #${first.id} and #${call.id} print alike, but differ ${place}. ${HOW_TO_IGNORE}`];
  }
  return [];
}

/** The notes about what a timeline does not show of the fakes. */
export function describeFakes(trace: Trace): string[] {
  if (trace.shape.services.length === 0) return [];
  // Only a rule goes by the equality of two calls of one run.
  const started = trace.formula && !trace.caseError ? eventsOf(trace).filter(({ kind }) => kind === 'started') : [];
  return trace.shape.services.flatMap(name => {
    const calls = started.filter(event => event.name === name).map(({ value }) => value as Call<unknown>);
    return [...lookAlikes(calls), ...trace.fakeNotes[name]].map(note => `At ${escapeControls(name)}, ${note}`);
  });
}
