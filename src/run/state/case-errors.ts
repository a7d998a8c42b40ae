import * as fc from 'fast-check';
import { isMisuse } from '../../arguments/checks.js';
import { isStackOverflow } from '../../clock/patches/uncaught-errors.js';

/** Something that failed a case whatever its formula says. */
export interface CaseError {
  /** A sentence about it, without the error. */
  readonly what: string;
  readonly error: unknown;
  /** Undefined if it did not happen in the case. */
  readonly tick: number | undefined;
  /** Whether the fault lies with the test's own code rather than with the subject. */
  readonly inTest?: boolean;
}

/** The `what` of an error that was thrown while an input was sent. */
export const INPUT_THREW = "An exception came out of an input's next";

/** The `what` of an error in which the call stack ran out. */
export const OVERFLOWED = 'The stack overflowed';

/** Whether an error is that of an `fc.pre`, which asks for its case to be skipped. */
export const isSkip = (error: unknown): error is fc.PreconditionFailure => fc.PreconditionFailure.isFailure(error);

/** Keeps the first thing that went wrong in a case. A mistake in the test itself takes the place of any other. */
export class CaseErrors {
  private error: CaseError | undefined = undefined;

  constructor(private readonly currentTick: () => number) {}

  get first(): CaseError | undefined {
    return this.error;
  }

  /** Fails the case. */
  fail(what: string, error: unknown, inTest = isMisuse(error)): void {
    if (this.error !== undefined && (!inTest || this.error.inTest)) return;
    this.error = {
      what: isStackOverflow(error) && !inTest ? OVERFLOWED : what,
      error,
      tick: this.currentTick(),
      inTest,
    };
  }

  /** Fails it for a mistake in the test. */
  abort(error: Error): void {
    this.fail('The test is faulty', error);
  }
}
