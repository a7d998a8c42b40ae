import { lastValueFrom, take, toArray } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { runObservable } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import { through } from '../support/batches';

const marbles = body => new TestScheduler((actual, expected) => expect(actual).toEqual(expected)).run(body);

test('queueStream emits after each interval, then empty batches, and picks up additions', () =>
  marbles(({ cold, expectObservable }) => {
    const queue = [[1]];
    cold('-----x').subscribe(() => queue.push([2]));
    expectObservable(ds.queueStream(queue, 2).pipe(take(3))).toBe('--a-b-(c|)', { a: [1], b: [], c: [2] });
    expectObservable(ds.queueStream(new Set([[1]]), 1).pipe(take(2))).toBe('-a(b|)', { a: [1], b: [] });
  }));

test('the engine works on real time', async () => {
  const records = ds
    .queueStream([[1], [2, 3]], 2)
    .pipe(take(2), ds.records(), ds.discretize(1), ds.records(), toArray());
  expect(await lastValueFrom(records)).toEqual([1, 2, 3]);
});

test('discretize emits empty batches, flushes on completion, and passes errors on', () =>
  marbles(({ cold, expectObservable, expectSubscriptions }) => {
    const source = cold('ab----c|');
    expectObservable(source.pipe(ds.discretize(3))).toBe('---x--y(z|)', { x: ['a', 'b'], y: [], z: ['c'] });
    expectSubscriptions(source.subscriptions).toBe('^------!');
    expectObservable(cold('a#').pipe(ds.discretize(3))).toBe('-#');
  }));

test.each(['inputs-first', 'timers-first'])('with %s, a value on a boundary opens the next batch', async ties => {
  const run = await runObservable([['a'], [], ['b'], [], ['c']], ds.discretize(2), { ties, quietTicks: 2 });
  expect(run.emissions).toEqual([['a'], ['b'], ['c']]);
});

test('print logs the first records and passes the batch on', () => {
  const log = jest.spyOn(console, 'log').mockImplementation();
  expect(through([['a', NaN, 3], []], ds.print(2))).toEqual([['a', NaN, 3], []]);
  expect(log.mock.calls.map(([text]) => text.split('\n').slice(3))).toEqual([['"a"', 'NaN', '...'], []]);
  log.mockRestore();
});
