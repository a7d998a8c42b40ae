import type { OperatorFunction } from 'rxjs';
import { checkOptions, outOfRange } from '../../arguments/checks.js';
import { Sessions } from './sessions.js';
import { SlidingWindows } from './sliding-windows.js';
import type { EventTimeOptions, EventWindow, KeyedEventWindow } from './types.js';
import { closeByWatermark } from './watermark.js';

const SHARED_OPTIONS = ['delay', 'key', 'onLate'];

/** More would exhaust the memory within a few records. */
const MOST_WINDOWS_OF_A_RECORD = 1_000_000;

function checkPositive(what: string, value: number): void {
  if (!Number.isFinite(value) || value <= 0)
    outOfRange(what, 'a finite number above 0', value, "It is in the unit of the records' times.");
}

/**
 * Groups records by their own times into windows of `length`, which start at the multiples of `slide`: by default,
 * of `length`. Each batch gives one batch, of the windows that now end at least `delay` before the greatest time so
 * far, sorted by start. Completion emits those that are still open, if any; an error drops them.
 *
 * @example eventWindow((click: Click) => click.time, { length: 60_000, delay: 5000, key: click => click.page })
 */
export function eventWindow<T, K>(
  timeOf: (record: T) => number,
  options: Omit<EventTimeOptions<T>, 'key'> & { length: number; slide?: number; key: (record: T) => K },
): OperatorFunction<readonly T[], KeyedEventWindow<T, K>[]>;
/**
 * Groups records by their own times into windows of `length`, which start at the multiples of `slide`: by default,
 * of `length`. Each batch gives one batch, of the windows that now end at least `delay` before the greatest time so
 * far, sorted by start. Completion emits those that are still open, if any; an error drops them.
 *
 * @example eventWindow((time: number) => time, { length: 5, delay: 2 }) // [1, 6] [3] [7] gives [] [] [0–5: 1, 3]
 */
export function eventWindow<T>(
  timeOf: (record: T) => number,
  options: EventTimeOptions<T> & { length: number; slide?: number },
): OperatorFunction<readonly T[], EventWindow<T>[]>;
export function eventWindow<T>(
  timeOf: (record: T) => number,
  options: EventTimeOptions<T> & { length: number; slide?: number },
): OperatorFunction<readonly T[], EventWindow<T>[]> {
  const owner = 'eventWindow';
  checkOptions(owner, options, ['length', 'slide', ...SHARED_OPTIONS]);
  const { length, slide = length } = options;
  checkPositive(`${owner}: length`, length);
  checkPositive(`${owner}: slide`, slide);
  const leastSlide = length / MOST_WINDOWS_OF_A_RECORD;
  if (slide < leastSlide)
    outOfRange(`${owner}: slide`, `at least ${leastSlide}`, slide, 'Each record is kept in length / slide windows.');
  return closeByWatermark(owner, timeOf, options, [length, slide], () => new SlidingWindows(length, slide));
}

/**
 * Groups each key's records by their own times into sessions: a record's runs for `gap`, and those that overlap or
 * touch merge. It emits them as `eventWindow` does its windows, on completion too.
 *
 * @example sessionWindow((click: Click) => click.time, { gap: 600_000, delay: 5000, key: click => click.user })
 */
export function sessionWindow<T, K>(
  timeOf: (record: T) => number,
  options: Omit<EventTimeOptions<T>, 'key'> & { gap: number; key: (record: T) => K },
): OperatorFunction<readonly T[], KeyedEventWindow<T, K>[]>;
/**
 * Groups records by their own times into sessions: a record's runs for `gap`, and those that overlap or touch merge.
 * It emits them as `eventWindow` does its windows, on completion too.
 *
 * @example sessionWindow((time: number) => time, { gap: 5, delay: 0 }) // [1, 4] [20] gives [] [1–9: 1, 4]
 */
export function sessionWindow<T>(
  timeOf: (record: T) => number,
  options: EventTimeOptions<T> & { gap: number },
): OperatorFunction<readonly T[], EventWindow<T>[]>;
export function sessionWindow<T>(
  timeOf: (record: T) => number,
  options: EventTimeOptions<T> & { gap: number },
): OperatorFunction<readonly T[], EventWindow<T>[]> {
  const owner = 'sessionWindow';
  checkOptions(owner, options, ['gap', ...SHARED_OPTIONS]);
  const { gap } = options;
  checkPositive(`${owner}: gap`, gap);
  return closeByWatermark(owner, timeOf, options, [gap], () => new Sessions(gap));
}
