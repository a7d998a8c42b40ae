import * as fc from 'fast-check';
import { Observable, asyncScheduler, type SchedulerLike } from 'rxjs';
import { checkChoice, checkDuration, checkOptions } from '../../arguments/checks.js';
import { NO_RECORDS, type Batch } from '../../prefix/prefix.js';
import type { Sparse } from '../../prefix/sparse.js';
import type { StreamArbitrary } from '../arbitraries.js';
import { printPrefix, sparseOf } from '../sparse-arbitraries.js';

/** Options of `streamGen.toObservable`. */
export interface PlaybackOptions {
  /** The length of a tick. The default is 1, or 1000 with `batches`. */
  tickMs?: number;
  /** By default RxJS's own, which is virtual inside `TestScheduler.run`. */
  scheduler?: SchedulerLike;
}

function play<T>(
  { ticks, batches, length, extras }: Sparse<T>,
  asBatches: boolean,
  tickMs: number,
  scheduler: SchedulerLike,
): Observable<T | Batch<T>> {
  const lastTick = Math.max(0, length - 1);
  return new Observable(subscriber => {
    if ('initial' in extras) subscriber.next(asBatches ? [extras.initial as T] : (extras.initial as T));
    let sent = 0;
    let tick = asBatches ? 0 : (ticks[0] ?? lastTick);
    return scheduler.schedule(function () {
      const batch = ticks[sent] === tick ? batches[sent++] : NO_RECORDS;
      if (length > 0) for (const value of asBatches ? [[...batch]] : batch) subscriber.next(value);
      if (tick < lastTick) {
        const gap = asBatches ? 1 : (ticks[sent] ?? lastTick) - tick;
        tick += gap;
        this.schedule(undefined, gap * tickMs);
      } else if (extras.ending?.kind === 'E') subscriber.error(extras.ending.error);
      else subscriber.complete();
    }, tick * tickMs);
  });
}

/** Cold DStreams, which emit each tick's batch and end in the last tick. They print as their data. */
export function toObservable<T>(
  stream: StreamArbitrary<T>,
  options: PlaybackOptions & { batches: true },
): fc.Arbitrary<Observable<Batch<T>>>;
/** Cold observables, which emit each record in its tick and end in the last tick. They print as their data. */
export function toObservable<T>(
  stream: StreamArbitrary<T>,
  options?: PlaybackOptions & { batches?: false },
): fc.Arbitrary<Observable<T>>;
export function toObservable<T>(
  stream: StreamArbitrary<T>,
  options: PlaybackOptions & { batches?: boolean } = {},
): fc.Arbitrary<Observable<unknown>> {
  const owner = 'streamGen.toObservable';
  checkOptions(owner, options, ['tickMs', 'scheduler', 'batches']);
  checkChoice(`${owner}: batches`, options.batches, [true, false]);
  const { batches = false, tickMs = batches ? 1000 : 1, scheduler = asyncScheduler } = options;
  checkDuration(`${owner}: tickMs`, tickMs);
  return sparseOf(owner, stream).map(prefix => {
    const describe = (): string => `Observable(${printPrefix(prefix)})`;
    const printers = {
      [fc.toStringMethod]: describe,
      [Symbol.for('nodejs.util.inspect.custom')]: describe,
      toString: describe,
    };
    return Object.assign(play(prefix, batches, tickMs, scheduler), printers);
  });
}
