import * as fc from 'fast-check';
import { asShrinks } from './as-shrinks.js';
import type { Draft, Spec, Step } from './draft.js';

/** How a value came about: where it was drawn, and which shrink was taken each time. */
interface History {
  readonly start: fc.Random;
  readonly bias: number | undefined;
  readonly shrinks: readonly number[];
  readonly drawn: fc.Value<unknown>;
}

const valueOf = (history: History): fc.Value<unknown> => new fc.Value(history.drawn.value_, history);

function nth<T>(items: Iterable<T>, index: number): T | undefined {
  let left = index;
  for (const item of items) if (left-- === 0) return item;
  return undefined;
}

/** Values that remember how they came about, so that another generator can make their like. */
class ValuesWithHistory extends fc.Arbitrary<unknown> {
  constructor(private readonly values: fc.Arbitrary<unknown>) {
    super();
  }

  generate(random: fc.Random, bias: number | undefined): fc.Value<unknown> {
    return valueOf({ start: random.clone(), bias, shrinks: [], drawn: this.values.generate(random, bias) });
  }

  canShrinkWithoutContext(_value: unknown): _value is unknown {
    return false;
  }

  shrink(_value: unknown, context: unknown): ReturnType<fc.Arbitrary<unknown>['shrink']> {
    return asShrinks(this.shrinks(context as History));
  }

  /** The value that this generator makes with the history of another's. */
  like(other: fc.Value<unknown>): fc.Value<unknown> {
    const history = other.context as History;
    let drawn = this.values.generate(history.start.clone(), history.bias);
    for (const index of history.shrinks) drawn = nth(this.values.shrink(drawn.value_, drawn.context), index) ?? drawn;
    return valueOf({ ...history, drawn });
  }

  private *shrinks(history: History): Generator<fc.Value<unknown>> {
    let index = 0;
    for (const drawn of this.values.shrink(history.drawn.value_, history.drawn.context))
      yield valueOf({ ...history, shrinks: [...history.shrinks, index++], drawn });
  }
}

/** The spec to draw with, if the draft may have to be refitted. */
export function refittable(spec: Spec): Spec {
  return { ...spec, values: spec.values && new ValuesWithHistory(spec.values), source: spec };
}

/** Tells a step from the others of its case, however it is moved or refitted. */
export const identityOf = (step: Step): unknown => step.identity ?? step.value ?? step.detail;

/**
 * A draft for a generator that was built anew, as an inner one is when its outer value shrinks. It is as like the old
 * draft as the new bounds allow. `least` is the new generator's smallest draft.
 */
export function refitted(old: Draft, least: Draft, isPlanned: boolean): Draft {
  const { spec, longest } = least;
  if (old.spec.role !== spec.role) return least;
  const { role, count, ticks: bounds } = spec;
  const values = spec.values as ValuesWithHistory | undefined;
  // Only `explore` goes beyond a count that was left open.
  const mostSteps = role !== 'events' || (count.open && isPlanned) ? Infinity : count.max;
  const hasSameBounds = bounds.min === old.spec.ticks.min && longest === old.longest;
  const kept = old.steps.slice(0, mostSteps).map((step): Step => {
    const ticks = Math.max(bounds.min, Math.min(step.ticks, longest));
    return {
      ...step,
      ticks,
      ticksContext: hasSameBounds ? step.ticksContext : undefined,
      value: step.value && values?.like(step.value),
      identity: identityOf(step),
    };
  });
  const added = least.steps.slice(kept.length, count.min).map(step => ({ ...step, repeatGroup: undefined }));
  return { spec, longest, steps: [...kept, ...added] };
}
