import * as ltl from 'rxjs-ltl';
import {
  always,
  and,
  at,
  bind,
  consume,
  containsRecord,
  eventually,
  everyRecord,
  historically,
  implies,
  named,
  next,
  not,
  once,
  or,
  passes,
  previous,
  release,
  sameRecords,
  since,
  soFar,
  solved,
  someRecord,
  until,
} from 'rxjs-ltl';

const [a, b, c] = ['a', 'b', 'c'].map(name => named(name, letter => letter === name));
const timed = { time: (_, index) => 100 * index };

test('the cause is plain data', () => {
  const formula = always(
    everyRecord(
      l => l.queries,
      query =>
        eventually(
          named('answered', l => l.answers.includes(query)),
          { ms: 150 },
        ),
    ),
  );
  const word = [[], ['b'], [], []].map(queries => ({ queries, answers: [] }));
  const verdict = ltl.evaluate(formula, word, timed);
  expect(JSON.parse(JSON.stringify(verdict))).toStrictEqual(verdict);
  expect(verdict).toMatchSnapshot();
  expect(ltl.explain(verdict).split('\n')).toEqual([
    'The formula is false at 300 ms.',
    'At 100 ms, `queries` had the record "b".',
    'From 100 ms, "answered" should have held by 250 ms, and did not.',
  ]);
});

test('each way to fail has its sentences', () => {
  const long = Array.from({ length: 30 }, (_, n) => n);
  const cases = [
    [a, 'a'],
    [a, ''],
    [a, 'b'],
    [not(a), 'a'],
    [l => l === 'a', 'b'],
    [and(solved(false)), 'a'],
    [or(), 'a'],
    [named('both', and(a, next(b))), 'aa'],
    [always(implies(a, next(b))), 'babaa'],
    [not(implies(a, b)), 'b'],
    [not(implies(l => l === 'a', b)), 'b'],
    [implies(next(a), b), 'aa'],
    [implies(l => l === 'a', b), 'a'],
    [or(a, next(a), eventually(c, 3)), 'bbb'],
    [or(next(a, 2), next(c), a, c, not(b), next(a)), 'bbb'],
    [not(and(b, next(b))), 'bb'],
    [next(always(a)), 'aab'],
    [next(always(a, 3)), 'aab'],
    [always(a, 3), 'aa'],
    [not(eventually(a, 3)), 'bba'],
    [not(always(a, 2)), 'aa'],
    [not(always(a)), 'aa'],
    [eventually(a), 'bb'],
    [eventually(a, 3), 'bb'],
    [eventually(l => l === 'a', 2), 'bb'],
    [eventually(and(a, next(b)), 2), 'aaa'],
    [
      eventually(
        at(
          l => l,
          l => l === 'a',
        ),
        2,
      ),
      'bc',
    ],
    [until(a, b, 3), 'aaa'],
    [until(a, b), 'ac'],
    [until(a, b), 'aa'],
    [not(until(a, b, 3)), 'ab'],
    [release(a, b, 3), 'bc'],
    [not(release(a, b, 2)), 'bb'],
    [next(a, 3), 'a'],
    [consume(() => a), 'b'],
    [and(next(a, 4), next(next(b, 2))), 'aa'],
    [or(next(a, 4), eventually(c)), 'aa'],
    [always(next(a, 3)), 'aaa'],
    [consume(first => bind(second => first === second)), 'ab'],
    [not(bind(() => true)), 'a'],
    [
      everyRecord(
        l => l,
        n => n > 1,
      ),
      [[2, 1]],
    ],
    [
      someRecord(
        l => l,
        n => n > 9,
      ),
      [long.slice(0, 8)],
    ],
    [
      someRecord(
        l => l,
        n => n > 9,
      ),
      [[1]],
    ],
    [
      someRecord(
        l => l,
        () => true,
      ),
      [[]],
    ],
    [
      not(
        everyRecord(
          l => l,
          n => n > 0,
        ),
      ),
      [[1, 2]],
    ],
    [
      not(
        someRecord(
          l => l,
          n => n > 1,
        ),
      ),
      [[1, 2]],
    ],
    [
      someRecord(
        l => l,
        n =>
          or(
            () => n > 5,
            () => n < 0,
          ),
      ),
      [[1]],
    ],
    [containsRecord(l => l, NaN), [[-0, undefined]]],
    [
      named(
        'same',
        sameRecords(
          l => l,
          () => [1, 2, 2],
        ),
      ),
      [[2, 3]],
    ],
    [
      ltl.sameSet(
        l => l,
        () => [1],
      ),
      [[]],
    ],
    [
      ltl.sameSet(
        l => l,
        () => [],
      ),
      [[1]],
    ],
    [previous(a), 'a'],
    [next(previous(a)), 'ba'],
    [next(not(previous(a))), 'ab'],
    [next(once(a)), 'bb'],
    [next(once(a, 2), 3), 'abbb'],
    [next(once(a, 2)), 'bb'],
    [next(not(once(a))), 'ab'],
    [next(historically(and(a, not(b)))), 'ca'],
    [next(not(historically(a, { ms: 1 })), 2), 'baa'],
    [
      next(
        historically(
          at(
            l => l,
            l => l === 'a',
          ),
        ),
      ),
      'ca',
    ],
    [next(since(a, b), 2), 'bca'],
    [next(since(a, b)), 'aa'],
    [next(not(since(a, b))), 'ba'],
    [
      always(
        soFar(
          l => [l],
          all => all.length < 3,
          5,
        ),
      ),
      'abc',
    ],
    [
      named(
        'few',
        soFar(
          l => [l],
          all => all.length < 1,
        ),
      ),
      'a',
    ],
    [ltl.drawnFrom(ltl.batchGen.empty(), and(a, b)), 'a'],
  ];
  const texts = cases.map(
    ([formula, word]) =>
      `${ltl.formatFormula(formula)} on ${JSON.stringify(word)}\n${ltl.explain(ltl.evaluate(formula, word))}`,
  );
  expect(texts.join('\n\n')).toMatchSnapshot();
});

test("passes shows jest's own diff, without colour and within bounds", () => {
  const text = expected =>
    ltl.explain(
      ltl.evaluate(
        passes(l => expect(l).toEqual(expected)),
        [{ n: 1 }],
      ),
    );
  expect(text({ n: 2 })).toMatch(/\n {2}- {3}"n": 2,\n {2}\+ {3}"n": 1,/);
  expect(text({ n: 2 })).not.toMatch(/u001b|\n\s*\n/);
  expect(text({ ...Array(100).fill(0) }).split('\n')).toHaveLength(16);
});

test('times from a real clock are shown as dates', () => {
  expect(ltl.explain(ltl.evaluate(a, 'b', { time: () => Date.UTC(2024, 0, 2) }))).toContain(
    'At 2024-01-02T00:00:00.000Z',
  );
  expect(ltl.explain(ltl.evaluate(a, 'b', { time: () => 1e18 }))).toContain('At 1000000000000000000 ms');
});

test('formatFormula prints the code that builds a formula', () => {
  const isOdd = n => n % 2 === 1;
  const formula = and(
    always(isOdd, { ms: 5 }),
    once(solved(true), 3),
    everyRecord(l => l.input, isOdd),
    passes(isOdd),
    consume(isOdd),
    next(a, 2),
  );
  expect(ltl.formatFormula(formula)).toBe(
    'and(always(isOdd, { ms: 5 }), once(true, 3), everyRecord(l => l.input, isOdd), passes(isOdd), consume(isOdd), next(a, 2))',
  );
});

test('safeWordLength is undefined unless every future timeout is a count', () => {
  expect(
    [solved(true), a, once(a), next(a, 3), always(a), always(a, { ms: 1 }), bind(() => a)].map(ltl.safeWordLength),
  ).toEqual([0, 1, 1, 4, undefined, undefined, undefined]);
});

test('nextForm keeps names and past operators, and converts the bodies of binders', () => {
  expect(ltl.formatFormula(ltl.nextForm(and(named('x', always(a, 2)), once(b, 2), always(c, 1))))).toBe(
    'and(x, once(b, 2), c)',
  );
  expect(() => ltl.evaluate(ltl.nextForm(bind(() => always(a))), 'a')).toThrow('no finite next form');
});

test('a verdict at the end blames the oldest obligation, wherever it stands', () => {
  const formula = and(next(eventually(b)), eventually(c), next(eventually(named('d', () => false)), 2));
  expect(ltl.explain(ltl.evaluate(formula, 'aaaa'))).toContain('From instant 0, "c"');
});

test('a long explanation says how much it leaves out, and a huge cause is cut', () => {
  const chain = Array.from({ length: 30 }).reduce(inner => named('step', inner), next(a));
  expect(ltl.explain(ltl.evaluate(chain, 'bb'))).toContain('\n… 8 more lines …\n');
  const tree = Array.from({ length: 9 }).reduce(inner => or(inner, inner), a);
  const nodes = JSON.stringify(ltl.evaluate(tree, 'b')).split('"kind"').length;
  expect([nodes > 190, nodes < 230]).toEqual([true, true]);
});

test('only the first line of an alternative has a bullet', () => {
  expect(
    ltl
      .explain(ltl.evaluate(or(implies(b, a), c), 'b'))
      .split('\n')
      .slice(2, 4),
  ).toEqual(['- At instant 0, "b" held.', '  At instant 0, "a" was false.']);
});
