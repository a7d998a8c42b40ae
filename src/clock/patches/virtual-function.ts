import type { RealUse } from '../virtual-time/clock-listener.js';
import { current, replacing, type Callback, type PatchMaker } from './patch.js';
import type { VirtualClock } from '../virtual-time/virtual-clock.js';

/** What a global function does on the virtual clock, given its arguments, the real one and its `this`. */
export type Virtual = (clock: VirtualClock, parameters: unknown[], real: Callback, self: unknown) => unknown;

/** The clock of the running case, if that has virtual globals; else it notes the use of the real one. */
export function clockFor(use: RealUse | undefined, name: string, delay?: unknown): VirtualClock | undefined {
  const { clockOwner } = current;
  if (!clockOwner?.virtualGlobals) return void (use && clockOwner?.listener.noteRealUse(use, name, delay));
  if (use === 'clock') clockOwner.clock.reads.global = true;
  return clockOwner.clock;
}

/** Replaces a function with its virtual form. A proxy keeps properties, such as those by which jest knows its fake timers. */
export const virtualised = (virtual: Virtual, use?: RealUse, name = ''): PatchMaker =>
  replacing(
    real =>
      new Proxy(real, {
        apply(_real, self, parameters: unknown[]): unknown {
          const clock = clockFor(use, name, parameters[1]);
          return clock ? virtual(clock, parameters, real, self) : Reflect.apply(real, self, parameters);
        },
      }),
  );
