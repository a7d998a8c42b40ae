import { misuse } from '../arguments/checks.js';
import { flatten } from '../collections/flatten.js';
import { checkTicks, type Batch, type PrefixExtras } from '../prefix/prefix.js';
import type { Delivery } from '../prefix/delivery.js';
import { Sparse, deliveriesOf } from '../prefix/sparse.js';

/** A prefix, and the tick at which it starts. */
export type Placed<T> = readonly [start: number, prefix: Sparse<T>];

/** Returns the prefix, or throws if it has an ending or an initial value, which would be lost. */
export function checkBare<T>(owner: string, prefix: Sparse<T>): Sparse<T> {
  if (!('ending' in prefix.extras || 'initial' in prefix.extras)) return prefix;
  throw misuse(
    new TypeError(`${owner} cannot combine streams that have an ending or an initial value. Add those last.`),
  );
}

/** Batches with their ticks in any order, as one batch for each tick in order. */
function mergeByTick<T>(ticks: readonly number[], batches: readonly Batch<T>[]): [number[], Batch<T>[]] {
  const order = [...ticks.keys()].sort((a, b) => ticks[a] - ticks[b]);
  const mergedTicks: number[] = [];
  const merged: Batch<T>[] = [];
  for (let from = 0; from < order.length;) {
    const tick = ticks[order[from]];
    const together: Batch<T>[] = [];
    while (ticks[order[from]] === tick) together.push(batches[order[from++]]);
    mergedTicks.push(tick);
    merged.push(together.length === 1 ? together[0] : flatten(together));
  }
  return [mergedTicks, merged];
}

function unite<T>(owner: string, parts: readonly Placed<T>[], extras?: PrefixExtras<T>): Sparse<T> {
  const allTicks: number[] = [];
  const allBatches: Batch<T>[] = [];
  let length = 0;
  let inOrder = true;
  let isUnreliable = false;
  for (const [start, prefix] of parts) {
    inOrder &&= start >= length;
    isUnreliable ||= prefix.deliveries !== undefined;
    length = Math.max(length, start + prefix.length);
    for (const tick of prefix.ticks) allTicks.push(start + tick);
    for (const batch of prefix.batches) allBatches.push(batch);
  }
  const [ticks, batches] = inOrder ? [allTicks, allBatches] : mergeByTick(allTicks, allBatches);
  return new Sparse(
    ticks,
    batches,
    checkTicks(`${owner}: the length`, length, 0),
    extras,
    isUnreliable ? () => unitedDeliveries(owner, parts) : undefined,
  );
}

function unitedDeliveries(owner: string, parts: readonly Placed<unknown>[]): Sparse<Delivery> {
  return unite(
    owner,
    parts.map(([start, prefix]): Placed<Delivery> => [start, deliveriesOf(prefix)]),
  );
}

/** Unites prefixes batch by batch, each from its own start. */
export function overlay<T>(owner: string, parts: readonly Placed<T>[]): Sparse<T> {
  for (const [, prefix] of parts) checkBare(owner, prefix);
  return unite(owner, parts);
}

/** Joins prefixes end to end. The first may have an initial value, and the last an ending. */
export function concatenate<T>(owner: string, prefixes: readonly Sparse<T>[]): Sparse<T> {
  const extras = {};
  let end = 0;
  const parts = prefixes.map((prefix, index): Placed<T> => {
    if (('initial' in prefix.extras && index > 0) || ('ending' in prefix.extras && index < prefixes.length - 1))
      checkBare(owner, prefix);
    Object.assign(extras, prefix.extras);
    const start = end;
    end += prefix.length;
    return [start, prefix];
  });
  return unite(owner, parts, extras);
}

/** A prefix of empty batches. */
export function silence(ticks: number): Sparse<never> {
  return new Sparse([], [], ticks);
}
