import type { CaseKind } from './case-kind.js';
import { USUAL } from './usual.js';

// The last table of `npm run bench:search` moves with these numbers.
const FEWEST_EVENTS = 30;
const USUAL_EVENTS = 120;
const MOST_EVENTS = 800;
/** It lasts for up to this many of its span. */
const SPANS = 2;

/**
 * A record in nearly every batch, for at least a span of ticks. A watermark moves only with records, so only then is
 * one that comes late at the end of its window overtaken in time.
 */
export const steady = (span: number): CaseKind => ({
  ...USUAL,
  size: draws =>
    Math.min(MOST_EVENTS, draws.between(Math.max(FEWEST_EVENTS, span), Math.max(USUAL_EVENTS, SPANS * span))),
  pattern({ role }, count, _affordableTicks, draws, usual) {
    if (role !== 'events') return draws.weighted(usual);
    const gap = Math.max(1, Math.ceil(span / Math.max(1, count)));
    const jitter = draws.pick([0, 0, gap]);
    return () => () => gap + draws.between(-jitter, jitter);
  },
});
