import * as fc from 'fast-check';
import { checkDenseTicks } from '../../prefix/prefix.js';
import { Sparse, toSparse } from '../../prefix/sparse.js';
import { isArray } from '../../values/kinds.js';
import { checkArbitrary, markBatches, type BatchArbitrary, type StreamArbitrary } from '../arbitraries.js';
import { between, some } from '../many-draws.js';
import { silence } from '../prefixes.js';
import { BATCH_SIZE, EMPTY_BATCH_SIZE, sizeOf, sumOfSizes, withSize } from '../sizes.js';
import { published } from '../sparse-arbitraries.js';
import * as temporal from './temporal.js';

function now<T>(batch: BatchArbitrary<T>): StreamArbitrary<T> {
  const streams = checkArbitrary('batchGen: the batch generator', batch).map(records => {
    if (!isArray(records)) return toSparse<T>('batchGen: a generated stream', [records]);
    return records.length > 0 ? new Sparse([0], [records], 1) : silence(1);
  });
  return published(streams, sizeOf(batch));
}

/** Generators of batches, and of streams that have a generated batch at chosen ticks. */
export const batchGen = {
  /** The empty batch. */
  empty: <T = never>(): BatchArbitrary<T> =>
    markBatches<T>(
      withSize(
        fc.constant(null).map(() => []),
        EMPTY_BATCH_SIZE,
      ),
    ),
  /** A batch of fast-check's default size. */
  of: <T>(record: fc.Arbitrary<T>): BatchArbitrary<T> => markBatches(some('batchGen.of', record, BATCH_SIZE)),
  /** A batch of exactly `n` records. */
  ofN: <T>(n: number, record: fc.Arbitrary<T>): BatchArbitrary<T> =>
    markBatches(between('batchGen.ofN', n, n, record, BATCH_SIZE)),
  /** A batch of `n` to `m` records. */
  ofNtoM: <T>(n: number, m: number, record: fc.Arbitrary<T>): BatchArbitrary<T> =>
    markBatches(between('batchGen.ofNtoM', n, m, record, BATCH_SIZE)),
  /** One batch with the records of all the batches, in order. */
  union: <T>(...batches: BatchArbitrary<T>[]): BatchArbitrary<T> =>
    markBatches(
      withSize(
        fc
          .tuple(...batches.map(batch => checkArbitrary('batchGen.union: the generator', batch)))
          .map(all => ([] as T[]).concat(...all)),
        sumOfSizes('batchGen.union', batches),
      ),
    ),
  /** A stream of one batch. */
  now,
  /** `times` empty batches, then the batch. */
  next: <T>(batch: BatchArbitrary<T>, times?: number): StreamArbitrary<T> => temporal.next(now(batch), times),
  /** `timeout` fresh batches. */
  always: <T>(batch: BatchArbitrary<T>, timeout: number): StreamArbitrary<T> => temporal.always(now(batch), timeout),
  /** From 0 to `timeout - 1` empty batches, then the batch. */
  eventually: <T>(batch: BatchArbitrary<T>, timeout: number): StreamArbitrary<T> =>
    temporal.eventually(now(batch), checkDenseTicks('batchGen.eventually: the timeout', timeout, 1)),
  /** From 0 to `timeout - 1` batches of `hold`, then one of `goal`. */
  until: <T>(hold: BatchArbitrary<T>, goal: BatchArbitrary<T>, timeout: number): StreamArbitrary<T> =>
    temporal.until(now(hold), now(goal), timeout),
  /** `timeout` batches of `hold`; or up to that many, the last of them united with one of `trigger`. */
  release: <T>(trigger: BatchArbitrary<T>, hold: BatchArbitrary<T>, timeout: number): StreamArbitrary<T> =>
    temporal.release(now(trigger), now(hold), timeout),
};
