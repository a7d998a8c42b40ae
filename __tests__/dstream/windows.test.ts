import * as fc from 'fast-check';
import { from, map } from 'rxjs';
import * as ds from 'rxjs-ltl/dstream';
import { add, subtract, through } from '../support/batches';
import { casesUpTo } from '../support/long-run';

const sorted = batches => batches.map(batch => [...batch].sort());

test('windows agree with a recount, whatever their length and slide', () => {
  const pairs = fc.array(
    fc.array(fc.tuple(fc.constantFrom('x', 'y', 'z'), fc.integer({ min: 1, max: 9 })), { maxLength: 3 }),
    { maxLength: 20, size: 'max' },
  );
  const size = fc.integer({ min: 1, max: 5 });
  fc.assert(
    fc.property(pairs, size, size, (batches, length, slide) => {
      const window = { length, slide };
      const contents = batches.flatMap((_, index) =>
        (index + 1) % slide === 0 ? [batches.slice(Math.max(0, index + 1 - length), index + 1).flat()] : [],
      );
      const sums = sorted(through(contents, ds.reduceByKey(add)));
      const totals = operator => through(batches, ds.values(), operator).map(([total]) => total ?? 0);
      expect(through(batches, ds.window(window))).toEqual(contents);
      expect(through(batches, ds.groupByKeyAndWindow(window))).toEqual(through(contents, ds.groupByKey()));
      expect(sorted(through(batches, ds.reduceByKeyAndWindow(add, window)))).toEqual(sums);
      expect(
        sorted(
          through(
            batches,
            ds.reduceByKeyAndWindow(add, { ...window, inverse: subtract, filter: ([, sum]) => sum !== 0 }),
          ),
        ),
      ).toEqual(sums);
      expect(sorted(through(batches, ds.countByValueAndWindow(window)))).toEqual(
        sorted(through(contents, ds.countByValue())),
      );
      expect(totals(ds.countByWindow(window))).toEqual(contents.map(records => records.length));
      for (const inverse of [undefined, subtract]) {
        expect(totals(ds.reduceByWindow(add, { ...window, inverse }))).toEqual(
          contents.map(records => records.map(([, n]) => n).reduce(add, 0)),
        );
      }
    }),
    { seed: 1, numRuns: casesUpTo(300) },
  );
});

test('countByWindow is empty before any data, and zero after it', () => {
  expect(through([[], [5], [], []], ds.countByWindow({ length: 2 }))).toEqual([[], [1], [1], [0]]);
});

test('the default slide is one batch, and zero counts are dropped', () => {
  expect(through([['x'], [], []], ds.countByValueAndWindow({ length: 2 }))).toEqual([[['x', 1]], [['x', 1]], []]);
});

test('an inverse window subtracts before it adds, and keeps keys that reach zero', () => {
  const traced = ds.reduceByKeyAndWindow((a, b) => `(${a}+${b})`, { length: 1, inverse: (a, b) => `(${a}-${b})` });
  expect(
    through(
      [
        [['k', 'a']],
        [
          ['k', 'b'],
          ['k', 'c'],
        ],
      ],
      traced,
    )[1],
  ).toEqual([['k', '((a-a)+(b+c))']]);
  expect(through([[['k', 1]], [], []], ds.reduceByKeyAndWindow(add, { length: 1, inverse: subtract })).at(-1)).toEqual([
    ['k', 0],
  ]);
});

test('the filter drops carried state too; dropping a key too early is an error', () => {
  const large = length => ds.reduceByKeyAndWindow(add, { length, inverse: subtract, filter: ([, sum]) => sum > 2 });
  expect(through([[['k', 2]], [['k', 3]]], large(5))).toEqual([[], [['k', 3]]]);
  expect(() => through([[['k', 2]], [], []], large(2))).toThrow('the filter dropped the key "k"');
});

test('windows that share no batches may have any key dropped', () => {
  const large = ds.reduceByKeyAndWindow(add, { length: 1, inverse: subtract, filter: ([, sum]) => sum > 2 });
  expect(through([[['k', 2]], []], large)).toEqual([[], []]);
});

test('a window of a window counts the inner windows', () => {
  expect(
    through([['a'], ['b'], ['c'], ['d']], ds.window({ length: 2 }), ds.window({ length: 2, slide: 2 })).map(batch =>
      batch.join(''),
    ),
  ).toEqual(['aab', 'bccd']);
});

test('state belongs to the subscription, and survives a source that reuses its array', () => {
  const window = ds.window({ length: 2 });
  const reused = [];
  const source = () => from([1, 2]).pipe(map(n => Object.assign(reused, [n])));
  for (let round = 0; round < 2; round++) expect(through([], source, window)).toEqual([[1], [1, 2]]);
});

test.each([{ length: 0 }, { length: 1.5 }, { length: 2, slide: -1 }, {}])(
  '%j is a RangeError when the operator is built',
  window => {
    expect(() => ds.window(window)).toThrow(RangeError);
    expect(() => ds.reduceByKeyAndWindow(add, window)).toThrow('measured in batches');
  },
);
