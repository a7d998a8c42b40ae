import { AsyncLocalStorage } from 'node:async_hooks';
import * as timers from 'node:timers';
import * as timerPromises from 'node:timers/promises';
import { promisify } from 'node:util';
import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { runObservable, scriptedService } from 'rxjs-ltl';
import { casesUpTo } from '../support/long-run';

const virtual = { virtualGlobals: true, warnings: 'fail' };
const timesOf = async (create, options = virtual) =>
  (
    await runObservable(
      [],
      (_, context) => rx.defer(() => create(context)).pipe(rx.map(value => `${value}@${rx.asyncScheduler.now()}`)),
      options,
    )
  ).emissions;
const calling = start => () => new rx.Observable(subscriber => void start(value => subscriber.next(value)));

afterEach(() => jest.useRealTimers());

test.each([
  [
    'AbortSignal.timeout',
    () => {
      const signal = AbortSignal.timeout(7);
      return rx.fromEvent(signal, 'abort', () => signal.reason.name);
    },
    ['TimeoutError@7'],
  ],
  ['timers/promises', () => timerPromises.setTimeout(7, 'a'), ['a@7']],
  [
    'its signal',
    () => timerPromises.setTimeout(7, 'a', { signal: AbortSignal.timeout(3) }).catch(error => error.name),
    ['AbortError@3'],
  ],
  ['its interval', () => rx.from(timerPromises.setInterval(7, 'a')).pipe(rx.take(2)), ['a@7', 'a@14']],
  ['its scheduler', () => timerPromises.scheduler.wait(7).then(() => timerPromises.setImmediate('a')), ['a@7']],
  ['promisify', () => promisify(setTimeout)(7, 'a'), ['a@7']],
  ['node:timers', calling(next => timers.setTimeout(next, 7, 'a')), ['a@7']],
  [
    'refresh',
    calling(next => {
      const timer = setTimeout(next, 7, 'a');
      setTimeout(() => timer.refresh(), 5);
      setTimeout(() => timer.refresh(), 20);
    }),
    ['a@12', 'a@27'],
  ],
  [
    'clearing by number',
    calling(next => {
      const timer = setTimeout(next, 7);
      clearTimeout(+timer);
      timer.refresh();
      next(timer.unref().hasRef());
    }),
    ['false@0'],
  ],
  [
    'the clocks',
    () =>
      rx
        .timer(1500)
        .pipe(rx.map(() => [performance.now(), process.hrtime([1, 0]), process.hrtime.bigint(), Date.parse(Date())])),
    ['1500,0,500000000,1500000000,1000@1500'],
  ],
  [
    'the order of setTimeout and timer',
    () => rx.merge(calling(next => setTimeout(next, 10, 'first'))(), rx.timer(10)),
    ['first@10', '0@10'],
  ],
])('%s: as in Node, on the clock', async (_, create, expected) => expect(await timesOf(create)).toEqual(expected));

test('a patched function that a module has captured is real again after the case', async () => {
  let captured;
  await timesOf(() => ((captured = [setTimeout, Date]), rx.EMPTY));
  expect(await new Promise(resolve => captured[0](resolve, 1, new captured[1]().getFullYear()))).toBeGreaterThan(2000);
});

test("microtasks run under jest's fake timers", async () => {
  jest.useFakeTimers();
  expect(
    await timesOf(
      calling(next => (queueMicrotask(() => next('a')), process.nextTick(next, 'b'))),
      {},
    ),
  ).toEqual(['a@0', 'b@0']);
});

describe('asapScheduler', () => {
  test.each([true, false])('runs before the first input, with promises: %s', async promises => {
    const run = await runObservable(
      [['x']],
      source =>
        source.pipe(rx.subscribeOn(rx.asapScheduler), rx.withLatestFrom(rx.of(1).pipe(rx.observeOn(rx.asapScheduler)))),
      { promises },
    );
    expect(run.emissions).toEqual([['x', 1]]);
  });

  test('gives the order of real time on random pipelines', async () => {
    const steps = {
      asap: rx.observeOn(rx.asapScheduler),
      queue: rx.observeOn(rx.queueScheduler),
      lateAsap: rx.subscribeOn(rx.asapScheduler),
      lateQueue: rx.subscribeOn(rx.queueScheduler),
      promise: rx.mergeMap(value => Promise.resolve(value)),
      slowPromise: rx.concatMap(async value => (await null, await null, value)),
      twice: rx.mergeMap(value => rx.scheduled([value, `${value}'`], rx.asapScheduler)),
    };
    const branch = fc.tuple(fc.boolean(), fc.array(fc.constantFrom(...Object.keys(steps)), { maxLength: 4 }));
    await fc.assert(
      fc.asyncProperty(fc.array(branch, { minLength: 1, maxLength: 4 }), async branches => {
        // One timer for all, so that no two real ones can race.
        const pipeline = () => {
          const later = rx.timer(2).pipe(rx.share());
          return rx.merge(
            ...branches.map(([waits, names], index) =>
              (waits ? later : rx.of(1, 2)).pipe(
                rx.map(n => `${index}.${n}`),
                ...names.map(name => steps[name]),
              ),
            ),
          );
        };
        const real = await new Promise(resolve => setImmediate(() => pipeline().pipe(rx.toArray()).subscribe(resolve)));
        expect((await runObservable([], pipeline)).emissions).toEqual(real);
      }),
      { seed: 1, numRuns: casesUpTo(300) },
    );
  });
});

test("a hot marble's past is not delivered", async () => {
  expect(await timesOf(({ scheduler }) => scheduler.createHotObservable('a-^-b'))).toEqual(['b@2']);
});

test('scheduler.actions has the pending timers', async () => {
  expect(
    await timesOf(({ scheduler }) =>
      rx.merge(
        rx.timer(9).pipe(rx.ignoreElements()),
        rx.defer(() => rx.of(scheduler.actions.length)),
      ),
    ),
  ).toEqual(['1@0']);
});

describe('a timer keeps its context', () => {
  const contextsOf = async (enter, read) => {
    const subject = ({ api }) =>
      new rx.Observable(subscriber => {
        const tell = () => subscriber.next(read());
        enter('a', () => rx.timer(1).subscribe(tell));
        enter('b', () => setTimeout(tell, 2));
        enter('c', () => api().subscribe(tell));
        rx.timer(4).subscribe(tell);
      });
    return (await runObservable({ api: scriptedService(() => 0, [{ latency: 3 }]) }, subject, virtual)).emissions;
  };

  test('its AsyncLocalStorage store', async () => {
    const storage = new AsyncLocalStorage();
    expect(
      await contextsOf(
        (store, work) => storage.run(store, work),
        () => storage.getStore(),
      ),
    ).toEqual(['a', 'b', 'c', undefined]);
    // Or Node would follow every promise of the later test files.
    storage.disable();
  });

  test('its zone', async () => {
    const zone = name => ({
      name,
      run(work) {
        const outer = Zone.current;
        Zone.current = this;
        work();
        Zone.current = outer;
      },
    });
    const Zone = (globalThis.Zone = { current: zone('root') });
    expect(
      await contextsOf(
        (name, work) => zone(name).run(work),
        () => Zone.current.name,
      ),
    ).toEqual(['a', 'b', 'c', 'root']);
    delete globalThis.Zone;
  });
});
