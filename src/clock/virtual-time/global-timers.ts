import type { Callback } from '../patches/patch.js';
import type { Timer } from './timer-queue.js';
import { Rank, type VirtualClock } from './virtual-clock.js';
import type { Virtual } from '../patches/virtual-function.js';

const FRAME_MS = 16;
// Far above the ids of real timers, which the same functions must still be able to clear.
const FIRST_TIMER_ID = 2 ** 40;
let lastTimerId = FIRST_TIMER_ID;

/** Stands for Node's timer object and for the browser's number alike. */
class Handle {
  readonly #id = ++lastTimerId;
  readonly #clock: VirtualClock;
  readonly #start: (onEnd: () => void) => Timer;
  #timer!: Timer;
  #refed = true;
  #closed = false;

  /** `start` is given what its timer must call when it fires for the last time, so that the clock can forget it. */
  constructor(clock: VirtualClock, start: (onEnd: () => void) => Timer) {
    this.#clock = clock;
    this.#start = start;
    this.#begin();
  }

  #begin(): void {
    this.#timer = this.#start(() => this.#clock.handles.delete(this.#id));
    this.#clock.handles.set(this.#id, this);
  }

  ref(): this {
    this.#refed = true;
    return this;
  }

  unref(): this {
    this.#refed = false;
    return this;
  }

  hasRef(): boolean {
    return this.#refed;
  }

  refresh(): this {
    this.#timer.cancel();
    if (!this.#closed) this.#begin();
    return this;
  }

  close(): this {
    this.#closed = true;
    this.#timer.cancel();
    this.#clock.handles.delete(this.#id);
    return this;
  }

  [Symbol.toPrimitive](): number {
    return this.#id;
  }

  valueOf(): number {
    return this.#id;
  }

  [(Symbol as { dispose?: symbol }).dispose ?? Symbol.for('nodejs.dispose')](): void {
    this.close();
  }
}

function startTimer(
  clock: VirtualClock,
  work: unknown,
  rest: unknown[],
  delay: number | 'immediate',
  repeats = false,
): Handle {
  if (typeof work !== 'function') throw new TypeError('The callback of a timer must be a function.');
  const run = (): unknown => (work as Callback).apply(handle, rest);
  const handle: Handle = new Handle(clock, onEnd => {
    const runOnce = (): void => {
      onEnd();
      run();
    };
    const timer = repeats ? clock.setHostInterval(run, Number(delay)) : clock.setHostTimer(runOnce, delay);
    // The `resolve` of a promise: nobody can cancel that wait.
    timer.awaited = work.name === '' && Function.prototype.toString.call(work).includes('[native code]');
    return timer;
  });
  return handle;
}

/** `setTimeout`. */
export const setTimeout: Virtual = (clock, [work, delay, ...rest]) => startTimer(clock, work, rest, Number(delay));
/** `setInterval`. */
export const setInterval: Virtual = (clock, [work, delay, ...rest]) =>
  startTimer(clock, work, rest, Number(delay), true);
/** `setImmediate`. */
export const setImmediate: Virtual = (clock, [work, ...rest]) => startTimer(clock, work, rest, 'immediate');

/** The timer of the next animation frame. */
export function nextFrame(clock: VirtualClock, work: (time: number) => void): Timer {
  return clock.setTimer(() => work(clock.elapsed), FRAME_MS - (clock.frame % FRAME_MS), Rank.timeout, FRAME_MS);
}

/** `requestAnimationFrame`. */
export const requestAnimationFrame: Virtual = (clock, [work]) =>
  +new Handle(clock, onEnd =>
    nextFrame(clock, time => {
      onEnd();
      (work as Callback)(time);
    }),
  );

/** `requestIdleCallback`: a virtual tick is always idle. */
export const requestIdleCallback: Virtual = (clock, [work]) =>
  +startTimer(clock, work, [{ didTimeout: false, timeRemaining: () => FRAME_MS }], 0);

/** `clearTimeout` and its like. A timer that is not the case's is a real one. */
export const clear: Virtual = (clock, [handle], real) => {
  const ours = handle instanceof Handle ? handle : clock.handles.get(Number(handle));
  if (ours) ours.close();
  else if (!(Number(handle) > FIRST_TIMER_ID)) real(handle);
};

/** Its stack would show only our timer, and is most of what such a signal costs. */
function timeoutError(): DOMException {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  const error = new DOMException('The operation was aborted due to timeout', 'TimeoutError');
  Error.stackTraceLimit = stackTraceLimit;
  return error;
}

/** `AbortSignal.timeout`. */
export const abortAfter: Virtual = (clock, [delay], real) => {
  // Hosts differ in which other delays they refuse.
  if (delay !== (delay as number) >>> 0) real(delay);
  const controller = new AbortController();
  clock.setHostTimer(() => controller.abort(timeoutError()), Number(delay)).awaited = true;
  return controller.signal;
};
