import { createLike, describe, fillFrom, hasPrivateState, type Description } from './description.js';
import { isObject } from './kinds.js';
import { kindFor } from './parts.js';

const OwnMap = Map;
const CONTAINERS = ['Object', 'Array', 'Map', 'Set'];

function describeForCopy(value: object): Description | undefined {
  const kind = kindFor(value);
  if (!kind || hasPrivateState(value, kind)) return undefined;
  const description = describe(value, kind);
  if (!description.prototype) return description;
  const equalsOnlyItself = kind.name === 'Object' && description.parts.length === 0;
  const isConstantOfClass = Object.values(description.prototype.constructor).includes(value);
  return equalsOnlyItself || isConstantOfClass ? undefined : description;
}

function describeIfPlain(value: object): Description | undefined {
  const description = describeForCopy(value);
  return description && !description.prototype && CONTAINERS.includes(description.kind.name) ? description : undefined;
}

/**
 * An equal value that shares no data with this one. Classes, cycles and shared parts are kept.
 * What would not work as a copy is shared: an opaque object, an instance with private fields or with none, and a
 * constant such as `Status.OPEN`.
 */
export const copyOfData = <T>(value: T): T => copyWith(describeForCopy, value);

/** A deep copy of plain objects, arrays, maps and sets only, so that `===` still works on anything else. */
export const copyOfContainers = <T>(value: T): T => copyWith(describeIfPlain, value);

function copyWith<T>(describePart: (part: object) => Description | undefined, value: T): T {
  if (!isObject(value)) return value;
  const copies = new OwnMap<object, object>();
  const unfilled: [object, Description][] = [];
  const copyOf = (part: unknown): unknown => {
    if (!isObject(part)) return part;
    let copy = copies.get(part);
    if (copy) return copy;
    const description = describePart(part);
    copy = description ? createLike(part, description) : part;
    copies.set(part, copy);
    if (description) unfilled.push([copy, description]);
    return copy;
  };
  const whole = copyOf(value);
  for (const [copy, description] of unfilled) fillFrom(copy, description, copyOf);
  return whole as T;
}
