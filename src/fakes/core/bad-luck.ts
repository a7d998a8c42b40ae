import * as fc from 'fast-check';

/** One of some kinds of bad luck, or else undefined, which is also the first thing that shrinking tries. */
export function sometimes<T>(weightOfNone: number, ...kinds: fc.Arbitrary<T>[]): fc.Arbitrary<T | undefined> {
  return fc.oneof({ withCrossShrink: true }, { weight: weightOfNone, arbitrary: fc.constant(undefined) }, ...kinds);
}
