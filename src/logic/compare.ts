import { needsOneInstant, type Obligation, type Residual } from './residual.js';

/** The first residual implies the second. */
export const IMPLIES = 1;
/** The second residual implies the first. */
export const IMPLIED = 2;
/** The two have the same timeouts, and no deadline of the first is later than the second's. */
export const IN_STEP = 4;

const IDENTICAL = IMPLIES | IMPLIED | IN_STEP;
// Missing a relation costs only time, so the search is cut well before it could overflow the stack.
const DEEPEST_COMPARISON = 12;

/**
 * How two residuals of the same shape relate, as a set of the flags above.
 * With `evenOnly`, obligations that began with different timeouts are unrelated.
 */
export function compare(a: Residual, b: Residual, evenOnly: boolean, depth = 0): number {
  if (a === b) return IDENTICAL;
  if (a.key !== b.key) return 0;
  if (a.form === 'obligation') return b.form === 'obligation' ? compareObligations(a, b, evenOnly) : 0;
  if (b.form !== a.form || a.all !== b.all || a.size !== b.size || depth === DEEPEST_COMPARISON) return 0;
  const [left, right] = [partsOf(a), partsOf(b)];
  let relation = left.length === right.length ? IDENTICAL : 0;
  for (let index = 0; index < left.length && relation !== 0; index++) {
    relation &= compare(left[index], right[index], evenOnly, depth + 1);
  }
  return relation;
}

function partsOf(residual: Exclude<Residual, Obligation>): readonly Residual[] {
  return residual.form === 'junction' ? residual.items : residual.members.slice(residual.from, residual.to);
}

function compareObligations(a: Obligation, b: Obligation, evenOnly: boolean): number {
  if (a.negated !== b.negated) return 0;
  let even = true;
  if (a.node !== b.node) {
    const { kind, span, operands } = a.node;
    if (kind !== b.node.kind || span.unit !== b.node.span.unit) return 0;
    if (operands.length === 2 && operands[0].identity !== b.node.operands[0].identity) return 0;
    even = span.amount === b.node.span.amount;
    if (evenOnly && !even) return 0;
  }
  const inStep = even && a.deadline <= b.deadline ? IN_STEP : 0;
  if (a.deadline === b.deadline) return IMPLIES | IMPLIED | inStep;
  if (a.waits) return inStep;
  return (a.deadline < b.deadline === needsOneInstant(a.node, a.negated) ? IMPLIES : IMPLIED) | inStep;
}
