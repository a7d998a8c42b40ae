import {
  always,
  and,
  bind,
  evaluate,
  eventually,
  everyRecord,
  implies,
  named,
  next,
  not,
  once,
  or,
  release,
  until,
} from 'rxjs-ltl';
import { Evaluator } from '../../src/logic/evaluation/evaluator';
import { Progression } from '../../src/logic/evaluation/progression';

const yes = () => true;
const no = () => false;
const alsoNo = () => false;

function residualAfter(formula, letters, timeOf = index => index) {
  const evaluator = new Evaluator(formula, { history: 1000, maxPending: 1000 }, false);
  for (let index = 0; index < letters; index++) evaluator.read(index, timeOf(index));
  return evaluator.residual;
}

test('of two copies of an obligation, the one that decides is kept', () => {
  const deadlineOf = formula => residualAfter(formula, 1).deadline;
  expect(deadlineOf(and(eventually(no, 5), eventually(no, 9)))).toBe(4);
  expect(deadlineOf(and(eventually(no, 9), eventually(no, 5)))).toBe(4);
  expect(deadlineOf(or(eventually(no, 5), eventually(no, 9)))).toBe(8);
  expect(deadlineOf(and(always(yes, 5), always(yes, 9)))).toBe(8);
  expect(deadlineOf(and(not(eventually(no, 5)), not(eventually(no, 9))))).toBe(8);
  expect(deadlineOf(and(next(yes, 3), next(yes, 3)))).toBe(3);
});

test.each([
  ['kinds', and(always(not(no), 5), eventually(no, 5), until(yes, no, 5))],
  ['units', and(eventually(no, 5), eventually(no, { ms: 5 }), eventually(no))],
  ['signs', and(eventually(no, 5), not(eventually(no, 5)), next(no))],
  [
    'holds',
    and(
      until(yes, no, 5),
      until(() => true, no, 5),
      until(yes, alsoNo, 5),
    ),
  ],
])('obligations of different %s stay apart', (_, formula) => expect(residualAfter(formula, 1).size).toBe(3));

test.each([
  ['eventually', t => eventually(no, t), 2],
  ['eventually in ms', t => eventually(no, { ms: t }), 2],
  ['eventually without a timeout', () => eventually(no), 2],
  ['eventually from a binder', t => bind(() => eventually(no, t)), 2],
  ['until', t => until(yes, no, t), 2],
  ['release', t => release(no, yes, t), 2],
  ['always', t => always(yes, t), 2],
  ['next', t => next(yes, t), 2],
  ['either of two', t => or(eventually(no, t), eventually(alsoNo, t)), 3],
  [
    'one among many',
    t =>
      and(
        eventually(no, t),
        bind(n => n > 0 || and(...Array.from({ length: 20 }, () => eventually(() => false)))),
      ),
    22,
  ],
  ['eventually always', t => eventually(always(yes, t), t), 3],
  ['many at once', t => and(...Array.from({ length: 20 }, () => eventually(() => false, t))), 21],
  [
    'many of one operand',
    t => and(...Array.from({ length: 20 }, () => and(eventually(no, t), not(eventually(no, t))))),
    3,
  ],
  [
    'a release of pending operands',
    () =>
      release(
        always(yes),
        always(() => true),
      ),
    6,
  ],
])('under always, %s keeps a fixed number of obligations awake', (_, conclusion, most) => {
  for (const letters of [50, 300])
    expect(residualAfter(always(implies(yes, conclusion(1000))), letters).awake).toBeLessThanOrEqual(most);
});

test('the predicates that run on a letter do not depend on the timeouts', () => {
  const callsFor = timeout => {
    const holds = jest.fn(yes);
    evaluate(always(eventually(always(holds, timeout), timeout)), Array(3000));
    return holds.mock.calls.length;
  };
  expect(callsFor(1000)).toBeLessThanOrEqual(callsFor(10));
});

test('obligations that wait in line all come due, however long the line', () => {
  const word = Array.from({ length: 5000 }, (_, n) => n);
  expect(evaluate(always(next(n => n !== 4500, 700)), word)).toMatchObject({ value: 'false', consumed: 4501 });
  expect(residualAfter(always(next(yes, 10)), 5000).items[0].members.length).toBeLessThan(1100);
});

describe('shortcuts', () => {
  afterEach(() => jest.restoreAllMocks());
  const fullSteps = (formula, word) => {
    const finish = jest.spyOn(Progression.prototype, 'finish').mockClear();
    evaluate(formula, word);
    return finish.mock.calls.length;
  };
  const word = Array.from({ length: 1000 }, (_, n) => n);

  test('letters that change nothing skip the full progression', () => {
    expect(fullSteps(always(implies(n => n % 2 === 0, eventually(no, 5000))), word)).toBe(3);
    expect(fullSteps(always(implies(yes, eventually(no, { ms: 5000 }))), word)).toBe(2);
    expect(fullSteps(always(implies(yes, eventually(no))), word)).toBe(2);
    expect(fullSteps(always(everyRecord(() => [], no)), word)).toBe(2);
  });

  test('what is learnt serves later obligations of the same shape', () => {
    expect(fullSteps(always(eventually(n => n % 100 === 99, 500)), word)).toBe(21);
  });

  test('a predicate runs once for each mention, whether or not a shortcut works out', () => {
    const seen = [];
    evaluate(
      always(
        or(
          n => seen.push(n) > 0 && n % 3 === 0,
          n => n % 5 !== 0,
          next(yes),
        ),
      ),
      word,
    );
    expect(seen).toEqual(word);
  });

  test('the earliest of several deadlines is not skipped', () => {
    expect(evaluate(and(eventually(no, { ms: 20 }), eventually(alsoNo, { ms: 90 })), word).consumed).toBe(22);
  });

  test('a deadline is not skipped', () => {
    expect(evaluate(always(eventually(no, 500)), word).consumed).toBe(500);
    expect(evaluate(always(eventually(no, { ms: 500 })), word).consumed).toBe(502);
  });

  test('a merge that rested on two letters having the same time is not repeated', () => {
    const formula = always(
      implies(
        n => n < 5,
        always(n => n !== 5, { ms: 10 }),
      ),
    );
    expect(evaluate(formula, [0, 1, 2, 3, 4, 5], { time: n => [0, 0, 0, 0, 8, 15][n] }).value).toBe('false');
  });

  test('a merge that rested on different timeouts is not repeated', () => {
    const holds = n => n !== 22;
    expect(evaluate(and(always(holds, 20), always(implies(n => n < 19, always(holds, 5)))), word).value).toBe('false');
  });

  test('a binder is run on every letter', () => {
    expect(evaluate(always(bind(n => n < 900)), word).consumed).toBe(901);
    expect(
      evaluate(
        always(
          everyRecord(
            n => [n],
            n => n < 900,
          ),
        ),
        word,
      ).consumed,
    ).toBe(901);
  });
});

test('a guarded past operator throws only where its value is wanted', () => {
  const risky = named('risky', l => l.value.length > 0);
  const word = [{}, { value: 'a' }];
  expect(evaluate(always(implies(l => 'value' in l, once(and(risky), 1))), word).value).toBe('true');
  expect(() => evaluate(next(once(not(risky), 2)), word)).toThrow(TypeError);
});

test('a tall formula is started once in a junction, however often it is mentioned', () => {
  const holds = jest.fn(yes);
  const tall = Array.from({ length: 20 }).reduce(inner => and(inner), next(holds));
  const counted = jest.fn(yes);
  const mentioned = and(counted, tall);
  expect(evaluate(and(mentioned, and(mentioned, mentioned)), [1, 2]).value).toBe('true');
  expect([counted.mock.calls.length, holds.mock.calls.length]).toEqual([1, 1]);
});

test('until needs its hold, also with bare predicates', () => {
  expect(
    evaluate(
      until(
        n => n < 2,
        n => n === 5,
        9,
      ),
      [0, 1, 2, 3, 4, 5],
    ),
  ).toMatchObject({ value: 'false', consumed: 3 });
});
