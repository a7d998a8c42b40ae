import * as fc from 'fast-check';
import { LAST_TICK } from '../prefix/prefix.js';
import { withFields } from '../values/with-fields.js';
import { asShrinks } from './as-shrinks.js';
import { carriedBy, type DraftRecording, type DraftRequest } from './draft-recording.js';
import { detailOf, type Draft, type Planned, type Spec } from './draft.js';
import type { Part } from './part.js';
import { drawWithRepeats } from './repeats.js';
import { simplerDrafts } from './shrinking.js';

/** A step as a generator builds on it. It has the key `value` only if it has one. */
export interface Drawn {
  readonly ticks: number;
  readonly value?: unknown;
  readonly detail?: unknown;
}

interface Origin {
  readonly draft: Draft;
  readonly recording?: DraftRecording;
  readonly strategy?: number;
}

const DEFAULT_FAULT_RATE = 0.3;
const ROLLS = 1000;
/** Where nobody plans, the streams of a `mergeMap` share about so many events beyond their least; but each may have the second number. */
const SHARED_EVENTS = 100;
const SPARE_EVENTS_OF_EACH = 2;

/** Whether something with this chance happens. */
export function happens(random: fc.Random, chance: number): boolean {
  return random.nextInt(0, ROLLS - 1) < chance * ROLLS;
}

function leastPlan({ role, count, ticks }: Spec): Planned[] {
  return Array.from({ length: count.min }, () => ({ ticks: ticks.min, hasValue: role === 'events' }));
}

function valueOf(origin: Origin): fc.Value<Drawn[]> {
  const drawn = origin.draft.steps.map(({ ticks, value, detail }): Drawn => {
    const step = value ? { ticks, value: value.value } : { ticks };
    return detail ? withFields(step, { detail: detail.value }) : step;
  });
  return new fc.Value(drawn, origin);
}

/** Lists of timed steps. Half of the durations are the least, the greatest, or within one tick of a named one. */
export class StepsArbitrary extends fc.Arbitrary<Drawn[]> {
  private readonly counts: fc.Arbitrary<number>;
  private readonly uniform: fc.Arbitrary<number>;
  private readonly edges: readonly number[];

  constructor(protected readonly spec: Spec) {
    super();
    const { min, max, around } = spec.ticks;
    const edges = [min, min, max, ...around.flatMap(duration => [duration - 1, duration, duration + 1])];
    this.counts = fc.integer({ min: spec.count.min, max: spec.count.max });
    this.uniform = fc.integer({ min, max });
    this.edges = edges.filter(edge => min <= edge && edge <= max);
  }

  /** With `count`, there are exactly that many steps, whoever plans the case. */
  generate(random: fc.Random, bias: number | undefined, count?: number): fc.Value<Drawn[]> {
    const recorder = carriedBy(random)?.recording;
    if (recorder === undefined || recorder.whole.closed) return valueOf({ draft: this.draw(random, bias, count) });
    const draft = recorder.take(this.spec, (own, request) => this.draw(own, bias, count, request));
    return valueOf({ draft, recording: recorder.whole });
  }

  canShrinkWithoutContext(_value: unknown): _value is Drawn[] {
    return false;
  }

  shrink(_value: Drawn[], context: unknown): ReturnType<fc.Arbitrary<Drawn[]>['shrink']> {
    return asShrinks(this.shrinks(context as Origin | undefined));
  }

  private *shrinks(origin: Origin | undefined): Generator<fc.Value<Drawn[]>> {
    if (origin === undefined || origin.recording?.exhausted) return;
    for (const { drafts, strategy } of simplerDrafts([origin.draft], origin.strategy))
      yield valueOf({ draft: drafts[0], strategy });
  }

  private draw(random: fc.Random, bias: number | undefined, count: number | undefined, request?: DraftRequest): Draft {
    const { spec = this.spec, part, isLeast } = request ?? {};
    const planner = count === undefined ? carriedBy(random)?.planner : undefined;
    const plan = isLeast
      ? leastPlan(spec)
      : (planner?.plan(spec, random, part) ?? this.plan(random, bias, count ?? this.drawCount(random, bias, part)));
    const steps = spec.repeats
      ? drawWithRepeats(spec, plan, random, bias)
      : plan.map(planned => ({
          ticks: planned.ticks,
          value: planned.hasValue ? spec.values!.generate(random, bias) : undefined,
          detail: detailOf(spec, planned, random, bias),
        }));
    return { spec, steps, longest: planner && spec.ticks.open ? LAST_TICK : spec.ticks.max };
  }

  private drawCount(random: fc.Random, bias: number | undefined, part: Part | undefined): number {
    const count = this.counts.generate(random, bias).value;
    const { min, open } = this.spec.count;
    if (part === undefined || !open) return count;
    const most = min + Math.max(SPARE_EVENTS_OF_EACH, Math.floor(SHARED_EVENTS / part.copies));
    return count <= most ? count : random.nextInt(min, most);
  }

  /** The steps of a case that no planner plans. */
  protected plan(random: fc.Random, bias: number | undefined, count: number): Planned[] {
    const { edges, spec } = this;
    const plan: Planned[] = [];
    while (plan.length < count) {
      const ticks =
        random.nextInt(0, 1) === 0
          ? this.uniform.generate(random, bias).value
          : edges[random.nextInt(0, edges.length - 1)];
      const hasValue =
        spec.values !== undefined && (spec.role === 'events' || happens(random, spec.faultRate ?? DEFAULT_FAULT_RATE));
      plan.push({ ticks, hasValue });
    }
    return plan;
  }
}
