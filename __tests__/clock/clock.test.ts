import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { runObservable } from 'rxjs-ltl';
import { casesUpTo } from '../support/long-run';

const stamped = source =>
  source.pipe(
    rx.timestamp(),
    rx.map(({ value, timestamp }) => `${value}@${timestamp}`),
  );
const emissionsOf = async (input, pipeline, options) =>
  (await runObservable(input, (source, context) => stamped(pipeline(source, context)), options)).emissions;

async function expectRealTime() {
  expect(Math.abs(rx.asyncScheduler.now() - Date.now())).toBeLessThan(60_000);
  expect(await rx.lastValueFrom(rx.timer(1).pipe(rx.observeOn(rx.asapScheduler)))).toBe(0);
  expect(rx.config.onUnhandledError).toBeNull();
  expect(TestScheduler.frameTimeFactor).toBe(10);
}

test('it agrees with the stock TestScheduler on random pipelines', async () => {
  const operators = {
    delay: rx.delay,
    debounceTime: rx.debounceTime,
    throttleTime: ms => rx.throttleTime(ms, undefined, { leading: true, trailing: true }),
    bufferTime: rx.bufferTime,
    timeout: ms => rx.timeout({ each: ms, with: () => rx.of('late') }),
  };
  const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(operators)), fc.integer({ min: 1, max: 5 })), {
    minLength: 1,
    maxLength: 4,
  });
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.constantFrom(...'ab---'), { maxLength: 25, size: 'max' }),
      steps,
      async (marbles, chosen) => {
        const pipeline = source => source.pipe(...chosen.map(([name, ms]) => operators[name](ms)));
        const expected = [];
        new TestScheduler(() => undefined).run(({ hot, flush }) => {
          const source = hot(`${marbles.join('')}|`);
          // Queues the inputs before any timer of the pipeline, as `expectObservable` does.
          source.setup();
          source.setup = () => undefined;
          stamped(pipeline(source)).subscribe(value => expected.push(value));
          flush();
        });
        const input = Object.assign([...marbles.map(mark => (mark === '-' ? [] : [mark])), []], {
          ending: { kind: 'C' },
        });
        expect(await emissionsOf(input, pipeline)).toEqual(expected);
      },
    ),
    { seed: 1, numRuns: casesUpTo(1000) },
  );
});

test('the subject gets a TestScheduler, whose marbles work and whose expectations are refused', async () => {
  const marbles = (_, { scheduler }) => {
    expect(scheduler).toBeInstanceOf(TestScheduler);
    return rx.merge(
      scheduler.createColdObservable('-a 5ms b|'),
      scheduler.createHotObservable('--c'),
      rx.timer(3, scheduler),
    );
  };
  expect(await emissionsOf([], marbles)).toEqual(['a@1', 'c@2', '0@3', 'b@7']);
  await expect(runObservable([], (source, { scheduler }) => scheduler.expectObservable(source))).rejects.toThrow(
    'Assert with a formula',
  );
});

test('asap work and animation frames are virtual too', async () => {
  const pipeline = source =>
    rx.merge(source.pipe(rx.observeOn(rx.animationFrameScheduler)), source.pipe(rx.observeOn(rx.asapScheduler)));
  expect(await emissionsOf([[], ['a']], pipeline)).toEqual(['a@1', 'a@16']);
});

test('an action can reschedule itself 20,000 times and then be cancelled', async () => {
  expect(
    await emissionsOf([], (_, { scheduler }) => rx.interval(1, scheduler).pipe(rx.skip(20_000), rx.take(1)), {
      quietTicks: 20_002,
    }),
  ).toEqual(['20000@20001']);
});

test.each([
  [
    'throws',
    () => {
      throw new Error('boom');
    },
  ],
  [
    'loops on asapScheduler without ever unsubscribing',
    source => (rx.interval(0, rx.asapScheduler).subscribe(), source),
  ],
  [
    'throws in a timer',
    source => (
      rx.asyncScheduler.schedule(() => {
        throw new Error('boom');
      }),
      source
    ),
  ],
])('RxJS is back on real time after a subject that %s', async (_, subject) => {
  const { setTimeout, Date } = globalThis;
  await expect(runObservable([[1]], subject, { maxSteps: 100, virtualGlobals: true })).rejects.toThrow();
  await expectRealTime();
  expect([globalThis.setTimeout, globalThis.Date]).toEqual([setTimeout, Date]);
  expect(await emissionsOf([[1]], rx.observeOn(rx.asapScheduler))).toEqual(['1@0']);
});

describe('nesting', () => {
  test('a marble test inside a case', async () => {
    const marbleTest = () => new TestScheduler(() => undefined).run(() => rx.timer(50).subscribe());
    expect(await emissionsOf([['a']], rx.pipe(rx.delay(1), rx.tap(marbleTest), rx.delay(2)))).toEqual(['a@3']);
  });

  test('a case inside a marble test', () =>
    new TestScheduler((actual, expected) => expect(actual).toEqual(expected)).run(({ expectObservable }) => {
      const inner = emissionsOf([['a']], rx.delay(9), { promises: false });
      expectObservable(rx.timer(2)).toBe('--(a|)', { a: 0 });
      return expect(inner).resolves.toEqual(['a@9']);
    }));

  test('a case inside a case', async () => {
    const inner = value => emissionsOf([[value]], rx.delay(100));
    expect(await emissionsOf([['a', 'b']], rx.pipe(rx.mergeMap(inner), rx.delay(2)))).toEqual(['a@100@2', 'b@100@2']);
    await expectRealTime();
  });
});

test('cases that run at once keep their own time, and leave real-time code alone', async () => {
  const input = Array.from({ length: 300 }, (_, n) => [n]);
  const cases = [1, 2, 3].map(ms =>
    emissionsOf(
      input,
      rx.pipe(
        rx.mergeMap(async n => n),
        rx.delay(ms),
      ),
      { virtualGlobals: true },
    ),
  );
  const realTimes = rx.lastValueFrom(
    rx.interval(1).pipe(
      rx.take(5),
      rx.map(() => rx.asyncScheduler.now()),
      rx.min(),
    ),
  );
  expect((await Promise.all(cases)).map(emissions => emissions.at(-1))).toEqual(['299@300', '299@301', '299@302']);
  expect(await realTimes).toBeGreaterThan(1e12);
});

test('a second copy of RxJS is a clear error', async () => {
  let other;
  jest.isolateModules(() => (other = jest.requireActual('rxjs')));
  await expect(
    runObservable([[1]], source =>
      source.pipe(
        rx.map(n => n),
        other.delay(5),
        rx.catchError(() => rx.EMPTY),
      ),
    ),
  ).rejects.toThrow(/another copy of RxJS.*npm dedupe/);
});
