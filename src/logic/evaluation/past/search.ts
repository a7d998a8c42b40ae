import { misuse } from '../../../arguments/checks.js';
import { UNBOUNDED, max, min } from '../../../host/fast-globals.js';
import { plural } from '../../../printing/print.js';
import { selectRecords } from '../../syntax/atoms.js';
import type { Node } from '../../syntax/formula.js';
import type { Instant } from '../node-evaluation.js';
import { examine, type Decide, type Finding } from './finding.js';
import { History, historyExceeded, looksBackTo, type Recalled } from './history.js';
import type { Steadiness } from './steadiness.js';

/** A stretch of instants that has been searched: none but the oldest can be a finding. */
interface Searched {
  readonly newest: number;
  readonly oldest: number;
  readonly finding: Finding | undefined;
}

/** What a look at one instant gave, and the ticks that would give the same. */
interface Look {
  readonly finding: Finding | undefined;
  readonly from: number;
  readonly through: number;
  readonly unpredictable: boolean;
}

const DEEPEST_SEARCH = 200;
/** For one answer, inner operators may take this many looks for each letter that is kept, or for so many letters at least. */
const LOOKS_PER_LETTER = 3;
const LEAST_LETTERS = 1_000_000;
/** A look that runs a binder costs as much as this many others. */
const LOOKS_PER_BINDER = 5;
const REMEMBERED_LOOKS = 250_000;
const REMEMBERED_OPERATORS = 2000;
/** A search of fewer looks is cheaper to repeat than to remember, since a binder may build millions of operators. */
const SHORTEST_REMEMBERED = 8;

/**
 * Answers for the past operators that a binder builds. They did not exist when the letters went by, so they search
 * a history. One look at a repeated letter does for all the ticks at which it gets the same answers.
 */
export class Search {
  readonly history: History;
  private searched: WeakMap<Node, Searched> | undefined;
  private depth = 0;
  /** The looks of inner operators, for one answer of the outermost. Without them, each level would double the cost. */
  private looks: Map<Node, Map<number, Look>> | undefined = undefined;
  private innerLooks = 0;
  private remembered = 0;
  private readonly mostInnerLooks: number;

  constructor(
    private readonly kept: number,
    private readonly decide: Decide,
    private readonly steadiness: Steadiness,
  ) {
    this.history = new History(kept, steadiness.tickMs);
    this.mostInnerLooks = LOOKS_PER_LETTER * max(kept, LEAST_LETTERS);
  }

  /** The latest finding up to `now`. It may be older than the timeout allows. */
  find(node: Node, now: Instant): Finding | undefined {
    if (this.depth === DEEPEST_SEARCH) {
      const cure = 'Use once or historically with a timeout instead of a chain of previous.';
      throw misuse(new RangeError(`Past operators inside a binder nest more than ${DEEPEST_SEARCH} deep. ${cure}`));
    }
    const { steadiness } = this;
    const { from, through, unpredictable } = steadiness;
    // Once past the limit it stays so, or an operator whose value is not yet needed would reach it again at each letter.
    if (this.depth++ === 0 && this.innerLooks <= this.mostInnerLooks) {
      this.innerLooks = 0;
      this.remembered = 0;
    }
    try {
      const finding = node.kind === 'previous' ? this.findPrevious(node, now) : this.searchBack(node, now);
      // An operand's exception is kept as a finding, which may be passed over. This one must not be.
      if (this.innerLooks > this.mostInnerLooks) throw this.tooManyLooks();
      return finding;
    } finally {
      if (--this.depth === 0) this.looks = undefined;
      steadiness.narrow(from, through);
      steadiness.unpredictable ||= unpredictable;
    }
  }

  /** The records that a `soFar` sees when evaluated at `now`. */
  gather(node: Node, now: Instant): unknown[] {
    const { history, steadiness } = this;
    const batches: (readonly unknown[])[] = [];
    let oldestFind: number | undefined;
    let oldest = now.index + 1;
    for (let at; (at = history.recall(oldest - 1, node, now));) {
      const records = selectRecords('soFar', node.gathers!, at.letter);
      if (at.index === now.index) steadiness.narrow(at.first, at.last);
      oldest = records.length > 0 ? at.index : at.first;
      if (records.length === 0) continue;
      if (at.index === now.index) steadiness.pin(now.index);
      if (batches.push(records) > this.kept + 1) throw historyExceeded('soFar', this.kept, 'record');
      oldestFind = at.index;
    }
    this.narrowToTimeout(node, now, oldest, oldestFind);
    return batches.reverse().flat();
  }

  /** Examines one instant, and leaves in the steadiness the ticks that would give the same. */
  private examine(node: Node, at: Recalled): Finding | undefined {
    const { steadiness } = this;
    const known = this.looks?.get(node)?.get(at.index);
    if (known) steadiness.reset(known.from, known.through, known.unpredictable);
    else steadiness.reset(at.first, at.last);
    if (this.depth > 1) this.innerLooks += node.hasBinder ? LOOKS_PER_BINDER : 1;
    if (this.innerLooks > this.mostInnerLooks) throw this.tooManyLooks();
    if (known) return known.finding;
    const lookedBefore = this.innerLooks;
    const finding = examine(node, at, this.decide);
    // One that searched no further is cheap to repeat.
    if (this.depth > 1 && this.innerLooks > lookedBefore) {
      const { from, through, unpredictable } = steadiness;
      if (++this.remembered % REMEMBERED_LOOKS === 0 || this.looks?.size === REMEMBERED_OPERATORS)
        this.looks = undefined;
      const looks = (this.looks ??= new Map<Node, Map<number, Look>>());
      const ofNode = looks.get(node) ?? new Map<number, Look>();
      looks.set(node, ofNode.set(at.index, { finding, from, through, unpredictable }));
    }
    return finding;
  }

  private tooManyLooks(): Error {
    const problem = `Past operators nested inside a binder need more than ${plural(this.mostInnerLooks, 'look')} at earlier letters for one answer.`;
    return misuse(new RangeError(`${problem} Nest fewer, give them shorter timeouts, or raise the history option.`));
  }

  private findPrevious(node: Node, now: Instant): Finding | undefined {
    const { steadiness } = this;
    const before = this.history.recall(now.index - 1, node, now);
    if (before === undefined) return void steadiness.narrow(0, 0);
    const finding = this.examine(node, before);
    steadiness.from++;
    steadiness.through++;
    return finding;
  }

  private searchBack(node: Node, now: Instant): Finding | undefined {
    const { history, steadiness } = this;
    let finding = this.examine(node, history.recall(now.index, node, now)!);
    if (finding) return finding;
    const { from, through, unpredictable } = steadiness;
    const known = this.searched?.get(node);
    let oldest = from;
    let looks = 0;
    for (; finding === undefined; looks++) {
      if (known && known.oldest < oldest && oldest <= known.newest + 1) {
        ({ finding, oldest } = known);
        continue;
      }
      const at = history.recall(oldest - 1, node, now);
      if (at === undefined) break;
      finding = this.examine(node, at);
      oldest = finding ? at.index : steadiness.from;
    }

    if (known || this.depth === 1 || looks >= SHORTEST_REMEMBERED)
      (this.searched ??= new WeakMap()).set(node, { newest: now.index, oldest, finding });
    steadiness.reset(from, through, unpredictable);
    if (finding && looksBackTo(node, now, finding.at)) this.narrowToTimeout(node, now, 0, oldest);
    else this.narrowToTimeout(node, now, finding ? oldest + 1 : oldest, undefined);
    return finding;
  }

  /** The answer stands while the timeout takes in nothing before `oldestSeen`, and still takes in `oldestFind`. */
  private narrowToTimeout(node: Node, now: Instant, oldestSeen: number, oldestFind: number | undefined): void {
    const ticks = this.steadiness.ticksIn(node.span);
    const from = oldestSeen > 0 ? min(now.index, oldestSeen + ticks + 1) : 0;
    this.steadiness.narrow(from, (oldestFind ?? UNBOUNDED) + ticks);
  }
}
