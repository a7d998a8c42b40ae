import { TRUE, TRUE_NODE, isFuture, type Kind, type Node } from '../syntax/formula.js';
import { futureInsidePast } from '../syntax/operators.js';
import type { RuleSetting, Statement } from '../syntax/rule-definition.js';
import type { Coverage, Site } from './coverage.js';
import { FrameStack, type Frame } from './frame.js';
import { RECORD, NodeEvaluation, blame } from './node-evaluation.js';
import { Shortcuts } from './optimisations/shortcuts.js';
import { PredicateRunner, type Answer } from './predicate-runner.js';
import {
  Obligation,
  deadlineOf,
  needsOneInstant,
  type DeadlineQueue,
  type Junction,
  type Outcome,
  type Residual,
} from './residual.js';
import { RuleObligation, isOfRule } from './rules/rule-obligation.js';
import { RuleRunner, startsWithWord, type TimeZero } from './rules/rule-runner.js';
import type { Start } from './rules/start.js';

/** An outcome, or undefined when a frame was pushed that will produce it. */
type Step = Outcome | undefined;

/** A premise that is still pending, negated: it held if this turns out false. */
export interface PendingPremise {
  readonly site: Site;
  readonly negation: Residual;
}

// Formulas above this height are checked for being started twice in one junction, which could take exponential time.
const TALL = 16;
// With time frozen, a formula that refers to itself would unfold for ever.
const MOST_FROZEN_BODIES = 1000;
const SAMPLED_KEYS = 16;
// In the tick of a `perKey`'s `before`, only rules are judged: they can stop at that very event.
const READ_UP_TO_AN_END: readonly Kind[] = ['rule', 'and', 'or', 'not', 'named'];

/**
 * Reads one letter: turns a formula, or a residual, into what is left of it (Definitions 2.3 and 2.4 of the paper).
 * `enterOperator` has the rule for each operator, and `advance` those for what an earlier letter left pending.
 * It keeps its own stack of frames, so the depth of a formula is not limited by the call stack.
 */
export class Progression {
  readonly predicates: PredicateRunner;
  readonly rules: RuleRunner;
  /** The premises that the latest letters left undecided. The caller takes them. */
  readonly pendingPremises: PendingPremise[] = [];
  /** The first few formulas that a `perKey` has started. Their timeouts are not visible in the whole formula. */
  readonly formulasOfKeys: Node[] = [];
  /** If set, it collects the obligations that are begun, even those that merge into older ones. */
  begun: Obligation[] | undefined = undefined;
  private readonly stack: FrameStack;
  private readonly shortcuts: Shortcuts;
  private insidePast = false;
  /** Whether all later instants are taken to be like this one. */
  private frozen = false;
  private bodiesLeft = 0;

  constructor(
    root: Node,
    setting: RuleSetting,
    private coverage: Coverage | undefined,
    tickMs: number | undefined,
    timeZero: TimeZero,
  ) {
    this.predicates = new PredicateRunner(root, setting.history, tickMs, (parent, role) =>
      this.decideEarlier(parent, role),
    );
    const { steadiness, past } = this.predicates;
    this.rules = new RuleRunner(root, setting, timeZero, steadiness, past.history, coverage?.splitTicks);
    this.stack = new FrameStack(setting.mostPending);
    this.shortcuts = new Shortcuts(this.predicates, this.stack);
  }

  /** Evaluates a formula from the current instant on. Failures are blamed on `parent`. */
  start(node: Node, parent: NodeEvaluation): Outcome {
    return this.finish(this.enter(node, false, parent, 0));
  }

  /** What is left of a residual after the current instant. */
  progress(residual: Residual): Outcome {
    if (this.shortcuts.leavesAlone(residual, this.predicates.at.index, this.predicates.at.time)) return residual;
    const outcome = this.finish(this.advance(residual));
    this.shortcuts.conclude(outcome === residual);
    return outcome;
  }

  /** As `progress`, for a residual that the verdict may not need: an exception only means that it is not followed. */
  progressAside(residual: Residual): Outcome {
    try {
      return this.finish(this.advance(residual));
    } catch {
      this.stack.unwind();
      return true;
    }
  }

  /** Whether an obligation holds if the current letter, and all that it answers, repeats for ever. */
  holdsForEver(obligation: Obligation): boolean {
    const { node, target, negated } = obligation;
    if (isOfRule(obligation)) return (obligation.start.state.atEnd === TRUE) !== negated;
    const { coverage } = this;
    this.frozen = true;
    this.coverage = undefined;
    this.bodiesLeft = MOST_FROZEN_BODIES;
    try {
      return (
        this.finish(
          this.enter(target, negated, new NodeEvaluation(undefined, 0, node, negated, this.predicates.at), 0),
        ) === true
      );
    } finally {
      this.frozen = false;
      this.coverage = coverage;
    }
  }

  private ask(node: Node): Answer {
    if (node.kind === 'solved') return node.atEnd === TRUE;
    return this.insidePast ? this.predicates.answer(node) : this.shortcuts.ask(node);
  }

  private bodyOf(node: Node, value: unknown): Node {
    this.shortcuts.spoil();
    if (this.coverage) return this.coverage.unusedFormulas.track(node, () => this.predicates.bodyOf(node, value));
    if (!this.frozen || this.bodiesLeft-- > 0) return this.predicates.bodyOf(node, value);
    this.predicates.steadiness.pin(this.predicates.at.index);
    return TRUE_NODE;
  }

  private decideEarlier(parent: NodeEvaluation, role: number): boolean {
    const { predicates, insidePast, stack } = this;
    const { at } = predicates;
    const { frame } = stack;
    predicates.at = parent.at;
    this.insidePast = true;
    stack.frame = undefined;
    try {
      return this.finish(this.enter(parent.node.operands[role], false, parent, role)) as boolean;
    } finally {
      stack.unwind();
      stack.frame = frame;
      predicates.at = at;
      this.insidePast = insidePast;
    }
  }

  /** Runs the open frames to their end. */
  private finish(first: Step): Outcome {
    const { stack } = this;
    let step = first;
    for (let frame = stack.frame; frame !== undefined; frame = stack.frame) {
      if (step !== undefined && frame.isolates) step = this.inspect(frame, step);
      if (step === !frame.all) {
        stack.discard(frame);
        continue;
      }
      if (typeof step === 'object') stack.keep(frame, step);
      step = this.nextOperand(frame);
    }
    return step!;
  }

  /** Begins a formula at this instant. */
  private enter(node: Node, negated: boolean, parent: NodeEvaluation, role: number): Step {
    for (;;) {
      const { kind } = node;
      const waived = parent.scope && !READ_UP_TO_AN_END.includes(kind) ? this.valueIfEnded(parent) : undefined;
      if (waived !== undefined) return waived;
      if (kind === 'atom' || kind === 'solved') {
        if (this.ask(node) !== negated) return true;
        return failed(new NodeEvaluation(parent, role, node, negated, this.predicates.at));
      }
      if (kind === 'not') {
        node = node.operands[0];
        negated = !negated;
        continue;
      }
      if (node.height > TALL && this.stack.isRepeat(node, negated)) return this.stack.frame!.all;
      const evaluation = new NodeEvaluation(parent, role, node, negated, this.predicates.at);
      if (kind !== 'named' && kind !== 'bind') return this.enterOperator(evaluation);
      node = kind === 'named' ? node.operands[0] : this.bodyOf(node, this.predicates.at.letter);
      parent = evaluation;
      role = 0;
    }
  }

  private enterOperator(evaluation: NodeEvaluation): Step {
    const { node, negated, at } = evaluation;
    const { kind, operands, span } = node;
    if (this.insidePast && isFuture(kind)) throw futureInsidePast(kind);
    if (kind !== 'next') this.coverage?.noteSpan(span);
    switch (kind) {
      case 'and':
      case 'or':
        return this.stack.push('operands', (kind === 'and') !== negated, evaluation);
      case 'implies':
        return this.stack.push('operands', negated, evaluation);
      case 'always':
      case 'eventually':
      case 'until':
      case 'release': {
        const target = operands[operands.length - 1];
        if (this.frozen) return this.enter(target, negated, evaluation, 0);
        return this.readWindow(this.begin(evaluation, target, deadlineOf(span, at)));
      }
      case 'next':
        return this.wait(operands[0], span.amount, evaluation);
      case 'consume':
        return this.wait(this.bodyOf(node, at.letter), 1, evaluation);
      case 'everyRecord':
      case 'someRecord': {
        const all = (kind === 'everyRecord') !== negated;
        const records = this.ask(node) as readonly unknown[];
        if (this.coverage) this.coverage.visit(evaluation).exercised ||= records.length > 0;
        return records.length === 0
          ? all || failed(evaluation)
          : this.stack.push('records', all, evaluation, undefined, records);
      }
      case 'rule':
        return this.startRule(evaluation);
      default:
        if (this.ask(node) !== negated) return true;
        evaluation.value = node.gathers ? this.predicates.past.gather(node, at) : this.predicates.past.find(node, at);
        return failed(evaluation);
    }
  }

  private startRule(evaluation: NodeEvaluation): Step {
    this.shortcuts.spoil();
    return this.readRule(evaluation, this.rules.start(evaluation));
  }

  private readRule(evaluation: NodeEvaluation, own: Start, obligation?: RuleObligation): Step {
    const { at } = this.predicates;
    const rest = this.restOfRule(evaluation, this.rules.read(own, at), obligation);
    const keys = evaluation.node.binder && own.newKeysAt(at.index);
    if (!keys?.length) return rest;
    // A `perKey` never fails by itself, so a solved rest adds nothing to the formulas of its keys.
    return this.stack.push(
      'records',
      !evaluation.negated,
      evaluation,
      typeof rest === 'object' ? rest : undefined,
      keys,
    );
  }

  /** What is left of a rule whose start has read this instant. */
  private restOfRule(evaluation: NodeEvaluation, start: Start, obligation: RuleObligation | undefined): Outcome {
    const { at } = this.predicates;
    const { negated } = evaluation;
    const { state } = start;
    const { violation } = state;
    this.coverage?.noteRule(evaluation, state, start.sites);
    if (violation) {
      const explain = (): Statement => violation;
      evaluation.value = explain;
      return negated || failed(evaluation);
    }
    const waived = this.valueIfEnded(evaluation);
    if (waived !== undefined) return waived;
    // A verdict would end the case, or the monitor, which a rule that stands alone does only at its `before`.
    if (state.isOver || (state.isSpent && !startsWithWord(evaluation))) return !negated || failed(evaluation);
    if (this.frozen) return (state.atEnd === TRUE) !== negated;
    return obligation ? obligation.after(start, at) : new RuleObligation(evaluation, start, at);
  }

  /** If a `perKey` around an evaluation ends at this instant: the value of what is not yet due. */
  private valueIfEnded(evaluation: NodeEvaluation): boolean | undefined {
    const value = this.insidePast ? undefined : evaluation.scope?.valueIfEnded(this.predicates.at);
    return value === false ? failed(evaluation) : value;
  }

  private wait(target: Node, instants: number, evaluation: NodeEvaluation): Step {
    if (target.kind === 'solved' || this.frozen) return this.enter(target, evaluation.negated, evaluation, 0);
    return this.begin(evaluation, target, evaluation.at.index + instants);
  }

  private begin(evaluation: NodeEvaluation, target: Node, deadline: number): Obligation {
    const obligation = new Obligation(evaluation.node, target, evaluation.negated, deadline, evaluation);
    this.begun?.push(obligation);
    return obligation;
  }

  /** Continues a residual at this instant. */
  private advance(residual: Residual): Step {
    if (residual.form !== 'obligation') return this.stack.push(residual.form, residual.all, undefined, residual);
    if (isOfRule(residual)) return this.readRule(residual.ofRule, residual.start, residual);
    const { node, negated, deadline, evaluation } = residual;
    if (residual.waits)
      return this.predicates.at.index < deadline
        ? (this.valueIfEnded(evaluation) ?? residual)
        : this.enter(residual.target, negated, evaluation, 0);
    if (node.span.unit === 'ms' && this.predicates.at.time > deadline)
      return !needsOneInstant(node, negated) || failed(evaluation);
    return this.valueIfEnded(evaluation) ?? this.readWindow(residual);
  }

  /** `eventually(f)` is `f or next(eventually(f))`, and `until(h, g)` is `g or (h and next(until(h, g)))`. */
  private readWindow(obligation: Obligation): Step {
    const { node, target, negated, evaluation } = obligation;
    const oneIsEnough = needsOneInstant(node, negated);
    // The commonest case needs no frame, nor a note of each miss: a bare predicate has no more to say.
    if (oneIsEnough && node.operands.length === 1 && target.atom !== undefined && target.atom.inspect === undefined) {
      return this.ask(target) !== negated || (this.isLastInstant(obligation) ? failed(evaluation) : obligation);
    }
    return this.stack.push('window', !oneIsEnough, evaluation, obligation);
  }

  private isLastInstant({ node, deadline }: Obligation): boolean {
    return node.span.unit === 'instants' && this.predicates.at.index >= deadline;
  }

  /** Begins the frame's next operand, or closes the frame after its last. */
  private nextOperand(frame: Frame): Step {
    const index = frame.index++;
    const evaluation = frame.evaluation!;
    switch (frame.source) {
      case 'junction': {
        const { items } = frame.residual as Junction;
        return index < items.length ? this.advance(items[index]) : this.stack.close(frame);
      }
      case 'operands': {
        const { operands, kind } = evaluation.node;
        if (operands.length === 0 && !frame.all) blame(evaluation);
        if (index === operands.length) return this.stack.close(frame);
        if (kind === 'implies' && index === 0) return this.enterPremise(frame, operands[0]);
        return this.enter(operands[index], evaluation.negated, evaluation, index);
      }
      case 'window': {
        const obligation = frame.residual as Obligation;
        const role = obligation.node.operands.length - 1;
        if (index === 0) return this.enter(obligation.target, evaluation.negated, evaluation, role);
        if (index > 1 || this.isLastInstant(obligation)) return this.stack.close(frame);
        return role === 0 ? obligation : this.stack.push('side', !frame.all, evaluation, obligation);
      }
      case 'side':
        if (index === 0) return this.enter(evaluation.node.operands[0], evaluation.negated, evaluation, 0);
        return index === 1 ? frame.residual : this.stack.close(frame);
      case 'records': {
        const records = frame.records!;
        if (index >= records.length) return (index === records.length && frame.residual) || this.stack.close(frame);
        return evaluation.node.rule
          ? this.enterKey(evaluation, records[index])
          : this.enterRecord(evaluation, records[index]);
      }
      case 'queue': {
        const { members, from, to } = frame.residual as DeadlineQueue;
        return from + index < to ? this.advance(members[from + index]) : this.stack.close(frame);
      }
    }
  }

  private enterPremise(frame: Frame, premise: Node): Step {
    const evaluation = frame.evaluation!;
    frame.site = this.coverage?.visit(evaluation);
    frame.isolates = frame.site?.exercised === false;
    // That a premise held goes without saying, so a simple one leaves no note.
    if (premise.atom !== undefined && !evaluation.negated) return !this.ask(premise);
    return this.enter(premise, !evaluation.negated, evaluation, 0);
  }

  private enterRecord(quantifier: NodeEvaluation, record: unknown): Step {
    const { node, negated, at } = quantifier;
    const body = this.bodyOf(node, record);
    if (body.kind === 'solved' && this.ask(body) !== negated) return true;
    const evaluation = new NodeEvaluation(quantifier, RECORD, node, negated, at);
    evaluation.value = record;
    return this.enter(body, negated, evaluation, 0);
  }

  private enterKey(ofRule: NodeEvaluation, key: unknown): Step {
    const { node, negated } = ofRule;
    const evaluation = new NodeEvaluation(ofRule, RECORD, node, negated, this.predicates.at);
    evaluation.value = key;
    evaluation.scope = this.rules.scopeInside(ofRule);
    const formula = evaluation.scope.formulaFor(key, () => this.bodyOf(node, key));
    if (this.formulasOfKeys.length < SAMPLED_KEYS) this.formulasOfKeys.push(formula);
    return this.enter(formula, negated, evaluation, 0);
  }

  /** Looks at the outcome of a queue's member, or of a premise that has never held. */
  private inspect(frame: Frame, outcome: Outcome): Outcome {
    if (frame.source === 'queue') {
      const queue = frame.residual as DeadlineQueue;
      const position = queue.from + frame.index - 1;
      if (outcome !== queue.members[position]) return outcome;
      frame.index = queue.to - queue.from;
      return queue.startingAt(position);
    }
    frame.isolates = false;
    const site = frame.site!;
    const { negated } = frame.evaluation!;
    if (typeof outcome === 'boolean') site.exercised ||= outcome === negated;
    else if (negated) site.exercised = true;
    else this.pendingPremises.push({ site, negation: outcome });
    if (typeof outcome !== 'boolean') this.shortcuts.spoil();
    return outcome;
  }
}

function failed(evaluation: NodeEvaluation): false {
  blame(evaluation);
  return false;
}
