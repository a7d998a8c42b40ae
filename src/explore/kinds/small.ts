import type { CaseKind } from './case-kind.js';

/** The most events that a stream has beyond its least. */
const MOST_EVENTS = 4;
/** Only a duration that is affordable has such a chance. */
const NEARLY_CERTAIN = 0.99;

/** Its input is small and soon over, which leaves time for a long watch. */
export const small = (kind: CaseKind): CaseKind => ({
  ...kind,
  leastChance: () => NEARLY_CERTAIN,
  eventCount: ({ min, max, open }, draws) => Math.min(open ? Infinity : max, min + draws.between(0, MOST_EVENTS)),
});
