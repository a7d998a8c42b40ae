import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  batchGen,
  consume,
  everyRecord,
  forAllDStream,
  forAllObservable,
  next,
  runDStream,
  runObservable,
  scriptedService,
  streamGen,
} from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';

class Order {
  constructor(public items) {}
}

test('a subject that empties its batch changes neither the letter nor the input', async () => {
  const input = [[3, 1], []];
  const run = await runDStream(
    input,
    rx.map(batch => (batch.push(9), batch.splice(0))),
  );
  expect(run.letters).toEqual([
    { input: [3, 1], output: [3, 1, 9] },
    { input: [], output: [9] },
  ]);
  expect(input).toEqual([[3, 1], []]);
});

test('a subject that reuses its output array', async () => {
  const all = [];
  expect(
    (
      await runDStream(
        [[1], [2]],
        rx.map(batch => (all.push(...batch), all)),
      )
    ).emissions,
  ).toEqual([[1], [1, 2]]);
});

test('an accumulator that is changed in place is shown as it was at each emission', async () => {
  const run = await runObservable(
    [[1, 2], [3]],
    rx.pipe(
      rx.scan((state, n) => (state.seen.push(n), state), { seen: [] }),
      rx.mergeMap(state => ['state', state]),
    ),
  );
  expect(run.emissions.filter(value => value !== 'state')).toEqual([
    { seen: [1] },
    { seen: [1, 2] },
    { seen: [1, 2, 3] },
  ]);
});

test.each([
  ['an object', () => ({ a: 1, b: 2 }), value => delete value.a && (value.c = 3)],
  ['a nested array', () => ({ list: [[1], 2] }), value => value.list[0].push(2)],
  ['a shortened array', () => [1, 2], value => value.pop()],
  ['a class instance', () => new Order([1]), value => (value.items = [])],
  ['a map', () => new Map([['k', { n: 1 }]]), value => value.set('j', 1).get('k').n++],
  ['a set', () => new Set([1, 2]), value => value.add(3).delete(1)],
  ['a date', () => new Date(5), value => value.setTime(6)],
  ['a typed array', () => Uint8Array.of(1, 2), value => value.fill(0)],
  [
    'a cycle',
    () => {
      const node = { n: 1, promise: rx.EMPTY };
      return Object.assign(node, { self: [node] });
    },
    value => value.n++,
  ],
])('%s that is changed in a later tick is restored', async (_, create, change) => {
  const input = [[0, create()]];
  const run = await runObservable(input, rx.pipe(rx.skip(1), rx.delay(2), rx.tap(change)));
  expect(run.letters[0].input).toStrictEqual([0, create()]);
  expect(run.emissions[0]).not.toStrictEqual(create());
  expect(input).toStrictEqual([[0, create()]]);
});

test('a change on unsubscription is undone too', async () => {
  const record = { n: 1 };
  const run = await runObservable(
    [[record]],
    rx.finalize(() => record.n++),
  );
  expect([record, run.emissions[0]]).toEqual([{ n: 1 }, { n: 1 }]);
});

test("a service's requests are protected", async () => {
  const run = await runObservable({ api: scriptedService(() => 1, []) }, ({ api }) => {
    const request = { page: 1 };
    return api(request).pipe(rx.tap(() => request.page++));
  });
  expect(run.letters[0].services.api.started[0].request).toEqual({ page: 1 });
});

test('records that nobody changes keep their identity', async () => {
  const [kept, changed] = [{ n: 1 }, { n: 1 }];
  const run = await runObservable(
    [[kept, changed]],
    rx.tap(record => record === changed && record.n++),
  );
  expect(run.letters[0].input[0]).toBe(kept);
  expect(run.letters[0].output[0]).toBe(kept);
});

test('changing the input cannot make a property pass, nor spoil its shrinking', async () => {
  const records = batchGen.always(
    batchGen.ofN(
      1,
      fc.nat(100).map(n => ({ n })),
    ),
    2,
  );
  const clamping = ds.map(record => Object.assign(record, { n: Math.min(record.n, 10) }));
  const result = await forAllDStream(records, clamping).check(
    always(l => l.output[0].n === l.input[0].n),
    { seed: 1 },
  );
  expect(
    result.counterexample
      .flat()
      .map(({ n }) => n)
      .sort(),
  ).toEqual([0, 11]);
  expect(result.report).toMatch(/input.*n: 11.*\n.*output.*n: 10/);
});

test('nor can it make a true property fail, or stop a case early', async () => {
  const counting = source => rx.defer(() => source.pipe(rx.scan(state => (state.count++, state), { count: 0 })));
  const scenario = forAllObservable(streamGen.fromMarbles('aaaa'), counting);
  const grows = limit =>
    always(
      everyRecord(
        l => l.output,
        before => next(l => l.output.every(after => after.count > before.count && after.count < limit)),
      ),
      3,
    );
  expect((await scenario.check(grows(9), { numRuns: 1 })).counts.true).toBe(1);
  expect((await scenario.check(grows(4), { numRuns: 1 })).verdict.consumed).toBe(4);
  const throwsIfShared = consume(
    ({ output: [before] }) =>
      l =>
        l.output[0].count > before.count || JSON.parse('{'),
  );
  expect((await scenario.check(throwsIfShared, { numRuns: 1 })).passed).toBe(true);
});

test('a predicate that empties its letter does not change the input', async () => {
  const input = [[1]];
  await forAllDStream(fc.constant(input), source => source).check(l => l.input.pop() === 1, { numRuns: 1 });
  expect(input).toEqual([[1]]);
});

test('every changed record of a batch is repaired in its own place', async () => {
  const run = await runObservable(
    [[{ n: 1 }, 0, { n: 2 }]],
    rx.tap(record => record && record.n++),
  );
  expect(run.letters[0].input).toEqual([{ n: 1 }, 0, { n: 2 }]);
});
