import { holdsValues } from './description.js';
import { isObject, isPlainObject } from './kinds.js';
import { KINDS, kindFor, type Kind } from './parts.js';
import { partition, type GraphNode } from './partition.js';

const { getPrototypeOf } = Object;

/** A value that is deeper or longer than this when written out is written as a graph, with each distinct part once. */
const DEEPEST_TREE = 64;
const LONGEST_TREE = 2_000_000;
/** Up to this many objects, writing a shared one again is cheaper than remembering each. */
const FEW_OBJECTS = 32;
/** Up to this length, a hole in an array equals undefined. */
const LONGEST_FILLED_ARRAY = 1_000_000;

const objectIds = new WeakMap<object, number>();
const symbolIds = new Map<symbol, number>();
let lastId = 0;

function identityText(value: object | symbol): string {
  const ids = (typeof value === 'symbol' ? symbolIds : objectIds) as Map<unknown, number>;
  if (!ids.has(value)) ids.set(value, ++lastId);
  return `#${ids.get(value)}`;
}

function leafText(value: unknown): string {
  if (typeof value === 'string') return `"${value.length}:${value}`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function' || typeof value === 'symbol' || isObject(value)) return identityText(value);
  return `${value as number | boolean | null | undefined}`;
}

/** What equality looks at in an object. */
export interface Compared {
  readonly kind: Kind;
  /** Objects with different labels are never equal. */
  readonly label: string;
  readonly parts: readonly unknown[];
}

/** What equality looks at in an object; undefined for one that equals only itself. */
export function comparedOf(value: object): Compared | undefined {
  let kind = kindFor(value);
  if (!kind) return undefined;
  if (kind.name === 'Array' && (value as unknown[]).length <= LONGEST_FILLED_ARRAY) kind = KINDS.Array;
  const parts: unknown[] = [];
  kind.read(value, parts);
  if (kind.name === 'Binary' || kind.name === 'URL')
    return { kind, label: (value as Uint8Array)[Symbol.toStringTag], parts };
  if (kind.name !== 'Object') return { kind, label: kind.name, parts };
  if (isPlainObject(value)) return { kind, label: '', parts };
  // An instance without visible fields keeps its state elsewhere.
  return parts.length === 0 ? undefined : { kind, label: identityText(getPrototypeOf(value) as object), parts };
}

/** The text of an object, from those of its parts. */
function compose({ kind: { layout }, label, parts }: Compared, textOf: (part: unknown) => string): string {
  if (layout === 'elements') return `${label}(${(parts[0] as Uint8Array).join()})`;
  const texts: string[] = [];
  if (layout === 'fields' || layout === 'entries')
    for (let index = 0; index < parts.length; index += 2)
      texts.push(`${textOf(parts[index])}=${textOf(parts[index + 1])}`);
  else for (const part of parts) texts.push(textOf(part));
  if (layout !== 'list' && layout !== 'data') texts.sort();
  return `${label}(${texts.join()})`;
}

/** The value written out in full; undefined if that is too deep or too long, as it then is for every equal value. */
function treeText(root: object): string | undefined {
  let objects = 0;
  let depth = 0;
  let length = 0;
  let written: Map<object, { text: string; depth: number }> | undefined;
  const objectText = (value: object): string => {
    const known = written?.get(value);
    if (known && known.depth >= depth) return known.text;
    const compared = comparedOf(value);
    if (!compared) return identityText(value);
    if (++depth > DEEPEST_TREE) length = Infinity;
    const text = compose(compared, textOf);
    depth--;
    if (++objects > FEW_OBJECTS) (written ??= new Map()).set(value, { text, depth });
    return text;
  };
  const textOf = (value: unknown): string => {
    const before = length;
    if (before > LONGEST_TREE) return '';
    const text = isObject(value) ? objectText(value) : leafText(value);
    length = before + text.length > length ? before + text.length : length;
    return text;
  };
  const text = textOf(root);
  return length > LONGEST_TREE ? undefined : text;
}

/** The objects of a value as a graph. The first is the value itself. */
function graphOf(root: object): { nodes: GraphNode[]; indices: Map<unknown, number | undefined> } {
  const indices = new Map<unknown, number | undefined>();
  const objects: Compared[] = [];
  const add = (value: unknown): number | undefined => {
    if (!isObject(value)) return undefined;
    if (!indices.has(value)) {
      const compared = comparedOf(value);
      indices.set(value, compared && objects.push(compared) - 1);
    }
    return indices.get(value);
  };
  add(root);
  const nodes: GraphNode[] = [];
  for (const compared of objects)
    nodes.push({
      children: holdsValues(compared.kind) ? compared.parts.map(add).filter(child => child !== undefined) : [],
      signature: groupOf =>
        compose(compared, part => {
          const child = isObject(part) ? indices.get(part) : undefined;
          return child === undefined ? leafText(part) : `@${groupOf(child)}`;
        }),
    });
  return { nodes, indices };
}

/** The graph with one node for each group, at the group's number. */
function merged(nodes: readonly GraphNode[], groups: readonly number[]): GraphNode[] {
  const firsts = new Map(groups.map((group, node) => [group, nodes[node]]));
  return Array.from({ length: firsts.size }, (_, group): GraphNode => {
    const node = firsts.get(group)!;
    return {
      children: node.children.map(child => groups[child]),
      signature: groupOf => node.signature(child => groupOf(groups[child])),
    };
  });
}

function graphText(root: object): string {
  const { nodes } = graphOf(root);
  const groups = partition(nodes);
  const distinct = merged(nodes, groups);
  // The numbers depend on how often equal parts occur, so they are given anew once each occurs once.
  const numbers = distinct.length < nodes.length ? partition(distinct) : [...distinct.keys()];
  const texts = merged(distinct, numbers).map(node => node.signature(number => number));
  return `@${numbers[groups[0]]} of ${texts.join(';')}`;
}

/** Gives the parts of these values texts that equal parts share. All of them together cost as much as one `canonicalText`. */
export function textsOfParts(values: readonly unknown[]): (part: unknown) => string {
  const { nodes, indices } = graphOf(values);
  const groups = partition(nodes);
  return part => {
    const index = indices.get(part);
    return index === undefined ? leafText(part) : `@${groups[index]}`;
  };
}

/** A text that two values share exactly when they are equal. */
export function canonicalText(value: unknown): string {
  return isObject(value) ? (treeText(value) ?? graphText(value)) : leafText(value);
}
