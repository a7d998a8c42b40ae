import type { VirtualClock } from './virtual-clock.js';
import type { Virtual } from '../patches/virtualised.js';

type Options = { signal?: AbortSignal } | undefined;

function abortError(cause: unknown): Error {
  return Object.assign(new Error('The operation was aborted', { cause }), { name: 'AbortError', code: 'ABORT_ERR' });
}

function wait(clock: VirtualClock, delay: number | 'immediate', value: unknown, options: unknown): Promise<unknown> {
  const { signal } = (options as Options) ?? {};
  return new Promise((resolve, reject) => {
    if (signal?.aborted) return reject(abortError(signal.reason));
    const abort = (): void => (timer.cancel(), reject(abortError(signal!.reason)));
    const timer = clock.setHostTimer(() => (signal?.removeEventListener('abort', abort), resolve(value)), delay);
    timer.awaited = true;
    signal?.addEventListener('abort', abort, { once: true });
  });
}

/** `setTimeout` of `node:timers/promises`. */
export const setTimeout: Virtual = (clock, [delay, value, options]) => wait(clock, Number(delay), value, options);
/** Its `setImmediate`. */
export const setImmediate: Virtual = (clock, [value, options]) => wait(clock, 'immediate', value, options);
/** Its `scheduler.wait`, and without arguments `scheduler.yield`. */
export const schedulerWait: Virtual = (clock, [delay, options]) =>
  wait(clock, delay === undefined ? 'immediate' : Number(delay), undefined, options);

/** Its `setInterval`, which makes up for periods that went by while nobody asked. */
export const setInterval: Virtual = async function* (clock, [period, value, options]) {
  const ms = Math.max(1, Math.trunc(Number(period)) || 0);
  for (let due = clock.elapsed + ms; ; due += ms) yield await wait(clock, due - clock.elapsed, value, options);
};
