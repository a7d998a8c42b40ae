import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { always, explore, forAllDStream, forAllObservable, runDStream, runObservable } from 'rxjs-ltl';
import { messageOf } from '../support/messages';

const one = fc.constant([[1]]);
const [anything, small] = [always(() => true), always(l => l.output.every(n => n < 7))];
const flat = text => text.replace(/\s+/g, ' ');

afterEach(() => fc.resetConfigureGlobal());

test('after one loop, pilots and shrinks get a lower bound, and the case that is shown gets the usual one', async () => {
  const spins = [];
  const looping = source => {
    const run = spins.push(0) - 1;
    return source.pipe(rx.take(0), rx.mergeWith(rx.range(0, 1e9).pipe(rx.tap(() => spins[run]++))));
  };
  const inputs = fc.integer({ min: 0, max: 1e6 }).map(n => [[n]]);
  const { report } = await explore(inputs, looping).check(anything);
  expect(spins.map(count => (count > 100_000 ? 'full' : 'low')).join(' ')).toMatch(/^full( low){9} full( low)+ full$/);
  expect(report).toContain('100,010 steps');
});

test('a busy tick is no loop, in a pilot or while shrinking', async () => {
  const busy = source => rx.merge(source, rx.range(0, 2100).pipe(rx.mergeMap(() => source.pipe(rx.ignoreElements()))));
  const inputs = fc.integer({ min: 0, max: 1e6 }).map(n => [[n]]);
  const { counterexample } = await explore(inputs, busy).check(always(l => l.output.every(n => n < 1)));
  expect(counterexample).toEqual([[1]]);
});

describe('a subject whose pilots seem to loop', () => {
  const sizes = fc.integer({ min: 0, max: 1e6 }).map(n => [[n]]);
  const zeroDelays = count => rx.timer(0).pipe(rx.repeat(count));

  test('has all of its events judged if the tick ends after all', async () => {
    const subject = () => zeroDelays(12_000).pipe(rx.map((_, index) => index));
    const check = formula => explore(sizes, subject).check(formula, { numRuns: 2, endOnFailure: true });
    expect((await check(always(l => [0, 12_000].includes(l.output.length)))).passed).toBe(true);
    expect((await check(always(l => !l.output.includes(11_999)))).verdict.value).toBe('false');
  });

  test('is shown by its first steps, under the error of the whole run', async () => {
    const subject = () => zeroDelays(Infinity).pipe(rx.map((_, index) => index));
    const { report } = await explore(sizes, subject).check(anything, { endOnFailure: true });
    expect(report).toContain('100,010 steps');
    // So many timers, each with an emission, take 2,010 steps.
    expect(report).toContain('1826');
  });

  test('keeps no more than those, while it counts the rest', async () => {
    let guarded = 0;
    const record = Object.defineProperty({}, 'id', { enumerable: true, get: () => void guarded++ });
    const subject = () => zeroDelays(Infinity).pipe(rx.map(() => record));
    await forAllObservable(sizes, subject).check(anything, { endOnFailure: true, seed: 1 });
    const inOneWholeRun = guarded;
    guarded = 0;
    await explore(sizes, subject).check(anything, { endOnFailure: true, seed: 1 });
    expect(guarded).toBeLessThan(inOneWholeRun * 0.6);
  });

  test('is shown up to its loop, if an earlier tick was only busy', async () => {
    const subject = () =>
      rx.concat(
        rx.range(0, 30_000),
        rx.timer(5).pipe(
          rx.mergeMap(() => zeroDelays(Infinity)),
          rx.ignoreElements(),
        ),
      );
    const { report } = await forAllObservable(one, subject).check(anything);
    expect(flat(report)).toMatch(/did not come to rest at 5 ms.*Timeline:.*5 ms/);
  });

  test('is reported with a case that does loop, if a smaller one only has a lot to do', async () => {
    const subject = rx.mergeMap(n => rx.range(0, n > 0 ? 1e9 : 30_000));
    const { report, counterexample } = await forAllObservable(sizes, subject).check(anything, { seed: 1 });
    expect(counterexample[0][0]).toBeGreaterThan(0);
    expect(report).not.toContain('came out differently');
  });
});

test('the headline counts the case and its shrinks', async () => {
  const { report } = await forAllObservable(fc.constant([[7]]), rx.identity).check(small);
  expect(report).toMatch(/^Property failed on case 1: the formula/);
});

test('a case that a hook fails is numbered, and is not run again', async () => {
  let cases = 0;
  const plugins = [fc.afterEach(() => void (cases === 12 && JSON.parse('{')))];
  const subject = source => (cases++, source);
  const { report } = await forAllObservable(one, subject).check(anything, { plugins });
  expect([report.split('\n')[0], cases]).toEqual(['Property failed on case 12: fast-check failed the case.', 12]);
});

test('a hook sees a kept case, and can fail it', async () => {
  const seen = [];
  const plugins = [
    () => ({
      decorateRun:
        () =>
        ([input]) => (seen.push(input), { error: new Error('refused') }),
    }),
  ];
  const keep = { load: async () => [{ name: 'a.json', input: [[5]] }], save: async () => 'b.json' };
  const options = { keep, plugins, examples: [[[[6]]]] };
  expect(await forAllObservable(one, rx.identity).check(anything, options)).toMatchObject({
    counterexample: [[5]],
    report: expect.stringContaining('the kept case a.json'),
  });
  expect(seen).toEqual([[[5]]]);
});

test('a reporter hears of the whole run, and an undefined option leaves the global one', async () => {
  const reporter = jest.fn();
  fc.configureGlobal({ seed: 1, reporter });
  await forAllObservable(one, rx.identity).check(anything, { numRuns: 2, reporter: undefined });
  expect(reporter.mock.calls).toEqual([[expect.objectContaining({ numRuns: 2 })]]);
});

test('too many skips fail the property', async () => {
  const { report } = await forAllObservable(one, rx.identity).check(() => fc.pre(false), {
    numRuns: 1,
    maxSkipsPerRun: 1,
  });
  expect(report).toMatch(/fast-check gave up[^]*too many cases were skipped/);
});

test('a replay that emits like objects is the same, and one that passes or throws is not', async () => {
  const reportOn = async again => {
    let cases = 0;
    const result = await forAllObservable(one, () => (cases++ === 0 ? rx.of(new Map([[1, () => 1]])) : again())).check(
      l => l.output.length === 0,
    );
    return flat(result.report);
  };
  expect(await reportOn(() => rx.of(new Map([[1, () => 1]])))).not.toContain('Notes');
  expect(await reportOn(() => rx.NEVER)).toContain('came out differently');
  expect(await reportOn(() => 5)).toContain('Running the case again threw: forAllObservable:');
});

test('what onFailure throws need not be an error', async () => {
  const { report } = await forAllObservable(one, rx.identity).check(() => false, { onFailure: () => Promise.reject() });
  expect(report).toContain('onFailure threw: undefined');
});

test('check rejects for an exception in the formula, and not for one in the subject', async () => {
  await expect(forAllObservable(one, rx.identity).check(() => JSON.parse('{'))).rejects.toThrow('the formula threw');
  expect((await forAllObservable(one, () => JSON.parse('{')).check(anything)).passed).toBe(false);
});

test.each([
  ['an output', () => runObservable([], () => rx.throwError(() => 'down')), 'the output ended with an error', true],
  ["a DStream's", () => runDStream([], () => rx.throwError(() => 'down')), 'the output ended with an error', true],
  ['the subject', () => runObservable([], async () => Promise.reject('down')), 'the subject threw', false],
])('a failure of %s comes with the advice that fits', async (_, run, what, canBeObserved) => {
  const advice = "\n  If that is expected, pass { errors: 'observe' } after the subject, and check l.ended.";
  expect((await messageOf(run())).split('\n\n').slice(0, 2)).toEqual([
    `The run failed: ${what} at 0 ms.`,
    `Why:\n  "down"${canBeObserved ? advice : ''}`,
  ]);
});

test('a run without letters has a verdict and no cause', async () => {
  const run = await runDStream([], rx.identity);
  expect(() => run.assert(() => true)).toThrow(/^The run failed: the formula is inconclusive after 0 ticks\.$/);
});

test('errors name the function that was called', async () => {
  const [scenario, run] = [forAllObservable(one, rx.identity), await runObservable([], rx.identity)];
  const attempts = {
    runDStream: [() => runDStream([], 1), () => forAllDStream([[1]], rx.identity)],
    check: [
      () => run.check(1),
      () => run.check(small, small),
      () => scenario.check(1),
      () => scenario.check(small, { a: 1 }),
      () => scenario.check(small, {}, small),
    ],
    assert: [
      () => run.assert(1),
      () => run.assert(small, { a: 1 }),
      () => run.assert(small, { ms: 1 }),
      () => scenario.assert(small, {}, small),
    ],
    'property: warnings': [() => scenario.property(small, { warnings: 1 })],
  };
  for (const [name, list] of Object.entries(attempts))
    for (const attempt of list)
      expect(await messageOf((async () => attempt())())).toMatch(
        new RegExp(`^${name}(: | got an extra| must)|use ${name}`),
      );
});

test('verbose lists an input that cannot be written as code', async () => {
  const odd = { field: Symbol('a') };
  const { report } = await forAllObservable(fc.constant([[odd]]), rx.identity).check(anything, {
    verbose: 2,
    numRuns: 1,
  });
  expect(report).toMatch(/Tried:\n {2}passed: .*field/);
});

test('a misplaced formula or option is told where it goes', async () => {
  for (const second of [small, l => l.output.length > 0])
    await expect(explore(one, rx.identity).assert(anything, second)).rejects.toThrow('Join formulas with and(');
  for (const options of [{ numRuns: 5 }, { seed: 1 }, { vacuous: 'fail' }])
    expect(() => explore(one, rx.identity, options)).toThrow('Pass it to assert instead');
});
