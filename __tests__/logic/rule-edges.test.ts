// Small worked cases at the edges of the rules. The random tests beside this file are too slow for mutation testing.
import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { evaluate, explain, explore, prefixOf, rules, runObservable, streamGen } from 'rxjs-ltl';
import { flat } from '../support/messages';

const PASSES = 'passes';
const outcomeOf = verdict => (verdict.value === 'true' ? PASSES : flat(explain(verdict)));
const saying = expected => (expected === PASSES ? PASSES : expect.stringContaining(expected));
const judge = async (events, rule, options = { quietTicks: 'forever' }) =>
  outcomeOf((await runObservable(prefixOf(events), rx.ignoreElements(), options)).check(rule));
const only = kind => l => l.input.filter(event => event.kind === kind);
const is = word => l => l.input.includes(word);

describe('retries', () => {
  const [call, fail] = ['call', 'fail'].map(kind => id => ({ kind, id, request: 'same' }));
  const retried = options => rules.retries(only('call'), only('fail'), options);
  const twoFailures = { 0: [call(0), call(1), fail(0)], 5: [fail(1)] };

  test.each([
    ['an equal call serves the failure that is due first', { ...twoFailures, 15: [call(2)], 25: [call(3)] }, PASSES],
    ['and serves only one', { ...twoFailures, 15: [call(2)] }, 'not followed by retry 1 after 10 ms to 20 ms.'],
    ['the earlier deadline is missed first', { ...twoFailures, 21: [call(2)], 22: [call(3)] }, 'not followed'],
    ['a call that is too soon is named', { 3: [fail(0)], 7: [call(1)] }, 'but after 4 ms, by'],
  ])('%s', async (_, events, expected) => {
    expect(await judge(events, retried({ delay: [10, 20] }))).toEqual(saying(expected));
  });

  test('a later failure may be due first', async () => {
    const rule = retried({ delay: retry => (retry === 1 ? [10, 100] : [10, 20]) });
    const start = { 0: [fail(0)], 10: [call(1), fail(2)], 11: [fail(1)] };
    expect(await judge({ ...start, 30: [call(3)], 90: [call(4)] }, rule)).toBe(PASSES);
    expect(await judge({ ...start, 40: [call(3)], 90: [call(4)] }, rule)).toContain('retry 2');
  });

  test.each([[[fail(1), fail(2)]], [[fail(2), fail(1)]]])(
    'a call that one failure needs is not one too many for another',
    async failures => {
      const rule = retried({ count: 1, delay: [10, 20] });
      const start = { 0: [fail(0)], 10: [call(1)], 11: [failures[0]], 12: [failures[1]] };
      expect(await judge({ ...start, 25: [call(3)] }, rule)).toBe(PASSES);
      expect(await judge({ ...start, 25: [call(3), call(4)] }, rule)).toContain('was the last of 2 attempts');
      expect(await judge({ ...start, 25: [call(3)], 33: [call(4)] }, rule)).toBe(PASSES);
    },
  );

  test('a list of pauses needs none for the retry that must not come, but needs the others', async () => {
    const events = { 0: [fail(0)], 10: [call(1), fail(1)], 20: [call(2)] };
    expect(await judge(events, retried({ count: 1, delay: retry => [10][retry - 1] }))).toContain('one retry too many');
    expect(() => retried({ count: 2, delay: retry => [10][retry - 1] })).toThrow('the delay of retry 2');
    expect(() => retried({ count: 0, delay: retry => ({ 0: 10 })[retry] })).toThrow('the delay of retry 1');
  });

  test.each([Infinity, [1, Infinity], NaN])('a delay of %p is refused', delay => {
    expect(() => retried({ delay })).toThrow('rules.retries: delay must be');
  });

  test.each([{ id: 0 }, { request: 'a' }])('%j is no call', async value => {
    await expect(judge({ 0: [{ kind: 'call', ...value }] }, retried({ delay: 1 }))).rejects.toThrow(
      'rules.retries: a call must be { id, request }',
    );
  });
});

describe('settles, on letters without an order of events', () => {
  const rule = rules.settles(
    l => l.shown,
    () => 'right',
    { within: { ms: 10 } },
  );
  const judged = (...letters) => outcomeOf(evaluate(rule, letters, { time: l => l.at }));

  test.each([
    [['a'], PASSES],
    [{ query: ['a'], stop: [] }, PASSES],
    [{ query: 'a' }, PASSES],
    [undefined, PASSES],
    [[], 'shown was "wrong" and not "right", 10 ms after the start.'],
    [{ query: [], stop: [] }, 'after the start'],
  ])('the input %j starts the time anew, or does not', (input, expected) => {
    const letters = [
      { at: 0, input: [], shown: 'wrong' },
      { at: 8, input, shown: 'wrong' },
      { at: 15, input: [], shown: 'right' },
      { at: 99, input: [], shown: 'right' },
    ];
    expect(judged(...letters)).toEqual(saying(expected));
  });

  test('a difference at the deadline itself fails, and names the input', () => {
    const start = { at: 0, input: ['a'], shown: 'wrong' };
    expect(judged(start, { at: 10, input: [], shown: 'wrong' })).toContain('10 ms after the latest input');
    expect(judged(start, { at: 10, input: [], shown: 'right' }, { at: 99, input: [], shown: 'right' })).toBe(PASSES);
  });
});

test('in a test, settles counts from the latest input, and not from an output', async () => {
  const rule = rules.settles(
    l => l.latest.output,
    l => l.latest.input,
    { within: { ms: 10 } },
  );
  const judged = async subject =>
    outcomeOf((await runObservable(prefixOf({ 0: [1], 8: [2] }), subject, { quietTicks: 'forever' })).check(rule));
  expect(await judged(rx.debounceTime(10))).toBe(PASSES);
  expect(await judged(rx.delay(11))).toContain('10 ms after the latest input, 2');
});

describe('model', () => {
  const stepping = step => rules.model(() => 'state', step);
  const throwing = error =>
    stepping(() => {
      throw error;
    });

  test.each([
    [new Error(' two\n   \u001b[31mlines\u001b[39m '), 'does not fit the state "state": two lines'],
    [{ code: 7 }, ': { code: 7 }'],
    ['text', ': "text"'],
  ])('thrown value %# is one line of the report', async (error, expected) => {
    expect(await judge({ 0: ['a'] }, throwing(error))).toContain(expected);
  });

  test('a mistake in the test is no verdict', async () => {
    await expect(
      judge(
        { 0: ['a'] },
        stepping(() => rules.only(is('a'))),
      ),
    ).rejects.toThrow('Give it after');
    await expect(
      judge(
        { 0: ['a'] },
        stepping(() => Promise.reject(new Error('no'))),
      ),
    ).rejects.toThrow('rules.model: the result of step must be a boolean or nothing');
  });

  test('fc.pre skips the case', async () => {
    const rule = stepping((_, l) => fc.pre(!l.input.includes(0)));
    const result = await explore(streamGen.events(fc.nat(3), { maxEvents: 2 }), rx.identity).check(rule, {
      numRuns: 20,
    });
    expect([result.passed, result.warnings]).toEqual([true, []]);
  });
});

test.each([
  [['ask', 'drop'], PASSES],
  [['drop', 'ask'], 'never answered'],
  [['ask', 'ask', 'tell', 'drop'], PASSES],
  [['ask', 'drop', 'ask', 'tell'], PASSES],
  [['ask', 'tell', 'drop', 'ask'], 'never answered'],
  [['tell', 'drop', 'ask'], 'never answered'],
])('within a tick, %j is read in that order', async (kinds, expected) => {
  const values = kind => l => only(kind)(l).map(() => 'job');
  const rule = rules.eachAnswered(values('ask'), values('tell'), { unless: values('drop') });
  expect(await judge({ 0: kinds.map(kind => ({ kind })) }, rule)).toEqual(saying(expected));
});

test('the advice on match shows the answer and the request', async () => {
  const run = await runObservable(
    [['a']],
    rx.map(query => ({ query })),
  );
  expect(
    outcomeOf(
      run.check(
        rules.onlyAnswers(
          l => l.input,
          l => l.output,
        ),
      ),
    ),
  ).toContain('An answer must equal its request, but { query: "a" } is of another form than "a".');
});

test.each([
  [{ 0: ['open'], 10: ['it'] }, 'just at the end of'],
  [{ 0: ['open'], 13: ['it'] }, '3 ms after the end of'],
])('only says how late %j is', async (events, expected) => {
  expect(await judge(events, rules.only(is('it'), { after: is('open'), for: { ms: 10 } }))).toContain(expected);
});

describe('under explore', () => {
  const [inputs, outputs, nothing] = [l => l.input, l => l.output, () => []];
  const check = rule => explore(streamGen.events(fc.nat(), { maxEvents: 2 }), rx.identity).check(rule, { numRuns: 10 });

  test.each([
    [rules.never(outputs, { after: nothing }), 'never had its after'],
    [rules.retries(nothing, nothing, { delay: 1 }), 'never had a failure'],
    [rules.releasedAfter(nothing), 'never had its trigger'],
    [rules.releasedAfter(nothing, { within: { ms: 1 } }), 'never had its trigger'],
    [rules.eachAnswered(nothing, outputs), 'never had a request'],
    [rules.inOrder(inputs, nothing), 'never had an answer'],
  ])('rule %# says what it never had', async (rule, expected) => {
    expect((await check(rule)).vacuous).toEqual([expect.stringContaining(expected)]);
  });

  test.each([
    rules.never(nothing, { after: inputs }),
    rules.model(
      () => 0,
      () => true,
    ),
  ])('rule %# is not vacuous once it has had an event', async rule => expect((await check(rule)).vacuous).toEqual([]));
});

test.each(['inOrder', 'onlyAnswers', 'neverStale'])(
  '%s reads a tick no more often for many wrong answers than for a few',
  async name => {
    const readsOfWholeTick = async count => {
      let reads = 0;
      const answers = l => ((reads += Number(l.events.length > 1)), l.output.map(n => -1 - n));
      const run = await runObservable([[...Array(count).keys()]], rx.identity);
      expect(run.check(rules[name](l => l.input, answers)).value).toBe('false');
      return reads;
    };
    expect(await readsOfWholeTick(100)).toBe(await readsOfWholeTick(3));
  },
);
