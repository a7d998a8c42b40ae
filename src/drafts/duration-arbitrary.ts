import * as fc from 'fast-check';
import { asShrinks } from './as-shrinks.js';
import { carriedBy } from './draft-recording.js';
import type { DurationUse, Spec } from './draft.js';
import { ROUND } from './shortening.js';

/** Set once the round durations have been tried: what fast-check's integers know from earlier shrinks. */
type Context = { readonly ofInteger: unknown } | undefined;

/** A duration within a step, in ticks. `explore` chooses it, and it shrinks to a round one first. */
export class DurationArbitrary extends fc.Arbitrary<number> {
  constructor(
    private readonly use: DurationUse,
    private readonly ticks: Spec['ticks'],
    /** For a case that nobody plans. */
    private readonly byDefault: fc.Arbitrary<number> = fc.integer({ min: ticks.min, max: ticks.max }),
  ) {
    super();
  }

  generate(random: fc.Random, bias: number | undefined): fc.Value<number> {
    const planned = carriedBy(random)?.planner?.planDuration(this.use, this.ticks, random);
    return new fc.Value(planned ?? this.byDefault.generate(random, bias).value, undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is number {
    return false;
  }

  shrink(value: number, context: unknown): ReturnType<fc.Arbitrary<number>['shrink']> {
    return asShrinks(this.shrinks(value, context as Context));
  }

  private *shrinks(ticks: number, context: Context): Generator<fc.Value<number>> {
    const { min } = this.ticks;
    for (const round of context ? [] : new Set([min, ...ROUND]))
      if (min <= round && round < ticks) yield new fc.Value(round, { ofInteger: undefined });
    for (const shorter of fc.integer({ min, max: Number.MAX_SAFE_INTEGER }).shrink(ticks, context?.ofInteger))
      yield new fc.Value(shorter.value, { ofInteger: shorter.context });
  }
}
