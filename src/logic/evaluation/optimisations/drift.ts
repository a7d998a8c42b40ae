import { UNBOUNDED, min } from '../../../host/fast-globals.js';
import { RECORD, type NodeEvaluation } from '../node-evaluation.js';
import {
  DeadlineQueue,
  Junction,
  Obligation,
  deadlineOf,
  needsOneInstant,
  partsOf,
  type Residual,
} from '../residual.js';
import { isOfRule, type RuleObligation } from '../rules/rule-obligation.js';
import { IMPLIES, compareStarts } from './implication.js';

// Not seeing a drift costs only time, so the walk is cut well before it could overflow the stack.
const DEEPEST_DRIFT = 64;
// Reading a global is slow in jest's realm.
const FastSet = Set;

/** How a repeated letter changed a residual, when the next repeat will change it in just the same way. */
export interface Drift {
  /** The obligations that stayed as they were. Of a queue that did, those of its first and last members. */
  readonly staying: Obligation[];
  /** The obligations that took the place of their like from one tick earlier. */
  readonly moving: Set<Obligation>;
  /** The tick in which the oldest of those has its origin. */
  origin: number;
  /** The evaluations from which they stem. */
  readonly sources: Set<NodeEvaluation | undefined>;
}

/**
 * If two obligations came about in the same way, from one repeated letter and `ticks` apart, the evaluation at which
 * the later one's way began. They then mean the same, even if a binder built each of them anew.
 */
function commonOrigin(earlier: Obligation, later: Obligation, ticks: number): NodeEvaluation | undefined {
  for (
    let a: NodeEvaluation | undefined = earlier.evaluation, b: NodeEvaluation | undefined = later.evaluation;
    a && b;
    a = a.parent, b = b.parent
  ) {
    if (b.at.index - a.at.index !== ticks || a.at.letter !== b.at.letter) break;
    if (a.role !== b.role || a.negated !== b.negated || a.node.kind !== b.node.kind) break;
    if (a.value !== b.value && (a.node.kind !== 'rule' || a.role === RECORD)) break;
    if (a.parent === b.parent) return a.node === b.node ? b : undefined;
  }
  return undefined;
}

function noteStaying(root: Residual, { staying }: Drift): void {
  for (let todo = [root], residual; (residual = todo.pop());) {
    if (residual.form === 'obligation') staying.push(residual);
    else if (residual.form === 'queue') todo.push(residual.members[residual.from], residual.members[residual.to - 1]);
    else for (const item of residual.items) todo.push(item);
  }
}

function follow(before: Residual, after: Residual, drift: Drift, depth: number): boolean {
  if (before === after) {
    noteStaying(after, drift);
    return true;
  }
  if (before.form === 'obligation' || after.form === 'obligation') {
    const origin = before.form === after.form && commonOrigin(before as Obligation, after as Obligation, 1);
    if (!origin) return false;
    drift.moving.add(after as Obligation);
    drift.origin = min(drift.origin, origin.at.index);
    drift.sources.add(origin.parent);
    return true;
  }
  if (before.form !== after.form || before.all !== after.all || before.size !== after.size) return false;
  const [earlier, later] = [partsOf(before), partsOf(after)];
  return (
    depth < DEEPEST_DRIFT &&
    earlier.length === later.length &&
    earlier.every((part, index) => follow(part, later[index], drift, depth + 1))
  );
}

/** How a residual drifted in one tick, or undefined if it changed in any other way. */
export function driftOf(before: Residual, after: Residual): Drift | undefined {
  const drift: Drift = { staying: [], moving: new FastSet(), origin: UNBOUNDED, sources: new FastSet() };
  if (!follow(before, after, drift, 0)) return undefined;
  // What moves must be renewed by something that stays.
  if (drift.sources.size > 0) for (const { evaluation } of drift.staying) drift.sources.delete(evaluation);
  return drift.sources.size === 0 ? drift : undefined;
}

/** The residual after it has drifted on for some ticks. The evaluations of what moved are not brought up to date. */
export function drifted(residual: Residual, drift: Drift, ticks: number, tickMs: number, depth = 0): Residual {
  if (drift.moving.size === 0 || depth > DEEPEST_DRIFT) return residual;
  if (residual.form === 'obligation') {
    // The start of a rule has no deadline to move that the jump could reach, and the landing replaces it.
    if (!drift.moving.has(residual) || isOfRule(residual)) return residual;
    const { node, target, negated, deadline, evaluation, waits } = residual;
    const index = evaluation.at.index + ticks;
    const moved = waits ? deadline + ticks : deadlineOf(node.span, { index, time: index * tickMs });
    return new Obligation(node, target, negated, moved, evaluation);
  }
  const parts = partsOf(residual).map(part => drifted(part, drift, ticks, tickMs, depth + 1));
  return residual.form === 'junction'
    ? new Junction(residual.all, parts)
    : new DeadlineQueue(residual.all, parts, 0, parts.length);
}

/** Whether a start implies a later one of a rule that was built alike. */
function startImplies(older: RuleObligation, added: RuleObligation): boolean {
  if (older.start.state.strictness !== undefined) return (compareStarts(older, added) & IMPLIES) !== 0;
  const summary = older.start.state.summary();
  return summary !== undefined && summary === added.start.state.summary();
}

/**
 * Whether all that a letter added to a conjunction is implied by its like from an earlier tick.
 * Merging misses those when a binder builds their predicates anew.
 */
export function addsNothing(before: Residual, after: Residual): boolean {
  if (before.form !== 'junction' || after.form !== 'junction' || !before.all || !after.all) return false;
  const isImplied = (added: Residual, position: number): boolean =>
    added.form === 'obligation' &&
    !added.waits &&
    (isOfRule(added) || added.deadline === UNBOUNDED || needsOneInstant(added.node, added.negated)) &&
    before.items
      .slice(0, position)
      .some(
        older =>
          older.form === 'obligation' &&
          commonOrigin(older, added, added.evaluation.at.index - older.evaluation.at.index) !== undefined &&
          (!isOfRule(added) || (isOfRule(older) && startImplies(older, added))),
      );
  let kept = 0;
  for (const item of after.items) {
    if (item === before.items[kept]) kept++;
    else if (!isImplied(item, kept)) return false;
  }
  return kept === before.items.length;
}
