import * as fc from 'fast-check';
import { Sparse, isStream, toSparse } from '../prefix/sparse.js';
import type { Case } from '../run/case.js';
import { mapInputs } from '../run/named-inputs.js';
import { isArray, isPlainObject } from '../values/kinds.js';

/** How far inside a stream or a script such values are looked for. */
const DEEPEST = 12;

const used = new WeakSet<object>();

/** Not by the `cloneMethod` of the whole, since that of fast-check's tuples and records drops their last parts. */
function renewed<T>(value: T, depth: number, seen: Map<unknown, unknown>): T {
  if (!isArray(value) && !isPlainObject(value)) {
    if (!fc.hasCloneMethod(value)) return value;
    if (used.has(value)) return value[fc.cloneMethod]();
    used.add(value);
    return value;
  }
  if (depth === DEEPEST || seen.has(value)) return (seen.get(value) ?? value) as T;
  seen.set(value, value);
  const fields: PropertyDescriptorMap = Object.getOwnPropertyDescriptors<object>(value);
  let isChanged = false;
  for (const field of Object.values(fields).filter(each => 'value' in each)) {
    const before: unknown = field.value;
    field.value = renewed(before, depth + 1, seen);
    isChanged ||= !Object.is(field.value, before);
  }
  if (!isChanged) return value;
  const blank: unknown = isArray(value) ? [] : Object.create(Object.getPrototypeOf(value) as object | null);
  seen.set(value, Object.defineProperties(blank, fields));
  return blank as T;
}

function renewedPart(part: unknown): unknown {
  const seen = new Map<unknown, unknown>();
  if (!isStream(part)) return renewed(part, 0, seen);
  const { ticks, batches, length, extras, deliveries } = toSparse('The input', part);
  const [newBatches, newExtras] = [renewed(batches, 0, seen), renewed(extras, 0, seen)];
  const isSame = newBatches === batches && newExtras === extras;
  return isSame ? part : new Sparse(ticks, newBatches, length, newExtras, deliveries);
}

function hasState({ origin }: Case): boolean {
  if (origin === undefined) return false;
  const { input, recording } = origin;
  return input.hasToBeCloned || recording.drafts.some(({ steps }) => steps.some(({ value }) => value?.hasToBeCloned));
}

/** A generated case that is ready to run. A value that keeps state, as that of `fc.context` does, serves one run only. */
export function withFreshInput(tried: Case): Case {
  return hasState(tried) ? { ...tried, input: mapInputs(tried.input, renewedPart) } : tried;
}
