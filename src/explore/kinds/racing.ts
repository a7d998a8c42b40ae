import { FLOOD, RACES } from '../gap-patterns.js';
import type { CaseKind } from './case-kind.js';

/** The most events that a stream has, since later ones would repair what the race left wrong. */
const MOST_EVENTS = 3;

/** It is about one race at a fake, whose slow call is as slow as it may be. */
export const racing = (kind: CaseKind): CaseKind => ({
  ...kind,
  eventCount: ({ min, max, open }, draws) =>
    Math.min(open ? Infinity : max, Math.max(min, draws.between(1, MOST_EVENTS))),
  pattern({ role, races }, count, _affordableTicks, draws, usual) {
    if (role === 'calls') return draws.weighted(races ? RACES[races] : usual);
    return draws.weighted(role === 'ending' || count >= FLOOD ? usual : RACES.events);
  },
  longestStep: ({ races, ticks }) => (races ? ticks.max : Infinity),
});
