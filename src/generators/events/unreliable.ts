import * as fc from 'fast-check';
import { checkChoice, checkOptions } from '../../arguments/checks.js';
import { isArrival, type Delivery } from '../../prefix/delivery.js';
import { Sparse, deliveriesOf, sparseFrom, timedRecords } from '../../prefix/sparse.js';
import { asShrinks } from '../../drafts/as-shrinks.js';
import type { StreamArbitrary } from '../arbitraries.js';
import { tickRange } from '../../drafts/draft.js';
import type { Drawn } from '../../drafts/steps-arbitrary.js';
import { sizeOf } from '../sizes.js';
import { published, sparseOf, type SparseArbitrary } from '../sparse-arbitraries.js';
import { Fates, delaysOf } from './fates.js';

type Sent<T> = readonly [stream: fc.Value<Sparse<T>>, fates: fc.Value<Drawn[]>];

/** What the fates do to a prefix, on top of what an earlier network did. It is in the order of `delivered`. */
function deliveriesAfter(prefix: Sparse<unknown>, fates: readonly Drawn[], length: number): Sparse<Delivery> {
  const records = timedRecords(prefix);
  let index = 0;
  const timed = timedRecords(deliveriesOf(prefix)).flatMap(([tick, before]): [number, Delivery][] => {
    if (!isArrival(before)) return [[tick, before]];
    const record = records[index]?.[1];
    const delays = delaysOf(fates[index++]).sort((a, b) => a - b);
    if (delays.length === 0) return [[tick, { kind: 'dropped', record }]];
    const copies = delays.map((delay, copy): [number, Delivery] => [
      tick + delay,
      { kind: copy > 0 ? 'duplicate' : before.kind, delay: before.delay + delay },
    ]);
    return delays[0] > 0 ? [[tick, { kind: 'delayed', delay: delays[0], record }], ...copies] : copies;
  });
  return sparseFrom(
    timed.sort(([a], [b]) => a - b),
    length,
  );
}

function delivered<T>(sent: Sent<T>): fc.Value<Sparse<T>> {
  const [{ value: prefix }, { value: fates }] = sent;
  const arrivals = timedRecords(prefix).flatMap(([tick, record], index) =>
    delaysOf(fates[index]).map((delay): [number, T] => [tick + delay, record]),
  );
  arrivals.sort(([a], [b]) => a - b);
  const length = Math.max(prefix.length, (arrivals.at(-1)?.[0] ?? -1) + 1);
  const { ticks, batches } = sparseFrom(arrivals);
  const deliveries = (): Sparse<Delivery> => deliveriesAfter(prefix, fates, length);
  return new fc.Value(new Sparse(ticks, batches, length, prefix.extras, deliveries), sent);
}

/** Not a `chain`, which would draw new fates each time that the stream shrinks. */
class Network<T> extends fc.Arbitrary<Sparse<T>> {
  constructor(
    private readonly stream: SparseArbitrary<T>,
    private readonly fates: Fates,
  ) {
    super();
  }

  generate(random: fc.Random, bias: number | undefined): fc.Value<Sparse<T>> {
    const stream = this.stream.generate(random, bias);
    return delivered([stream, this.fates.generate(random, bias, timedRecords(stream.value_).length)]);
  }

  canShrinkWithoutContext(_value: unknown): _value is Sparse<T> {
    return false;
  }

  shrink(_value: Sparse<T>, context: unknown): ReturnType<SparseArbitrary<T>['shrink']> {
    return asShrinks(this.shrinks(context as Sent<T>));
  }

  private *shrinks([stream, fates]: Sent<T>): Generator<fc.Value<Sparse<T>>> {
    for (const simpler of this.fates.shrink(fates.value_, fates.context)) yield delivered([stream, simpler]);
    for (const simpler of this.stream.shrink(stream.value_, stream.context)) yield delivered([simpler, fates]);
  }
}

/**
 * The stream as a bad network delivers it: records come up to `maxDelay` ticks late, and so out of order; with
 * `duplicates`, some come twice; with `drops`, some never. An ending waits for them. It shrinks towards a perfect network.
 * Half of the cases are extreme: a record is as late as allowed, or that far from its duplicate, and others are on time.
 * A failure's timeline says which records were dropped, delayed or doubled.
 *
 * @example streamGen.unreliable(streamGen.numbered(messages), { maxDelay: 100, duplicates: true })
 */
export function unreliable<T>(
  stream: StreamArbitrary<T>,
  options: { maxDelay?: number; duplicates?: boolean; drops?: boolean },
): StreamArbitrary<T> {
  const owner = 'streamGen.unreliable';
  checkOptions(owner, options, ['maxDelay', 'duplicates', 'drops']);
  const { maxDelay = 0, duplicates, drops } = options;
  checkChoice(`${owner}: duplicates`, duplicates, [true, false]);
  checkChoice(`${owner}: drops`, drops, [true, false]);
  const fates = new Fates(tickRange(owner, 'Delay', { max: maxDelay }, 0), { duplicates, drops });
  return published(new Network(sparseOf(owner, stream), fates), sizeOf(stream));
}
