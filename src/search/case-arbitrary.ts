import * as fc from 'fast-check';
import { inputEntries, publicInput } from '../run/named-inputs.js';
import { isObject } from '../values/kinds.js';
import { asShrinks } from '../drafts/as-shrinks.js';
import { DraftMismatch, DraftRecording, carrying } from '../drafts/draft-recording.js';
import type { Draft, Planner } from '../drafts/draft.js';
import { clearOfTies } from '../drafts/shortening.js';
import { simplerDrafts } from '../drafts/shrinking.js';
import { printable } from '../generators/sparse-arbitraries.js';

/** What is chosen for a case before its input is drawn. */
export interface Choices {
  readonly planner?: Planner;
  /** The durations that the subject is known to use, in ticks. */
  readonly durations?: readonly number[];
  readonly timersFirst?: boolean;
  /** As `isBrief` and `reach` of a watch's plan. */
  readonly brief?: boolean;
  readonly reach?: number;
  readonly longWatch?: LongWatch;
}

/** The long watch that a case gets if the check can afford one, and always when it is shrunk or replayed. */
export interface LongWatch {
  readonly firings: number;
  /** Whether the case was drawn for it. */
  readonly isDue: boolean;
  /** Whether shorter ones are yet to be tried. */
  readonly mayShrink: boolean;
}

/** The shares of a long watch that shrinking tries. */
const SHORTER_WATCHES = [0, 1 / 64, 1 / 16, 1 / 4];

/** How a case came about. */
export interface Origin extends Choices {
  readonly start: fc.Random;
  readonly bias: number | undefined;
  readonly recording: DraftRecording;
  readonly input: fc.Value<unknown>;
  /** Where shrinking its drafts goes on from; `'done'` once other parts have shrunk, which a replay would undo. */
  readonly strategy: number | 'done';
}

/**
 * The cases of a scenario. They shrink first as a whole, by edits to the drafts of all their generators at once,
 * and then in whatever way the other arbitraries among their generators do.
 */
export class CaseArbitrary extends fc.Arbitrary<unknown> {
  /** The kinds of generator that have drawn durations within their default bounds. */
  readonly openRoles = new Set<Draft['spec']['role']>();
  private readonly origins = new WeakMap<object, Origin>();
  /** The case that was made last, which is the one that fast-check runs next. A map of them all would be slow. */
  private latest: fc.Value<unknown> | undefined = undefined;

  constructor(
    private readonly inputs: fc.Arbitrary<unknown>,
    /** Whether fast-check may hand a value to the user's code, which must get arrays. */
    private readonly dense: boolean,
    private readonly choose?: (random: fc.Random, bias: number | undefined) => Choices,
  ) {
    super();
  }

  /** How an input that `explore` chose came about. */
  originOf(input: unknown): Origin | undefined {
    return isObject(input) ? this.origins.get(input) : undefined;
  }

  /** The seed for the random values of a generated input's case. Shrinking keeps it. */
  seedOf(input: unknown): number | undefined {
    const origin = this.latest?.value_ === input ? (this.latest?.context as Origin) : this.originOf(input);
    return origin?.start.clone().nextInt(0, 2 ** 31 - 1);
  }

  /** An input in the form that fast-check gets. */
  shown(input: unknown): unknown {
    if (!this.dense) return input;
    const dense = publicInput(input);
    for (const [, part] of inputEntries(dense)) printable(part);
    return dense;
  }

  generate(random: fc.Random, bias: number | undefined): fc.Value<unknown> {
    const choices = this.choose?.(random, bias);
    const start = random.clone();
    const recording = new DraftRecording(start, choices?.planner);
    const input = this.draw(start, bias, recording, choices?.planner);
    for (const { spec } of recording.drafts) if (spec.ticks.open) this.openRoles.add(spec.role);
    return this.caseOf({ start, bias, recording, input, strategy: 0, ...choices });
  }

  canShrinkWithoutContext(value: unknown): value is unknown {
    return this.inputs.canShrinkWithoutContext(value);
  }

  shrink(value: unknown, context: unknown): ReturnType<fc.Arbitrary<unknown>['shrink']> {
    const isOurs = isObject(context) && context.recording instanceof DraftRecording;
    return isOurs ? asShrinks(this.shrinks(context as unknown as Origin)) : this.inputs.shrink(value, context);
  }

  /** The input that edited drafts give, if its generators go along with them. */
  inputFrom(origin: Origin, drafts: readonly Draft[]): { readonly input: unknown } | undefined {
    const redrawn = this.redraw(origin, drafts);
    return redrawn && { input: redrawn.input.value };
  }

  /** The watch comes first, since each later try pays for it. */
  private *shrinks(origin: Origin): Generator<fc.Value<unknown>> {
    const { longWatch } = origin;
    if (!longWatch?.mayShrink) {
      yield* this.simplerInputs(origin);
      return;
    }
    const watchedFor = (share: number): Origin => ({
      ...origin,
      longWatch: { ...longWatch, firings: Math.ceil(share * longWatch.firings), mayShrink: false },
    });
    for (const share of SHORTER_WATCHES) {
      const redrawn = this.redraw(origin, origin.recording.drafts);
      if (redrawn) yield this.caseOf({ ...watchedFor(share), ...redrawn });
    }
    yield* this.simplerInputs(watchedFor(1));
  }

  private *simplerInputs(origin: Origin): Generator<fc.Value<unknown>> {
    const { recording, input, strategy: lastStrategy, durations } = origin;
    let exhausted = lastStrategy !== 'done';
    for (const { drafts, strategy } of lastStrategy === 'done'
      ? []
      : simplerDrafts(recording.drafts, lastStrategy, durations)) {
      const redrawn = this.redraw(origin, drafts);
      if (redrawn) yield this.caseOf({ ...origin, ...redrawn, strategy });
      else exhausted = false;
    }
    // A failure that needs no tie is easier to believe, even if it takes a tick longer.
    if (origin.timersFirst && lastStrategy !== 'done')
      for (const drafts of [recording.drafts, clearOfTies(recording.drafts)]) {
        const redrawn = this.redraw(origin, drafts);
        if (redrawn) yield this.caseOf({ ...origin, ...redrawn, timersFirst: false });
      }
    recording.exhausted = exhausted;
    for (const shrunk of this.inputs.shrink(input.value_, input.context))
      yield this.caseOf({ ...origin, input: shrunk, strategy: 'done' });
  }

  private draw(
    start: fc.Random,
    bias: number | undefined,
    recording: DraftRecording,
    planner: Planner | undefined,
  ): fc.Value<unknown> {
    const input = this.inputs.generate(carrying(start.clone(), { planner, recording }), bias);
    recording.closed = true;
    return input;
  }

  /** The case with edited drafts, unless a filter or a chain among its generators does not go along with them. */
  private redraw(
    { start, bias, planner, recording: { drafts: original } }: Origin,
    edited: readonly Draft[],
  ): Pick<Origin, 'recording' | 'input'> | undefined {
    const recording = new DraftRecording(start, planner, { edited, original });
    try {
      const input = this.draw(start, bias, recording, planner);
      return recording.drafts.length === edited.length ? { recording, input } : undefined;
    } catch (error) {
      if (error instanceof DraftMismatch) return undefined;
      throw error;
    }
  }

  private caseOf(origin: Origin): fc.Value<unknown> {
    const input = this.shown(origin.input.value);
    if (this.choose && isObject(input)) this.origins.set(input, origin);
    return (this.latest = new fc.Value(input, origin));
  }
}
