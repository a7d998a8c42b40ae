import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  and,
  consume,
  eventually,
  everyRecord,
  forAllObservable,
  implies,
  next,
  runDStream,
  runObservable,
} from 'rxjs-ltl';

const emits = l => l.output.length > 0;
const answered = timeout =>
  always(
    everyRecord(
      l => l.input,
      value => eventually(l => l.output.includes(value), timeout),
    ),
  );
const check = (subject, formula, options?) =>
  forAllObservable(fc.constant([['a']]), subject, options).check(formula, { numRuns: 1, inconclusive: 'pass' });
const withNoise = (period, operator) => source =>
  rx.merge(source.pipe(operator), rx.interval(period).pipe(rx.ignoreElements()));

async function ticksRun(subject, formula, options?) {
  let last = -1;
  const { cut } = await check(
    subject,
    and(
      always((_, time) => (last = time) >= 0),
      formula,
    ),
    options,
  );
  return [last + 1, cut];
}

test('ticks go on until no timer is pending', async () => {
  const run = await runObservable([['a']], rx.delay(60_000));
  expect([run.letters.length, run.emissions, run.cut]).toEqual([60_001, ['a'], false]);
  expect((await runDStream([[1]], rx.delay(2500), { quietTicks: 'auto', maxBusyTicks: 1 })).letters).toHaveLength(3);
});

test('a number of quiet ticks is kept to exactly', async () => {
  const run = await runObservable([['a']], rx.delay(9), { quietTicks: 3 });
  expect([run.letters.length, run.cut, run.check(answered(20)).value]).toEqual([4, false, 'inconclusive']);
  expect((await runObservable([['a']], rx.ignoreElements(), { quietTicks: 3 })).check(answered(20))).toMatchObject({
    value: 'inconclusive',
    consumed: 4,
  });
});

test.each([[500], [{ ms: 500 }], [{ ms: 120_000 }], [undefined]])(
  'with timeout %j, a lost last answer is false',
  async timeout => {
    expect(await check(rx.ignoreElements(), answered(timeout))).toMatchObject({ counts: { false: 1 }, cut: 0 });
    expect((await runObservable([['a']], rx.ignoreElements())).check(answered(timeout)).value).toBe('false');
  },
);

test('it is false beside an endless interval too, and a late answer is true', async () => {
  expect((await check(withNoise(1, rx.ignoreElements()), answered({ ms: 5000 }))).verdict).toMatchObject({
    value: 'false',
    consumed: 5002,
  });
  expect(await check(withNoise(1, rx.delay(5000)), answered({ ms: 5000 }))).toMatchObject({
    counts: { true: 1 },
    cut: 1,
  });
  expect((await check(withNoise(1, rx.delay(1500)), answered())).counts.true).toBe(1);
});

test('a deadline that follows from a pending one is waited for', async () => {
  const chained = next(eventually(emits, 5), 10);
  expect((await check(rx.ignoreElements(), chained)).verdict).toMatchObject({ value: 'false', consumed: 15 });
  const consumed = consume(() => consume(() => consume(() => consume(() => eventually(emits, 5)))));
  expect((await check(rx.ignoreElements(), consumed)).verdict).toMatchObject({ value: 'false', consumed: 9 });
});

test('a subject that never goes idle is cut at the stated bounds', async () => {
  const trivial = always(() => true);
  expect(await ticksRun(withNoise(1, rx.identity), trivial)).toEqual([211, 1]);
  expect(await ticksRun(withNoise(1, rx.identity), trivial, { maxBusyTicks: 7 })).toEqual([8, 1]);
  expect(await ticksRun(withNoise(1000, rx.identity), trivial)).toEqual([20_001, 1]);
  expect(await ticksRun(withNoise(5, rx.identity), trivial, { maxQuietTicks: 200 })).toEqual([101, 1]);
  expect(await ticksRun(rx.delay(1e9), trivial)).toEqual([100_001, 1]);
  expect((await runObservable([], () => rx.interval(1))).cut).toBe(true);
});

test('a verdict that would be false gets ten times as long, and the report says that it was cut', async () => {
  const busy = await check(withNoise(1, rx.ignoreElements()), answered(), { maxBusyTicks: 7 });
  expect(busy.verdict.consumed).toBe(71);
  expect(busy.report).toContain('cut short');
  expect((await check(rx.delay(1e9), answered(), { maxQuietTicks: 7 })).verdict.consumed).toBe(71);
});

test('a formula that takes the time is not stepped to deadlines that are set later, or are out of reach', async () => {
  expect(await ticksRun(rx.identity, always(next(() => true, 3)))).toEqual([5, 0]);
  expect(
    await ticksRun(
      rx.identity,
      always(() => true, 1e12),
    ),
  ).toEqual([2, 1]);
  expect(
    await ticksRun(
      rx.identity,
      always(() => true, { ms: 1e12 }),
    ),
  ).toEqual([2, 1]);
  const loop = () => consume(loop);
  expect(await ticksRun(rx.identity, loop(), { maxQuietTicks: 5 })).toEqual([51, 1]);
});

test('reach is measured in time for a duration', async () => {
  expect(
    (await check(rx.ignoreElements(), answered({ ms: 4000 }), { maxQuietTicks: 5, tickMs: 100 })).verdict.value,
  ).toBe('false');
});

test('a case stops once its formula is solved, and unsubscribes', async () => {
  const seen = [];
  const subject = () =>
    rx.interval(1).pipe(rx.tap({ next: n => seen.push(n), unsubscribe: () => seen.push('unsubscribed') }));
  expect(
    await check(
      subject,
      implies(() => true, eventually(emits)),
    ),
  ).toMatchObject({ passed: true, cut: 0 });
  expect(seen).toEqual([0, 'unsubscribed']);
});

describe('a subject that falls silent just as it meets a deadline', () => {
  const dying = () => rx.concat(rx.interval(100).pipe(rx.take(3)), rx.NEVER);
  const beats = always(eventually(emits, { ms: 100 }));

  test('misses the next one', async () => {
    expect((await check(dying, beats)).verdict).toMatchObject({ value: 'false', consumed: 403 });
    expect((await runObservable([], dying)).check(beats)).toMatchObject({ value: 'false', consumed: 403 });
  });

  test('is not held to anything else about the silence', async () => {
    const run = await runObservable([['a']], rx.identity);
    const soon = eventually(() => true, 2);
    const formulas = [
      always(and(emits, soon)),
      always(and(l => l.output[0].length === 1, soon)),
      always(
        implies(
          l => !emits(l),
          always(() => true, 5),
        ),
      ),
      always(
        implies(
          l => !emits(l),
          and(
            next(() => JSON.parse('{')),
            soon,
          ),
        ),
      ),
      always(implies(l => !emits(l), next(emits))),
    ];
    for (const formula of formulas) expect(run.check(formula)).toEqual({ value: 'true', consumed: 1 });
    expect((await check(dying, beats, { quietTicks: 300 })).counts.true).toBe(1);
  });
});

test('only a plain subject at rest is assumed to stay silent', async () => {
  const late = eventually(emits, 1000);
  const busy = await runObservable([], withNoise(1, rx.identity), { maxBusyTicks: 5 });
  expect(busy.check(late)).toMatchObject({ value: 'inconclusive', consumed: busy.letters.length });
  expect(() => busy.assert(late)).toThrow('cut short');
  expect((await runDStream([[]], rx.identity, { quietTicks: 'auto' })).check(late).value).toBe('inconclusive');
});

test('timers during the input do not use up the bound on busy ticks', async () => {
  const run = await runObservable(Array(50).fill([]), withNoise(1, rx.identity), { maxBusyTicks: 5 });
  expect(run.letters).toHaveLength(55);
});
