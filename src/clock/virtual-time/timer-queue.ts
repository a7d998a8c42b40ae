import { MinHeap } from '../../collections/min-heap.js';
import type { TimerCounts, TimerUse } from './timer-log.js';

/** Work that is due at a virtual time. */
export class Timer {
  /** How often it has fired. */
  runs = 0;
  /** Set if it ends a wait that nobody can cancel, so that being left behind is no fault. */
  awaited = false;
  /** The queue that it is in, if any. */
  queue: TimerQueue | undefined = undefined;
  cancelled = false;
  /** Set if a fake will act by itself at its end, as an input does. */
  isInput = false;
  /** Whether `setImmediate` set it. */
  isImmediate = false;
  /** How many timers without a delay in a row, each set by the one before, end with this one. */
  depth = 0;
  /** Where it was set, if the case notes that. */
  place: Error | undefined = undefined;
  /** Told that it was cancelled. */
  onCancel: (() => void) | undefined = undefined;
  /** How long a hold has put it off. Timers that a hold releases together keep their order by this. */
  heldFor = 0;

  constructor(
    public due: number,
    /** Among timers that are due together, a lower rank goes first, and then a lower order. */
    readonly rank: number,
    public order: number,
    /** And then an immediate, and then the one that was made first. */
    readonly serial: number,
    public work: () => void,
    readonly delay: number,
    /** Its entry in the log; a timer of a fake has none. */
    readonly use: TimerUse | undefined,
    readonly counts: TimerCounts,
  ) {}

  cancel(): void {
    const { queue } = this;
    this.leaveQueue();
    this.cancelled = true;
    queue?.noteCancellation();
    this.onCancel?.();
  }

  /** Takes it out of its queue's count. */
  leaveQueue(): void {
    if (this.queue && this.use) this.queue.countOfSubject--;
    this.queue = undefined;
  }
}

function precedes(a: Timer, b: Timer): boolean {
  if (a.due !== b.due) return a.due < b.due;
  if (a.heldFor !== b.heldFor) return a.heldFor > b.heldFor;
  if (a.rank !== b.rank) return a.rank < b.rank;
  if (a.order !== b.order) return a.order < b.order;
  return a.isImmediate !== b.isImmediate ? a.isImmediate : a.serial < b.serial;
}

const FEW_CANCELLED = 1000;

/** A binary heap of timers. The stock `TestScheduler` sorts its whole queue on every insert. */
export class TimerQueue {
  /** How many of the subject's timers are pending. */
  countOfSubject = 0;
  private readonly heap = new MinHeap(precedes);
  private cancelledInHeap = 0;
  private heldUntil = -Infinity;

  /** Its timers, cancelled ones included, in no order. */
  get all(): readonly Timer[] {
    return this.heap.items;
  }

  /** The pending timers, those of fakes included. */
  get pending(): Timer[] {
    return this.all.filter(timer => !timer.cancelled);
  }

  /** The subject's pending timers. */
  get ofSubject(): Timer[] {
    return this.pending.filter(timer => timer.use);
  }

  /** Whether the next timer has shown that it repeats. RxJS fires one-off timers twice at most. */
  get nextIsPeriodic(): boolean {
    return (this.peek()?.runs ?? 0) >= 2;
  }

  /** When the last timer is due, of those before a limit that have fired at most so often; or else 0. */
  lastDueBefore(limit: number, mostRuns: number): number {
    const counts = ({ cancelled, runs, due }: Timer): boolean => !cancelled && runs <= mostRuns && due < limit;
    return this.all.reduce((last, timer) => (counts(timer) && timer.due > last ? timer.due : last), 0);
  }

  /** Adds a timer. */
  add(timer: Timer): void {
    timer.queue = this;
    if (timer.use) this.countOfSubject++;
    timer.heldFor = 0;
    this.putOff(timer);
    this.heap.add(timer);
  }

  /** Keeps the subject's timers, present and future, from firing before `first` does. */
  holdUntil(first: Timer): void {
    this.heldUntil = Math.max(this.heldUntil, first.due);
    first.heldFor = Infinity;
    for (const timer of this.all) this.putOff(timer);
    this.heap.keepOnly(timer => !timer.cancelled);
    this.cancelledInHeap = 0;
  }

  /** Lets timers that are set from now on fire on time. */
  endHold(): void {
    this.heldUntil = -Infinity;
  }

  private putOff(timer: Timer): void {
    if (timer.due >= this.heldUntil || !timer.use) return;
    timer.heldFor += this.heldUntil - timer.due;
    timer.due = this.heldUntil;
  }

  /** Clears out cancelled timers once they are the most, as when a heartbeat keeps resetting a long watchdog. */
  noteCancellation(): void {
    if (++this.cancelledInHeap < FEW_CANCELLED || 2 * this.cancelledInHeap < this.all.length) return;
    this.heap.keepOnly(timer => !timer.cancelled);
    this.cancelledInHeap = 0;
  }

  /** The next timer that has not been cancelled. */
  peek(): Timer | undefined {
    const { heap } = this;
    for (; heap.first?.cancelled; this.cancelledInHeap--) heap.removeFirst();
    return heap.first;
  }

  /** Removes the timer that `peek` returned. */
  removeFirst(): void {
    this.heap.first!.leaveQueue();
    this.heap.removeFirst();
  }
}
