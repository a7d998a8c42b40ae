/** Real runtimes hold a delay in 32 bits, and fire a longer one at once. */
export const LONGEST_DELAY = 2 ** 31 - 1;

/** What a subject did with timers of one duration. */
export interface TimerUse {
  /** Whether one was set other than in the place of a longer one, as `debounceTime` sets what is left of its time. */
  fresh: boolean;
  /** How often they fired. */
  runs: number;
}

/** The subject's timers, by their duration in milliseconds. */
export type TimerLog = Map<number, TimerUse>;
