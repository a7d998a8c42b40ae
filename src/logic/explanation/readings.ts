import { printKey } from '../../printing/print.js';
import { isArray, isObject, kindOf } from '../../values/kinds.js';
import type { Instant } from '../evaluation/node-evaluation.js';
import { formulaTracking } from '../syntax/formula-tracking.js';
import { bodyOf, type Node } from '../syntax/formula.js';
import type { Cause } from './verdict.js';

/** A part of a letter that a predicate, or the body of a binder, read. */
export interface Reading {
  readonly path: string;
  readonly value: unknown;
  /** For a list, the last record that it looked at: the one that decided an `every` or a `some`. */
  last?: { readonly value: unknown };
}

// A registered symbol, so that one build of the package can explain what the other evaluated.
const READINGS = Symbol.for('rxjs-ltl.readings');
const WANTED = Symbol.for('rxjs-ltl.wanted');
const DEEPEST_PATH = 6;

function readingsOn(node: Node, { letter, time }: Instant): Reading[] {
  const readings = new Map<string, Reading>();
  const spy = (value: unknown, path: string, depth: number): unknown => {
    const reading = readings.get(path) ?? { path, value };
    readings.set(path, reading);
    if (!isObject(value) || depth === DEEPEST_PATH || (kindOf(value) !== 'Object' && !isArray(value))) return value;
    // Records themselves are handed on as they are, since a predicate may compare them by identity.
    const get = (_: object, key: string | symbol): unknown => {
      const part: unknown = Reflect.get(value, key);
      if (isArray(value) && typeof key === 'string' && /^\d+$/.test(key)) reading.last = { value: part };
      if (isArray(value) || typeof key === 'symbol' || typeof part === 'function') return part;
      return spy(part, path ? `${path}.${printKey(key)}` : printKey(key), depth + 1);
    };
    // The target is a copy, since a proxy may not stand in for the parts of a frozen object.
    return new Proxy(isArray(value) ? [...value] : { ...value }, { get });
  };
  try {
    const spied = spy(letter, '', 0);
    if (node.atom) node.atom.test(spied, time);
    else bodyOf(node, spied, time);
  } catch {
    // It does not work on a proxy. What it read until then still says something.
  }
  formulaTracking.built = false;
  const paths = [...readings.keys()];
  return [...readings.values()].filter(({ path }) => path !== '' && !paths.some(other => other.startsWith(`${path}.`)));
}

/** Lets the cause of a bare predicate or a binder tell what that read. It is run again for it, but only when asked. */
export function withReadings(cause: Cause, node: Node, at: Instant): Cause {
  let readings: Reading[] | undefined;
  return Object.defineProperty(cause, READINGS, {
    get: () => (readings ??= isObject(at.letter) ? readingsOn(node, at) : []),
  });
}

/** The parts of its letter that a bare predicate or a binder read. */
export function readingsOf(cause: Cause): readonly Reading[] {
  return (cause as { [READINGS]?: Reading[] })[READINGS] ?? [];
}

/** Lets a cause tell which record its atom looked for in vain. */
export function withWanted(cause: Cause, record: unknown): Cause {
  return Object.defineProperty(cause, WANTED, { value: [record] });
}

/** That record, in a list that is empty for any other cause. */
export function wantedBy(cause: Cause): readonly unknown[] {
  return (cause as { [WANTED]?: unknown[] })[WANTED] ?? [];
}
