import type { Timer } from './timer-queue.js';
import { Rank, type VirtualClock } from './virtual-clock.js';

/** A property, and the value that it has while a case is running. */
export type Slot = [owner: object, key: string, value: unknown];

type Callback = (...parameters: unknown[]) => unknown;

const globals = globalThis as unknown as Record<string, Callback | undefined>;
const WATCHED = ['setTimeout', 'setInterval', 'setImmediate', 'now'];
const spies = new WeakMap<Callback, Callback>();
const watcher: { notify?: (name: string) => void } = {};

/** Leaves the global timers and `Date.now` real, but tells `notify` the name of one that is called. */
export function watchedGlobals(notify: (name: string) => void): Slot[] {
  const slots: Slot[] = [[watcher, 'notify', notify]];
  for (const name of WATCHED) {
    const owner = name === 'now' ? (Date as unknown as typeof globals) : globals;
    const real = owner[name];
    if (real === undefined) continue;
    // A proxy keeps the properties by which jest recognises its fake timers.
    const spy =
      spies.get(real) ??
      new Proxy(real, {
        apply(target, self, parameters): unknown {
          watcher.notify?.(name);
          return Reflect.apply(target, self, parameters);
        },
      });
    spies.set(real, spy);
    slots.push([owner, name, spy]);
  }
  return slots;
}

// Far above the ids of real timers, which the same functions must still be able to clear.
let lastTimerId = 2 ** 40;

/** Stands for Node's timer object and for the browser's number alike. */
function handleFor(id: number): object {
  const handle = { ref: (): object => handle, unref: (): object => handle, hasRef: () => true, valueOf: () => id };
  return handle;
}

/** Puts `Date` and the global timers on the clock. */
export function virtualGlobals(clock: VirtualClock): Slot[] {
  const timers = new Map<number, Timer>();
  const register = (timer: Timer): object => {
    timers.set(++lastTimerId, timer);
    return handleFor(lastTimerId);
  };
  const clearing = (name: string): Slot => {
    const real = globals[name];
    const clear = (handle: unknown): void => {
      const timer = timers.get(Number(handle));
      if (timer) timer.cancelled = true;
      else real?.(handle);
    };
    return [globals, name, clear];
  };
  const setTimeout = (work: Callback, delay?: number, ...rest: unknown[]): object =>
    register(clock.setTimer(() => work(...rest), delay, Rank.timeout));
  const setInterval = (work: Callback, period?: number, ...rest: unknown[]): object =>
    register(clock.setRepeatingTimer(() => work(...rest), period));
  const now = (): number => clock.now();
  const virtualDate = new Proxy(Date, {
    get: (target, key): unknown => (key === 'now' ? now : Reflect.get(target, key)),
    construct: (target, parameters, subclass) =>
      Reflect.construct(target, parameters.length > 0 ? parameters : [now()], subclass) as Date,
  });
  const slots: Slot[] = [
    [globals, 'Date', virtualDate],
    [globals, 'setTimeout', setTimeout],
    [globals, 'setInterval', setInterval],
    [globals, 'setImmediate', (work: Callback, ...rest: unknown[]) => setTimeout(work, 0, ...rest)],
    ...['clearTimeout', 'clearInterval', 'clearImmediate'].map(clearing),
  ];
  return slots.filter(([, name]) => globals[name] !== undefined);
}
