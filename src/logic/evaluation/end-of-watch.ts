import { FALSE, TRUE, flip, isWindow, type Level } from '../syntax/formula.js';
import { RECORD, type NodeEvaluation } from './node-evaluation.js';
import { needsOneInstant, partsOf, type Obligation, type Residual } from './residual.js';
import { isOfRule } from './rules/rule-obligation.js';

/** The stretch of an endless word that was watched after its input, in ticks. */
export interface WatchedTicks {
  /** The last tick of the input. */
  readonly from: number;
  readonly length: number;
}

/** A formula's value where its word is given up, and the obligations that it rests on, oldest first. */
export interface EndValue {
  readonly level: Level;
  readonly unfinished: readonly Obligation[];
}

/** The tick in which an obligation's timeout ends; Infinity if it has none. */
export function deadlineTickOf({ node, deadline }: Obligation, tickMs: number): number {
  return node.span.unit === 'ms' ? deadline / tickMs : deadline;
}

/** The open demands among some obligations that were made up to a tick: how many there are, by the tick of the oldest. */
export function demandsUpTo(obligations: readonly Obligation[], lastTick: number): Map<number, number> {
  const counts = new Map<number, number>();
  for (const obligation of obligations) {
    const state = isOfRule(obligation) ? obligation.start.state : undefined;
    const { index } = (state?.demand ?? obligation.evaluation).at;
    if (index <= lastTick) counts.set(index, (counts.get(index) ?? 0) + (state?.demandsUpTo(lastTick) ?? 1));
  }
  return counts;
}

function evaluationsFromRoot({ evaluation }: Obligation): NodeEvaluation[] {
  const evaluations: NodeEvaluation[] = [];
  for (let each: NodeEvaluation | undefined = evaluation; each; each = each.parent) evaluations.push(each);
  return evaluations.reverse();
}

/** Whether it is of an operator without a deadline. A `perKey` is one, like an `always` over its new keys. */
function startsMoreForEver({ node: { kind, span, binder }, role }: NodeEvaluation): boolean {
  return kind === 'rule' ? binder !== undefined && role !== RECORD : isWindow(kind) && span.unit === 'word';
}

/**
 * The outermost operator without a deadline that began an obligation after its last tick, and that tick.
 * If there is none, the last tick of a rule that stands inside them all.
 */
function stoppedOperator(obligation: Obligation, { from, length }: WatchedTicks): [NodeEvaluation | undefined, number] {
  const evaluations = evaluationsFromRoot(obligation);
  let stretch = length;
  for (const [position, evaluation] of evaluations.slice(0, -1).entries()) {
    if (!startsMoreForEver(evaluation)) continue;
    const lastTick = from + length - (stretch /= 2);
    if (evaluations[position + 1].at.index > lastTick) return [evaluation, lastTick];
  }
  return [undefined, from + length - stretch / 2];
}

/** The value that an obligation has for coming too late to count; undefined if it counts. */
function valueIfLate(obligation: Obligation, watch: WatchedTicks, now: number, tickMs: number): Level | undefined {
  const [operator, lastTick] = stoppedOperator(obligation, watch);
  const { node, negated, waits, evaluation } = obligation;
  if (operator === undefined) {
    const ofRule = isOfRule(obligation) ? obligation.start.state.valueIfLate(lastTick) : undefined;
    return ofRule === undefined ? undefined : flip(ofRule, negated);
  }
  const level = flip(operator.node.atEnd, operator.negated);
  if (isOfRule(obligation)) return level;
  // Merging keeps the newer of two such deadlines, so this one may stand for one that began in time.
  const replacesOlder = !waits && node.span.unit !== 'word' && needsOneInstant(node, negated) === (level === FALSE);
  return replacesOlder && lastTick + deadlineTickOf(obligation, tickMs) - evaluation.at.index >= now
    ? undefined
    : level;
}

/**
 * Judges an endless word at tick `now`, by what was watched of it. The outermost operator without a deadline takes
 * new instants for half of the watch, one inside it for half of the rest, and so on; what they began later and is
 * still pending does not count. Both values are treated alike, so negation commutes with this.
 */
export function valueAtEndOfWatch(root: Residual, watch: WatchedTicks, now: number, tickMs: number): EndValue {
  const late = new Set<Obligation>();
  const valueOf = (residual: Residual): EndValue => {
    if (residual.form === 'obligation') {
      const level = valueIfLate(residual, watch, now, tickMs);
      if (level !== undefined) late.add(residual);
      return { level: level ?? residual.atEnd, unfinished: [residual] };
    }
    const parts = partsOf(residual).map(valueOf);
    const pick = residual.all ? Math.min : Math.max;
    const level = parts.reduce<number>((all, part) => pick(all, part.level), residual.all ? TRUE : FALSE) as Level;
    return { level, unfinished: parts.flatMap(part => (part.level === level ? part.unfinished : [])) };
  };
  const { level, unfinished } = valueOf(root);
  const inTime = unfinished.filter(obligation => !late.has(obligation));
  const deciding = inTime.length > 0 ? inTime : [...unfinished];
  return { level, unfinished: deciding.sort((a, b) => a.evaluation.at.index - b.evaluation.at.index) };
}
