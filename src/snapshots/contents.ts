import { createLike, describe, fillFrom, holdsValues } from '../values/description.js';
import { fieldOf, isObject } from '../values/kinds.js';
import { KINDS, bytesOf, kindFor, partsOf, type Kind } from '../values/parts.js';

const { getOwnPropertySymbols, is } = Object;
// eslint-disable-next-line @typescript-eslint/unbound-method -- always called with an explicit `this`
const { hasOwnProperty } = Object.prototype;
const WORD = 4;

/** What an object held at one moment. */
export interface Contents {
  readonly kind: Kind;
  readonly parts: readonly unknown[];
}

/** The kind of a value whose contents can be read and can change. */
export function changeableKindOf(value: unknown): Kind | undefined {
  const kind = isObject(value) ? kindFor(value) : undefined;
  return kind?.fill ? kind : undefined;
}

/** What an object holds now, apart from its own memory. */
export function contentsOf(value: object, kind: Kind): Contents {
  const parts = partsOf(value, kind);
  return { kind, parts: kind.layout === 'elements' ? [bytesOf(parts[0] as Uint8Array).slice()] : parts };
}

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  const words = a.byteOffset % WORD === 0 && b.byteOffset % WORD === 0 ? Math.floor(a.length / WORD) : 0;
  if (words > 0) {
    const [wordsOfA, wordsOfB] = [a, b].map(bytes => new Int32Array(bytes.buffer, bytes.byteOffset, words));
    for (let index = 0; index < words; index++) if (wordsOfA[index] !== wordsOfB[index]) return false;
  }
  for (let index = words * WORD; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

/** A quick way to see that most objects are unchanged, which makes no list of their parts. */
function hasOnlyFields(value: object, list: readonly unknown[], start: number, end: number): boolean {
  let at = start;
  for (const key in value) {
    if (at === end || list[at] !== key || !hasOwnProperty.call(value, key) || !is(list[at + 1], fieldOf(value, key)))
      return false;
    at += 2;
  }
  return at === end && getOwnPropertySymbols(value).length === 0;
}

/** Whether an object has exactly the parts that stand in a stretch of a list. */
export function stillHolds(value: object, kind: Kind, list: readonly unknown[], start: number, end: number): boolean {
  if (kind === KINDS.Object && hasOnlyFields(value, list, start, end)) return true;
  const parts = kind.layout === 'list' ? (value as unknown[]) : partsOf(value, kind);
  if (kind.layout === 'elements') return sameBytes(bytesOf(parts[0] as Uint8Array), list[start] as Uint8Array);
  if (parts.length !== end - start) return false;
  for (let index = 0; index < parts.length; index++) if (!is(parts[index], list[start + index])) return false;
  return true;
}

/** Makes an object hold again what it did. */
export function restore(value: object, { kind, parts }: Contents): void {
  kind.fill!(value, parts, describe(value, kind, parts).hidden);
}

/** Copies, as they were, of the objects that have changed and of those that lead to one. */
export function copiesAsTheyWere(
  contents: ReadonlyMap<object, Contents>,
  changed: Pick<ReadonlySet<object>, 'has'>,
): Map<unknown, object> {
  const affected = new Set([...contents.keys()].filter(value => changed.has(value)));
  if (affected.size === 0) return new Map();
  const holders = new Map<unknown, object[]>([...contents.keys()].map(value => [value, []]));
  for (const [value, { kind, parts }] of contents)
    if (holdsValues(kind)) for (const part of parts) holders.get(part)?.push(value);
  for (const value of affected) for (const holder of holders.get(value)!) affected.add(holder);
  const described = [...affected].map(value => {
    const { kind, parts } = contents.get(value)!;
    return [value, describe(value, kind, parts)] as const;
  });
  const copies = new Map<unknown, object>(described.map(([value, each]) => [value, createLike(value, each)]));
  for (const [value, each] of described) fillFrom(copies.get(value)!, each, part => copies.get(part) ?? part);
  return copies;
}
