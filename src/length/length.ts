// How long a case runs, in four words. The *watch* is the time that is planned after the input, for a subject that does
// not rest. The *extension* follows while the verdict is not true. A *routine* timer is one that the input does not
// explain. A case is *cut* if it stops with something unchecked. Its *work* is a count of steps, so that a seed replays.

/** How long a case runs under `quietTicks: 'forever'`, where the user has not said. Its watch lasts until each part is met. */
export interface Length {
  /** Whether a few busy ticks after the input, and after each scripted call, are enough. */
  readonly isShort?: boolean;
  /** The timers that are pending after those are waited for, if that takes at most this many firings. */
  readonly timersWithin?: number;
  /** The firings of the whole case, so that one with a shorter input gets as far. */
  readonly firings?: number;
  /** The ticks after the input. */
  readonly ticks?: number;
  /** However much the parts above ask for, the watch is over after so much work beyond what the input explains. */
  readonly mostWork?: number;
  /** The windows and time-outs of a DStream are left to drain first, if that takes at most this many batches. */
  readonly mostDrain?: number;
  /** What takes the place of `firings` if the check can afford it, and always when the case is shrunk or replayed. */
  readonly longWatch?: LongWatch;
  /** By default the full one. */
  readonly extension?: Extension;
  /** Set if the case is to note where its input could end early. */
  readonly earlyEnding?: EarlyEnding;
  /** It is cut if more timers fire before its input is over. This and the next hold under any `quietTicks`. */
  readonly mostFiringsInInput?: number;
  /** Set if it has to get as far as another run, where it would stop sooner. */
  readonly runOn?: RunOn;
  /** How many steps in a tick make a loop, unless the user has said. */
  readonly stepsPerTick?: number;
  /** For a case that is expected to loop: after so many steps in a tick, it records no more events and only counts. */
  readonly recordedSteps?: number;
}

/** Where a case looks for a moment at which the subject rests, and its verdict would be false without the rest of the input. */
export interface EarlyEnding {
  /** The first tick with which the input could end. */
  readonly from: number;
  /** The durations of the timers that do not keep it from resting, in milliseconds. */
  readonly periods: readonly number[];
}

/** The tick that a case goes on to, unless it rests first or that takes more than so many further firings. */
export interface RunOn {
  readonly toTick: number;
  readonly mostFirings: number;
}

/** The long watch that a case may get. */
export interface LongWatch {
  readonly firings: number;
  /** Whether the case was drawn for it. */
  readonly isDue: boolean;
  /** Whether shorter ones are yet to be tried. */
  readonly mayShrink: boolean;
}

/** How much work, in timer firings, a case may spend after its watch while its verdict is not true. */
export interface Extension {
  /** While all pending timers are routine; a tick with an event counts as three. After that the verdict is false. */
  readonly forRoutine: number;
  /** While a deadline is pending, or a timer that is not routine. After that the verdict is inconclusive. */
  readonly forWaiting: number;
  /** Set if a false verdict at its end is only a guess, as is enough for a try at shrinking. */
  readonly isDoubtful?: boolean;
  /** Whether that guess is made even while a timer is pending that is not routine. */
  readonly guessesFalse?: boolean;
}

/** What any extension has, whatever else has been spent. */
export const LEAST_EXTENSION = 2000;

/** The extension of a case that can fail its check. */
export const FULL_EXTENSION: Extension = { forRoutine: 300_000, forWaiting: 3_000_000 };

/** The default of `timersWithin`. */
export const MOST_TIMERS_WITHIN = 10_000;

/** The firings of a long watch, unless the subject's durations ask for more. */
export const LONG_WATCH = 30_000;

/** The most firings that all the long watches of a hundred cases may take. */
export const ALL_LONG_WATCHES = 270_000;

/** The work for each probe of a long silence. */
export const WORK_IN_SILENCE = 65_000;

/** The work for all the probes of gaps. */
export const WORK_IN_PROBES = 150_000;

/** The most firings during the input of a pilot or a probe. */
export const FIRINGS_IN_PILOT = 50_000;

/** How many steps in a tick end a pilot or a probe. A loop is for a real case to report. */
export const STEPS_IN_PILOT = 11_000;

/** For a probe that compares what the subject does after two gaps. */
export const PROBE_LENGTH: Length = { isShort: true, timersWithin: 500, mostDrain: 500 };

/** For a case with slower fakes, whose failure is only a warning. */
export const SLOW_FAKE_LENGTH: Length = {
  isShort: true,
  extension: { forRoutine: LEAST_EXTENSION, forWaiting: 15 * LEAST_EXTENSION, isDoubtful: true },
};

/** Once a case has looped, each further pilot or try at shrinking may run into the bound, so that is lowered meanwhile. */
export const STEPS_AFTER_A_LOOP = 2000;
