import * as rx from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import * as ds from 'rxjs-ltl/dstream';
import { add, through } from '../support/batches';

const marbles = body => new TestScheduler((actual, expected) => expect(actual).toEqual(expected)).run(body);

test('an interval that is too long for a real timer is waited for in parts', () =>
  marbles(({ expectObservable }) => {
    const month = 30 * 86_400_000;
    const delays = [];
    const scheduler = Object.create(rx.asyncScheduler);
    scheduler.schedule = (work, delay, state) => {
      delays.push(delay);
      return rx.asyncScheduler.schedule(work, delay, state);
    };
    for (const batches of [ds.queueStream([], month, scheduler), rx.NEVER.pipe(ds.discretize(month, scheduler))])
      expectObservable(
        batches.pipe(
          rx.take(2),
          rx.map(() => delays.every(delay => delay < 2 ** 31)),
        ),
      ).toBe(`${month}ms t ${month - 1}ms (t|)`, { t: true });
  }));

test('lengths and timeouts may be any safe integer', () => {
  const length = Number.MAX_SAFE_INTEGER;
  // With a cost that grew with the empty batches in the window, this would take minutes.
  const batches = [[1], ...Array(100_000).fill([]), [2]];
  expect(through(batches, ds.window({ length }), rx.last())).toEqual([[1, 2]]);
  expect(through([[1], [2]], ds.countByWindow({ length, slide: length }))).toEqual([]);
  const remember = ds.stateSnapshots((_, n, state) => state.update(n), { timeout: length });
  expect(through([[['a', 1]], []], remember)).toEqual([[['a', 1]], [['a', 1]]]);
});

test('a join that would not fit in memory is refused', () => {
  const pairs = Array(10_000).fill(['key', 1]);
  expect(() => through([pairs], ds.join(rx.of(pairs)))).toThrow(/at most 28,000,000 records.*cogroup/);
});

test('a time is refused only where the steps of its window can no longer be told apart', () => {
  const windowsOf = length => through([[2 ** 40]], ds.eventWindow(Number, { length, delay: 0 })).flat();
  expect(windowsOf(2 ** 20)).toHaveLength(1);
  expect(() => windowsOf(2 ** -20)).toThrow('small enough');
});

const size = { length: 2 };
const other = rx.of([]);

/** Good arguments for each operator, with all of its options. */
const ARGUMENTS = {
  window: [{ length: 2, slide: 1 }],
  countByWindow: [size],
  countByValueAndWindow: [size],
  groupByKeyAndWindow: [size],
  reduceByWindow: [add, { ...size, inverse: add }],
  reduceByKeyAndWindow: [add, { ...size, inverse: add, filter: add }],
  updateStateByKey: [add, {}],
  mapWithState: [add, { timeout: 1, onTimeout: add }],
  stateSnapshots: [add, {}],
  union: [other],
  transformWith: [other, add],
  cogroup: [other],
  join: [other],
  leftOuterJoin: [other],
  rightOuterJoin: [other],
  fullOuterJoin: [other],
};

test.each(Object.entries(ARGUMENTS))('%s refuses each bad argument and option at once, by name', (name, good) => {
  for (const [index, argument] of good.entries()) {
    const create = bad => () => ds[name](...good.map((each, at) => (at === index ? bad : each)));
    expect(create('bad')).toThrow(new RegExp(`^${name}\\b`));
    if (argument.constructor !== Object) continue;
    for (const option of Object.keys(argument))
      expect(create({ ...argument, [option]: 'bad' })).toThrow(`${name}: ${option}`);
  }
});

test.each([
  ['window', ds.window(size)],
  ['groupByKeyAndWindow', ds.groupByKeyAndWindow(size)],
  ['reduceByWindow', ds.reduceByWindow(add, size)],
  ['updateStateByKey', ds.updateStateByKey(add)],
])('%s names itself when it is given something other than a batch', (name, operator) =>
  expect(() => through([1], operator)).toThrow(name),
);
