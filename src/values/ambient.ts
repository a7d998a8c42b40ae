/** What the engine may know about the test case that it runs in. */
export interface RunningCase {
  /** The index of the current tick. */
  readonly tick: number;
  /** Ends the case with an error that the subject cannot catch. */
  abort(error: Error): void;
}

const KEY = Symbol.for('rxjs-ltl.ambient');

/** Holds the running case, if it wants slides checked. It lives on `globalThis`, so both builds share it. */
export const ambient = ((globalThis as Record<symbol, unknown>)[KEY] ??= {}) as { running?: RunningCase };
