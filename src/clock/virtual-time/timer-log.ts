import { min } from '../../host/fast-globals.js';

/** Real runtimes hold a delay in 32 bits, and fire a longer one at once. */
export const LONGEST_DELAY = 2 ** 31 - 1;

/** With jitter, each timer has a duration of its own. */
const MOST_DURATIONS = 1000;

const { clz32 } = Math;

/** What a subject did with timers of one duration. */
export interface TimerUse {
  /** Whether one was set other than in the place of a longer one, as `debounceTime` sets what is left of its time. */
  fresh: boolean;
  /** How often they fired. */
  runs: number;
  /** Where one was last noted to be set. */
  place: Error | undefined;
}

/** How often timers of about one duration, the same power of two, were set and have fired. */
export interface TimerCounts {
  sets: number;
  runs: number;
}

/** What was done with timers in one case. */
export class TimerLog {
  /** The subject's timers, by their duration in milliseconds. */
  readonly byDuration = new Map<number, TimerUse>();
  private readonly counts = new Map<number, TimerCounts>();

  /** The entry for one of the subject's durations. */
  useOf(ms: number): TimerUse {
    const known = this.byDuration.get(ms);
    if (known) return known;
    const use = { fresh: false, runs: 0, place: undefined };
    if (this.byDuration.size < MOST_DURATIONS) this.byDuration.set(ms, use);
    return use;
  }

  /** The counts for about a duration. The fakes' timers are counted apart from the subject's. */
  countsOf(ms: number, isOfFake: boolean): TimerCounts {
    const key = 2 * clz32(min(ms, LONGEST_DELAY)) + (isOfFake ? 1 : 0);
    const known = this.counts.get(key);
    if (known) return known;
    const counts = { sets: 0, runs: 0 };
    this.counts.set(key, counts);
    return counts;
  }
}
