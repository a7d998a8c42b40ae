import { fieldOf, isArray, kindOf, ownKeys, type ObjectKind } from './kinds.js';

// Each kind of object is described here once: its parts, and how to build it again.
// Equality, copies, snapshots, printing, source code and files all go by this.

const { getOwnPropertyNames, is, isExtensible, keys } = Object;
const { defineProperty, deleteProperty, set } = Reflect;

/** The name of a field. */
export type Key = string | symbol;

/**
 * What the parts of a kind are. A `list` has values in order, and `members` in any order. `entries` and `fields` have
 * keys and values in turn. `data` has primitives. `elements` has one part: a typed array on the object's own memory.
 */
export type Layout = 'list' | 'members' | 'entries' | 'fields' | 'data' | 'elements';

/** A kind of object. */
export interface Kind<T = object> {
  readonly name: Exclude<ObjectKind, 'opaque'>;
  readonly layout: Layout;
  /** Appends the object's parts to a list. */
  read(value: T, parts: unknown[]): void;
  /** A new object of a built-in class. Parts that may be objects are left to `fill`, since they may lead back to it. */
  create(builtIn: string, parts: readonly unknown[]): object;
  /** Makes an object hold exactly these parts. The `hidden` fields are not enumerable. */
  fill?(target: T, parts: readonly unknown[], hidden: readonly Key[]): void;
  /** The keys of the fields that an object may have besides its parts. Equality ignores them. */
  extraKeys?(value: T): Key[];
}

const classNamed = (name: string): new (...parameters: unknown[]) => object =>
  (globalThis as unknown as Record<string, new () => object>)[name];

/** The keys and values that stand in turn in a list. */
export function pairsOf<K = Key, V = unknown>(parts: readonly unknown[]): [K, V][] {
  const pairs: [K, V][] = [];
  for (let index = 0; index < parts.length; index += 2) pairs.push([parts[index] as K, parts[index + 1] as V]);
  return pairs;
}

/** Appends these keys to a list, each followed by its value. */
export function readFields(value: object, fieldKeys: readonly Key[], parts: unknown[]): void {
  for (const key of fieldKeys) parts.push(key, fieldOf(value, key));
}

/** Gives an object fields, past any setter that it inherits. */
export function defineFields(target: object, parts: readonly unknown[], hidden: readonly Key[] = []): void {
  const canAssign = isExtensible(target);
  for (let index = 0; index < parts.length; index += 2) {
    const key = parts[index] as Key;
    const value = parts[index + 1];
    const enumerable = !hidden.includes(key);
    if (canAssign && enumerable && !(key in target)) (target as Record<Key, unknown>)[key] = value;
    else defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
  }
}

const OBJECT: Kind = {
  name: 'Object',
  layout: 'fields',
  read: (value, parts) => readFields(value, ownKeys(value), parts),
  create: () => ({}),
  fill(target, parts) {
    for (const key of ownKeys(target)) deleteProperty(target, key);
    defineFields(target, parts);
  },
};

const ARRAY: Kind<unknown[]> = {
  name: 'Array',
  layout: 'list',
  read(value, parts) {
    for (let index = 0; index < value.length; index++) parts.push(value[index]);
  },
  create: () => [],
  fill(target, parts) {
    set(target, 'length', parts.length);
    for (let index = 0; index < parts.length; index++) set(target, index, parts[index]);
  },
  extraKeys: value => ownKeys(value).slice(value.length),
};

const isIndex = (key: Key): boolean => typeof key === 'string' && /^(0|[1-9]\d*)$/.test(key);

/** An array with holes may be far longer than what it holds, so its parts are its length and the indices that it has. */
const SPARSE_ARRAY: Kind<unknown[]> = {
  name: 'Array',
  layout: 'fields',
  read: (value, parts) => readFields(value, ['length', ...keys(value).filter(isIndex)], parts),
  create: () => [],
  fill(target, parts) {
    set(target, 'length', 0);
    for (const [key, part] of pairsOf(parts)) set(target, key, part);
  },
  extraKeys: value => ownKeys(value).filter(key => !isIndex(key)),
};

const MAP: Kind<Map<unknown, unknown>> = {
  name: 'Map',
  layout: 'entries',
  read(value, parts) {
    for (const [key, part] of value) parts.push(key, part);
  },
  create: () => new Map(),
  fill(target, parts) {
    target.clear();
    for (const [key, part] of pairsOf(parts)) target.set(key, part);
  },
  extraKeys: ownKeys,
};

const SET: Kind<Set<unknown>> = {
  name: 'Set',
  layout: 'members',
  read(value, parts) {
    for (const member of value) parts.push(member);
  },
  create: () => new Set(),
  fill(target, parts) {
    target.clear();
    for (const member of parts) target.add(member);
  },
  extraKeys: ownKeys,
};

/** Where engines and zone.js note the place that an error was made in. */
const PLACE_KEYS = [
  'fileName',
  'lineNumber',
  'columnNumber',
  'line',
  'column',
  'sourceURL',
  'originalStack',
  'zoneAwareStack',
];

function errorKeys(error: Error): string[] {
  const isData = (key: string): boolean => !PLACE_KEYS.includes(key) && typeof fieldOf(error, key) !== 'function';
  const all = new Set(['name', 'message', ...keys(error)]);
  if ('cause' in error) all.add('cause');
  for (const key of getOwnPropertyNames(error)) if (key !== 'stack' && isData(key)) all.add(key);
  all.delete('stack');
  return [...all];
}

/** Its first fields are its name and its message. Those that are not enumerable count too, as `cause` and `errors` are. */
const ERROR: Kind<Error> = {
  name: 'Error',
  layout: 'fields',
  read: (value, parts) => readFields(value, errorKeys(value), parts),
  create(builtIn, [, name, , message]) {
    if (builtIn === 'DOMException') return new (classNamed(builtIn))(message, name);
    return builtIn === 'AggregateError' ? new AggregateError([]) : new (classNamed(builtIn))();
  },
  fill(target, parts, hidden) {
    for (const key of errorKeys(target)) deleteProperty(target, key);
    for (const [key, part] of pairsOf(parts)) {
      const isInherited = key in target && is(fieldOf(target, key), part);
      if (!isInherited) defineFields(target, [key, part], hidden);
    }
  },
};

const DATE: Kind<Date> = {
  name: 'Date',
  layout: 'data',
  read: (value, parts) => parts.push(value.getTime()),
  create: (_, [time]) => new Date(time as number),
  fill: (target, [time]) => target.setTime(time as number),
  extraKeys: ownKeys,
};

const REG_EXP: Kind<RegExp> = {
  name: 'RegExp',
  layout: 'data',
  read: (value, parts) => parts.push(value.source, value.flags),
  create: (_, [source, flags]) => new RegExp(source as string, flags as string),
  extraKeys: ownKeys,
};

const BOXED: Kind = {
  name: 'Boxed',
  layout: 'data',
  read: (value, parts) => parts.push(value.valueOf()),
  create: (_, [primitive]) => Object(primitive) as object,
  extraKeys: value => ownKeys(value).filter(key => !isIndex(key)),
};

const ADDRESS: Kind<URL | URLSearchParams> = {
  name: 'URL',
  layout: 'data',
  read: (value, parts) => parts.push(value.toString()),
  create: (builtIn, [text]) => new (classNamed(builtIn))(text),
  fill(target, [text]) {
    if ('href' in target) target.href = text as string;
    else {
      for (const key of [...target.keys()]) target.delete(key);
      for (const [key, value] of new URLSearchParams(text as string)) target.append(key, value);
    }
  },
};

/** The bytes of a buffer or of a view on one, without a copy. */
export function bytesOf(value: ArrayBuffer | ArrayBufferView): Uint8Array {
  // A buffer that was transferred takes no new view.
  if (value.byteLength === 0) return new Uint8Array();
  return 'buffer' in value ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength) : new Uint8Array(value);
}

const BINARY: Kind<ArrayBuffer | ArrayBufferView> = {
  name: 'Binary',
  layout: 'elements',
  read: (value, parts) => parts.push('length' in value ? value : bytesOf(value)),
  create(builtIn, [elements]) {
    const { buffer } = bytesOf(elements as Uint8Array).slice();
    if (builtIn === 'ArrayBuffer') return buffer;
    return builtIn === 'Buffer' ? Buffer.from(buffer) : new (classNamed(builtIn))(buffer);
  },
  fill(target, [elements]) {
    bytesOf(target).set(bytesOf(elements as Uint8Array).subarray(0, target.byteLength));
  },
};

/** The kinds by name. `Array` is one without holes. */
export const KINDS = {
  Object: OBJECT,
  Array: ARRAY,
  Map: MAP,
  Set: SET,
  Error: ERROR,
  Date: DATE,
  RegExp: REG_EXP,
  Boxed: BOXED,
  URL: ADDRESS,
  Binary: BINARY,
} as Readonly<Record<Kind['name'], Kind>>;

function hasHoles(array: readonly unknown[]): boolean {
  for (let index = 0; index < array.length; index++) if (array[index] === undefined && !(index in array)) return true;
  return false;
}

/** The kind that says what an object's parts are; undefined for an opaque object. */
export function kindFor(value: object): Kind | undefined {
  if (isArray(value)) return hasHoles(value) ? SPARSE_ARRAY : ARRAY;
  const name = kindOf(value);
  return name === 'Object' ? OBJECT : name === 'opaque' ? undefined : KINDS[name];
}

/** The parts of an object, as its kind lays them out. */
export function partsOf(value: object, kind: Kind): unknown[] {
  const parts: unknown[] = [];
  kind.read(value, parts);
  return parts;
}
