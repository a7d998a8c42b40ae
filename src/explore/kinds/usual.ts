import type { RandomDraws } from '../random-draws.js';
import type { CaseKind } from './case-kind.js';

// `npm run bench:search` moves with these.

type Sizes = readonly (readonly [weight: number, range: readonly [least: number, most: number]])[];

const SIZES: Sizes = [
  [42, [0, 5]],
  [36, [4, 20]],
  [17, [20, 60]],
  [2, [60, 149]],
  [2, [150, 300]],
  [1, [300, 600]],
];
/** These cost too much for a search of the usual length. */
const LONG_SEARCH_SIZES: Sizes = [...SIZES, [2, [600, 2500]]];

function drawSize(draws: RandomDraws, sizes: Sizes): number {
  const [least, most] = draws.weighted(sizes);
  return draws.between(least, most);
}

/** Each generator draws a pattern of its own. */
export const USUAL: CaseKind = {
  mostTicks: Infinity,
  size: draws => drawSize(draws, SIZES),
  leastChance: draws => draws.between(0, 99) / 100,
  eventCount: (_bounds, _draws, usual) => usual(),
  faultCount: ({ max }, draws) =>
    draws.weighted([
      [1, 0],
      [5, 1],
      [2, 2],
      [2, max],
    ]),
  pattern: (_spec, _count, _affordableTicks, draws, usual) => draws.weighted(usual),
  longestStep: () => Infinity,
};

/** The same once the usual hundred cases have gone by, now and then with thousands of events. */
export const USUAL_IN_LONG_SEARCH: CaseKind = { ...USUAL, size: draws => drawSize(draws, LONG_SEARCH_SIZES) };
