import type { GapPattern } from '../gap-patterns.js';
import type { CaseKind } from './case-kind.js';
import { USUAL } from './usual.js';

// The races of `npm run bench:search` move with these numbers.
const FEWEST_EVENTS = 12;
const MOST_EVENTS = 80;
/** How many waits divide the events. */
const WAITS = [1, 1, 1, 2, 3];
/** A wait is longer than its duration by at most this part of it. */
const OVERSHOOT = 0.1;

/** The share of the streams whose bursts lie across the end of a period instead. */
const STRADDLING = 0.25;
/** The share of the waits that outlast every duration. */
const LONGEST_WAITS = 0.5;

const waitingBetween: GapPattern = (draws, { durations, count }) => {
  const waits = draws.pick(WAITS);
  const size = Math.ceil(count / (waits + 1));
  const most = draws.pick([0, 1, Math.min(...durations) / count]);
  const wait = (duration: number): number =>
    duration + draws.pick([0, 1, 1, draws.between(1, 1 + OVERSHOOT * duration)]);
  return position => {
    if (position === 0 || position % size > 0) return draws.between(0, most);
    return wait(draws.happens(LONGEST_WAITS) ? Math.max(...durations) : draws.pick(durations));
  };
};

/** One event opens a period; a burst comes just before that ends, and another just after. */
const acrossTheEnd: GapPattern =
  (_draws, { focus, count }) =>
  position =>
    position === 1 ? Math.max(0, focus - 1) : position === count >> 1 ? 2 : 0;

/** A burst, a wait of one of the subject's durations, and another burst: what takes a limiter or a breaker through its states. */
export const BURSTS: CaseKind = {
  ...USUAL,
  size: draws => draws.between(FEWEST_EVENTS, MOST_EVENTS),
  pattern: ({ role }, _count, _affordableTicks, draws, usual) =>
    role === 'events' ? (draws.happens(STRADDLING) ? acrossTheEnd : waitingBetween) : draws.weighted(usual),
};
