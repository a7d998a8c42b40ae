import { of } from 'rxjs';
import { always, evaluate, eventually, everyRecord, implies, prefixOf, runObservable } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import { add, through } from './support/batches';
import { longTest } from './support/long-run';

const yes = () => true;
function* numbers(length) {
  for (let n = 0; n < length; n++) yield n;
}

test('a timeout of 10¹² on a word of 2 million letters', () => {
  const formula = always(
    implies(
      yes,
      eventually(n => n === 1_999_999, 1e12),
    ),
    1e12,
  );
  expect(evaluate(formula, numbers(2e6))).toMatchObject({ value: 'inconclusive', consumed: 2e6 });
});

test('a batch of a million records', () => {
  expect(
    evaluate(
      everyRecord(
        l => l,
        n => n < 999_999,
      ),
      [[...numbers(1e6)]],
    ).cause.causes[0].bound,
  ).toBe(999_999);
});

test('a word of 2 million letters, and a batch of a million records', async () => {
  const run = await runObservable(prefixOf({ 1_999_999: Array(1e6).fill(1) }), source => source);
  expect([run.letters.length, run.emissions.length]).toEqual([2e6, 1e6]);
});

longTest('the engine on a batch of a million records', () => {
  const batch = Array.from({ length: 1e6 }, (_, n) => n);
  const operators = [
    ds.flatMap(n => [n]),
    ds.union(of(batch)),
    ds.window({ length: 2 }),
    ds.mapToPair(n => [n % 2, 1]),
    ds.reduceByKey(add),
  ];
  expect(through([batch], ...operators)).toEqual([
    [
      [0, 1e6],
      [1, 1e6],
    ],
  ]);
});
