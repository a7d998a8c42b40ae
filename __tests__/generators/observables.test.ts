import * as fc from 'fast-check';
import { delay, interval, map, mergeMap, take, throwError } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { batchGen, streamGen } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import { sample, smallest } from '../support/generator-laws';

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
