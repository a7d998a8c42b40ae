import type { Virtual } from './global-timers.js';
import { Rank, type VirtualClock } from './virtual-clock.js';

type Options = { signal?: AbortSignal } | undefined;

function abortError(cause: unknown): Error {
  return Object.assign(new Error('The operation was aborted', { cause }), { name: 'AbortError', code: 'ABORT_ERR' });
}

function wait(clock: VirtualClock, delay: unknown, value: unknown, options: unknown): Promise<unknown> {
  const { signal } = (options as Options) ?? {};
  return new Promise((resolve, reject) => {
    if (signal?.aborted) return reject(abortError(signal.reason));
    const abort = (): void => (timer.cancel(), reject(abortError(signal!.reason)));
    const timer = clock.setTimer(
      () => (signal?.removeEventListener('abort', abort), resolve(value)),
      Number(delay),
      Rank.interval,
    );
    timer.awaited = true;
    signal?.addEventListener('abort', abort, { once: true });
  });
}

/** `setTimeout` of `node:timers/promises`. */
export const setTimeout: Virtual = (clock, [delay, value, options]) => wait(clock, delay, value, options);
/** Its `setImmediate`. */
export const setImmediate: Virtual = (clock, [value, options]) => wait(clock, 0, value, options);
/** Its `scheduler.wait`, and without arguments `scheduler.yield`. */
export const schedulerWait: Virtual = (clock, [delay, options]) => wait(clock, delay, undefined, options);

/** Its `setInterval`, which makes up for periods that went by while nobody asked. */
export const setInterval: Virtual = async function* (clock, [period, value, options]) {
  for (let due = clock.elapsed + Number(period); ; due += Number(period))
    yield await wait(clock, due - clock.elapsed, value, options);
};
