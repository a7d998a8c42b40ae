import type { Timer } from './timer-queue.js';
import type { VirtualClock } from './virtual-clock.js';
import type { Virtual } from '../patches/virtual-function.js';

type Options = { signal?: AbortSignal; ref?: unknown } | undefined;

function abortError(cause: unknown): Error {
  return Object.assign(new Error('The operation was aborted', { cause }), { name: 'AbortError', code: 'ABORT_ERR' });
}

/** Node is left to refuse other arguments, in its own words. */
function areValid(delay: unknown, options: unknown = {}): boolean {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) return false;
  const { signal, ref = true } = options as NonNullable<Options>;
  const isSignal = signal === undefined || 'aborted' in Object(signal);
  return isSignal && typeof ref === 'boolean' && (delay === undefined || typeof delay === 'number');
}

/** Cancels a timer when a signal is aborted. The listener goes when the timer is cancelled, as at the end of a case. */
function cancelOnAbort(timer: Timer, signal: AbortSignal, onAbort: () => void): () => void {
  const abort = (): void => {
    timer.cancel();
    onAbort();
  };
  const stopListening = (): void => signal.removeEventListener('abort', abort);
  const { onCancel } = timer;
  const cancel = (): void => {
    stopListening();
    onCancel?.();
  };
  timer.onCancel = cancel;
  signal.addEventListener('abort', abort);
  return stopListening;
}

function wait(clock: VirtualClock, delay: number | 'immediate', value: unknown, options: unknown): Promise<unknown> {
  const signal = (options as Options)?.signal;
  return new Promise((resolve, reject) => {
    if (signal?.aborted) return reject(abortError(signal.reason));
    const timer = clock.setHostTimer(() => {
      stopListening?.();
      resolve(value);
    }, delay);
    timer.awaited = true;
    const stopListening = signal && cancelOnAbort(timer, signal, () => reject(abortError(signal.reason)));
  });
}

/** It makes up for the firings that went by while nobody asked. */
async function* repeat(clock: VirtualClock, period: number, value: unknown, options: unknown): AsyncGenerator<unknown> {
  const signal = (options as Options)?.signal;
  if (signal?.aborted) throw abortError(signal.reason);
  let owed = 0;
  let wake = (): void => undefined;
  const timer = clock.setHostInterval(
    () => {
      owed++;
      wake();
    },
    period >= 1 ? period : 1,
  );
  timer.awaited = true;
  if (signal) cancelOnAbort(timer, signal, () => wake());
  try {
    while (!signal?.aborted) {
      if (owed === 0) await new Promise<void>(resolve => (wake = resolve));
      for (; owed > 0; owed--) yield value;
    }
    throw abortError(signal.reason);
  } finally {
    timer.cancel();
  }
}

/** `setTimeout` of `node:timers/promises`. */
export const setTimeout: Virtual = (clock, [delay, value, options], real) =>
  areValid(delay, options) ? wait(clock, Number(delay), value, options) : real(delay, value, options);

/** Its `setImmediate`. */
export const setImmediate: Virtual = (clock, [value, options], real) =>
  areValid(0, options) ? wait(clock, 'immediate', value, options) : real(value, options);

/** Its `setInterval`. */
export const setInterval: Virtual = (clock, [period, value, options], real) =>
  areValid(period, options) ? repeat(clock, Number(period), value, options) : real(period, value, options);

/** Its `scheduler.wait`. */
export const schedulerWait: Virtual = (clock, [delay, options], real, self) =>
  areValid(delay, options) ? wait(clock, Number(delay), undefined, options) : real.call(self, delay, options);

/** Its `scheduler.yield`. */
export const schedulerYield: Virtual = clock => wait(clock, 'immediate', undefined, undefined);
