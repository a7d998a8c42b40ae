import { MinHeap } from '../../collections/min-heap.js';
import { keyOf } from '../../values/equality.js';
import type { KeyedEventWindow, OpenWindows } from './types.js';

/** The windows of all keys that start at `index` slides. */
interface Interval<T> {
  readonly index: number;
  readonly byKey: Map<unknown, KeyedEventWindow<T, unknown> & { readonly records: T[] }>;
}

/**
 * Open windows of one length, which start at the multiples of a slide. A record between two windows is in neither, and
 * is not late. One costs a step for each of its windows, plus the logarithm of the number of open windows.
 */
export class SlidingWindows<T> implements OpenWindows<T> {
  private readonly intervals = new Map<number, Interval<T>>();
  private readonly byStart = new MinHeap<Interval<T>>((a, b) => a.index < b.index);
  /** The length in slides, if that is a whole number but for rounding. */
  private readonly wholeSlides: number | undefined;

  constructor(
    private readonly length: number,
    private readonly slide: number,
  ) {
    const slides = Math.round(length / slide);
    this.wholeSlides = Math.abs(slides * slide - length) <= length * Number.EPSILON ? slides : undefined;
  }

  get isEmpty(): boolean {
    return this.intervals.size === 0;
  }

  add(record: T, time: number, key: unknown, watermark: number): boolean {
    const id = keyOf(key);
    const last = this.lastStartedBy(time);
    const isBetweenWindows = this.endOf(last) <= time;
    let index = last;
    for (const passed = Math.max(time, watermark); this.endOf(index) > passed; index--) {
      const { byKey } = this.intervalAt(index);
      const window = byKey.get(id);
      if (window) window.records.push(record);
      else byKey.set(id, { key, start: index * this.slide, end: this.endOf(index), records: [record] });
    }
    return index < last || isBetweenWindows;
  }

  close(watermark: number): KeyedEventWindow<T, unknown>[] {
    const { byStart } = this;
    const closed: KeyedEventWindow<T, unknown>[] = [];
    for (let next = byStart.first; next && this.endOf(next.index) <= watermark; next = byStart.first) {
      byStart.removeFirst();
      this.intervals.delete(next.index);
      for (const window of next.byKey.values()) closed.push(window);
    }
    return closed;
  }

  /** With fractions, `start + length` can miss the start of a later window, and leave a time in two windows or none. */
  private endOf(index: number): number {
    const { length, slide, wholeSlides } = this;
    return wholeSlides === undefined ? index * slide + length : (index + wholeSlides) * slide;
  }

  private lastStartedBy(time: number): number {
    // The quotient is rounded, so the starts themselves decide. Counting down also avoids an index of -0.
    let index = Math.floor(time / this.slide) + 1;
    while (index * this.slide > time) index--;
    return index;
  }

  private intervalAt(index: number): Interval<T> {
    let interval = this.intervals.get(index);
    if (interval === undefined) {
      interval = { index, byKey: new Map() };
      this.intervals.set(index, interval);
      this.byStart.add(interval);
    }
    return interval;
  }
}
