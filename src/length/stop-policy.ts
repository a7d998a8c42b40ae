import type { EndValue, WatchedTicks } from '../logic/evaluation/end-of-watch.js';
import type { Residual } from '../logic/evaluation/residual.js';
import type { Level } from '../logic/syntax/formula.js';
import type { Stop } from './stop.js';

/** The settings of a case that bear on its length. */
export interface LengthSettings {
  /** Without `canRest`, each tick is work, whether or not a timer is pending. */
  readonly mode: { readonly canRest: boolean; readonly drains: boolean };
  readonly tickMs: number;
  readonly quietTicks: number | 'auto' | 'forever';
  readonly watchFor?: { readonly ms: number };
  readonly maxQuietTicks: number;
  readonly maxBusyTicks?: number;
  /** What the user gave. */
  readonly given: { readonly maxQuietTicks?: number };
}

/** What a policy may ask of whoever judges the case as it runs. */
export interface VerdictSoFar {
  /** The work of judging so far, in letters. */
  readonly effort: number;
  /** The verdict if the word ends here, and what is left of the formula. */
  readonly levelAtEnd: Level;
  readonly residual: Residual | undefined;
  /** The word's different letters, which all stay in memory. */
  readonly word: { readonly stretches: number };
  /** The verdict if a watch ends here; undefined if there is nothing to wait for. */
  valueAt(watch: WatchedTicks): EndValue | undefined;
}

/** Decides how long a case goes on after its input. There is one for each kind of `quietTicks`. */
export interface StopPolicy {
  /** Notes that the subject has been subscribed to, and has had no input yet. */
  noteSetUp?(): void;
  /** Notes a tick in which something ran, whether that was a timer, and whether it changed the letter. */
  noteTick(tick: number, timerFired: boolean, isEventful: boolean): void;
  /** How many ticks may run from this one before it must be asked again; with 0, the case is over. */
  ticksFrom(tick: number, verdict: VerdictSoFar): number;
  /** For a case that is over after so many ticks, maybe because its verdict or an error has decided it. */
  stopAt(tick: number, isDecided: boolean): Stop;
}
