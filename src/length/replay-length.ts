import type { Length } from './length.js';
import type { Stop } from './stop.js';

/** A watch for a false verdict covers this many of the subject's longest duration, so that mended code passes it. */
const DURATIONS = 5;

/** A case that has run: why it stopped, and its timers by their durations in milliseconds. */
interface Stopped extends Stop {
  readonly timers: ReadonlyMap<number, unknown>;
  readonly settings: { readonly tickMs: number };
}

/** The `watchFor` with which a failing case fails again; undefined if the default watch will do. */
export function watchForOf({ watch, timers, settings: { tickMs } }: Stopped): { ms: number } | undefined {
  if (watch === undefined || !(watch.neverRested || watch.wasBusy)) return undefined;
  const { ticks, confirmedTicks = ticks } = watch;
  const longest = [...timers.keys()].reduce((most, ms) => Math.max(most, ms), 0);
  return { ms: tickMs * Math.min(confirmedTicks, Math.max(2 * ticks, Math.ceil((DURATIONS * longest) / tickMs))) };
}

/** The length of a kept case. Its `watchFor` is only the least, since the user did not set it. */
export const keptLength = (watchFor: { ms: number } | undefined, tickMs: number): Length =>
  watchFor ? { ticks: Math.ceil(watchFor.ms / tickMs) } : {};
