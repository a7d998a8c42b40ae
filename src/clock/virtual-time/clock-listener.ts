/** A use of real time: starting a timer, reading a clock that could be virtual or one that cannot, or starting work. */
export type RealUse = 'timer' | 'clock' | 'other clock' | 'work';

/** What the clock reports to: the case that it runs. */
export interface ClockListener {
  /** Fails the case. */
  fail(what: string, error: unknown): void;
  /** Counts one piece of work, and tells whether the tick may go on. */
  spend(on: 'asap tasks' | 'queued actions'): boolean;
  /** Counts a timer that is being set. It throws to break a loop that sets them without end. */
  noteNewTimer(): void;
  /** For a timer, `delay` is what it was given. */
  noteRealUse(use: RealUse, name: string, delay?: unknown): void;
  /** Notes real I/O that has no end to wait for, with a function that tells whether more may come of it. */
  noteOpenIo(isOpen: () => boolean): void;
  /** Notes real work that was started at a place, and has not ended in time. */
  noteEndlessWork(name: string, place: Error): void;
  /** Notes a timer that a real runtime would fire at once. */
  noteOverlongDelay(ms: number): void;
}
