import type { TimerUse } from './timer-log.js';

/** Work that is due at a virtual time. */
export interface Timer {
  due: number;
  /** Among timers that are due together, a lower rank goes first, and then a lower order. */
  readonly rank: number;
  readonly order: number;
  readonly work: () => void;
  cancelled: boolean;
  /** How often it has fired. */
  runs: number;
  readonly delay: number;
  /** Its entry in the log; a timer of a fake has none. */
  readonly use: TimerUse | undefined;
}

function precedes(a: Timer, b: Timer): boolean {
  if (a.due !== b.due) return a.due < b.due;
  return a.rank !== b.rank ? a.rank < b.rank : a.order < b.order;
}

/** A binary heap of timers. The stock `TestScheduler` sorts its whole queue on every insert. */
export class TimerQueue {
  private readonly heap: Timer[] = [];

  /** The timers that have not been cancelled, in no order. */
  get pending(): Timer[] {
    return this.heap.filter(timer => !timer.cancelled);
  }

  /** Adds a timer. */
  add(timer: Timer): void {
    const { heap } = this;
    let index = heap.length;
    while (index > 0 && precedes(timer, heap[(index - 1) >> 1])) {
      heap[index] = heap[(index - 1) >> 1];
      index = (index - 1) >> 1;
    }
    heap[index] = timer;
  }

  /** The next timer that has not been cancelled. */
  peek(): Timer | undefined {
    const { heap } = this;
    while (heap.length > 0 && heap[0].cancelled) this.removeFirst();
    return heap.length > 0 ? heap[0] : undefined;
  }

  /** Removes the timer that `peek` returned. */
  removeFirst(): void {
    const { heap } = this;
    const last = heap.pop()!;
    if (heap.length === 0) return;
    let index = 0;
    for (let child = 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], last)) break;
      heap[index] = heap[child];
      index = child;
    }
    heap[index] = last;
  }
}
