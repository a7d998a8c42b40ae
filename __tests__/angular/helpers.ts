import { NEVER, map, merge } from 'rxjs';
import { prefixOf, runObservable } from 'rxjs-ltl';

export const hasZone = 'Zone' in globalThis;

/** Runs one case, in which `input` emits the values of each time, and gives `[time, value]` for each output. */
export async function timeline(events, subject, fakes = {}) {
  const { emissions, warnings } = await runObservable(
    { input: prefixOf(events), ...fakes },
    (inputs, context) => merge(subject(inputs, context)).pipe(map(value => [context.scheduler.now(), value])),
    { virtualGlobals: true },
  );
  expect(warnings).toEqual([]);
  return emissions;
}

/** Runs one case without input or output. */
export const run = (setUp, fakes = {}) => timeline({}, (inputs, context) => (setUp(context, inputs), NEVER), fakes);

export const raise = error => {
  throw error;
};
