import * as rx from 'rxjs';
import { always, and, bind, eventually, historically, implies, next, not, once, or, prefixOf, until } from 'rxjs-ltl';
import { outcomeOf, scaledCase } from '../support/scaled-case';

const yes = () => true;
const beat = l => l.output.length > 0;
const quiet = l => l.output.length === 0;
const timed = test => (l, time) => time >= 0 && test(l);
const forever = { quietTicks: 'forever' };

// The subject emits in ticks 0 and 5, and is at rest after 6.
const outcome = (formula, options = {}) =>
  outcomeOf(scaledCase(rx.identity, formula, { input: prefixOf({ 0: [1], 5: [1] }), ...options }));

describe("with 'auto', a verdict that is true at rest", () => {
  test.each([
    ['an until', always(until(yes, beat, 6))],
    ['a negated always', always(not(always(quiet, 6)))],
    ['a duration', always(eventually(beat, { ms: 50 })), { tickMs: 10 }],
    ['a once, in the first silent tick', always(or(once(beat, 1), (_, time) => time < 6))],
  ])('is overturned by the timeout of %s', (_, formula, options = {}) =>
    expect(outcome(formula, options)).toMatch(/^false/),
  );

  test.each([
    ['a past operator that a silent letter refutes', always(or(historically(beat, 3), (_, time) => time < 6))],
    ['an always that one does', always(implies((_, time) => time === 6, always(beat, 1)))],
    ['a next', always(implies((_, time) => time === 6, and(next(beat), eventually(yes, 9))))],
    ['an until whose left side fails first', always(implies((_, time) => time === 6, until(beat, beat, 50)))],
    ['the same with a duration', always(implies((_, time) => time === 6, until(beat, beat, { ms: 50 })))],
    [
      'a past timeout that ran out earlier',
      or(
        once(() => false, 2),
        always(and(beat, eventually(yes, 2))),
        always(implies((_, time) => time === 6, and(beat, eventually(yes, 2)))),
      ),
    ],
    [
      'a future one that did',
      or(
        eventually(() => false, { ms: 3 }),
        always(implies((_, time) => time === 6, and(beat, eventually(yes, 2)))),
      ),
    ],
  ])('is not overturned by %s', (_, formula) =>
    expect(outcome(and(formula, always(eventually(yes, 2))))).toBe('true after 6'),
  );

  test.each([
    [5, 'true after 6'],
    [6, 'false after 7'],
    [7, 'false after 8'],
  ])(
    'is overturned by a duration that began at 0 and lasts %i ticks only if that ends in the silence',
    (ticks, expected) => {
      // The other side of the or is true at rest, and fails in the first silent tick.
      const formula = or(
        eventually(() => false, { ms: 10 * ticks - 1 }),
        always((_, time) => time < 60),
      );
      expect(outcome(formula, { tickMs: 10 })).toBe(expected);
    },
  );

  test('is not read on unless a timeout is running', () => {
    for (const wrap of [formula => formula, formula => bind(() => formula)]) {
      const seen = [];
      outcome(wrap(always((_, time) => seen.push(time) > 0)));
      expect(Math.max(...seen)).toBeLessThanOrEqual(6);
    }
  });
});

describe('a formula that takes the time', () => {
  test.each([6, 500])('is watched for about a fifth of the bound, after an input of %i ticks', ticks => {
    let last;
    const formula = always((_, time) => (last = time) >= 0);
    expect(outcome(formula, { ...forever, input: prefixOf({ [ticks - 1]: [1] }) })).toBe(`true after ${ticks}`);
    expect(Math.floor((last - ticks) / 100)).toBe(2);
  });

  test('is stepped to a deadline within ten times the bound, and cut before any other', () => {
    const never = ticks =>
      eventually(
        timed(() => false),
        ticks,
      );
    expect(outcome(never(1000), { bound: 100 })).toBe('false after 1000');
    expect(outcome(never(1500), { bound: 100, input: prefixOf({ 999: [1] }) })).toBe('false after 1500');
    expect(outcome(never(1100), { bound: 100 })).toBe('inconclusive after 7, cut');
  });
});

test('a formula that jumps reaches any deadline', () =>
  expect(
    outcome(
      eventually(() => false, 1e12),
      { bound: 100 },
    ),
  ).toBe('false after 1000000000000'));

test('obligations that keep piling up are judged after a short while', () => {
  let built = 0;
  const piling = eventually(always(bind(() => (built++, always(l => quiet(l))))));
  expect(outcome(piling, forever)).toMatch(/^true/);
  expect(built).toBeLessThan(2000);
});

test('a formula that throws in the silence has no verdict, unless one stood at rest', () => {
  const throwing = always((_, time) => time < 9 || JSON.parse('{'));
  const formula = and(throwing, always(eventually(yes, 2)));
  expect([outcome(formula, forever), outcome(formula)]).toEqual(['undefined after 10', 'true after 6']);
});
