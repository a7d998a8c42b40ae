import { writeFileSync } from 'node:fs';
import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  batchGen,
  eventually,
  everyRecord,
  forAllObservable,
  marbleSvg,
  prefixOf,
  runObservable,
  streamGen,
} from 'rxjs-ltl';
import { fromLog, keepIn, readLog } from 'rxjs-ltl/node';
import { useFolder } from '../support/folder';
import { sample } from '../support/generator-laws';

const path = useFolder();
const [DAY, WEEK] = [86_400_000, 604_800_000];
const answered = always(
  everyRecord(
    l => l.input,
    n => eventually(l => l.output.includes(n)),
  ),
);

test('two events a week apart run, and their letters can be read', async () => {
  const run = await runObservable(prefixOf({ 0: ['a'], [WEEK]: ['b'] }), rx.delay(DAY));
  run.assert(answered);
  expect(run.letters.length).toBe(WEEK + DAY + 1);
  expect(run.letters.flatMap((l, tick) => l.output.map(value => `${value}@${tick}`))).toEqual([
    `a@${DAY}`,
    `b@${WEEK + DAY}`,
  ]);
  expect([run.letters.findIndex(l => l.input.includes('b')), run.letters.at(-1).output]).toEqual([WEEK, ['b']]);
  expect([run.letters.some(l => l.output.length > 1), run.letters.every(l => l.subscribers === 1)]).toEqual([
    false,
    true,
  ]);
  expect(run.letters.find(l => l.output.length > 0).output).toEqual(['a']);
});

test('a prefix too long for an array shrinks, prints, is kept and replays', async () => {
  const scenario = forAllObservable(
    streamGen.events(fc.nat(), { around: [WEEK] }),
    rx.timeout({ each: WEEK, with: () => rx.EMPTY }),
  );
  const keep = keepIn(path());
  const result = await scenario.check(answered, { keep });
  expect([...result.counterexample.entries()]).toEqual([[WEEK + 1, [0]]]);
  expect(result.snippet).toContain(`prefixOf({ ${WEEK + 1}: [0] })`);
  expect(marbleSvg(result)).toMatch(/^<svg/);
  expect(await scenario.check(answered, { keep })).toMatchObject({
    counterexample: result.counterexample,
    counts: { true: 0 },
  });
  expect((await scenario.check(answered, { examples: [[result.counterexample]], numRuns: 1 })).passed).toBe(false);
  expect(JSON.stringify(result.counterexample)).toBe(`{"${WEEK + 1}":[0],"length":${WEEK + 2}}`);
  expect(() => [...result.counterexample]).toThrow('not iterable');
});

test('what users get of a shorter one is a real array', async () => {
  const events = streamGen.thenComplete(
    streamGen.events(fc.nat(), { minEvents: 2, maxEvents: 2, minGap: 3, maxGap: 3 }),
  );
  const seen = [];
  const reporter = details => seen.push(details.counterexample[0]);
  const scenario = forAllObservable(events, rx.ignoreElements());
  const { counterexample } = await scenario.check(answered);
  await scenario.check(answered, { reporter });
  seen.push(counterexample, (await fc.check(scenario.property(answered))).counterexample[0]);
  await scenario.check(answered, { keep: { load: async () => [], save: async input => `${seen.push(input)}` } });
  for (const prefix of seen)
    expect({ ...structuredClone(prefix) }).toEqual({ ...[[0], [], [], [0]], ending: { kind: 'C' } });
  expect(seen).toHaveLength(4);
});

test('the combinators keep a stream sparse', async () => {
  const far = streamGen.events(fc.nat(), { minEvents: 2, minGap: WEEK, maxGap: 2 * WEEK });
  const streams = [
    streamGen.numbered(streamGen.thenComplete(far, { around: [WEEK] })),
    streamGen.union(far, streamGen.next(batchGen.now(fc.constant([1])), WEEK)),
    streamGen.concat(streamGen.eventually(far, 1e12), streamGen.repeat(far, 2)),
    streamGen.release(far, streamGen.until(far, streamGen.always(far, 2), 2), 2),
    streamGen.fromMarbles('a 10080m b|'),
    streamGen.fromObservable(fc.constant(WEEK), period => rx.interval(period).pipe(rx.take(30))),
    fc.oneof(far, far).map(prefix => prefix.map(batch => batch.map(String))),
  ];
  for (const stream of streams) {
    expect(sample(stream, 1)[0].length).toBeGreaterThan(WEEK);
    expect((await forAllObservable(stream, rx.delay(DAY)).check(answered, { numRuns: 5 })).counts.true).toBe(5);
  }
  expect(`${sample(streamGen.toObservable(streams[4]), 1)[0]}`).toContain(`"${WEEK + 1}":["b"]`);
});

test('a day of a log runs whole, and in excerpts', async () => {
  const entries = Array.from({ length: 2000 }, (_, n) => JSON.stringify({ time: 1.7e12 + n * 43_200, n }));
  writeFileSync(path('log'), entries.join('\n'));
  const run = await runObservable(readLog(path('log')), rx.delay(1000));
  run.assert(answered);
  expect(run.emissions).toHaveLength(2000);
  await forAllObservable(fromLog(path('log'), { maxEvents: 500 }), rx.delay(1000)).assert(answered, { numRuns: 5 });
});

test('time has an end', () => {
  expect(() => prefixOf({ 2e15: [1] })).toThrow('at most 1,000,000,000,000,000 ticks');
});
