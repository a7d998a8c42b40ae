// A rule can start at any instant, and its starts merge.
import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  and,
  bind,
  evaluate,
  eventually,
  everyRecord,
  explain,
  implies,
  monitor,
  next,
  nextForm,
  not,
  once,
  or,
  prefixOf,
  rules,
  runObservable,
  streamGen,
} from 'rxjs-ltl';
import { verdictOf } from '../../src/logic/explanation/verdict-of';
import { runs } from '../support/histories';
import { jumping } from '../support/jumping';
import { isLongRun } from '../support/long-run';

/** A letter has the roles that it plays, a value, and what it shows. */
const letterOf = (roles, value = 0, shown = 0) => ({
  roles,
  value,
  shown,
  input: roles.includes('a') ? [value] : [],
  output: { a: roles.includes('a') ? [value] : [], b: roles.includes('b') ? [value] : [] },
  subscribers: shown,
  timers: 0,
});
const is = role => l => l.roles.includes(role);
const values = role => l => (is(role)(l) ? [l.value] : []);
const calls = role => l => values(role)(l).map(id => ({ id, request: 'same' }));
const [a, b, c] = ['a', 'b', 'c'].map(values);
const only = (select, key) => l => select(l).filter(value => value === key);
const client = l => ({
  started: calls('a')(l),
  received: calls('b')(l),
  completed: calls('c')(l),
  failed: [],
  cancelled: [],
});
const within = { ms: 3 };
const match = (request, answer) => request <= answer;
const counting = (state, l) => (state.count = (state.count + a(l).length) % 3) < 2 || !is('b')(l);

const FROM_THE_START = {
  never: scope => rules.never(b, { until: c, for: within, ...scope }),
  'never after': scope => rules.never(b, { after: a, until: c, within, ...scope }),
  only: scope => rules.only(b, { until: c, within, ...scope }),
  'only after': scope => rules.only(b, { after: a, for: within, ...scope }),
  follows: scope => rules.follows(a, b, { unless: c, ...scope }),
  'follows within': scope => rules.follows(a, b, { within, ...scope }),
  settles: scope =>
    rules.settles(
      l => l.shown,
      () => 0,
      scope,
    ),
  'settles within': scope =>
    rules.settles(
      l => l.shown,
      () => 0,
      { within, ...scope },
    ),
  endsUp: scope => rules.endsUp(l => l.shown === 0, scope),
  'endsUp within': scope => rules.endsUp(l => l.shown === 0, { within, ...scope }),
  eachCallerAnswered: scope => rules.eachCallerAnswered(client, scope),
  'eachCallerAnswered within': scope => rules.eachCallerAnswered(client, { within, ...scope }),
  perKey: scope => rules.perKey(a, key => rules.follows(only(a, key), only(b, key), { within }), scope),
  'perKey of a model': scope => rules.perKey(b, () => rules.model(() => ({ count: 0 }), counting), scope),
  'perKey of a formula': scope => rules.perKey(a, key => eventually(l => b(l).includes(key), within), scope),
  releasedAfter: scope => rules.releasedAfter(c, { within, ...scope }),
  agree: scope => rules.agree('a', 'b', scope),
  model: scope => rules.model(() => ({ count: 0 }), counting, scope),
  retries: scope => rules.retries(calls('b'), calls('a'), { count: 1, delay: [0, 4], resetOn: c, ...scope }),
  eachAnswered: scope => rules.eachAnswered(a, b, { unless: c, within: { ms: 6 }, ...scope }),
  'eachAnswered with match': scope => rules.eachAnswered(a, b, { match, unless: c, ...scope }),
  lastAnswered: scope => rules.lastAnswered(a, b, { within, unless: c, ...scope }),
  'lastAnswered distinct': scope => rules.lastAnswered(a, b, { distinct: true, ...scope }),
};
const LOOKING_BACK = {
  onlyAnswers: scope => rules.onlyAnswers(a, b, scope),
  inOrder: scope => rules.inOrder(a, b, scope),
  neverStale: scope => rules.neverStale(a, b, scope),
  atMost: scope => rules.atMost(1, b, within, scope),
  computes: scope => rules.computes(a, b, all => all, scope),
};
const ALL = { ...FROM_THE_START, ...LOOKING_BACK };

const letters = fc
  .tuple(
    fc.constantFrom('', 'a', 'a', 'b', 'b', 'ab', 'c', 's', 'sa', 'sb', 'sab', 'e', 'se'),
    fc.nat(1),
    fc.constantFrom(0, 0, 1),
  )
  .map(parts => letterOf(...parts));
const words = fc
  .array(fc.tuple(letters, fc.constantFrom(0, 1, 1, 2)), { minLength: 1, maxLength: 12, size: 'max' })
  .map(steps => {
    let at = 500;
    return steps.map(([letter, gap]) => ({ ...letter, at: (at += gap) }));
  });
const scopes = fc.constantFrom({}, { before: is('e') });
const ORDER = ['false', 'inconclusive', 'true'];
const negation = value => ORDER[2 - ORDER.indexOf(value)];
const allOf = list => ORDER.find(value => list.includes(value)) ?? 'true';
const anyOf = list => negation(allOf(list.map(negation)));

function monitored(formula, word, options = {}) {
  let result;
  rx.from(word)
    .pipe(monitor(formula, { time: l => l.at, ...options }))
    .subscribe({ next: verdict => (result = verdict), error: error => (result = { error }) });
  if (result.error) throw result.error;
  expect(explain(result)).not.toMatch(/NaN|Infinity/);
  return result.value;
}

/** Checks every way to start a rule against its value from each instant. */
function expectStarts(make, word, valueFrom) {
  const rule = make();
  const from = word.map((_, start) => valueFrom(start));
  const chosen = from.filter((_, start) => is('s')(word[start]));
  const middle = word.length >> 1;
  const formulas = [
    [next(rule, middle), from[middle]],
    [always(implies(is('s'), rule)), allOf(chosen)],
    [always(implies(is('s'), not(rule))), allOf(chosen.map(negation))],
    [eventually(and(is('s'), rule)), anyOf(chosen)],
    [eventually(and(is('s'), not(rule))), anyOf(chosen.map(negation))],
    [always(everyRecord(values('s'), make)), allOf(chosen)],
    [
      always(
        or(
          not(is('s')),
          bind(() => rule),
          eventually(is('never')),
        ),
      ),
      allOf(chosen),
    ],
  ];
  expect(formulas.map(([formula]) => monitored(formula, word))).toEqual(formulas.map(([, value]) => value));
}

test.each(Object.keys(FROM_THE_START))('%s, started at an instant, is the same rule on the letters from there', name =>
  fc.assert(
    fc.property(words, scopes, (word, scope) => {
      const make = () => ALL[name](scope);
      expectStarts(make, word, start => monitored(make(), word.slice(start)));
    }),
    runs(isLongRun ? 1000 : 8),
  ),
);

describe('a rule that looks back judges only what comes from its start on', () => {
  const upTo = (word, index, select) => word.slice(0, index + 1).flatMap(select);
  const count = (list, value) => list.filter(each => each === value).length;
  /** Whether the letter at an index breaks the rule. */
  const BREAKS = {
    neverStale: (word, index) => b(word[index]).some(answer => answer !== upTo(word, index, a).at(-1)),
    atMost: (word, index) =>
      is('b')(word[index]) && word.slice(0, index).some(l => is('b')(l) && word[index].at - l.at < within.ms),
    onlyAnswers(word, index) {
      const open = [0, 0];
      return word
        .slice(0, index + 1)
        .map(l => {
          open[l.value] += a(l).length;
          if (!is('b')(l)) return false;
          return open[l.value] === 0 || open[l.value]-- < 0;
        })
        .at(-1);
    },
    inOrder(word, index) {
      let open = [];
      return word
        .slice(0, index + 1)
        .map(l => {
          open.push(...a(l));
          if (!is('b')(l)) return false;
          const isMissing = count(open, l.value) === 0;
          open = open.slice(open.indexOf(l.value) + 1);
          return isMissing;
        })
        .at(-1);
    },
  };

  test.each(Object.keys(LOOKING_BACK))('%s', name =>
    fc.assert(
      fc.property(words, scopes, (word, scope) => {
        const valueFrom = start => {
          const end = word.findIndex((l, index) => index >= start && scope.before?.(l));
          if (name === 'computes') return `${end >= 0 || `${word.flatMap(a)}` === `${word.flatMap(b)}`}`;
          return `${!word.some((_, index) => index >= start && (end < 0 || index < end) && BREAKS[name](word, index))}`;
        };
        expectStarts(() => ALL[name](scope), word, valueFrom);
      }),
      runs(isLongRun ? 1000 : 8),
    ),
  );

  test('and remembers what came after an earlier before in the same tick', async () => {
    const named = role => l => l.input.filter(event => event[0] === role).map(event => event[1]);
    const rule = next(rules.onlyAnswers(named('?'), named('!'), { before: named('E') }), 5);
    const valueOn = async first =>
      (await runObservable(prefixOf({ 0: first, 9: ['!a'] }), rx.identity)).check(rule).value;
    expect([await valueOn(['E.', '?a']), await valueOn(['?a', 'E.', '!a'])]).toEqual(['true', 'false']);
  });
});

test.each(Object.keys(ALL))('starts of %s jump over idle ticks to the value that stepping gives', async name => {
  const EVENTS = Symbol.for('rxjs-ltl.eventLetters');
  const idle = [0, 1].map(shown => ({ ...letterOf('', 0, shown), [EVENTS]: [] }));
  const stretches = fc.array(fc.tuple(letters, fc.constantFrom(0, 2, 25)), { minLength: 1, maxLength: 4 });
  const nestings = fc.constantFrom(
    make => always(make()),
    make => always(bind(make)),
    make => eventually(make()),
    make => always(implies(is('s'), make())),
    make => always(not(make())),
  );
  fc.assert(
    fc.property(stretches, nestings, scopes, (parts, nest, scope) => {
      const word = parts.flatMap(([letter, length]) => [
        [letter, 1],
        [idle[letter.shown], length],
      ]);
      const formula = nest(() => ALL[name](scope));
      const { value, consumed } = verdictOf(jumping(formula, word));
      const stepped = evaluate(
        formula,
        word.flatMap(([letter, length]) => Array(length).fill(letter)),
      );
      // That a span is over is not worth ending a jump for.
      expect(stepped).toMatchObject(name === 'never' ? { value } : { value, consumed });
    }),
    runs(isLongRun ? 500 : 5),
  );
  const hour = jumping(always(ALL[name]({})), [[idle[0], 3_600_000]]);
  expect([hour.truth, hour.effort < 100]).toEqual(['true', true]);
});

describe('a rule that starts at every letter', () => {
  const HOUR = { ms: 3_600_000 };
  const cycle = roles =>
    Array.from({ length: 600 }, (_, at) => ({ ...letterOf(roles[at % roles.length], at >> 2), at }));
  const fits = (rule, roles, maxPending) => monitored(always(rule), cycle(roles), { maxPending });

  test.each([
    ['never', rules.never(c, { for: HOUR }), 1],
    ['only', rules.only(b, { for: HOUR }), 1],
    ['follows', rules.follows(a, b, { within: HOUR }), 1],
    [
      'settles',
      rules.settles(
        l => l.shown,
        () => 0,
        { within: HOUR },
      ),
      1,
    ],
    ['eachAnswered', rules.eachAnswered(a, b, { match }), 1],
    ['lastAnswered distinct', rules.lastAnswered(a, b, { distinct: true }), 100],
    ['onlyAnswers', rules.onlyAnswers(a, b), 1],
    ['endsUp', rules.endsUp(l => l.shown === 0, { within: HOUR }), 1],
    ['eachCallerAnswered', rules.eachCallerAnswered(client, { within: HOUR }), 1],
    [
      'perKey',
      rules.perKey(
        l => a(l).map(value => value % 3),
        () => rules.follows(a, b),
      ),
      10,
    ],
    ['retries', rules.retries(calls('b'), calls('a'), { delay: 2 }), 3],
    [
      'retries with a count',
      rules.retries(l => calls('b')(l).map(() => ({ id: -l.at, request: 'same' })), calls('a'), { count: 3, delay: 2 }),
      50,
    ],
    [
      'a model of twenty states',
      rules.model(
        () => ({ seen: new Set([0]), n: 0 }),
        state => void (state.n = (state.n + 1) % 20),
      ),
      30,
    ],
  ])('stays within a small bound: %s', (_, rule, maxPending) =>
    expect(fits(rule, ['a', '', 'b', ''], maxPending)).toBe('true'),
  );

  test.each([
    ['whose states all differ', () => ({ n: 0 }), state => void state.n++, 50, /More than 50 obligations.*before/],
    ['whose state is no plain data', () => ({ since: new Date(0) }), () => true, 50, /More than 50 obligations/],
    [
      'whose states grow',
      () => [],
      list => void list.push(0),
      200,
      /running from 101 starts that cannot merge.*maxPending/,
    ],
  ])('is refused past maxPending if it is a model %s', (_, create, step, maxPending, message) =>
    expect(() => fits(rules.model(create, step), [''], maxPending)).toThrow(message),
  );

  test.each([
    ['the order of a set', () => new Set(), (set, l) => (l.value < 2 ? void set.add(l.value) : [...set][0] !== 1)],
    [
      'the order of keys',
      () => ({}),
      (seen, l) => (l.value < 2 ? void (seen[`k${l.value}`] = 1) : Object.keys(seen)[0] !== 'k1'),
    ],
  ])('does not merge models that differ only in %s', (_, create, step) => {
    const word = [0, 1, 0, 0, 0, 2].map((value, at) => ({ value, at }));
    expect(monitored(always(rules.model(create, step)), word)).toBe('false');
  });
});

test('a never whose span is over is dropped, so one for each record does not pile up', () => {
  const word = Array.from({ length: 200 }, (_, at) => ({ ...letterOf('a', at), at }));
  const formula = always(everyRecord(a, id => rules.never(l => b(l).includes(id), { for: within })));
  expect(monitored(formula, word, { maxPending: 5 })).toBe('true');
});

test("a nested model gets the time of the case, and a nested span counts from its letter and not from a monitor's subscription", async () => {
  const times = [];
  const run = await runObservable(prefixOf({ 5: [1], 70: [2] }), rx.ignoreElements());
  run.assert(
    next(
      rules.model(
        () => 0,
        (_, __, time) => void times.push(time),
      ),
      50,
    ),
  );
  expect(times).toEqual([70]);

  const now = jest.spyOn(rx.asyncScheduler, 'now').mockReturnValueOnce(0).mockReturnValue(5000);
  const verdict = await rx.lastValueFrom(rx.of(1).pipe(monitor(always(rules.never(() => true, { for: within })))));
  now.mockRestore();
  expect(verdict.value).toBe('false');
});

test('in an endless run, a start counts if it came in the first half of the watch', async () => {
  const run = await runObservable([], () => rx.interval(10), { watchFor: { ms: 1000 } });
  const beat = number => l => l.output.includes(number);
  const formulas = [
    eventually(rules.never(beat(20))),
    eventually(rules.never(beat(80))),
    eventually(rules.follows(beat(40), beat(90))),
    always(rules.follows(beat(60), () => false)),
    always(rules.follows(beat(80), () => false)),
  ];
  expect(formulas.map(formula => run.check(formula).value)).toEqual(['true', 'false', 'true', 'false', 'true']);
});

test('a rule is about the future', () => {
  const rule = rules.never(b);
  expect(() => once(rule)).toThrow('A past operator cannot contain');
  expect(() => evaluate(once(bind(() => rule)), [letterOf('')])).toThrow('A past operator cannot contain');
  expect(() => nextForm(rule)).toThrow('has no finite next form');
  expect(() => fc.sample(streamGen.fromFormula(rule, fc.constant([])), 1)).toThrow('a rule cannot be generated');
});
