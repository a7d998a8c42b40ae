import { canonicalText, comparedOf } from './canonical-text.js';
import { fieldOf, isArray, isEnumerable, isObject, isPlainObject, kindOf, ownKeys } from './kinds.js';

/** Pairs at this depth are put off, so that the stack stays short. */
const DEEPEST_PAIR = 64;
/** Up to this many pairs of objects, comparing a shared one again is cheaper than remembering each. */
const FEW_PAIRS = 32;

/** A key for a native `Map` or `Set` that equal values share. Most primitives are their own key. */
export function keyOf(value: unknown): unknown {
  const needsText = typeof value === 'string' ? value.charCodeAt(0) === 0 : isObject(value);
  return needsText ? `\0${canonicalText(value)}` : value;
}

/** How far a comparison has come. */
interface Progress {
  pairs: number;
  depth: number;
  /** The object that each has been compared with. */
  partners: Map<object, object> | undefined;
  putOff: [object, object][] | undefined;
}

function equalLists(a: ArrayLike<unknown>, b: ArrayLike<unknown>, progress: Progress): boolean | undefined {
  if (a.length !== b.length) return false;
  let result: true | undefined = true;
  for (let index = 0; index < a.length; index++) {
    // An array with holes may be far longer than what it holds.
    if (a[index] === undefined && !(index in a && index in b)) return undefined;
    const same = equalSideBySide(a[index], b[index], progress);
    if (same === false) return false;
    result &&= same;
  }
  return result;
}

function equalPlainObjects(a: object, b: object, progress: Progress): boolean | undefined {
  let result: true | undefined = true;
  let count = 0;
  // Most comparisons fail, so the fields come before the dearer questions.
  for (const key in a) {
    const same = equalSideBySide(fieldOf(a, key), fieldOf(b, key), progress);
    if (same === false) return false;
    result &&= same;
    count++;
    if (!isEnumerable(b, key)) result = undefined;
  }
  if (!isPlainObject(b) || kindOf(a) !== 'Object' || kindOf(b) !== 'Object') return false;
  return ownKeys(a).length === count && ownKeys(b).length === count ? result : undefined;
}

/** Compares without building a key. It gives undefined where that does not decide, as for maps and sets. */
function equalSideBySide(a: unknown, b: unknown, progress: Progress): boolean | undefined {
  if (a === b) return true;
  if (!isObject(a) || !isObject(b)) return a !== a && b !== b;
  if (progress.depth === DEEPEST_PAIR) {
    (progress.putOff ??= []).push([a, b]);
    return true;
  }
  if (++progress.pairs > FEW_PAIRS) {
    const partners = (progress.partners ??= new Map<object, object>());
    // The first comparison of a pair speaks for it.
    if (partners.has(a)) return partners.get(a) === b || undefined;
    partners.set(a, b);
  }
  progress.depth++;
  const result = equalObjects(a, b, progress);
  progress.depth--;
  return result;
}

function equalObjects(a: object, b: object, progress: Progress): boolean | undefined {
  if (isArray(a)) return isArray(b) && equalLists(a, b, progress);
  if (isPlainObject(a)) return equalPlainObjects(a, b, progress);
  const left = comparedOf(a);
  const right = comparedOf(b);
  if (!left || !right || left.kind !== right.kind || left.label !== right.label) return false;
  const { layout } = left.kind;
  if (layout === 'elements') return equalLists(left.parts[0] as Uint8Array, right.parts[0] as Uint8Array, progress);
  const hasSameKeys =
    layout === 'fields' && left.parts.every((part, index) => index % 2 === 1 || part === right.parts[index]);
  return layout === 'data' || hasSameKeys ? equalLists(left.parts, right.parts, progress) : undefined;
}

/**
 * Equality by value. As for the keys of a `Map`, NaN equals NaN and 0 equals -0. A subclass of `Array`, `Map` or `Set`
 * compares by its contents alone. If a field's getter throws, the getter itself is compared.
 */
export function equal(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!isObject(a) || !isObject(b)) return a !== a && b !== b;
  // Most comparisons fail, and those of pairs on their keys.
  if (isArray(a) && isArray(b) && !isObject(a[0]) && !equal(a[0], b[0])) return false;
  const progress: Progress = { pairs: 0, depth: 0, partners: undefined, putOff: undefined };
  let result = equalSideBySide(a, b, progress);
  for (let pair; result !== false && (pair = progress.putOff?.pop());) {
    const same = equalSideBySide(pair[0], pair[1], progress);
    if (same !== true) result = same;
  }
  return result ?? keyOf(a) === keyOf(b);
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
