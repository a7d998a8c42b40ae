import { LONGEST_DELAY } from '../../clock/virtual-time/timer-log.js';
import type { Extent } from '../../explore/covered-ranges.js';
import { duration } from '../../printing/duration.js';
import type { CaseFactory } from '../../search/case-factory.js';
import type { CheckStatistics } from '../../search/check-statistics.js';
import { warning, type Warning } from '../../warnings/warning.js';

/** `timer-not-reached`. */
export function timerNotReached(
  { timers, ranges, total }: CheckStatistics,
  { cases, chooser }: CaseFactory,
): Warning[] {
  const extents = Object.values(ranges).flatMap(({ gaps, latencies }) => [gaps, latencies]);
  const reach = Math.max(0, ...extents.map((extent: Extent | undefined) => extent?.max ?? 0));
  const hasOpenGaps = cases.openRoles.has('events') && Object.values(ranges).some(({ gaps }) => gaps);
  const missed = [...timers]
    .filter(
      ([ms, { cases: count, fired }]) =>
        ms > reach &&
        ms <= LONGEST_DELAY &&
        count >= Math.min(3, total) &&
        (hasOpenGaps || (cases.openRoles.has('calls') && !fired)),
    )
    .sort(([a, first], [b, second]) => second.cases - first.cases || a - b);
  if (chooser || missed.length === 0) return [];
  const cause = `No gap or latency reached the subject's timer of ${duration(missed[0][0])}; the longest was ${duration(reach)}.`;
  return [
    warning('timer-not-reached', cause, 'Use explore in place of forAllObservable, or name the duration in around.'),
  ];
}
