import * as fc from 'fast-check';
import { delay } from 'rxjs';
import { eventually, runDStream, runObservable } from 'rxjs-ltl';
import { matchers } from 'rxjs-ltl/jest';

const soon = eventually(letter => letter === 'b', 2);

test('a true verdict satisfies the matcher, a false one its negation, and an inconclusive one neither', () => {
  expect(['a', 'b']).toSatisfyFormula(soon);
  expect(['a', 'a']).not.toSatisfyFormula(soon);
  expect(() => expect(['a', 'a']).toSatisfyFormula(soon)).toThrow(/to be true[^]*should have held by instant 1/);
  expect(() => expect(['b']).not.toSatisfyFormula(soon)).toThrow(/to be false[^]*is true/);
  expect(() => expect(['a']).toSatisfyFormula(soon)).toThrow('inconclusive');
  expect(() => expect(['a']).not.toSatisfyFormula(soon)).toThrow('inconclusive');
});

test('a word can be timed, and a run shows its timeline', async () => {
  expect([0, 9]).not.toSatisfyFormula(
    eventually(n => n === 9, { ms: 5 }),
    { time: n => n },
  );
  const run = await runObservable([['a']], delay(3));
  expect(run).toSatisfyFormula(eventually(l => l.output.includes('a')));
  expect(() => expect(run).toSatisfyFormula(eventually(l => l.output.includes('a'), 2))).toThrow('Timeline:');
});

test('batches are multisets unless ordered', async () => {
  const run = await runDStream([[1, 2, 2], []], source => source);
  expect(run).toHaveBatches([[2, 1, 2], []]);
  expect(run.emissions).toHaveBatches([[1, 2, 2], []], { ordered: true });
  expect(run).not.toHaveBatches([[2, 1, 2], []], { ordered: true });
  expect(() => expect(run).toHaveBatches([[1, 2, 3], []])).toThrow('Batch 0: missing [3], unexpected [2]');
  expect(() => expect(run).toHaveBatches([[1, 2, 2]])).toThrow('Expected 1 batch, received 2');
  expect(() => expect(run).not.toHaveBatches([[1, 2, 2], []])).toThrow('Expected other batches');
});

describe('records are compared as by toEqual', () => {
  class Money {
    constructor(amount, note) {
      Object.assign(this, { amount, note });
    }
  }
  expect.addEqualityTesters([(a, b) => (a instanceof Money && b instanceof Money ? a.amount === b.amount : undefined)]);
  const passes = assertion => {
    try {
      return (assertion(), true);
    } catch {
      return false;
    }
  };
  const RECORDS = [
    0,
    -0,
    1,
    'a',
    { id: 1 },
    { id: 1, x: undefined },
    new Set([1]),
    new Set([2]),
    new Money(1, 'a'),
    new Money(1, 'b'),
  ];
  const MATCHERS = [expect.any(Number), expect.anything(), { id: expect.any(Number) }, expect.not.stringMatching('a')];
  const ordersOf = list =>
    list.length === 0
      ? [[]]
      : list.flatMap((first, at) => ordersOf(list.toSpliced(at, 1)).map(rest => [first, ...rest]));

  test('in some order, or in the given one, and .not is the opposite', () => {
    const record = fc.constantFrom(...RECORDS);
    const pair = fc.oneof(
      record.map(same => [same, same]),
      fc.tuple(record, fc.constantFrom(...MATCHERS)),
      fc.tuple(record, record),
    );
    fc.assert(
      fc.property(fc.array(pair, { maxLength: 3 }), fc.nat(), fc.boolean(), (pairs, order, ordered) => {
        const orders = ordersOf(pairs.map(([got]) => got));
        const [batch, wanted] = [orders[order % orders.length], pairs.map(([, each]) => each)];
        const isEqual = (ordered ? [batch] : orders).some(each => passes(() => expect(each).toEqual(wanted)));
        expect([
          passes(() => expect([batch]).toHaveBatches([wanted], { ordered })),
          passes(() => expect([batch]).not.toHaveBatches([wanted], { ordered })),
        ]).toEqual([isEqual, !isEqual]);
      }),
      { numRuns: 150 },
    );
  });

  test('a matcher gives up a record that only another fits', () => {
    expect([[1, 'a', {}]]).toHaveBatches([[expect.anything(), expect.any(String), expect.any(Number)]]);
    expect([[1, 2]]).toHaveBatches([[expect.any(Number), expect.closeTo(1)]]);
    expect([[new Money(1, 'a'), new Money(2, 'a')]]).toHaveBatches([[new Money(2, 'b'), new Money(1, 'b')]]);
    expect([[1, 'a']]).not.toHaveBatches([[expect.any(Number), 1]]);
  });

  test('a matcher may stand for a batch, and is printed by name', () => {
    expect([[1, 2], []]).toHaveBatches([expect.arrayContaining([2]), []]);
    expect([[1, 2], []]).not.toHaveBatches([expect.arrayContaining([3]), []]);
    expect(() => expect([['a']]).toHaveBatches([[expect.any(Number)]])).toThrow('missing [Any<Number>]');
  });

  test('a large batch is not compared pair by pair', () => {
    const batch = Array.from({ length: 2000 }, (_, id) => id);
    const countFor = wanted => {
      let count = 0;
      const context = { equals: (a, b) => (count++, a === b), utils: {} };
      return [matchers.toHaveBatches.call(context, [batch], [wanted]).pass, count < 110_000];
    };
    expect(countFor(batch.toReversed())).toEqual([true, true]);
    expect(countFor(batch.map(id => -1 - id))).toEqual([false, true]);
  });
});

test('a wrong subject fails the negation too', async () => {
  const pending = runObservable([[[1]]], source => source);
  expect(() => expect(pending).not.toSatisfyFormula(soon)).toThrow('Await');
  expect(() => expect(pending).not.toHaveBatches([])).toThrow('an array of batches');
  const run = await pending;
  expect(() => expect(run).not.toHaveBatches([])).toThrow('a single DStream');
});
