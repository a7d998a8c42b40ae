// Small models of bugs that need callers which overlap, leave early, or call from inside a reply.
import * as fc from 'fast-check';
import { finalize, share, shareReplay, tap, type MonoTypeOperatorFunction, type Observable } from 'rxjs';
import { always, explore, fakeClient, fakeService, rules } from 'rxjs-ltl';
import type { Exploration } from '../example';

type Get = (url: string) => Observable<string>;

const client = fakeClient(fc.constantFrom('/a', '/b', '/c'));
const http = fakeService((url: string) => `body of ${url}`);

/** Shares the calls that are in flight. `forgetting` says when one leaves the table. */
const sharing =
  (forgetting: (forget: () => void) => MonoTypeOperatorFunction<string>) =>
  (get: Get): Get => {
    const inFlight = new Map<string, Observable<string>>();
    return url => {
      const forget = (): void => void (inFlight.get(url) === call && inFlight.delete(url));
      const call: Observable<string> = inFlight.get(url) ?? get(url).pipe(forgetting(forget), share());
      inFlight.set(url, call);
      return call;
    };
  };

/** ngneat/cashew#48: a caller joins a shared call that has given its value already. */
export const joinedTooLate: Exploration<(get: Get) => Get> = {
  faulty: sharing(finalize),
  right: sharing(forget => tap({ next: forget, finalize: forget })),
  least: 2,
  check: (cache, options, search = explore) =>
    search({ client, http }, ({ client, http }) => client(cache(http))).check(
      rules.eachCallerAnswered(l => l.services.client),
      options,
    ),
};

/** A shared call goes on after its last caller has left. */
export const callOutlivesCallers: Exploration<MonoTypeOperatorFunction<string>> = {
  faulty: shareReplay(1),
  right: shareReplay({ bufferSize: 1, refCount: true }),
  least: 1,
  check: (shared, options, search = explore) =>
    search({ client, http }, ({ client, http }) => {
      const settings = http('/settings').pipe(shared);
      return client(() => settings);
    }).check(
      always(l => l.services.http.open <= l.services.client.open),
      options,
    ),
};

/** Gives up a place in a queue. */
type LeaveQueue = (queue: Set<() => void>, turn: () => void) => unknown;

/** Runs one job at a time. A caller that aborts while it waits is rejected. */
function oneAtATime(leaveQueue: LeaveQueue): <T>(job: () => Promise<T>, signal: AbortSignal) => Promise<T> {
  const queue = new Set<() => void>();
  let isBusy = false;
  const wait = (signal: AbortSignal): Promise<void> =>
    new Promise((turn, reject) => {
      queue.add(turn);
      signal.addEventListener('abort', () => {
        leaveQueue(queue, turn);
        reject(signal.reason as Error);
      });
    });
  return async (job, signal) => {
    if (isBusy) await wait(signal);
    isBusy = true;
    try {
      return await job();
    } finally {
      const [turn] = queue;
      isBusy = queue.delete(turn);
      turn?.();
    }
  };
}

/** A caller that aborts while it waits keeps its place in the queue. It never passes its turn on, which strands the next. */
export const abortedWaiterStrandsNext: Exploration<LeaveQueue> = {
  faulty: () => undefined,
  right: (queue, turn) => queue.delete(turn),
  least: 3,
  check: (leaveQueue, options, search = explore) =>
    search({ client, http }, ({ client, http }) => {
      const run = oneAtATime(leaveQueue);
      return client.promise((url, { signal }) => run(() => http.promise(url), signal));
    }).check(
      rules.eachCallerAnswered(l => l.services.client),
      options,
    ),
};
