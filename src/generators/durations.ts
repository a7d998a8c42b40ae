import * as fc from 'fast-check';
import { checkTicks } from '../prefix/prefix.js';
import { checkWhole, outOfRange, wrongType } from '../values/checks.js';
import { isArray } from '../values/kinds.js';

/** Picks an edge half of the time, but shrinks as any whole number does, so that an edge is no dead end. */
class EdgyInteger extends fc.Arbitrary<number> {
  constructor(
    private readonly uniform: fc.Arbitrary<number>,
    private readonly edges: readonly number[],
  ) {
    super();
  }

  generate(random: fc.Random, bias: number | undefined): fc.Value<number> {
    if (random.nextInt(0, 1) === 0) return this.uniform.generate(random, bias);
    return new fc.Value(this.edges[random.nextInt(0, this.edges.length - 1)], undefined);
  }

  canShrinkWithoutContext(value: unknown): value is number {
    return this.uniform.canShrinkWithoutContext(value);
  }

  shrink(value: number, context: unknown): ReturnType<fc.Arbitrary<number>['shrink']> {
    return this.uniform.shrink(value, context);
  }
}

/** A range of durations in ticks, with the user's names for its bounds. */
export interface DurationRange {
  readonly owner: string;
  readonly noun: 'Gap' | 'Latency';
  readonly min: number | undefined;
  readonly max: number | undefined;
  readonly defaultMax: number;
  readonly around: readonly number[] | undefined;
}

/** Durations that are often the least, the greatest, a named one, or one tick either side of a named one. */
export function durations({ owner, noun, min = 0, max, defaultMax, around = [] }: DurationRange): fc.Arbitrary<number> {
  if (!isArray(around)) wrongType(`${owner}: around`, 'an array of durations in ticks', around);
  for (const duration of around) checkWhole(`${owner}: a duration in around`, duration, 0, 'It counts ticks.');
  checkWhole(`${owner}: min${noun}`, min, 0, 'It counts ticks.');
  max = checkTicks(
    `${owner}: max${noun}`,
    max ?? Math.max(min + defaultMax, ...around.map(duration => 2 * duration)),
    min,
  );
  const inRange = (duration: number): boolean => min <= duration && duration <= max;
  if (!around.every(inRange)) outOfRange(`${owner}: around`, `between min${noun} and max${noun}`, around);
  const edges = [min, min, max, ...around.flatMap(duration => [duration - 1, duration, duration + 1])];
  return new EdgyInteger(fc.integer({ min, max }), edges.filter(inRange));
}
