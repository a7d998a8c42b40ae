import { duration } from '../../printing/duration.js';
import type { CheckStatistics } from '../../search/check-statistics.js';
import { warning, type Warning } from '../../warnings/warning.js';

/** `deadline-not-reached`. */
export function deadlineNotReached({ unreachedDeadline: ms }: CheckStatistics): Warning[] {
  if (ms === undefined) return [];
  const cause = `No latency reached the deadline of ${duration(ms)}, and the property fails when one does: this pass holds only for a quick server.`;
  const cure = 'Handle a slow server, as with timeout(). Or give the fake a maxLatency, which says how slow it can be.';
  return [warning('deadline-not-reached', cause, cure)];
}
