import type { CheckOptions, CheckResult } from 'rxjs-ltl';

/** The options that every example's property accepts. */
export type Options = Pick<CheckOptions, 'seed' | 'numRuns' | 'path' | 'vacuous' | 'endOnFailure'>;

/** A property, a subject that has it, and one that does not. */
export interface Example<Subject> {
  readonly right: Subject;
  readonly faulty: Subject;
  check(subject: Subject, options?: Options): Promise<CheckResult<unknown>>;
}
