import { misuse } from '../values/checks.js';
import { selectRecords } from './atoms.js';
import { isPast, type Node } from './formula.js';
import { Gathering } from './gathering.js';
import { History, looksBackTo } from './history.js';
import { Trail, type Instant } from './trail.js';

/** An instant that settles a past operator, for as long as it is the latest such and within the timeout. */
export interface Finding {
  readonly at: Instant;
  readonly holds: boolean;
  /** Its `blamed` child is the operand that was false there, if one was. */
  readonly trail: Trail;
  /** What an operand threw there. It is thrown only if the operator's value is asked for. */
  readonly thrown?: { readonly error: unknown };
}

/** Evaluates an operand of a past operator at one instant. */
export type Decide = (parent: Trail, role: number) => boolean;

/** An operator that is brought up to date with each letter, and so needs no history. */
interface Tracked {
  readonly node: Node;
  latest: Finding | undefined;
  /** For `previous`: the finding at this instant, which is the next one's answer. */
  upcoming: Finding | undefined;
}

/** A stretch of instants that has been searched: none but the oldest can be a finding. */
interface Searched {
  readonly newest: number;
  readonly oldest: number;
  readonly finding: Finding | undefined;
}

const DEEPEST_SEARCH = 200;

/** The past operators that are visible in a formula, inner ones first. */
function visiblePastOperators(root: Node): Node[] {
  const seen = new Set(root.hasPast ? [root] : []);
  for (const node of seen) for (const operand of node.operands) if (operand.hasPast) seen.add(operand);
  return [...seen].filter(node => isPast(node.kind)).sort((a, b) => a.height - b.height);
}

/**
 * Answers for the past operators. Those that a binder builds did not exist when the letters went by,
 * so they search a history of letters, which is kept only if the formula has a binder.
 */
export class Past {
  private readonly tracked = new Map<Node, Tracked>();
  private readonly gatherings = new Map<Node, Gathering>();
  private readonly history: History | undefined;
  private searched: WeakMap<Node, Searched> | undefined;
  private index = -1;
  private depth = 0;

  constructor(
    root: Node,
    kept: number,
    private readonly decide: Decide,
  ) {
    for (const node of visiblePastOperators(root)) {
      if (node.gathers) this.gatherings.set(node, new Gathering(node, kept));
      else this.tracked.set(node, { node, latest: undefined, upcoming: undefined });
    }
    this.history = root.hasBinder ? new History(kept) : undefined;
  }

  /** Takes in the next letter, before the residual reads it. */
  advance(now: Instant): void {
    this.index = now.index;
    this.history?.add(now);
    if (this.gatherings.size > 0) for (const gathering of this.gatherings.values()) gathering.add(now);
    if (this.tracked.size === 0) return;
    for (const entry of this.tracked.values()) {
      const finding = this.examine(entry.node, now);
      entry.latest = entry.node.kind === 'previous' ? entry.upcoming : (finding ?? entry.latest);
      entry.upcoming = finding;
    }
  }

  /** The instant that settles the operator as evaluated at `now`, if one does. */
  find(node: Node, now: Instant): Finding | undefined {
    const entry = now.index === this.index ? this.tracked.get(node) : undefined;
    const finding = entry ? entry.latest : this.search(node, now);
    if (finding === undefined || !looksBackTo(node, now, finding.at)) return undefined;
    if (finding.thrown) throw finding.thrown.error;
    return finding;
  }

  /** The records that a `soFar` sees when evaluated at `now`. */
  gather(node: Node, now: Instant): unknown[] {
    const gathering = now.index === this.index ? this.gatherings.get(node) : undefined;
    if (gathering) return gathering.records();
    const batches: (readonly unknown[])[] = [];
    for (let at: Instant | undefined = now; at; at = this.history!.recall(at.index - 1, node, now)) {
      batches.push(selectRecords('soFar', node.gathers!, at.letter));
    }
    return batches.reverse().flat();
  }

  private examine(node: Node, at: Instant): Finding | undefined {
    const trail = new Trail(undefined, 0, node, false, at);
    try {
      const holds = this.decide(trail, node.operands.length - 1);
      if (node.kind === 'previous' || holds !== (node.kind === 'historically')) return { at, holds, trail };
      return node.kind === 'since' && !this.decide(trail, 0) ? { at, holds: false, trail } : undefined;
    } catch (error) {
      return { at, holds: false, trail, thrown: { error } };
    }
  }

  private search(node: Node, now: Instant): Finding | undefined {
    if (this.depth === DEEPEST_SEARCH) {
      const cure = 'Use once or historically with a timeout instead of a chain of previous.';
      throw misuse(new RangeError(`Past operators inside a binder nest more than ${DEEPEST_SEARCH} deep. ${cure}`));
    }
    this.depth++;
    try {
      if (node.kind !== 'previous') return this.searchBack(node, now);
      const before = this.history!.recall(now.index - 1, node, now);
      return before && this.examine(node, before);
    } finally {
      this.depth--;
    }
  }

  private searchBack(node: Node, now: Instant): Finding | undefined {
    const searched = (this.searched ??= new WeakMap<Node, Searched>());
    const known = searched.get(node);
    let finding: Finding | undefined;
    let index = now.index;
    for (; finding === undefined; index--) {
      if (known && known.oldest <= index && index <= known.newest) {
        finding = known.finding;
        index = known.oldest;
        continue;
      }
      const at = this.history!.recall(index, node, now);
      if (at === undefined) break;
      finding = this.examine(node, at);
    }
    searched.set(node, { newest: now.index, oldest: index + 1, finding });
    return finding;
  }
}
