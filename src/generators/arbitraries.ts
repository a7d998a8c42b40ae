import type * as fc from 'fast-check';
import { misuse } from '../arguments/checks.js';
import { checkArbitrary } from '../drafts/check-arbitrary.js';
import type { Batch, Prefix } from '../prefix/prefix.js';

export { checkArbitrary };

/** A generator of batches. */
export type BatchArbitrary<T> = fc.Arbitrary<Batch<T>>;

/** A generator of prefixes. */
export type StreamArbitrary<T> = fc.Arbitrary<Prefix<T>>;

// A batch of pairs looks just like a prefix, so the generator has to say what it makes.
const MAKES_BATCHES = Symbol.for('rxjs-ltl.makesBatches');

/** Marks a new arbitrary as one of batches. */
export function markBatches<T>(arbitrary: BatchArbitrary<T>): BatchArbitrary<T> {
  return Object.assign(arbitrary, { [MAKES_BATCHES]: true });
}

/** Returns the arbitrary, or throws if it is none, or is known to make batches. */
export function checkStreams<A extends object>(what: string, arbitrary: A): A {
  if (!(MAKES_BATCHES in checkArbitrary(what, arbitrary))) return arbitrary;
  const cure = 'Make a stream of it, with batchGen.always(batches, ticks) or streamGen.of(batches).';
  throw misuse(new TypeError(`${what} must be a stream generator, but got a batch generator. ${cure}`));
}
