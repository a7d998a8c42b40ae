import type { CaseKind } from './case-kind.js';
import { USUAL } from './usual.js';

/** The length of the first pilot. Each may be longer than the one before, which may have shown that time has a cost. */
const FIRST_TICKS = 1000;
const GROWTH = 2.5;
const FEWEST_EVENTS = 3;
const MOST_EVENTS = 25;
/** These spread their events over all the time that they may take, which shows whether time has a cost. */
const SPREAD_OUT = [3, 6, 9];

const spreadOut: CaseKind['pattern'] = (spec, count, affordableTicks, draws, usual) =>
  spec.role === 'calls' ? draws.weighted(usual) : () => () => Math.floor(affordableTicks / count);

/** A case to learn from, after so many others. It is neither empty nor huge. */
export const pilot = (earlier: number): CaseKind => ({
  ...USUAL,
  mostTicks: Math.floor(FIRST_TICKS * GROWTH ** earlier),
  size: draws => draws.between(FEWEST_EVENTS, MOST_EVENTS),
  // A faulty clock would teach durations that the subject does not have.
  faultCount: () => 0,
  ...(SPREAD_OUT.includes(earlier) && { pattern: spreadOut }),
});
