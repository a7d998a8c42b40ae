import * as rx from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { prefixOf, runDStream } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import { currentBatchKind } from '../../src/dstream/closing-batch';
import { through } from '../support/batches';

const marbles = body => new TestScheduler((actual, expected) => expect(actual).toEqual(expected)).run(body);
const windows = rx.pipe(
  ds.eventWindow(time => time, { length: 10, delay: 0 }),
  ds.flatMap(({ records }) => records),
);
const completing = batches => prefixOf(batches, { ending: { kind: 'C' } });

test('the closing batch of discretize outlasts the other side, whatever lies between', () =>
  marbles(({ cold, expectObservable }) => {
    const batches = (diagram, ms) => cold(diagram).pipe(ds.discretize(ms));
    const values = { x: ['a'], y: ['b'], e: [] };
    expectObservable(batches('a---b|', 3).pipe(ds.union(batches('----|', 3)))).toBe('---x-(y|)', values);
    expectObservable(batches('----|', 3).pipe(ds.union(batches('a---b|', 3)))).toBe('---x-(y|)', values);
    expectObservable(rx.of([]).pipe(ds.union(batches('-b|', 9).pipe(rx.startWith([]))))).toBe('e-(y|)', values);

    const shared = batches('a---b|', 3).pipe(rx.share());
    expectObservable(shared).toBe('---x-(y|)', values);
    expectObservable(shared.pipe(ds.union(rx.of([])))).toBe('---x-(y|)', values);
    const sharedAndShort = batches('-b|', 9).pipe(rx.share());
    expectObservable(sharedAndShort).toBe('--(y|)', values);
    expectObservable(sharedAndShort.pipe(ds.union(rx.EMPTY))).toBe('--(y|)', values);
  }));

test('where no closing batch can come, the shorter side ends the result at once', () =>
  marbles(({ cold, expectObservable, expectSubscriptions }) => {
    const long = cold('a-----a', { a: [1] });
    expectObservable(long.pipe(ds.union(cold('b-|', { b: [2] })))).toBe('x-|', { x: [1, 2] });
    expectSubscriptions(long.subscriptions).toBe('^-!');
  }));

test('an endless synchronous side is stopped', () => {
  expect(through([[1]], windows, ds.union(rx.range(0, Infinity).pipe(rx.map(n => [n]))))).toEqual([[0], [1, 1]]);
});

test('what follows a closing batch is not taken for one', () => {
  expect(through([[1]], windows, rx.endWith([2]), ds.union(rx.of([])))).toEqual([[], [1]]);
});

test('a closing batch is exempt from the check of slides, through two unions; the others are not', async () => {
  const inputs = { first: [['a'], ['b'], ['c']], times: completing([[1], [2]]), last: completing([['x'], ['y']]) };
  const unite =
    operator =>
    ({ first, times, last }) =>
      times.pipe(operator, ds.union(first), ds.union(last));
  expect((await runDStream(inputs, unite(windows))).emissions).toEqual([
    ['a', 'x'],
    ['b', 'y'],
    [1, 2, 'c'],
  ]);
  await expect(runDStream(inputs, unite(rx.pipe(ds.window({ length: 2, slide: 2 }), windows)))).rejects.toThrow(
    'different slides',
  );
});

test('each batch keeps its kind through unions and further windows', () => {
  const kinds = (...operators) => through([[1], [2]], ...operators, rx.map(currentBatchKind));
  const withPlain = ds.union(rx.of([], [], []));
  expect(kinds(withPlain)).toEqual(['plain', 'plain']);
  expect(kinds(windows, withPlain)).toEqual(['before-closing', 'before-closing', 'closing']);
  expect(kinds(windows, windows)).toEqual(['before-closing', 'before-closing', 'closing', 'closing']);
});

test('a side is not subscribed to once an earlier one has failed', () => {
  const subscribe = jest.fn();
  const united = rx.throwError(() => 'lost').pipe(ds.union(new rx.Observable(subscribe)));
  united.subscribe({ error: () => undefined });
  expect(subscribe).not.toHaveBeenCalled();
});
