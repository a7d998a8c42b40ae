import type { Node } from '../../logic/syntax/formula.js';
import { plural } from '../../printing/print.js';
import { EMPTY_BATCH_SIZE, GREATEST_SIZE, sizeOf } from '../sizes.js';

/** The most steps of one word. A step is one part of the formula at one instant. */
export const MOST_STEPS = 2_000_000;
/** A word keeps each batch twice: as it was drawn, for shrinking, and in its letter. */
const GREATEST_WORD_SIZE = GREATEST_SIZE / 2;
/** Deeper parts count as one step, which keeps the stack short. */
const DEEPEST = 100;

/** What is wrong with a word that is past these limits. */
export const TOO_LONG =
  `the word would take more than ${plural(MOST_STEPS, 'step')}, one for each part of the formula at each tick, ` +
  `or the room of ${plural(GREATEST_WORD_SIZE, 'value')}. Use smaller timeouts, and end any recursion.`;

/** How many instants an operator spans, or undefined if it has no timeout. */
export function instantsOf({ span }: Node, tickMs: number | undefined): number | undefined {
  if (span.unit === 'instants') return span.amount;
  return span.unit === 'ms' && tickMs !== undefined ? Math.floor(span.amount / tickMs) + 1 : undefined;
}

/** Tells, before anything is drawn, whether a formula is certain to make too long a word. */
export class WordCost {
  private readonly known = new WeakMap<Node, number>();

  constructor(
    private readonly batches: object,
    private readonly tickMs: number | undefined,
  ) {}

  /** Whether the formula could hold at so many instants, in a word that has taken some steps already. */
  allows(node: Node, instants: number, stepsSoFar: number): boolean {
    const { atom, binder, generator } = node;
    const isDrawn = generator !== undefined || binder !== undefined || (atom !== undefined && !atom.wants);
    const size = isDrawn ? sizeOf(generator ?? this.batches) : 0;
    return stepsSoFar + instants * this.leastSteps(node, 0) <= MOST_STEPS && instants * size <= GREATEST_WORD_SIZE;
  }

  /** About the least size of a word for the formula. */
  sizeOf(formula: Node): number {
    return EMPTY_BATCH_SIZE * this.leastSteps(formula, 0) + sizeOf(this.batches);
  }

  private leastSteps(node: Node, depth: number): number {
    if (node.generator !== undefined || node.operands.length === 0 || depth > DEEPEST) return 1;
    let steps = this.known.get(node);
    if (steps === undefined) {
      steps = 1 + this.leastStepsOfOperands(node, depth);
      this.known.set(node, steps);
    }
    return steps;
  }

  private leastStepsOfOperands(node: Node, depth: number): number {
    const steps = node.operands.map(operand => this.leastSteps(operand, depth + 1));
    const last = steps[steps.length - 1];
    if (node.kind === 'and') return steps.reduce((sum, each) => sum + each);
    if (node.kind === 'or') return steps.reduce((least, each) => Math.min(least, each));
    return node.kind === 'always' ? last * (instantsOf(node, this.tickMs) ?? 1) : last;
  }
}
