import type { StopPolicy } from './stop-policy.js';

/** A policy that also gives a case up if its timers fire more than so often before its input is over. */
export function withInputBound(
  policy: StopPolicy,
  clock: { readonly firings: number },
  inputTicks: number,
  mostFirings: number,
): StopPolicy {
  let isPastBound = false;
  return {
    noteSetUp: () => policy.noteSetUp?.(),
    noteTick: (tick, timerFired, isEventful) => policy.noteTick(tick, timerFired, isEventful),
    ticksFrom(tick, verdict) {
      isPastBound = tick < inputTicks && clock.firings > mostFirings;
      return isPastBound ? 0 : policy.ticksFrom(tick, verdict);
    },
    stopAt: (tick, isDecided) =>
      isPastBound && !isDecided
        ? { cut: true, wasExtended: false, watch: undefined, hasInputLeft: true }
        : policy.stopAt(tick, isDecided),
  };
}
