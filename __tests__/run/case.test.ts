import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  fakeService,
  forAllObservable,
  prefixOf,
  runDStream,
  runObservable,
  scriptedService,
  streamGen,
} from 'rxjs-ltl';
import { realProcess } from '../../src/host/platform';
import { OBSERVABLES } from '../../src/run/modes/observables';
import { WordRecorder } from '../../src/run/observer';
import { resolveSettings } from '../../src/run/options';
import { runCase } from '../../src/run/run-case';
import { Word } from '../../src/run/word';
import { messageOf } from '../support/messages';
import { scaledCase } from '../support/scaled-case';

const anything = always(() => true);
const virtual = { virtualGlobals: true };
const sleep = ms => new Promise(resolve => setTimeout(resolve, ms));
const outputsOf = async (...given) => (await runObservable(...given)).letters.map(l => l.output);
const caseOf = (input, subject, options = {}, cancellation?) =>
  runCase(
    subject,
    { input, settings: resolveSettings('test', OBSERVABLES, options), length: {} },
    new WordRecorder(),
    cancellation,
  );
const capturedTimeout = setTimeout;

test('a trace says what its case had and did', async () => {
  const input = { used: [[1, 2]], unused: [[3]], api: scriptedService(String, [{ latency: 0 }]) };
  const subject = ({ used, api }) => ({ silent: rx.NEVER, answers: used.pipe(rx.mergeMap(api)) });
  const record = await caseOf(input, subject);
  expect({ ...record, emissions: record.emissions() }).toMatchObject({
    items: 4,
    subscribedInputs: ['used'],
    hadOutput: true,
    emissions: { silent: [], answers: ['1', '2'] },
  });
  expect(scaledCase(rx.ignoreElements(), anything)).toMatchObject({ hadOutput: false });
  expect((await caseOf([[1]], rx.identity)).shape.services).toEqual([]);
});

describe('promises settle within the tick of', () => {
  const later = rx.mergeMap(async value => value);

  test('a record, of any input', async () =>
    expect(await outputsOf({ a: [[1], [], [2]], b: [] }, ({ a }) => a.pipe(later))).toEqual([[1], [], [2]]));

  test('an ending', async () =>
    expect(await outputsOf(prefixOf({}, { ticks: 2, ending: { kind: 'C' } }), rx.pipe(rx.count(), later))).toEqual([
      [],
      [0],
    ]));

  test('an empty batch', async () => expect((await runDStream([[]], later)).emissions).toEqual([[]]));
});

describe('a watcher that sets off another is followed at once', () => {
  const chained =
    trigger =>
    (source, { watch }) => {
      const state = [0, 0, 0, 0];
      const passOn = index =>
        watch(() => state[index]).pipe(
          rx.tap(async value => (await null, (state[index + 1] = value))),
          rx.ignoreElements(),
        );
      const start = trigger(source).pipe(
        rx.tap(() => (state[0] = 1)),
        rx.ignoreElements(),
      );
      return rx.merge(watch(() => state[3]).pipe(rx.filter(Boolean)), passOn(2), passOn(1), passOn(0), start);
    };

  test.each([
    ['a record', source => source, {}],
    ['a timer', () => rx.timer(1), {}],
    ['a timer that goes first', () => rx.timer(1), { ties: 'timers-first' }],
  ])('after %s', async (name, trigger, options) =>
    expect(await outputsOf(name === 'a record' ? [[], [1]] : [], chained(trigger), options)).toEqual([[], [1]]),
  );

  test('after the set-up, before the first record', async () => {
    const subject = (source, context) => rx.merge(chained(() => rx.of(1))(source, context), source);
    expect(await outputsOf([['a']], subject)).toEqual([[1, 'a']]);
  });
});

test('a watcher stops with its subscription, and passes on what its function throws', async () => {
  const read = jest.fn(() => 1);
  await runObservable([[1], [2]], (source, { watch }) => rx.merge(source, watch(read).pipe(rx.take(1))));
  expect(read).toHaveBeenCalledTimes(1);
  await expect(runObservable([], (_, { watch }) => watch(() => JSON.parse('{')))).rejects.toThrow(
    'ended with an error',
  );
});

test('a timer lands in its tick, whatever the rounding', async () => {
  for (const [tickMs, due] of [
    [0.1, 1.7],
    [0.1, 4.3],
    [10, 20],
    [10, 29],
  ]) {
    const tick = (await outputsOf([], (_, { scheduler }) => rx.timer(due, scheduler), { tickMs })).length - 1;
    expect([tick * tickMs <= due, due < (tick + 1) * tickMs]).toEqual([true, true]);
  }
});

test('a timer that is due when a tick ends does not make that tick busy', async () => {
  const run = await runObservable([], () => rx.interval(1), { maxBusyTicks: 3 });
  expect(run.emissions).toEqual([0, 1, 2]);
});

test('teardown runs at the time of the last letter', async () => {
  let time;
  await runObservable(
    [[1]],
    (source, { onTeardown, scheduler }) => (onTeardown(() => (time = scheduler.now())), source),
    { quietTicks: 9 },
  );
  expect(time).toBe(9);
});

test('the formula does not read the tick in which the subject failed, or anything after a cancellation', async () => {
  const predicate = jest.fn(() => true);
  scaledCase(
    rx.map(() => JSON.parse('{')),
    always(predicate),
  );
  expect(predicate).not.toHaveBeenCalled();
  const subject = jest.fn(rx.identity);
  const { caseError, word } = await caseOf([[1]], subject, {}, { cancelled: true });
  expect([caseError.what, word.length, subject.mock.calls]).toEqual(['The case was cancelled', 0, []]);
});

test('a timer that outlives the teardown is a doubt, unless the case has failed', async () => {
  const leaking = source => (rx.interval(50).subscribe(), source);
  const codesOf = async subject => [...(await caseOf([[1]], subject, { quietTicks: 0 })).caseWarnings.keys()];
  expect(await codesOf(leaking)).toEqual(['leaked-timer']);
  expect(
    await codesOf(
      rx.pipe(
        leaking,
        rx.map(() => JSON.parse('{')),
      ),
    ),
  ).toEqual([]);
});

test('real time is a doubt in the case and between clean-ups, and no doubt in a set-up or a clean-up', async () => {
  const real = () => clearTimeout(capturedTimeout(() => undefined, 1));
  const codesOf = async subject => [...(await caseOf([[1]], subject, virtual)).caseWarnings.keys()];
  expect(await codesOf(async () => rx.defer(() => (real(), rx.NEVER)))).toEqual(['real-work']);
  expect(await codesOf(async (source, { onTeardown }) => (await null, real(), onTeardown(real), source))).toEqual([]);
  expect(await codesOf((source, { onTeardown }) => (onTeardown(() => rx.timer(0).subscribe(real)), source))).toEqual([
    'real-work',
  ]);
});

test('globals are real by default', async () =>
  expect(
    (
      await caseOf(
        [[1]],
        rx.map(() => Date.now()),
      )
    ).emissions()[0],
  ).toBeGreaterThan(1e12));

test('an observable that has a then is an output, not a promise', async () => {
  const subject = source => Object.assign(source.pipe(rx.map(String)), { then: () => JSON.parse('{') });
  expect(await outputsOf([[1]], subject)).toEqual([['1']]);
});

test('a store shows its initial value in tick 0, though its first record comes later', async () => {
  const { letters } = await runObservable(prefixOf({ 1: ['b'] }, { initial: 'a' }), rx.ignoreElements());
  expect(letters.map(l => l.input)).toEqual([['a'], ['b']]);
  expect(letters[0].events).toStrictEqual([{ source: 'input', kind: 'record', value: 'a' }]);
  expect(Object.getOwnPropertyNames(letters[0])).toEqual(expect.arrayContaining(['latest', 'timers', 'events']));
});

test('a counterexample has arrays for its streams beside its fakes', async () => {
  const inputs = { ids: streamGen.events(fc.nat(), { minEvents: 1 }), api: fakeService(String) };
  expect((await forAllObservable(inputs, ({ ids }) => ids).check(() => false)).counterexample.ids).toEqual([[0]]);
});

describe('drive', () => {
  const call = { method: 'next', args: [1] };

  test('takes a function as its target, and may be called late', async () => {
    const subject = (calls, { drive }) => {
      const values = new rx.Subject();
      const target = Object.assign(() => undefined, { next: value => values.next(value) });
      return rx.merge(
        values,
        rx.timer(1).pipe(
          rx.tap(() => drive(target, calls)),
          rx.ignoreElements(),
        ),
      );
    };
    expect(await outputsOf([[call], [], [call]], subject)).toEqual([[], [], [1]]);
  });

  test('is not counted as a subscriber, though what its calls subscribe to is', async () => {
    const subject = ({ calls, other }, { drive }) => (drive({ next: () => other.subscribe() }, calls), rx.NEVER);
    const counts = async calls => (await runObservable({ calls, other: [] }, subject)).letters[0].subscribers;
    expect(await counts(prefixOf({}, { initial: call }))).toEqual({ calls: 0, other: 1 });
    const after = ({ calls }, { drive }) => (drive({}, calls), rx.timer(0).pipe(rx.switchMap(() => calls)));
    expect((await runObservable({ calls: [[]] }, after)).letters[0].subscribers).toEqual({ calls: 1 });
  });

  test('fails the case if its calls fail', async () =>
    expect(
      await messageOf(
        runObservable(
          [],
          (_, { drive }) => (
            drive(
              {},
              rx.throwError(() => 1),
            ),
            rx.NEVER
          ),
        ),
      ),
    ).toContain('the calls to drive ended with an error'));
});

test('misuse of the context and of the newer options', async () => {
  const using = use => runObservable([[1]], (source, context) => (use(context, source), source));
  const attempts = [
    using(({ onTeardown }) => onTeardown(1)),
    using(({ watch }) => watch(1)),
    using(({ drive }, source) => drive(1, source)),
    using(({ drive }) => drive({}, [])),
    using(({ drive }, source) => drive({}, source)),
    runObservable([], () => ({ busy: () => true })),
    runObservable([], (source, { onTeardown }) => (onTeardown(async () => 1), source), { promises: false }),
    ...[{ date: 1 }, { now: {} }].map(virtualGlobals => runObservable([], rx.identity, { virtualGlobals })),
    runObservable([], rx.identity, { show: 'name' }),
  ];
  expect(await Promise.all(attempts.map(messageOf))).toMatchSnapshot();
});

test('an exception from unsubscribing is named', async () =>
  expect(await messageOf(runObservable([], () => new rx.Observable(() => () => JSON.parse('{'))))).toContain(
    'the subject threw on being unsubscribed from',
  ));

describe('an async set-up', () => {
  const setUp = (wait, options) =>
    messageOf(runObservable([], async source => (await wait(), source), { ...virtual, ...options }));
  const nth = count => () => rx.lastValueFrom(rx.interval(1).pipe(rx.take(count)));

  test('is given a thousand timers', async () => {
    expect(await setUp(nth(1000), { setUpTimeoutMs: 1 })).toBe('passed');
    expect(await setUp(nth(1001), { setUpTimeoutMs: 1 })).toContain('did not end');
  });

  test('keeps virtual time still while its real timer runs, though timers that are due fire', async () => {
    const seen = [];
    const wait = async () => {
      const timers = [0, 9].map(ms => rx.timer(ms).subscribe(() => seen.push(ms)));
      await sleep(20);
      timers.forEach(timer => timer.unsubscribe());
    };
    expect([await setUp(wait, { virtualGlobals: false }), seen]).toEqual(['passed', [0]]);
  });

  test('waits 50 ms before it moves virtual time, where real work cannot be seen', async () => {
    const { getActiveResourcesInfo } = realProcess;
    realProcess.getActiveResourcesInfo = undefined;
    try {
      expect(await setUp(() => sleep(1000), { setUpTimeoutMs: 45 })).toContain('did not end');
      expect(await setUp(() => sleep(1000), { setUpTimeoutMs: 50 })).toBe('passed');
    } finally {
      realProcess.getActiveResourcesInfo = getActiveResourcesInfo;
    }
  });
});

test('a word is the list of its letters, with one entry for each stretch', () =>
  fc.assert(
    fc.property(fc.array(fc.constantFrom('a', 'b'), { minLength: 1 }), fc.nat(), (letters, cut) => {
      const word = new Word();
      letters.forEach((letter, tick) => word.extendTo(tick + 1, letter));
      const start = letters.slice(0, 1 + (cut % letters.length));
      const copy = word.upTo(start.length);
      expect([copy.toArray(), letters.map((_, tick) => word.at(tick))]).toEqual([start, letters]);
      expect(copy.letters).toEqual(start.filter((letter, tick) => letter !== start[tick - 1]));
    }),
    { numRuns: 30 },
  ));
