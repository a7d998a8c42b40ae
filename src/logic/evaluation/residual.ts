import { FALSE, TRUE, flip, type Level, type Node, type Span } from '../syntax/formula.js';
import type { Instant, NodeEvaluation } from './node-evaluation.js';

/**
 * What is left to check of a formula after some letters. Negation is pushed down to the obligations,
 * so they are joined by `and` and `or` only. Residuals are immutable, and one that a letter leaves
 * as it was keeps its identity.
 */
export type Residual = Obligation | Junction | DeadlineQueue;

/** The result of reading a letter: solved, or what is left. */
export type Outcome = boolean | Residual;

/** A `next` or `consume` that waits for its instant, or a window operator that has instants left. */
export class Obligation {
  readonly form = 'obligation';
  readonly size = 1;
  readonly awake = 1;
  /** Whether `atEnd` is worked out each time that it is asked. */
  readonly isJudgedAtEnd: boolean = false;
  /** Shared by obligations that might merge. */
  readonly key: object;

  constructor(
    /** The operator. */
    readonly node: Node,
    /** What must hold at the awaited instant, or at some or all of the window's. */
    readonly target: Node,
    readonly negated: boolean,
    /** The last index, or for an `{ ms }` timeout the last time. */
    readonly deadline: number,
    readonly evaluation: NodeEvaluation,
  ) {
    this.key = target.identity;
  }

  /** Whether it only waits for its instant. */
  get waits(): boolean {
    return this.node.kind === 'next' || this.node.kind === 'consume';
  }

  /** Its value if the word ends now. */
  get atEnd(): Level {
    return flip(this.waits ? this.target.atEnd : this.node.atEnd, this.negated);
  }
}

/** The deadline of a window operator that begins at an instant. */
export function deadlineOf({ unit, amount }: Span, start: Omit<Instant, 'letter'>): number {
  return unit === 'ms' ? start.time + amount : start.index + amount - 1;
}

/** Whether one good instant satisfies a window operator, as for `eventually`, or all are needed, as for `always`. */
export function needsOneInstant({ kind }: Node, negated: boolean): boolean {
  return (kind === 'eventually' || kind === 'until') !== negated;
}

/** Two or more residuals, of which all must hold, or else any. */
export class Junction {
  readonly form = 'junction';
  /** How many obligations it holds. */
  readonly size: number;
  /** How many of those read every letter. */
  readonly awake: number;
  readonly key: object;
  readonly isJudgedAtEnd: boolean;
  /** The value at the end of those items that know theirs. */
  private readonly known: Level;

  constructor(
    readonly all: boolean,
    readonly items: readonly Residual[],
  ) {
    this.size = 0;
    this.awake = 0;
    this.key = items[0].key;
    this.isJudgedAtEnd = false;
    this.known = all ? TRUE : FALSE;
    for (const item of items) {
      this.size += item.size;
      this.awake += item.awake;
      if (item.isJudgedAtEnd) this.isJudgedAtEnd = true;
      else this.known = joinLevels(all, this.known, item.atEnd);
    }
  }

  /** Its value if the word ends now. */
  get atEnd(): Level {
    const { all, items, known } = this;
    return this.isJudgedAtEnd ? items.reduce((level, item) => joinLevels(all, level, item.atEnd), known) : known;
  }
}

const joinLevels = (all: boolean, a: Level, b: Level): Level => (all === a < b ? a : b);

/**
 * A junction of residuals that differ only in their deadlines, earliest first, where none implies another.
 * A letter that leaves the first as it is leaves them all so, which makes its cost independent of their number.
 * It is a view of an array that later queues extend in place.
 */
export class DeadlineQueue {
  readonly form = 'queue';
  readonly size: number;
  readonly awake: number;
  readonly key: object;
  readonly isJudgedAtEnd: boolean;

  constructor(
    readonly all: boolean,
    readonly members: Residual[],
    readonly from: number,
    readonly to: number,
  ) {
    const first = members[from];
    this.size = first.size * (to - from);
    this.awake = first.awake;
    this.key = first.key;
    this.isJudgedAtEnd = first.isJudgedAtEnd;
  }

  /** Its value if the word ends now. */
  get atEnd(): Level {
    return this.members[this.from].atEnd;
  }

  /** This queue with one more member at its end. */
  append(member: Residual): DeadlineQueue {
    const reusable = this.to === this.members.length && this.from < 1024 + (this.to - this.from);
    const members = reusable ? this.members : this.members.slice(this.from, this.to);
    members.push(member);
    return new DeadlineQueue(this.all, members, reusable ? this.from : 0, members.length);
  }

  /** The members from a position of the array on. */
  startingAt(position: number): Residual {
    if (position === this.from) return this;
    return position === this.to - 1
      ? this.members[position]
      : new DeadlineQueue(this.all, this.members, position, this.to);
  }
}

/** The items of a junction, or the members of a queue. */
export function partsOf(residual: Junction | DeadlineQueue): readonly Residual[] {
  return residual.form === 'junction' ? residual.items : residual.members.slice(residual.from, residual.to);
}

/** The obligations in the parts that pass a test, oldest first. Of a queue, only the first member is looked at. */
export function obligationsIn(root: Residual, test: (part: Residual) => boolean): Obligation[] {
  const found: Obligation[] = [];
  const todo = [root];
  while (todo.length > 0) {
    const residual = todo.pop()!;
    if (residual.form === 'obligation') found.push(residual);
    else if (residual.form === 'queue') todo.push(residual.members[residual.from]);
    else for (const item of residual.items) if (test(item)) todo.push(item);
  }
  return found.reverse().sort((a, b) => a.evaluation.at.index - b.evaluation.at.index);
}

/** The obligations that give a residual its value at the end of the word, oldest first. */
export function decidingAtEnd(root: Residual): Obligation[] {
  const { atEnd } = root;
  return obligationsIn(root, part => part.atEnd === atEnd);
}

/** A residual's value, given those of its obligations. A queue's first member speaks for the rest. */
export function holdsIf(residual: Residual, holds: (obligation: Obligation) => boolean): boolean {
  if (residual.form === 'obligation') return holds(residual);
  if (residual.form === 'queue') return holdsIf(residual.members[residual.from], holds);
  return residual.items[residual.all ? 'every' : 'some'](item => holdsIf(item, holds));
}
