import type * as fc from 'fast-check';
import type { Observable } from 'rxjs';
import type { Sameness } from '../judge/compare/options.js';
import type { Batch, Prefix } from '../prefix/prefix.js';
import type { RunOptions } from '../run/options.js';
import type {
  Context,
  Emissions,
  NamedInputs,
  NamedLetter,
  ObservableLetter,
  ObservablesOf,
  Outputs,
  Returned,
} from '../run/types.js';
import type { CheckOptions } from '../search/check-options.js';
import type { CheckResult } from '../search/check-result.js';
import type { Generators } from './scenario-types.js';

/** How each case of `compare` is run, and what has to be the same. Here the default of `errors` is `'observe'`. */
export interface CompareOptions extends RunOptions, Partial<Sameness> {}

/** Inputs and two subjects, ready to be compared. */
export interface Comparison<In, L> {
  /** Compares the subjects on many cases, and rejects with a report if they differ. Await it, or return it from the test. */
  assert(options?: CheckOptions<In, L>): Promise<void>;
  /** As `assert`, but resolves with the result. It rejects only if the test's own code is faulty. */
  check(options?: CheckOptions<In, L>): Promise<CheckResult<In>>;
}

type SubjectOf<Argument, O> = (inputs: Argument, context: Context) => Returned<O>;

/** A printed test writes an input that sends nothing as `[]`, which has to fit any subject. */
type FixedObservablesOf<In> = {
  readonly [Name in keyof In]: In[Name] extends readonly never[] ? Observable<never> : ObservablesOf<In>[Name];
};

/** The signatures of `compare`. Each subject has its own type of output, since each may have its own classes. */
export interface Compare {
  <I, Before extends Outputs<Before, unknown>, After extends Outputs<After, unknown>>(
    input: fc.Arbitrary<Prefix<I>> | Prefix<I>,
    before: SubjectOf<Observable<I>, Before>,
    after: SubjectOf<Observable<I>, After>,
    options?: CompareOptions,
  ): Comparison<Prefix<I>, ObservableLetter<Batch<I>, Emissions<Before | After>>>;
  <In extends NamedInputs, Before extends Outputs<Before, unknown>, After extends Outputs<After, unknown>>(
    inputs: In,
    before: SubjectOf<FixedObservablesOf<In>, Before>,
    after: SubjectOf<FixedObservablesOf<In>, After>,
    options?: CompareOptions,
  ): Comparison<In, NamedLetter<In, Before | After>>;
  <In extends NamedInputs, Before extends Outputs<Before, unknown>, After extends Outputs<After, unknown>>(
    inputs: Generators<In>,
    before: SubjectOf<ObservablesOf<In>, Before>,
    after: SubjectOf<ObservablesOf<In>, After>,
    options?: CompareOptions,
  ): Comparison<In, NamedLetter<In, Before | After>>;
}
