import { Observable, ignoreElements, tap, type OperatorFunction } from 'rxjs';
import { checkFunction, outOfRange } from '../../arguments/checks.js';
import { announceOperator } from '../../host/running-case.js';
import { print } from '../../printing/print.js';
import { checkBatch } from '../batchwise.js';
import { announceClosingBatch, currentBatchKind, emitAs } from '../closing-batch.js';
import type { EventTimeOptions, EventWindow, OpenWindows } from './types.js';

/** Beyond this many of its shortest duration from 0, rounding could give a window no length. */
const MOST_STEPS = 2 ** 52;

function checkTime(owner: string, record: unknown, time: number, shortest: number): number {
  if (Number.isFinite(time) && Math.abs(time) / shortest <= MOST_STEPS) return time;
  const what = `${owner}: the time of the record ${print(record)}`;
  if (!Number.isFinite(time))
    return outOfRange(what, 'a finite number', time, 'Convert a date with getTime(); filter out records with no time.');
  const expected = `small enough to count exactly in steps of ${shortest}`;
  return outOfRange(what, expected, time, 'Use longer windows, or measure times from a nearer origin.');
}

/**
 * The operator that fills windows with records, and emits them as the watermark passes their ends.
 * `durations` are those that the windows must tell apart.
 */
export function closeByWatermark<T>(
  owner: string,
  timeOf: (record: T) => number,
  { delay, key, onLate }: EventTimeOptions<T>,
  durations: readonly number[],
  createWindows: () => OpenWindows<T>,
): OperatorFunction<readonly T[], EventWindow<T>[]> {
  checkFunction(`${owner}: timeOf`, timeOf);
  if (!Number.isFinite(delay) || delay < 0)
    outOfRange(`${owner}: delay`, 'a finite number, 0 or more', delay, 'It is how long to wait for late records.');
  if (key !== undefined) checkFunction(`${owner}: key`, key);
  if (onLate !== undefined) checkFunction(`${owner}: onLate`, onLate);
  const shortest = Math.min(...durations);

  return source =>
    new Observable(subscriber => {
      announceClosingBatch();
      const listener = announceOperator({ byEventTime: [...durations, delay] });
      const windows = createWindows();
      let watermark = -Infinity;
      const closeUpTo = (time: number): EventWindow<T>[] => {
        const closed = windows.close(time);
        if (listener) listener.hasOpenWindow = !windows.isEmpty;
        return key ? closed : closed.map(({ start, end, records }) => ({ start, end, records }));
      };
      const step = (batch: readonly T[]): EventWindow<T>[] => {
        let greatest = -Infinity;
        for (const record of checkBatch(owner, batch)) {
          const time = checkTime(owner, record, timeOf(record), shortest);
          greatest = Math.max(greatest, time);
          if (!windows.add(record, time, key?.(record), watermark)) onLate?.(record);
        }
        watermark = Math.max(watermark, greatest - delay);
        return closeUpTo(watermark);
      };
      const next = (batch: readonly T[]): void =>
        emitAs(currentBatchKind() === 'closing' ? 'closing' : 'before-closing', subscriber, step(batch));
      const complete = (): void => {
        const rest = closeUpTo(Infinity);
        if (rest.length > 0) emitAs('closing', subscriber, rest);
      };
      return source.pipe(tap({ next, complete }), ignoreElements()).subscribe(subscriber);
    });
}
