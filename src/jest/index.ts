import type { MonitorOptions } from '../logic/monitor.js';
import type { FormulaLike } from '../logic/syntax/formula.js';
import type { WarningOptions } from '../warnings/warning.js';
import { matchers } from './matchers.js';

export { matchers };

type LetterIn<T> =
  Awaited<T> extends { readonly letters: readonly (infer L)[] } ? L : Awaited<T> extends Iterable<infer L> ? L : never;

type RecordIn<T> = (
  Awaited<T> extends { readonly emissions: infer E } ? E : Awaited<T>
) extends readonly (readonly (infer R)[])[]
  ? R
  : never;

/** A value, any part of which may be an asymmetric matcher such as `expect.any(Number)`. */
type Expected<T> =
  | T
  | { asymmetricMatch(other: unknown): boolean }
  | (T extends object ? { readonly [K in keyof T]: Expected<T[K]> } : never);

/** The types of the matchers, on `expect(received: T)`. */
export interface LtlMatchers<R, T> {
  /** The run, or the word, makes the formula true. With `.not`, false. An inconclusive verdict fails both. */
  toSatisfyFormula(formula: FormulaLike<LetterIn<T>>, options?: MonitorOptions<LetterIn<T>> | WarningOptions): R;
  /**
   * The DStream run emitted these batches, or the array has them. Records are compared as by `toEqual`.
   * Order within a batch counts only if `ordered`.
   */
  toHaveBatches(expected: readonly Expected<readonly RecordIn<T>[]>[], options?: { ordered?: boolean }): R;
}

/* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-empty-object-type -- this is how jest's types are extended */
declare global {
  namespace jest {
    interface Matchers<R, T = {}> extends LtlMatchers<R, T> {}
  }
}

// For the `expect` of @jest/globals.
declare module 'expect' {
  interface Matchers<R, T> extends LtlMatchers<R, T> {}
}

(globalThis as { expect?: { extend?(added: object): void } }).expect?.extend?.(matchers);
