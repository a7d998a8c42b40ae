import { hasPrivateState, holdsValues, objectsIn, usableClassName, type Description } from './description.js';
import { classNameOf, isObject } from './kinds.js';
import type { Key } from './parts.js';

/** Parsers recurse, so a part gets a name at every so many levels. */
const DEEPEST_NESTING = 50;
/** Unless identity is kept, a shared object of up to this many parts is written again each time. */
const LARGEST_REPEAT = 100;
const CHARACTERS_PER_PART = 10;

/** A way to write values, such as code or JSON. */
export interface Notation<T> {
  /** Whether an object that occurs twice has to come back as one. */
  readonly keepsIdentity: boolean;
  primitive(value: unknown): T;
  /** An object whose parts `written` has ready. `className` is that of the user's class, if it has one. */
  object(description: Description, written: (part: unknown) => T, className: string | undefined): T;
  /** Sets something aside under a new name, and returns a reference to it. It refers only to earlier names. */
  name(written: T): T;
  /** What an object is, in words, if this notation in particular has no form for it. */
  lacksFormFor?(description: Description, className: string | undefined): string | undefined;
  /** Throws for a part that cannot be written. The path starts with the index of its value. */
  refuse(what: string, part: unknown, path: readonly (Key | number)[]): never;
}

interface Visit {
  readonly value?: object;
  readonly children: readonly unknown[];
  next: number;
}

const childrenOf = ({ kind, parts, extras }: Description): readonly unknown[] =>
  holdsValues(kind) ? parts.concat(extras) : extras;

function stepTo(index: number, description: Description | undefined): (Key | number)[] {
  if (!description) return [index];
  const { kind, parts, extras } = description;
  if (kind.layout === 'fields' || index >= (holdsValues(kind) ? parts.length : 0)) {
    const children = childrenOf(description);
    return [children[index - ((children.length - extras.length - index) & 1)] as Key];
  }
  return kind.layout === 'entries' ? [index >> 1, index & 1] : [index];
}

function sizeOf(part: unknown): number {
  return 1 + (typeof part === 'string' ? part.length / CHARACTERS_PER_PART : 0);
}

/** Writes values that may share parts. Each object is read and written once, without recursion. */
export function writeValues<T>(values: readonly unknown[], notation: Notation<T>): T[] {
  const descriptions = objectsIn(values);
  const uses = new Map<unknown, number>();
  for (const parts of [values, ...[...descriptions.values()].map(childrenOf)])
    for (const part of parts) if (isObject(part)) uses.set(part, (uses.get(part) ?? 0) + 1);

  const begun = new Set<object>();
  const done = new Map<unknown, { written: T; size: number; height: number }>();
  const visits: Visit[] = [{ children: values, next: 0 }];
  const written = (part: unknown): T => (isObject(part) ? done.get(part)!.written : notation.primitive(part));
  const classOf = (value: object): string | undefined =>
    descriptions.get(value)!.prototype ? usableClassName(value) : undefined;

  const obstacleIn = (part: unknown): string | undefined => {
    if (typeof part === 'function' || typeof part === 'symbol') return `a ${typeof part}`;
    if (!isObject(part)) return undefined;
    if (begun.has(part)) return 'part of a cycle';
    const description = descriptions.get(part);
    if (!description) return `an instance of ${classNameOf(part)}`;
    if (description.prototype && !classOf(part)) return 'an instance of a class without a name';
    if (hasPrivateState(part, description.kind)) return `an instance of ${classNameOf(part)} with private fields`;
    return notation.lacksFormFor?.(description, classOf(part));
  };

  const finish = (value: object, children: readonly unknown[]): void => {
    const description = descriptions.get(value)!;
    let size = description.kind.layout === 'elements' ? (description.parts[0] as Uint8Array).length : 1;
    let height = 1;
    for (const child of children) {
      const known = isObject(child) ? done.get(child) : undefined;
      size += known?.size ?? sizeOf(child);
      height = Math.max(height, 1 + (known?.height ?? 0));
    }
    const whole = notation.object(description, written, classOf(value));
    const isShared = uses.get(value)! > 1 && (notation.keepsIdentity || size > LARGEST_REPEAT);
    const needsName = isShared || height >= DEEPEST_NESTING;
    done.set(
      value,
      needsName ? { written: notation.name(whole), size: 1, height: 0 } : { written: whole, size, height },
    );
  };

  for (let visit; (visit = visits.at(-1));) {
    if (visit.next === visit.children.length) {
      visits.pop();
      if (visit.value) finish(visit.value, visit.children);
      continue;
    }
    const part = visit.children[visit.next++];
    if (isObject(part) && done.has(part)) continue;
    const obstacle = obstacleIn(part);
    if (obstacle !== undefined) {
      const path = visits.flatMap(({ value, next }) => stepTo(next - 1, value && descriptions.get(value)));
      notation.refuse(obstacle, part, path);
    }
    if (!isObject(part)) continue;
    begun.add(part);
    visits.push({ value: part, children: childrenOf(descriptions.get(part)!), next: 0 });
  }
  return values.map(written);
}
