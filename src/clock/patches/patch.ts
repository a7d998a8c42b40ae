import { shared } from '../../host/platform.js';
import type { Chance } from '../../random/chance.js';
import type { ClockListener } from '../virtual-time/clock-listener.js';
import type { AwaitedWork } from '../real-work/awaited-work.js';
import type { OwnCallbacks } from '../real-work/own-callbacks.js';
import type { VirtualClock } from '../virtual-time/virtual-clock.js';

/** A property, and the value that it has while a case is running. */
export type Patch = readonly [owner: object, key: PropertyKey, value: unknown];

/** Any function. */
export type Callback = (this: unknown, ...parameters: unknown[]) => unknown;

/** The case that has the clock. */
export interface ClockOwner {
  readonly clock: VirtualClock;
  readonly listener: ClockListener;
  readonly virtualGlobals: boolean;
  readonly chance: Chance | undefined;
  readonly work: AwaitedWork;
  readonly callbacks: OwnCallbacks;
}

/** Replacements look here each time that they are called, so one that a module has captured still does the right thing later. */
export const current = shared<{ clockOwner?: ClockOwner }>('holder', {});

/** Makes the patches for one property of an object. There are none if it has no such function. */
export type PatchMaker = (owner: object | undefined, key: string) => Patch[];

/** Makes the patches for a function's replacement, which is built once for each function that it replaces. */
export function replacing(build: (real: Callback) => Callback): PatchMaker {
  const built = new WeakMap<Callback, Callback>();
  return (owner, key) => {
    const real = (owner as Record<string, unknown> | undefined)?.[key] as Callback;
    if (typeof real !== 'function') return [];
    let replacement = built.get(real);
    if (replacement === undefined) {
      replacement = build(real);
      built.set(real, replacement);
      built.set(replacement, replacement);
    }
    // In a case inside a case, the replacement is there already.
    return replacement === real ? [] : [[owner!, key, replacement]];
  };
}

/** An object whose `get` stands for a getter, so that this can be patched as a function is. */
export function getterOf(owner: object | undefined, key: string): { get: Callback } | undefined {
  const descriptor = (): PropertyDescriptor | undefined => owner && Object.getOwnPropertyDescriptor(owner, key);
  if (!descriptor()?.configurable) return undefined;
  return {
    get get(): Callback {
      return (descriptor() as { get: Callback }).get;
    },
    set get(get) {
      Object.defineProperty(owner, key, { get });
    },
  };
}

/** The prototype of a global class, where there is one. */
export const prototypeOf = (name: string): object | undefined =>
  (Reflect.get(globalThis, name) as { prototype?: object } | undefined)?.prototype;
