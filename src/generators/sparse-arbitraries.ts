import * as fc from 'fast-check';
import type { Prefix } from '../prefix/prefix.js';
import { Sparse, toSparse } from '../prefix/sparse.js';
import { isArray } from '../values/kinds.js';
import { checkStreams, type StreamArbitrary } from './arbitraries.js';
import { BATCH_SIZE, withSize } from './sizes.js';
import { carriedBy } from '../drafts/draft-recording.js';

/** A generator of prefixes in the form that costs only their events. */
export type SparseArbitrary<T> = fc.Arbitrary<Sparse<T>>;

// A registered symbol, so that each build of the package can use the other's generators.
const SPARSE = Symbol.for('rxjs-ltl.sparse');

/** Longer prefixes than this are printed by their eventful ticks. */
const LONGEST_PRINT = 1000;

/** A prefix as the arguments that would make it. */
export function printPrefix({ ticks, batches, length, extras }: Sparse<unknown>): string {
  const parts =
    length > LONGEST_PRINT
      ? [Object.fromEntries(ticks.map((tick, index) => [tick, batches[index]])), { ticks: length, ...extras }]
      : [new Sparse(ticks, batches, length).toPrefix(), ...(Object.keys(extras).length > 0 ? [extras] : [])];
  return parts.map(part => fc.stringify(part)).join(', ');
}

function asCode(this: unknown): string {
  return `prefixOf(${printPrefix(toSparse('The prefix', this))})`;
}

/** Has fast-check print, and so compare, a prefix with its ending and its initial value; and a long one briefly. */
export function printable<P>(prefix: P): P {
  const needsIt = isArray(prefix) && (prefix.length > LONGEST_PRINT || 'ending' in prefix || 'initial' in prefix);
  if (needsIt) Reflect.defineProperty(prefix, fc.toStringMethod, { value: asCode, configurable: true });
  return prefix;
}

class Published<T> extends fc.Arbitrary<Prefix<T>> {
  readonly [SPARSE]: SparseArbitrary<T>;
  private readonly dense: StreamArbitrary<T>;

  constructor(sparse: SparseArbitrary<T>) {
    super();
    this[SPARSE] = sparse;
    this.dense = sparse.map(prefix => printable(prefix.toPrefix()));
  }

  generate(random: fc.Random, bias: number | undefined): fc.Value<Prefix<T>> {
    carriedBy(random)?.planner?.noteDense();
    return this.dense.generate(random, bias);
  }

  canShrinkWithoutContext(_value: unknown): _value is Prefix<T> {
    return false;
  }

  shrink(prefix: Prefix<T>, context: unknown): ReturnType<StreamArbitrary<T>['shrink']> {
    return this.dense.shrink(prefix, context);
  }
}

/** The generator that users get. It builds arrays, and carries the sparse one for our own combinators. */
export function published<T>(sparse: SparseArbitrary<T>, size = BATCH_SIZE): StreamArbitrary<T> {
  return withSize(new Published(sparse), size);
}

/** The sparse generator that a published one carries; or else the generator as it is. */
export function unpublished<A>(arbitrary: fc.Arbitrary<A>): fc.Arbitrary<A | Sparse<unknown>> {
  return (arbitrary as { [SPARSE]?: SparseArbitrary<unknown> })[SPARSE] ?? arbitrary;
}

/** Any stream generator as a sparse one. `owner` names the caller in errors. */
export function sparseOf<T>(owner: string, stream: StreamArbitrary<T>): SparseArbitrary<T> {
  const inner = unpublished(checkStreams(`${owner}: the generator`, stream));
  if (inner !== stream) return inner as SparseArbitrary<T>;
  return stream.map(prefix => toSparse<T>(`${owner}: a generated stream`, prefix));
}
