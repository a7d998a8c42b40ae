import { misuse } from '../../arguments/checks.js';
import type { Node } from '../syntax/formula.js';
import type { KeyScope } from './rules/key-scope.js';

/** An instant of the word: its position, its time and its letter. */
export interface Instant {
  readonly index: number;
  readonly time: number;
  readonly letter: unknown;
}

/** The role of an evaluation that stands for one record of a quantifier, or one key of a `perKey`; other roles are positions among operands. */
export const RECORD = -1;

// A formula that recurses through a binder would otherwise keep its whole past alive.
const LONGEST_TRAIL = 48;
const KEPT_AT_EACH_END = 8;
const DEEPEST_NESTING = 500_000;
const KEPT_ALTERNATIVES = 4;

/**
 * One evaluation of one node, linked to the evaluation that asked for it.
 * The residual formula is flattened and merged, so this is the only record of why an obligation exists.
 */
export class NodeEvaluation {
  /** The child that failed last. */
  blamed: NodeEvaluation | undefined = undefined;
  /** Children that failed before it, when they are alternatives to it. */
  blamedEarlier: NodeEvaluation[] | undefined = undefined;
  /** The record that a quantifier bound, the instant that decided a past operator, or a function that says what a rule found wrong. */
  value: unknown = undefined;
  /** The innermost `perKey` that it is part of. */
  scope: KeyScope | undefined;
  readonly length: number;
  /** How many nodes were entered, one inside the other, at this instant. */
  readonly nesting: number;

  constructor(
    readonly parent: NodeEvaluation | undefined,
    readonly role: number,
    readonly node: Node,
    readonly negated: boolean,
    readonly at: Instant,
    nesting = parent?.at === at ? parent.nesting + 1 : 0,
  ) {
    this.length = parent === undefined ? 0 : parent.length + 1;
    this.nesting = nesting;
    this.scope = parent?.scope;
    if (this.length > LONGEST_TRAIL) {
      checkNesting(nesting);
      this.parent = shortened(parent!);
      this.length = this.parent.length + 1;
    }
  }
}

function checkNesting(nesting: number): void {
  if (nesting <= DEEPEST_NESTING) return;
  const cure = 'A formula that refers to itself must do so under next or consume.';
  throw misuse(new RangeError(`The formula nests more than ${DEEPEST_NESTING} operators at one instant. ${cure}`));
}

/** The same evaluation without its middle. */
function shortened(evaluation: NodeEvaluation): NodeEvaluation {
  const recent: NodeEvaluation[] = [];
  let base = evaluation;
  for (; base.length >= KEPT_AT_EACH_END; base = base.parent!) {
    if (recent.length < KEPT_AT_EACH_END) recent.unshift(base);
  }
  return recent.reduce((parent, { role, node, negated, at, value }) => {
    const copy = new NodeEvaluation(parent, role, node, negated, at, 0);
    copy.value = value;
    return copy;
  }, base);
}

/** Whether the node fails only when all of its operands, or records, do. */
function offersAlternatives({ node: { kind }, negated, role }: NodeEvaluation): boolean {
  if (role === RECORD) return false;
  return negated
    ? kind === 'and' || kind === 'everyRecord'
    : kind === 'or' || kind === 'implies' || kind === 'someRecord';
}

/** Notes a failure on each evaluation above it. Following `blamed` from the top then leads to the latest failure. */
export function blame(failed: NodeEvaluation): void {
  for (let child = failed, parent = child.parent; parent !== undefined; child = parent, parent = child.parent) {
    const earlier = parent.blamed;
    parent.blamed = child;
    if (earlier === undefined || earlier === child || !offersAlternatives(parent)) continue;
    const others = (parent.blamedEarlier ?? []).filter(other => other !== child);
    parent.blamedEarlier = [...others.slice(0, KEPT_ALTERNATIVES - 2), earlier];
  }
}
