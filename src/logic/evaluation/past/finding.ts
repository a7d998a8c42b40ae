import type { Node } from '../../syntax/formula.js';
import { Trail, type Instant } from '../trail.js';

/** An instant that settles a past operator, for as long as it is the latest such and within the timeout. */
export interface Finding {
  readonly at: Instant;
  readonly holds: boolean;
  /** Its `blamed` child is the operand that was false there, if one was. */
  readonly trail: Trail;
  /** What an operand threw there. It is thrown only if the operator's value is asked for. */
  readonly thrown?: { readonly error: unknown };
}

/** Evaluates an operand of a past operator at one instant. */
export type Decide = (parent: Trail, role: number) => boolean;

/** The finding of a past operator at an instant, if there is one. */
export function examine(node: Node, at: Instant, decide: Decide): Finding | undefined {
  const trail = new Trail(undefined, 0, node, false, at);
  try {
    const holds = decide(trail, node.operands.length - 1);
    if (node.kind === 'previous' || holds !== (node.kind === 'historically')) return { at, holds, trail };
    return node.kind === 'since' && !decide(trail, 0) ? { at, holds: false, trail } : undefined;
  } catch (error) {
    return { at, holds: false, trail, thrown: { error } };
  }
}
