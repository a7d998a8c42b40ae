import { BUILT_INS, classNameOf, isEnumerable, isObject, isPlainObject, ownKeys } from './kinds.js';
import { defineFields, kindFor, pairsOf, partsOf, readFields, type Key, type Kind } from './parts.js';

const { getPrototypeOf, setPrototypeOf, getOwnPropertyNames, getOwnPropertySymbols, hasOwn } = Object;
const NONE: readonly never[] = [];

/** All that it takes to build an object again. */
export interface Description {
  readonly kind: Kind;
  /** The built-in class that it has, or that its class extends. */
  readonly builtIn: string;
  /** That of the user's class, or null if it has none. It is undefined for a built-in. */
  readonly prototype?: object | null;
  readonly parts: readonly unknown[];
  /** The keys and values, in turn, of the fields that it has besides its parts. */
  readonly extras: readonly unknown[];
  /** The fields among its parts that are not enumerable. */
  readonly hidden: readonly Key[];
}

interface ClassFacts {
  /** Undefined for a class that only claims to be of its kind. */
  readonly builtIn: string | undefined;
  readonly isBuiltIn: boolean;
  readonly hasPrivateState: boolean;
}

/** A `#field`, or the WeakMap that compilers and older code keep one in. */
const PRIVATE_STATE = /\.#[\p{ID_Start}$_]|\.set\(this\s*,|(?:__privateAdd|PrivateField\w*)\)?\(this\b/u;
const factsByPrototype = new WeakMap<object, ClassFacts>();

function readClass(prototype: object, kind: Kind): ClassFacts {
  let hasPrivateState = false;
  for (let link: object | null = prototype; link !== null; link = getPrototypeOf(link) as object | null) {
    const owner: unknown = hasOwn(link, 'constructor') ? link.constructor : undefined;
    // A prototype of no class cannot be named.
    if (typeof owner !== 'function') {
      hasPrivateState ||= link === prototype;
      continue;
    }
    const source = Function.prototype.toString.call(owner);
    // Parsers have a SyntaxError of their own. Node writes its DOMException and URL as classes too.
    const isNamesake = source.startsWith('class') && !/^(DOMException|URL)/.test(owner.name);
    if (BUILT_INS[kind.name].includes(owner.name) && !isNamesake)
      return { builtIn: owner.name, isBuiltIn: link === prototype, hasPrivateState };
    hasPrivateState ||= PRIVATE_STATE.test(source);
  }
  return { builtIn: undefined, isBuiltIn: false, hasPrivateState: true };
}

function factsOf(prototype: object, kind: Kind): ClassFacts {
  let facts = factsByPrototype.get(prototype);
  if (!facts) factsByPrototype.set(prototype, (facts = readClass(prototype, kind)));
  return facts;
}

/** Describes an object that is not opaque, with the parts that it has now or had earlier. */
export function describe(value: object, kind: Kind, parts: readonly unknown[] = partsOf(value, kind)): Description {
  const own = getPrototypeOf(value) as object | null;
  if (own === null || isPlainObject(value))
    return { kind, builtIn: kind.name, prototype: own && undefined, parts, extras: NONE, hidden: NONE };
  const { builtIn, isBuiltIn } = factsOf(own, kind);
  const extras: unknown[] = [];
  if (kind.extraKeys && builtIn !== undefined) readFields(value, kind.extraKeys(value), extras);
  const fields = kind.name === 'Error' ? pairsOf(parts) : NONE;
  return {
    kind,
    builtIn: builtIn ?? BUILT_INS[kind.name][0],
    prototype: isBuiltIn || (builtIn === undefined && kind.name !== 'Object') ? undefined : own,
    parts,
    extras,
    hidden: fields.map(([key]) => key).filter(key => !isEnumerable(value, key)),
  };
}

/** Whether an object keeps state that its description lacks, so that one built from that would not work. */
export function hasPrivateState(value: object, kind: Kind): boolean {
  if (isPlainObject(value)) return false;
  if (factsOf(getPrototypeOf(value) as object, kind).hasPrivateState) return true;
  if (kind.name !== 'Object') return false;
  return getOwnPropertyNames(value).length + getOwnPropertySymbols(value).length > ownKeys(value).length;
}

/** The first of two steps that build an object: it exists, so that its parts can refer to it. */
export const createFrom = ({ kind, builtIn, parts }: Description): object => kind.create(builtIn, parts);

/** The second step: it gets its parts, each passed through `replace`, and its class. */
export function fillFrom(target: object, description: Description, replace = (part: unknown) => part): object {
  const { kind, prototype, parts, extras, hidden } = description;
  // The commonest kinds are quicker without `fill`, since a new object has nothing to remove or to refuse.
  if (kind.name === 'Object') defineFields(target, parts.map(replace));
  else if (kind.layout === 'list') for (const part of parts) (target as unknown[]).push(replace(part));
  else if (holdsValues(kind)) kind.fill!(target, parts.map(replace), hidden);
  if (extras.length > 0) defineFields(target, extras.map(replace));
  return prototype === undefined ? target : (setPrototypeOf(target, prototype) as object);
}

/** Whether the parts of a kind may be objects in their turn. */
export const holdsValues = ({ layout }: Kind): boolean => layout !== 'data' && layout !== 'elements';

function stackOf(error: Error): unknown {
  try {
    return error.stack;
  } catch {
    // V8 writes it when it is first read, and fails if the name or the message cannot be made a string.
    return undefined;
  }
}

/** The same first step for a copy, which keeps the stack of an error. */
export function createLike(original: object, description: Description): object {
  const copy = createFrom(description);
  if (description.kind.name === 'Error') defineFields(copy, ['stack', stackOf(original as Error)], ['stack']);
  return copy;
}

/** Every object that is not opaque and can be reached from these values, once each. */
export function objectsIn(values: readonly unknown[]): Map<object, Description> {
  const found = new Map<object, Description>();
  const add = (value: unknown): void => {
    const kind = isObject(value) && !found.has(value) ? kindFor(value) : undefined;
    if (kind) found.set(value as object, describe(value as object, kind));
  };
  values.forEach(add);
  for (const { kind, parts, extras } of found.values()) {
    if (holdsValues(kind)) parts.forEach(add);
    extras.forEach(add);
  }
  return found;
}

// A registered symbol, so that one build of the package can use what the other has read.
const STAND_IN = Symbol.for('rxjs-ltl.standIn');

/** A prototype that only has the name of a class, for an instance from a file until its real class is found. */
export function standInFor(className: string, builtIn: string): object {
  const base = (globalThis as unknown as Record<string, { prototype: object }>)[builtIn].prototype;
  const constructor = Object.defineProperty(() => undefined, 'name', { value: className });
  return Object.create(base, { constructor: { value: constructor }, [STAND_IN]: { value: true } }) as object;
}

/** Whether an object still has such a prototype. */
export const lacksClass = (value: object): boolean => STAND_IN in value;

/** The name under which code and files refer to an instance's class; undefined if it has none. */
export function usableClassName(value: object): string | undefined {
  const name = classNameOf(value);
  return name !== 'Object' && /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) ? name : undefined;
}
