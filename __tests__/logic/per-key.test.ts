import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  and,
  evaluate,
  eventually,
  explain,
  explore,
  implies,
  monitor,
  next,
  not,
  once,
  or,
  prefixOf,
  rules,
  runObservable,
  streamGen,
} from 'rxjs-ltl';
import { histories, runs, valueOnLetters, valueOnTicks } from '../support/histories';

// An event is a role and a key, as in 'q1': a question, an answer, a mention of the key, or the end.
const of =
  (role, key = '') =>
  l =>
    l.input.filter(kind => kind.startsWith(role + key));
const keys = l => l.input.filter(kind => 'qm'.includes(kind[0])).map(kind => ({ id: kind[1] }));
const within = { ms: 3 };
const answered = ({ id }) => rules.follows(of('q', id), of('a', id), { within });
const ended = { before: of('E') };

describe('against a model on arrays', () => {
  /** Each has a rule, and whether that holds from the place `from` on, if the events are cut off at the time `end`. */
  const RULES = {
    follows: [
      answered,
      (id, events, from, end) =>
        events.every(
          ({ kind, time }, index) =>
            index < from ||
            kind !== `q${id}` ||
            end <= time + 3 ||
            events.slice(index).some(later => later.kind === `a${id}` && later.time <= time + 3),
        ),
    ],
    'never, from its own time 0': [
      ({ id }) => rules.never(of('a', id), { for: within }),
      (id, events, from) =>
        !events.slice(from).some(({ kind, time }) => kind === `a${id}` && time < events[from].time + 3),
    ],
    'atMost, which looks back': [
      ({ id }) => rules.atMost(1, of('a', id), within),
      (id, events, from) =>
        !events.some(
          ({ kind, time }, index) =>
            index >= from &&
            kind === `a${id}` &&
            events.slice(0, index).some(earlier => earlier.kind === kind && time - earlier.time < 3),
        ),
    ],
  };

  test.each(Object.keys(RULES))('%s', name =>
    fc.assert(
      fc.asyncProperty(
        histories(fc.constantFrom('q1', 'q2', 'a1', 'a1', 'a2', 'a2', 'm1', 'm2', 'E')),
        fc.boolean(),
        async (history, ends) => {
          const [ruleFor, holds] = RULES[name];
          const cut = ends ? history.findIndex(({ kind }) => kind === 'E') : -1;
          const [events, end] = cut < 0 ? [history, Infinity] : [history.slice(0, cut), history[cut].time];
          const expected = startOf =>
            ['1', '2'].every(id => {
              const first = events.findIndex(({ kind }) => kind === `q${id}` || kind === `m${id}`);
              return first < 0 || holds(id, events, startOf(first), end);
            });
          const onTicks = expected(first => events.findIndex(({ time }) => time === events[first].time));
          const formula = rules.perKey(keys, ruleFor, ends ? ended : {});
          expect(await valueOnTicks(history, formula)).toBe(`${onTicks}`);
          expect(await valueOnTicks(history, not(formula))).toBe(`${!onTicks}`);
          expect(valueOnLetters(history, formula)).toBe(`${expected(first => first)}`);
        },
      ),
      runs(400),
    ),
  );
});

const wordOf = (...kinds) => kinds.map(kind => ({ input: kind ? kind.split(' ') : [] }));
const isAnswer = l => of('a')(l).length > 0;

describe('before', () => {
  test.each([
    ['eventually', eventually(isAnswer)],
    ['next', next(isAnswer, 3)],
    ['always', always(l => of('x')(l).length === 0)],
    ['a negated rule', not(rules.never(isAnswer))],
    ['an inner perKey', rules.perKey(keys, answered)],
  ])('waives what %s still waits for', (_, formula) => {
    const word = wordOf('q1', '', 'E x', 'x', '', '');
    const values = [{}, ended]
      .map(scope => rules.perKey(keys, () => formula, scope))
      .flatMap(each => [each, not(each)]);
    expect(values.map(each => evaluate(each, word).value)).toEqual(['false', 'true', 'true', 'false']);
  });

  test('does not waive a deadline that has passed', () => {
    const formula = rules.perKey(keys, () => eventually(isAnswer, within), ended);
    const values = [3, 4].map(time =>
      valueOnLetters(
        [
          { kind: 'q1', time: 0 },
          { kind: 'E', time },
        ],
        formula,
      ),
    );
    expect(values).toEqual(['true', 'false']);
  });

  test.each([
    ['an operator', always(l => !isAnswer(l))],
    ['a rule', rules.never(isAnswer)],
    [
      'a model',
      rules.model(
        () => 0,
        (_, l) => !isAnswer(l),
      ),
    ],
    ['a rule that looks back', rules.atMost(0, of('a'), within)],
  ])('does not end %s that also stands outside', (_, shared) => {
    const inside = rules.perKey(keys, () => shared, ended);
    const formulas = [and(inside, shared), and(shared, inside), or(shared, inside)];
    expect(formulas.map(each => evaluate(each, wordOf('q1', '', 'E', 'a1')).value)).toEqual(['false', 'false', 'true']);
  });

  test('and a later start takes the same key anew', () => {
    const formula = always(implies(l => l.input.includes('login'), rules.perKey(keys, answered, ended)));
    const valueOn = last => evaluate(formula, wordOf('login', 'q1', 'E', 'login', 'q1', last, '', '', '')).value;
    expect([valueOn('a1'), valueOn('a2')]).toEqual(['true', 'false']);
  });
});

test('a failure names the key', () => {
  const formula = rules.perKey(keys, answered);
  expect(explain(evaluate(formula, wordOf('q1', 'q2', 'a1', '', '', '')))).toMatch(
    /rules.perKey: for the key \{ id: "2" \}, which first came at instant 1:\n {2}rules.follows: "q2" .* was not followed/,
  );
  const nested = rules.perKey(keys, () => rules.perKey(of('x'), () => eventually(isAnswer)));
  expect(explain(evaluate(nested, wordOf('q1', 'x7')))).toMatch(/key \{ id: "1" \}.*\n.*key "x7".*\n.*never did/);
  expect(explain(evaluate(not(formula), wordOf('q1', 'a1')))).toContain('rules.perKey: It held, and should not have.');
});

test('a past operator in it sees what came before the key', () => {
  const formula = rules.perKey(keys, ({ id }) => once(l => of('a', id)(l).length > 0));
  expect([wordOf('a1', 'q1'), wordOf('a1', 'q2')].map(word => evaluate(formula, word).value)).toEqual([
    'true',
    'false',
  ]);
});

test.each([
  [() => rules.perKey([], answered), /the keys must be a function/],
  [() => rules.perKey(keys, rules.never(isAnswer)), /second argument must be a function.*key => /],
  [() => rules.perKey(keys, answered, { within }), /unknown option "within"/],
  [() => rules.perKey(l => l.input[0], answered), /must be an array/],
  [() => rules.perKey(keys, () => isAnswer), /must be a rule or a formula.*always/],
  [() => rules.perKey(keys, key => void answered(key)), /must be a rule or a formula/],
])('refuses %s', (make, message) => expect(() => evaluate(make(), wordOf('q1'))).toThrow(message));

describe('under explore', () => {
  const echo = explore(streamGen.events(fc.constantFrom('q1', 'q2')), rx.identity);
  const warningsOf = async formula =>
    (await echo.check(formula, { seed: 1, numRuns: 10 })).warnings.map(({ message }) => message).join();

  test('it is vacuous without a key, or if no key gave its rule anything to check', async () => {
    const repeated =
      role =>
      ({ id }) =>
        rules.eachAnswered(of(role, id), l => l.output);
    expect(await warningsOf(rules.perKey(of('x'), answered))).toMatch(/rules.perKey.*never had a key/);
    expect(await warningsOf(rules.perKey(keys, repeated('x')))).toMatch(/rules.eachAnswered.*never had/);
    expect(await warningsOf(rules.perKey(keys, repeated('q')))).toBe('');
    expect(await warningsOf(rules.perKey(keys, key => repeated(key.id === '1' ? 'q' : 'x')(key)))).toBe('');
  });

  test("gaps are chosen near the durations of the keys' rules", async () => {
    const apart = (id, span) => rules.never(of('q', id), { after: of('q', id), ...span });
    const spaced = ({ id }) => implies(apart(id, { for: { ms: 77_777 } }), apart(id, { within: { ms: 77_777 } }));
    // Only a gap of exactly that length breaks this.
    const pair = explore(streamGen.events(fc.constant('q1'), { minEvents: 2, maxEvents: 2 }), rx.identity);
    await expect(pair.assert(rules.perKey(keys, spaced), { seed: 1 })).rejects.toThrow('rules.perKey: for the key');
  });
});

test('beside a heartbeat, keys that come late do not count, and an early one does', async () => {
  const run = await runObservable([], () => rx.interval(10), { watchFor: { ms: 1000 } });
  const beats = ruleFor => run.check(rules.perKey(l => l.output, ruleFor)).value;
  const comes = number => l => l.output.includes(number);
  expect([
    beats(number => rules.follows(comes(number), comes(number + 30))),
    beats(number => eventually(comes(number + 30))),
    beats(number => rules.follows(comes(number), comes(number === 20 ? -1 : number + 1))),
  ]).toEqual(['true', 'true', 'false']);
});

test("in long ticks, a key's deadline counts from its event", async () => {
  const valueWith = async ms => {
    const subject = source =>
      source.pipe(
        rx.delay(90),
        rx.mergeMap(id =>
          rx.timer(ms).pipe(
            rx.map(() => -id),
            rx.startWith(id),
          ),
        ),
      );
    const run = await runObservable(prefixOf({ 0: [1] }), subject, { tickMs: 100 });
    const rule = id =>
      rules.follows(
        l => l.output.includes(id),
        l => l.output.includes(-id),
        { within: { ms: 50 } },
      );
    return run.check(rules.perKey(l => l.output.filter(id => id > 0), rule)).value;
  };
  expect([await valueWith(50), await valueWith(150)]).toEqual(['true', 'false']);
});

describe('in a monitor', () => {
  const watch = (formula, length, options) =>
    rx.lastValueFrom(rx.range(0, length).pipe(monitor(formula, { time: n => n, ...options })));
  const keyOf = n => [n >> 2];
  const its = key => n => (n >> 2 === key ? [n] : []);

  test('keys whose rules have ended cost no obligation, and are remembered up to a limit', async () => {
    const formula = rules.perKey(keyOf, key => rules.never(n => n < 0, { before: n => n >> 2 > key }));
    expect((await watch(formula, 200, { maxPending: 2 })).value).toBe('true');
    await expect(watch(formula, 204, { maxPending: 2 })).rejects.toThrow(/more than 50 keys.*maxPending/);
  });

  test('rules that never end pile up to a limit', () =>
    expect(
      watch(
        rules.perKey(keyOf, () => rules.never(n => n < 0)),
        200,
        { maxPending: 10 },
      ),
    ).rejects.toThrow(/More than 10 obligations/));

  test('atMost needs only its period of the history, and other rules that look back say that they need all', async () => {
    const limited = (count, ms) => rules.perKey(keyOf, key => rules.atMost(count, its(key), { ms }));
    expect((await watch(limited(4, 5), 100, { history: 5 })).value).toBe('true');
    await expect(watch(limited(4, 7), 100, { history: 5 })).rejects.toThrow(/rules.atMost.*the 5 letters.*history/);
    const ordered = rules.perKey(keyOf, key => rules.inOrder(its(key), its(key)));
    await expect(watch(ordered, 100, { history: 5 })).rejects.toThrow(/Inside perKey.*rules.inOrder/);
  });
});
