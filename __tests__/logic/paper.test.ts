import {
  always,
  and,
  consume,
  evaluate,
  eventually,
  formatFormula,
  implies,
  named,
  next,
  nextForm,
  or,
  release,
  safeWordLength,
  solved,
  until,
} from 'rxjs-ltl';

const [a, b, c] = ['a', 'b', 'c'].map(name => named(name, letter => letter === name));
const times = [0, 2, 3, 6];
const onWord = formula => evaluate(formula, 'bbaa', { time: (_, index) => times[index] });

const aThenA = always(implies(a, next(a)), 3);
const bAnswered = always(implies(b, eventually(a, 2)), 2);
const bUntilTwoAs = until(b, next(and(a, next(a))), 2);
const timeoutFromLetter = consume((letter, time) => always(solved(letter === 'b'), time + 6));

test.each([
  [eventually(c, 4), 'false'],
  [eventually(c, 5), 'inconclusive'],
  [always(or(a, b), 5), 'inconclusive'],
  [until(b, a, 2), 'false'],
  [until(b, a, 5), 'true'],
  [release(a, b, 2), 'true'],
  [aThenA, 'true'],
  [bAnswered, 'false'],
  [bUntilTwoAs, 'true'],
  [timeoutFromLetter, 'true'],
])('Example 2, formula %#', (formula, value) => expect(onWord(formula).value).toBe(value));

test('the sum after Example 2 reaches 5 in the times, not in the values', () => {
  const word = [
    [0, 0],
    [1, 2],
    [2, 3],
  ];
  const sumReaches5 = part =>
    eventually(
      consume(x => consume(y => x[part] + y[part] >= 5)),
      2,
    );
  expect([0, 1].map(part => evaluate(sumReaches5(part), word).value)).toEqual(['false', 'true']);
});

test('Example 3: positive outputs, and time that never decreases', () => {
  const positive = always(l => l.output.every(n => n > 0), 10);
  const word = Array.from({ length: 10 }, (_, index) => ({ output: [index + 1] }));
  expect(evaluate(positive, word).value).toBe('true');
  expect(evaluate(positive, word.with(9, { output: [0] })).value).toBe('false');
  expect(
    evaluate(
      always(
        consume((_, first) => consume((_, second) => first <= second)),
        9,
      ),
      word,
    ).value,
  ).toBe('true');
});

test('Examples 4, 6 and 7: stepwise evaluation reads only the letters it needs', () => {
  expect([bAnswered, bUntilTwoAs, timeoutFromLetter].map(formula => onWord(formula).consumed)).toEqual([2, 4, 4]);
  expect(onWord(nextForm(timeoutFromLetter)).value).toBe('true');
});

test.each([
  [eventually(c, 4), 'or(c, next(c), next(c, 2), next(c, 3))'],
  [until(b, a, 2), 'or(a, and(b, next(a)))'],
  [release(a, b, 2), 'or(and(b, next(b)), and(a, b), and(b, next(and(a, b))))'],
  [bAnswered, 'and(implies(b, or(a, next(a))), next(implies(b, or(a, next(a)))))'],
  [bUntilTwoAs, 'or(next(and(a, next(a))), and(b, next(next(and(a, next(a))))))'],
])('Example 5, next form %#', (formula, text) => expect(formatFormula(nextForm(formula))).toBe(text));

test('Example 8: safe word lengths', () => {
  expect([aThenA, bUntilTwoAs, timeoutFromLetter].map(safeWordLength)).toEqual([4, 4, undefined]);
});
