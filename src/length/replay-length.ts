import type { Trace } from '../run/trace.js';

/** A watch for a false verdict covers this many of the subject's longest duration, so that mended code passes it. */
const DURATIONS = 5;

/** The `watchFor` with which a failing case fails again; undefined if the default watch will do. */
export function watchForOf({ watch, timers, settings: { tickMs } }: Trace): { ms: number } | undefined {
  if (watch === undefined || !(watch.ranOut || watch.wasBusy)) return undefined;
  const { ticks, confirmedTicks = ticks } = watch;
  const longest = [...timers.keys()].reduce((most, ms) => Math.max(most, ms), 0);
  return { ms: tickMs * Math.min(confirmedTicks, Math.max(2 * ticks, Math.ceil((DURATIONS * longest) / tickMs))) };
}
