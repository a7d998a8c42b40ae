import type { WatchedTicks } from '../logic/evaluation/end-of-watch.js';

/** What became of the watch of a case under `quietTicks: 'forever'`. */
export interface WatchResult {
  /** How long the case went on after its input. */
  readonly ticks: number;
  /** The part of that by which the formula is judged. It is less if a deadline outlasted the user's `watchFor`. */
  readonly judged: WatchedTicks;
  /** Whether the case stopped because the watch was over, with the subject still busy and the formula undecided. */
  readonly ranOut: boolean;
  /** Whether the user set its length. */
  readonly isExact: boolean;
  /** Whether more timers fired after the input than the input explains. */
  readonly wasBusy: boolean;
  /** The duration of a timer that was still pending and is not routine, if the verdict should have waited for it. */
  readonly awaitedMs: number | undefined;
  /** Whether more patience than the case was given might have changed a false verdict. */
  readonly isProvisional: boolean;
  /** For a provisional verdict: the ticks after which a run with full patience was still false. */
  readonly confirmedTicks?: number;
  /** The work after the input, in timer firings, and how much of it was waiting for a timer or a deadline. */
  readonly firings: number;
  readonly firingsWaited: number;
  /** That work with its letters counted in. */
  readonly cost: number;
}
