import type { CheckOptions, CheckResult, explore } from 'rxjs-ltl';

/** The options that every example's property accepts. */
export type Options = Pick<CheckOptions, 'seed' | 'numRuns' | 'path' | 'vacuous' | 'endOnFailure'>;

/** A property, a subject that has it, and one that does not. */
export interface Example<Subject> {
  readonly right: Subject;
  readonly faulty: Subject;
  check(subject: Subject, options?: Options): Promise<CheckResult<unknown>>;
}

/** An example whose generators have no options. `search` may be `forAllObservable`, to compare the two. */
export interface Exploration<Subject> extends Example<Subject> {
  /** The events and failing calls of the smallest input that refutes the faulty subject. */
  readonly least: number;
  /** How many cases it may take to find, if the default 100 are too few. */
  readonly numRuns?: number;
  check(subject: Subject, options?: Options, search?: typeof explore): Promise<CheckResult<unknown>>;
}
