import { canonicalText } from '../../values/canonical-text.js';
import type { Sameness } from './options.js';

/** A call that is about to start. */
export interface NewCall {
  readonly id: number;
  readonly tick: number;
  /** Gives a plain copy. */
  readonly request: () => unknown;
}

/** Says which entry of one fake's script each call of one run gets. */
export interface CallPlaces {
  placeOf(call: NewCall): number;
  /** Told that a call was answered or has failed. */
  noteOutcome?(id: number, hasFailed: boolean): void;
}

/** The places that the runs of a case have given out at one fake, by what identifies a call. */
export type PlaceTable = Map<string, number>;

function placeIn(table: PlaceTable, key: string, ifNew: number): number {
  if (!table.has(key)) table.set(key, ifNew);
  return table.get(key)!;
}

/** Each request gets the next entry when it first comes, and another after each failure in a row. */
function byRequest(table: PlaceTable): CallPlaces {
  const failures = new Map<string, number>();
  const open = new Map<number, { readonly request: string; readonly failed: number }>();
  return {
    placeOf(call) {
      const request = canonicalText(call.request());
      const failed = failures.get(request) ?? 0;
      open.set(call.id, { request, failed });
      return placeIn(table, `${failed} ${request}`, table.size);
    },
    noteOutcome(id, hasFailed) {
      const call = open.get(id);
      // From the call's own count, so that two equal calls that fail side by side count once.
      if (call) failures.set(call.request, hasFailed ? call.failed + 1 : 0);
      open.delete(id);
    },
  };
}

/** The same request in the same tick fares alike, even if calls were added or swapped. Any other goes by its number. */
function byRequestAndTick(table: PlaceTable): CallPlaces {
  const counts = new Map<string, number>();
  return {
    placeOf({ id, tick, request }) {
      const key = `${tick} ${canonicalText(request())}`;
      const earlier = counts.get(key) ?? 0;
      counts.set(key, earlier + 1);
      return placeIn(table, `${earlier} ${key}`, id);
    },
  };
}

/** How one run finds its places in a table that it shares with the other; undefined if calls go by their numbers. */
export function callPlacesFor({ by, ignore }: Sameness): ((table: PlaceTable) => CallPlaces) | undefined {
  if (by === 'settled') return byRequest;
  return ignore.includes('calls') || ignore.includes('order-in-tick') ? byRequestAndTick : undefined;
}
