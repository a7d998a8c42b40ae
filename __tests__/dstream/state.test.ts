import * as fc from 'fast-check';
import * as ds from 'rxjs-ltl/dstream';
import { add, through } from '../support/batches';

const runningSum = (key, value, state) => {
  state.update((state.value ?? 0) + value);
  return `${key}${state.value}`;
};

test('updateStateByKey calls idle and seeded keys too, and removes on undefined', () => {
  const decay = ds.updateStateByKey((values, state = 0) => values.reduce(add, state - 1) || undefined, {
    initial: new Map([['old', 2]]).entries(),
  });
  for (let round = 0; round < 2; round++) {
    expect(through([[['new', 3]], [], []], decay)).toEqual([
      [
        ['old', 1],
        ['new', 2],
      ],
      [['new', 1]],
      [],
    ]);
  }
});

test('mapWithState runs for each record, and a removed key starts afresh', () => {
  expect(
    through(
      [
        [
          ['k', 1],
          ['k', 2],
        ],
        [],
      ],
      ds.mapWithState(runningSum, { initial: [['k', 10]] }),
    ),
  ).toEqual([['k11', 'k13'], []]);
  const resetting = (key, value, state) => (value === 0 ? state.remove() : runningSum(key, value, state));
  expect(
    through(
      [
        [
          ['k', 1],
          ['k', 0],
          ['k', 2],
        ],
      ],
      ds.mapWithState(resetting),
    ),
  ).toEqual([['k1', 'k2']]);
});

test('a key times out in the first batch past its timeout, after the records, and a record restarts its clock', () => {
  const options = { timeout: 1, initial: [['seed', 0]], onTimeout: (key, sum) => `${key} ended at ${sum}` };
  const batches = [
    [
      ['a', 1],
      ['b', 1],
    ],
    [],
    [['b', 1]],
    [],
    [],
  ];
  expect(through(batches, ds.mapWithState(runningSum, options))).toEqual([
    ['a1', 'b1'],
    [],
    ['b2', 'seed ended at 0', 'a ended at 1'],
    [],
    ['b ended at 2'],
  ]);
  expect(through(batches, ds.stateSnapshots(runningSum, options), ds.keys())).toEqual([
    ['seed', 'a', 'b'],
    ['seed', 'a', 'b'],
    ['b'],
    ['b'],
    [],
  ]);
});

test('an earlier snapshot is not changed by a later batch', () => {
  expect(through([[['k', 1]], [['k', 1]]], ds.stateSnapshots(runningSum))).toEqual([[['k', 1]], [['k', 2]]]);
});

test('misuse', () => {
  expect(() =>
    through(
      [[['k', 1]]],
      ds.mapWithState((_key, _value, state) => [state.remove(), state.update(1)]),
    ),
  ).toThrow('has been removed');
  expect(() => ds.mapWithState(runningSum, { timeout: 0 })).toThrow(RangeError);
  expect(() => ds.mapWithState(runningSum, { onTimeout: () => 1 })).toThrow('timeout must be');
  expect(() => ds.updateStateByKey(add, { seed: [] })).toThrow('unknown option "seed"');
});

test('states and time-outs agree with a plain map that is searched after each batch', () => {
  // A record of 0 removes its key's state, one of 1 leaves it as it is, and any other adds to it.
  const project = (key, value, state) => {
    if (value === 0) state.remove();
    if (value > 1) return runningSum(key, value, state);
  };
  const records = fc.array(fc.tuple(fc.constantFrom('a', 'b', 'c'), fc.nat(3)), { maxLength: 3 });
  const onTimeouts = fc.constantFrom(undefined, (key, sum) => (key === 'a' ? undefined : `${key} left at ${sum}`));
  const property = fc.property(
    fc.array(records),
    fc.integer({ min: 1, max: 3 }),
    onTimeouts,
    (batches, timeout, onTimeout) => {
      const states = new Map();
      const expected = batches.map((batch, index) => {
        const results = [];
        for (const [key, value] of batch) {
          const sum = value > 1 ? (states.get(key)?.sum ?? 0) + value : states.get(key)?.sum;
          states.delete(key);
          if (value > 0 && sum !== undefined) states.set(key, { sum, index });
          if (value > 1) results.push(`${key}${sum}`);
        }
        for (const [key, last] of states) {
          if (index - last.index <= timeout) continue;
          states.delete(key);
          results.push(onTimeout?.(key, last.sum));
        }
        return { results: results.filter(Boolean), keys: [...states.keys()].sort() };
      });
      const results = through(batches, ds.mapWithState(project, { timeout, onTimeout }));
      const keys = through(batches, ds.stateSnapshots(project, { timeout }), ds.keys());
      expect(results.map((each, index) => ({ results: each, keys: [...keys[index]].sort() }))).toStrictEqual(expected);
    },
  );
  fc.assert(property, { numRuns: 50 });
});
