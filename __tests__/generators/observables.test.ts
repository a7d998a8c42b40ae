import * as fc from 'fast-check';
import {
  Observable,
  debounceTime,
  delay,
  interval,
  map,
  mergeMap,
  of,
  pipe,
  sampleTime,
  skip,
  startWith,
  take,
  tap,
  throwError,
  timeout,
  timer,
  toArray,
} from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { batchGen, explore, prefixOf, rules, streamGen } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import { sample, smallest, withShrinks } from '../support/generator-laws';

const one = arbitrary => sample(arbitrary, 1)[0];
const fixed = fc.constant([[1], [2], [3]]);

test('pipe runs on the virtual clock, and waits for delayed batches', () => {
  expect(one(streamGen.pipe(fixed, delay(2000)))).toEqual([[], [], [1], [2], [3]]);
  expect(one(streamGen.pipe(fixed, ds.window({ length: 2, slide: 2 })))).toEqual([[], [1, 2], []]);
});

test('pipe shrinks through its source', () => {
  const doubled = streamGen.pipe(
    streamGen.of(batchGen.of(fc.nat(100))),
    ds.map(n => 2 * n),
  );
  expect(smallest(doubled, word => word.flat().some(n => n > 20))).toEqual([[22]]);
});

test('fromObservable follows its parameters, and shrinks through them', () => {
  const beats = streamGen.fromObservable(fc.integer({ min: 1, max: 50 }), period => interval(period).pipe(take(2)));
  expect(smallest(beats, word => word.length > 4)).toEqual([[], [], [0], [], [1]]);
});

test('an observable that does not complete needs maxTicks, and one that fails is an error', () => {
  const endless = options => one(streamGen.fromObservable(fc.constant(2), period => interval(period), options));
  expect(endless({ maxTicks: 3 })).toEqual([[], [], [0]]);
  expect(() => endless()).toThrow(/did not complete.*maxTicks/);
  expect(() =>
    one(
      streamGen.pipe(
        fixed,
        mergeMap(async batch => batch),
      ),
    ),
  ).toThrow('cannot wait for promises');
  expect(() => one(streamGen.pipe(fixed, () => throwError(() => new Error('boom'))))).toThrow('boom');
  expect(() =>
    one(
      streamGen.pipe(
        fixed,
        map(batch => batch[0]),
      ),
    ),
  ).toThrow('not an array');
});

test('toObservable plays its data for each subscriber', () =>
  new TestScheduler((actual, expected) => expect(actual).toEqual(expected)).run(({ expectObservable }) => {
    const observable = one(streamGen.toObservable(streamGen.fromMarbles('-a---(bc)---#')));
    expectObservable(observable).toBe('-a---(bc)#');
    expectObservable(observable, '--^--!').toBe('---a');
    expectObservable(one(streamGen.toObservable(fc.constant([])))).toBe('|');
    expectObservable(one(streamGen.toObservable(fc.constant([[1], []]), { batches: true, tickMs: 2 }))).toBe('a-(b|)', {
      a: [1],
      b: [],
    });
  }));

test('toObservable prints as its data in a counterexample', () => {
  const observables = streamGen.toObservable(streamGen.fromMarbles('a-|'));
  expect(() => fc.assert(fc.property(observables, () => false))).toThrow(
    'Observable([["a"],[],[]], {"ending":{"kind":"C"}})',
  );
});

describe('all is virtual', () => {
  const captured = (create, options?) => streamGen.fromObservable(fc.constant(0), create, options);

  test('dates start at 0, and global timers follow them', () => {
    const stamps = new Observable(subscriber => {
      const beat = setInterval(() => subscriber.next([Date.now(), new Date().getTime(), performance.now()]), 2);
      return () => clearInterval(beat);
    });
    expect(one(captured(() => stamps.pipe(take(1))))).toEqual([[], [], [[2, 2, 2]]]);
    expect(
      one(
        streamGen.pipe(
          fixed,
          ds.map(() => Date.now()),
        ),
      ),
    ).toEqual([[0], [1000], [2000]]);
  });

  test.each([
    ['fromObservable', captured(() => of(Math.random(), crypto.randomUUID()))],
    [
      'pipe',
      streamGen.pipe(
        fixed,
        ds.map(() => Math.random()),
      ),
    ],
  ])('chance in %s follows the seed, and differs from case to case', (_, generator) => {
    expect(sample(generator, 5)).toEqual(sample(generator, 5));
    expect(new Set(sample(generator, 5).flat(2)).size).toBe(sample(generator, 5).flat(2).length);
  });

  test('chance stays the same while a case shrinks', () => {
    const drawn = withShrinks(
      streamGen.fromObservable(fc.integer({ min: 1, max: 1e6 }), n => of([n, Math.random()])),
      1,
    ).flat(2);
    expect(drawn.length).toBeGreaterThan(1);
    expect(new Set(drawn.map(([, chance]) => chance)).size).toBe(1);
  });

  test('a timer that outlives the observable does not lengthen the stream', () => {
    const leaky = () => (setTimeout(() => {}, 500), timer(2));
    expect(one(captured(leaky))).toEqual([[], [], [0]]);
  });

  test('the last value is kept with ticks of any length', () => {
    for (const length of [4, 30, 44, 82]) {
      const stream = batchGen.next(fc.constant(['x']), length - 1);
      const ending = one(streamGen.pipe(stream, toArray(), { batches: false, tickMs: 0.1 }));
      expect([ending.length, ending.at(-1)]).toEqual([length, [['x']]]);
    }
    for (let ms = 1; ms < 30; ms++) expect(one(captured(() => timer(ms), { tickMs: 0.1 })).at(-1)).toEqual([0]);
  });
});

describe('pipe with batches: false', () => {
  const piped = (stream, operator, options?) => streamGen.pipe(stream, operator, { batches: false, ...options });
  const typed = fc.constant(prefixOf({ 0: ['a', 'b'], 100: ['c'], 900: ['d'] }, { ticks: 2000 }));

  test('takes an operator on values, in ticks of a millisecond', () => {
    expect(one(piped(typed, debounceTime(300)))).toEqual(prefixOf({ 400: ['c'], 1200: ['d'] }, { ticks: 2000 }));
    expect(one(piped(fixed, delay(20), { tickMs: 10 }))).toEqual([[], [], [1], [2], [3]]);
  });

  test('runs it on an empty stream too', () => {
    expect(one(piped(fc.constant([]), startWith('a')))).toEqual([['a']]);
    expect(one(piped(fc.constant([]), delay(1)))).toEqual([]);
  });

  test('costs nothing for idle time', () => {
    expect(one(piped(batchGen.next(fc.constant(['x']), 1e14), delay(5)))[1e14 + 5]).toEqual(['x']);
  });

  test('maxTicks cuts the stream, and what would follow', () => {
    expect(
      one(
        piped(
          fixed,
          mergeMap(() => interval(2)),
          { maxTicks: 4 },
        ),
      ),
    ).toEqual([[], [], [0], [0]]);
    expect(one(piped(fixed, timeout(5), { maxTicks: 2 }))).toEqual([[1], [2]]);
    expect(() => one(piped(typed, timeout(5), { maxTicks: 6 }))).toThrow('Timeout');
    expect(() => piped(fixed, delay(1), { batches: 0 })).toThrow('batches must be one of');
  });

  test('explore chooses the gaps of its source', async () => {
    const clicks = piped(streamGen.events(fc.nat(9), { minEvents: 1 }), delay(3));
    const { counterexample } = await explore(clicks, input => input.pipe(debounceTime(60_000), skip(1))).check(
      rules.never(l => l.output),
      { seed: 1 },
    );
    expect([counterexample.length > 60_000, counterexample.flat()]).toEqual([true, [0, 0]]);
  });

  test('but keeps them short for an operator with a repeating timer', async () => {
    const longest = async operator => {
      let most = 0;
      const noting = tap(() => (most = Math.max(most, Date.now())));
      await explore(piped(streamGen.events(fc.nat(9)), pipe(noting, operator)), input => input).check(
        rules.never(() => false),
        { seed: 1, numRuns: 10, allow: ['vacuous'] },
      );
      return most;
    };
    expect(await longest(delay(1))).toBeGreaterThan(10_000_000);
    expect(await longest(sampleTime(10_000))).toBeLessThan(10_000_000);
  });
});

test.each([
  ['16.1s', 1, 16_100],
  ['1.001s', 1, 1001],
  ['4.35m', 1, 261_000],
  ['0.3ms', 0.1, 3],
  ['1s', 1000 / 60, 60],
])('a marble may last %s, with ticks of %d ms', (duration, tickMs, ticks) => {
  expect(one(streamGen.fromMarbles(duration, {}, { tickMs })).length).toBe(ticks);
});

test('a marble may last any whole number of ticks, and no fraction of one', () => {
  for (let ms = 1; ms < 70_000; ms += 397)
    expect(() => streamGen.fromMarbles(`${(ms / 1000).toFixed(3)}s`)).not.toThrow();
  expect(() => streamGen.fromMarbles('16.1001s')).toThrow(/whole number.*Set tickMs/);
});
