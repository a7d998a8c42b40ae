import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { distinctUntilChanged, map, mergeMap } from 'rxjs';
import { always, fakeService, forAllObservable, prefixOf, rules, streamGen } from 'rxjs-ltl';
import { drawIn, keepIn } from 'rxjs-ltl/node';
import { useFolder } from '../support/folder';
import { HttpError, Point, Secret } from '../support/values';

const path = useFolder();
const inputs = most => ({ numbers: streamGen.events(fc.nat(most)), double: fakeService(n => 2 * n) });
const doubling = ({ numbers, double }) => numbers.pipe(mergeMap(double));
const below = limit => always(l => l.output.every(n => n < limit));

test('a failure is kept, and replayed first even when the generator no longer finds it', async () => {
  const keep = keepIn(path('kept'));
  const first = await forAllObservable(inputs(100), doubling).check(below(50), { keep, seed: 1 });
  const [name] = readdirSync(path('kept'));
  expect(first.report).toContain(`Kept as ${path('kept', name)}`);
  const again = await forAllObservable(inputs(0), doubling).check(below(50), { keep });
  expect(again).toMatchObject({ passed: false, counterexample: { numbers: [[25]] }, counts: { true: 0, false: 1 } });
  expect(again.report).toContain('the kept case');
  expect(again.report).not.toMatch(/Replay|Kept as/);
  expect((await forAllObservable(inputs(0), doubling).check(below(51), { keep })).counts.true).toBe(101);
  expect(readdirSync(path('kept'))).toEqual([name]);
});

test('a single input is replayed too, but not by a property of another shape', async () => {
  const keep = keepIn(path());
  await keep.save([[99]]);
  expect((await forAllObservable(fc.constant([]), source => source).check(below(50), { keep })).counterexample).toEqual(
    [[99]],
  );
  await expect(forAllObservable(inputs(1), doubling).check(below(50), { keep })).rejects.toThrow(
    /has a single input, but this property has the inputs double \(a service\), numbers\. Give each/,
  );
});

test('any data comes back as it was', async () => {
  const values = fc.oneof(
    fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withNullPrototype: true,
      maxDepth: 3,
      key: fc.constantFrom('a', '$type', 'value', '__proto__', 'calls'),
    }),
    fc.constantFrom(
      NaN,
      -0,
      undefined,
      '\ud800',
      new RangeError('x', { cause: 1n }),
      Object.assign(new Error('y'), { name: 'HttpError', status: 503 }),
    ),
  );
  let folders = 0;
  await fc.assert(
    fc.asyncProperty(streamGen.thenError(streamGen.events(values, { initial: values }), values), async prefix => {
      const store = keepIn(path(`${folders++}`));
      await store.save(prefix);
      const [{ input }] = await store.load();
      expect(fc.stringify(input.flat())).toBe(fc.stringify(prefix.flat()));
      expect({ ...input }).toEqual({ ...prefix });
    }),
    { seed: 1, numRuns: 100 },
  );
});

test('a file of format version 1 opens whole', async () => {
  const [{ input }] = await keepIn(join(__dirname, 'fixtures', 'version-1')).load();
  expect({ ...input.values }).toEqual({
    ...[[], [undefined, -0, 5n, new Date(7), new Map([[1, new Set([2])]]), { $type: 'mine' }, { a: 1 }], []],
    ending: { kind: 'E', error: expect.objectContaining({ name: 'TypeError', message: 'bad', code: 7 }) },
    initial: null,
  });
  expect(input.api).toMatchObject({ calls: [{ latency: 2, error: 'down' }], latency: 1 });
});

test('what a file cannot hold is refused by its place, and the failure is still reported', async () => {
  const cycle = { list: [] };
  cycle.list.push(cycle);
  for (const value of [() => 1, Symbol(), cycle, new Secret(1), Promise.resolve(), Array(2), /x/]) {
    await expect(keepIn(path()).save({ orders: [[], [{ value }]] })).rejects.toThrow(
      /^input\.orders\[1\]\[0\]\.value.* which a file cannot hold/,
    );
  }
  const { report } = await forAllObservable(fc.constant([[/x/]]), source => source).check(() => false, {
    keep: keepIn(path()),
  });
  expect(report).toMatch(/formula is false[^]*could not be kept/);
  expect(readdirSync(path())).toEqual([]);
});

test('a file names the kind of each fake', async () => {
  const file = await keepIn(path()).save(fc.sample(fc.record({ api: fakeService(() => 1) }), 1)[0]);
  expect(JSON.parse(readFileSync(file, 'utf8'))).toMatchObject({ version: 2, inputs: { api: { kind: 'service' } } });
});

describe('a kept instance', () => {
  const check = (values, isBad) =>
    forAllObservable(streamGen.events(values), map(isBad)).check(
      rules.never(l => l.output.includes(true)),
      { keep: keepIn(path()), numRuns: 1 },
    );

  test('gets the class that the generators make, even if they seldom do', async () => {
    await keepIn(path()).save([[new Map([[1, new Point(new HttpError(503))]])]]);
    const values = fc.oneof({ weight: 300, arbitrary: fc.constant(0) }, fc.constant([new Point(0), new HttpError(0)]));
    const isBad = value => value instanceof Map && value.get(1) instanceof Point && value.get(1).x instanceof HttpError;
    expect((await check(values, isBad)).report).toMatch(/the kept case[^]*status: 503/);
  });

  test.each([
    ['no class', fc.constant(1), 'none'],
    ['two classes', fc.constantFrom(new Point(1), new (class Point {})()), 'several'],
  ])('is an error that names the file if they make %s of its name', async (_, values, problem) => {
    const file = await keepIn(path()).save([[new Point(1)]]);
    await expect(check(values, () => false)).rejects.toThrow(
      `${file} has an instance of Point, but this property's generators make ${problem}`,
    );
  });

  test('is kept once', async () => {
    const save = () => keepIn(path()).save([[new Point(1), new HttpError(503)]]);
    expect(await save()).toBe(await save());
  });

  test("stays as it is in the user's own store", async () => {
    const input = [[new Secret(1)]];
    const keep = { load: async () => [{ name: 'mine', input }], save: async () => 'mine' };
    const { report } = await forAllObservable(
      fc.constant([]),
      map(secret => secret.value),
    ).check(
      rules.never(l => l.output),
      { keep },
    );
    expect(report).toContain('the kept case mine');
  });
});

test('an object that occurs twice comes back as one', async () => {
  const record = { id: 1 };
  const keep = keepIn(path());
  await keep.save([[record], [record]]);
  const { report } = await forAllObservable(fc.constant([]), distinctUntilChanged()).check(
    rules.eachAnswered(
      l => l.input,
      l => l.output,
    ),
    { keep },
  );
  expect(report).toContain('the kept case');
});

test('writers at the same time lose nothing and leave no scraps', async () => {
  await Promise.all(Array.from({ length: 40 }, (_, n) => keepIn(path('new')).save([[n % 10]])));
  expect(readdirSync(path('new'))).toHaveLength(10);
  expect((await keepIn(path('new')).load()).map(({ input }) => input[0][0]).sort()).toEqual([
    0, 1, 2, 3, 4, 5, 6, 7, 8, 9,
  ]);
});

test.each([
  ['cut short', text => text.slice(0, -9), /JSON/],
  ['newer', text => text.replace(/"version": ?2/, '"version": 3'), /format version 3.*Upgrade/],
  ['of another kind', () => '{}', /its format is not/],
  ['missing its input', text => text.replace('"input"', '"inpt"'), /needs either/],
  ['holding an unknown value', text => text.replace('bigint', 'decimal'), /not a value that rxjs-ltl writes/],
  ['holding a newer kind of fake', text => text.replace('"ticks"', '"kind": "pigeon", "ticks"'), /"pigeon".*Upgrade/],
  ['holding a fake without its script', text => text.replace('"ticks"', '"kind": "clock", "ticks"'), /clock/],
  ['missing a shared part', text => text.replace(/"bigint", ?"value": ?"1"/, '"shared", "value": 0'), /not a value/],
  ['holding a batch past its end', text => text.replace(/"ticks": ?4/, '"ticks": 2'), /ticks must be/],
])('a file that is %s is an error that names it, and is never overwritten', async (_, damage, reason) => {
  const keep = keepIn(path());
  const input = prefixOf({ 3: [1n] });
  const file = await keep.save(input);
  const damaged = damage(readFileSync(file, 'utf8'));
  writeFileSync(file, damaged);
  await expect(forAllObservable(fc.constant(input), source => source).check(() => true, { keep })).rejects.toThrow(
    reason,
  );
  await expect(keep.save(input)).rejects.toThrow(file);
  expect(readFileSync(file, 'utf8')).toBe(damaged);
});

test('a file that was edited stays, and so does one that an editor re-encoded', async () => {
  const keep = keepIn(path());
  const file = await keep.save([[77]]);
  writeFileSync(file, `\ufeff${readFileSync(file, 'utf8').replace('77', '78').replaceAll('\n', '\r\n')}`, 'utf16le');
  await keep.save([[77]]);
  expect((await keep.load()).map(({ input }) => input[0][0]).sort()).toEqual([77, 78]);
});

test('drawIn writes a picture on failure only', async () => {
  mkdirSync(path('pictures'));
  const check = limit =>
    forAllObservable(inputs(100), doubling).check(below(limit), { seed: 1, onFailure: drawIn(path('pictures')) });
  await check(999);
  const { report } = await check(50);
  const [name, ...others] = readdirSync(path('pictures'));
  expect([others, report.includes(name), readFileSync(path('pictures', name), 'utf8').startsWith('<svg')]).toEqual([
    [],
    true,
    true,
  ]);
});
