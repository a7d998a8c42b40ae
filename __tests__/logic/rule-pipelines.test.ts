// The rules on real pipelines, right and faulty, in ticks of several lengths.
import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  and,
  evaluate,
  explain,
  monitor,
  next,
  prefixOf,
  rules,
  runDStream,
  runObservable,
  scriptedConnection,
  scriptedService,
} from 'rxjs-ltl';
import { runs } from '../support/histories';
import { flat } from '../support/messages';

const [input, output] = [l => l.input, l => l.output];
const RUNNING = { virtualGlobals: true, quietTicks: 'forever' };
const run = (inputs, subject, options = {}) => runObservable(inputs, subject, { ...RUNNING, ...options });
const valueOf = async (inputs, subject, rule, options?) => (await run(inputs, subject, options)).check(rule).value;
const swallow = rx.catchError(() => rx.EMPTY);

describe('retries', () => {
  const retried = options =>
    rules.retries(
      l => l.services.api.started,
      l => l.services.api.failed,
      options,
    );
  const failing = (count, latency = 5) => scriptedService(String, Array(count).fill({ latency, error: 'down' }));
  const right = rx.retry({ count: 2, delay: 250 });

  test.each([
    ['a right retry', right, 'true'],
    ['one retry less', rx.retry({ count: 1, delay: 250 }), 'false'],
    ['one more', rx.retry({ count: 3, delay: 250 }), 'false'],
    ['a shorter pause', rx.retry({ count: 2, delay: 100 }), 'false'],
    ['a longer one', rx.retry({ count: 2, delay: 400 }), 'false'],
    ['a second layer outside', rx.pipe(right, rx.retry(1)), 'false'],
    ['a second layer inside', rx.pipe(rx.retry(1), right), 'false'],
    ['a second layer of promises', call => rx.defer(() => rx.lastValueFrom(right(call))).pipe(rx.retry(1)), 'false'],
  ])('judges %s, in ticks of any length', (_, retry, expected) =>
    fc.assert(
      fc.asyncProperty(fc.constantFrom(1, 7, 50, 100), fc.nat(3), fc.nat(4), async (tickMs, latency, gap) => {
        const inputs = { jobs: prefixOf({ 0: ['a'], [1 + gap]: ['b'] }), api: failing(30, latency) };
        const subject = ({ jobs, api }) => jobs.pipe(rx.mergeMap(job => api(job).pipe(retry, swallow)));
        expect(await valueOf(inputs, subject, retried({ count: 2, delay: 250 }), { tickMs })).toBe(expected);
      }),
      runs(5),
    ),
  );

  test.each([
    [
      'whose timer fires in the millisecond of the last failure',
      call =>
        rx.merge(
          call,
          rx.timer(514).pipe(
            rx.delay(1),
            rx.mergeMap(() => call),
          ),
        ),
    ],
    [
      'whose polls queue up',
      call =>
        rx.timer(0, 200).pipe(
          rx.take(4),
          rx.concatMap(() => call),
        ),
    ],
    ['that repeats after a pause', call => call.pipe(rx.repeat({ count: 3, delay: 1000 }))],
  ])('allows a poller %s', async (_, poll) => {
    const subject = ({ api }) => poll(api('same').pipe(right, swallow));
    expect(await valueOf({ api: failing(30) }, subject, retried({ count: 2, delay: 250 }))).toBe('true');
  });

  test('allows the next job to start at once, even an equal one', async () => {
    const queue =
      recover =>
      ({ jobs, api }) =>
        jobs.pipe(rx.concatMap(job => api(job).pipe(right, recover)));
    const rule = retried({ count: 2, delay: 250 });
    expect(await valueOf({ jobs: [['a', 'b']], api: failing(6) }, queue(swallow), rule)).toBe('true');
    expect(await valueOf({ jobs: [['a', 'a']], api: failing(6) }, queue(swallow), rule)).toBe('true');
  });

  test('sees a second layer in a poller', async () => {
    const subject = ({ api }) =>
      rx.timer(100, 5000).pipe(
        rx.take(3),
        rx.concatMap(() => api('same').pipe(right, rx.retry(1), swallow)),
      );
    expect(await valueOf({ api: failing(30) }, subject, retried({ count: 2, delay: 250 }))).toBe('false');
  });

  describe('with resetOn', () => {
    const backoff = retry => 100 * retry;
    const rule = resetOn => retried({ count: 2, delay: backoff, resetOn });
    const received = l => l.services.api.received;
    const flaky = () =>
      scriptedConnection(
        [],
        [
          { after: 10, error: 'drop' },
          { after: 150, message: 'hi' },
          { after: 10, error: 'drop' },
          { after: 500, error: 'drop' },
        ],
      );
    const reconnecting =
      resetOnSuccess =>
      ({ api }) =>
        api('room').pipe(
          rx.retry({ count: 2, resetOnSuccess, delay: (_, retry) => rx.timer(backoff(retry)) }),
          swallow,
        );

    test.each([
      [true, received, 'true'],
      [true, undefined, 'false'],
      [false, received, 'false'],
      [false, undefined, 'true'],
    ])('and resetOnSuccess %p, case %#', async (resets, resetOn, expected) =>
      expect(await valueOf({ api: flaky() }, reconnecting(resets), rule(resetOn))).toBe(expected),
    );

    test("an answer resets its own call's count, and an input resets them all", async () => {
      const api = () =>
        scriptedService(String, [{ latency: 0, error: 'down' }, { latency: 120 }, { latency: 50, error: 'down' }]);
      const subject = ({ jobs, api }) =>
        jobs.pipe(
          rx.mergeMap(job => api(job).pipe(rx.retry({ count: 2, delay: (_, retry) => rx.timer(backoff(retry)) }))),
        );
      const done = await run(
        { jobs: prefixOf({ 0: ['a'], 1: ['b'] }), online: prefixOf({ 120: [{ id: 1 }] }), api: api() },
        subject,
      );
      expect([l => l.services.api.answered, l => l.input.online].map(on => done.check(rule(on)).value)).toEqual([
        'true',
        'false',
      ]);
    });
  });
});

describe('lastAnswered with distinct', () => {
  const rule = rules.lastAnswered(l => l.input.query, output, { distinct: true });
  const typeahead =
    distinct =>
    ({ query, api }) =>
      query.pipe(rx.debounceTime(3), distinct, rx.switchMap(api));
  const inputsOf = (typed, latencies) => ({
    query: prefixOf(typed),
    api: scriptedService(
      text => text,
      latencies.map(latency => ({ latency })),
    ),
  });

  test('passes distinctUntilChanged, whenever the answers come', () =>
    fc.assert(
      fc.asyncProperty(
        fc.dictionary(fc.nat(25).map(String), fc.constantFrom(['a'], ['b']), { minKeys: 4 }),
        fc.array(fc.nat(9)),
        async (typed, latencies) =>
          expect(await valueOf(inputsOf(typed, latencies), typeahead(rx.distinctUntilChanged()), rule)).toBe('true'),
      ),
      runs(40),
    ));

  test('fails distinct, which drops a request that was answered only earlier', async () =>
    expect(await valueOf(inputsOf({ 0: ['a'], 10: ['b'], 20: ['a'] }, []), typeahead(rx.distinct()), rule)).toBe(
      'false',
    ));

  test.each([
    ['?a !a ?a', 'true'],
    ['?a ?b !a ?a', 'true'],
    ['?a ?a', 'false'],
    ['?a !a ?b ?a !b', 'false'],
    ['?a !a ?b ?a !b !a', 'true'],
    ['?a !a !x ?a', 'true'],
  ])('%s is %s', (text, expected) => {
    const named = role => event => (event[0] === role ? [event[1]] : []);
    expect(evaluate(rules.lastAnswered(named('?'), named('!'), { distinct: true }), text.split(' ')).value).toBe(
      expected,
    );
  });
});

describe('in long ticks, a duration that is no whole number of them', () => {
  const ms = { ms: 250 };
  const [first, second] = [l => l.output.first, l => l.output.second];
  const twoSteps = (offset, gap) => source => {
    const early = source.pipe(rx.delay(offset), rx.share());
    return { first: early, second: early.pipe(rx.delay(gap)) };
  };

  test.each([
    ['follows', rules.follows(first, second, { within: ms }), 350],
    ['eachAnswered', rules.eachAnswered(first, second, { within: ms }), 350],
    ['lastAnswered', rules.lastAnswered(first, second, { within: ms }), 350],
    ['only', rules.only(second, { after: first, within: ms }), 350],
    ['releasedAfter', rules.releasedAfter(first, { within: ms }), 350],
    ['never', rules.never(second, { after: first, for: ms }), 150],
    ['atMost', rules.atMost(1, l => [...first(l), ...second(l)], ms), 150],
  ])('%s passes right code, and fails code that is a tick out', async (_, rule, wrong) => {
    const once = prefixOf({ 2: ['a'] }, { ending: { kind: 'C' } });
    for (const offset of [0, 30, 70]) {
      const values = [];
      for (const gap of [250, wrong]) values.push(await valueOf(once, twoSteps(offset, gap), rule, { tickMs: 100 }));
      expect([offset, values]).toEqual([offset, ['true', 'false']]);
    }
  });

  test('is not rounded for an event at the start of its tick, whatever else the tick has', async () => {
    const done = await run(prefixOf({ 0: ['a'], 2: ['b'] }), rx.delay(90), { tickMs: 100 });
    const formulas = [rules.never(input, { after: input, for: ms }), rules.atMost(1, input, ms)];
    expect(formulas.map(rule => done.check(rule).value)).toEqual(['false', 'false']);
  });

  test('suits the other rules', async () => {
    const settles = rules.settles(
      l => l.latest.output,
      l => l.latest.input,
      { within: ms },
    );
    const all = and(
      settles,
      rules.onlyAnswers(input, output),
      rules.inOrder(input, output),
      rules.neverStale(input, output),
      rules.computes(input, output, list => list),
      rules.model(
        () => 0,
        (_, __, time) => time % 100 === 0,
      ),
    );
    const valueAt = delay => valueOf(prefixOf({ 1: ['a'], 9: ['b'] }), rx.delay(delay), all, { tickMs: 100 });
    expect([await valueAt(250), await valueAt(300)]).toEqual(['true', 'false']);
  });
});

describe('a count that changes in a tick without events', () => {
  const subscribesTwice = source =>
    rx.merge(source, rx.timer(10).pipe(rx.mergeMap(() => source.pipe(rx.takeUntil(rx.timer(5))))));
  const twice = l => l.subscribers > 1;

  test.each([
    ['never', rules.never(twice), 'false'],
    ['never, of timers', rules.never(l => l.timers === 0), 'false'],
    ['never, after its span', rules.never(twice, { for: { ms: 10 } }), 'true'],
    ['only', rules.only(twice, { for: { ms: 10 } }), 'false'],
    ['until', rules.never(l => l.timers === 0, { until: twice }), 'true'],
    ['a response', rules.follows(input, twice, { within: { ms: 10 } }), 'true'],
    ['a response that is late', rules.follows(input, twice, { within: { ms: 9 } }), 'false'],
    ['unless', rules.follows(input, () => false, { unless: twice }), 'true'],
    ['a rule that starts while it lasts', next(rules.never(twice), 12), 'false'],
    ['no trigger', rules.follows(twice, () => false), 'true'],
    [
      'no model',
      rules.model(
        () => 0,
        (_, l) => !twice(l),
      ),
      'true',
    ],
    ['no selector that does not read it', rules.never(l => l.input.length + l.output.length === 0), 'true'],
    ['no selector that needs an event', rules.never(l => l.events[0].kind === 'ended'), 'true'],
  ])('is shown to %s', async (_, rule, expected) =>
    expect(await valueOf([['a']], subscribesTwice, rule)).toBe(expected),
  );

  test('is named in the report', async () =>
    expect(explain((await run([['a']], subscribesTwice)).check(rules.never(twice)))).toContain(
      '2 (subscribers, 10 ms) fits',
    ));
});

describe('in a monitor with its own timestamps', () => {
  const judged = (rule, ...steps) =>
    rx.lastValueFrom(
      rx.from(steps).pipe(
        rx.map(([at, shown]) => ({ at: 50_000 + at, input: [], shown })),
        monitor(rule, { time: l => l.at }),
      ),
    );
  const settles = rules.settles(
    l => l.shown,
    () => 1,
    { within: { ms: 10 } },
  );

  test.each([
    [
      rules.never(l => l.shown === 1, { for: { ms: 10 } }),
      [
        [0, 0],
        [9, 1],
      ],
      'false',
    ],
    [
      rules.only(l => l.shown === 1, { for: { ms: 10 } }),
      [
        [0, 0],
        [9, 1],
      ],
      'true',
    ],
    [
      settles,
      [
        [0, 0],
        [10, 0],
        [10, 1],
        [20, 1],
      ],
      'true',
    ],
    [
      settles,
      [
        [0, 1],
        [30, 0],
        [30, 1],
      ],
      'true',
    ],
    [
      settles,
      [
        [0, 1],
        [30, 0],
        [31, 1],
      ],
      'false',
    ],
    [
      settles,
      [
        [0, 0],
        [10, 0],
      ],
      'false',
    ],
    [
      settles,
      [
        [0, 0],
        [9, 0],
      ],
      'inconclusive',
    ],
  ])('time 0 is the first value, and a millisecond may have several: case %#', async (rule, steps, expected) =>
    expect((await judged(rule, ...steps)).value).toBe(expected),
  );
});

describe('computes', () => {
  test('can ignore the order, and still counts repeats', async () => {
    const done = await runDStream([[{ n: 1 }, { n: 1 }], [{ n: 2 }]], rx.identity);
    const verdict = (list, ordered) =>
      done.check(rules.computes(input, output, () => list.map(n => ({ n })), { ordered }));
    expect(
      [verdict([2, 1, 1], false), verdict([2, 1, 1], true), verdict([2, 1], false)].map(({ value }) => value),
    ).toEqual(['true', 'false', 'false']);
    expect(flat(explain(verdict([2, 2, 1], false)))).toContain(
      'in any order. - expected, + output: - { n: 2 } + { n: 1 }',
    );
    expect(() => verdict([], 'no')).toThrow('ordered must be true or false');
  });

  test.each([
    ['a delay', rx.delay(5), 'true'],
    ['batches', rx.pipe(rx.bufferCount(150), rx.mergeAll()), 'true'],
    ['a lost value', rx.filter(n => n !== 3), 'false'],
  ])('judges %s on input that never ends', async (_, operator, expected) => {
    const subject = () => (beats => ({ beats, result: beats.pipe(operator) }))(rx.interval(10).pipe(rx.share()));
    const rule = rules.computes(
      l => l.output.beats,
      l => l.output.result,
      all => all,
    );
    expect(await valueOf([], subject, rule, { watchFor: { ms: 4302 } })).toBe(expected);
  });
});
