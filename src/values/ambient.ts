/** What the engine may know about the test case that it runs in. */
export interface RunningCase {
  /** The index of the current tick. */
  readonly tick: number;
  /** Ends the case with an error that the subject cannot catch. */
  abort(error: Error): void;
}

const KEY = Symbol.for('rxjs-ltl.ambient');

const own: { running?: RunningCase } = {};

/**
 * Holds the running case, if it wants slides checked. It is reached through `globalThis`, so both builds share it,
 * and through a function, since jest dismantles the objects on `globalThis` when a test file ends.
 */
export const ambient = ((globalThis as unknown as Record<symbol, () => typeof own>)[KEY] ??= () => own)();
