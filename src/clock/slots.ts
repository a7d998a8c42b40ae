import { shared } from '../values/host.js';
import type { Overseer } from './overseer.js';
import type { VirtualClock } from './virtual-clock.js';

/** A property, and the value that it has while a case is running. */
export type Slot = [owner: object, key: PropertyKey, value: unknown];

/** Any function. */
export type Callback = (this: unknown, ...parameters: unknown[]) => unknown;

/** The case that has the clock. */
export interface Holder {
  readonly clock: VirtualClock;
  readonly overseer: Overseer;
  readonly virtualGlobals: boolean;
}

/** Stand-ins look here each time that they are called, so one that a module has captured still does the right thing later. */
export const current = shared<{ holder?: Holder }>('holder', {});

/** Makes slots for a function's stand-in, which is built once for each function that it replaces. */
export function standIn(build: (real: Callback) => Callback): (owner: object | undefined, key: string) => Slot[] {
  const built = new WeakMap<Callback, Callback>();
  const ours = new WeakSet<Callback>();
  return (owner, key) => {
    const real = (owner as Record<string, unknown> | undefined)?.[key] as Callback;
    // In a case inside a case, the stand-in is there already.
    if (typeof real !== 'function' || ours.has(real)) return [];
    if (!built.has(real)) ours.add(built.set(real, build(real)).get(real)!);
    return [[owner!, key, built.get(real)]];
  };
}
