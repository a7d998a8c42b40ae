import { join } from 'node:path';
import * as fc from 'fast-check';
import { mergeMap } from 'rxjs';
import * as ltl from 'rxjs-ltl';
import { keepIn, readLog } from 'rxjs-ltl/node';
import { print } from '../../src/printing/print';
import { useFolder } from '../support/folder';

// Each folder of fixtures was written by the release that it is named after. Never write them again.
const fixture = (...names) => join(__dirname, 'fixtures', ...names);
const load = async folder => (await keepIn(folder).load())[0];
const path = useFolder();

const VALUES = [
  ...[null, true, 1.5, 'é\n\ud800', undefined, NaN, Infinity, -Infinity, -0, -(2n ** 70n)],
  ...[new Date(7), new Date(8.64e15), new Date(NaN), new Map([[{ a: 1 }, new Set([2, [3]])]])],
  ...[{ $type: 'shared', value: 0 }, { kind: 'service', calls: [] }, JSON.parse('{"__proto__":1}')],
  Object.assign(Object.create(null), { a: 1 }),
  ...[Error, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError].map(Class => new Class('bad')),
  Object.assign(new Error('down', { cause: 1n }), { name: 'HttpError', status: 503 }),
];
const ENDING = { kind: 'E', error: new RangeError('end') };
const looksOf = values => values.map(value => [print(value, 200), value?.constructor?.name]);

const calls = [{ latency: 2 }, { latency: 0, error: new Error('503') }];
const FIRST = {
  calls: ltl.prefixOf({ 0: [1], 300: [2, 3] }, { initial: 0, ending: { kind: 'C' } }),
  service: { kind: 'service', calls, latency: 1 },
};
const actions = [
  { after: 1, message: 1n },
  { after: 2, error: 'lost' },
  { after: 0, close: true },
];
const SECOND = { ...FIRST, connection: { kind: 'connection', calls, actions, latency: 3 } };
const THIRD = {
  ...SECOND,
  socket: {
    kind: 'connection',
    calls: [{ latency: 1, closeLatency: 4 }],
    actions: [{ after: 1, close: true, code: 4000 }],
    latency: 0,
  },
  server: { kind: 'server', calls: [{ latency: 5, handledAfter: 2, error: 'late' }], latency: 1, pushes: [3] },
  client: {
    kind: 'client',
    callers: [
      { after: 1, request: 'a', leaveAfter: 2 },
      { inside: 'reply', request: 'b', leaveAfter: 'value' },
    ],
  },
  clock: {
    kind: 'clock',
    faults: [
      { after: 1, jump: -5 },
      { after: 2, hold: 9 },
    ],
  },
};
const COMMON = {
  tickMs: 2,
  quietTicks: 'forever',
  ties: 'timers-first',
  errors: 'observe',
  promises: false,
  longDelays: 'fail',
};

describe.each([
  ['a3a4ef3', FIRST, undefined],
  [
    '0c38553',
    SECOND,
    { ...COMMON, virtualGlobals: { now: new Date(5) }, maxBusyTicks: 50, maxQuietTicks: 60, maxSteps: 70 },
  ],
  ['35ef812', THIRD, { ...COMMON, virtualGlobals: { now: 5, seed: 9 }, watchFor: { ms: 800 }, setUpTimeoutMs: 90 }],
])('what %s wrote', (release, inputs, options) => {
  test('opens with every kind of value', async () => {
    const { input } = await load(fixture(release, 'values'));
    expect(input.map(looksOf)).toEqual([[], looksOf(VALUES), []]);
    expect(['initial' in input, input.ending]).toEqual([true, ENDING]);
  });

  test('opens with every kind of fake and option, and does again once it is kept anew', async () => {
    const kept = await load(fixture(release, 'fakes'));
    await keepIn(path()).save(kept.input, kept.options);
    for (const each of [kept, await load(path())]) expect([each.input, each.options]).toEqual([inputs, options]);
  });

  test('still fails the property that it was kept for', async () => {
    const { report } = await ltl
      .explore(
        { numbers: ltl.streamGen.events(fc.constant(0)), double: ltl.fakeService(n => 2 * n) },
        ({ numbers, double }) => numbers.pipe(mergeMap(double)),
      )
      .check(
        ltl.always(l => l.output.every(n => n < 50)),
        { keep: keepIn(fixture(release, 'found')) },
      );
    expect(report).toContain('the kept case');
  });

  test('opens as a recording', () => {
    const log = readLog(fixture(release, 'recording.jsonl'));
    expect([log.map(looksOf), log.ending]).toEqual([[looksOf(VALUES), [], [], [], looksOf([1])], ENDING]);
  });
});

test('what 35ef812 wrote of a bad network is still shown', async () => {
  const { input } = await load(fixture('35ef812', 'network'));
  const picture = ltl.marbleSvg(await ltl.runObservable(input, source => source));
  for (const fault of ['3 (dropped)', 'duplicate', 'delayed by']) expect(picture).toContain(fault);
});
