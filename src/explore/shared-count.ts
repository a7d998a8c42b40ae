import type { Range } from '../drafts/draft.js';
import type { Part } from '../drafts/part.js';
import type { RandomDraws } from './random-draws.js';

/**
 * How many events a part of a `mergeMap` gets, of so many for the whole. `alone` draws the count of a stream by itself.
 * About one stream of each kind gets that if its count has a bound, so that the bound is reached.
 */
export function sharedCount(
  { min, max, open }: Range,
  { shareOf, copies, isFirst }: Part,
  events: number,
  draws: RandomDraws,
  alone: () => number,
): number {
  const most = Math.round(2 * shareOf(events));
  if (!open && (max <= min + most || draws.happens(1 / copies))) return alone();
  // Probes are built from the first stream.
  return min + draws.between(isFirst ? Math.min(1, most) : 0, most);
}
