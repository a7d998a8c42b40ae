// What the manual says in prose, where it shows no example that snippets.test.ts could run.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as fcTest } from '@fast-check/jest';
import * as fc from 'fast-check';
import {
  concatMap,
  delay,
  filter,
  ignoreElements,
  interval,
  map,
  merge,
  of,
  skip,
  take,
  timer,
  type Observable,
} from 'rxjs';
import { webSocket } from 'rxjs/webSocket';
import {
  explore,
  marbleSvg,
  operatorLaws,
  prefixOf,
  rules,
  runObservable,
  scriptedClient,
  scriptedConnection,
  scriptedServer,
  scriptedUser,
  streamGen,
} from 'rxjs-ltl';
import 'rxjs-ltl/jest';
import { fromLog, keepIn, readLog, recordTo } from 'rxjs-ltl/node';
import { useFewCases } from '../support/long-run';

let warn;
beforeEach(() => {
  process.env.RXJS_LTL_SEED ??= '1';
  useFewCases(15);
  warn = jest.spyOn(console, 'warn').mockClear();
});
afterEach(() => expect(warn).not.toHaveBeenCalled());

test('"a" goes in at 0 ms, and comes out at 5 ms', async () => {
  const { letters } = await runObservable({ query: prefixOf({ 0: ['a'] }) }, ({ query }) => query.pipe(delay(5)));
  expect(letters[0].input.query).toEqual(['a']);
  expect(letters[5].input.query).toEqual([]);
  expect(letters[5].output).toEqual(['a']);
  expect(letters[5].latest.input.query).toBe('a');
});

test('skip loses a value', async () => {
  const result = await explore(streamGen.events(fc.nat(9)), input => input.pipe(skip(1))).check(
    rules.eachAnswered(
      l => l.input,
      l => l.output,
    ),
  );
  expect(result.report).toContain('0 (input, 0 ms) was never answered');
  expect(marbleSvg(result)).toMatch(/^<svg/);
});

fcTest.prop([fc.integer({ min: 1, max: 20 })])('delay holds a value back', async ms => {
  const run = await runObservable([['a']], input => input.pipe(delay(ms)));
  expect(run).toSatisfyFormula(rules.never(l => l.output, { for: { ms } }));
  expect(run).not.toSatisfyFormula(rules.never(l => l.output, { for: { ms: ms + 1 } }));
});

test('b goes first', async () => {
  const run = await runObservable({ a: [[1, 2]], b: [[3]] }, ({ a, b }) => merge(a, b), {
    inputOrder: { 0: ['b', { microtasks: 2 }, 'a', { newTask: true }, 'a'] },
  });
  expect(run.emissions).toEqual([3, 1, 2]);
});

function changes() {
  let last: number | undefined; // Shared by all subscriptions: it belongs inside defer.
  return filter((value: number) => value !== last && ((last = value), true));
}

test('state in the factory', async () => {
  const { independent, releases } = await operatorLaws(fc.nat(9), changes).check();
  expect([independent?.passed, releases?.passed]).toEqual([false, true]);
});

test('the first count arrives last', async () => {
  const calls = [{ latency: 5, handledAfter: 1 }, { latency: 2 }];
  const counter = scriptedServer(
    () => ({ hits: 0 }),
    (_: void, state) => ++state.hits,
    calls,
    { pushes: [] },
  );
  const run = await runObservable({ counter }, ({ counter }) => merge(counter(), counter()));
  expect(run.emissions).toEqual([2, 1]);
});

test('the second caller leaves too soon', async () => {
  const client = scriptedClient([
    { after: 0, request: 'a' },
    { inside: 'reply', request: 'b', leaveAfter: 3 },
  ]);
  const run = await runObservable({ client }, ({ client }) => client(name => timer(5).pipe(map(() => name))));
  expect(run.emissions.map(({ id, kind }) => `${id} ${kind}`)).toEqual(['0 value', '0 complete']);
  expect(run.letters[8].services.client.cancelled).toEqual([{ id: 1, request: 'b' }]);
});

test('a choice that is not offered is skipped', async () => {
  const user = scriptedUser([
    { after: 0, choice: 'pay' },
    { after: 5, choice: 'back' },
  ]);
  const run = await runObservable({ user }, ({ user }) => user(() => ['back', 'help']));
  expect(run.emissions).toEqual(['back']);
  expect(run.letters[0].services.user).toEqual({ chosen: [], skipped: ['pay'] });
});

test('a push has the id that the client chose', async () => {
  const server = () => {
    const ids: unknown[] = [];
    return { reply: (id: unknown) => (ids.push(id), []), push: (price: number) => ids.map(id => ({ id, price })) };
  };
  const actions = [
    { after: 5, message: 99 },
    { after: 1, close: true, code: 1001 },
  ] as const;
  const socket = scriptedConnection([{ latency: 1, closeLatency: 3 }], actions, { server });
  const run = await runObservable({ socket }, ({ socket }) => {
    const client = webSocket({ url: 'ws://prices', WebSocketCtor: socket.WebSocketCtor });
    client.next('s1');
    return client;
  });
  expect(run.emissions).toEqual([{ id: 's1', price: 99 }]);
});

const folder = mkdtempSync(join(tmpdir(), 'files-'));
afterAll(() => rmSync(folder, { recursive: true }));

test('a kept input comes first', async () => {
  const losesNothing = () =>
    explore(streamGen.events(fc.nat()), input => input.pipe(take(2))).check(
      rules.eachAnswered(
        l => l.input,
        l => l.output,
      ),
      { keep: keepIn(join(folder, 'take')) },
    );
  expect((await losesNothing()).report).toContain('Kept as');
  expect((await losesNothing()).report).toContain('the kept case');
});

test('recorded traffic', async () => {
  const file = join(folder, 'traffic.jsonl');
  of(1, 2, 3).pipe(recordTo(file)).subscribe();
  expect(readLog<number>(file).flat()).toEqual([1, 2, 3]);
  await explore(fromLog<number>(file), input => input.pipe(delay(10))).assert(
    rules.eachAnswered(
      l => l.input,
      l => l.output,
    ),
  );
});

const jobs = streamGen.events(fc.nat());
const worker = (jobs: Observable<number>) =>
  merge(interval(1000).pipe(ignoreElements()), jobs.pipe(concatMap(job => timer(30_000).pipe(map(() => job)))));

test('no job is lost', async () => {
  const { passed, watched } = await explore(jobs, worker).check(
    rules.eachAnswered(
      l => l.input,
      l => l.output,
    ),
  );
  expect(passed).toBe(true);
  expect(watched?.max).toBeGreaterThan(8 * 3_600_000);
});
