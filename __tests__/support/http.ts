import { defer } from 'rxjs';
import { runObservable, scriptedHttp } from 'rxjs-ltl';

/** The events of a run's fakes as `time kind #id`, with those that a timeline leaves out. */
export const eventsOf = (run, name) =>
  run.letters.flatMap((letter, tick) =>
    Object.entries(letter.services[name]).flatMap(([kind, list]) =>
      Array.isArray(list) ? list.map(({ id }) => `${tick} ${kind} #${id}`) : [],
    ),
  );

/** Runs an async client on a scripted server, and gives what it returned. */
export async function runClient(respond, calls, client, options = {}) {
  const run = await runObservable(
    { http: scriptedHttp(respond, calls, options) },
    ({ http }) => defer(() => client(http)),
    { virtualGlobals: true, warnings: 'fail' },
  );
  const entries = kind => run.letters.flatMap(letter => letter.services.http[kind]);
  return { run, result: run.emissions[0], events: eventsOf(run, 'http'), entries };
}

export const sleep = ms => new Promise(resolve => setTimeout(resolve, ms));

/** What a promise rejects with. */
export const rejectionOf = promise =>
  promise.then(
    () => 'no rejection',
    error => error,
  );
