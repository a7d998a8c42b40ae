// jest runs each test file in a realm of its own, where `instanceof` fails for values from Node's realm,
// and where reading a global is slow. So built-ins are recognised by their tag, and read once.
const { getPrototypeOf, getOwnPropertySymbols, keys } = Object;
const { toStringTag } = Symbol;
const OwnError = Error;
const isView = ArrayBuffer.isView.bind(ArrayBuffer);
// eslint-disable-next-line @typescript-eslint/unbound-method -- always called with an explicit `this`
const { toString, propertyIsEnumerable } = Object.prototype;

/** `Array.isArray`, without `any`. */
export const isArray: (value: unknown) => value is readonly unknown[] = Array.isArray;

/** Whether the value is an object other than null or a function. */
export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' && value !== null;
}

/** Whether the value is an object literal, or has no prototype. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false;
  const prototype: unknown = getPrototypeOf(value);
  return prototype === null || getPrototypeOf(prototype) === null;
}

/** Whether the value has a method of this name. */
export function hasMethod(value: unknown, name: PropertyKey): boolean {
  return (isObject(value) || typeof value === 'function') && typeof (value as never)[name] === 'function';
}

/** The kinds of object whose contents we can read. `Object` covers class instances too. parts.ts describes each. */
export type ObjectKind =
  'Array' | 'Object' | 'Date' | 'Map' | 'Set' | 'RegExp' | 'Error' | 'Binary' | 'Boxed' | 'URL' | 'opaque';

/** The built-in classes of each kind. A stored value names one of them. */
export const BUILT_INS: Readonly<Record<Exclude<ObjectKind, 'opaque'>, readonly string[]>> = {
  Object: ['Object'],
  Array: ['Array'],
  Date: ['Date'],
  Map: ['Map'],
  Set: ['Set'],
  RegExp: ['RegExp'],
  Error: [
    ...['', 'Aggregate', 'Eval', 'Range', 'Reference', 'Syntax', 'Type', 'URI'].map(start => `${start}Error`),
    'DOMException',
  ],
  Binary: [
    ...['Int8', 'Uint8', 'Uint8Clamped', 'Int16', 'Uint16', 'Int32', 'Uint32'].map(start => `${start}Array`),
    ...['Float16', 'Float32', 'Float64', 'BigInt64', 'BigUint64'].map(start => `${start}Array`),
    ...['Buffer', 'ArrayBuffer', 'DataView'],
  ],
  Boxed: ['Number', 'String', 'Boolean', 'BigInt'],
  URL: ['URL', 'URLSearchParams'],
};

const kindsByTag = new Map(
  Object.entries(BUILT_INS).flatMap(([kind, names]) => names.map(name => [`[object ${name}]`, kind as ObjectKind])),
);

/** Classifies an object. Observables are opaque: their fields are machinery, not data. */
export function kindOf(value: object): ObjectKind {
  if (isArray(value)) return 'Array';
  if (isPlainObject(value)) return toStringTag in value || typeof value.subscribe === 'function' ? 'opaque' : 'Object';
  if (isView(value)) return 'Binary';
  if (value instanceof OwnError) return 'Error';
  const kind = kindsByTag.get(toString.call(value)) ?? 'opaque';
  return kind === 'Object' && hasMethod(value, 'subscribe') ? 'opaque' : kind;
}

/** The name of the value's class, or `Object`. */
export function classNameOf(value: object): string {
  const name = (getPrototypeOf(value) as { constructor?: { name?: unknown } } | null)?.constructor?.name;
  if (typeof name !== 'string' || name === '') return 'Object';
  // RxJS exports its errors without this ending.
  return name.endsWith('ErrorImpl') && name === `${(value as Error).name}Impl` ? (value as Error).name : name;
}

/** Whether an object has this field itself, and shows it. */
export const isEnumerable = (value: object, key: PropertyKey): boolean => propertyIsEnumerable.call(value, key);

/** The enumerable own keys of an object, symbols included. */
export function ownKeys(value: object): (string | symbol)[] {
  const all: (string | symbol)[] = keys(value);
  for (const symbol of getOwnPropertySymbols(value)) if (isEnumerable(value, symbol)) all.push(symbol);
  return all;
}

/** `Object.entries`, which is several times slower. */
export const entriesOf = <T>(value: Readonly<Record<string, T>>): [string, T][] =>
  keys(value).map(key => [key, value[key]]);

/** The value of a record's field. A getter that throws stands for itself, since the subject may never have called it. */
export function fieldOf(record: object, key: PropertyKey): unknown {
  try {
    return (record as Record<PropertyKey, unknown>)[key];
  } catch {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it is not called
    return Object.getOwnPropertyDescriptor(record, key)?.get;
  }
}

/** Whether the value is a fast-check arbitrary, from whichever copy of fast-check. */
export function isArbitrary(value: unknown): boolean {
  return hasMethod(value, 'generate') && hasMethod(value, 'shrink');
}
