import assert from 'node:assert';
import {
  and,
  at,
  bind,
  containsRecord,
  evaluate,
  eventually,
  implies,
  not,
  now,
  once,
  or,
  passes,
  sameRecords,
  sameSet,
  solved,
} from 'rxjs-ltl';

const on = (formula, letter) => evaluate(formula, [letter]).value;
const boom = () => {
  throw new Error('boom');
};

test('a predicate gets the letter and its time', () => {
  const predicate = jest.fn(() => true);
  evaluate(now(predicate), ['x'], { time: () => 7 });
  expect(predicate.mock.calls).toEqual([['x', 7]]);
});

test('at tests the selected part', () => {
  expect(
    [1, 2].map(n =>
      on(
        at(
          l => l.n,
          n => n > 1,
        ),
        { n },
      ),
    ),
  ).toEqual(['false', 'true']);
});

test('containsRecord compares by value', () => {
  const formula = containsRecord(l => l, [15, { ok: false }]);
  expect(on(formula, [1, [15, { ok: false }]])).toBe('true');
  expect(on(formula, [['15', { ok: false }]])).toBe('false');
});

test.each([
  [[1, 2], [2, 1], 'true', 'true'],
  [[1, 1, 2], [2, 1], 'true', 'false'],
  [[1], [1, 1], 'true', 'false'],
  [[1], [1, 2], 'false', 'false'],
  [[1, 2], [1], 'false', 'false'],
])('%j against %j is %s as a set and %s as a multiset', (actual, expected, asSet, asMultiset) => {
  expect(
    on(
      sameSet(
        l => l,
        () => expected,
      ),
      actual,
    ),
  ).toBe(asSet);
  expect(
    on(
      sameRecords(
        l => l,
        () => expected,
      ),
      actual,
    ),
  ).toBe(asMultiset);
});

test('passes is false for a failed assertion of jest or of Node', () => {
  expect(
    [1, 2].map(n =>
      on(
        passes(l => expect(l).toBe(2)),
        n,
      ),
    ),
  ).toEqual(['false', 'true']);
  expect(
    [1, 2].map(n =>
      on(
        passes(l => assert.equal(l, 2)),
        n,
      ),
    ),
  ).toEqual(['false', 'true']);
});

test('any other exception is no truth value, even under not', () => {
  expect(() => on(not(passes(boom)), 1)).toThrow('boom');
  expect(() => on(not(boom), 1)).toThrow('boom');
  expect(() => on(not(passes(l => expect(l).toBeGreaterThan(1))), 'text')).toThrow('must be a number');
  expect(() =>
    on(
      not(
        passes(() => {
          throw null;
        }),
      ),
      1,
    ),
  ).toThrow();
});

test('a formula that is built inside a predicate is an error, unless it is evaluated there', () => {
  expect(() => on(l => l.every(() => eventually(() => false)), [1])).toThrow(/builds a formula.*everyRecord/);
  expect(() => on(l => l.some(() => once(() => false)), [1])).toThrow('builds a formula');
  expect(
    on(
      l =>
        evaluate(
          bind(() => eventually(n => n > 1)),
          l,
        ).value === 'true',
      [1, 2],
    ),
  ).toBe('true');
});

test('connectives stop once they are decided', () => {
  expect(on(and(solved(false), boom), 1)).toBe('false');
  expect(
    on(
      or(() => true, boom),
      1,
    ),
  ).toBe('true');
  expect(
    on(
      implies(() => false, boom),
      1,
    ),
  ).toBe('true');
});

test('an empty and is true, and an empty or is false', () => {
  expect([and(), or(), not(and()), not(or())].map(formula => on(formula, 1))).toEqual([
    'true',
    'false',
    'false',
    'true',
  ]);
});
