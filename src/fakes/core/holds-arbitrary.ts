import { isArbitrary, isArray, isObject, isPlainObject } from '../../values/kinds.js';

const DEEPEST_PART = 2;
const FIRST_ITEMS = 4;

/** Whether a value is a fast-check arbitrary, or has one near its top, as `{ items: [fc.nat()] }` does. */
export function holdsArbitrary(value: unknown, depth = 0): boolean {
  if (!isObject(value)) return false;
  // It asks the class, since a mock may have any method.
  if (!isArray(value) && !isPlainObject(value)) return isArbitrary(Object.getPrototypeOf(value));
  if (depth === DEEPEST_PART) return false;
  if (isArray(value)) return value.slice(0, FIRST_ITEMS).some(item => holdsArbitrary(item, depth + 1));
  // No getter is run.
  return Object.keys(value).some(key => holdsArbitrary(Object.getOwnPropertyDescriptor(value, key)!.value, depth + 1));
}
