import * as fc from 'fast-check';
import { checkDuration, checkOptions, checkWhole, wrongType } from '../../arguments/checks.js';
import { evaluate } from '../../logic/monitor.js';
import { mention } from '../../logic/syntax/format.js';
import { FALSE, Node, toNode, type Formula, type FormulaLike } from '../../logic/syntax/formula.js';
import type { Batch, Prefix } from '../../prefix/prefix.js';
import { plural } from '../../printing/print.js';
import { equal } from '../../values/equality.js';
import { asShrinks } from '../../drafts/as-shrinks.js';
import { checkArbitrary, type BatchArbitrary, type StreamArbitrary } from '../arbitraries.js';
import { withSize } from '../sizes.js';
import { ChoiceRecorder, simplerThan, type Recording } from './choice-recorder.js';
import { DRAWS_PER_LETTER } from './letter-builder.js';
import { WordBuilder, cannotGenerate, checkGenerable } from './word-builder.js';
import { TOO_LONG, WordCost } from './word-cost.js';

// An inline formula is checked before `T` is inferred from the next argument, and would see records of type never.
type RecordOf<T> = [T] extends [never] ? unknown : T;

interface Origin {
  readonly recording: Recording;
  /** For the draws that a shrunk recording turns out to lack. */
  readonly random: fc.Random;
}

class WordArbitrary extends fc.Arbitrary<Prefix<unknown>> {
  private readonly cost: WordCost;

  constructor(
    private readonly formula: Node,
    private readonly batches: BatchArbitrary<unknown>,
    private readonly tries: number,
    private readonly tickMs: number | undefined,
  ) {
    super();
    this.cost = new WordCost(batches, tickMs);
    withSize(this, this.cost.sizeOf(formula));
  }

  generate(random: fc.Random, bias: number | undefined): fc.Value<Prefix<unknown>> {
    let unmet: Node | undefined;
    let isTooLong = false;
    for (let attempt = 0; attempt < this.tries; attempt++) {
      // A bias towards small values could make every attempt miss in the same way.
      const result = this.attempt(new ChoiceRecorder(random, attempt === 0 ? bias : undefined), random);
      if (result.word) return result.word;
      unmet = result.unmet ?? unmet;
      isTooLong ||= result.isTooLong;
    }
    if (isTooLong) throw cannotGenerate(TOO_LONG);
    const effort = `${plural(this.tries, 'try', 'tries')} of up to ${DRAWS_PER_LETTER} draws a letter`;
    const cure = 'If it can be met at all, give the rare part a generator with drawnFrom, or raise the tries option.';
    throw cannotGenerate(`no word satisfied ${mention(unmet ?? this.formula)} in ${effort}. ${cure}`);
  }

  canShrinkWithoutContext(_value: unknown): _value is Prefix<unknown> {
    return false;
  }

  shrink(word: Prefix<unknown>, context: unknown): ReturnType<StreamArbitrary<unknown>['shrink']> {
    return asShrinks(this.shrinks(word, context as Origin | undefined));
  }

  private *shrinks(word: Prefix<unknown>, origin: Origin | undefined): Generator<fc.Value<Prefix<unknown>>> {
    if (origin === undefined) return;
    for (const recording of simplerThan(origin.recording)) {
      const shrunk = this.attempt(new ChoiceRecorder(origin.random.clone(), undefined, recording), origin.random).word;
      if (shrunk && shrunk.value.length <= word.length && !equal(shrunk.value, word)) yield shrunk;
    }
  }

  /** Uniting letters can spoil what each of them satisfied, so every word is checked against the formula. */
  private attempt(
    recorder: ChoiceRecorder,
    random: fc.Random,
  ): { word?: fc.Value<Prefix<unknown>>; unmet?: Node; isTooLong: boolean } {
    const builder = new WordBuilder(recorder, this.batches, this.tickMs, this.cost);
    const word = builder.build(this.formula);
    const time = (_: unknown, index: number): number => index * (this.tickMs ?? 1);
    if (word === undefined || evaluate(this.formula, word, { time }).value !== 'true')
      return { unmet: builder.unmet, isTooLong: builder.isTooLong };
    const origin: Origin = { recording: { choices: recorder.choices, fills: recorder.fills }, random: random.clone() };
    return { word: new fc.Value<Prefix<unknown>>(word, origin), isTooLong: false };
  }
}

/** Checks all that will be generated and is visible now; what binders build is checked when they run. */
function checkVisibleParts(formula: Node, tickMs: number | undefined): void {
  const parts = new Set([formula]);
  for (const node of parts) {
    checkGenerable(node, tickMs);
    if (node.kind === 'solved' && node.atEnd === FALSE)
      throw cannotGenerate('no word satisfies false. Remove it from the formula.');
    if (node.generator !== undefined) continue;
    for (const operand of node.kind === 'implies' ? node.operands.slice(1) : node.operands) parts.add(operand);
  }
}

/**
 * Words that satisfy a formula over batches, shrunk or not (section 2.3 of the paper).
 * `and` unites, `or` chooses, `implies` generates its conclusion, and a binder sees the letter that was drawn.
 * `containsRecord` adds its record; any other atom draws from `batches` until it holds.
 * It throws for `not`, for false, and when `tries` attempts (by default 100) have all failed.
 *
 * @example streamGen.fromFormula(until(b => b.length > 0, containsRecord(b => b, 15), 10), batchGen.of(fc.nat()))
 */
export function fromFormula<T>(
  formula: FormulaLike<Batch<RecordOf<T>>>,
  batches: BatchArbitrary<T>,
  options: { tries?: number; tickMs?: number } = {},
): StreamArbitrary<T> {
  const owner = 'streamGen.fromFormula';
  const node = toNode(owner, formula);
  checkArbitrary(`${owner}: the batch generator`, batches);
  checkOptions(owner, options, ['tries', 'tickMs']);
  const { tries = 100, tickMs } = options;
  if (tickMs !== undefined) checkDuration(`${owner}: tickMs`, tickMs);
  checkVisibleParts(node, tickMs);
  return new WordArbitrary(
    node,
    batches,
    checkWhole(`${owner}: tries`, tries, 1),
    tickMs,
  ) as StreamArbitrary<unknown> as StreamArbitrary<T>;
}

/**
 * Gives a formula about one letter its own generator, for `streamGen.fromFormula`. Its meaning does not change.
 *
 * @example drawnFrom(batchGen.ofN(100, fc.nat()), batch => batch.length >= 100)
 */
export function drawnFrom<T>(batches: BatchArbitrary<T>, formula: FormulaLike<Batch<T>>): Formula<Batch<T>> {
  const node = toNode('drawnFrom', formula);
  if (node.future)
    wrongType('drawnFrom: the formula', 'about one letter', node.future, 'Put drawnFrom inside that operator.');
  return new Node('named', { operands: [node], generator: checkArbitrary('drawnFrom: the batch generator', batches) });
}
