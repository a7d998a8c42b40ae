import { Sparse } from '../../prefix/sparse.js';
import type { StreamArbitrary } from '../arbitraries.js';
import { sizeOf } from '../sizes.js';
import { published, sparseOf } from '../sparse-arbitraries.js';

/**
 * The stream with each record replaced by `{ time, value }`, where `time` is its tick; 0 for a starting value.
 * `unreliable` around it then delivers records after their times, and out of order.
 *
 * @example streamGen.unreliable(streamGen.stamped(streamGen.events(clicks)), { maxDelay: 5 })
 */
export function stamped<T>(stream: StreamArbitrary<T>): StreamArbitrary<{ time: number; value: T }> {
  const withTimes = sparseOf('streamGen.stamped', stream).map(({ ticks, batches, length, extras, deliveries }) => {
    const { ending, initial } = extras;
    return new Sparse(
      ticks,
      batches.map((batch, index) => batch.map(value => ({ time: ticks[index], value }))),
      length,
      { ...(ending && { ending }), ...('initial' in extras && { initial: { time: 0, value: initial as T } }) },
      deliveries,
    );
  });
  return published(withTimes, sizeOf(stream));
}
