import * as fc from 'fast-check';
import { asShrinks } from '../drafts/as-shrinks.js';
import type { Draft } from '../drafts/draft.js';
import type { Origin } from '../drafts/origin.js';
import { record, redraw } from '../drafts/redraw.js';
import { clearOfTies } from '../drafts/shortening.js';
import { simplerDrafts } from '../drafts/shrinking.js';
import type { Choices } from '../explore/case-chooser.js';
import { shrinkLength } from '../length/drawn-length.js';
import type { Length } from '../length/length.js';
import { drawSeed } from '../random/seeded-random.js';
import type { Case } from '../run/case.js';
import type { Settings } from '../run/options.js';
import { ownValue } from './fast-check/own-value.js';
import { drawOrder } from './order/draw-order.js';
import { onSharedTicks } from './order/shared-ticks.js';
import { withOrderOf, withSimplerOrders } from './order/shrink-order.js';

/** Shrinking keeps the seed. */
const seedOf = (start: fc.Random): number => drawSeed(start.clone());

/**
 * The cases of a scenario. They shrink first as a whole, by edits to the drafts of all their generators at once,
 * and then in whatever way the other arbitraries among their generators do.
 */
export class CaseArbitrary extends fc.Arbitrary<Case> {
  /** The kinds of generator that have drawn durations within their default bounds. */
  readonly openRoles = new Set<Draft['spec']['role']>();

  constructor(
    private readonly inputs: fc.Arbitrary<unknown>,
    private readonly settingsWith: (timersFirst: boolean) => Settings,
    private readonly choose?: (random: fc.Random, bias: number | undefined) => Choices,
    private readonly isLearning?: () => boolean,
  ) {
    super();
  }

  generate(random: fc.Random, bias: number | undefined): fc.Value<Case> {
    const { planner, durations, timersFirst, length = {} } = this.choose?.(random, bias) ?? {};
    const start = random.clone();
    const { recording, input } = record(this.inputs, start, bias, planner);
    for (const { spec } of recording.drafts) if (spec.ticks.open) this.openRoles.add(spec.role);
    const origin = { start, bias, recording, input, strategy: 0, planner, durations, timersFirst };
    const choosesOrder = this.settingsWith(false).inputOrder === 'any';
    return ownValue(this.caseOf(choosesOrder ? this.withOrder(origin) : origin, length));
  }

  canShrinkWithoutContext(_value: unknown): _value is Case {
    return true;
  }

  shrink(tried: Case, context: unknown): ReturnType<fc.Arbitrary<Case>['shrink']> {
    const { origin, length } = tried;
    return asShrinks(origin ? this.shrinks(origin, length) : this.shrinksOfExample(tried, context));
  }

  /** The case that edited drafts give, if its generators go along with them. */
  redrawn(origin: Origin, drafts: readonly Draft[], length: Length): Case | undefined {
    const redrawn = redraw(this.inputs, origin, drafts);
    return redrawn && this.caseOf(withOrderOf(origin, { ...origin, ...redrawn }), length);
  }

  /** A pilot keeps its gaps, which are chosen to learn from. */
  private withOrder(drawn: Origin): Origin {
    const seed = seedOf(drawn.start);
    const drafts = this.isLearning?.() ? undefined : onSharedTicks(drawn.recording.drafts, seed);
    const origin = { ...drawn, ...(drafts && redraw(this.inputs, drawn, drafts)) };
    return { ...origin, order: drawOrder(origin.input.value_, seed) };
  }

  private *shrinksOfExample(tried: Case, context: unknown): Generator<fc.Value<Case>> {
    const { inputs } = this;
    const given = context as fc.Value<unknown> | undefined;
    if (given === undefined && !inputs.canShrinkWithoutContext(tried.input)) return;
    for (const shrunk of inputs.shrink(given ? given.value_ : tried.input, given?.context))
      yield ownValue({ ...tried, input: shrunk.value }, shrunk);
  }

  /** The length comes first, since each later try pays for it. */
  private *shrinks(origin: Origin, length: Length): Generator<fc.Value<Case>> {
    const { shorter, kept } = shrinkLength(length);
    for (const each of shorter) {
      const tried = this.redrawn(origin, origin.recording.drafts, each);
      if (tried) yield ownValue(tried);
    }
    for (const simpler of withSimplerOrders(origin, this.simplerOrigins(origin)))
      yield ownValue(this.caseOf(simpler, kept));
  }

  private *simplerOrigins(origin: Origin): Generator<Origin> {
    const { recording, input, strategy: lastStrategy, durations } = origin;
    let exhausted = lastStrategy !== 'done';
    for (const { drafts, strategy } of lastStrategy === 'done'
      ? []
      : simplerDrafts(recording.drafts, lastStrategy, durations)) {
      const redrawn = redraw(this.inputs, origin, drafts);
      if (redrawn) yield { ...origin, ...redrawn, strategy };
      else exhausted = false;
    }
    // A failure that needs no tie is easier to believe, even if it takes a tick longer.
    if (origin.timersFirst && lastStrategy !== 'done')
      for (const drafts of [recording.drafts, clearOfTies(recording.drafts)]) {
        const redrawn = redraw(this.inputs, origin, drafts);
        if (redrawn) yield { ...origin, ...redrawn, timersFirst: false };
      }
    recording.exhausted = exhausted;
    for (const shrunk of this.inputs.shrink(input.value_, input.context))
      yield { ...origin, input: shrunk, strategy: 'done' };
  }

  private caseOf(origin: Origin, length: Length): Case {
    const settings = this.settingsWith(origin.timersFirst === true);
    return { input: origin.input.value, settings, length, seed: seedOf(origin.start), order: origin.order, origin };
  }
}
