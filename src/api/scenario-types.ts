import type * as fc from 'fast-check';
import type { FormulaLike } from '../logic/syntax/formula.js';
import type { CheckOptions } from '../search/check-options.js';
import type { CheckResult } from '../search/check-result.js';
import type { AsyncProperty } from '../search/fast-check/versions.js';
import type { PropertyOptions } from './fast-check-property.js';

/** A generator and a subject, waiting for a formula about their letters. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Scenario<In, L> extends Checks<In, L> {}

// A hover on a method of an interface would begin with all its type arguments.
type Checks<In, L> = {
  /**
   * Checks a rule or a formula on many cases, and rejects with a report if it fails. Await it, or return it from the test.
   *
   * @example await scenario.assert(rules.releasedAfter(l => l.input.destroy), { numRuns: 500 });
   */
  assert(formula: FormulaLike<L>, options?: CheckOptions<In, L>): Promise<void>;
  /** As `assert`, but resolves with the result. It rejects only if the test's own code is faulty. */
  check(formula: FormulaLike<L>, options?: CheckOptions<In, L>): Promise<CheckResult<In>>;
  /**
   * A fast-check property, for `fc.assert`. It sees one case at a time, so it cannot tell that all of them
   * were inconclusive or vacuous. Inconclusive cases pass unless the option says otherwise.
   */
  property(formula: FormulaLike<L>, options?: PropertyOptions): AsyncProperty<In>;
};

/** The type of a scenario's letters, for a formula that is written apart from it. */
export type LetterOf<X> = X extends { assert(formula: FormulaLike<infer L>): unknown } ? L : never;

/** A generator of named inputs, or an object with a generator for each. */
export type Generators<In> = fc.Arbitrary<In> | { readonly [Name in keyof In]: fc.Arbitrary<In[Name]> };
