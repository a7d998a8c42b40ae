import { selectRecords, testAtom } from './atoms.js';
import type { Coverage, Site } from './coverage.js';
import { TRUE, bodyOf, isFuture, type Node } from './formula.js';
import { Frame, type Source } from './frame.js';
import { tooManyPending } from './limits.js';
import { mergeItems } from './merge.js';
import { futureInsidePast } from './operators.js';
import { Past } from './past.js';
import { Junction, Obligation, needsOneInstant, type Convoy, type Outcome, type Residual } from './residual.js';
import { RECORD, Trail, blame, type Instant } from './trail.js';

/** An outcome, or undefined when a frame was pushed that will produce it. */
type Step = Outcome | undefined;

/** A premise that is still pending, negated: it held if this turns out false. */
export interface PendingPremise {
  readonly site: Site;
  readonly negation: Residual;
}

// Formulas above this height are checked for being started twice in one junction, which could take exponential time.
const TALL = 16;

/**
 * Reads one letter: turns a formula, or a residual, into what is left of it (Definitions 2.3 and 2.4 of the paper).
 * It keeps its own stack of frames, so the depth of a formula is not limited by the call stack.
 */
export class Progression {
  readonly past: Past;
  /** The premises that the latest letters left undecided. The caller takes them. */
  readonly pendingPremises: PendingPremise[] = [];
  /** The instant being read. */
  at!: Instant;
  private frame: Frame | undefined = undefined;
  /** The pending operands of all open frames, up to `top`. */
  private readonly items: Residual[] = [];
  private top = 0;
  private insidePast = false;
  private openConvoys = 0;

  constructor(
    root: Node,
    history: number,
    private readonly mostItems: number,
    private readonly coverage: Coverage | undefined,
  ) {
    this.past = new Past(root, history, (parent, role) => this.decideEarlier(parent, role));
  }

  /** Evaluates a formula from the current instant on. Failures are blamed on `parent`. */
  start(node: Node, parent: Trail, role: number): Outcome {
    return this.finish(this.enter(node, false, parent, role));
  }

  /** What is left of a residual after the current instant. */
  progress(residual: Residual): Outcome {
    return this.finish(this.advance(residual));
  }

  /** As `progress`, for a residual that the verdict may not need: an exception only means that it is not followed. */
  progressAside(residual: Residual): Outcome {
    try {
      return this.progress(residual);
    } catch {
      this.frame = undefined;
      this.top = this.openConvoys = 0;
      return true;
    }
  }

  private decideEarlier(parent: Trail, role: number): boolean {
    const { at, frame, top, insidePast } = this;
    this.at = parent.at;
    this.frame = undefined;
    this.insidePast = true;
    try {
      return this.start(parent.node.operands[role], parent, role) as boolean;
    } finally {
      this.at = at;
      this.frame = frame;
      this.top = top;
      this.insidePast = insidePast;
    }
  }

  /** Runs the open frames to their end. */
  private finish(first: Step): Outcome {
    let step = first;
    for (let frame = this.frame; frame !== undefined; frame = this.frame) {
      if (step === undefined) {
        step = this.nextOperand(frame);
        continue;
      }
      if (frame.isolates) step = this.inspect(frame, step);
      if (step === !frame.all) {
        this.top = frame.base;
        this.pop(frame);
        continue;
      }
      if (typeof step !== 'boolean') this.keep(frame, step);
      step = this.nextOperand(frame);
    }
    return step!;
  }

  /** Begins a formula at this instant. */
  private enter(node: Node, negated: boolean, parent: Trail, role: number): Step {
    for (;;) {
      const { kind } = node;
      if (kind === 'atom' || kind === 'solved') {
        if (this.holdsNow(node) !== negated) return true;
        return failed(new Trail(parent, role, node, negated, this.at));
      }
      if (kind === 'not') {
        node = node.operands[0];
        negated = !negated;
        continue;
      }
      if (node.height > TALL && this.isRepeat(node, negated)) return this.frame!.all;
      const trail = new Trail(parent, role, node, negated, this.at);
      if (kind !== 'named' && kind !== 'bind') return this.enterOperator(trail);
      node = kind === 'named' ? node.operands[0] : bodyOf(node, this.at.letter, this.at.time);
      parent = trail;
      role = 0;
    }
  }

  private holdsNow({ atom, atEnd }: Node): boolean {
    return atom === undefined ? atEnd === TRUE : testAtom(atom, this.at.letter, this.at.time);
  }

  private isRepeat(node: Node, negated: boolean): boolean {
    if (this.frame === undefined || this.frame.isolates) return false;
    const started = (this.frame.owner.started ??= new Map<Node, number>());
    const before = started.get(node) ?? 0;
    started.set(node, before | (negated ? 2 : 1));
    return started.get(node) === before;
  }

  private enterOperator(trail: Trail): Step {
    const { node, negated, at } = trail;
    const { kind, operands, span } = node;
    if (this.insidePast && isFuture(kind)) throw futureInsidePast(kind);
    switch (kind) {
      case 'and':
      case 'or':
        return this.push('operands', (kind === 'and') !== negated, trail);
      case 'implies':
        return this.push('operands', negated, trail);
      case 'always':
      case 'eventually':
      case 'until':
      case 'release': {
        const deadline = span.unit === 'ms' ? at.time + span.amount : at.index + span.amount - 1;
        return this.readWindow(new Obligation(node, operands[operands.length - 1], negated, deadline, trail));
      }
      case 'next':
        return this.wait(operands[0], span.amount, trail);
      case 'consume':
        return this.wait(bodyOf(node, at.letter, at.time), 1, trail);
      case 'everyRecord':
      case 'someRecord': {
        const all = (kind === 'everyRecord') !== negated;
        const records = selectRecords(kind, node.binder!.select!, at.letter);
        if (this.coverage) this.coverage.siteOf(trail).exercised ||= records.length > 0;
        return records.length === 0 ? all || failed(trail) : this.push('records', all, trail, undefined, records);
      }
      case 'soFar': {
        const records = (trail.value = this.past.gather(node, at));
        return testAtom(operands[0].atom!, records, at.time) !== negated || failed(trail);
      }
      default: {
        const finding = (trail.value = this.past.find(node, at));
        return (finding?.holds ?? kind === 'historically') !== negated || failed(trail);
      }
    }
  }

  private wait(target: Node, instants: number, trail: Trail): Step {
    if (target.kind === 'solved') return this.enter(target, trail.negated, trail, 0);
    return new Obligation(trail.node, target, trail.negated, this.at.index + instants, trail);
  }

  /** Continues a residual at this instant. */
  private advance(residual: Residual): Step {
    if (residual.form !== 'obligation') return this.push(residual.form, residual.all, undefined, residual);
    const { node, negated, deadline, trail } = residual;
    if (residual.waits) return this.at.index < deadline ? residual : this.enter(residual.target, negated, trail, 0);
    if (node.span.unit === 'ms' && this.at.time > deadline) return !needsOneInstant(node, negated) || failed(trail);
    return this.readWindow(residual);
  }

  /** `eventually(f)` is `f or next(eventually(f))`, and `until(h, g)` is `g or (h and next(until(h, g)))`. */
  private readWindow(obligation: Obligation): Step {
    const { node, target, negated, trail } = obligation;
    const oneIsEnough = needsOneInstant(node, negated);
    // The commonest case needs no frame, nor a note of each miss: a bare predicate has no more to say.
    if (oneIsEnough && node.operands.length === 1 && target.atom !== undefined && target.atom.inspect === undefined) {
      return this.holdsNow(target) !== negated || (this.isLastInstant(obligation) ? failed(trail) : obligation);
    }
    return this.push('window', !oneIsEnough, trail, obligation);
  }

  private isLastInstant({ node, deadline }: Obligation): boolean {
    return node.span.unit === 'instants' && this.at.index === deadline;
  }

  private push(
    source: Source,
    all: boolean,
    trail?: Trail,
    residual?: Residual,
    records?: readonly unknown[],
  ): undefined {
    this.frame = new Frame(this.frame, source, all, this.top, source === 'convoy', trail, residual, records);
    if (source === 'convoy') this.openConvoys++;
    return undefined;
  }

  private pop(frame: Frame): void {
    this.frame = frame.parent;
    if (frame.source === 'convoy') this.openConvoys--;
  }

  /** Begins the frame's next operand, or closes the frame after its last. */
  private nextOperand(frame: Frame): Step {
    const index = frame.index++;
    const trail = frame.trail!;
    switch (frame.source) {
      case 'junction': {
        const { items } = frame.residual as Junction;
        return index < items.length ? this.advance(items[index]) : this.close(frame);
      }
      case 'operands': {
        const { operands, kind } = trail.node;
        if (index === operands.length)
          return operands.length === 0 && !frame.all ? this.closeEmpty(frame) : this.close(frame);
        if (kind === 'implies' && index === 0) return this.enterPremise(frame, operands[0]);
        return this.enter(operands[index], trail.negated, trail, index);
      }
      case 'window': {
        const obligation = frame.residual as Obligation;
        const role = obligation.node.operands.length - 1;
        if (index === 0) return this.enter(obligation.target, trail.negated, trail, role);
        if (index > 1 || this.isLastInstant(obligation)) return this.close(frame);
        return role === 0 ? obligation : this.push('side', !frame.all, trail, obligation);
      }
      case 'side':
        if (index === 0) return this.enter(trail.node.operands[0], trail.negated, trail, 0);
        return index === 1 ? frame.residual : this.close(frame);
      case 'records':
        return index < frame.records!.length ? this.enterRecord(trail, frame.records![index]) : this.close(frame);
      case 'convoy': {
        const { members, from, to } = frame.residual as Convoy;
        return from + index < to ? this.advance(members[from + index]) : this.close(frame);
      }
    }
  }

  private enterPremise(frame: Frame, premise: Node): Step {
    const trail = frame.trail!;
    frame.isolates = this.coverage !== undefined && !this.coverage.siteOf(trail).exercised;
    // That a premise held goes without saying, so a simple one leaves no note.
    if (premise.atom !== undefined && !trail.negated) return !this.holdsNow(premise);
    return this.enter(premise, !trail.negated, trail, 0);
  }

  private enterRecord(quantifier: Trail, record: unknown): Step {
    const { node, negated, at } = quantifier;
    const body = bodyOf(node, record, at.time);
    if (body.kind === 'solved' && this.holdsNow(body) !== negated) return true;
    const trail = new Trail(quantifier, RECORD, node, negated, at);
    trail.value = record;
    return this.enter(body, negated, trail, 0);
  }

  /** Looks at the outcome of a convoy's member, or of a premise that has never held. */
  private inspect(frame: Frame, outcome: Outcome): Outcome {
    if (frame.source === 'convoy') {
      const convoy = frame.residual as Convoy;
      const position = convoy.from + frame.index - 1;
      if (outcome !== convoy.members[position]) return outcome;
      frame.index = convoy.to - convoy.from;
      return convoy.startingAt(position);
    }
    frame.isolates = false;
    const site = this.coverage!.siteOf(frame.trail!);
    const { negated } = frame.trail!;
    if (typeof outcome === 'boolean') site.exercised ||= outcome === negated;
    else if (negated) site.exercised = true;
    else this.pendingPremises.push({ site, negation: outcome });
    return outcome;
  }

  private keep(frame: Frame, residual: Residual): void {
    if (residual.form === 'junction' && residual.all === frame.all) {
      for (const item of residual.items) this.items[this.top++] = item;
    } else {
      this.items[this.top++] = residual;
    }
    if (this.top > this.mostItems) throw tooManyPending(this.mostItems);
  }

  private closeEmpty(frame: Frame): Outcome {
    this.pop(frame);
    return failed(frame.trail!);
  }

  /** The outcome of a frame that no operand has decided. */
  private close(frame: Frame): Outcome {
    const { all, base, residual } = frame;
    const { items } = this;
    this.pop(frame);
    if (frame.owner !== frame || this.top === base) return all;
    // A convoy's first member speaks for the rest only if whatever merges into it has the same timeout.
    const end = this.top === base + 1 ? this.top : mergeItems(items, base, this.top, all, this.openConvoys > 0);
    this.top = base;
    if (end === base + 1) return items[base];
    if (residual?.form === 'junction' && residual.items.length === end - base) {
      let same = 0;
      while (base + same < end && items[base + same] === residual.items[same]) same++;
      if (base + same === end) return residual;
    }
    return new Junction(all, items.slice(base, end));
  }
}

function failed(trail: Trail): false {
  blame(trail);
  return false;
}
