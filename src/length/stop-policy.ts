import type { FormulaChecker } from '../judge/formula-checker.js';
import type { WatchResult } from './stop.js';

/** Why a case stopped where it did. */
export interface Stop {
  /** Whether something was left unchecked. */
  readonly cut: boolean;
  /** Whether it went on past the bounds of `'auto'` for the sake of its formula. */
  readonly overran: boolean;
  readonly watch: WatchResult | undefined;
}

/** Decides how long a case goes on after its input. There is one for each kind of `quietTicks`. */
export interface StopPolicy {
  /** Notes a tick in which something ran, whether that was a timer, and whether it changed the letter. */
  noteTick(tick: number, timerFired: boolean, isEventful: boolean): void;
  /** How many ticks may run from this one before it must be asked again; with 0, the case is over. */
  ticksFrom(tick: number, checker: FormulaChecker | undefined): number;
  /** For a case that is over after so many ticks, maybe because its verdict or an error has decided it. */
  stopAt(tick: number, isDecided: boolean): Stop;
}

/** The policy for a number as `quietTicks`. */
export function fixedLength(ticks: number): StopPolicy {
  return {
    noteTick: () => undefined,
    ticksFrom: tick => (tick < ticks ? ticks - tick : 0),
    stopAt: () => ({ cut: false, overran: false, watch: undefined }),
  };
}
