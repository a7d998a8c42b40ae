import { UNBOUNDED, max, min } from '../../../host/fast-globals.js';
import { isFuture, type Node } from '../../syntax/formula.js';
import type { HappeningLog, RuleDefinition, RuleSetting } from '../../syntax/rule-definition.js';
import type { Instant, NodeEvaluation } from '../node-evaluation.js';
import type { History } from '../past/history.js';
import type { Steadiness } from '../past/steadiness.js';
import { KeyScope } from './key-scope.js';
import { SharedInstant } from './rule-instant.js';
import { Siblings, type Start } from './start.js';

/** The time at which a word begins, given that of its first letter. */
export type TimeZero = (firstTime: number) => number;

const startsLater = ({ kind, binder }: Node): boolean => isFuture(kind) || binder !== undefined;

/** Whether a rule is joined to the root by connectives alone, and so starts once, with the word. */
export function startsWithWord({ parent, at }: NodeEvaluation): boolean {
  if (at.index > 0) return false;
  let above = parent;
  while (above !== undefined && !startsLater(above.node)) above = above.parent;
  return above === undefined;
}

/** The visible rules that look back and may start after the first instant. */
function lateRulesLookingBack(root: Node): RuleDefinition[] {
  if (!root.hasPast) return [];
  const all = new Set([root]);
  const late = new Set<Node>();
  for (const node of all)
    for (const operand of node.operands.filter(({ hasPast }) => hasPast)) (startsLater(node) ? late : all).add(operand);
  for (const node of late) for (const operand of node.operands) if (operand.hasPast) late.add(operand);
  return [...late].flatMap(({ rule }) => (rule ? [rule] : []));
}

const NO_SCOPE = {};

/** One value for each rule, and for each `perKey` that it stands in. It keeps neither alive. */
class ByScope<T> {
  private readonly values = new WeakMap<object, WeakMap<RuleDefinition, T>>();

  get(rule: RuleDefinition, scope: KeyScope | undefined, create: () => T): T {
    let byRule = this.values.get(scope ?? NO_SCOPE);
    if (byRule === undefined) this.values.set(scope ?? NO_SCOPE, (byRule = new WeakMap<RuleDefinition, T>()));
    if (!byRule.has(rule)) byRule.set(rule, create());
    return byRule.get(rule)!;
  }
}

/** Starts the rules of one word, and has their states read its letters. */
export class RuleRunner {
  private readonly siblings = new ByScope<Siblings>();
  /** Those of each `perKey`: as it stands, and negated. */
  private readonly scopes = new ByScope<readonly KeyScope[]>();
  /** These read every letter, so that they need no history when they start. */
  private readonly followed: readonly Start[];
  private readonly hasLongTicks: boolean;
  private instant: SharedInstant | undefined = undefined;

  constructor(
    root: Node,
    private readonly setting: RuleSetting,
    private readonly timeZero: TimeZero,
    private readonly steadiness: Steadiness,
    private readonly history: History | undefined,
    private readonly log: HappeningLog | undefined,
  ) {
    this.hasLongTicks = (steadiness.tickMs ?? 1) > 1;
    this.followed = lateRulesLookingBack(root).map(rule => this.onlyStartOf(rule, undefined));
  }

  /** Takes in the next letter, before the residual reads it. */
  advance(now: Instant): void {
    for (const start of this.followed) this.read(start, now);
  }

  /** The start of the rule that is being evaluated. It has yet to read the current letter, unless it is shared. */
  start(evaluation: NodeEvaluation): Start {
    const { node, at, scope } = evaluation;
    const rule = node.rule!;
    if (rule.looksBack) return this.catchUp(this.onlyStartOf(rule, scope), node, at);
    const time = startsWithWord(evaluation) ? this.timeZero(at.time) : at.time;
    return this.siblingsOf(rule, scope).add(rule.create(this.setting, { index: at.index, time }, scope?.endsAt));
  }

  /** The scope of the formulas that a `perKey` starts. */
  scopeInside({ node, negated, scope }: NodeEvaluation): KeyScope {
    const rule = node.rule!;
    const both = this.scopes.get(rule, scope, () => [false, true].map(each => new KeyScope(rule.endsAt, each, scope)));
    return both[negated ? 1 : 0];
  }

  /** Has a start read the current letter, once. It gives that start, or the one that it has merged into. */
  read(start: Start, now: Instant): Start {
    if (start.index === now.index || start.mergedInto)
      return start.mergedInto ? this.read(start.mergedInto, now) : start;
    const { steadiness } = this;
    const { state } = start;
    const isNew = start.index < 0;
    if (this.instant?.at.index !== now.index) {
      this.instant?.forgetEvents();
      this.instant = new SharedInstant(now, this.hasLongTicks, this.log);
    }
    this.instant.readers++;
    const hadSomething = state.read(this.instant);
    start.index = now.index;
    if (hadSomething) start.summary = undefined;
    if (steadiness.tickMs !== undefined) {
      if (hadSomething) steadiness.pin(now.index);
      steadiness.narrow(now.index, state.isOver ? UNBOUNDED : state.dueTime / steadiness.tickMs);
    }
    if (!state.violation && !state.isOver) start.siblings.note(start, isNew);
    return start.mergedInto ?? start;
  }

  private siblingsOf(rule: RuleDefinition, scope: KeyScope | undefined): Siblings {
    return this.siblings.get(rule, scope, () => new Siblings(this.setting.mostPending));
  }

  private onlyStartOf(rule: RuleDefinition, scope: KeyScope | undefined): Start {
    const siblings = this.siblingsOf(rule, scope);
    return (siblings.only ??= siblings.add(rule.create(this.setting, { index: 0, time: 0 }, scope?.endsAt)));
  }

  /** A rule that a binder builds did not exist when the earlier letters went by, so it reads them from the history. */
  private catchUp(start: Start, node: Node, now: Instant): Start {
    const { looksBackMs } = node.rule!;
    if (looksBackMs !== undefined && this.history)
      start.index = max(start.index, this.history.lastUpTo(now.time - looksBackMs));
    while (start.index < now.index - 1) {
      const then = this.history!.recall(start.index + 1, node, now)!;
      const hadSomething = start.state.read(new SharedInstant(then, this.hasLongTicks));
      start.index = hadSomething ? then.index : min(then.last, now.index - 1);
    }
    return start;
  }
}
