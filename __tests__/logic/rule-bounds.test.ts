// Cost is counted in calls of the user's functions.
import * as fc from 'fast-check';
import {
  always,
  and,
  bind,
  evaluate,
  explain,
  historically,
  next,
  not,
  once,
  or,
  previous,
  rules,
  since,
} from 'rxjs-ltl';
import { runs } from '../support/histories';
import { isLongRun } from '../support/long-run';

const upTo = count => Array(count).keys();
const own = n => [n];
const none = () => [];

test('computes maps each input a few times, also beside another rule', () => {
  let mapped = 0;
  const computes = rules.computes(own, own, all => {
    mapped += all.length;
    return all;
  });
  expect(
    evaluate(
      and(
        computes,
        rules.follows(
          n => n % 2 === 0,
          n => n % 2 === 1,
        ),
      ),
      upTo(1000),
    ).value,
  ).toBe('true');
  expect(mapped).toBeLessThan(2000);
});

describe('requests that are never answered', () => {
  let reads;
  const counted = id => ({
    get id() {
      reads++;
      return id;
    },
  });
  const asked = n => (n % 2 === 0 ? [counted(n)] : []);
  const told = n => (n % 10 === 1 ? [counted(n - 1)] : []);
  const match = (request, answer) => request.id === answer.id;

  test.each([
    ['onlyAnswers', rules.onlyAnswers(asked, told), 'true'],
    ['onlyAnswers with match', rules.onlyAnswers(asked, told, { match }), 'true'],
    ['eachAnswered', rules.eachAnswered(asked, told), 'false'],
    ['withdrawals', rules.eachAnswered(asked, none, { unless: told }), 'false'],
    ['inOrder', rules.inOrder(asked, told), 'true'],
  ])('do not slow down %s', (_, rule, expected) => {
    reads = 0;
    expect(evaluate(rule, upTo(4000), { history: 128 }).value).toBe(expected);
    expect(reads).toBeLessThan(20_000);
  });
});

test('eachAnswered with match and unless holds whenever there is a way to pair', () => {
  const named = role => event => (event[0] === role ? [event.slice(1)] : []);
  const events = fc.constantFrom('?a', '?b', '?c', '!a', '!ab', '!bc', '!abc', '-a', '-b');
  fc.assert(
    fc.property(fc.array(events, { maxLength: 10, size: 'max' }), fc.constantFrom(3, 5, 99), (word, ms) => {
      const later = (index, test) =>
        [...word.keys()].filter(other => other > index && other <= index + ms && test(word[other]));
      const needy = [...word.keys()].filter(
        index => word[index][0] === '?' && later(index, event => event === `-${word[index][1]}`).length === 0,
      );
      const canPair = ([first, ...rest], used) =>
        first === undefined ||
        later(first, event => event[0] === '!' && event.includes(word[first][1])).some(
          answer => !used.includes(answer) && canPair(rest, [...used, answer]),
        );
      const rule = rules.eachAnswered(named('?'), named('!'), {
        match: (request, answer) => answer.includes(request),
        unless: named('-'),
        within: { ms },
      });
      const time = (_, index) => (index === word.length ? 999 : index);
      expect(evaluate(rule, [...word, '.'], { time }).value).toBe(`${canPair(needy, [])}`);
    }),
    runs(400),
  );
});

describe('a model with a large state', () => {
  test('is not read at each event', () => {
    let reads = 0;
    const seen = new Proxy(
      {},
      {
        ownKeys: target => {
          reads += Reflect.ownKeys(target).length;
          return Reflect.ownKeys(target);
        },
      },
    );
    evaluate(
      rules.model(
        () => ({ seen }),
        (state, n) => void (state.seen[`id${n}`] = true),
      ),
      upTo(3000),
    );
    expect(reads).toBeLessThan(60_000);
  });

  test('is shown as the event left it', () => {
    const rule = rules.model(
      () => ({ count: 0, seen: [] }),
      state => state.seen.push(++state.count) < 500,
    );
    expect(explain(evaluate(rule, upTo(500)))).toContain('does not fit the state that it left as { count: 500,');
  });
});

test.each([
  ['retries', rules.retries(none, id => [{ id, request: id }], { delay: 1e9 }), '100 failures'],
  [
    'retries, after the last',
    rules.retries(none, id => [{ id, request: 0 }], { count: 0, delay: 1e9 }),
    '100 failures',
  ],
  ['atMost', rules.atMost(1e9, own, { ms: 1e9 }), '100 records'],
  ['eachAnswered', rules.eachAnswered(own, none), '100 requests'],
  ['inOrder', rules.inOrder(own, none), '100 requests'],
])('%s holds 25 times maxPending, and no more', (_, rule, message) => {
  expect(evaluate(rule, upTo(100), { maxPending: 4 }).consumed).toBe(100);
  expect(() => evaluate(rule, upTo(101), { maxPending: 4 })).toThrow(message);
});

test('atMost forgets what is older than its period, and a rule that has ended reads no further', () => {
  const ended = rules.onlyAnswers(own, none, { before: n => n === 5 });
  const formula = and(rules.atMost(1e9, own, { ms: 10 }), ended);
  expect(evaluate(formula, upTo(500), { maxPending: 2 }).value).toBe('true');
});

describe('past operators nested in a binder', () => {
  const nested = (depth, wrap, inner) => (depth === 0 ? inner : wrap(nested(depth - 1, wrap, inner)));

  test.each([
    ['once', formula => once(formula), 'false'],
    ['once, with a timeout', formula => once(formula, 3), 'false'],
    ['historically and not', formula => not(historically(not(formula), 4)), 'false'],
    ['since, with one operand twice', formula => since(not(formula), formula, 5), 'false'],
    ['previous, twice', formula => or(previous(formula), previous(previous(formula))), 'false'],
  ])('are not exponential: %s', (_, wrap, expected) => {
    let asked = 0;
    const never = () => {
      if (++asked > 20_000) throw new Error('exponential');
      return false;
    };
    expect(
      evaluate(
        next(
          bind(() => nested(40, wrap, never)),
          99,
        ),
        upTo(100),
      ).value,
    ).toBe(expected);
  });

  (isLongRun ? test : test.skip)('are refused if each level builds the next anew, which is exponential', () => {
    const anew = depth => once(bind(() => depth > 0 && anew(depth - 1)));
    expect(() => evaluate(next(anew(20), 40), upTo(50))).toThrow('more than 3,000,000 looks');
  });

  test('may be 200 deep, and no deeper', () => {
    const valueAt = depth =>
      evaluate(
        always(
          bind(() =>
            nested(
              depth,
              formula => once(formula),
              n => n === 0,
            ),
          ),
        ),
        upTo(3),
      ).value;
    expect(valueAt(200)).toBe('true');
    expect(() => valueAt(201)).toThrow('nest more than 200 deep');
  });
});
