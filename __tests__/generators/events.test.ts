import * as fc from 'fast-check';
import { fakeService, streamGen } from 'rxjs-ltl';
import { sample, smallest, withShrinks } from '../support/generator-laws';

const ticksOf = word => word.flatMap((batch, tick) => batch.map(() => tick));
const gapsOf = word =>
  ticksOf(word)
    .map((tick, index, ticks) => tick - ticks[index - 1])
    .slice(1);

test('events keep to their bounds, shrunk or not', () => {
  const words = withShrinks(
    streamGen.events(fc.nat(), { minEvents: 2, maxEvents: 5, minGap: 2, maxGap: 7, around: [7] }),
  );
  expect([...new Set(words.map(word => word.flat().length))].sort()).toEqual([2, 3, 4, 5]);
  expect([...new Set(words.flatMap(gapsOf))].sort()).toEqual([2, 3, 4, 5, 6, 7]);
});

test('gaps often hit zero, the maximum and a named duration with its neighbours', () => {
  const gaps = sample(streamGen.events(fc.nat(), { around: [300] })).flatMap(gapsOf);
  for (const edge of [0, 299, 300, 301, 600])
    expect(gaps.filter(gap => gap === edge).length / gaps.length).toBeGreaterThan(0.04);
});

test('events shrink by dropping, closing gaps and shrinking values', () => {
  const word = smallest(streamGen.events(fc.nat(), { around: [300] }), word => gapsOf(word).some(gap => gap >= 17));
  expect([ticksOf(word), word.flat()]).toEqual([
    [0, 17],
    [0, 0],
  ]);
});

test('endings and initial values survive numbering', () => {
  const stream = streamGen.events(fc.constant('x'), {
    minEvents: 1,
    maxEvents: 1,
    maxGap: 0,
    initial: fc.constant('start'),
  });
  const [word] = sample(streamGen.numbered(streamGen.thenError(stream, fc.constant('oops'), { minGap: 2 })));
  expect({ ...word }).toEqual({
    0: [{ id: 1, value: 'x' }],
    1: [],
    2: [],
    initial: { id: 0, value: 'start' },
    ending: { kind: 'E', error: 'oops' },
  });
  expect({ ...sample(streamGen.thenComplete(fc.constant([])))[0] }).toEqual({ 0: [], ending: { kind: 'C' } });
});

test('marbles give the timing, and each character is a fresh draw', () => {
  expect({ ...sample(streamGen.fromMarbles('a-(ab) 2ms (b|)'))[0] }).toEqual({
    ...[['a'], [], ['a', 'b'], [], [], ['b']],
    ending: { kind: 'C' },
  });
  expect(sample(streamGen.fromMarbles('1s #', {}, { tickMs: 500, error: 1 }))[0]).toMatchObject({
    length: 3,
    ending: { kind: 'E', error: 1 },
  });
  expect(
    smallest(streamGen.fromMarbles('aab', { a: fc.nat(), b: 7 }), ([[first], [second]]) => first < second),
  ).toEqual([[0], [1], [7]]);
  for (const marbles of ['(a', 'a|b', '^a', '(a-b)']) expect(() => streamGen.fromMarbles(marbles)).toThrow(SyntaxError);
  expect(() => streamGen.fromMarbles('ab', { a: 1 })).toThrow('the key "b"');
});

test('a service fails only if given errors, and shrinks towards quick successes', () => {
  const callsOf = options => sample(fakeService(String, options)).flatMap(script => script.calls);
  expect(
    callsOf({ minLatency: 2, maxLatency: 3 }).every(call => !('error' in call) && [2, 3].includes(call.latency)),
  ).toBe(true);
  const failures = callsOf({ errors: fc.constant('down'), failureRate: 0.9 }).map(call => 'error' in call);
  expect(failures.filter(Boolean).length / failures.length).toBeCloseTo(0.9, 1);
  expect(() => fakeService(String, { failureRate: 0.9 })).toThrow('with a failureRate, errors must be');
  const flaky = fakeService(String, { errors: fc.constant('down') });
  expect(smallest(flaky, ({ calls }) => 'error' in (calls[1] ?? {})).calls).toEqual([
    { latency: 0 },
    { latency: 0, error: 'down' },
  ]);
});

test('misuse', () => {
  expect(() => streamGen.events(fc.nat(), { maxGaps: 1 })).toThrow('unknown option "maxGaps"');
  expect(() => streamGen.events(fc.nat(), { minGap: 3, maxGap: 2 })).toThrow(
    'maxGap must be a whole number, 3 or more',
  );
  expect(() => streamGen.events(fc.nat(), { maxGap: 5, around: [300] })).toThrow('between minGap and maxGap');
  expect(() => fakeService(fc.nat())).toThrow('respond must be a function');
});
