import type { Node, Span } from './formula.js';

/** The timeouts that are visible in a formula. */
export function timeoutsIn(formula: Node): Span[] {
  const seen = new Set([formula]);
  for (const node of seen) for (const operand of node.operands) if (operand.hasTimeout) seen.add(operand);
  return [...seen].filter(({ kind, span }) => kind !== 'next' && span.unit !== 'word').map(({ span }) => span);
}
