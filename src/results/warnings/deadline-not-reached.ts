import { duration } from '../../printing/duration.js';
import type { CheckStatistics } from '../../search/check-statistics.js';
import { warning, type Warning } from '../../warnings/warning.js';

/** `deadline-not-reached`. */
export function deadlineNotReached({ unreachedDeadline }: CheckStatistics): Warning[] {
  if (unreachedDeadline === undefined) return [];
  const { ms, by } = unreachedDeadline;
  if (by === 'gap')
    return [
      warning(
        'deadline-not-reached',
        `The property fails when an answer begins, and then stalls past the deadline of ${duration(ms)}: this pass holds only for a quick server.`,
        'Let the time-out cover the whole body or stream. Or give the fake a maxGap, which says how long it can stall.',
      ),
    ];
  const cause = `No latency reached the deadline of ${duration(ms)}, and the property fails when one does: this pass holds only for a quick server.`;
  const cure = 'Handle a slow server, as with timeout(). Or give the fake a maxLatency, which says how slow it can be.';
  return [warning('deadline-not-reached', cause, cure)];
}
