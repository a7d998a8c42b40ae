import type { Node, Span } from './formula.js';

/** The timeouts that are visible in a formula. A rule says itself which durations it is about. */
export function timeoutsIn(formula: Node): Span[] {
  const seen = new Set([formula]);
  for (const node of seen) for (const operand of node.operands) seen.add(operand);
  return [...seen].flatMap(({ kind, span, rule }): Span[] => {
    if (rule) return rule.durations.map(amount => ({ unit: 'ms', amount }));
    return kind !== 'next' && span.unit !== 'word' ? [span] : [];
  });
}
