import type { TimerUse } from '../clock/virtual-time/timer-log.js';
import type { ClockReads } from '../clock/virtual-time/virtual-clock.js';
import type { Tally } from '../fakes/core/player.js';
import type { Stop } from '../length/stop.js';
import type { Obligation } from '../logic/evaluation/residual.js';
import type { Verdict } from '../logic/explanation/verdict.js';
import type { Node, Truth } from '../logic/syntax/formula.js';
import type { Suspicions } from '../warnings/suspicions.js';
import type { Warning, WarningCode } from '../warnings/warning.js';
import type { TickEvent } from './events.js';
import type { Settings } from './options.js';
import type { PlayedOrder } from './order/order-player.js';
import type { CaseError } from './state/case-errors.js';
import type { EngineDuration } from './state/engine-operators.js';
import type { Word } from './word.js';

/** The names of the streams on each side; undefined where there is a single, unnamed one. */
export interface Shape {
  readonly inputs: readonly string[] | undefined;
  readonly outputs: readonly string[] | undefined;
  readonly services: readonly string[];
}

/** Everything that happened in one run of a case. */
export interface CaseRecord extends Stop {
  readonly word: Word;
  readonly caseError: CaseError | undefined;
  readonly settings: Settings;
  /** The input of the case, with the values that its users chose. */
  readonly input: unknown;
  /** Set if some tick has another order than the declared one. */
  readonly order: PlayedOrder | undefined;
  readonly shape: Shape;
  /** The ticks that the input lasts. */
  readonly inputTicks: number;
  /** How many input records and scripted calls it had. */
  readonly items: number;
  readonly callsMade: Readonly<Record<string, number>>;
  /** For each user that had moves to make: how many it made. */
  readonly movesMade: readonly (readonly [name: string, count: number])[];
  /** What became of the calls of each fake. */
  readonly tallies: Readonly<Record<string, Tally>>;
  /** A driven method that returned an observable, which `drive` did not subscribe to. */
  readonly coldMethod: string | undefined;
  /** For each fake: the bad luck that the subject met, by the option that rules it out. */
  readonly badLuck: Readonly<Record<string, ReadonlyMap<string, string>>>;
  /** For each fake: what a report should say of how the subject used it. */
  readonly fakeNotes: Readonly<Record<string, readonly string[]>>;
  /** The names of the inputs that had a subscriber; `input` for a single one. */
  readonly subscribedInputs: readonly string[];
  readonly hadOutput: boolean;
  /** The subject's timers, by their duration in milliseconds. */
  readonly timers: ReadonlyMap<number, TimerUse>;
  /** Those of the engine's operators. */
  readonly engineDurations: readonly EngineDuration[];
  /** Whether a window by event time was still open at the end, and whether some input had not ended. */
  readonly hasOpenWindow: boolean;
  readonly hasOpenInput: boolean;
  /** How many timers fired. */
  readonly firings: number;
  /** What the run cost, as `workOf` counts it. */
  readonly work: number;
  /** How the subject, or the formula, asked for the time. */
  readonly clockReads: Readonly<ClockReads>;
  /** The seed of its random values, if it drew any. */
  readonly seed: number | undefined;
  /** The letter that any further tick would have, if the subject came to rest. */
  readonly idleLetter: unknown;
  /** Set if the subject changed a record when some letters were gone already. No verdict on such a run counts. */
  readonly needsHistory: boolean;
  /** What the outputs emitted. */
  readonly emissions: () => unknown;
  /** The reasons to distrust it, by their codes, apart from `cut`. */
  readonly caseWarnings: ReadonlyMap<WarningCode, () => Warning>;
  /** Those that count only if no other case clears them. */
  readonly suspicions: Suspicions;
}

/** What a formula made of a run. It may have read on into the silence, and may have thrown. */
export interface Judgement extends Pick<CaseRecord, 'word' | 'caseError' | 'cut'> {
  /** The formula's value, unless there was an error. */
  readonly truth: Truth | undefined;
  /** What was left to check, if that is why it is inconclusive. */
  readonly undecided?: readonly Obligation[];
  /** For a formula that takes the time: how many ticks of the silence at rest it was shown, if that left it unsolved. */
  readonly watchedSilence?: number;
  /** The same with its cause, which is costly and seldom wanted. */
  readonly verdict: () => Verdict | undefined;
}

/** A run as reports show it: with its formula and the verdict, if it has them. */
export interface Trace extends CaseRecord, Judgement {
  readonly formula: Node | undefined;
}

/** The verdict of a run that has none. */
export const noVerdict = (): undefined => undefined;

/** Makes a record a trace that has no verdict. It does so in place, since a copy would be slow. */
export const unjudged = (record: CaseRecord, formula?: Node): Trace =>
  Object.assign(record, { formula, truth: undefined, verdict: noVerdict });

/** All the events of a case, in order. One of `forAllDStream` has none. */
export const eventsOf = ({ word }: CaseRecord): TickEvent[] =>
  word.letters.flatMap(letter => (letter as { events?: readonly TickEvent[] }).events ?? []);
