import { getEventListeners } from 'node:events';
import timers from 'node:timers/promises';
import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  eventually,
  explore,
  forAllObservable,
  runObservable,
  scriptedClock,
  scriptedService,
  streamGen,
} from 'rxjs-ltl';
import { realProcess } from '../../src/host/platform';
import { fixedOrders, isTimer, pipelines, programs, runPipelines, runProgram } from '../support/host-programs';
import { casesUpTo, seedsUpTo } from '../support/long-run';

const NOW = Date.UTC(2020, 1, 3, 4, 5, 6);
const resultOf = async (work, now = 0) =>
  (await runObservable([[]], () => rx.defer(async () => work()), { virtualGlobals: { now }, quietTicks: 'forever' }))
    .emissions[0];
const sleep = ms => new Promise(resolve => setTimeout(resolve, ms));

test('random programs keep every order that Node fixes, and no timer is early', () =>
  fc.assert(
    fc.asyncProperty(programs, async program => {
      const ours = await resultOf(() => runProgram(program));
      let real = await runProgram(program);
      // If the machine stalls for a millisecond, a timer that was set in a microtask overtakes an immediate.
      for (let tries = 1; tries < 5 && `${fixedOrders(real)}` !== `${fixedOrders(ours)}`; tries++)
        real = await runProgram(program);
      expect(ours.map(({ id }) => id).sort()).toEqual(real.map(({ id }) => id).sort());
      expect(fixedOrders(ours)).toEqual(fixedOrders(real));
      for (const entry of ours) expect(entry.ranAt - entry.setAt).toBe(isTimer(entry) ? entry.ms : 0);
    }),
    { numRuns: casesUpTo(200) },
  ));

test.each(seedsUpTo(20))('random pipelines on all kinds of timers emit what they do on Node (seed %i)', async seed => {
  const samples = fc.sample(pipelines, { seed, numRuns: casesUpTo(300) });
  const real = await Promise.all(samples.map(runPipelines));
  for (const [index, sample] of samples.entries())
    expect([sample, await resultOf(() => runPipelines(sample))]).toEqual([sample, real[index]]);
});

describe.each([true, false])("RxJS's timers with virtualGlobals: %s", virtualGlobals => {
  const beats = rx.interval(40).pipe(rx.take(4));
  const timeOf = rx.pipe(
    rx.timestamp(),
    rx.map(({ timestamp }) => timestamp),
  );
  test.each([
    ['timeout', () => beats.pipe(rx.timeout({ each: 40, with: () => ['late'] })), [0, 'late'], [0, 1, 2, 3]],
    ['switchMap', () => beats.pipe(rx.switchMap(n => rx.timer(40).pipe(rx.map(() => n)))), [0, 1, 2, 3], [3]],
    ['throttleTime', () => beats.pipe(rx.throttleTime(40)), [0, 1, 2, 3], [0, 2]],
    [
      'an older, longer timer',
      () => beats.pipe(rx.mergeWith(rx.timer(80).pipe(timeOf))),
      [0, 80, 1, 2, 3],
      [0, 1, 80, 2, 3],
    ],
    ['a fraction', () => rx.interval(2.5).pipe(rx.take(2), timeOf), [2, 4], [2.5, 5]],
    ['a fraction on the scheduler', scheduler => rx.timer(2.5, scheduler).pipe(timeOf), [2], [2.5]],
    ['a fraction alone', () => rx.interval(0.5).pipe(rx.take(3), timeOf), [0, 1, 2], [0.5, 1, 1.5]],
    ['debounceTime of a fraction', () => rx.NEVER.pipe(rx.startWith(1), rx.debounceTime(2.5), timeOf), [3], [2.5]],
  ])('%s', async (_, create, onHost, inMarbles) => {
    const run = await runObservable({}, (_, { scheduler }) => create(scheduler), { virtualGlobals, quietTicks: 300 });
    expect(run.emissions).toEqual(virtualGlobals ? onHost : inMarbles);
  });
});

describe('timers/promises', () => {
  test('an interval owes a slow reader each firing, but a hold only one', async () => {
    const read = async pause => {
      const times = [];
      for await (const now of timers.setInterval(20, () => performance.now())) {
        if (times.push(now()) === 4) return times;
        if (times.length === 1) await sleep(pause);
      }
    };
    expect(await resultOf(() => read(50))).toEqual([20, 70, 70, 80]);
    const held = await runObservable({ clock: scriptedClock([{ after: 30, hold: 200 }]) }, () => rx.from(read(0)));
    expect(held.emissions).toEqual([[20, 230, 250, 270]]);
  });

  test.each([
    ['a delay that is a text', () => timers.setTimeout('1')],
    ['options that are null', () => timers.setImmediate(1, null)],
    ['a signal that is none', () => timers.scheduler.wait(1, { signal: {} })],
    ['a ref that is a number', () => timers.setInterval(1, 1, { ref: 1 }).next()],
    ['an aborted signal', () => timers.setInterval(1, 1, { signal: AbortSignal.abort() }).next()],
    ['an abort', () => timers.setInterval(60_000, 1, { signal: AbortSignal.timeout(1) }).next()],
  ])('rejects %s as Node does', async (_, start) => {
    const errorOf = () => start().then(undefined, ({ name, code }) => ({ name, code }));
    expect(await resultOf(errorOf)).toEqual({ ...(await errorOf()), code: expect.stringMatching(/ERR/) });
  });
});

describe('a synchronous loop is stopped', () => {
  const api = scriptedService(n => n, [], { latency: 5 });
  const endless = rx.range(0, Infinity);
  const LIMIT = 'More than 200 timers or calls of fakes were started at once';

  test.each([
    ["RxJS's timers", () => endless.pipe(rx.mergeMap(() => rx.timer(5)))],
    ['timers that it cancels', () => endless.pipe(rx.switchMap(() => rx.timer(5)))],
    [
      'calls whose errors it hides',
      ({ api }) => endless.pipe(rx.mergeMap(n => api(n).pipe(rx.catchError(() => rx.EMPTY)))),
    ],
    ['promised calls', ({ api }) => endless.pipe(rx.mergeMap(n => api.promise(n)))],
    [
      'timers that no output waits for',
      () => {
        for (;;) setTimeout(() => undefined, 5);
      },
    ],
  ])('that starts %s', (_, subject) =>
    expect(runObservable({ api }, subject, { virtualGlobals: true, maxSteps: 100 })).rejects.toThrow(LIMIT),
  );

  test('only past the limit, which each callback has anew', async () => {
    const burst = count => rx.range(0, count).pipe(rx.switchMap(() => rx.timer(0)));
    const run = count => runObservable({}, () => burst(count).pipe(rx.repeat(3)), { maxSteps: 100 });
    expect((await run(200)).emissions).toEqual([0, 0, 0]);
    await expect(run(201)).rejects.toThrow(LIMIT);
  });
});

test('timers that are due together go before an immediate, and that before the timers that they set', async () => {
  const order = await resultOf(async () => {
    const log = [];
    setTimeout(
      () => (log.push('first'), setTimeout(() => log.push('timeout')), setImmediate(() => log.push('one'))),
      5,
    );
    setTimeout(() => (log.push('second'), setImmediate(() => log.push('two'))), 5);
    return sleep(9).then(() => log);
  });
  expect(order).toEqual(['first', 'second', 'one', 'two', 'timeout']);
});

test('an interval is set anew after its work', async () => {
  const order = await resultOf(async () => {
    const log = [];
    const handle = setInterval(() => log.push('interval') === 1 && setTimeout(() => log.push('timeout'), 5), 5);
    return sleep(11).then(() => (clearInterval(handle), log));
  });
  expect(order).toEqual(['interval', 'timeout', 'interval']);
});

test.each([
  ['setTimeout', () => sleep(0)],
  ['a fraction', () => sleep(0.5)],
  ['setImmediate', () => new Promise(resolve => setImmediate(resolve))],
  ['timers/promises', () => timers.setImmediate()],
  ['scheduler.yield', () => timers.scheduler.yield()],
])('polling by %s lets time move on, and a few rounds do not', async (_, pause) => {
  const times = await resultOf(async () => {
    let isSet = false;
    setTimeout(() => (isSet = true), 10);
    for (let round = 0; round < 100; round++) await pause();
    const early = Date.now();
    while (!isSet) await pause();
    const late = Date.now();
    await sleep(5);
    await pause();
    return [early, late, Date.now()];
  });
  expect(times).toEqual([0, 10, 15]);
});

test('so does setInterval without a period', async () => {
  const poll = () =>
    new Promise(resolve => {
      const handle = setInterval(() => Date.now() >= 10 && (clearInterval(handle), resolve(Date.now())));
    });
  expect(await resultOf(poll)).toBe(10);
});

test('explore learns that such an interval makes time costly', async () => {
  const subject = (source, { onTeardown }) => (
    onTeardown(
      clearInterval.bind(
        null,
        setInterval(() => undefined),
      ),
    ),
    source
  );
  const { explored } = await explore(streamGen.events(fc.nat()), subject).check(
    always(() => true, 1),
    { numRuns: 5 },
  );
  expect(explored.durations).toEqual([1]);
});

test("RxJS's own loop is still a fault", () =>
  expect(runObservable([[]], () => rx.interval(0), { virtualGlobals: true, maxSteps: 500 })).rejects.toThrow(
    'did not come to rest',
  ));

test('dates are whole, and made by Date', async () => {
  const look = async () => {
    await rx.firstValueFrom(rx.timer(1.5));
    return [Date.now(), +new Date(), new Date().constructor === Date, new Date(0).constructor === Date];
  };
  expect(await resultOf(look)).toEqual([1, 1, true, true]);
  expect(new Date().constructor).toBe(Date);
});

test('marks, measures and the dates of files follow the clock', async () => {
  const look = async () => {
    await sleep(100);
    const { startTime } = performance.mark('start');
    await sleep(400);
    performance.mark('end');
    await sleep(1);
    const forms = [[], ['start'], ['start', 'end'], [{ start: 'end' }], [{ start: 1, duration: 7 }]];
    const durations = forms.map(form => performance.measure('span', ...form).duration);
    const dates = [undefined, { lastModified: 3 }].map(options => new File([], 'a', options).lastModified);
    return [startTime, performance.mark('given', { startTime: 2 }).startTime, durations, dates];
  };
  expect(await resultOf(look, NOW)).toEqual([100, 2, [501, 401, 400, 1, 7], [NOW + 501, 3]]);
});

test('without virtualGlobals a mark is warned of only when its time is read', async () => {
  const codesAfter = async action => (await runObservable([[1]], rx.tap(action))).warnings.map(({ code }) => code);
  const warn = jest.spyOn(console, 'warn').mockImplementation();
  expect(await codesAfter(() => performance.mark('a'))).toEqual([]);
  expect(await codesAfter(() => performance.mark('a').startTime)).toEqual(['real-clock']);
  warn.mockRestore();
});

test('a case leaves no property and no listener behind', async () => {
  const owners = [globalThis, performance, realProcess, timers.scheduler, Date, Math, Error, crypto];
  const { signal } = new AbortController();
  const look = () => [...owners.map(Reflect.ownKeys), realProcess.eventNames(), getEventListeners(signal, 'abort')];
  const inherited = () => [Object.hasOwn(performance, 'now'), Object.hasOwn(timers.scheduler, 'wait')];
  const before = look();
  const waits = () => [timers.setTimeout(1e9, 0, { signal }), timers.setInterval(1e9, 0, { signal }).next()];
  await runObservable({}, () => rx.merge(...waits()), { virtualGlobals: { seed: 1 }, quietTicks: 1 });
  expect([look(), inherited()]).toEqual([before, [false, false]]);
});

test('Intl, timeOrigin and uptime follow the clock', async () => {
  const format = new Intl.DateTimeFormat('en', { timeZone: 'UTC', timeStyle: 'medium', dateStyle: 'short' });
  const look = async () => {
    await sleep(2000);
    return [
      format.format(),
      format.formatToParts(),
      format.format(0),
      performance.timeOrigin + performance.now(),
      process.uptime(),
    ];
  };
  const then = NOW + 2000;
  expect(await resultOf(look, NOW)).toEqual([
    format.format(then),
    format.formatToParts(then),
    format.format(0),
    then,
    2,
  ]);
  expect(performance.timeOrigin).toBeGreaterThan(then);
});

test.each([-1, NaN, '5', 2 ** 53])('AbortSignal.timeout(%p) throws as the real one does', async delay => {
  const errorOf = () =>
    Promise.resolve()
      .then(() => AbortSignal.timeout(delay))
      .catch(error => error.code);
  expect([await resultOf(errorOf), await errorOf()]).toEqual(
    Array(2).fill(typeof delay === 'string' ? 'ERR_INVALID_ARG_TYPE' : 'ERR_OUT_OF_RANGE'),
  );
});

test('soon after a case, the prototypes are as they were', async () => {
  const look = () => [
    Object.getOwnPropertyDescriptor(Intl.DateTimeFormat.prototype, 'format'),
    Object.getOwnPropertyDescriptor(Event.prototype, 'timeStamp'),
    MessagePort.prototype.postMessage,
  ];
  await timers.setImmediate();
  const before = look();
  expect(await resultOf(look)).not.toEqual(before);
  await timers.setImmediate();
  expect(look()).toEqual(before);
});

test('a timer function that is replaced between two cases of a check is patched too, and is left in place', async () => {
  const real = globalThis.setTimeout;
  const replacement = jest.fn();
  let cases = 0;
  const inputs = fc.constant([[1]]).map(input => (++cases === 3 && (globalThis.setTimeout = replacement), input));
  const subject = rx.mergeMap(() => new Promise(resolve => setTimeout(resolve, 5)));
  const { counts } = await forAllObservable(inputs, subject, { virtualGlobals: true }).check(
    eventually(l => l.output.length > 0),
    { numRuns: 6 },
  );
  const left = globalThis.setTimeout;
  globalThis.setTimeout = real;
  expect([counts.true, left, replacement.mock.calls]).toEqual([6, replacement, []]);
});
