import * as fc from 'fast-check';
import {
  EMPTY,
  NEVER,
  type Observable,
  catchError,
  concat,
  concatMap,
  debounce,
  debounceTime,
  defer,
  delay,
  distinctUntilChanged,
  filter,
  identity,
  ignoreElements,
  interval,
  map,
  merge,
  mergeMap,
  of,
  retry,
  scan,
  share,
  shareReplay,
  startWith,
  switchMap,
  take,
  takeUntil,
  throwError,
  timer,
} from 'rxjs';
import { compare, fakeService, prefixOf, scriptedService, streamGen } from 'rxjs-ltl';
import { casesUpTo, isLongRun, longTest, seedsUpTo } from '../../support/long-run';

type Input = Observable<string>;
interface Search {
  query: Input;
  api: ((text: string) => Observable<string>) & { promise: (text: string) => Promise<string> };
}

const query = streamGen.events(fc.constantFrom('a', 'b', 'c'), { maxEvents: casesUpTo(40, 6) });
const api = fakeService((text: string) => text.toUpperCase(), { errors: fc.constant(new Error('503')) });
const upper = (calls = [], latency = 0) => scriptedService((text: string) => text.toUpperCase(), calls, { latency });
const numRuns = casesUpTo(100, 8);
const recover = () => catchError(() => of('failed'));
const beating = (ms, output) => merge(output, interval(ms).pipe(ignoreElements()));

const passes = async (...args: [unknown, unknown, unknown, object?]) =>
  (await compare(...(args as Parameters<typeof compare>)).check()).passed;

describe.each(seedsUpTo(5))('harmless rewrites pass, with seed %i', seed => {
  const options = { seed, numRuns, warnings: 'fail' as const };

  test('debounceTime to debounce with a timer', () => {
    const search = wait => (inputs: Search) =>
      inputs.query.pipe(
        wait,
        switchMap((text: string) => inputs.api(text).pipe(recover())),
      );
    return compare({ query, api }, search(debounceTime(300)), search(debounce(() => timer(300)))).assert(options);
  });

  test('a call that is never cancelled, from an observable to a promise', () =>
    compare(
      { query, api },
      ({ query, api }) => query.pipe(concatMap(text => api(text).pipe(recover()))),
      ({ query, api }) => query.pipe(concatMap(text => api.promise(text).catch(() => 'failed'))),
    ).assert(options));

  test('the same jitter', () => {
    const jitter = () => Math.floor(100 * Math.random());
    return compare(
      query,
      input => input.pipe(mergeMap(text => timer(jitter()).pipe(map(() => text)))),
      input => input.pipe(mergeMap(text => of(text).pipe(delay(jitter())))),
    ).assert(options);
  });

  test('an added heartbeat', () =>
    compare(
      query,
      input => input.pipe(delay(500)),
      input => beating(1000, input.pipe(delay(500))),
      { watchFor: { ms: 10_000 } },
    ).assert(options));

  longTest('an added heartbeat, and a removed one, in long watches', async () => {
    const plain = (input: Input) => input.pipe(delay(60_000));
    const withHeartbeat = (input: Input) => beating(1000, plain(input));
    await compare(query, plain, withHeartbeat).assert(options);
    await compare(query, withHeartbeat, plain, { by: 'settled' }).assert(options);
  });

  test('settled: a skipped call shifts nothing', () => {
    const search = skip => (inputs: Search) =>
      inputs.query.pipe(
        skip,
        switchMap((text: string) => inputs.api(text).pipe(retry())),
      );
    return compare({ query, api }, search(identity), search(distinctUntilChanged()), { by: 'settled' }).assert(options);
  });
});

describe('pilots learn from both', () => {
  const expiring = (input: Input) =>
    defer(() => {
      let last = Date.now();
      return input.pipe(
        filter(() => {
          const gap = Date.now() - last;
          last = Date.now();
          return gap < 77_000;
        }),
      );
    });
  const timed = (input: Input) => input.pipe(debounceTime(250));

  test.each([
    [expiring, timed],
    [timed, expiring],
  ])('timers and thresholds', async (before, after) => {
    const { explored } = await compare(query, before, after).check({ seed: 1, endOnFailure: true });
    expect(explored.durations).toEqual(expect.arrayContaining([250, 77_000]));
  });
});

describe('by events', () => {
  test("an output's error is behaviour", async () => {
    const failing = message => (input: Input) => input.pipe(mergeMap(() => throwError(() => new Error(message))));
    expect(await passes([['a']], failing('no'), failing('no'))).toBe(true);
    expect(await passes([['a']], failing('no'), failing('never'))).toBe(false);
    expect(await passes([['a']], failing('no'), failing('no'), { errors: 'fail' })).toBe(false);
  });

  test('which of two equal calls is cancelled counts', async () => {
    const cancelling = which => (inputs: Search) =>
      merge(...[0, 1].map(call => inputs.api('a').pipe(takeUntil(call === which ? timer(1) : NEVER))));
    expect(await passes({ api: upper([], 5) }, cancelling(0), cancelling(1))).toBe(false);
  });

  test('calls that may be swapped or added keep their latencies', async () => {
    const calling =
      (...texts) =>
      (inputs: Search) =>
        merge(...texts.map(inputs.api)).pipe(filter(text => text !== 'LOG'));
    const input = { api: upper([{ latency: 1 }, { latency: 7 }, { latency: 9 }]) };
    expect(await passes(input, calling('a', 'b'), calling('b', 'a'))).toBe(false);
    expect(await passes(input, calling('a', 'b'), calling('b', 'a'), { ignore: ['order-in-tick'] })).toBe(true);
    expect(await passes(input, calling('a', 'b'), calling('log', 'a', 'b'), { ignore: ['calls'] })).toBe(true);
  });

  test('it counts whether an input has a subscriber, and not how many', async () => {
    const twice = (input: Input) => merge(input, input.pipe(ignoreElements()));
    expect(await passes([['a']], identity, twice)).toBe(true);
    const first = sharing => (input: Input) => input.pipe(sharing, take(1));
    expect(await passes([['a']], first(share()), first(shareReplay(1)))).toBe(false);
  });

  test('what one subject changes in its input is undone for the other', async () => {
    const counting = ({ items, api }) =>
      merge(items.pipe(map((item: { n: number }) => ++item.n)), api('a').pipe(catchError(error => of(++error.tries))));
    const input = { items: [[{ n: 0 }]], api: upper([{ latency: 1, error: { tries: 0 } }]) };
    expect(await passes(input, counting, counting)).toBe(true);
  });

  test('each subject gets its own copy of a generated value that keeps state', () => {
    const first = (input: Observable<Iterator<number>>) => input.pipe(map(numbers => numbers.next().value));
    return compare(streamGen.events(fc.infiniteStream(fc.nat()), { maxEvents: 3 }), first, first).assert({ numRuns });
  });
});

describe('subjects that never rest', () => {
  const HOUR = 3_600_000;
  const late = ms => (input: Input) => input.pipe(delay(ms));

  test.each(['events', 'settled'])('by %s, one is watched for as long as the other does anything', async by => {
    const [right, lossy] = [late(HOUR), () => NEVER].map(subject => (input: Input) => beating(3000, subject(input)));
    const options = { by, ignore: ['subscribers'] };
    expect(await passes([['a']], late(HOUR), right, options)).toBe(true);
    expect(await passes([['a']], right, late(HOUR), options)).toBe(true);
    if (by === 'events') expect(await passes([['a']], lossy, late(HOUR), options)).toBe(false);
  });

  test('a case that could not be compared to its end is inconclusive, and warns', async () => {
    const lossy = (input: Input) => beating(1, input.pipe(ignoreElements()));
    const comparison = compare([['a']], late(HOUR), lossy, { maxBusyTicks: 50 });
    expect(await comparison.check()).toMatchObject({ counts: { inconclusive: 1 }, warnings: [{ code: 'cut-short' }] });
    expect((await comparison.check({ inconclusive: 'fail' })).report).toContain('could not be compared to the end');
  });

  test('a timer that only one has, and that no watch reaches, warns', async () => {
    const leaving = ms => () => beating(10, timer(ms));
    const { warnings } = await compare([], leaving(HOUR), leaving(2 * HOUR)).check();
    expect(warnings).toEqual([{ code: 'cut-short', message: expect.stringContaining('has a timer of 1 h') }]);
    expect((await compare([], leaving(HOUR), leaving(HOUR)).check()).warnings).toEqual([]);
  });

  test('settled does not take the steps of one that rests for a routine', async () => {
    const counting = last => concat(interval(10).pipe(take(30)), of(last), NEVER);
    const wrong = () => beating(5, counting('wrong'));
    expect(await passes([], () => counting('right'), wrong, { by: 'settled', watchFor: { ms: 302 } })).toBe(false);
  });

  test('settled waits for one that is only slower', async () => {
    const slow = ms => (input: Input) => beating(100, late(ms)(input));
    expect(await passes([['a']], slow(1), slow(HOUR / 3), { by: 'settled' })).toBe(true);
  });

  const poller =
    (steps, operator = identity) =>
    (inputs: Search) =>
      timer(0, 100).pipe(
        switchMap(turn =>
          inputs.api('a').pipe(
            map(() => turn),
            steps,
          ),
        ),
        operator,
      );
  const loading = startWith('loading');

  test.each(isLongRun ? [0, 30, 50, 70, 98] : [0, 70])(
    'settled compares pollers between their turns, at a latency of %i',
    async latency => {
      const same = (ours, theirs) =>
        passes({ api: upper([], latency) }, ours, theirs, { by: 'settled', watchFor: { ms: 2000 } });
      expect(await same(poller(loading), poller(identity))).toBe(true);
      expect(await same(poller(identity), poller(identity, delay(65) as never))).toBe(true);
      expect(await same(poller(identity), poller(map((turn: number) => (turn % 2 ? turn : -1))))).toBe(false);
      expect(await same(poller(identity), poller(filter((turn: number) => turn < 15)))).toBe(false);
    },
  );
});

describe('by settled', () => {
  const failingTwice = [
    { latency: 1, error: 'first' },
    { latency: 1, error: 'second' },
  ];
  const retrying = count => (inputs: Search) =>
    inputs.query.pipe(switchMap(text => inputs.api(text).pipe(retry(count), recover())));

  test('a retry can succeed, and one too few shows', async () => {
    const input = { query: [['a']], api: upper(failingTwice) };
    expect(await passes(input, retrying(2), retrying(5), { by: 'settled' })).toBe(true);
    expect(await passes(input, retrying(2), retrying(1), { by: 'settled' })).toBe(false);
  });

  test('a request fares alike whatever was called before it', async () => {
    const input = {
      query: prefixOf({ 0: ['a'], 5: ['b'] }),
      api: upper([{ latency: 1 }, { latency: 1, error: 'no' }]),
    };
    const debounced = (inputs: Search) => retrying(0)({ ...inputs, query: inputs.query.pipe(debounceTime(10)) });
    expect(await passes(input, retrying(0), debounced, { by: 'settled' })).toBe(true);
    expect(await passes(input, debounced, retrying(0), { by: 'settled' })).toBe(true);
  });

  test('no value is not the value undefined', async () => {
    expect(
      await passes(
        [],
        () => EMPTY,
        () => of(undefined),
        { by: 'settled' },
      ),
    ).toBe(false);
  });

  test('it finds a difference that later input repairs', async () => {
    const counting = wrong => (input: Input) =>
      input.pipe(
        scan(count => count + 1, 0),
        map(count => (count === wrong ? 0 : count)),
      );
    const events = streamGen.events(fc.constant('a'), { minEvents: 1, maxEvents: 30 });
    const result = await compare(events, counting(-1), counting(7), { by: 'settled' }).check({ seed: 1, numRuns: 20 });
    expect(result.counterexample.flat()).toHaveLength(7);
  });
});
