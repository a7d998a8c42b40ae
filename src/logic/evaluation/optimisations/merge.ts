import { DeadlineQueue, Junction, type Residual } from '../residual.js';
import { IMPLIED, IMPLIES, IN_STEP, compare, type Comparing } from './implication.js';

/** Up to this many items, looking at each earlier one is faster than keeping an index of them. */
export const FEW = 8;

/** One residual that stands for both in an `and` (if `all`) or an `or`, when there is one. */
function combine(older: Residual, newer: Residual, all: boolean, comparing: Comparing): Residual | undefined {
  const queue = older.form === 'queue' && older.all === all ? older : undefined;
  comparing.firstMustStay = false;
  const relation = compare(queue ? queue.members[queue.to - 1] : older, newer, comparing);
  if (relation & (all ? IMPLIES : IMPLIED)) return older;
  if (!queue && !comparing.firstMustStay && relation & (all ? IMPLIED : IMPLIES)) return newer;
  if (!(relation & IN_STEP)) return undefined;
  return queue ? queue.append(newer) : new DeadlineQueue(all, [older, newer], 0, 2);
}

/**
 * Merges the items of one junction, `items[from]` up to `items[to]`, in place. Returns their new end.
 * If only some have changed since they were last merged, `changedKeys` has the keys of those.
 */
export function mergeItems(
  items: Residual[],
  from: number,
  to: number,
  all: boolean,
  comparing: Comparing,
  changedKeys?: readonly object[],
): number {
  const positions = to - from > FEW ? new Map<object, number[]>() : undefined;
  const onlyKeys = changedKeys !== undefined && changedKeys.length <= FEW ? changedKeys : undefined;
  let end = from;
  for (let index = from; index < to; index++) {
    const item = items[index];
    if (onlyKeys?.includes(item.key) === false) {
      items[end++] = item;
      continue;
    }
    const sameKey = positions?.get(item.key);
    const candidates = positions ? (sameKey?.length ?? 0) : end - from;
    let combined: Residual | undefined;
    for (let back = 1; back <= candidates && back <= FEW && combined === undefined; back++) {
      const position = sameKey ? sameKey[candidates - back] : end - back;
      if (items[position].key !== item.key) continue;
      combined = combine(items[position], item, all, comparing);
      if (combined !== undefined) items[position] = combined;
    }
    if (combined !== undefined) continue;
    if (sameKey) sameKey.push(end);
    else positions?.set(item.key, [end]);
    items[end++] = item;
  }
  if (end - from <= FEW) {
    for (let index = from; index < end; index++) {
      if (items[index].form === 'junction') items[index] = withoutRepeats(items, from, end, index, comparing);
    }
  }
  return end;
}

/**
 * In `x or (y and (x or z))` the inner `x` adds nothing, and likewise with `and` and `or` swapped.
 * An `until` whose operands stay pending would otherwise nest one level deeper with each letter.
 */
function withoutRepeats(items: Residual[], from: number, to: number, index: number, comparing: Comparing): Residual {
  const middle = items[index] as Junction;
  const inner = middle.items[middle.items.length - 1];
  if (inner.form !== 'junction' || inner.all === middle.all) return middle;
  const outer = items.slice(from, to);
  const covers = inner.all ? IMPLIES : IMPLIED;
  const kept = inner.items.filter(
    (item, position) =>
      position === inner.items.length - 1 || !outer.some(other => compare(other, item, comparing) & covers),
  );
  if (kept.length === inner.items.length) return middle;
  const rest = join(inner.all, kept);
  const parts = middle.items
    .slice(0, -1)
    .concat(rest.form === 'junction' && rest.all === middle.all ? rest.items : rest);
  return join(middle.all, parts.slice(0, mergeItems(parts, 0, parts.length, middle.all, comparing)));
}

function join(all: boolean, items: readonly Residual[]): Residual {
  return items.length === 1 ? items[0] : new Junction(all, items);
}
