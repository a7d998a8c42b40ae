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
  return (owner, key) => {
    const real = (owner as Record<string, unknown> | undefined)?.[key] as Callback;
    if (typeof real !== 'function') return [];
    let replacement = built.get(real);
    if (replacement === undefined) built.set(real, (replacement = build(real))).set(replacement, replacement);
    // In a case inside a case, the stand-in is there already.
    return replacement === real ? [] : [[owner!, key, replacement]];
  };
}
