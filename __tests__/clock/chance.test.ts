import crypto from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { always, explore, faultyClock, forAllObservable, rules, runObservable, streamGen } from 'rxjs-ltl';
import { keepIn } from 'rxjs-ltl/node';
import { useFolder } from '../support/folder';
import { paste } from '../support/paste';

const path = useFolder();
const events = streamGen.events(fc.nat());
const hex = bytes => Buffer.from(bytes.buffer).toString('hex', bytes.byteOffset, bytes.byteOffset + bytes.byteLength);
const drawn = async (draw, seed, count = 3) =>
  (
    await runObservable(
      [Array(count).fill(0)],
      rx.concatMap(async () => draw()),
      { virtualGlobals: { seed } },
    )
  ).emissions;

afterEach(() => jest.restoreAllMocks());

test.each([
  ['Math.random', () => Math.random()],
  ['randomUUID', () => globalThis.crypto.randomUUID()],
  ['getRandomValues', () => hex(globalThis.crypto.getRandomValues(new Uint32Array(2)))],
  ["Node's getRandomValues", () => hex(crypto.getRandomValues(new Uint8Array(8)))],
  ["Node's randomUUID", () => crypto.randomUUID()],
  ['randomBytes', () => hex(crypto.randomBytes(8))],
  ['randomBytes with a callback', () => promisify(crypto.randomBytes)(8).then(hex)],
  ['randomFillSync', () => hex(crypto.randomFillSync(Buffer.alloc(8)))],
  ['randomFill', () => promisify(crypto.randomFill)(Buffer.alloc(8)).then(hex)],
  ['randomInt', () => crypto.randomInt(2 ** 40)],
  ['randomInt with a callback', () => promisify(crypto.randomInt)(5, 2 ** 40)],
])('%s follows the seed, and is real without one', async (_, draw) => {
  const [first, again, other] = [await drawn(draw, 1), await drawn(draw, 1), await drawn(draw, 2)];
  expect(again).toEqual(first);
  const unseeded = async () =>
    (
      await runObservable(
        [[0]],
        rx.concatMap(async () => draw()),
        { virtualGlobals: true },
      )
    ).emissions;
  expect(new Set([...first, ...other, ...(await unseeded()), ...(await unseeded()), await draw()]).size).toBe(9);
});

test('values are evenly spread, and in their ranges', async () => {
  const tenths = Array(10).fill(0);
  for (const value of await drawn(() => Math.random(), 1, 5000)) tenths[Math.floor(10 * value)]++;
  expect(tenths.filter(count => Math.abs(count - 500) < 80)).toHaveLength(10);
  expect(new Set(await drawn(() => crypto.randomInt(-2, 2), 1, 100))).toEqual(new Set([-2, -1, 0, 1]));
  const ids = await drawn(() => crypto.randomUUID(), 1, 1000);
  expect(
    new Set(ids.filter(id => /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/.test(id))).size,
  ).toBe(1000);
  const [part] = await drawn(() => hex(crypto.randomFillSync(new Uint16Array(6), 1, 4)), 1);
  expect(part).toMatch(/^0000(?!0000).{12}(?!0000).{4}0000$/);
  await expect(drawn(() => crypto.randomInt(3, 3), 1)).rejects.toThrow('out of range');
  await expect(drawn(Math.random, 0.5)).rejects.toThrow('virtualGlobals.seed must be a whole number');
});

test('a seed gives the values that kept files were made with', async () =>
  expect(await drawn(() => Math.random(), 1, 2)).toMatchSnapshot());

test('reading a stack draws nothing', async () => {
  const { prepareStackTrace } = Error;
  Error.prepareStackTrace = () => Math.random();
  const afterStacks = await drawn(() => new Error().stack && Math.random(), 1).finally(
    () => (Error.prepareStackTrace = prepareStackTrace),
  );
  expect(afterStacks).toEqual(await drawn(() => Math.random(), 1));
});

test("the user's mocks win", async () => {
  const { random } = Math;
  Math.random = () => 0.25;
  expect(await drawn(() => Math.random(), 1, 1).finally(() => (Math.random = random))).toEqual([0.25]);
  jest.spyOn(Math, 'random').mockReturnValue(0.5);
  jest.spyOn(globalThis.crypto, 'randomUUID').mockReturnValue('web');
  jest.spyOn(crypto, 'randomUUID').mockReturnValue('node');
  const draw = () => [Math.random(), globalThis.crypto.randomUUID(), crypto.randomUUID()];
  expect(await drawn(draw, 1, 1)).toEqual([[0.5, 'web', 'node']]);
});

describe.each([
  ['explore', explore, {}],
  ['explore with a date', explore, { virtualGlobals: { now: 5 } }],
  ['forAllObservable', forAllObservable, { virtualGlobals: true }],
])('under %s', (_, scenario, options) => {
  const subject = rx.mergeMap(() => rx.timer(1000 * Math.random()).pipe(rx.map(() => Math.random())));
  const formula = rules.never(l => l.output.some(value => value < 0.02));
  const check = given => scenario(events, subject, options).check(formula, given);
  const why = ({ report }) => /Why:\n.*/.exec(report)[0];

  test('a failure by chance replays, is kept and has a fixed test', async () => {
    const keep = keepIn(path());
    const found = await check({ seed: 1, keep });
    expect(found.report).not.toContain('run again');
    expect(why(await check({ seed: 1, path: found.path }))).toBe(why(found));
    expect(readFileSync(path(readdirSync(path())[0]), 'utf8')).toContain('"seed"');
    const kept = await check({ seed: 2, keep });
    expect([why(kept), kept.counts.true]).toEqual([why(found), 0]);
    await expect(paste(found.snippet, { subject, formula })).rejects.toThrow(why(found));
  });

  test('each case has values of its own', async () => {
    const values = new Set();
    await scenario(events, () => rx.of(values.add(Math.random()).size), options).assert(
      always(() => true),
      { allow: ['unsubscribed-input'] },
    );
    expect(values.size).toBeGreaterThanOrEqual(100);
  });
});

test('a seed given to explore holds for every case, and leaves its date', async () => {
  const seen = new Set();
  await explore({}, () => rx.of(seen.add(`${Math.random()} ${new Date().getFullYear()}`).size), {
    virtualGlobals: { seed: 1 },
  }).assert(always(() => true));
  expect([...seen]).toEqual([`${(await drawn(() => Math.random(), 1))[0]} 2025`]);
});

test('the virtual globals of a faultyClock have seeds too', async () => {
  const values = new Set();
  await forAllObservable({ clock: faultyClock() }, () => rx.of(values.add(Math.random()).size)).assert(
    always(() => true),
  );
  expect(values.size).toBe(100);
});

test('a case that drew nothing has no seed in its fixed test', async () =>
  expect((await explore(events, rx.identity).check(rules.never(l => l.output))).snippet).not.toContain('seed'));

test('any other difference between runs gets our own words', async () => {
  let calls = 0;
  const scenario = explore(
    events,
    rx.map(() => calls++),
  );
  expect((await scenario.check(rules.never(l => l.output))).report).toMatch(/run again[^]*keep\s+state/);
  await expect(
    scenario.check(
      rules.never(l => l.output),
      { seed: 1, path: '0:999999:9' },
    ),
  ).rejects.toThrow(/leads to no case[^]*differs between runs/);
});

test('a mock that is made between two cases of a check wins, and is gone when it is restored', async () => {
  const drawn = [];
  let spy;
  const beforeCase = () => {
    if (drawn.length === 3) spy = jest.spyOn(Math, 'random').mockReturnValue(0.5);
    if (drawn.length === 6) spy.mockRestore();
  };
  const inputs = events.map(input => (beforeCase(), input));
  const subject = input => (drawn.push(Math.random()), input);
  const draws = async () => {
    const scenario = forAllObservable(inputs, subject, { virtualGlobals: true });
    await scenario.check(
      always(() => true),
      { seed: 1, numRuns: 9 },
    );
    return drawn.splice(0);
  };
  const first = await draws();
  expect(first.map(value => value === 0.5)).toEqual([0, 0, 0, 1, 1, 1, 0, 0, 0].map(Boolean));
  expect(await draws()).toEqual(first);
});
