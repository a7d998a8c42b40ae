import type { Coverage } from '../../logic/evaluation/coverage.js';
import { printFunction } from '../../printing/print.js';
import { warning, type Warning } from '../../warnings/warning.js';

/** `one-event-at-a-time`. */
export function oneEventAtATime(coverage: Coverage): Warning[] {
  return coverage.splitTicks.lost().map(({ owner, pick }) => {
    const cause = `${owner} sees one event at a time. ${printFunction(pick)} held for a whole tick, but never for one event.`;
    const cure =
      "For a whole tick, use always(l => …); to count, use rules.atMost; for calls at once, read the fake's open.";
    return warning('one-event-at-a-time', cause, cure);
  });
}
