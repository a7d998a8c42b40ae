import timers from 'node:timers/promises';
import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { always, eventually, explore, forAllObservable, runObservable, streamGen } from 'rxjs-ltl';
import { fixedOrders, programs, runProgram } from '../support/host-programs';
import { casesUpTo } from '../support/long-run';

const NOW = Date.UTC(2020, 1, 3, 4, 5, 6);
const resultOf = async (work, now = 0) =>
  (await runObservable([[]], () => rx.defer(async () => work()), { virtualGlobals: { now }, quietTicks: 'forever' }))
    .emissions[0];
const sleep = ms => new Promise(resolve => setTimeout(resolve, ms));

test('random programs keep every order that Node fixes, and no timer is early', () =>
  fc.assert(
    fc.asyncProperty(programs, async program => {
      const [real, ours] = [await runProgram(program), await resultOf(() => runProgram(program))];
      expect(ours.map(({ id }) => id).sort()).toEqual(real.map(({ id }) => id).sort());
      expect(fixedOrders(ours)).toEqual(fixedOrders(real));
      for (const { kind, ms, setAt, ranAt } of ours)
        expect(ranAt - setAt).toBe(kind === 'timeout' || kind === 'interval' ? ms : 0);
    }),
    { numRuns: casesUpTo(200) },
  ));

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
