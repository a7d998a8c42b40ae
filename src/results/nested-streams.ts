import { typeOfEvent } from '../fakes/fake-kinds.js';
import { escapeControls } from '../printing/print.js';
import { eventsOf, type Trace } from '../run/trace.js';
import { hasMethod, isObject } from '../values/kinds.js';

/** What a value is, if it is one that should have been flattened. */
export function kindOfStream(value: unknown): string | undefined {
  if (hasMethod(value, 'subscribe')) return 'an observable';
  return hasMethod(value, 'then') ? 'a promise' : undefined;
}

/** The notes about observables and promises that a case passed on as values. That is legal, but seldom meant. */
export function describeNestedStreams(trace: Trace): string[] {
  if (trace.shape.services.length === 0) return [];
  const events = eventsOf(trace);
  const notes = new Map<string, string>();
  for (const { source, name = '', kind, value } of events) {
    const { returnedBy: fn, field } = typeOfEvent(trace.input, { source, name, kind }) ?? {};
    const nested = fn && field && isObject(value) && kindOfStream(value[field]);
    if (!nested || notes.has(name)) continue;
    notes.set(
      name,
      `At ${escapeControls(name)}, ${fn} returned ${nested}, which the fake passed on as a value. ${fn} should return the plain response, or failWith(error); the fake adds the latency.`,
    );
  }
  const uncalled = trace.shape.services.some(name => trace.callsMade[name] === 0);
  const emitted = events.some(({ source, value }) => source === 'output' && hasMethod(value, 'subscribe'));
  return notes.size === 0 && uncalled && emitted
    ? [
        'The output emitted an observable. To call a fake and emit its answer, use switchMap, concatMap or mergeMap in place of map.',
      ]
    : [...notes.values()];
}
