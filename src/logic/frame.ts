import type { Node } from './formula.js';
import type { Residual } from './residual.js';
import type { Trail } from './trail.js';

/** Where a frame's operands come from. */
export type Source = 'operands' | 'records' | 'window' | 'side' | 'junction' | 'convoy';

/** An `and` or an `or` whose operands are being evaluated: one entry of the progression's own stack. */
export class Frame {
  /** The position of the next operand. */
  index = 0;
  /** The tall formulas that were started in this junction, with 1 set if plain and 2 if negated. */
  started: Map<Node, number> | undefined = undefined;
  /** The frame that merges this one's pending operands: an `and` directly in an `and` leaves it to that. */
  readonly owner: Frame;

  constructor(
    readonly parent: Frame | undefined,
    readonly source: Source,
    readonly all: boolean,
    /** Where its pending operands start in the shared list. */
    readonly base: number,
    /** Whether it needs the outcome of its current operand on its own, not mixed in with the others. */
    public isolates: boolean,
    readonly trail: Trail | undefined,
    readonly residual: Residual | undefined,
    readonly records: readonly unknown[] | undefined,
  ) {
    this.owner = parent !== undefined && parent.all === all && !parent.isolates ? parent.owner : this;
  }
}
