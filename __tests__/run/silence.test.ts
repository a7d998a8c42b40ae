import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  and,
  bind,
  consume,
  eventually,
  everyRecord,
  forAllDStream,
  forAllObservable,
  implies,
  next,
  not,
  once,
  or,
  prefixOf,
  runObservable,
  scriptedService,
  soFar,
  until,
} from 'rxjs-ltl';
import { casesUpTo } from '../support/long-run';
import { build, letters, syntax } from '../support/random-formulas';
import { reference } from '../support/reference';

const MINUTES = 60_000;
const beat = l => l.output.length > 0;
const quiet = l => l.output.length === 0;
const dying = () => rx.concat(rx.interval(100).pipe(rx.take(3)), rx.NEVER);
const dyingAtOnce = () => dying().pipe(rx.startWith(0));
const followed = always(
  everyRecord(
    l => l.input,
    () => eventually(beat),
  ),
);
const check = (subject, formula, options?, input = [['a']]) =>
  forAllObservable(fc.constant(input), subject, options).check(formula, { numRuns: 1, inconclusive: 'pass' });
const valueOf = ({ counts, cut }) => `${Object.keys(counts).find(value => counts[value] > 0)}${cut > 0 ? ', cut' : ''}`;

test.each([
  ['a past timeout', always(once(beat, { ms: 100 })), dyingAtOnce, 'false', 'false'],
  ['a timeout in a binder', always(bind(() => eventually(beat, { ms: 100 }))), dying, 'false', 'false'],
  [
    'a long one, on a new predicate',
    always(bind(() => eventually(l => beat(l), { ms: 30 * MINUTES }))),
    dying,
    'false',
    'false',
  ],
  [
    'records that expire',
    always(
      soFar(
        l => l.output,
        beats => beats.length > 0,
        { ms: 100 },
      ),
    ),
    dyingAtOnce,
    'false',
    'false',
  ],
  [
    'a premise that a timeout brings about',
    always(implies(not(once(beat, 200)), eventually(beat))),
    dyingAtOnce,
    'false',
    'false',
  ],
  ['no timeout', always(eventually(beat)), dying, 'true', 'false'],
  [
    'a timeout that ran out before the silence',
    or(eventually(beat, 5), always(eventually(beat))),
    dying,
    'true',
    'false',
  ],
  [
    'a premise that a timeout brings about, and a goal that is a tick away',
    always(implies(not(once(beat, 200)), eventually(consume(() => beat)))),
    dyingAtOnce,
    'false',
    'false',
  ],
  ['a next, which is no timeout', always(or(beat, not(eventually(next(quiet, 3), 2)))), rx.identity, 'true', 'false'],
  ['an until that breaks well before its deadline', always(until(beat, beat, { ms: 1 })), rx.identity, 'true', 'false'],
  ['an until that breaks as its deadline comes', always(until(beat, beat, 2)), rx.identity, 'false', 'false'],
  ['silence at last', eventually(always(quiet)), rx.debounceTime(5), 'true', 'true'],
  ['a deadline at each tick', always(next(() => true, 3)), rx.identity, 'true', 'true'],
  ['a goal that is always a tick away', eventually(next(beat)), rx.identity, 'false', 'false'],
  [
    'a comparison of neighbours',
    always(consume(before => l => l.output.length <= before.output.length)),
    rx.identity,
    'true',
    'true',
  ],
  ['ever more obligations', eventually(always(bind(() => always(l => quiet(l))))), rx.identity, 'true', 'true'],
  ['output in each tick', always(beat), rx.identity, 'true', 'false'],
  ['a far-away timer', followed, rx.debounceTime(30 * MINUTES), 'true', 'true'],
  [
    'a far-away timer that never answers',
    followed,
    rx.pipe(rx.delay(30 * MINUTES), rx.ignoreElements()),
    'false',
    'false',
  ],
  ['a far-away deadline', always(quiet, 1e12), rx.ignoreElements(), 'true', 'true'],
  ['a deadline past the end of time', eventually(beat, Number.MAX_SAFE_INTEGER), rx.ignoreElements(), 'false', 'false'],
  ['a time that is awaited', eventually((_, time) => time === 5000), rx.identity, 'true', 'true'],
  ['a time that is forbidden', always((_, time) => time !== 5000), rx.identity, 'true', 'false'],
  [
    'a grace that always runs out',
    eventually(bind((_, start) => always((l, time) => time - start < 50 || beat(l), { ms: 100 }))),
    rx.ignoreElements(),
    'false',
    'false',
  ],
  [
    'a grace that runs out, with no timeout',
    eventually(bind((_, start) => always((l, time) => time - start < 50 || beat(l)))),
    rx.ignoreElements(),
    'true',
    'false',
  ],
  [
    'a wait that always ends',
    always(bind((_, start) => eventually((_, time) => time - start >= 50, { ms: 100 }))),
    rx.identity,
    'true',
    'true',
  ],
  [
    'a time that always moves on',
    always(consume((_, before) => (_, time) => time > before)),
    rx.identity,
    'true',
    'true',
  ],
  ['a time that keeps coming', always(eventually((_, time) => time % 997 === 0)), rx.identity, 'true', 'true'],
  [
    'every letter so far',
    always(
      soFar(
        l => [l],
        all => all.length > 0,
      ),
    ),
    rx.identity,
    'true',
    'true',
  ],
])("silence after %s, with 'auto' and with 'forever'", async (_, formula, subject, auto, forever) => {
  for (const [quietTicks, value] of [
    ['auto', auto],
    ['forever', forever],
  ]) {
    expect(valueOf(await check(subject, formula, { quietTicks }))).toBe(value);
    expect((await runObservable([['a']], subject, { quietTicks })).check(formula).value).toBe(value);
  }
});

test.each([
  ['as it is', formula => formula, {}, 1500],
  [
    'beside one that takes the time',
    formula =>
      and(
        formula,
        always((_, time) => time >= 0),
      ),
    { maxQuietTicks: 10_000, maxPending: 1e6 },
    300,
  ],
])("'forever' agrees with the reference evaluator on an endless word, for a formula %s", (_, joined, options, cases) =>
  fc.assert(
    fc.asyncProperty(
      syntax({ depth: 3 }),
      fc.constantFrom('always', 'eventually', 'named'),
      fc.array(letters, { minLength: 1, maxLength: 6 }),
      async (body, op, start) => {
        const tree = { op, of: [body] };
        const word = [...start, ...Array(30).fill('a')].map((letter, time) => ({ letter, time }));
        const run = await runObservable(
          start.map(letter => [letter]),
          rx.identity,
          { quietTicks: 'forever', ...options },
        );
        const formula = build(tree, 'a', l => l.output[0] ?? 'a');
        expect(run.check(joined(formula)).value).toBe(reference(tree, word, true));
      },
    ),
    { seed: Number(process.env.FORMULA_SEED ?? 1), numRuns: Number(process.env.FORMULA_RUNS ?? casesUpTo(cases)) },
  ),
);

describe('a formula that takes the time, about a moment beyond those that it is shown at rest', () => {
  const told = async formula => {
    const info = jest.spyOn(console, 'info').mockImplementation(() => undefined);
    try {
      await forAllObservable(fc.constant([['a']]), rx.identity, { quietTicks: 'forever' }).assert(formula, {
        numRuns: 1,
        allow: ['cannot-fail'],
      });
      return info.mock.calls.join();
    } finally {
      info.mockRestore();
    }
  };

  test('passes with a remark', async () => {
    expect(await told(always((l, time) => time < 30 * MINUTES || l.output.length > 0))).toMatch(
      /followed for only \d\d s/,
    );
  });

  test('passes quietly if its source shows only earlier moments', async () => {
    expect(await told(always((l, time) => time < 300 || l.output.length === 0))).toBe('');
  });

  test('fails with a warning', async () => {
    const { passed, warnings } = await check(
      rx.identity,
      eventually((_, time) => time > MINUTES),
      { quietTicks: 'forever' },
    );
    expect([passed, warnings.map(({ code }) => code)]).toEqual([false, ['cut-short']]);
  });

  test('differs from one that does not, whose failure is certain', async () => {
    const { passed, warnings } = await check(dying, always(eventually(beat)), { quietTicks: 'forever' });
    expect([passed, warnings]).toEqual([false, []]);
  });

  test('is told how long the silence was', async () => {
    let last;
    const { report } = await check(
      rx.identity,
      always((_, time) => (last = time) >= 0),
      { quietTicks: 'forever', maxQuietTicks: 1000 },
      [[], [], ['a']],
    );
    expect(report).toContain(`followed for only ${last - 2} ms`);
  });

  test("is not followed under 'auto' once it holds", async () => {
    let last;
    const formula = and(eventually(quiet), always(bind((_, time) => (last = time) >= 0)));
    expect((await check(rx.identity, formula)).passed).toBe(true);
    expect(last).toBeLessThan(10);
  });

  test('is judged with a larger maxQuietTicks', async () => {
    const options = { quietTicks: 'forever', maxQuietTicks: 400_000 };
    expect(
      (
        await check(
          rx.identity,
          always((_, time) => time < MINUTES),
          options,
        )
      ).passed,
    ).toBe(false);
  });
});

describe("'auto' agrees with the reference evaluator", () => {
  const timeouts = fc.oneof(fc.integer({ min: 1, max: 6 }), fc.record({ ms: fc.nat(6) }));
  const timed = (...start) => start.flat().map((letter, time) => ({ letter, time }));

  /** Checks the value of each formula against those that are allowed, given its values at rest and on the endless word. */
  const agrees = (trees, allowed) =>
    fc.assert(
      fc.asyncProperty(trees, fc.array(letters, { minLength: 1, maxLength: 4 }), async (tree, start) => {
        const run = await runObservable(
          start.map(letter => [letter]),
          rx.identity,
        );
        const [atRest, endless] = [
          reference(tree, timed(start)),
          reference(tree, timed(start, Array(30).fill('a')), true),
        ];
        expect(allowed(atRest, endless)).toContain(run.check(build(tree, 'a', l => l.output[0] ?? 'a')).value);
      }),
      { numRuns: casesUpTo(1500, 100) },
    );
  const node = (ops, operand, timeout = fc.constant(undefined)) =>
    fc.record({ op: fc.constantFrom(...ops), of: fc.tuple(operand), timeout });

  test('on the endless word, unless the formula is true at rest', () =>
    agrees(node(['always', 'eventually'], syntax({ depth: 3 })), (atRest, endless) =>
      atRest === 'true' ? [atRest, endless] : [endless],
    ));

  test('on the endless word, if only a timeout can fail the formula', () =>
    agrees(node(['always'], node(['eventually', 'once'], syntax({ depth: 0 }), timeouts)), (_, endless) => [endless]));
});

test("with 'auto', a part of an and that only the silence breaks hides no timeout of another", async () => {
  const valueWith = async other => valueOf(await check(rx.identity, and(always(beat), and(other))));
  expect(await valueWith(always(once(beat, 100)))).toBe('false');
  expect(await valueWith(always(once(beat)))).toBe('true');
});

test("with 'auto', a part of an and that is solved before the silence overturns nothing", async () => {
  const formula = and(
    beat,
    always(beat),
    always(() => true, 1),
  );
  expect(valueOf(await check(rx.identity, formula))).toBe('true');
});

test("with 'auto', a deadline that cannot be followed to its end overturns nothing", async () => {
  const formula = always(eventually(eventually(beat), 1_000_000));
  expect(valueOf(await check(rx.identity, formula, { maxQuietTicks: 10 }))).toBe('true');
});

test('obligations that pile up in the silence are decided after a timeout, by effort that counts from the rest', async () => {
  const formula = eventually(and(not(once(beat, 60)), always(quiet)));
  const pilingUp = always(bind(() => always(next(() => true, 3))));
  const options = { quietTicks: 'forever', maxQuietTicks: 200 };
  expect(valueOf(await check(rx.identity, and(formula, pilingUp), options, Array(60).fill(['a'])))).toBe('true');
});

test('where the silence changes nothing, the verdict ends where the subject did', async () => {
  expect((await check(rx.pipe(rx.delay(7), rx.ignoreElements()), followed)).verdict).toMatchObject({
    consumed: 8,
    ended: true,
  });
});

test('it names what the silence leaves unmet, not what only seemed to be', async () => {
  const { report } = await check(
    rx.identity,
    and(
      eventually(always(quiet)),
      eventually(l => l.output.includes('z')),
    ),
  );
  expect(report).toMatch(/includes\('z'\)` should have held/);
});

test('an exception on an idle letter fails the test only if the verdict needs that letter', async () => {
  const throwing = l => l.output[0].length === 9;
  expect((await check(rx.identity, eventually(throwing))).verdict.value).toBe('false');
  await expect(check(rx.identity, eventually(throwing, 5))).rejects.toThrow('the formula threw at 1 ms');
  await expect(check(rx.identity, eventually(throwing), { quietTicks: 'forever' })).rejects.toThrow(
    'the formula threw',
  );
});

test('so does one that is thrown only by looking past a far-away next', async () => {
  const later = always(bind(() => next(l => l.output[0].length > 0, 5000)));
  await expect(check(rx.identity, later, { quietTicks: 'forever' })).rejects.toThrow('the formula threw');
});

describe('a far-away timer', () => {
  const beside = period => source =>
    rx.merge(source.pipe(rx.debounceTime(30 * MINUTES)), rx.interval(period).pipe(rx.ignoreElements()));

  test('is waited for beside a periodic one', async () => {
    expect(valueOf(await check(beside(500), followed))).toBe('true, cut');
    expect(valueOf(await check(beside(500), always(quiet), { quietTicks: 'forever' }))).toBe('false');
  });

  test('is waited for many times over', async () => {
    const queue = rx.concatMap(value => rx.of(value).pipe(rx.delay(30 * MINUTES)));
    const all = always(
      everyRecord(
        l => l.input,
        n => eventually(l => l.output.includes(n)),
      ),
    );
    expect((await check(queue, all, {}, [[...Array(40).keys()]])).counts.true).toBe(1);
  });

  test('is stepped to by a formula that takes the time', async () => {
    expect(
      valueOf(
        await check(
          rx.delay(30 * MINUTES),
          eventually((l, time) => beat(l) && time > 0),
        ),
      ),
    ).toBe('true');
  });

  test('cuts the case if it is past the end of time', async () => {
    expect(valueOf(await check(rx.delay(1e300), always(quiet)))).toBe('true, cut');
  });

  test('does not lift the bounds of a subject that has shown itself periodic', async () => {
    expect((await runObservable([], () => rx.interval(10_000))).letters).toHaveLength(100_000);
  });
});

describe("an endless subject with 'forever'", () => {
  const forever = { quietTicks: 'forever' };

  test.each([
    ['a next beat in time', always(implies(beat, next(eventually(beat, { ms: 999 })))), 'true'],
    ['a next beat', always(implies(beat, next(eventually(beat)))), 'true'],
    ['a next beat too soon', always(implies(beat, next(eventually(beat, { ms: 998 })))), 'false'],
    ['something that never comes', eventually(l => l.output.includes('z')), 'false, cut'],
    ['something that is always a tick away', eventually(next(l => l.output.includes('z'))), 'false, cut'],
  ])('is held to what was demanded while it was watched: %s', async (_, formula, value) => {
    expect(valueOf(await check(() => rx.interval(1000), formula, { ...forever, maxQuietTicks: 20_000 }))).toBe(value);
    const run = await runObservable([['a']], () => rx.interval(1000), forever);
    expect(run.check(formula).value).toBe(value.split(',')[0]);
  });

  test('is watched until its scripts have played out', async () => {
    const api = scriptedService(() => 1, [...Array(300).fill({ latency: 1 }), { latency: 1, error: 'down' }]);
    await expect(
      runObservable({ api }, ({ api }) => rx.interval(MINUTES).pipe(rx.mergeMap(api)), forever),
    ).rejects.toThrow('down');
  });

  test('may be a DStream', async () => {
    const scenario = forAllDStream(fc.constant([[1]]), rx.identity, forever);
    expect(valueOf(await scenario.check(always(next(quiet)), { numRuns: 1 }))).toBe('true');
    expect(valueOf(await scenario.check(always(eventually(beat, 50)), { numRuns: 1 }))).toBe('false');
  });
});

test('a predicate that reads the clock sees every tick', async () => {
  const result = await check(
    rx.identity,
    always(() => Date.now() !== 777),
    { virtualGlobals: true },
    prefixOf({ 0: ['a'], 5000: ['b'] }),
  );
  expect(result.verdict.at.time).toBe(777);
});
