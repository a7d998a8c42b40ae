import { shared } from './host.js';

/** What the engine may know about the test case that it runs in. */
export interface RunningCase {
  /** The index of the current tick. */
  readonly tick: number;
  /** Ends the case with an error that the subject cannot catch. */
  abort(error: Error): void;
}

/** Holds the running case, if it wants slides checked. */
export const ambient = shared<{ running?: RunningCase }>('ambient', {});
