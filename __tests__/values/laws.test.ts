import { inspect, isDeepStrictEqual } from 'node:util';
import * as fc from 'fast-check';
import { decoderWith, encodeAll } from '../../src/node/codec';
import { print } from '../../src/printing/print';
import { toSource } from '../../src/printing/source-code';
import { RecordSnapshots } from '../../src/snapshots/record-snapshots';
import { copyOfData } from '../../src/values/copy';
import { lacksClass, objectsIn } from '../../src/values/description';
import { equal, keyOf } from '../../src/values/equality';
import { firstDifference } from '../../src/values/first-difference';
import { classNameOf } from '../../src/values/kinds';
import { isLongRun } from '../support/long-run';
import { CLASSES, Point, Secret, WRAPPERS, buildGraph, chain, doubled, graphPlans, trees } from '../support/values';

const runs = { numRuns: isLongRun ? 5000 : 60 };
const DEEP = isLongRun ? 100_000 : 3000;

const throughCode = value =>
  new Function(...Object.keys(CLASSES), `return ${toSource(value)}`)(...Object.values(CLASSES));

function throughFile(value) {
  const { json, shared } = JSON.parse(JSON.stringify(encodeAll([value], 'case', () => 'it')));
  const read = decoderWith(shared)(json[0]);
  for (const object of objectsIn([read]).keys())
    if (lacksClass(object)) Object.setPrototypeOf(object, CLASSES[classNameOf(object)].prototype);
  return read;
}

const WAYS = { 'a copy': copyOfData, 'printed code': throughCode, 'a kept file': throughFile };

/** A second opinion, which also sees -0, holes and classes. Node's own check fails on invalid dates and across realms. */
const looksOf = value =>
  fc.stringify(
    [...objectsIn([value]).keys()]
      .map(classNameOf)
      .filter(name => name !== 'Array' && name !== 'Object')
      .sort()
      .filter((name, index, all) => name !== all[index - 1]),
  ) +
  inspect(value, { depth: null, maxArrayLength: null, breakLength: Infinity })
    .replace(/\s+at .*|\s+\.\.\. \d+ lines.*/g, '')
    .replace(/\s+/g, ' ');

const hasHoles = value =>
  [...objectsIn([value]).values()].some(({ kind }) => kind.name === 'Array' && kind.layout !== 'list');
const hasErrors = value => [...objectsIn([value]).values()].some(({ kind }) => ['Error', 'Binary'].includes(kind.name));

describe.each(Object.entries(WAYS))('%s', (_, rebuild) => {
  test('is equal to any value without a cycle, and shares no object with it', () =>
    fc.assert(
      fc.property(trees, value => {
        if (rebuild === throughFile && hasHoles(value)) return expect(() => rebuild(value)).toThrow('with holes');
        const again = rebuild(value);
        expect([equal(again, value), Object.is(keyOf(again), keyOf(value))]).toEqual([true, true]);
        expect(print(again, 1e5)).toBe(print(value, 1e5));
        if (!hasErrors(value)) expect(looksOf(again)).toBe(looksOf(value));
        const objects = objectsIn([value]);
        expect([...objectsIn([again]).keys()].filter(object => objects.has(object))).toEqual([]);
      }),
      runs,
    ));

  test.each(Object.entries(WRAPPERS))('keeps the class and the enumerable keys of %s', (_, wrap) => {
    const value = wrap('part');
    const again = rebuild(value);
    const keys = object =>
      Object.keys(object)
        .filter(key => key !== 'stack')
        .sort();
    expect([again.constructor, keys(again)]).toEqual([value.constructor, keys(value)]);
    expect([equal(again, value), equal(again, wrap('other'))]).toEqual([true, false]);
  });

  test('keeps the fields of an array and the bytes of a float', () => {
    const value = [Object.assign([1], { index: 2 }), Float32Array.of(-0, NaN, 0.1)];
    expect(isDeepStrictEqual(rebuild(value), value)).toBe(true);
  });

  test('is equal to a value with cycles, or is refused', () =>
    fc.assert(
      fc.property(graphPlans, plan => {
        const [value] = buildGraph(plan);
        if (rebuild !== copyOfData && print(value, 1e5).includes('[Circular]'))
          expect(() => rebuild(value)).toThrow('cycle');
        else expect(equal(rebuild(value), value)).toBe(true);
      }),
      runs,
    ));

  test('has no limit of depth, and takes a shared part once', () => {
    for (const [make, depth] of [
      [chain, DEEP],
      [doubled, 200],
    ]) {
      let part = rebuild(make(depth, 'leaf'));
      for (let level = 0; level < depth; level++) part = part.next ?? part[level % 2];
      expect(part).toBe('leaf');
    }
  });

  test('does not pass for an instance whose state it lacks', () => {
    const hidden = Object.defineProperty(new Point(1), 'y', { value: 2 });
    for (const value of [new Secret(1), hidden, Object.create({ inherited: 1 }), Promise.resolve()])
      if (rebuild === copyOfData) expect(rebuild([value])[0]).toBe(value);
      else expect(() => rebuild([value])).toThrow(/cannot be written as code|a file cannot hold/);
  });
});

test('a copy of an error has its stack, if that can be read', () => {
  const [usual, odd] = [new Error('bad'), Object.assign(new Error(), { message: Object.create(null) })];
  expect(copyOfData(usual).stack).toBe(usual.stack);
  expect(equal(copyOfData(odd), odd)).toBe(true);
});

test('a constant of a class is not copied, so that === still knows it', () => {
  class Status {
    static OPEN = new Status();
    name = 'open';
  }
  expect(copyOfData([Status.OPEN])[0]).toBe(Status.OPEN);
});

describe('equality', () => {
  /** Slow and obvious: all pairs count as equal, until one's parts show otherwise. */
  function equalPairs(roots) {
    const objects = [...objectsIn(roots).keys()];
    const same = new Map(objects.map(a => [a, new Set(objects.filter(b => a.constructor === b.constructor))]));
    const areSame = (a, b) => same.get(a)?.has(b) ?? a === b;
    const entries = value =>
      value instanceof Map
        ? [...value]
        : value instanceof Set
          ? [...value].map(part => [0, part])
          : Object.entries(value);
    const match = (these, those) =>
      these.length === 0
        ? those.length === 0
        : those.some(
            (entry, index) =>
              entry.every((part, side) => areSame(these[0][side], part)) &&
              match(these.slice(1), those.toSpliced(index, 1)),
          );
    for (let before = -1, dropped = 0; dropped > before;) {
      before = dropped;
      for (const [a, others] of same)
        for (const b of others) if (!match(entries(a), entries(b))) dropped += Number(others.delete(b));
    }
    return areSame;
  }

  test('of objects that refer to one another is as a slow model has it, however they are shared and ordered', () =>
    fc.assert(
      fc.property(graphPlans, fc.infiniteStream(fc.noBias(fc.nat(5))), (plan, choices) => {
        const [these, those] = [buildGraph(plan), buildGraph(plan, 3, () => choices.next().value)];
        const areSame = equalPairs([...these, ...those]);
        const found = compare => these.flatMap(a => those.map(b => compare(a, b)));
        expect(these.every((a, index) => areSame(a, those[index]))).toBe(true);
        expect(found(equal)).toEqual(found(areSame));
        expect(found((a, b) => areSame(...(firstDifference(a, b)?.parts ?? [0, 0])))).toEqual(found(areSame));
      }),
      { numRuns: runs.numRuns / 2 },
    ));

  test('agrees with the keys', () =>
    fc.assert(
      fc.property(trees, trees, (a, b) => {
        const same = equal(a, b);
        expect([equal(b, a), new Set([keyOf(a), keyOf(b)]).size === 1]).toEqual([same, same]);
      }),
      runs,
    ));

  test('does not depend on sharing, on either side of the size at which keys change their form', () => {
    const unshared = (depth, leaf) => (depth === 0 ? leaf : [unshared(depth - 1, leaf), unshared(depth - 1, leaf)]);
    for (const leaf of ['x', 'x'.repeat(7800), 'x'.repeat(7900)])
      expect(keyOf(doubled(8, leaf)) === keyOf(unshared(8, leaf))).toBe(true);
    for (const depth of [22, 23, 24, 25]) {
      const part = chain(40, 1);
      expect(keyOf([part, chain(depth, part)])).toBe(keyOf([chain(40, 1), chain(depth + 40, 1)]));
    }
  });

  test('has no limit of depth, and takes an array by what it holds', () => {
    const far = last => Object.assign([], { [2 ** 32 - 2]: last });
    for (const make of [leaf => chain(DEEP, leaf), leaf => doubled(200, leaf), far])
      expect([equal(make(1), make(1)), equal(make(1), make(2))]).toEqual([true, false]);
    expect(equal(Array(2), [undefined, undefined])).toBe(true);
  });
});

test.each([
  ['a key', keyOf],
  ['a copy', copyOfData],
  ['a snapshot', value => new RecordSnapshots().take([value], 0)],
  ['a difference', value => firstDifference([value, 1], [copyOfData(value), 2])],
])('%s of objects that all refer to one another reads each a few times', (_, walk) => {
  let reads = 0;
  const peers = Array.from({ length: 100 }, (_, id) => ({
    get id() {
      reads++;
      return id;
    },
  }));
  for (const peer of peers) Object.assign(peer, { peers: [...peers] });
  walk(peers[0]);
  expect(reads).toBeGreaterThanOrEqual(100);
  expect(reads).toBeLessThan(500);
});

describe('a snapshot', () => {
  function spoil(value) {
    for (const object of objectsIn([value]).keys())
      if (object instanceof Map || object instanceof Set) object.clear();
      else if (object instanceof Date) object.setTime(1);
      else if (object instanceof URL) object.pathname = 'other';
      else if (object instanceof URLSearchParams) object.delete('a');
      else if (ArrayBuffer.isView(object)) new Uint8Array(object.buffer, object.byteOffset, object.byteLength).fill(7);
      else if (Array.isArray(object)) object.push(1);
      else if (['Object', 'Point', 'Error', 'HttpError', 'DOMException'].includes(classNameOf(object)))
        object.spoilt = true;
  }

  test.each([0, 300])('gives back any value as it was, in a copy and in place, beside %d other parts', padding =>
    fc.assert(
      fc.property(fc.oneof(trees, graphPlans.map(buildGraph)), value => {
        const original = [copyOfData(value), ...Array(padding).fill(0)];
        const key = keyOf(original);
        const holder = [original];
        const snapshots = new RecordSnapshots();
        snapshots.take(holder, 0);
        snapshots.endOfInput();
        expect(snapshots.repair()).toBe(false);
        spoil(original);
        expect([snapshots.repair(), keyOf(holder[0])]).toEqual([true, key]);
        snapshots.restoreInput();
        expect(keyOf(original)).toBe(key);
      }),
      { numRuns: runs.numRuns / 2 },
    ),
  );

  test('of a large value that is emitted again has what it held each time', () => {
    const state = { bytes: new Uint8Array(1001), rows: Array.from({ length: 300 }, () => ({ n: 0 })) };
    const holder = [];
    const snapshots = new RecordSnapshots();
    const seen = [0, 0, 1, 0, 2];
    for (const n of seen) {
      state.bytes[1000] = state.bytes[3] = state.rows[299].n = n;
      snapshots.take(holder, holder.push(state) - 1);
    }
    snapshots.repair();
    expect(holder.map(({ bytes, rows }) => [bytes[3], bytes[1000], rows[299].n])).toEqual(seen.map(n => [n, n, n]));
    expect(holder[0].rows[0]).toBe(state.rows[0]);
  });
});

test('printing never throws, and has no limit of depth', () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const nameless = Object.defineProperty(() => 1, 'name', { value: 5 });
  expect(
    print([proxy, nameless, Object.create(Map.prototype), Object.assign(new Error('gone'), { name: 404 })], 200),
  ).toBe('[[unreadable], [Function anonymous], [unreadable], Error("gone") { name: 404 }]');
  expect(print(chain(DEEP, 1), Infinity)).toHaveLength(DEEP * '{ next:  }'.length + 1);
});
