import { UNBOUNDED } from '../../../host/fast-globals.js';
import { Node, TRUE_NODE, flip, type Level } from '../../syntax/formula.js';
import type { Statement, Timed } from '../../syntax/rule-definition.js';
import { NodeEvaluation, type Instant } from '../node-evaluation.js';
import { Obligation, type Residual } from '../residual.js';
import type { Start } from './start.js';

// The operators that a rule acts like, for all that looks at deadlines.
const operands = [TRUE_NODE];
const HOLDS = new Node('always', { operands });
const WAITS = new Node('eventually', { operands });
const WAITS_FOR_DEADLINE = new Node('eventually', { operands, span: { unit: 'ms', amount: 0 } });

/**
 * A rule that has started. It is like an `always`, or like an `eventually` while a demand is open. Its state changes
 * in place, and a new obligation takes over whenever that changes the demand, its deadline or the value at the end.
 */
export class RuleObligation extends Obligation {
  override readonly key: object;
  override readonly isJudgedAtEnd: boolean;
  private readonly demand: Timed | undefined;
  private readonly level: Level | undefined;

  constructor(
    /** The evaluation of the rule's own node. */
    readonly ofRule: NodeEvaluation,
    readonly start: Start,
    now: Instant,
    earlier?: RuleObligation,
  ) {
    const { state } = start;
    const { demand, dueTime } = state;
    const { negated, node: target } = ofRule;
    const node = demand === undefined ? HOLDS : dueTime < UNBOUNDED ? WAITS_FOR_DEADLINE : WAITS;
    const isSameWait = earlier?.node === node && earlier.demand?.at.index === demand?.at.index;
    const waiting = demand && (isSameWait ? earlier.evaluation : new NodeEvaluation(ofRule, 0, node, negated, now));
    super(node, target, negated, dueTime, waiting ?? ofRule);
    // Without an order, only those that share a start can merge.
    this.key = state.strictness === undefined ? start : target;
    this.isJudgedAtEnd = target.rule!.isJudgedAtEnd;
    this.demand = demand;
    this.level = this.isJudgedAtEnd ? undefined : state.atEnd;
    const explain = (): Statement => state.explainEnd();
    ofRule.value = explain;
  }

  override get atEnd(): Level {
    return flip(this.level ?? this.start.state.atEnd, this.negated);
  }

  /** What is left of the rule, now that its start has read a letter and goes on. */
  after(start: Start, now: Instant): RuleObligation {
    const { state } = start;
    const isSame =
      start === this.start &&
      state.demand === this.demand &&
      state.dueTime === this.deadline &&
      (this.isJudgedAtEnd || state.atEnd === this.level);
    return isSame ? this : new RuleObligation(this.ofRule, start, now, this);
  }
}

/** Whether a residual is the obligation of a rule. */
export const isOfRule = (residual: Residual): residual is RuleObligation => residual instanceof RuleObligation;
