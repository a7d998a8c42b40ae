import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { always, explore, forAllObservable, prefixOf, runObservable, streamGen } from 'rxjs-ltl';

const digits = streamGen.events(fc.nat(9));
const copying = forAllObservable(digits, rx.identity);
const [anything, small] = [always(() => true), always(l => l.output.every(n => n < 7))];

afterEach(() => fc.resetConfigureGlobal());

test('hooks run for every case: kept ones, pilots and the replay too', async () => {
  const counts = { hooks: 0, plugins: 0, subjects: 0 };
  fc.configureGlobal({ seed: 1, beforeEach: () => void counts.hooks++ });
  const keep = { load: async () => [{ name: 'kept', input: [[1]] }], save: async () => 'saved' };
  await explore(digits, source => (counts.subjects++, source)).check(small, {
    keep,
    plugins: [fc.beforeEach(() => void counts.plugins++)],
  });
  expect(counts).toEqual({ hooks: counts.subjects, plugins: counts.subjects, subjects: expect.any(Number) });
  expect(counts.subjects).toBeGreaterThan(12);
});

test('a global plugin that fails a case shows that case', async () => {
  let seen = [];
  fc.configureGlobal({ seed: 1, plugins: [fc.afterEach(() => void (seen.includes(7) && JSON.parse('{')))] });
  const result = await forAllObservable(digits, source => ((seen = []), source.pipe(rx.tap(n => seen.push(n))))).check(
    anything,
  );
  expect(result).toMatchObject({ passed: false, counterexample: [[7]], error: { name: 'SyntaxError' } });
});

test('a global reporter is called once, with arrays', async () => {
  const reporter = jest.fn();
  fc.configureGlobal({ seed: 1, reporter });
  await explore(digits, rx.identity).check(small);
  expect(reporter.mock.calls).toEqual([[expect.objectContaining({ counterexample: [[[7]]] })]]);
});

test('cases that differ only in their ending or initial value are not equal', async () => {
  for (const extras of [{ ending: { kind: 'E', error: 'down' } }, { initial: 7 }]) {
    const inputs = fc.oneof({ weight: 9, arbitrary: fc.constant([[1]]) }, fc.constant(prefixOf({ 0: [1] }, extras)));
    expect((await forAllObservable(inputs, rx.identity).check(small, { ignoreEqualValues: true })).passed).toBe(false);
  }
});

test('verbose lists what was tried', async () => {
  expect((await copying.check(small, { verbose: true })).report).toMatch(/Tried:(\n {2}failed: .*)+\[\[7\]\]$/);
  expect((await copying.check(anything, { verbose: 2, numRuns: 3 })).report).toMatch(/Tried:(\n {2}passed: .*){3}$/);
});

describe('a case that fast-check gives up on', () => {
  let open = 0;
  const endlessOnSeven = (source, { onTeardown }) => {
    open++;
    onTeardown(() => open--);
    return source.pipe(rx.mergeMap(n => (n >= 7 ? rx.interval(1) : rx.of(n))));
  };
  const scenario = inputs => forAllObservable(inputs, endlessOnSeven, { quietTicks: 1e12 });

  test('is shown, and stopped', async () => {
    const result = await scenario(fc.constant([[7]])).check(anything, { timeout: 20 });
    expect([result.counterexample, open]).toEqual([[[7]], 0]);
    expect(result.report).toMatch(/timeout[^]*runObservable\(\[\[7\]\]/);
  });

  test('does not outlive an interrupted check', async () => {
    await scenario(digits).check(anything, { numRuns: Infinity, interruptAfterTimeLimit: 20 });
    expect(open).toBe(0);
  });
});

test('fc.pre skips a case under property() too', async () => {
  const { failed, numSkips } = await fc.check(copying.property(always(l => (fc.pre(!l.input.includes(7)), true))));
  expect([failed, numSkips > 0]).toEqual([false, true]);
});

describe('fc.pre in an operator', () => {
  const notSeven = rx.tap(n => fc.pre(n !== 7));

  test('skips its case although errors are observed', async () => {
    const unbroken = always(l => l.ended.output === undefined);
    expect((await forAllObservable(digits, notSeven, { errors: 'observe' }).check(unbroken)).counts.true).toBe(100);
  });

  test("skips the user's own case around a fixed run", async () => {
    const property = fc.asyncProperty(fc.nat(9), async n => void (await runObservable([[n]], notSeven)));
    expect(await fc.check(property)).toMatchObject({ failed: false, numRuns: 100 });
  });
});

describe('a plugin', () => {
  const logging = log => () => {
    log.push('made');
    return {
      decorateRun: run => {
        log.push('decorated');
        return (...given) => (log.at(-1) === 'run' || log.push('run'), run(...given));
      },
      onAllRunsComplete: ({ counterexample }) => void log.push(counterexample),
      afterAll: () => void log.push('after'),
    };
  };

  test('lives through the kept cases, the pilots, the search and the replay', async () => {
    const log = [];
    const keep = { load: async () => [{ name: 'kept', input: [[1]] }], save: async () => 'saved' };
    await explore(digits, rx.identity).check(small, { keep, plugins: [logging(log)] });
    expect(log).toEqual(['made', 'decorated', 'run', [[[7]]], 'after']);
  });

  test('is ended after a mistake in the test too', async () => {
    const log = [];
    await expect(explore(digits, () => 5).check(small, { plugins: [logging(log)] })).rejects.toThrow('observable');
    expect(log).toEqual(['made', 'decorated', 'run', 'after']);
  });

  test('that fails an interrupted run fails the check, and any other error of one is passed on', async () => {
    let cases = 0;
    const stopping = forAllObservable(digits, source => {
      if (++cases % 3 === 0) throw new fc.PreconditionFailure(true);
      return source;
    });
    const plugins = [() => ({ onAllRunsComplete: () => JSON.parse('{') })];
    expect(await stopping.check(anything, { plugins })).toMatchObject({
      passed: false,
      report: expect.stringContaining('JSON'),
    });
    await expect(copying.check(anything, { plugins, numRuns: 1 })).rejects.toThrow('JSON');
  });

  test('that passes on a copy of the arguments leaves the case as it is', async () => {
    const copy = () => ({ decorateRun: run => given => run([...given]) });
    const reports = [[], [copy]].map(plugins => explore(digits, rx.delay(70)).check(small, { plugins }));
    expect((await reports[1]).report).toBe((await reports[0]).report);
  });
});

test.each([{ interruptAfterTimeLimit: 0 }, { skipAllAfterTimeLimit: 0 }, { plugins: [fc.interruptAfterTimeLimit(0)] }])(
  'no trial run begins after the time limit: %j',
  async options => {
    const subject = jest.fn(rx.delay(70));
    const { passed } = await explore(digits, subject).check(anything, { numRuns: 1, ...options });
    expect([passed, subject.mock.calls.length]).toEqual([false, 0]);
  },
);

describe.each([{ ignoreEqualValues: true }, { plugins: [fc.ignoreEqualValues()] }])('%j', options => {
  const seven = rx.map(() => 7);
  const afterTie = source => rx.race(rx.timer(5).pipe(seven), source);

  test.each([
    ['chance', {}, () => rx.of(Math.floor(Math.random() * 8))],
    ['a tie', fc.constant(prefixOf({ 5: [1] })), afterTie],
    ['a long watch', {}, () => rx.interval(1).pipe(rx.map(n => (n === 5000 ? 7 : 0)))],
    ['nothing, although a pilot had that input', fc.constant([[7]]), rx.identity],
  ])('hides no failure that depends on %s', async (_, inputs, subject) => {
    const { passed, report } = await explore(inputs, subject).check(small, options);
    expect([passed, report.includes('differently')]).toEqual([false, false]);
  });

  test('spares the cases that are the same', async () =>
    expect((await explore(fc.constant([[1]]), rx.identity).check(small, options)).counts.true).toBe(2));
});

test('an example is tried with either order of a tie, counts once, and replays', async () => {
  const scenario = options => explore(digits, rx.debounceTime(300), options);
  const unseen = always(l => !l.output.includes(77));
  const options = { numRuns: 2, examples: [[[[1]]], [prefixOf({ 0: [77], 300: [1] })]] };
  const { counts, path, snippet } = await scenario().check(unseen, options);
  expect([counts, path, snippet]).toEqual([
    { true: 1, false: 1, inconclusive: 0 },
    '1',
    expect.stringMatching(/timers-first/),
  ]);
  expect((await scenario().check(unseen, { ...options, path })).snippet).toBe(snippet);
  expect((await fc.check(scenario().property(unseen), options)).counterexamplePath).toBe('1');
  await scenario({ ties: 'inputs-first' }).assert(unseen, options);
});

test('the path is the one that fast-check knows, with examples, skips and a given path too', async () => {
  const scenario = forAllObservable(
    digits,
    rx.tap(n => fc.pre(n !== 3)),
  );
  for (const options of [{}, { examples: [[[[1]]], [[[2]]]] }, { path: '2' }, { unbiased: true }]) {
    const reporter = jest.fn();
    const { path } = await scenario.check(small, { ...options, reporter });
    const again = await scenario.check(small, { ...options, reporter, path });
    expect([path, again.path]).toEqual(reporter.mock.calls.map(([details]) => details.counterexamplePath));
  }
});

test('a value that keeps state is made anew for each run, behind other generators too', async () => {
  const counters = fc.infiniteStream(fc.nat(9));
  const streams = streamGen.thenComplete(streamGen.numbered(streamGen.events(counters)));
  const inputs = { streams, other: fc.nat().map(n => [[n]]) };
  const subject = ({ streams }) => streams.pipe(rx.map(({ value }) => value.next().value));
  const { passed, report } = await explore(inputs, subject).check(small);
  expect([passed, report.includes('differently')]).toEqual([false, false]);
});

test('a property that has failed can be used again, and takes no new case for a shrink', async () => {
  const property = explore(digits, rx.identity).property(small);
  for (const seed of [1, 2, 3]) expect((await fc.check(property, { seed })).counterexample).toEqual([[[7]]]);
});
