import { MinHeap } from '../../collections/min-heap.js';
import { SortedMap } from '../../collections/sorted-map.js';
import { keyOf } from '../../values/equality.js';
import type { KeyedEventWindow, OpenWindows } from './types.js';

interface Session<T> {
  readonly key: unknown;
  readonly id: unknown;
  start: number;
  end: number;
  /** Its end when it last entered the heap. It is moved only when that comes up, not for each record. */
  due: number;
  /** Empty once it has merged into another. */
  records: T[];
  /** The place in the stream of its first record. */
  firstArrival: number;
  /** Each record's place, since a merge mixes their order. A session that has always been alone needs none. */
  arrivals: number[] | undefined;
}

/** Moves the shorter list to the longer, so that no record is moved more than a logarithmic number of times. */
function absorb<T>(earlier: Session<T>, later: Session<T>): void {
  const [long, short] = earlier.records.length < later.records.length ? [later, earlier] : [earlier, later];
  const { records, arrivals } = long;
  for (const record of short.records) records.push(record);
  for (const arrival of short.arrivals!) arrivals!.push(arrival);
  const firstArrival = Math.min(earlier.firstArrival, later.firstArrival);
  Object.assign(earlier, { end: later.end, records, arrivals, firstArrival });
  Object.assign(later, { records: [], arrivals: undefined });
}

function inArrivalOrder<T>({ records, arrivals }: Session<T>): T[] {
  if (!arrivals?.some((arrival, index) => index > 0 && arrivals[index - 1] > arrival)) return records;
  return [...arrivals.keys()].sort((a, b) => arrivals[a] - arrivals[b]).map(index => records[index]);
}

/** Returns the session that then covers the time. Each lasts a gap or more, so a record joins two at most. */
function extendBack<T>(byStart: SortedMap<Session<T>>, session: Session<T>, time: number): Session<T> {
  byStart.delete(session.start);
  const earlier = byStart.lastAtMost(time);
  if (earlier && earlier.end >= time) {
    absorb(earlier, session);
    return earlier;
  }
  byStart.add(time, session);
  return session;
}

/** Open sessions. Those of one key neither overlap nor touch. */
export class Sessions<T> implements OpenWindows<T> {
  /** Most keys have one session, and with many keys a sorted map for each would cost much of the time. */
  private readonly byKey = new Map<unknown, Session<T> | SortedMap<Session<T>>>();
  private readonly byDue = new MinHeap<Session<T>>((a, b) => a.due < b.due);
  private arrived = 0;

  constructor(private readonly gap: number) {}

  get isEmpty(): boolean {
    return this.byKey.size === 0;
  }

  add(record: T, time: number, key: unknown, watermark: number): boolean {
    const id = keyOf(key);
    const end = time + this.gap;
    const arrival = this.arrived++;
    const own = this.byKey.get(id);
    const nearest = own instanceof SortedMap ? own.lastAtMost(end) : own;
    if (nearest && nearest.start <= end && time <= nearest.end) {
      const session = own instanceof SortedMap && time < nearest.start ? extendBack(own, nearest, time) : nearest;
      session.start = Math.min(session.start, time);
      session.end = Math.max(session.end, end);
      session.records.push(record);
      session.arrivals?.push(arrival);
      return true;
    }
    if (end <= watermark) return false;
    const arrivals = own && [arrival];
    const session = { key, id, start: time, end, due: end, records: [record], firstArrival: arrival, arrivals };
    if (own === undefined) this.byKey.set(id, session);
    else (own instanceof SortedMap ? own : this.toSortedMap(own)).add(time, session);
    this.byDue.add(session);
    return true;
  }

  close(watermark: number): KeyedEventWindow<T, unknown>[] {
    const { byDue } = this;
    const closed: Session<T>[] = [];
    for (let next = byDue.first; next && next.due <= watermark; next = byDue.first) {
      byDue.removeFirst();
      if (next.records.length === 0) continue;
      if (next.end > watermark) {
        next.due = next.end;
        byDue.add(next);
      } else {
        this.forget(next);
        closed.push(next);
      }
    }
    return closed
      .sort((a, b) => a.start - b.start || a.end - b.end || a.firstArrival - b.firstArrival)
      .map(session => ({ key: session.key, start: session.start, end: session.end, records: inArrivalOrder(session) }));
  }

  private toSortedMap(alone: Session<T>): SortedMap<Session<T>> {
    // Its records came before any other session's, and sorting is stable, so one place serves for them all.
    alone.arrivals = alone.records.map(() => alone.firstArrival);
    const byStart = new SortedMap<Session<T>>();
    byStart.add(alone.start, alone);
    this.byKey.set(alone.id, byStart);
    return byStart;
  }

  private forget({ id, start }: Session<T>): void {
    const own = this.byKey.get(id);
    if (own instanceof SortedMap) own.delete(start);
    if (!(own instanceof SortedMap) || own.isEmpty) this.byKey.delete(id);
  }
}
