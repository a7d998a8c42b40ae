import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  and,
  bind,
  evaluate,
  explain,
  explore,
  fakeService,
  forAllDStream,
  forAllObservable,
  monitor,
  next,
  not,
  prefixOf,
  rules,
  runObservable,
  scriptedService,
  streamGen,
} from 'rxjs-ltl';
import { casesUpTo } from '../support/long-run';
import { pages } from '../support/pages';

const [input, output] = [l => l.input, l => l.output];
const settings = {
  seed: Number(process.env.FORMULA_SEED ?? 1),
  numRuns: Number(process.env.FORMULA_RUNS ?? casesUpTo(400)),
};

describe('each rule agrees with a naive check of the whole trace', () => {
  // One input carries requests and answers, so that their order within a tick is known.
  const traces = streamGen.events(fc.record({ isRequest: fc.boolean(), value: fc.nat(2) }), {
    maxGap: 3,
    maxEvents: 8,
  });
  const subject = source =>
    source.pipe(
      rx.filter(event => !event.isRequest),
      rx.map(({ value }) => value),
    );
  const requestsOf = l => l.input.filter(event => event.isRequest).map(({ value }) => value);

  /** Whether each of some events can get a partner of its own, by trying every way. */
  const canPair = ([first, ...rest], others, fits) =>
    first === undefined ||
    others.some(
      other =>
        fits(first, other) &&
        canPair(
          rest,
          others.filter(each => each !== other),
          fits,
        ),
    );
  const ascend = ([first, ...rest], requests, fits) =>
    first === undefined ||
    requests.some((request, index) => fits(request, first) && ascend(rest, requests.slice(index + 1), fits));
  const naive = {
    eachAnswered: (requests, answers, fits) => canPair(requests, answers, fits),
    onlyAnswers: (requests, answers, fits) => canPair(answers, requests, (answer, request) => fits(request, answer)),
    inOrder: (requests, answers, fits) => ascend(answers, requests, fits),
    neverStale: (requests, answers, fits) =>
      answers.every(answer =>
        requests
          .filter(({ place }) => place < answer.place)
          .slice(-1)
          .some(newest => fits(newest, answer)),
      ),
    lastAnswered: (requests, answers, fits, ms) =>
      requests.every(
        (request, index) =>
          requests[index + 1]?.tick <= request.tick + ms ||
          answers.some(answer => fits(request, answer) && !(requests[index + 1]?.place < answer.place)),
      ),
  };

  test.each(Object.keys(naive))('%s', async name => {
    const limits = name.endsWith('Answered') ? [Infinity, 0, 2, 5] : [Infinity];
    const seen = new Set();
    await fc.assert(
      fc.asyncProperty(
        traces,
        fc.constantFrom(...limits),
        fc.constantFrom(
          undefined,
          (a, b) => a <= b,
          (a, b) => a !== b,
        ),
        async (trace, ms, match) => {
          const events = trace
            .flatMap((batch, tick) => batch.map(event => ({ ...event, tick })))
            .map((event, place) => ({ ...event, place }));
          const fits = (request, answer) =>
            request.place < answer.place &&
            answer.tick <= request.tick + ms &&
            (match ?? Object.is)(request.value, answer.value);
          const holds = naive[name](
            events.filter(event => event.isRequest),
            events.filter(event => !event.isRequest),
            fits,
            ms,
          );
          const run = await runObservable(trace, subject);
          const verdict = run.check(
            rules[name](requestsOf, output, { match, ...(ms < Infinity && { within: { ms } }) }),
          );
          expect(verdict.value).toBe(`${holds}`);
          expect(explain(verdict)).not.toMatch(/undefined|NaN/);
          seen.add(holds);
        },
      ),
      settings,
    );
    expect(seen.size).toBe(2);
  });

  const digits = streamGen.events(fc.nat(2), { maxGap: 4 });

  test('atMost', () =>
    fc.assert(
      fc.asyncProperty(digits, fc.nat(4), fc.integer({ min: 1, max: 6 }), async (trace, count, ms) => {
        const holds = trace.every((_, start) => trace.slice(start, start + ms).flat().length <= count);
        expect((await runObservable(trace, rx.identity)).check(rules.atMost(count, output, { ms })).value).toBe(
          `${holds}`,
        );
      }),
      settings,
    ));

  test('agree and computes', () => {
    const short = streamGen.events(fc.nat(1), { maxGap: 1, maxEvents: 3 });
    return fc.assert(
      fc.asyncProperty(short, short, async (a, b) => {
        const run = await runObservable({ a, b }, inputs => inputs);
        expect(run.check(rules.agree('a', 'b')).value).toBe(`${JSON.stringify(a) === JSON.stringify(b)}`);
        const reversed = rules.computes(
          l => l.input.a,
          l => l.output.b,
          all => all.reverse(),
        );
        expect(run.check(reversed).value).toBe(`${`${a.flat().reverse()}` === `${b.flat()}`}`);
      }),
      settings,
    );
  });
});

test("the manual's table of flattening operators is true", async () => {
  const { text } = pages.find(({ name }) => name === 'docs/recipes.md');
  const rows = [...text.matchAll(/^\| `(\w+)` ((?:\| (?:yes|no) ){4})\|$/gm)].map(([, name, cells]) => [
    name,
    cells.match(/\w+/g),
  ]);
  expect(rows).toHaveLength(5);
  const inputs = { requests: streamGen.events(fc.nat(2)), server: fakeService(n => n) };
  for (const [name, cells] of rows) {
    const found = [];
    for (const flatten of [rx.mergeMap, rx.concatMap, rx.switchMap, rx.exhaustMap]) {
      const scenario = explore(inputs, ({ requests, server }) => requests.pipe(flatten(server)));
      const { passed, warnings } = await scenario.check(
        rules[name](l => l.input.requests, output),
        { endOnFailure: true, numRuns: casesUpTo(100, 30) },
      );
      found.push(passed && warnings.length === 0 ? 'yes' : 'no');
    }
    expect([name, found]).toEqual([name, cells]);
  }
});

describe("a failure is in the user's words", () => {
  const query = l => l.input.query;
  const whyOf = async (ticks, calls, flatten, formula) => {
    const run = await runObservable(
      { query: prefixOf(ticks), search: scriptedService(text => text, calls) },
      ({ query, search }) => query.pipe(flatten(search)),
    );
    return explain(run.check(formula)).split('\n').slice(1).join('\n');
  };
  const twice = search => rx.mergeMap(text => rx.concat(search(text), search(text)));
  const race = [{ 0: ['a'], 301: ['b'] }, [{ latency: 302 }], rx.mergeMap];
  const [queries, outputs] = [l => l.input.query, l => l.output];

  test.each([
    [...race, rules.inOrder(queries, outputs), '"b" (input.query, 301 ms) was answered before "a" (0 ms).'],
    [
      ...race,
      rules.neverStale(queries, outputs),
      '"a" (output, 302 ms) answers "a" (input.query, 0 ms), but the newest request was "b" (301 ms).',
    ],
    [
      ...race,
      rules.eachAnswered(queries, outputs, { within: { ms: 300 } }),
      '"a" (input.query, 0 ms) was not answered within 300 ms.',
    ],
    [
      { 0: ['a', 'a'] },
      [],
      rx.switchMap,
      rules.eachAnswered(queries, outputs),
      'was never answered.\n  "a" (output, 0 ms) is the answer to "a" (0 ms).',
    ],
    [
      { 0: ['a', 'b'] },
      [],
      rx.exhaustMap,
      rules.lastAnswered(queries, outputs),
      '"b" (input.query, 0 ms) was never answered.',
    ],
    [
      { 0: ['a'] },
      [],
      twice,
      rules.onlyAnswers(queries, outputs),
      'one answer too many: "a" (input.query, 0 ms) was answered at 0 ms.',
    ],
    [{ 0: ['a'] }, [], twice, rules.inOrder(queries, outputs), 'is a second answer to "a"'],
    [
      ...race,
      rules.atMost(1, outputs, { ms: 2 }),
      '2 records came in less than 2 ms, from "b" (output, 301 ms) to "a" (302 ms).',
    ],
    [
      ...race,
      rules.computes(queries, outputs, all => all),
      '- expected, + output:\n  - "a"\n  - "b"\n  + "b"\n  + "a"',
    ],
    [
      ...race,
      rules.releasedAfter(l => query(l).includes('b')),
      'input.query had 1 subscriber, and services.search had 1 open call.',
    ],
    [...race, not(rules.eachAnswered(queries, outputs)), 'It held, and should not have.'],
  ])('%#', async (ticks, calls, flatten, formula, words) =>
    expect(await whyOf(ticks, calls, flatten, formula)).toContain(words),
  );

  test('agree shows a diff, or how each output ended', async () => {
    const why = async second =>
      explain((await runObservable([[1, 2, 3, 4, 5]], a => ({ a, b: a.pipe(second) }))).check(rules.agree('a', 'b')));
    expect(await why(rx.filter(n => n !== 4))).toContain(
      '- output.b, + output.a:\n    … 1 equal record\n    2\n    3\n  + 4\n    5',
    );
    expect(await why(rx.take(5))).toContain('output.a was open, but output.b had completed');
  });
});

test('a rule that had nothing to check warns, at its line', async () => {
  const none = () => [];
  const all = and(
    rules.eachAnswered(none, output),
    rules.inOrder(input, none),
    rules.atMost(1, none, { ms: 1 }),
    rules.releasedAfter(() => false),
  );
  const { warnings } = await forAllObservable(streamGen.events(fc.nat()), rx.identity).check(all);
  expect(
    warnings.map(({ message }) => /never had (.*)\.\n.*\nat .*rules\.test\.ts:\d+$/.exec(message)?.[1]).sort(),
  ).toEqual(['a record', 'a request', 'an answer', 'its trigger']);
});

test('a rule sees the whole past wherever it stands, and demands from there on', async () => {
  const run = await runObservable(prefixOf({ 0: ['a'], 1000: ['b'] }), rx.delay(500));
  const lost = await runObservable(prefixOf({ 0: ['a'], 1000: ['b'] }), rx.pipe(rx.delay(500), rx.take(1)));
  const both = () => and(rules.onlyAnswers(input, output), rules.eachAnswered(input, output, { within: { ms: 500 } }));
  for (const formula of [always(both()), next(both(), 100), next(bind(both), 100)])
    expect([run, lost].map(each => each.check(formula).value)).toEqual(['true', 'false']);
});

test('a wait is inconclusive if the run is too short for it, and costs nothing if it is long', async () => {
  const within = ms => rules.eachAnswered(input, output, { within: { ms } });
  expect((await runObservable([['a']], rx.delay(9), { quietTicks: 3 })).check(within(9)).value).toBe('inconclusive');
  expect((await runObservable([['a']], rx.ignoreElements())).check(within(1e9))).toMatchObject({
    value: 'false',
    consumed: 1e9 + 2,
  });
});

test('an endless subject may always have a request open', () =>
  explore({}, () =>
    (beats => ({ asked: beats, answered: beats.pipe(rx.delay(250)) }))(rx.interval(100).pipe(rx.share())),
  ).assert(
    rules.eachAnswered(
      l => l.output.asked,
      l => l.output.answered,
    ),
    { warnings: 'fail', numRuns: casesUpTo(5) },
  ));

test('in a letter without an order, requests come first, but an answer may be to any of them', async () => {
  await forAllDStream(streamGen.events(fc.nat()), rx.identity).assert(
    and(rules.neverStale(input, output), rules.inOrder(input, output)),
    { warnings: 'fail' },
  );
});

describe('in a monitor', () => {
  const [asked, answered] = [n => (n % 2 === 0 ? [n] : []), n => (n % 4 === 1 ? [n - 1] : [])];

  test('memory is bounded, whatever is never answered', async () => {
    const formula = and(
      rules.inOrder(asked, answered),
      rules.neverStale(asked, answered),
      rules.lastAnswered(asked, answered),
      rules.atMost(5, asked, { ms: 10 }),
    );
    const verdict = await rx.lastValueFrom(
      rx.range(0, 100_002).pipe(monitor(formula, { time: n => n, maxPending: 10, history: 10 })),
    );
    expect(verdict).toEqual({ value: 'true', consumed: 100_002 });
  });

  test('what cannot be forgotten is an error at its bound', () => {
    const word = Array.from({ length: 1000 }, (_, n) => n);
    expect(() => evaluate(rules.onlyAnswers(asked, answered), word, { maxPending: 4 })).toThrow(
      /more than 100 requests.*maxPending/,
    );
    expect(() =>
      evaluate(
        rules.computes(asked, asked, all => all),
        word,
        { history: 9 },
      ),
    ).toThrow('history');
  });
});

test('misuse', async () => {
  expect(() => rules.inOrder(input, output, { within: { ms: 1 } })).toThrow('unknown option "within"');
  expect(() => rules.eachAnswered(input, output, { within: 500 })).toThrow('within must be { ms }');
  expect(() => rules.eachAnswered(input, output, { ms: 500 })).toThrow('unknown option "ms"');
  expect(() => rules.agree('a', 'a')).toThrow('another than the first');
  expect(() => rules.atMost(1, output, 1000)).toThrow('must be an object');
  const run = await runObservable([[1]], rx.identity);
  expect(() => run.check(rules.agree('a', 'b'))).toThrow('the name of an output');
  expect(() => run.check(rules.inOrder(input, output, { match: () => 1 }))).toThrow('match must be a boolean');
  expect(() =>
    evaluate(
      rules.releasedAfter(() => true),
      [1],
    ),
  ).toThrow('a plain observable');
});
