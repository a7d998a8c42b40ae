import * as fc from 'fast-check';
import { fakeService, streamGen } from 'rxjs-ltl';
import { sample, smallest, withShrinks } from '../support/generator-laws';
import { gapsOf, ticksOf } from '../support/inputs';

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

describe('an unreliable network', () => {
  const sent = streamGen.thenComplete(
    streamGen.numbered(streamGen.events(fc.constant('x'), { minEvents: 3, maxEvents: 3, minGap: 5, maxGap: 5 })),
  );
  const arrivals = word => word.flatMap((batch, tick) => batch.map(({ id }) => ({ id, delay: tick - 5 * id })));
  const seen = options => {
    const words = withShrinks(streamGen.unreliable(sent, options));
    const copies = words.flatMap(word => [0, 1, 2].map(id => word.flat().filter(record => record.id === id).length));
    const delays = words.flatMap(arrivals).map(({ delay }) => delay);
    expect(words.every(word => word.ending.kind === 'C' && word.length >= 11)).toBe(true);
    return [[...new Set(copies)].sort(), Math.min(...delays), Math.max(...delays)];
  };

  test('does what it is asked to, and nothing else', () => {
    expect(seen({})).toEqual([[1], 0, 0]);
    expect(seen({ maxDelay: 7 })).toEqual([[1], 0, 7]);
    expect(seen({ duplicates: true })).toEqual([[1, 2], 0, 0]);
    expect(seen({ maxDelay: 7, duplicates: true, drops: true })).toEqual([[0, 1, 2], 0, 7]);
  });

  test('shrinks towards a perfect one', () => {
    const bad = streamGen.unreliable(sent, { maxDelay: 50, duplicates: true, drops: true });
    expect(arrivals(smallest(bad))).toEqual([0, 1, 2].map(id => ({ id, delay: 0 })));
    const overtaken = word =>
      word.flat().length === 3 && word.flat()[0].id === 1 && word.flat()[1].id === 0 && word.flat()[2].id === 2;
    expect(arrivals(smallest(bad, overtaken))).toEqual([
      { id: 1, delay: 0 },
      { id: 0, delay: 6 },
      { id: 2, delay: 0 },
    ]);
  });

  test('checks its options', () => {
    expect(() => streamGen.unreliable(sent, { maxDelay: -1 })).toThrow('maxDelay must be');
    expect(() => streamGen.unreliable(sent, { drops: 0.1 })).toThrow('drops must be one of');
  });
});
