import { wrongType } from '../arguments/checks.js';
import { isFault, type Delivery } from '../prefix/delivery.js';
import type { Prefix } from '../prefix/prefix.js';
import { Sparse, isStream, prefixOf, toSparse } from '../prefix/sparse.js';
import { isPlainObject } from '../values/kinds.js';
import { decode, encode } from './codec.js';

/**
 * What `streamGen.unreliable` did to a stream, by tick; undefined if nothing, or if a file cannot hold a lost record.
 * A tick with a fault has `{ kind: 'arrived' | 'duplicate', delay }` for each record that came. Between those stand
 * `{ kind: 'dropped', record }` and `{ kind: 'delayed', delay, record }` for those that were sent then and did not come.
 */
export function encodeNetwork(part: unknown): unknown {
  const deliveries = isStream(part) ? toSparse('The input', part).deliveries?.() : undefined;
  const faulty = (deliveries?.ticks ?? [])
    .map((tick, index) => [tick, deliveries!.batches[index]] as const)
    .filter(([, batch]) => batch.some(isFault));
  try {
    return faulty.length > 0 ? encode(Object.fromEntries(faulty), 'report', 'network') : undefined;
  } catch {
    // It only adds to the report, so the case is worth keeping without it.
    return undefined;
  }
}

function isDelivery(entry: unknown): boolean {
  if (!isPlainObject(entry)) return false;
  const { kind, delay } = entry;
  const hasDelay = Number.isInteger(delay) && (delay as number) >= (kind === 'delayed' ? 1 : 0);
  return kind === 'dropped' || (['arrived', 'duplicate', 'delayed'].includes(kind as string) && hasDelay);
}

/** A kept stream with what `encodeNetwork` wrote of it. */
export function withNetwork(part: unknown, json: unknown): unknown {
  if (json === undefined || !isStream(part)) return part;
  const deliveries = toSparse<Delivery>('its network', prefixOf(decode(json) as Prefix<Delivery>));
  const damaged = deliveries.batches.find(batch => !batch.every(isDelivery));
  if (damaged) wrongType('a tick of its network', 'a list of deliveries', damaged);
  const { ticks, batches, length, extras } = toSparse('its input', part);
  return new Sparse(ticks, batches, length, extras, () => deliveries).toPrefix();
}
