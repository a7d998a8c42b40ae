import { UNBOUNDED } from '../../../host/fast-globals.js';
import { isPast, type Node } from '../../syntax/formula.js';
import type { Instant } from '../node-evaluation.js';
import { examine, type Decide, type Finding } from './finding.js';
import { Gathering } from './gathering.js';
import { looksBackTo, type History } from './history.js';
import { Search } from './search.js';
import type { Steadiness } from './steadiness.js';

/** An operator that is brought up to date with each letter, and so needs no history. */
interface Tracked {
  readonly node: Node;
  latest: Finding | undefined;
  /** For `previous`: the finding at this instant, which is the next one's answer. */
  upcoming: Finding | undefined;
}

/** The past operators that are visible in a formula, inner ones first. */
function visiblePastOperators(root: Node): Node[] {
  if (!root.hasPast) return [];
  const seen = new Set([root]);
  for (const node of seen) for (const operand of node.operands) if (operand.hasPast) seen.add(operand);
  return [...seen].filter(node => isPast(node.kind)).sort((a, b) => a.height - b.height);
}

/** Answers for the past operators. A history of letters is kept only if the formula has a binder. */
export class Past {
  /** How many letters it can take for a finding to pass through all the `previous` operators. */
  readonly lag: number = 0;
  /** How many records have been handed to the predicates of `soFar`, which is what those cost. */
  gathered = 0;
  private readonly tracked = new Map<Node, Tracked>();
  private readonly gatherings = new Map<Node, Gathering>();
  private readonly search: Search | undefined;
  private index = -1;

  constructor(
    root: Node,
    kept: number,
    private readonly decide: Decide,
    private readonly steadiness: Steadiness,
  ) {
    this.search = root.hasBinder ? new Search(kept, decide, steadiness) : undefined;
    for (const node of visiblePastOperators(root)) {
      if (node.gathers) this.gatherings.set(node, new Gathering(node, kept, steadiness));
      else this.tracked.set(node, { node, latest: undefined, upcoming: undefined });
      if (node.kind === 'previous') this.lag++;
    }
  }

  /** The earlier letters, if they are kept. */
  get history(): History | undefined {
    return this.search?.history;
  }

  /** Takes in the next letter, before the residual reads it. */
  advance(now: Instant): void {
    this.index = now.index;
    this.search?.history.add(now);
    if (this.gatherings.size > 0) for (const gathering of this.gatherings.values()) gathering.add(now);
    if (this.tracked.size === 0) return;
    for (const entry of this.tracked.values()) {
      const finding = examine(entry.node, now, this.decide);
      entry.latest = entry.node.kind === 'previous' ? entry.upcoming : (finding ?? entry.latest);
      entry.upcoming = finding;
      if (this.steadiness.tickMs !== undefined) this.steadiness.narrow(0, this.standsThrough(entry, now));
    }
  }

  /** The instant that settles the operator as evaluated at `now`, if one does. */
  find(node: Node, now: Instant): Finding | undefined {
    const entry = now.index === this.index ? this.tracked.get(node) : undefined;
    if (entry) this.steadiness.narrow(now.index, UNBOUNDED);
    const finding = entry ? entry.latest : this.search!.find(node, now);
    if (finding === undefined || !looksBackTo(node, now, finding.at)) return undefined;
    if (finding.thrown) throw finding.thrown.error;
    return finding;
  }

  /** The records that a `soFar` sees when evaluated at `now`. */
  gather(node: Node, now: Instant): unknown[] {
    const gathering = now.index === this.index ? this.gatherings.get(node) : undefined;
    if (gathering) this.steadiness.narrow(now.index, UNBOUNDED);
    const records = gathering ? gathering.records() : this.search!.gather(node, now);
    this.gathered += records.length;
    return records;
  }

  /** The last tick at which the operator still has its value, if its operands keep theirs. */
  private standsThrough({ node, latest, upcoming }: Tracked, now: Instant): number {
    if (node.kind === 'previous')
      return latest?.holds === upcoming!.holds && !latest.thrown === !upcoming!.thrown ? UNBOUNDED : now.index;
    const expires = latest !== undefined && upcoming === undefined && looksBackTo(node, now, latest.at);
    return expires ? latest.at.index + this.steadiness.ticksIn(node.span) : UNBOUNDED;
  }
}
