import { shared } from './platform.js';

/** The durations of one of the engine's operators. */
export interface OperatorDurations {
  /** A window's length and slide, and a state's time-out, in batches of the operator's source. */
  readonly window?: { readonly length: number; readonly slide: number };
  readonly timeout?: number;
  /** Lengths, gaps and delays in the unit of the records' own times. */
  readonly byEventTime?: readonly number[];
}

/** What one subscription to an operator tells its case as it runs. */
export interface OperatorListener {
  /** Called for each batch of its source. */
  noteBatch(): void;
  /** By event time: whether it has a window that only a later record, or completion, will close. */
  hasOpenWindow: boolean;
}

/** What the engine may know about the test case that it runs in. */
export interface RunningCase {
  readonly ticks: { readonly current: number };
  /** Its `abort` ends the case with an error that the subject cannot catch. */
  readonly errors: { abort(error: Error): void };
  readonly checksSlides: boolean;
  readonly operators: { add(durations: OperatorDurations): OperatorListener };
}

/** Holds the running case. */
export const currentCase = shared<{ running?: RunningCase }>('ambient', {});

/** Tells the running case, if there is one, that an operator has been subscribed to. */
export const announceOperator = (durations: OperatorDurations): OperatorListener | undefined =>
  currentCase.running?.operators.add(durations);
