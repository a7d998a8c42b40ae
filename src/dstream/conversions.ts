import {
  Observable,
  asyncScheduler,
  concat,
  defer,
  ignoreElements,
  interval,
  map,
  mergeMap,
  repeat,
  take,
  tap,
  timer,
  type OperatorFunction,
  type SchedulerLike,
} from 'rxjs';
import { checkDuration, checkWhole, wrongType } from '../arguments/checks.js';
import { print as printValue } from '../printing/print.js';
import { hasMethod, isArray } from '../values/kinds.js';
import { checkBatch } from './batchwise.js';
import { announceClosingBatch, emitAs, type BatchKind } from './closing-batch.js';
import type { DStream, DStreamOperator } from './types.js';

/** A real timer fires at once if it is set for longer than this, which is nearly 25 days. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** As `interval`, for a period of any length. */
function every(periodMs: number, scheduler: SchedulerLike): Observable<unknown> {
  if (periodMs <= LONGEST_TIMER_MS) return interval(periodMs, scheduler);
  const wholeTimers = interval(LONGEST_TIMER_MS, scheduler).pipe(take(Math.floor(periodMs / LONGEST_TIMER_MS)));
  return concat(wholeTimers.pipe(ignoreElements()), timer(periodMs % LONGEST_TIMER_MS, scheduler)).pipe(repeat());
}

/**
 * Emits one of the batches every `intervalMs`, starting one interval after subscription.
 * As in Spark it never completes: once drained it emits `[]`, or what has since been pushed onto the array.
 * End it with `take`.
 */
export function queueStream<T>(
  batches: Iterable<readonly T[]>,
  intervalMs: number,
  scheduler: SchedulerLike = asyncScheduler,
): DStream<T> {
  if (!hasMethod(batches, Symbol.iterator)) wrongType('queueStream: the batches', 'an iterable of arrays', batches);
  checkDuration('queueStream: intervalMs', intervalMs);
  return defer(() => {
    const iterator = batches[Symbol.iterator]();
    let taken = 0;
    // An array's iterator stays finished, so it would miss later additions.
    const takeOne = (): IteratorResult<readonly T[], unknown> => {
      if (!isArray(batches)) return iterator.next();
      return taken < batches.length ? { value: batches[taken++] as readonly T[] } : { done: true, value: undefined };
    };
    return every(intervalMs, scheduler).pipe(
      map(takeOne),
      map(next => (next.done ? [] : checkBatch('queueStream', next.value))),
    );
  });
}

/**
 * Cuts a plain observable into batches. Batch k holds the values of `[k × intervalMs, (k + 1) × intervalMs)`,
 * counted from subscription, and is emitted when that interval ends, even if it is empty.
 * On completion the open batch is emitted if it has records; on error it is dropped.
 */
export function discretize<T>(
  intervalMs: number,
  scheduler: SchedulerLike = asyncScheduler,
): OperatorFunction<T, readonly T[]> {
  checkDuration('discretize: intervalMs', intervalMs);
  return source =>
    new Observable(subscriber => {
      announceClosingBatch();
      const start = scheduler.now();
      let open: T[] = [];
      let closed = 0;
      const timeLeft = (): number => start + (closed + 1) * intervalMs - scheduler.now();
      const closeBatch = (kind: BatchKind): void => {
        const batch = open;
        open = [];
        closed++;
        emitAs(kind, subscriber, batch);
      };
      // Going by the clock rather than by the timer makes the order of a value and the timer irrelevant.
      const closeDueBatches = (): void => {
        while (timeLeft() <= 0 && !subscriber.closed) closeBatch('before-closing');
      };
      subscriber.add(
        scheduler.schedule(
          function () {
            closeDueBatches();
            this.schedule(undefined, Math.min(timeLeft(), LONGEST_TIMER_MS));
          },
          Math.min(intervalMs, LONGEST_TIMER_MS),
        ),
      );
      const collect = (value: T): void => {
        closeDueBatches();
        open.push(value);
      };
      const flush = (): void => {
        closeDueBatches();
        if (open.length > 0) closeBatch('closing');
      };
      return source.pipe(tap({ next: collect, complete: flush }), ignoreElements()).subscribe(subscriber);
    });
}

/** Turns a DStream back into a plain observable of its records. */
export function records<T>(): OperatorFunction<readonly T[], T> {
  return mergeMap(batch => checkBatch('records', batch));
}

/** Logs the time and the first `count` records of each batch to the console, and passes the batch on. */
export function print<T>(count = 10): DStreamOperator<T, T> {
  checkWhole('print: count', count, 0);
  return tap(batch => {
    const lines = checkBatch('print', batch)
      .slice(0, count)
      .map(record => printValue(record, 200));
    const rule = '-'.repeat(43);
    console.log(
      [rule, `Time: ${asyncScheduler.now()} ms`, rule, ...lines, ...(batch.length > count ? ['...'] : [])].join('\n'),
    );
  });
}
