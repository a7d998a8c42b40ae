import { runInNewContext } from 'node:vm';
import * as fc from 'fast-check';
import { Observable, asapScheduler, tap, timer } from 'rxjs';
import { runObservable } from 'rxjs-ltl';
import { casesUpTo } from '../support/long-run';

const settled = Promise.resolve();

const settling = (Kind, settle) => work => {
  let resolvers;
  void new Kind((...both) => (resolvers = both)).then(work, work);
  return () => settle(...resolvers);
};

/** Each prepares, and gives a function that has `work` run in a microtask. */
const WAYS = {
  resolve: settling(Promise, resolve => resolve()),
  reject: settling(Promise, (_, reject) => reject(new Error('no'))),
  'resolve with a promise': settling(Promise, resolve => resolve(settled)),
  'resolve with a thenable': settling(Promise, resolve => resolve({ then: done => done() })),
  'resolve in another realm': settling(runInNewContext('Promise'), resolve => resolve()),
  then: work => () => settled.then(work),
  await: work => async () => (await settled, work()),
  'async generator': work => {
    const generator = (async function* () {
      yield;
    })();
    return () => generator.next().then(work);
  },
  queueMicrotask: work => () => queueMicrotask(work),
  nextTick: work => () => process.nextTick(work),
  asap: work => () => asapScheduler.schedule(work),
  'no microtask': work => work,
};

test('whatever a timer queues runs before the next timer, also among timers that queue nothing', async () => {
  const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(WAYS)), fc.nat(20)), { size: 'medium' });
  const property = fc.asyncProperty(steps, fc.boolean(), async (chosen, virtualGlobals) => {
    const ways = chosen.flatMap(([way, quiet]) => [way, ...Array(quiet).fill('no microtask')]);
    const subject = () =>
      new Observable(subscriber =>
        ways.forEach((way, index) => timer(1 + (index >> 2)).subscribe(WAYS[way](() => subscriber.next(index)))),
      );
    const { emissions } = await runObservable([], subject, { virtualGlobals, maxBusyTicks: 10_000 });
    expect(emissions).toEqual(ways.map((_, index) => index));
  });
  await fc.assert(property, { seed: 1, numRuns: casesUpTo(30) });
});

test('a long case without promises lets real tasks run', async () => {
  let firings = 0;
  let firingsAtRealTask;
  const run = runObservable([], () => timer(1, 1).pipe(tap(() => firings++)), { quietTicks: 20_000 });
  setImmediate(() => setImmediate(() => (firingsAtRealTask = firings)));
  await run;
  expect(firingsAtRealTask).toBeLessThan(firings / 2);
});
