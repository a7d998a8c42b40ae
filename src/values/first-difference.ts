import { comparedOf, textsOfParts, type Compared } from './canonical-text.js';
import { equal } from './equality.js';
import { isObject } from './kinds.js';
import { pairsOf, type Key } from './parts.js';

/** A step into a value: a field, an index, the key of a map, or some member of a set. */
export type Step = Key | number | { readonly mapKey: unknown } | { readonly member: true };

/** Stands for a part that one of two values does not have. */
export const ABSENT = Symbol('absent');

/** A place in two values, and what each has there. */
export interface Place {
  readonly path: readonly Step[];
  readonly parts: readonly [unknown, unknown];
}

interface Pair {
  readonly a: unknown;
  readonly b: unknown;
  readonly step?: Step;
}

type TextOf = (part: unknown) => string;

function* elementsSideBySide(left: ArrayLike<unknown>, right: ArrayLike<unknown>): Generator<Pair, undefined> {
  const at = (list: ArrayLike<unknown>, index: number): unknown => (index < list.length ? list[index] : ABSENT);
  for (let step = 0; step < left.length || step < right.length; step++)
    if (at(left, step) !== at(right, step)) yield { a: at(left, step), b: at(right, step), step };
}

/** The entries of one list that another lacks, or has fewer of. */
function surplus(entries: readonly unknown[][], others: readonly unknown[][], textOf: TextOf): unknown[][] {
  const counts = new Map<string, number>();
  const change = (entry: unknown[], by: number): number => {
    const text = entry.map(textOf).join();
    counts.set(text, (counts.get(text) ?? 0) + by);
    return counts.get(text)!;
  };
  for (const entry of others) change(entry, 1);
  return entries.filter(entry => change(entry, -1) < 0);
}

function* fieldsSideBySide(a: Compared, b: Compared): Generator<Pair, undefined> {
  const others = new Map(pairsOf(b.parts));
  for (const [step, part] of pairsOf(a.parts)) {
    yield { a: part, b: others.has(step) ? others.get(step) : ABSENT, step };
    others.delete(step);
  }
  for (const [step, part] of others) yield { a: ABSENT, b: part, step };
}

/** The entries that differ, paired by their keys, or the members that do, paired in their order. */
function* entriesSideBySide(a: Compared, b: Compared, textOf: TextOf): Generator<Pair, undefined> {
  const { layout } = a.kind;
  const [left, right] = [a, b].map(({ parts }) =>
    layout === 'members' ? parts.map(part => [part]) : pairsOf<unknown>(parts),
  );
  const [onlyLeft, onlyRight] = [surplus(left, right, textOf), surplus(right, left, textOf)];
  if (layout === 'members') {
    for (const pair of elementsSideBySide(onlyLeft.flat(), onlyRight.flat())) yield { ...pair, step: { member: true } };
    return;
  }
  const partners = new Map(onlyRight.map(entry => [textOf(entry[0]), entry]));
  for (const [key, part] of onlyLeft) {
    const partner = partners.get(textOf(key));
    partners.delete(textOf(key));
    yield { a: part, b: partner ? partner[1] : ABSENT, step: { mapKey: key } };
  }
  for (const [key, part] of partners.values()) yield { a: ABSENT, b: part, step: { mapKey: key } };
}

/** The parts of two objects side by side; undefined if they are of different kinds, or have no parts to tell apart. */
function partsSideBySide({ a, b }: Pair, textOf: TextOf): Iterator<Pair, undefined> | undefined {
  const [left, right] = [a, b].map(part => (isObject(part) ? comparedOf(part) : undefined));
  if (!left || !right || left.kind !== right.kind || left.label !== right.label) return undefined;
  const { layout } = left.kind;
  if (layout === 'list') return elementsSideBySide(left.parts, right.parts);
  if (layout === 'elements') return elementsSideBySide(left.parts[0] as Uint8Array, right.parts[0] as Uint8Array);
  if (layout === 'fields') return fieldsSideBySide(left, right);
  return layout === 'data' ? undefined : entriesSideBySide(left, right, textOf);
}

/** The first place at which two values differ, however far in; undefined if they are equal. */
export function firstDifference(a: unknown, b: unknown): Place | undefined {
  if (equal(a, b)) return undefined;
  // Only maps and sets need the texts.
  let texts: TextOf | undefined;
  const textOf: TextOf = part => (texts ??= textsOfParts([a, b]))(part);
  const met = new Map<unknown, Set<unknown>>();
  const open: { step?: Step; pairs: Iterator<Pair, undefined> }[] = [{ pairs: [{ a, b }].values() }];
  while (open.length > 0) {
    const pair = open[open.length - 1].pairs.next().value;
    if (!pair) {
      open.pop();
      continue;
    }
    if (pair.a === pair.b || met.get(pair.a)?.has(pair.b)) continue;
    const pairs = partsSideBySide(pair, textOf);
    if (pairs) {
      met.set(pair.a, (met.get(pair.a) ?? new Set()).add(pair.b));
      open.push({ step: pair.step, pairs });
    } else if (!equal(pair.a, pair.b)) {
      const path = [...open, pair].map(({ step }) => step).filter(step => step !== undefined);
      return { path, parts: [pair.a, pair.b] };
    }
  }
  // The members of a set can only be paired by guessing, and the guesses led in a circle.
  return { path: [], parts: [a, b] };
}
