import { misuse } from '../values/checks.js';
import { plural } from '../values/print.js';
import type { Node } from './formula.js';
import type { Instant } from './trail.js';

/** Whether a past operator, evaluated at `now`, looks as far back as `then`. */
export function looksBackTo({ span }: Node, now: Instant, then: Omit<Instant, 'letter'>): boolean {
  return span.unit === 'ms' ? then.time >= now.time - span.amount : now.index - then.index < span.amount;
}

/** The error for an operator that needs more of the past than is kept. */
export function historyExceeded(who: string, kept: number, noun: string): Error {
  const cure = 'Give it a shorter timeout, or raise the history option.';
  return misuse(new RangeError(`${who} needs more than the ${plural(kept, noun)} that are kept. ${cure}`));
}

/** The current letter and a bounded number of earlier ones, in a ring. */
export class History {
  private readonly letters: unknown[] = [];
  private readonly times: number[] = [];
  private newest = -1;
  private forgottenTime = 0;

  constructor(private readonly kept: number) {}

  /** Adds the next letter. */
  add({ index, time, letter }: Instant): void {
    const slot = index % (this.kept + 1);
    if (index > this.kept) this.forgottenTime = this.times[slot];
    this.letters[slot] = letter;
    this.times[slot] = time;
    this.newest = index;
  }

  /** The instant at an index, if the operator looks that far back. It throws if that letter is forgotten. */
  recall(index: number, node: Node, now: Instant): Instant | undefined {
    const slot = index % (this.kept + 1);
    const isKept = index >= this.newest - this.kept;
    const instant = { index, time: isKept ? this.times[slot] : this.forgottenTime, letter: this.letters[slot] };
    if (index < 0 || !looksBackTo(node, now, instant)) return undefined;
    if (!isKept) throw historyExceeded('A past operator inside a binder', this.kept, 'letter');
    return instant;
  }
}
