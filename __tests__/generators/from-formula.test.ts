import * as fc from 'fast-check';
import {
  always,
  and,
  batchGen,
  bind,
  consume,
  containsRecord,
  drawnFrom,
  evaluate,
  eventually,
  everyRecord,
  implies,
  next,
  not,
  once,
  or,
  release,
  solved,
  someRecord,
  streamGen,
  until,
} from 'rxjs-ltl';
import { sample, smallest, withShrinks } from '../support/generator-laws';

const digits = batchGen.ofNtoM(1, 2, fc.nat(9));
const has = record => containsRecord(batch => batch, record);
const wordsOf = (formula, options?) => streamGen.fromFormula(formula, digits, options);
const distinct = formula => [...new Set(sample(wordsOf(formula)).map(word => JSON.stringify(word)))].sort();
const even = batch => batch.length > 0 && batch.every(n => n % 2 === 0);

test.each([
  [
    'atoms together',
    always(
      and(even, batch => batch.length === 2),
      20,
    ),
  ],
  ['until', until(even, has(77), 6)],
  ['release', release(has(77), even, 6)],
  ['a response', always(implies(not(even), eventually(has(77), 3)), 5)],
  [
    'consume',
    always(
      consume(([first]) => eventually(has(first + 100), 2)),
      3,
    ),
  ],
  ['bind', bind(batch => batch[0] > 4 && and(has(-1), next(has(batch[0]))))],
  [
    'everyRecord',
    always(
      everyRecord(
        batch => batch.filter(n => n < 10),
        n => n > 2 && next(has(n + 100)),
      ),
      3,
    ),
  ],
  [
    'someRecord',
    someRecord(
      batch => batch,
      n => n > 7 && next(has(n)),
    ),
  ],
  ['a selector of something else', containsRecord(batch => batch.map(n => n + 1), 4)],
  ['omitted timeouts', and(always(even), eventually(has(2)), until(even, has(4)), always(eventually(has(8), 2)))],
  ['durations', and(always(even, { ms: 25 }), eventually(has(2), { ms: 10 }))],
])('every word for %s satisfies the formula, shrunk or not', (_, formula) => {
  const words = withShrinks(wordsOf(formula, { tickMs: 10 }), 15);
  expect(words.filter(word => evaluate(formula, word, { time: (_, index) => 10 * index }).value !== 'true')).toEqual(
    [],
  );
});

test('and unites, or chooses, and implies generates its conclusion', () => {
  expect(distinct(and(has('a'), has('b'), next(has('c'), 2)))).toEqual(['[["a","b"],[],["c"]]']);
  expect(distinct(or(has('a'), has('b')))).toEqual(['[["a"]]', '[["b"]]']);
  expect(distinct(implies(has('a'), has('b')))).toEqual(['[["b"]]']);
  const singles = batchGen.ofN(1, fc.nat(3));
  expect(
    sample(
      streamGen.fromFormula(
        and(
          b => b.includes(1),
          b => b.includes(2),
        ),
        singles,
      ),
      1,
    )[0][0].sort(),
  ).toEqual([1, 2]);
});

test('Example 9 of the paper', () => {
  expect(distinct(always(implies(has('b'), eventually(has('a'), 2)), 2))).toContain('[["a"],["a"]]');
});

test('an atom with its own generator needs no luck', () => {
  const rare = drawnFrom(
    batchGen.ofN(1, fc.integer({ min: 1e6, max: 2e6 })),
    not(batch => batch[0] < 1e6),
  );
  expect(smallest(wordsOf(eventually(rare, 5)))).toEqual([[1e6]]);
});

test('words shrink in length, and in values that later letters depend on', () => {
  expect(smallest(wordsOf(until(even, has(77), 30)))).toEqual([[77]]);
  expect(smallest(wordsOf(consume(([first]) => has(first + 100))), word => word[0][0] > 4)).toEqual([[5], [105]]);
});

test('what cannot be generated is a clear error', () => {
  expect(() => wordsOf(always(not(even), 2))).toThrow(/negation cannot be generated.*drawnFrom/);
  expect(() => wordsOf(next(solved(false)))).toThrow('no word satisfies false');
  expect(() => wordsOf(once(even))).toThrow('past operator');
  expect(() => wordsOf(always(even, { ms: 1 }))).toThrow('tickMs');
  expect(() => sample(wordsOf(consume(() => not(even))))).toThrow('negation');
  expect(() =>
    sample(
      wordsOf(
        next(b => b.length > 9),
        { tries: 5 },
      ),
    ),
  ).toThrow('no word satisfied `b => b.length > 9` in 5 tries');
  expect(() => sample(wordsOf(always(next(has(1))), { tries: 2 }))).toThrow('in 2 tries');
  expect(() => sample(wordsOf(next(even, 1e12)))).toThrow('smaller timeouts');
  expect(() => drawnFrom(digits, next(even))).toThrow('about one letter');
});
