import * as fc from 'fast-check';
import { TimeoutError } from 'rxjs';

export class Point {
  constructor(public x) {}
}
export class HttpError extends Error {
  constructor(public status) {
    super(`status ${status}`);
  }
}
export class Registry extends Map {
  label = 'mine';
}
export class Secret {
  shown = 1;
  #value;
  constructor(value) {
    this.#value = value;
  }
  get value() {
    return this.#value;
  }
}

/** What printed code may name. */
export const CLASSES = { Point, HttpError, Registry, TimeoutError };

export const anything = fc.anything({
  withBigInt: true,
  withBoxedValues: true,
  withDate: true,
  withMap: true,
  withNullPrototype: true,
  withObjectString: true,
  withSet: true,
  withSparseArray: true,
  withTypedArray: true,
  withUnicodeString: true,
  key: fc.oneof(
    fc.string({ unit: 'binary', maxLength: 2 }),
    fc.constantFrom('$type', '__proto__', 'toString', 'length', '0'),
  ),
  maxDepth: 2,
  maxKeys: 3,
});

/** Ways to put a value into each kind of object that fc.anything does not make. */
export const WRAPPERS = {
  'an error with a cause': part => new RangeError('bad', { cause: part }),
  'an error with a field': part => Object.assign(new Error('bad'), { name: 'Mine', part }),
  'an error with a hidden field': part => Object.defineProperty(new Error('bad'), 'part', { value: part }),
  'an error with any name and message': part => Object.assign(new Error(), { name: part, message: part }),
  'an AggregateError': part => new AggregateError([part], 'all'),
  'a DOMException': part => Object.assign(new DOMException('stop', 'AbortError'), { part }),
  'an error of RxJS': part => new TimeoutError({ meta: part, seen: 0, lastValue: null }),
  'a subclass of Error': part => Object.assign(new HttpError(503), { part }),
  'an instance': part => new Point(part),
  'a subclass of Map': part => new Registry([[1, part]]),
  'buffers and URLs': part => [
    part,
    Buffer.from('abc').subarray(1),
    new ArrayBuffer(2),
    new DataView(Uint8Array.of(1, 2).buffer, 1),
    BigInt64Array.of(-1n),
    new URL('https://example.com/?a'),
    new URLSearchParams('a=1&a=2'),
  ],
  'a shared part': part => ({ first: part, second: [part] }),
};

/** Values without cycles, of every kind. */
export const trees = fc
  .tuple(anything, fc.array(fc.constantFrom(...Object.values(WRAPPERS)), { maxLength: 2 }))
  .map(([value, wrappers]) => wrappers.reduce((part, wrap) => wrap(part), value));

const CONTAINERS = [
  [() => [], (list, part) => list.push(part)],
  [() => ({}), (object, part, index) => (object[index] = part)],
  [() => new Set(), (set, part) => set.add([part])],
  [() => new Map(), (map, part, index) => map.set([part], index % 2)],
] as const;

/** A plan for objects that refer to one another: the kind of each, and the places of its parts. */
export const graphPlans = fc.array(fc.tuple(fc.nat(CONTAINERS.length - 1), fc.array(fc.nat(5), { maxLength: 3 })), {
  minLength: 1,
  maxLength: 5,
});

/** The objects of a plan. With several `copies`, each part is taken from any of them, which changes nothing by value. */
export function buildGraph(plan, copies = 1, choose = () => 0) {
  const all = Array.from({ length: copies }, () => plan.map(([kind]) => CONTAINERS[kind][0]()));
  for (const objects of all)
    plan.forEach(([kind, places], node) => {
      const parts = [...places.entries()];
      if (kind > 0 && choose() % 2 === 1) parts.reverse();
      for (const [index, place] of parts)
        CONTAINERS[kind][1](objects[node], all[choose() % copies][place] ?? place, index);
    });
  return all[0];
}

/** A value that has 2 ** depth paths to its leaf. */
export const doubled = (depth, leaf) => Array.from({ length: depth }).reduce(part => [part, part], leaf);

/** A list of so many links. */
export const chain = (length, leaf) => Array.from({ length }).reduce(next => ({ next }), leaf);
