import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  forAllDStream,
  forAllObservable,
  prefixOf,
  runDStream,
  runObservable,
  scriptedService,
} from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';

const error = new Error('boom');
const boom = () => {
  throw error;
};
const anything = always(() => true);
const check = (subject, options?, input = [[], ['a'], ['b']]) =>
  forAllObservable(fc.constant(input), subject, options).check(anything, { numRuns: 1 });

test.each([
  ['the output ended with an error at 1 ms', rx.map(boom)],
  ['the output second ended with an error at 1 ms', source => ({ first: source, second: source.pipe(rx.map(boom)) })],
  ['the subject threw at 0 ms', boom],
  ['RxJS reported an unhandled error at 1 ms', source => (source.subscribe(boom), source)],
  [
    'RxJS reported an unhandled error at 2 ms',
    source => source.pipe(rx.finalize(() => rx.throwError(() => error).subscribe())),
  ],
  ['a timer of the subject threw at 7 ms', source => (rx.asyncScheduler.schedule(boom, 7), source)],
])('a case fails when %s', async (what, subject) => {
  const result = await check(subject);
  expect(result).toMatchObject({ passed: false, error, counts: { true: 0, false: 1 } });
  expect(result.report).toContain(`${what}.\n\nWhy:\n  Error("boom")`);
  await expect(runObservable([[], ['a'], ['b']], subject)).rejects.toMatchObject({ cause: error });
});

test("an exception out of an input's next, or out of unsubscribing, fails the case", async () => {
  const unguarded = source => (source.subscribe(Object.assign(new rx.Subscriber(), { next: boom })), source);
  expect((await check(unguarded)).report).toContain("came out of an input's next at 1 ms");
  expect((await check(rx.finalize(boom))).passed).toBe(false);
});

test('the first error is the one reported, and ends the case', async () => {
  const seen = [];
  const subject = source => ({
    a: source.pipe(rx.map(boom)),
    b: source.pipe(rx.map(() => JSON.parse('{'))),
    c: source.pipe(rx.tap(value => seen.push(value))),
  });
  expect((await check(subject)).error).toBe(error);
  expect(new Set(seen)).toEqual(new Set(['a']));
});

test('throwing undefined fails a case as well', async () => {
  expect(await check(() => rx.throwError(() => undefined))).toMatchObject({ passed: false, error: undefined });
});

test('an observed error shows in the letter, but an unhandled one still fails', async () => {
  const run = await runObservable(prefixOf({ 1: ['a'] }, { ending: { kind: 'E', error } }), source => source, {
    errors: 'observe',
  });
  expect(run.letters[1]).toMatchObject({
    output: ['a'],
    ended: { input: { kind: 'E', error }, output: { kind: 'E', error } },
  });
  expect((await check(source => (source.subscribe(boom), source), { errors: 'observe' })).passed).toBe(false);
});

test("the user's own onUnhandledError cannot hide an error", async () => {
  const swallow = (rx.config.onUnhandledError = () => undefined);
  expect((await check(source => (source.subscribe(boom), source))).passed).toBe(false);
  expect(rx.config.onUnhandledError).toBe(swallow);
  rx.config.onUnhandledError = null;
});

test.each([
  ['timers', () => rx.interval(0).pipe(rx.ignoreElements())],
  ['emissions', () => rx.of(1).pipe(rx.repeat())],
  ['emissions', () => rx.defer(async () => 1).pipe(rx.repeat())],
  [
    'subscriptions',
    source =>
      source.pipe(
        rx.delay(0),
        rx.catchError(() => source.pipe(rx.retry())),
      ),
  ],
])('a zero-delay loop of %s is named', async (what, subject) => {
  const result = await check(subject, { maxSteps: 20 }, prefixOf({}, { ending: { kind: 'E', error } }));
  expect(result.error.message).toMatch(new RegExp(`more than 20 steps, lately ${what}.*zero-delay loop.*maxSteps`));
});

test('the default bound on steps grows with the input, and holds for each tick anew', async () => {
  expect((await check(() => rx.interval(0).pipe(rx.ignoreElements()))).error.message).toContain('100,020 steps');
  const timers = count =>
    check(() => rx.merge(...Array(count).fill(rx.interval(1).pipe(rx.take(9), rx.ignoreElements()))), { maxSteps: 5 });
  expect([(await timers(5)).passed, (await timers(6)).passed]).toEqual([true, false]);
});

test("a fault in a service's respond function is not a failed call", async () => {
  const subject = ({ api }) => api('a').pipe(rx.catchError(() => rx.EMPTY));
  await expect(runObservable({ api: scriptedService(boom, []) }, subject)).rejects.toThrow(
    'the respond function of the service api threw',
  );
  await expect(
    forAllObservable({ api: fc.constant(scriptedService(boom, [])) }, subject).check(anything),
  ).rejects.toMatchObject({ cause: error });
});

test('misuse is an error at once, with its cause and its cure', async () => {
  const same = source => source;
  const attempts = [
    () => runObservable([['a']], () => undefined),
    () => runObservable([['a']], () => ({})),
    () => runObservable([['a']], source => [source]),
    () => runObservable([['a']], source => source.subscribe()),
    () => runObservable([['a']], async source => source, { promises: false }),
    () => runObservable([['a']], source => ({ good: source, bad: 1 })),
    () => runObservable([['a']], 'subject'),
    () =>
      runDStream(
        [['a']],
        rx.map(([first]) => first),
      ),
    () => runDStream([['a']], 'subject'),
    () => runObservable([['a']], ds.count(), { errors: 'observe' }),
    () => runObservable(['a'], same),
    () => runObservable({ text: 'a' }, same),
    () => runObservable(fc.constant([]), same),
    () => runObservable(scriptedService(same, []), same),
    () => runObservable(Object.assign([[]], { ending: 'complete' }), same),
    () => runObservable(Object.assign([[]], { ending: { kind: 'N' } }), same),
    () => runDStream(prefixOf({}, { initial: 1 }), same),
    ...[
      { tick: 1 },
      { tickMs: 0 },
      { quietTicks: -1 },
      { ties: 'first' },
      { errors: 'ignore' },
      { promises: 1 },
      { virtualGlobals: 'yes' },
      { slides: true },
      { maxSteps: 0 },
      { maxBusyTicks: 0 },
      { maxQuietTicks: 0.5 },
      { history: -1 },
      null,
    ].map(options => () => runObservable([], same, options)),
    () => prefixOf({ a: [] }),
    () => prefixOf({ 5: [1] }, { ticks: 5 }),
    () => prefixOf({ 0: 'a' }),
    () => prefixOf(1),
    () => prefixOf({}, { length: 1 }),
    () => scriptedService(1, []),
    () => scriptedService(same, {}),
    () => scriptedService(same, [{ latency: -1 }]),
    () => scriptedService(same, [{ latency: 1, fail: true }]),
    () => scriptedService(same, [], { latency: 0.5 }),
    () => scriptedService(same, [], { delay: 1 }),
    () => forAllDStream(fc.constant([[1]]), ds.records()).check(anything),
  ];
  const messages = [];
  for (const attempt of attempts)
    await (async () => attempt())().catch(({ name, message }) =>
      messages.push(`${name}: ${message.replace(/but got (Constant|SafeSub).*?(\. [A-Z])/, 'but got …$2')}`),
    );
  expect(messages).toHaveLength(attempts.length);
  expect(messages.join('\n')).toMatchSnapshot();
});

test('a mistake in the test is not hidden behind a fault of the subject', async () => {
  const subject = source => ({ failing: source.pipe(rx.map(boom)), unbatched: source.pipe(rx.map(() => 1)) });
  await expect(runDStream([[1]], subject)).rejects.toThrow('not an array');
});

test('an error is reported at its time, with the way to expect it', async () => {
  expect((await check(rx.map(boom), { tickMs: 10 })).report).toMatch(/error at 10 ms[^]*errors: 'observe'/);
});
