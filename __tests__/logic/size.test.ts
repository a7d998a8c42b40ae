import { lastValueFrom, range } from 'rxjs';
import {
  always,
  and,
  bind,
  consume,
  evaluate,
  eventually,
  everyRecord,
  explain,
  formatFormula,
  monitor,
  named,
  next,
  nextForm,
  not,
  once,
  or,
  previous,
  safeWordLength,
  soFar,
  until,
} from 'rxjs-ltl';

const yes = () => true;
const no = () => false;
const nest = (depth, wrap, core = yes) =>
  Array.from({ length: depth }).reduce((inner, _, level) => wrap(inner, level), core);
function* numbers(length) {
  for (let n = 0; n < length; n++) yield n;
}

test('next 100,000 deep', () => {
  const formula = nest(
    100_000,
    inner => next(inner),
    n => n !== 100_000,
  );
  expect(safeWordLength(formula)).toBe(100_001);
  expect(formatFormula(nextForm(formula))).toMatch(/^(next\(){100000}n => /);
  const verdict = evaluate(formula, numbers(200_000));
  expect(verdict).toMatchObject({ value: 'false', consumed: 100_001 });
  expect(explain(verdict)).toContain('At instant 100000, `n => n !== 100_000` was false.');
});

test.each([
  [
    '20,000 conjuncts folded one at a time',
    nest(20_000, (inner, level) =>
      and(
        inner,
        always(n => n !== level + 5, 3),
      ),
    ),
    'true',
  ],
  [
    '20,000 disjuncts',
    nest(
      20_000,
      inner =>
        or(
          inner,
          next(() => false),
        ),
      no,
    ),
    'false',
  ],
  [
    'and and or in turn',
    nest(50_000, (inner, level) => (level % 2 ? or(inner, next(no)) : and(inner, next(yes)))),
    'true',
  ],
  ['100,001 negations', nest(100_001, inner => not(inner)), 'false'],
  ['names', nest(50_000, inner => named('name', inner), no), 'false'],
  ['always inside always', nest(10_000, inner => always(inner, 2)), 'inconclusive'],
  ['previous inside previous', nest(20_000, inner => previous(inner)), 'false'],
  ['a formula that doubles 200 times', nest(200, inner => and(inner, inner), next(yes)), 'true'],
])('%s', (_, formula, value) => expect(evaluate(formula, numbers(4)).value).toBe(value));

test('a tall formula and its negation are told apart', () => {
  const tall = nest(30, inner => and(inner), next(yes));
  expect(evaluate(and(tall, not(tall)), [1, 2]).value).toBe('false');
  expect(evaluate(or(not(tall), not(tall), tall), [1, 2]).value).toBe('true');
});

test('a formula that recurses through consume keeps a short cause, with its latest steps', () => {
  const sumStaysSmall = sum => consume(n => (sum + n > 1e6 ? false : sumStaysSmall(sum + n)));
  const verdict = evaluate(sumStaysSmall(0), numbers(5000));
  const lines = explain(verdict).split('\n');
  expect(lines).toHaveLength(25);
  expect(lines.slice(1, 3)).toEqual(['At instant 0, consume caught 0.', 'At instant 1, consume caught 1.']);
  expect(lines.slice(-11).map(line => Number(/caught (\d+)/.exec(line)[1]))).toEqual(
    [...numbers(11)].map(n => n + 1404),
  );
  expect(JSON.stringify(verdict).split('"kind"').length).toBeLessThan(52);
});

describe('limits', () => {
  const unanswered = always(bind(n => eventually(later => later === -n - 1)));

  test('obligations that pile up', () => {
    expect(evaluate(unanswered, numbers(51), { maxPending: 50 }).value).toBe('false');
    expect(() => evaluate(unanswered, numbers(52), { maxPending: 50 })).toThrow(
      /More than 50 obligations .*shorter timeout.*maxPending/,
    );
  });

  test('obligations in all', () => {
    const forEach = everyRecord(
      l => l,
      n => eventually(l => l.includes(-n - 1)),
    );
    expect(evaluate(forEach, [[...numbers(50)]], { maxPending: 2 }).value).toBe('false');
    expect(() => evaluate(forEach, [[...numbers(51)]], { maxPending: 2 })).toThrow('More than 50 obligations');
    expect(() => evaluate(always(next(yes, 1000)), numbers(100), { maxPending: 2 })).toThrow(
      'More than 50 obligations',
    );
    expect(evaluate(always(next(yes, 1000)), numbers(49), { maxPending: 2 }).value).toBe('inconclusive');
  });

  test('history inside a binder', async () => {
    const looksBack = timeout => always(bind(() => not(once(n => n < 0, timeout))));
    expect(evaluate(looksBack(4), numbers(50), { history: 3 }).value).toBe('true');
    expect(evaluate(looksBack({ ms: 3 }), numbers(50), { history: 3 }).value).toBe('true');
    expect(() => evaluate(looksBack(5), numbers(5), { history: 3 })).toThrow(
      /inside a binder needs more than the 3 letters.*history option/,
    );
    expect(() => evaluate(looksBack({ ms: 4 }), numbers(50), { history: 3 })).toThrow('3 letters');
    const late = next(
      bind(() => once(n => n < 0)),
      10_001,
    );
    await expect(lastValueFrom(range(0, 20_000).pipe(monitor(late)))).rejects.toThrow('10,000 letters');
    expect(evaluate(late, numbers(20_000)).value).toBe('false');
  });

  test('past operators outside binders need no history', () => {
    expect(evaluate(always(once(n => n === 0)), numbers(50), { history: 0 }).value).toBe('true');
  });

  test('records in soFar', () => {
    const gathers = timeout => always(soFar(n => [n], yes, timeout));
    expect(evaluate(gathers(3), numbers(50), { history: 3 }).value).toBe('true');
    expect(() => evaluate(gathers(4), numbers(50), { history: 3 })).toThrow('soFar needs more than the 3 records');
  });

  test('endless recursion at one instant', () => {
    const endless = bind(() => endless);
    expect(() => evaluate(endless, [1])).toThrow(/nests more than 500000 .*under next or consume/);
  });

  test('past operators nested in a binder', () => {
    const chain = depth =>
      next(
        bind(() => nest(depth, inner => previous(inner))),
        300,
      );
    expect(evaluate(always(chain(200), 3), numbers(400)).value).toBe('true');
    expect(() => evaluate(chain(201), numbers(400))).toThrow(/nest more than 200 deep.*with a timeout/);
  });

  test('an until whose operands stay pending does not grow', () => {
    expect(
      evaluate(
        until(
          eventually(no),
          eventually(n => n < 0),
        ),
        numbers(500),
        { maxPending: 1 },
      ).value,
    ).toBe('false');
  });
});
