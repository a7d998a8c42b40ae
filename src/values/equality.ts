import { errorFields, fieldOf, isArray, isObject, isPlainObject, kindOf, ownKeys } from './kinds.js';

const objectIds = new WeakMap<object, number>();
const symbolIds = new Map<symbol, number>();
let lastId = 0;

function identityText(value: object | symbol): string {
  const ids = (typeof value === 'symbol' ? symbolIds : objectIds) as Map<unknown, number>;
  if (!ids.has(value)) ids.set(value, ++lastId);
  return `#${ids.get(value)}`;
}

/** A text that two values share exactly when they are equal. */
function canonical(value: unknown, ancestors: object[]): string {
  if (typeof value === 'string') return `"${value.length}:${value}`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function' || typeof value === 'symbol') return identityText(value);
  if (!isObject(value)) return `${value as number | boolean | null | undefined}`;
  if (ancestors.includes(value)) return `^${ancestors.length - ancestors.indexOf(value)}`;
  ancestors.push(value);
  const text = canonicalObject(value, part => canonical(part, ancestors));
  ancestors.pop();
  return text;
}

function canonicalObject(value: object, text: (part: unknown) => string): string {
  const unordered = (parts: Iterable<unknown>): string => [...parts].map(text).sort().join();
  switch (kindOf(value)) {
    case 'Array':
      return `[${[...(value as unknown[])].map(text).join()}]`;
    case 'Date':
      return `Date(${(value as Date).getTime()})`;
    case 'Map':
      return `Map(${unordered(value as Map<unknown, unknown>)})`;
    case 'Set':
      return `Set(${unordered(value as Set<unknown>)})`;
    case 'RegExp':
      return `RegExp(${text((value as RegExp).toString())})`;
    case 'TypedArray':
      return `${(value as Uint8Array)[Symbol.toStringTag]}(${(value as Uint8Array).join()})`;
    case 'Error': {
      const error = value as Error;
      return `Error(${text(error.name)},${text(error.message)},${unordered(errorFields(error))})`;
    }
    case 'Object': {
      const fields = ownKeys(value).map(key => `${text(key)}=${text(fieldOf(value, key))}`);
      if (isPlainObject(value)) return `{${fields.sort().join()}}`;
      // An instance without visible fields keeps its state elsewhere, so only it equals itself.
      if (fields.length === 0) return identityText(value);
      return `${identityText(Object.getPrototypeOf(value) as object)}{${fields.sort().join()}}`;
    }
    case 'opaque':
      return identityText(value);
  }
}

/** A key for a native `Map` or `Set` that equal values share. Most primitives are their own key. */
export function keyOf(value: unknown): unknown {
  const needsText = typeof value === 'string' ? value.charCodeAt(0) === 0 : isObject(value);
  return needsText ? `\0${canonical(value, [])}` : value;
}

/** Equality by value. As for the keys of a `Map`, NaN equals NaN and 0 equals -0. */
export function equal(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!isObject(a) || !isObject(b)) return a !== a && b !== b;
  // Most comparisons fail, and a differing primitive part shows that without building a key.
  if (isArray(a) && isArray(b)) {
    if (a.length !== b.length) return false;
    let allPrimitive = true;
    for (let index = 0; index < a.length; index++) {
      if (isObject(a[index])) allPrimitive = false;
      else if (!equal(a[index], b[index])) return false;
    }
    if (allPrimitive) return true;
  } else if (isPlainObject(a)) {
    for (const key in a) {
      const field = fieldOf(a, key);
      if (!isObject(field) && !equal(field, fieldOf(b, key))) return false;
    }
  }
  return keyOf(a) === keyOf(b);
}

/** How one collection of records differs from the expected one. */
export interface Difference<T = unknown> {
  readonly missing: readonly T[];
  readonly unexpected: readonly T[];
}

/** Compares two collections of records, in any order. A multiset counts repeats; a set does not. */
export function difference<T>(actual: readonly T[], expected: readonly T[], as: 'set' | 'multiset'): Difference<T> {
  const surplus = (records: readonly T[], others: readonly T[]): T[] => {
    const available = new Map<unknown, number>();
    for (const key of others.map(keyOf)) available.set(key, (available.get(key) ?? 0) + 1);
    return records.filter(record => {
      const key = keyOf(record);
      const count = available.get(key) ?? 0;
      available.set(key, as === 'set' ? 1 : count - 1);
      return count <= 0;
    });
  };
  return { missing: surplus(expected, actual), unexpected: surplus(actual, expected) };
}
