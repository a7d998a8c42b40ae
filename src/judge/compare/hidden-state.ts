import { hasPrivateState } from '../../values/description.js';
import { fieldOf, hasMethod, isObject } from '../../values/kinds.js';
import { KINDS } from '../../values/parts.js';

const { create, getOwnPropertyDescriptors, getPrototypeOf, entries } = Object;

/** An event's `timeStamp` is real time. */
const SKIPPED_GETTERS = ['timeStamp'];

type Method = (this: object) => unknown;

interface Readers {
  readonly getters: readonly string[];
  readonly toText: Method | undefined;
}

const readersByPrototype = new WeakMap<object, Readers>();

function readersOf(prototype: object): Readers {
  const getters = new Set<string>();
  let toText: Method | undefined;
  for (let link = prototype; getPrototypeOf(link) !== null; link = getPrototypeOf(link) as object)
    for (const [key, field] of entries<PropertyDescriptor>(getOwnPropertyDescriptors(link))) {
      if (field.get && !SKIPPED_GETTERS.includes(key)) getters.add(key);
      if (key === 'toString') toText ??= field.value as Method | undefined;
    }
  return { getters: [...getters], toText };
}

function attempt(name: string, read: () => unknown): unknown[] {
  try {
    return [name, read()];
  } catch {
    // The subject may never have asked for it in this state.
    return [];
  }
}

/** Whether an object has bytes that can only be read later, as a file has. */
export const isBlob = (value: object): boolean => hasMethod(value, 'arrayBuffer') && hasMethod(value, 'slice');

/** Whether the class of an object has private fields. Those that a framework hides on an instance do not count. */
export const isOfPrivateClass = (value: object): boolean =>
  hasPrivateState(create(getPrototypeOf(value) as object | null) as object, KINDS.Object);

/** What an object with private state tells of itself when asked, as names and values in turn. */
export function readHiddenState(value: object): unknown[] {
  if (hasMethod(value, 'subscribe') || hasMethod(value, 'then')) return [];
  // The getters of an element lead to the whole page.
  const html = fieldOf(value, 'outerHTML');
  if (typeof html === 'string') return ['outerHTML', html];
  if (hasMethod(value, 'toJSON')) return attempt('toJSON()', () => (value as { toJSON: Method }).toJSON());
  const prototype: unknown = getPrototypeOf(value);
  if (!isObject(prototype)) return [];
  if (!readersByPrototype.has(prototype)) readersByPrototype.set(prototype, readersOf(prototype));
  const { getters, toText } = readersByPrototype.get(prototype)!;
  // Reading an iterator would use it up.
  const isCollection = hasMethod(value, Symbol.iterator) && !hasMethod(value, 'next');
  return [
    ...getters.flatMap(key => attempt(key, () => Reflect.get(value, key))),
    ...(isCollection ? attempt('contents', () => [...(value as Iterable<unknown>)]) : []),
    ...(toText ? attempt('toString()', () => toText.call(value)) : []),
  ];
}
