import * as fc from 'fast-check';
import {
  always,
  and,
  bind,
  consume,
  evaluate,
  eventually,
  everyRecord,
  historically,
  implies,
  next,
  not,
  once,
  previous,
  rules,
  since,
  soFar,
  until,
} from 'rxjs-ltl';
import { verdictOf } from '../../src/logic/explanation/verdict-of';
import { casesUpTo } from '../support/long-run';
import { build, letters, plainLeaves, syntax } from '../support/random-formulas';
import { jumping } from '../support/jumping';

const settings = numRuns => ({
  seed: Number(process.env.FORMULA_SEED ?? 1),
  numRuns: Number(process.env.FORMULA_RUNS ?? casesUpTo(numRuns)),
});

describe('jumping gives the verdict and the cause that stepping gives', () => {
  const timeouts = fc.oneof(
    fc.integer({ min: 1, max: 4 }),
    fc.integer({ min: 1, max: 50 }),
    fc.nat(50).map(ms => ({ ms })),
    fc.constant(undefined),
  );
  const leaves = fc.oneof(
    { weight: 16, arbitrary: plainLeaves },
    { weight: 4, arbitrary: fc.constant({ op: 'isFresh' }) },
    { weight: 1, arbitrary: fc.constant({ op: 'isEarly' }) },
  );
  const stretches = fc.array(fc.tuple(letters, fc.oneof(fc.constant(1), fc.integer({ min: 1, max: 70 }))), {
    minLength: 1,
    maxLength: 6,
  });
  // Most random formulas are solved by their first letter; these keep their operand going.
  const lasting = operand =>
    fc
      .tuple(fc.constantFrom('always', 'eventually'), operand, letters, fc.boolean())
      .map(([op, body, value, guarded]) => ({
        op,
        of: [
          guarded
            ? { op: op === 'always' ? 'or' : 'and', of: [{ op: op === 'always' ? 'isNot' : 'is', value }, body] }
            : body,
        ],
      }));
  const inBinder = operand =>
    fc.tuple(fc.constantFrom('bind', 'consume', 'everyRecord'), operand).map(([op, body]) => ({ op, of: [body] }));

  test.each([
    ['any formula', syntax({ depth: 3, timeouts, leaves })],
    ['the future', lasting(syntax({ depth: 3, timeouts, leaves, past: false }))],
    ['the past', lasting(syntax({ depth: 3, timeouts, leaves, future: false, binders: false }))],
    ['the past inside binders', lasting(inBinder(syntax({ depth: 3, timeouts, leaves, future: false })))],
    ['both inside binders', lasting(inBinder(syntax({ depth: 2, timeouts, leaves })))],
  ])('on %s', (_, formulas) => {
    let saved = 0;
    fc.assert(
      fc.property(formulas, stretches, fc.constantFrom(1, 1, 3, 0.5), (tree, word, tickMs) => {
        const formula = build(tree);
        const evaluator = jumping(formula, word, tickMs);
        const steps = word.flatMap(([letter, length]) => Array(length).fill(letter));
        expect(verdictOf(evaluator)).toEqual(evaluate(formula, steps, { time: (_, index) => index * tickMs }));
        if (evaluator.effort < evaluator.consumed / 2) saved++;
      }),
      settings(800),
    );
    expect(saved).toBeGreaterThan(10);
  });
});

describe('a stretch that leaves the residual as it is', () => {
  const [idle, b] = [letter => letter === '-', letter => letter === 'b'];
  const notB = not(b);
  const wasIdle = once(idle, 5);

  test.each([
    ['is still the latest past', always(implies(b, wasIdle)), 'true'],
    [
      'is so for what a rule starts later',
      and(
        wasIdle,
        rules.perKey(
          letter => (b(letter) ? [1] : []),
          () => wasIdle,
        ),
      ),
      'true',
    ],
    [
      'still sets deadlines that outlast an older one',
      and(always(notB, 102), always(implies(idle, always(notB, 10)))),
      'false',
    ],
  ])('%s', (_, formula, value) => {
    const word = [
      ['-', 100],
      ['a', 3],
      ['b', 1],
    ];
    expect(verdictOf(jumping(formula, word)).value).toBe(value);
  });
});

describe('a week of one letter costs a few letters', () => {
  const [WEEK, HOUR] = [604_800_000, 3_600_000];
  const is = value => letter => letter === value;
  const [a, b, idle] = [is('a'), is('b'), is('-')];
  const records = letter => (letter === '-' ? [] : [letter]);
  const word = [
    ['a', 1],
    ['-', WEEK],
    ['b', 1],
    ['-', WEEK],
  ];

  test.each([
    ['a response', always(implies(a, eventually(b, { ms: WEEK + 1 }))), 'true'],
    ['a late response', always(implies(a, eventually(b, { ms: WEEK }))), 'false', WEEK + 2],
    ['a count of ticks', next(b, WEEK + 1), 'true', WEEK + 2],
    ['a heartbeat', always(eventually(not(idle), { ms: HOUR })), 'false', HOUR + 3],
    ['a heartbeat in the past', always(once(not(idle), { ms: HOUR })), 'false', HOUR + 2],
    [
      'a heartbeat with a new predicate each time',
      always(bind(() => eventually(is('b'), { ms: HOUR }))),
      'false',
      HOUR + 2,
    ],
    ['precedence inside a binder', always(everyRecord(records, () => once(is('a')))), 'true'],
    ['a past timeout inside a binder', always(bind(() => once(is('a'), { ms: HOUR }))), 'false', HOUR + 2],
    [
      'nested past operators inside a binder',
      next(
        bind(() => historically(implies(b, previous(since(idle, once(a, HOUR)))))),
        2 * WEEK,
      ),
      'true',
      2 * WEEK + 1,
    ],
    ['records that expire', always(soFar(records, seen => seen.length > 0, HOUR)), 'false', HOUR + 1],
    ['records inside a binder', always(bind(() => soFar(records, seen => seen.length < 2))), 'false', WEEK + 2],
    [
      'a deadline that each letter sets anew',
      always(implies(idle, and(next(not(a), 3), always(not(a), HOUR)))),
      'inconclusive',
    ],
    [
      'a comparison with the letter before',
      until(
        consume(before => letter => letter !== 'a' || before === 'a'),
        b,
      ),
      'true',
      WEEK + 2,
    ],
  ])('%s', (_, formula, value, consumed = 2 * WEEK + 2) => {
    const evaluator = jumping(formula, word);
    expect([evaluator.truth, evaluator.consumed]).toEqual([value, consumed]);
    expect(evaluator.effort).toBeLessThan(100);
  });
});

test.each([
  ['a second parameter', see => (_, time) => see(time)],
  [
    'one with a default',
    see =>
      ({ length }, time = length) =>
        see(time),
  ],
  [
    'rest parameters',
    see =>
      (...all) =>
        see(all[1]),
  ],
  [
    'arguments',
    see =>
      function () {
        // eslint-disable-next-line prefer-rest-params
        return see(arguments[1]);
      },
  ],
])('a predicate or a binder that takes the time, by %s, sees every tick', (_, taking) => {
  for (const wrap of [fn => fn, bind, fn => once(not(not(fn)), 1), fn => bind(() => historically(fn))]) {
    const seen = new Set();
    jumping(always(wrap(taking(time => seen.add(time) !== undefined))), [['-', 200]]);
    expect(seen.size).toBe(200);
  }
});

test('one that takes only the letter is jumped over, however it is written', () => {
  for (const predicate of [
    ({ length, at }) => length > 0 && !!at,
    function (letter) {
      return [letter, 1].length > 0;
    },
    jest.fn(() => true),
  ])
    expect(jumping(always(predicate), [['-', 1e9]]).effort).toBeLessThan(9);
});
