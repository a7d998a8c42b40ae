import type { WatchedTicks } from '../logic/evaluation/end-of-watch.js';

/** Why a case stopped where it did. */
export interface Stop {
  /** Whether timers or deadlines were left that could have changed the verdict. */
  readonly cut: boolean;
  /** Whether it went on past the bounds of `'auto'` for the sake of its verdict. */
  readonly wasExtended: boolean;
  /** Set if it was cut for the work that its input took, before that was over. */
  readonly hasInputLeft?: boolean;
  /** If it was asked for an early ending and had one: the last tick of that, and what each connection had played by then. */
  readonly earlyEnd?: { readonly tick: number; readonly actionsTaken: readonly number[] };
  /** What became of its watch, under `quietTicks: 'forever'`. */
  readonly watch: WatchResult | undefined;
}

/** What became of the watch of a case, and of its extension. */
export interface WatchResult {
  /** How long the case went on after its input. */
  readonly ticks: number;
  /** The part of that by which the formula is judged. It is less if a deadline outlasted the user's `watchFor`. */
  readonly judged: WatchedTicks;
  /** Whether the case stopped with the subject still busy and the formula undecided. */
  readonly neverRested: boolean;
  /** Whether the user set its length. */
  readonly isExact: boolean;
  /** Whether every input of a DStream had ended and no timer was left, so that nothing more could come. */
  readonly isSpent: boolean;
  /** Whether more timers fired after the input than the input explains. */
  readonly wasBusy: boolean;
  /** The duration of a timer that was still pending and is not routine, or of a drain that was not over, if the verdict should have waited for it. */
  readonly awaitedMs: number | undefined;
  /** Whether it never rested, and no option of the user's kept it from being extended further. */
  readonly couldGoOn: boolean;
  /** Whether it could have gone on, and had a doubtful extension. */
  readonly isDoubtful: boolean;
  /** For a doubtful verdict: the ticks after which a longer run was still false. */
  readonly confirmedTicks?: number;
  /** The work after the input, in timer firings, and how much of it was waiting for a timer or a deadline. */
  readonly firings: number;
  readonly firingsWaited: number;
  /** The most work, with its letters counted in, which went by, among routine timers, before something that was missing came after all. */
  readonly longestWait: number;
}
