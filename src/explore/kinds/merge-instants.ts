import type { Range } from '../../drafts/draft.js';
import type { Part } from '../../drafts/part.js';
import type { RandomDraws } from '../random-draws.js';
import { sharedCount } from '../shared-count.js';

/** A stream's events are among this many times as many free instants: the more, the more streams overlap. */
const SPREADS = [2, 4, Infinity];

/** The instants that a schedule has for a `mergeMap`. Each goes to one of its inner streams. */
export class MergeInstants {
  private readonly total: number;
  private readonly spread: number;

  constructor(
    private free: readonly number[],
    draws: RandomDraws,
  ) {
    this.total = free.length;
    this.spread = draws.pick(SPREADS);
  }

  /** The ticks of a part's events, from its start. If the schedule ends too soon, they go on with gaps of their own. */
  take(bounds: Range, part: Part, nextGap: () => number, draws: RandomDraws): number[] {
    const count = sharedCount(bounds, part, this.total, draws, () => draws.between(bounds.min, bounds.max));
    const isOuter = part.outer !== undefined;
    const later = [...this.free.keys()].filter(index => this.free[index] >= part.start);
    const chosen = isOuter && part.copies === 1 ? later : later.slice(0, Math.max(1, count) * this.spread);
    while (chosen.length > count) chosen.splice(draws.between(0, chosen.length - 1), 1);
    const ticks = chosen.map(index => this.free[index] - part.start);
    // The event of an outer stream is not emitted, so it leaves its instant free.
    if (!isOuter) this.free = this.free.filter((_, index) => !chosen.includes(index));
    while (ticks.length < Math.min(count, this.total)) ticks.push((ticks.at(-1) ?? 0) + nextGap());
    return ticks;
  }
}
