import { misuse } from '../../../arguments/checks.js';
import { lastAtMost } from '../../../collections/binary-search.js';
import { UNBOUNDED, floor, max } from '../../../host/fast-globals.js';
import { plural } from '../../../printing/print.js';
import type { Node } from '../../syntax/formula.js';
import type { Instant } from '../node-evaluation.js';

/** Whether a past operator, evaluated at `now`, looks as far back as `then`. */
export function looksBackTo({ span }: Node, now: Instant, then: Omit<Instant, 'letter'>): boolean {
  return span.unit === 'ms' ? then.time >= now.time - span.amount : now.index - then.index < span.amount;
}

/** The error for an operator that needs more of the past than is kept. */
export function historyExceeded(who: string, kept: number, noun: string): Error {
  const cure = 'Give it a shorter timeout, or raise the history option.';
  return misuse(new RangeError(`${who} needs more than the ${plural(kept, noun)} that are kept. ${cure}`));
}

function ruleLooksTooFar({ name }: Node, kept: number): Error {
  const problem = `Inside perKey or a binder, \`${name}\` looks back on more than the ${plural(kept, 'letter')} that are kept.`;
  return misuse(new RangeError(`${problem} Use it outside of them, or raise the history option.`));
}

/** An earlier instant, and the stretch of ticks that share its letter. */
export interface Recalled extends Instant {
  readonly first: number;
  /** Infinity for the current letter, which may go on. */
  readonly last: number;
}

/** The current letter and a bounded number of earlier ones, in a ring. Ticks that repeat a letter share its slot. */
export class History {
  private readonly letters: unknown[] = [];
  private readonly times: number[] = [];
  private readonly firsts: number[] = [];
  private newest = -1;
  private forgottenTime = 0;

  constructor(
    private readonly kept: number,
    private readonly tickMs: number | undefined,
  ) {}

  /** Adds the next letter. */
  add({ index, time, letter }: Instant): void {
    if (this.tickMs !== undefined && index > 0 && letter === this.letters[this.slotOf(this.newest)]) return;
    const slot = this.slotOf(++this.newest);
    if (this.newest > this.kept) this.forgottenTime = this.times[slot];
    this.letters[slot] = letter;
    this.times[slot] = time;
    this.firsts[slot] = index;
  }

  /** The instant at an index, if the operator looks that far back. It throws if that letter is forgotten. */
  recall(index: number, node: Node, now: Instant): Recalled | undefined {
    if (index < 0) return undefined;
    const { tickMs, firsts } = this;
    const entry = tickMs === undefined ? index : this.entryAt(index);
    const slot = this.slotOf(entry);
    const isKept = entry >= this.newest - this.kept;
    const time = tickMs !== undefined ? index * tickMs : isKept ? this.times[slot] : this.forgottenTime;
    const last = entry === this.newest ? UNBOUNDED : firsts[this.slotOf(entry + 1)] - 1;
    const instant = { index, time, letter: this.letters[slot], first: firsts[slot], last };
    if (!looksBackTo(node, now, instant)) return undefined;
    if (!isKept && node.rule) throw ruleLooksTooFar(node, this.kept);
    if (!isKept) throw historyExceeded('A past operator inside a binder', this.kept, 'letter');
    return instant;
  }

  /** An index up to which no instant is later than a time; the last such, if it is known. It may be -1. */
  lastUpTo(time: number): number {
    if (this.tickMs !== undefined) return max(-1, floor(time / this.tickMs) - 1);
    const oldest = max(0, this.newest - this.kept);
    if (oldest > 0 && this.forgottenTime > time) return -1;
    return lastAtMost(time, oldest, this.newest, entry => this.times[this.slotOf(entry)]);
  }

  private slotOf(entry: number): number {
    // A remainder is slow, and most words are short.
    return entry <= this.kept ? entry : entry % (this.kept + 1);
  }

  private entryAt(index: number): number {
    const oldest = max(0, this.newest - this.kept);
    return lastAtMost(index, oldest, this.newest, entry => this.firsts[this.slotOf(entry)]);
  }
}
