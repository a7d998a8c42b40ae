// jest runs each test file in a realm of its own, where `instanceof` fails for values from Node's realm,
// and where reading a global is slow. So built-ins are recognised by their tag, and read once.
const { getPrototypeOf } = Object;
const isView = ArrayBuffer.isView.bind(ArrayBuffer);
// eslint-disable-next-line @typescript-eslint/unbound-method -- always called with an explicit `this`
const { toString } = Object.prototype;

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

/** The kinds of object whose contents we can read. `Object` covers class instances too. */
export type ObjectKind = 'Array' | 'Object' | 'Date' | 'Map' | 'Set' | 'RegExp' | 'Error' | 'TypedArray' | 'opaque';

const kindsByTag = new Map<string, ObjectKind>(
  (['Object', 'Date', 'Map', 'Set', 'RegExp', 'Error'] as const).map(kind => [`[object ${kind}]`, kind]),
);

/** Classifies an object. Observables are opaque: their fields are machinery, not data. */
export function kindOf(value: object): ObjectKind {
  if (isArray(value)) return 'Array';
  if (isView(value)) return 'length' in value ? 'TypedArray' : 'opaque';
  const kind = kindsByTag.get(toString.call(value)) ?? 'opaque';
  if (kind === 'Object' && value instanceof Error) return 'Error';
  return kind === 'Object' && hasMethod(value, 'subscribe') ? 'opaque' : kind;
}

/** The name of the value's class, or `Object`. */
export function classNameOf(value: object): string {
  return (getPrototypeOf(value) as { constructor?: { name?: string } } | null)?.constructor?.name || 'Object';
}

/** The enumerable own keys of an object, symbols included. */
export function ownKeys(value: object): (string | symbol)[] {
  const symbols = Object.getOwnPropertySymbols(value);
  return [...Object.keys(value), ...symbols.filter(key => Object.prototype.propertyIsEnumerable.call(value, key))];
}

/** The value of a record's field. A getter that throws stands for itself, since the subject may never have called it. */
export function fieldOf(record: object, key: PropertyKey): unknown {
  try {
    return (record as Record<PropertyKey, unknown>)[key];
  } catch {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it is not called
    return Object.getOwnPropertyDescriptor(record, key)?.get;
  }
}

/** An error's fields other than its name, message and stack, such as `status` or `cause`. */
export function errorFields(error: Error): [string, unknown][] {
  const names = new Set([...Object.keys(error), ...('cause' in error ? ['cause'] : [])]);
  for (const standard of ['name', 'message', 'stack']) names.delete(standard);
  return [...names].map(name => [name, fieldOf(error, name)]);
}

/** Whether the value is a fast-check arbitrary, from whichever copy of fast-check. */
export function isArbitrary(value: unknown): boolean {
  return hasMethod(value, 'generate') && hasMethod(value, 'shrink');
}
