import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import {
  always,
  and,
  bind,
  evaluate,
  explore,
  fakeService,
  monitor,
  or,
  prefixOf,
  rules,
  runDStream,
  runObservable,
  scriptedConnection,
  scriptedService,
  streamGen,
} from 'rxjs-ltl';
import { Coverage } from '../../src/logic/evaluation/coverage';
import { longTest } from '../support/long-run';
import { flat, messageOf } from '../support/messages';
import { MINUTE, SECOND, beside, colourOf, inputs, jobs, outputs } from '../support/restless-subjects';
import { traceOf } from '../../src/results/attached-trace';
import { FormulaChecker } from '../../src/judge/formula-checker';

const is = kind => l => l.input.includes(kind);
const reportOn = async (batches, formula, subject = rx.ignoreElements()) =>
  messageOf(runObservable(prefixOf(batches), subject).then(run => run.assert(formula)));
const whyOf = report => flat(/Why:\n([^]*?)\n\n/.exec(report)[1]).trim();

describe('a one-event letter', () => {
  async function seenIn(input, subject, read) {
    const seen = [];
    const run = await runObservable(input, subject);
    run.assert(
      rules.model(
        () => seen.splice(0),
        (_, l) => void seen.push(read(l)),
      ),
    );
    return seen;
  }

  test('has one event, and open, ended and latest as of that', async () => {
    const input = { ids: prefixOf({ 0: [1, 2] }, { ending: { kind: 'C' } }), api: scriptedService(String, []) };
    const read = ({ input, output, services: { api }, ended, latest, events }) => [
      events.map(({ kind }) => kind).join(),
      input.ids.length + output.length + api.started.length + api.answered.length,
      api.open,
      ended.input.ids?.kind,
      latest.input.ids,
      latest.services.api.answered?.request,
    ];
    expect(await seenIn(input, ({ ids, api }) => ids.pipe(rx.mergeMap(api)), read)).toEqual([
      ['record', 1, 0, undefined, 1, undefined],
      ['started', 1, 1, undefined, 1, undefined],
      ['record', 1, 1, undefined, 2, undefined],
      ['started', 1, 2, undefined, 2, undefined],
      ['ended', 0, 2, 'C', 2, undefined],
      ['answered', 1, 1, 'C', 2, 1],
      ['record', 1, 1, 'C', 2, 1],
      ['answered', 1, 0, 'C', 2, 2],
      ['record', 1, 0, 'C', 2, 2],
      ['ended', 0, 0, 'C', 2, 2],
    ]);
  });

  test('goes on from the ticks before, for a connection too', async () => {
    const socket = scriptedConnection(
      [{ latency: 2 }],
      [
        { after: 3, message: 'hi' },
        { after: 0, close: true },
      ],
    );
    const read = ({ services, latest }) => [
      services.socket.open,
      services.socket.connected,
      latest.services.socket.received?.message,
    ];
    expect(
      await seenIn({ socket }, ({ socket }) => socket().pipe(rx.ignoreElements(), rx.concatWith(rx.NEVER)), read),
    ).toEqual([
      [1, 0, undefined],
      [1, 1, undefined],
      [1, 1, 'hi'],
      [0, 0, 'hi'],
    ]);
  });

  test('is there in the letters of a run, where latest.services is hidden', async () => {
    const { letters } = await runObservable({ ids: [[1], []], api: scriptedService(String, []) }, ({ ids, api }) =>
      ids.pipe(rx.mergeMap(api)),
    );
    expect(
      evaluate(
        rules.never(l => l.input.ids.length + l.output.length > 1),
        letters,
      ).value,
    ).toBe('true');
    expect([letters[1].latest, letters[1].latest.services.api.answered.response]).toEqual([
      { input: { ids: 1 }, output: '1' },
      '1',
    ]);
  });
});

test('inOrder goes by the order of the events, and not by that of its list', async () => {
  const routed = order => input => {
    const all = input.pipe(rx.toArray(), rx.mergeMap(order), rx.share());
    return { ok: all.pipe(rx.filter(n => n > 0)), err: all.pipe(rx.filter(n => n < 0)) };
  };
  const both = l => [...l.output.ok, ...l.output.err];
  const valueOn = async (records, order, rule) =>
    (await runObservable(prefixOf({ 0: records }, { ending: { kind: 'C' } }), routed(order))).check(rule).value;
  for (const rule of [rules.inOrder(inputs, both), rules.computes(inputs, both, all => all)]) {
    expect(await valueOn([-1, 2], all => all, rule)).toBe('true');
    expect(await valueOn([2, -1], all => [...all].reverse(), rule)).toBe('false');
  }
});

test('a selector of a rule about answers may read several parts of a letter', async () => {
  const run = await runObservable([[1, 2]], rx.identity);
  const withCount = l => l.output.map(n => [n, l.input.length]);
  run.assert(rules.eachAnswered(inputs, withCount, { match: (n, [m, count]) => n === m && count === 2 }));
});

describe('before', () => {
  const stop = is('stop');
  const numbers = l => l.input.filter(Number.isFinite);
  const twice = input => ({
    a: input,
    b: input.pipe(
      rx.takeWhile(value => value !== 'stop'),
      rx.concatWith(rx.NEVER),
    ),
  });

  test.each([
    ['onlyAnswers', options => rules.onlyAnswers(() => [], numbers, options)],
    ['inOrder', options => rules.inOrder(() => [], numbers, options)],
    ['neverStale', options => rules.neverStale(() => [], numbers, options)],
    ['atMost', options => rules.atMost(0, numbers, { ms: 5 }, options)],
    ['atMost, in its period', options => rules.atMost(0, numbers, { ms: 5, ...options })],
    ['releasedAfter', options => rules.releasedAfter(numbers, options)],
  ])('ends %s in the middle of a tick', async (name, rule) => {
    const valueOn = async input => (await runObservable(input, rx.identity)).check(rule({ before: stop })).value;
    expect([await valueOn([['stop', 1], [2]]), await valueOn([[1], ['stop']])]).toEqual(['true', 'false']);
    // That rule is about the ends of ticks.
    expect(await valueOn([[1, 'stop']])).toBe(name === 'releasedAfter' ? 'true' : 'false');
  });

  test('ends agree and computes', async () => {
    const run = await runObservable([[1, 'stop', 2]], twice);
    for (const rule of [
      options => rules.agree('a', 'b', options),
      options =>
        rules.computes(
          inputs,
          l => l.output.b,
          all => all,
          options,
        ),
    ])
      expect([run.check(rule({})).value, run.check(rule({ before: stop })).value]).toEqual(['false', 'true']);
  });

  test('decides a monitor', () =>
    expect(
      evaluate(
        rules.follows(
          l => l === 'a',
          l => l === 'b',
          { before: l => l === 'z' },
        ),
        'azaa',
      ),
    ).toEqual({ value: 'true', consumed: 2 }));
});

test('releasedAfter gives what cannot be cancelled some time, that moment included', async () => {
  const subject = ({ stop, api }) => rx.from(api.promise(1)).pipe(rx.takeUntil(stop));
  const valueAt = async (latency, ms) =>
    (await runObservable({ stop: prefixOf({ 10: [1] }), api: scriptedService(String, [{ latency }]) }, subject)).check(
      rules.releasedAfter(l => l.input.stop, ms && { within: { ms } }),
    ).value;
  expect([await valueAt(60), await valueAt(60, 50), await valueAt(61, 50)]).toEqual(['false', 'true', 'false']);
  const leaking = await runObservable([[1]], rx.identity);
  expect(leaking.check(rules.releasedAfter(inputs, { within: { ms: MINUTE } }))).toMatchObject({
    value: 'false',
    consumed: MINUTE + 1,
  });
});

describe('a failure is a sentence', () => {
  const [down, up, move] = ['down', 'up', 'move'].map(is);
  const DOWN = '"down" (input, 10 ms)';

  test.each([
    [
      { 5: ['move'] },
      rules.never(move),
      'rules.never: "move" (input, 5 ms) fits l => l.input.includes(kind), which should never happen.',
    ],
    [
      { 10: ['down'], 30: ['move'] },
      rules.never(move, { after: down, for: { ms: 50 } }),
      `rules.never: "move" (input, 30 ms) came 20 ms into the span of 50 ms opened by ${DOWN}.`,
    ],
    [
      { 30: ['move'] },
      rules.never(move, { until: l => l.output }),
      'rules.never: "move" (input, 30 ms) came 30 ms into the span from the start, and nothing had closed it.',
    ],
    [
      { 5: ['move'] },
      rules.only(move, { after: l => l.output }),
      'rules.only: "move" (input, 5 ms) came before any output had opened its span.',
    ],
    [
      { 10: ['down'], 20: ['up', 'move'] },
      rules.only(move, { after: down, until: up }),
      `rules.only: "move" (input, 20 ms) came after "up" (input, 20 ms) had closed the span opened by ${DOWN}.`,
    ],
    [
      { 10: ['down'], 61: ['move'] },
      rules.only(move, { after: down, within: { ms: 50 } }),
      `rules.only: "move" (input, 61 ms) came 1 ms after the end of the span of 50 ms opened by ${DOWN}.`,
    ],
    [{ 10: ['down'] }, rules.follows(down, l => l.output), `rules.follows: ${DOWN} was never followed by output.`],
    [
      { 10: ['down'] },
      rules.follows(down, l => l.output, { within: { ms: 500 } }),
      `rules.follows: ${DOWN} was not followed by output within 500 ms.`,
    ],
    [
      { 10: ['down'] },
      rules.settles(
        l => l.latest.input,
        () => undefined,
      ),
      'rules.settles: latest.input was "down" and not undefined, from 10 ms to the end.',
    ],
    [
      { 10: ['down'] },
      rules.settles(
        l => l.latest.input,
        () => undefined,
        { within: { ms: 5 } },
      ),
      `rules.settles: latest.input was "down" and not undefined, 5 ms after the latest input, ${DOWN}.`,
    ],
    [
      { 5: ['up'], 10: ['down'] },
      rules.model(
        () => ({ seen: 0 }),
        state => ++state.seen < 2,
      ),
      `rules.model: ${DOWN} does not fit the state { seen: 1 }.`,
    ],
    [
      { 10: ['down'] },
      rules.model(
        () => [],
        list => void list.push(JSON.parse('""').x.y),
      ),
      `rules.model: ${DOWN} does not fit the state []: Cannot read properties of undefined (reading 'y')`,
    ],
  ])('%#', async (batches, rule, sentence) => expect(whyOf(await reportOn(batches, rule))).toBe(sentence));

  test.each([
    [
      { count: 1, delay: 99 },
      '{ id: 0, request: 1, error: "down" } (services.api.failed, 0 ms) was not followed by retry 1 after 100 ms, but after 99 ms, by { id: 1, request: 1 } (services.api.started, 99 ms).',
    ],
    [
      { count: 2, delay: 100 },
      '{ id: 2, request: 1 } (services.api.started, 200 ms) is one retry too many: { id: 1, request: 1, error: "down" } (services.api.failed, 100 ms) was the last of 2 attempts.',
    ],
  ])('of retries with %j', async (options, sentence) => {
    const api = scriptedService(String, Array(3).fill({ latency: 0, error: 'down' }));
    const run = await runObservable({ api }, ({ api }) =>
      api(1).pipe(
        rx.retry(options),
        rx.catchError(() => rx.EMPTY),
      ),
    );
    const rule = rules.retries(
      l => l.services.api.started,
      l => l.services.api.failed,
      { count: 1, delay: 100 },
    );
    expect(whyOf(await messageOf((async () => run.assert(rule))()))).toBe(`rules.retries: ${sentence}`);
  });

  test('whose very events are marked in the timeline', async () => {
    const report = await reportOn(
      { 10: ['up', 'down', 'wait', 'move', 'up'] },
      rules.never(move, { after: down, until: up }),
    );
    expect(flat(report)).toContain(
      'Timeline: 10 ms input "up" input "down" < trigger input "wait" input "move" < decided input "up"',
    );
  });
});

describe('under explore', () => {
  const clicks = streamGen.events(fc.constant('click'));
  const colourWith = async (generators, subject, formula) =>
    colourOf(await explore(generators, subject).check(formula, { endOnFailure: true }));

  test("a rule's duration is hit on both sides, although the subject has no timer", async () => {
    const subject = jest.fn(rx.identity);
    const check = (edge, ms) =>
      explore(streamGen.events(fc.nat(), { minEvents: 2, maxEvents: 2, minGap: 4321 }), subject).check(
        rules.never(inputs, { after: inputs, [edge]: { ms } }),
      );
    expect([(await check('for', 4321)).passed, (await check('within', 4321)).passed]).toEqual([true, false]);
    const { explored } = await explore(clicks, rx.identity).check(
      rules.never(() => false, { after: inputs, for: { ms: 40 * 3_600_000 } }),
    );
    expect(explored.ranges.input.gaps.max).toBeGreaterThan(40 * 3_600_000);
  });

  test.each([
    [rules.never(outputs, { after: is('none') }), 'its after'],
    [rules.only(() => false, { after: is('none') }), 'its after'],
    [rules.follows(is('none'), outputs), 'its trigger'],
    [
      rules.retries(
        () => [],
        () => [],
        { delay: 1 },
      ),
      'a failure',
    ],
  ])('rule %# is vacuous without what it is about', async (rule, missing) =>
    expect((await explore(clicks, rx.identity).check(rule, { numRuns: 10 })).vacuous).toEqual([
      expect.stringContaining(`never had ${missing}`),
    ]),
  );

  longTest('beside a heartbeat, what is slow passes and what never comes fails', async () => {
    const [slow, dead] = [rx.delay(MINUTE), rx.pipe(rx.delay(MINUTE), rx.take(1))].map(operator =>
      beside(SECOND, operator),
    );
    for (const rule of [
      rules.follows(inputs, outputs),
      rules.settles(
        l => l.latest.output,
        l => l.latest.input,
      ),
    ])
      expect([await colourWith(jobs, slow, rule), await colourWith(jobs, dead, rule)]).toEqual(['green', 'red']);
  });

  test('a value that keeps changing has not settled', async () => {
    const blinking = () => rx.interval(SECOND).pipe(rx.map(n => n % 2));
    const run = await runObservable([], blinking, { watchFor: { ms: 9500 } });
    expect(() =>
      run.assert(
        rules.settles(
          l => l.latest.output ?? 0,
          () => 0,
        ),
      ),
    ).toThrow('never stayed equal');
  });

  test('a retry that is missing for half an hour is found beside a heartbeat', async () => {
    const api = fakeService(String, { errors: fc.constant('down') });
    const subject = ({ api }) =>
      beside(
        100,
        rx.catchError(() => rx.EMPTY),
      )(api(1));
    const rule = rules.retries(
      l => l.services.api.started,
      l => l.services.api.failed,
      { delay: 30 * MINUTE },
    );
    expect(await colourWith({ api }, subject, rule)).toBe('red');
  });

  test('an effect without output is warned of only if a rule reads that', async () => {
    const calls = l => l.services.api.started;
    const effect = ({ clicks, api }) => clicks.pipe(rx.mergeMap(api), rx.ignoreElements());
    const colour = rule => colourWith({ clicks, api: fakeService(String) }, effect, rule);
    expect([await colour(rules.follows(l => l.input.clicks, calls)), await colour(rules.never(outputs))]).toEqual([
      'green',
      'no-output',
    ]);
  });
});

test('they jump over idle time', async () => {
  const day = { ms: 24 * 60 * MINUTE };
  const all = and(
    rules.never(outputs, { after: inputs, for: day }),
    rules.follows(inputs, outputs, { within: day }),
    rules.settles(
      l => l.latest.output,
      l => l.latest.input,
      { within: day },
    ),
    rules.settles(
      l => l.latest.output,
      l => l.latest.input,
    ),
    rules.model(
      () => 0,
      () => true,
    ),
  );
  const { word, settings } = traceOf(await runObservable([[1]], rx.delay(day.ms)));
  const checker = new FormulaChecker(all, word, settings, new Coverage());
  checker.catchUp();
  expect([checker.evaluator.truth, checker.evaluator.consumed, checker.evaluator.effort < 50]).toEqual([
    'true',
    day.ms + 1,
    true,
  ]);
});

test('they work inside other formulas', async () => {
  const run = await runObservable([['a'], ['b']], rx.identity);
  const [holding, broken] = [rules.follows(is('a'), is('b')), rules.never(is('b'))];
  const formulas = [
    or(broken, holding),
    and(holding, broken),
    bind(() => rules.only(is('b'), { after: is('a') })),
    always(bind(() => rules.only(is('b'), { after: is('a') }))),
  ];
  expect(formulas.map(formula => run.check(formula).value)).toEqual(['true', 'false', 'true', 'false']);
});

test('in a DStream, a whole letter is one event', async () => {
  const run = await runDStream([['a'], [], ['b']], rx.identity);
  const valueOf = rule => run.check(rule).value;
  expect(valueOf(rules.follows(is('a'), outputs, { within: { ms: 1000 } }))).toBe('false');
  expect(valueOf(rules.follows(is('a'), outputs, { within: { ms: 2000 } }))).toBe('true');
  expect(
    valueOf(
      rules.settles(
        l => l.output.length,
        () => 0,
        { within: { ms: 1000 } },
      ),
    ),
  ).toBe('inconclusive');
});

test('in a monitor, time 0 is the subscription', () => {
  const verdictAfter = ms => {
    let verdict;
    new TestScheduler(() => undefined).run(() => {
      const watched = rx.timer(ms).pipe(monitor(rules.never(() => true, { for: { ms: 100 } })));
      rx.timer(5000)
        .pipe(rx.switchMap(() => watched))
        .subscribe(({ value }) => (verdict = value));
    });
    return verdict;
  };
  expect([verdictAfter(99), verdictAfter(100)]).toEqual(['false', 'true']);
});

test.each([
  [() => rules.never(outputs, { for: { ms: 1 }, within: { ms: 1 } }), 'give for or within, but not both'],
  [() => rules.never(outputs, { for: 300 }), 'write for: { ms: 500 }'],
  [() => rules.never(outputs, { within: { ms: -1 } }), 'ms must be a finite number, 0 or more'],
  [() => rules.never(outputs, { since: inputs }), 'unknown option "since"'],
  [() => rules.never(outputs, inputs), 'extra formula as argument 2'],
  [() => rules.never(always(() => true)), 'the first argument must be a function'],
  [() => rules.only(outputs), 'Give it after, until, for or within'],
  [() => rules.follows(inputs, outputs, { unless: true }), 'unless must be a function'],
  [() => rules.settles(outputs, false), 'write () => value'],
  [() => rules.retries(inputs, outputs), 'pass { delay: 0 }'],
  [() => rules.retries(inputs, outputs, { delay: -1 }), 'delay must be a number of milliseconds, 0 or more'],
  [() => rules.retries(inputs, outputs, { delay: [2, 1] }), 'or a range [min, max]'],
  [() => rules.retries(inputs, outputs, { delay: n => 100 - 60 * n }), 'the delay of retry 2 must be'],
  [() => rules.retries(inputs, outputs, { delay: 1, count: 1.5 }), 'count must be a whole number'],
  [() => rules.model({}, () => true), 'so that each case has a state of its own'],
  [() => rules.agree('a', 'b', { before: 1 }), 'before must be a function'],
  [
    () =>
      evaluate(
        rules.never(l => l.length),
        ['a'],
      ),
    'must be an array or a boolean, but got 1. Return an array',
  ],
  [
    () =>
      evaluate(
        rules.retries(
          l => [l],
          () => [],
          { delay: 1 },
        ),
        ['a'],
      ),
    'Select l.services.api.started',
  ],
  [
    () =>
      evaluate(
        rules.model(
          () => [],
          (list, l) => list.push(l),
        ),
        ['a'],
      ),
    'Change the state in place',
  ],
  [
    () =>
      evaluate(
        rules.model(
          () => 0,
          async () => true,
        ),
        ['a'],
      ),
    'It cannot be async',
  ],
])('bad use %# gets an error with its cure', (use, message) => expect(use).toThrow(message));
