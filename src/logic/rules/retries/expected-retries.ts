import { MinHeap } from '../../../collections/min-heap.js';
import { QueueSet } from '../../../collections/queue-set.js';
import type { Timed } from '../../syntax/rule-definition.js';
import { tooManyHeld } from '../limits.js';
import type { Mention } from '../wording.js';

/** The time after a failure in which a retry must come; or, after the last, must not. */
export interface Expected extends Timed {
  readonly failure: Mention;
  /** The number of the retry, from 1. */
  readonly retry: number;
  readonly isForbidden: boolean;
  readonly pause: readonly [number, number];
  readonly earliest: number;
  readonly deadline: number;
  /** The key of its request. */
  readonly key: unknown;
  /** How often all counts had been reset when it failed. */
  readonly resets: number;
  /** An equal call that came too soon, for the report. */
  early?: Mention;
}

/** A heap is cleared of what is no longer expected once it has this many more of those than there are others. */
const SPARE_ENTRIES = 64;

const isDueSooner = (a: Expected, b: Expected): boolean => a.deadline < b.deadline;

/** The failures whose time has not run out, by deadline and by request. */
export class ExpectedRetries {
  /** Oldest first. */
  readonly all = new Set<Expected>();
  /** By request, and then by the number of the retry. Those of one number have one pause, so the oldest is due first. */
  private readonly byRequest = new Map<unknown, Map<number, QueueSet<Expected>>>();
  private readonly due = new MinHeap(isDueSooner);
  private readonly forbidden = new MinHeap(isDueSooner);

  constructor(private readonly most: number) {}

  /** The retry that must come soonest. */
  get firstDue(): Expected | undefined {
    const { due } = this;
    while (due.first && !this.all.has(due.first)) due.removeFirst();
    return due.first;
  }

  add(expected: Expected): void {
    const { all, byRequest } = this;
    const { key, retry, isForbidden } = expected;
    const byRetry = byRequest.get(key) ?? new Map<number, QueueSet<Expected>>();
    byRequest.set(key, byRetry.set(retry, (byRetry.get(retry) ?? new QueueSet<Expected>()).add(expected)));
    if (all.add(expected).size > this.most) throw tooManyHeld(this.most, 'failure', 'that wait for a retry');
    const heap = isForbidden ? this.forbidden : this.due;
    heap.add(expected);
    if (heap.items.length > 2 * all.size + SPARE_ENTRIES) heap.keepOnly(each => all.has(each));
  }

  remove(expected: Expected): void {
    if (!this.all.delete(expected)) return;
    const { key, retry } = expected;
    const byRetry = this.byRequest.get(key)!;
    const alike = byRetry.get(retry)!;
    alike.delete(expected);
    if (alike.size === 0) byRetry.delete(retry);
    if (byRetry.size === 0) this.byRequest.delete(key);
  }

  /** Removes the forbidden retries whose time is over before this one. */
  removeForbidden(time: number): void {
    const { forbidden } = this;
    for (; forbidden.first && forbidden.first.deadline < time; forbidden.removeFirst()) this.remove(forbidden.first);
  }

  /** Of those for a request, the oldest of each number. */
  candidatesFor(key: unknown): Expected[] {
    return [...(this.byRequest.get(key)?.values() ?? [])].map(({ oldest }) => oldest!);
  }
}
