import * as fc from 'fast-check';
import * as rx from 'rxjs';
import * as ltl from 'rxjs-ltl';
import {
  always,
  eventually,
  everyRecord,
  explore,
  fakeService,
  forAllObservable,
  implies,
  next,
  not,
  runObservable,
  soFar,
  streamGen,
} from 'rxjs-ltl';
import { keepIn } from 'rxjs-ltl/node';
import { useFolder } from '../support/folder';
import { gapsOf, recordsOf, sizeOf, ticksOf } from '../support/inputs';
import { longTest, seedsUpTo } from '../support/long-run';
import { paste } from '../support/paste';

const path = useFolder();
const SEEDS = seedsUpTo(5);
const anything = always(() => true);
const queries = streamGen.numbered(streamGen.events(fc.constant('q')));
const respondToSearch = ({ id }) => id;
const typeahead =
  flatten =>
  ({ query, search }) =>
    query.pipe(rx.debounceTime(300), flatten(search));
const ascending = always(
  soFar(
    l => l.output,
    ids => ids.every((id, index) => index === 0 || ids[index - 1] < id),
  ),
);
const race = (query = queries, search = fakeService(respondToSearch), options?) =>
  explore({ query, search }, typeahead(rx.mergeMap), options);

async function inputsOf(inputs, subject, formula = anything) {
  const seen = [];
  const plugins = [() => ({ decorateRun: run => value => (seen.push(value[0]), run(value)) })];
  await explore(inputs, subject).check(formula, { plugins });
  return seen;
}

test('it finds a race behind a debounce, shrinks it to round times, and names what it chose', async () => {
  for (const seed of SEEDS) {
    const { counterexample, report } = await race().check(ascending, { seed });
    expect(ticksOf(counterexample.query)).toEqual([0, 301]);
    expect(counterexample.search.calls).toEqual([{ latency: 302 }]);
    expect(report.replace(/\s+/g, ' ')).toContain(
      'a gap of 301 ms (minGap, maxGap) and a latency of 302 ms (maxLatency)',
    );
  }
  await explore({ query: queries, search: fakeService(respondToSearch) }, typeahead(rx.switchMap)).assert(ascending);
});

test.each([
  ['thenComplete', streamGen.thenComplete(queries)],
  ['oneof', fc.oneof(fc.constant([]), queries)],
  ['map', queries.map(prefix => [...structuredClone(prefix.slice(0, 2000))])],
  ['filter', queries.filter(prefix => prefix.flat().length > 1)],
  ['chain', fc.constantFrom('a', 'b').chain(text => streamGen.numbered(streamGen.events(fc.constant(text))))],
  ['a chain on a stream', streamGen.events(fc.nat()).chain(() => queries)],
  ['union', streamGen.numbered(streamGen.union(streamGen.events(fc.nat()), streamGen.events(fc.nat())))],
])('it works through %s', async (_, query) => {
  for (const seed of seedsUpTo(2))
    expect(sizeOf((await race(query).check(ascending, { seed })).counterexample)).toBeLessThanOrEqual(4);
});

test('a shrunk case is still one that its generators could have made', async () => {
  const dependent = streamGen
    .events(fc.nat(99), { minEvents: 1, maxGap: 9 })
    .chain(known =>
      fc.record({ known: fc.constant(known), asked: streamGen.events(fc.constantFrom(...recordsOf(known))) }),
    );
  const seen = await inputsOf(
    dependent,
    ({ asked }) => asked,
    always(l => l.output.every(n => n < 50)),
  );
  expect(
    seen.filter(({ known, asked }) => !recordsOf(asked).every(Set.prototype.has, new Set(recordsOf(known)))),
  ).toEqual([]);
  expect(seen.length).toBeGreaterThan(10);
});

test('it says what it learnt and what it covered', async () => {
  const { explored, report } = await explore(
    { query: queries, search: fakeService(respondToSearch, { errors: fc.constant('down') }) },
    ({ query, search }) =>
      query.pipe(
        rx.debounceTime(300),
        rx.switchMap(each =>
          search(each).pipe(
            rx.timeout(45_000),
            rx.catchError(() => rx.EMPTY),
          ),
        ),
      ),
  ).check(ascending);
  expect(explored.durations).toEqual([300, 45_000]);
  expect(explored.ranges).toMatchObject({
    query: { events: { min: 0 }, gaps: { min: 0 } },
    search: { calls: { min: 0 }, latencies: { min: 0 } },
  });
  const { query, search } = explored.ranges;
  expect([
    query.events.max > 100,
    query.gaps.max > 3_600_000,
    search.latencies.max > 45_000,
    search.failures.max > 10,
  ]).toEqual([true, true, true, true]);
  expect(report).toMatch(/timers: 300 ms, 45 s\.\n +events +gaps\n {2}query +0 to \d+ +0 ms to /);
});

longTest('bounds that the user gave hold, each on its own, shrunk or not', async () => {
  const inputs = {
    query: streamGen.numbered(streamGen.events(fc.nat(), { minGap: 7, maxEvents: 4 })),
    other: streamGen.thenComplete(streamGen.events(fc.nat(), { maxGap: 3, minEvents: 2 }), { maxGap: 0 }),
    search: fakeService(respondToSearch, { minLatency: 5, maxCalls: 3, errors: fc.constant('down'), failureRate: 0 }),
    quick: fakeService(respondToSearch, { maxLatency: 20 }),
  };
  const seen = [
    ...(await inputsOf(inputs, typeahead(rx.mergeMap), ascending)),
    ...(await inputsOf(inputs, typeahead(rx.mergeMap))),
  ];
  const extent = select => [Math.min(...seen.flatMap(select)), Math.max(...seen.flatMap(select))];
  const beyond = limit => ({ asymmetricMatch: value => value > limit });
  expect(extent(({ query }) => gapsOf(query))).toEqual([7, beyond(600)]);
  expect(extent(({ query }) => recordsOf(query).length)).toEqual([0, 4]);
  expect(extent(({ other }) => gapsOf(other))).toEqual([0, 3]);
  expect(extent(({ other }) => recordsOf(other).length)).toEqual([2, beyond(20)]);
  expect(extent(({ other }) => other.at(-1).length)[0]).toBe(1);
  expect(extent(({ search }) => search.calls.map(call => ('error' in call ? -1 : call.latency)))).toEqual([
    5,
    beyond(600),
  ]);
  expect(extent(({ search }) => search.calls.length)).toEqual([0, 3]);
  expect(extent(({ quick }) => quick.calls.map(call => call.latency))).toEqual([0, 20]);
});

test('latencies come from the subject, so right code without timers meets the deadline of the default ones', () =>
  explore({ query: queries, search: fakeService(respondToSearch) }, ({ query, search }) =>
    query.pipe(rx.mergeMap(search)),
  ).assert(
    always(
      everyRecord(
        l => l.input.query,
        ({ id }) => eventually(l => l.output.includes(id), { ms: 10 }),
      ),
    ),
  ));

test('the date is realistic, and the same for RxJS', async () => {
  const dates = () =>
    rx
      .defer(() => new Promise(resolve => setTimeout(resolve, 5)))
      .pipe(
        rx.timestamp(),
        rx.map(({ timestamp }) => [timestamp, Date.now()]),
      );
  await explore({}, dates).assert(
    eventually(l => l.output.some(([ours, theirs]) => ours === theirs && new Date(ours).getUTCFullYear() === 2025)),
  );
  expect((await runObservable([], dates, { virtualGlobals: { now: new Date(1000) } })).emissions).toEqual([
    [1005, 1005],
  ]);
  await expect(runObservable([], dates, { virtualGlobals: { now: 'today' } })).rejects.toThrow(
    'virtualGlobals.now must be',
  );
});

describe('an endless subject', () => {
  const status = fakeService(() => 'up', { errors: fc.constant('down') });
  const beat = l => l.output.length > 0;

  longTest('needs no input, and passes without a word', async () => {
    const { report, counts } = await explore({}, () => rx.interval(1000)).check(
      always(implies(beat, next(eventually(beat, { ms: 999 })))),
    );
    expect([counts.true, report.includes('Notes')]).toEqual([100, false]);
  });

  test('is watched until its scripts have played out', async () => {
    const poller = ({ status }) =>
      rx.merge(
        rx.interval(500).pipe(rx.ignoreElements()),
        rx.interval(30_000).pipe(rx.exhaustMap(status), rx.retry(6)),
      );
    expect((await explore({ status }, poller).check(anything)).counterexample.status.calls).toEqual(
      Array(7).fill({ latency: 0, error: 'down' }),
    );
  });

  longTest('does not get gaps that would take it for ever', async () => {
    const seen = await inputsOf(queries, rx.bufferTime(20));
    expect(Math.max(...seen.map(({ length }) => length))).toBeLessThan(5000);
  });
});

test('nor does a formula that must read every tick', async () => {
  const seen = await inputsOf(
    queries,
    rx.debounceTime(300),
    always((_, time) => time >= 0),
  );
  expect(Math.max(...seen.map(({ length }) => length))).toBeLessThan(10_000);
});

describe('it replays', () => {
  // Only a timer that goes first lets two values through that are exactly 300 ms apart.
  const subject = rx.throttleTime(300);
  const formula = always(
    soFar(
      l => l.output,
      all => all.length < 2,
      { ms: 300 },
    ),
  );
  const tie = options => explore(streamGen.events(fc.constant('a')), subject, options);

  test('by seed, path and environment', async () => {
    const first = await tie().check(formula, { seed: 7 });
    expect(first.report).toContain('goes before an input');
    expect((await tie().check(formula, { seed: 7 })).report).toBe(first.report);
    expect(await tie().check(formula, { seed: 7, path: first.path })).toMatchObject({
      counterexample: first.counterexample,
      counts: { true: 0 },
    });
    const environment = jest.replaceProperty(process, 'env', { RXJS_LTL_SEED: '7' });
    expect((await tie().check(formula)).report).toBe(first.report);
    environment.restore();
  });

  test('as a fixed test, with its tie order and its clock', async () => {
    const { snippet } = await tie().check(formula);
    expect(snippet).toMatch(/quietTicks: "forever"[^]*virtualGlobals: \{ now: \d+ \}[^]*ties: "timers-first"/);
    await expect(paste(snippet, { subject, formula })).rejects.toThrow('false at 300 ms');
  });

  test('from a file, unless the user has since ruled its choice out', async () => {
    const keep = keepIn(path());
    await tie().check(formula, { keep });
    expect((await tie().check(formula, { keep })).report).toContain('the kept case');
    expect((await tie({ ties: 'inputs-first' }).check(formula, { keep })).counts.true).toBe(101);
  });

  test('under fc.assert', async () => {
    const { counterexample, counterexamplePath, seed } = await fc.check(tie().property(formula));
    expect(ticksOf(counterexample[0])).toEqual([0, 300]);
    expect(
      await fc.check(tie().property(formula), { seed, path: counterexamplePath, endOnFailure: true }),
    ).toMatchObject({ counterexample, numRuns: 1 });
  });
});

describe('shrinking', () => {
  test('drops an event together with its calls, under forAllObservable too', async () => {
    for (const search of [explore, forAllObservable])
      for (const seed of seedsUpTo(20, 2)) {
        const inputs = {
          query: streamGen.numbered(streamGen.events(fc.nat(), { minGap: 1 })),
          search: fakeService(respondToSearch),
        };
        const { counterexample } = await search(inputs, ({ query, search }) => query.pipe(rx.mergeMap(search))).check(
          ascending,
          { seed },
        );
        expect([ticksOf(counterexample.query), counterexample.search.calls]).toEqual([[0, 1], [{ latency: 2 }]]);
      }
  });

  test('blames no gap or latency beyond those that were tried', async () => {
    const inputs = { query: queries, search: fakeService(respondToSearch) };
    const subject = ({ query, search }) => query.pipe(rx.delay(1000), rx.mergeMap(search));
    const quick = ltl.rules.eachAnswered(
      l => l.input.query,
      l => l.output,
      { match: ({ id }, answer) => id === answer, within: { ms: 3400 } },
    );
    for (const seed of seedsUpTo(20, 2)) {
      const { counterexample, explored } = await explore(inputs, subject).check(quick, { seed });
      expect(counterexample.search.calls).toEqual([{ latency: 2401 }]);
      expect(explored.ranges.search.latencies.max).toBeLessThanOrEqual(3000);
    }
    // Any two events that are far enough apart would do, but no gap was that long.
    const ticking = streamGen.events(fc.constant('a'), { minEvents: 2 });
    const early = always(
      implies(
        l => l.input.length > 0,
        (_, time) => time < 9000,
      ),
    );
    const { counterexample, explored } = await explore(ticking, rx.identity).check(early);
    expect(Math.max(...gapsOf(counterexample))).toBeLessThanOrEqual(explored.ranges.input.gaps.max);
  });

  test('drops events in pairs, where a late close spoils every second socket', async () => {
    const subject = ({ topics, server }) => {
      let current;
      const subscribeTo = topic =>
        new rx.Observable(() => {
          const socket = (current ??= new server.WebSocketCtor('ws://topics'));
          socket.onopen = () => current?.send(JSON.stringify(topic));
          socket.onclose = () => (current = undefined);
          return () => (current?.close(), (current = undefined));
        });
      return topics.pipe(rx.switchMap(subscribeTo));
    };
    const inputs = { topics: queries, server: ltl.fakeConnection(fc.nat(), { closes: false, maxMessages: 0 }) };
    const subscribed = ltl.rules.lastAnswered(
      l => l.input.topics,
      l => l.services.server.sent.map(({ message }) => message),
    );
    for (const seed of seedsUpTo(10))
      expect(
        recordsOf((await explore(inputs, subject).check(subscribed, { seed })).counterexample.topics),
      ).toHaveLength(2);
  });

  test('drops a pair that is far apart, or in two streams', async () => {
    const letters = streamGen.events(fc.constantFrom('a', 'b'), { minEvents: 0, maxEvents: 6 });
    const counting = ({ left, right }) =>
      rx.merge(left.pipe(rx.map(() => 1)), right.pipe(rx.map(() => -1))).pipe(rx.scan((sum, step) => sum + step));
    const offByOne = not(eventually(always(l => l.latest.output === 1)));
    for (const seed of seedsUpTo(10))
      expect(
        sizeOf((await explore({ left: letters, right: letters }, counting).check(offByOne, { seed })).counterexample),
      ).toBe(1);
  });

  test('shortens durations that must stay equal', async () => {
    const inputs = { a: streamGen.events(fc.nat()), b: streamGen.events(fc.nat()) };
    for (const seed of SEEDS) {
      const { counterexample } = await explore(inputs, ({ a }) => a.pipe(rx.skipUntil(rx.timer(500)))).check(
        always(l => l.output.length * l.input.b.length === 0),
        { seed, numRuns: 500 },
      );
      expect([ticksOf(counterexample.a), ticksOf(counterexample.b)]).toEqual([[501], [501]]);
    }
  });

  test('leaves what comes after the verdict out of the fixed test', async () => {
    const inputs = {
      query: streamGen.fromMarbles('a-b--c|'),
      search: fc.constant(ltl.scriptedService(String, [{ latency: 1 }, { latency: 4 }])),
    };
    const { snippet } = await forAllObservable(inputs, ({ query, search }) => query.pipe(rx.mergeMap(search))).check(
      always(l => l.output.length === 0),
    );
    expect(snippet.replace(/\s+/g, ' ')).toContain(
      'query: [["a"], []], search: scriptedService(respondToSearch, [{ latency: 1 }])',
    );
  });
});

test.each(seedsUpTo(8))('a periodic timer is noticed although every input ends (seed %i)', async seed => {
  const { explored } = await explore(streamGen.thenComplete(queries), rx.bufferTime(100)).check(anything, { seed });
  expect(explored.ranges.input.gaps.max).toBeLessThanOrEqual(60 * 100);
});

describe('beside a periodic timer', () => {
  const answered = ltl.rules.eachAnswered(
    l => l.input,
    l => l.output,
  );
  const batched = (...rest) =>
    explore(fc.constant([[1]]), input => input.pipe(rx.bufferTime(100), rx.mergeAll(), ...rest));

  test('far-away timers are waited for, one after another', async () => {
    const result = await batched(rx.delay(1_800_000), rx.delay(1_800_000)).check(answered, { numRuns: 1, seed: 1 });
    expect(result).toMatchObject({ passed: true, warnings: [] });
  });

  test('what never comes is a failure, with advice that can be followed', async () => {
    const { passed, report } = await batched(rx.ignoreElements()).check(answered, { numRuns: 1, seed: 1 });
    expect(passed).toBe(false);
    expect(report).toContain('set watchFor');
    expect(report).not.toContain("pass quietTicks: 'forever'");
  });
});

test('the subscription of drive is no leak', async () => {
  const check = until =>
    explore({ calls: streamGen.calls({ next: [fc.nat()] }), destroy: queries }, ({ calls, destroy }, { drive }) => {
      const values = new rx.Subject();
      drive(values, calls);
      return values.pipe(rx.debounceTime(300), until(destroy));
    }).check(
      ltl.rules.releasedAfter(l => l.input.destroy.length > 0),
      { seed: 1 },
    );
  expect(await check(rx.takeUntil)).toMatchObject({ passed: true, warnings: [] });
  expect((await check(rx.skipUntil)).passed).toBe(false);
});

test('a signal as an output is told about watch', () =>
  expect(explore(queries, () => ({ busy: () => true })).check(anything)).rejects.toThrow('return watch(read)'));
