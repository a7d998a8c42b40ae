import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { always, bind, evaluate, next, rules, runObservable, scriptedService, prefixOf } from 'rxjs-ltl';
import { Coverage } from '../../src/logic/evaluation/coverage';
import { SharedInstant } from '../../src/logic/evaluation/rules/rule-instant';
import { verdictOf } from '../../src/logic/explanation/verdict-of';
import { OpenRequests } from '../../src/logic/rules/answers/open-requests';
import { Tick } from '../../src/logic/rules/tick';
import { jumping } from '../support/jumping';

const [asked, told] = [l => l.output.a, l => l.output.b];
const letter = (a = [], b = []) => ({ output: { a, b } });
const idle = letter();
const within = { within: { ms: 30 } };
const RULES = {
  eachAnswered: () => rules.eachAnswered(asked, told, within),
  lastAnswered: () => rules.lastAnswered(asked, told, within),
  onlyAnswers: () => rules.onlyAnswers(asked, told),
  atMost: () => rules.atMost(20, asked, { ms: 50 }),
  agree: () => rules.agree('a', 'b'),
  computes: () => rules.computes(asked, told, all => all.slice(0, 25)),
};

describe.each(Object.keys(RULES))('%s', name => {
  test('jumps to the verdict that stepping gives, in a binder too', () => {
    const letters = fc.constantFrom(idle, idle, letter([1]), letter([], [1]), letter([1], [1]));
    const stretches = fc.array(fc.tuple(letters, fc.constantFrom(1, 1, 12, 40)), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(stretches, fc.constantFrom(1, 2, 0.5), fc.boolean(), (word, tickMs, built) => {
        const formula = built ? next(bind(RULES[name]), 15) : RULES[name]();
        const steps = word.flatMap(([each, length]) => Array(length).fill(each));
        expect(verdictOf(jumping(formula, word, tickMs))).toEqual(
          evaluate(formula, steps, { time: (_, index) => index * tickMs }),
        );
      }),
      { numRuns: 80 },
    );
  });

  test('costs nothing in silence', () =>
    expect(
      jumping(RULES[name](), [
        [letter([1], [1]), 1],
        [idle, 2000],
      ]).effort,
    ).toBeLessThan(30));

  test('is vacuous until it has had something to check', () => {
    const suspects = word => {
      const coverage = new Coverage();
      jumping(
        RULES[name](),
        word.map(each => [each, 1]),
        1,
        coverage,
      );
      return coverage.unexercised().map(({ sentence }) => sentence.replace(/.*never had /, ''));
    };
    const missing = { atMost: 'a record.', agree: 'a record.', computes: 'an input.' }[name] ?? 'a request.';
    expect([suspects([idle]), suspects([idle, letter([1], [1]), idle])]).toEqual([[missing], []]);
  });
});

test('a rule that allows no record is not vacuous without one', () => {
  const coverage = new Coverage();
  jumping(rules.atMost(0, asked, { ms: 1 }), [[idle, 1]], 1, coverage);
  expect(coverage.unexercised()).toEqual([]);
});

describe('an answer that fits several requests', () => {
  // An answer is the list of the requests that it fits.
  const match = (request, answer) => answer.includes(request);
  const holds = (name, word, options = {}) => evaluate(rules[name](asked, told, { match, ...options }), word).value;
  const [ask, tell] = [(...names) => letter(names), (...answers) => letter([], answers)];

  test('gives way to a later answer that fits only one, along a chain', () => {
    for (const name of ['eachAnswered', 'onlyAnswers']) {
      expect(holds(name, [ask('a', 'b'), tell('ab', 'a')])).toBe('true');
      expect(holds(name, [ask('a', 'b', 'c'), tell('ab', 'bc', 'a')])).toBe('true');
      expect(holds(name, [ask('a', 'b', 'c', 'd'), tell('ab', 'a', 'bc', 'cd')])).toBe('true');
      expect(holds(name, [ask('a', 'b', 'c'), tell('ab', 'a', 'b')])).toBe('false');
    }
  });

  test('but not to a request that came after it', () => {
    expect(holds('onlyAnswers', [ask('a'), tell('ab'), ask('b'), tell('a')])).toBe('false');
    expect(holds('onlyAnswers', [ask('a'), tell('ab'), ask('b', 'c'), tell('bc', 'a')])).toBe('false');
  });

  test('so that the oldest request is settled, whose deadline is nearest', () => {
    const word = [ask('a', 'b'), tell('ab'), ask('c'), tell('ac'), idle, tell('c'), idle];
    expect(holds('eachAnswered', word, { within: { ms: 3 } })).toBe('true');
  });

  test('but never past a deadline', () => {
    const word = gap => [ask('a'), letter(['b'], ['ab']), ...Array(gap).fill(idle), tell('a'), idle, idle];
    expect([0, 1].map(gap => holds('eachAnswered', word(gap), { within: { ms: 2 } }))).toEqual(['true', 'false']);
  });

  test('agrees with trying every way', () => {
    const canPair = ([answer, ...rest], open) =>
      answer === undefined ||
      open.some(
        name =>
          answer.includes(name) &&
          canPair(
            rest,
            open.filter(other => other !== name),
          ),
      );
    const names = ['a', 'b', 'c', 'd', 'e'];
    fc.assert(
      fc.property(
        fc.array(fc.subarray(names, { minLength: 1, maxLength: 3 }), { maxLength: 5, size: 'max' }),
        answers => {
          expect(holds('onlyAnswers', [ask(...names), tell(...answers)])).toBe(`${canPair(answers, names)}`);
        },
      ),
      { numRuns: 300 },
    );
  });
});

test('open requests have a bound, and let go of those that are settled', () => {
  const open = new OpenRequests(40);
  const requests = Array.from({ length: 500 }, (_, number) => ({ number, settled: false }));
  requests.slice(0, 39).forEach(request => open.add(request));
  for (const request of requests.slice(39)) {
    open.add(request);
    open.settle(request);
  }
  expect([open.size, open.oldest, open.requests.length < 2 * 39 + 64]).toEqual([39, requests[0], true]);
  expect([5, 6].map(before => open.find(({ number }) => number === 5, before))).toEqual([undefined, requests[5]]);
  open.add({});
  expect(() => open.add({})).toThrow('more than 40 requests');
});

describe('the order within a tick', () => {
  const letterOf = async () => {
    const inputs = { ids: prefixOf({ 0: [1, 2] }, { ending: { kind: 'C' } }), api: scriptedService(String, []) };
    const subject = ({ ids, api }) => ({ echo: ids, answers: ids.pipe(rx.mergeMap(api)) });
    return (await runObservable(inputs, subject)).letters[0];
  };
  const ids = l => l.input.ids;
  /** For each answer, how many requests came before it. */
  function orderOf(each, ...selects) {
    const tick = new Tick(new SharedInstant({ index: 0, time: 0, letter: each }, false), undefined);
    const [requests, answers] = selects.map(select => tick.inOrder(select, select(each)).positions);
    return requests && answers?.map(position => requests.filter(other => other <= position).length);
  }

  test.each([
    ['a named output', l => l.output.echo, [1, 2]],
    ['the calls of a service', l => l.services.api.started, [1, 2]],
    ['its answers', l => l.services.api.answered, [2, 2]],
    ['the events', l => l.events.filter(({ name }) => name === 'echo').filter(({ kind }) => kind === 'record'), [1, 2]],
    ['the requests themselves', ids, [1, 2]],
    ['a selector that does not go event by event', l => l.output.echo.slice(0, 1), undefined],
    ['one that needs the whole tick', l => [l.output.echo[1].toFixed()], undefined],
  ])('of %s', async (_, answers, order) => expect(orderOf(await letterOf(), ids, answers)).toEqual(order));

  test("is not read from a letter of the user's own", async () => {
    const whole = await letterOf();
    const hidden = Object.defineProperty({ input: whole.input }, 'events', { value: whole.events });
    for (const each of [{ ...whole, events: whole.events }, hidden, { ...whole }])
      expect(orderOf(each, ids, ids)).toBeUndefined();
    expect(
      evaluate(
        always(
          rules.inOrder(
            n => [n],
            n => [n],
          ),
        ),
        [1],
      ).value,
    ).toBe('true');
  });
});
