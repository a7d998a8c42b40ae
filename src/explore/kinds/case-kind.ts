import type { Range, Spec } from '../../drafts/draft.js';
import type { GapPattern, Weighted } from '../gap-patterns.js';
import type { RandomDraws } from '../random-draws.js';

/**
 * What sets one kind of case apart. `GapPlanner` asks it at each choice, and gives it the usual answer as the last
 * argument, so a kind is made from another by replacing what it does differently.
 */
export interface CaseKind {
  /** A limit on its length besides what was learnt. */
  readonly mostTicks: number;
  /** How many events most of its streams get. */
  size(draws: RandomDraws): number;
  /** It waits for a duration that it cannot afford only if that has a greater chance than this. */
  leastChance(draws: RandomDraws): number;
  /** How many events a stream gets. */
  eventCount(bounds: Range, draws: RandomDraws, usual: () => number): number;
  /** How many faults a clock gets. */
  faultCount(bounds: Range, draws: RandomDraws): number;
  /** The timing of one generator's steps, in a case that can afford so many ticks. */
  pattern(spec: Spec, count: number, affordableTicks: number, draws: RandomDraws, usual: Weighted): GapPattern;
  /** The longest that a pattern may ask for. A longer step than the user allows is otherwise drawn anew. */
  longestStep(spec: Spec): number;
}
