import { runInNewContext } from 'node:vm';
import * as fc from 'fast-check';
import { Observable, Subject, asapScheduler, filter, merge, tap, timer } from 'rxjs';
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

test.each([1, 150, 203])('a promise from before the case goes on at once if beat %i settles it', async beat => {
  const done = new Subject();
  let open;
  void new Promise(resolve => (open = resolve)).then(() => done.next('done'));
  const beats = timer(1, 1).pipe(filter(count => count + 1 === beat && void open()));
  const { letters } = await runObservable([], () => merge(done, beats), { quietTicks: 300 });
  expect(letters.findIndex(l => l.output.length > 0)).toBe(beat);
});

test.each(Object.keys(WAYS).filter(way => !/resolve|reject|generator/.test(way)))(
  'what a timer queues by %s runs before the next, after hundreds that queued nothing',
  async way => {
    const subject = () =>
      new Observable(subscriber =>
        timer(1, 1).subscribe(beat => beat === 202 && WAYS[way](() => subscriber.next(0))()),
      );
    const { letters } = await runObservable([], subject, { quietTicks: 300 });
    expect(letters.findIndex(l => l.output.length > 0)).toBe(203);
  },
);

test('a long case without promises lets real tasks run', async () => {
  let firings = 0;
  let firingsAtRealTask;
  const run = runObservable([], () => timer(1, 1).pipe(tap(() => firings++)), { quietTicks: 20_000 });
  setImmediate(() => setImmediate(() => (firingsAtRealTask = firings)));
  await run;
  expect(firingsAtRealTask).toBeLessThan(firings / 2);
});
