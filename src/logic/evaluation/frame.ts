import type { Node } from '../syntax/formula.js';
import type { Site } from './coverage.js';
import { tooManyPending } from './limits.js';
import type { NodeEvaluation } from './node-evaluation.js';
import type { Comparing } from './optimisations/implication.js';
import { FEW, mergeItems } from './optimisations/merge.js';
import { Junction, type Outcome, type Residual } from './residual.js';

/** Merging may yet shrink what one letter begins, so that may be this many times the limit. */
const UNMERGED_PER_ITEM = 4;

/** Where a frame's operands come from. */
export type Source = 'operands' | 'records' | 'window' | 'side' | 'junction' | 'queue';

/** An `and` or an `or` whose operands are being evaluated: one entry of the progression's own stack. */
export class Frame {
  /** The position of the next operand. */
  index = 0;
  /** How many obligations its pending operands have, before they are merged. */
  size = 0;
  /** The tall formulas that were started in this junction, with 1 set if plain and 2 if negated. */
  started: Map<Node, number> | undefined = undefined;
  /** For an `implies`, if coverage is collected. */
  site: Site | undefined = undefined;
  /** In a wide junction, the keys of the pending operands that this letter has added or changed. */
  readonly changedKeys: object[] | undefined;
  /** The frame that merges this one's pending operands: an `and` directly in an `and` leaves it to that. */
  readonly owner: Frame;

  constructor(
    readonly parent: Frame | undefined,
    readonly source: Source,
    readonly all: boolean,
    /** Where its pending operands start in the shared list. */
    readonly base: number,
    /** Whether it needs the outcome of its current operand on its own, not mixed in with the others. */
    public isolates: boolean,
    readonly evaluation: NodeEvaluation | undefined,
    readonly residual: Residual | undefined,
    readonly records: readonly unknown[] | undefined,
  ) {
    this.owner = parent !== undefined && parent.all === all && !parent.isolates ? parent.owner : this;
    this.changedKeys = source === 'junction' && (residual as Junction).items.length > FEW ? [] : undefined;
  }
}

/** The open frames, and the pending operands that they have collected. */
export class FrameStack implements Comparing {
  /** The innermost open frame. */
  frame: Frame | undefined = undefined;
  /** A queue's first member speaks for the rest only if whatever merges into it has the same timeout. */
  evenOnly = false;
  coincidence = false;
  firstMustStay = false;
  private openQueues = 0;
  /** The pending operands of all open frames, up to `top`. */
  private readonly items: Residual[] = [];
  private top = 0;

  constructor(private readonly mostItems: number) {}

  /** Opens a frame. */
  push(
    source: Source,
    all: boolean,
    evaluation?: NodeEvaluation,
    residual?: Residual,
    records?: readonly unknown[],
  ): undefined {
    this.frame = new Frame(this.frame, source, all, this.top, source === 'queue', evaluation, residual, records);
    if (source === 'queue') this.evenOnly = ++this.openQueues > 0;
    return undefined;
  }

  /** Closes the innermost frame, and forgets its pending operands. */
  discard(frame: Frame): void {
    this.top = frame.base;
    this.pop(frame);
  }

  /** Closes the frames that an exception left open. */
  unwind(): void {
    while (this.frame !== undefined) this.discard(this.frame);
  }

  /** Adds a pending operand to the innermost frame. */
  keep(frame: Frame, residual: Residual): void {
    if (residual.form === 'junction' && residual.all === frame.all) return this.keepEach(frame, residual.items);
    const { owner } = frame;
    if (owner.changedKeys !== undefined && residual !== (owner.residual as Junction).items[owner.index - 1])
      owner.changedKeys.push(residual.key);
    this.items[this.top++] = residual;
    owner.size += residual.size;
    if (this.top > this.mostItems || owner.size > UNMERGED_PER_ITEM * this.mostItems)
      throw tooManyPending(this.mostItems);
  }

  /** Closes the innermost frame, which no operand has decided, and gives its outcome. */
  close(frame: Frame): Outcome {
    const { all, base, residual } = frame;
    const { items } = this;
    this.pop(frame);
    if (frame.owner !== frame || this.top === base) return all;
    const end = this.top === base + 1 ? this.top : mergeItems(items, base, this.top, all, this, frame.changedKeys);
    this.top = base;
    if (end === base + 1) return items[base];
    if (residual?.form === 'junction' && residual.items.length === end - base) {
      let same = 0;
      while (base + same < end && items[base + same] === residual.items[same]) same++;
      if (base + same === end) return residual;
    }
    // Most have two items, for which `slice` is slow.
    return new Junction(all, end === base + 2 ? [items[base], items[base + 1]] : items.slice(base, end));
  }

  /** Whether the node was already started in this junction, where a second copy would add nothing. */
  isRepeat(node: Node, negated: boolean): boolean {
    if (this.frame === undefined || this.frame.isolates) return false;
    const started = (this.frame.owner.started ??= new Map<Node, number>());
    const before = started.get(node) ?? 0;
    started.set(node, before | (negated ? 2 : 1));
    return started.get(node) === before;
  }

  private keepEach(frame: Frame, residuals: readonly Residual[]): void {
    for (let index = 0; index < residuals.length; index++) this.keep(frame, residuals[index]);
  }

  private pop(frame: Frame): void {
    this.frame = frame.parent;
    if (frame.source === 'queue') this.evenOnly = --this.openQueues > 0;
  }
}
