import { UNBOUNDED } from '../host/fast-globals.js';
import type { RunOn } from './length.js';
import type { StopPolicy } from './stop-policy.js';
import { LETTERS_PER_FIRING } from './work-meter.js';

/** A policy that goes on, where the given one would stop, until the case rests, has come to a tick, or has spent its firings. */
export function withRunOn(
  policy: StopPolicy,
  clock: { readonly firings: number; readonly nextDue: number },
  { toTick, mostFirings }: RunOn,
): StopPolicy {
  let workAtStop: number | undefined;
  let spent = 0;
  return {
    noteSetUp: () => policy.noteSetUp?.(),
    noteTick: (tick, timerFired, isEventful) => policy.noteTick(tick, timerFired, isEventful),
    ticksFrom(tick, verdict) {
      const planned = policy.ticksFrom(tick, verdict);
      if (planned > 0 || tick >= toTick || clock.nextDue === UNBOUNDED) return planned;
      const work = clock.firings + verdict.effort / LETTERS_PER_FIRING;
      spent = work - (workAtStop ??= work);
      return spent < mostFirings ? toTick - tick : 0;
    },
    stopAt(tick, isDecided) {
      const stop = policy.stopAt(tick, isDecided);
      return { ...stop, watch: stop.watch && { ...stop.watch, firingsWaited: stop.watch.firingsWaited + spent } };
    },
  };
}
