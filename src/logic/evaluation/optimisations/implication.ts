import { needsOneInstant, partsOf, type Obligation, type Residual } from '../residual.js';
import { isOfRule, type RuleObligation } from '../rules/rule-obligation.js';

/** The first residual implies the second. */
export const IMPLIES = 1;
/** The second residual implies the first. */
export const IMPLIED = 2;
/** The two have the same timeouts, and no deadline of the first is later than the second's. */
export const IN_STEP = 4;

const IDENTICAL = IMPLIES | IMPLIED | IN_STEP;
// Missing a relation costs only time, so the search is cut well before it could overflow the stack.
const DEEPEST_COMPARISON = 12;

/** What comparisons may rely on, and what they have relied on. */
export interface Comparing {
  /** Whether obligations that began with different timeouts count as unrelated. */
  evenOnly: boolean;
  /** Set when a relation rests on particular deadlines, and so might not hold at another instant. */
  coincidence: boolean;
  /** Set when the second residual must not take the place of the first, even where it is the one that decides. */
  firstMustStay: boolean;
}

/** How two residuals of the same shape relate, as a set of the flags above. */
export function compare(a: Residual, b: Residual, comparing: Comparing, depth = 0): number {
  if (a === b) return IDENTICAL;
  if (a.key !== b.key) return 0;
  if (a.form === 'obligation') return b.form === 'obligation' ? compareObligations(a, b, comparing) : 0;
  if (b.form !== a.form || a.all !== b.all || a.size !== b.size || depth === DEEPEST_COMPARISON) return 0;
  const left = partsOf(a);
  const right = partsOf(b);
  let relation = left.length === right.length ? IDENTICAL : 0;
  for (let index = 0; index < left.length && relation !== 0; index++) {
    relation &= compare(left[index], right[index], comparing, depth + 1);
  }
  return relation;
}

/** How two starts of one rule relate, of which the first is the older. */
export function compareStarts(a: RuleObligation, b: RuleObligation): number {
  if (a.start === b.start) return IDENTICAL;
  const older = a.start.state.strictness;
  const newer = b.start.state.strictness;
  if (older === undefined || newer === undefined) return 0;
  if (older === newer) return IMPLIES | IMPLIED;
  return older > newer !== a.negated ? IMPLIES : IMPLIED;
}

function compareObligations(a: Obligation, b: Obligation, comparing: Comparing): number {
  if (a.negated !== b.negated || a.evaluation.scope !== b.evaluation.scope) return 0;
  if (isOfRule(a) || isOfRule(b)) {
    if (!isOfRule(a) || !isOfRule(b)) return 0;
    const relation = compareStarts(a, b);
    // The older start may have an open demand. Once that is met, it counts where the newer comes too late in a watch.
    if (relation === (a.negated ? IMPLIED : IMPLIES)) comparing.firstMustStay = true;
    return relation;
  }
  let even = true;
  if (a.node !== b.node) {
    const { kind, span, operands } = a.node;
    if (kind !== b.node.kind || span.unit !== b.node.span.unit) return 0;
    if (operands.length === 2 && operands[0].identity !== b.node.operands[0].identity) return 0;
    even = span.amount === b.node.span.amount;
    if (comparing.evenOnly && !even) return 0;
  }
  if (!even || (a.deadline === b.deadline && (a.waits || a.node.span.unit !== 'word'))) comparing.coincidence = true;
  const inStep = even && a.deadline <= b.deadline ? IN_STEP : 0;
  if (a.deadline === b.deadline) return IMPLIES | IMPLIED | inStep;
  if (a.waits) return inStep;
  return (a.deadline < b.deadline === needsOneInstant(a.node, a.negated) ? IMPLIES : IMPLIED) | inStep;
}
