import * as fc from 'fast-check';
import { carriedBy } from '../../drafts/draft-recording.js';

/** One of some kinds of bad luck, or else undefined, which is also the first thing that shrinking tries. */
export function sometimes<T>(weightOfNone: number, ...kinds: fc.Arbitrary<T>[]): fc.Arbitrary<T | undefined> {
  return fc.oneof({ withCrossShrink: true }, { weight: weightOfNone, arbitrary: fc.constant(undefined) }, ...kinds);
}

/** Bad luck, or else undefined, of which `explore` gives some cases much more than others. */
export class VaryingLuck<T> extends fc.Arbitrary<T | undefined> {
  constructor(private readonly usual: fc.Arbitrary<T | undefined>) {
    super();
  }

  generate(random: fc.Random, bias: number | undefined): fc.Value<T | undefined> {
    let drawn = this.usual.generate(random, bias);
    for (let left = carriedBy(random)?.planner?.redrawsOfLuck ?? 0; left > 0 && drawn.value_ === undefined; left--)
      drawn = this.usual.generate(random, bias);
    return drawn;
  }

  canShrinkWithoutContext(_value: unknown): _value is T | undefined {
    return false;
  }

  shrink(value: T | undefined, context: unknown): ReturnType<fc.Arbitrary<T | undefined>['shrink']> {
    return this.usual.shrink(value, context);
  }
}
