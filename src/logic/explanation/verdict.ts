import type { Evidence, Truth } from '../syntax/formula.js';

/** A place in the word. It has a time unless the letters were timed by their positions. */
export interface Moment {
  readonly index: number;
  readonly time?: number;
}

/** One step on the way from a formula down to what made it false, or left it inconclusive. */
export interface Cause extends Evidence {
  /** The operator, such as `eventually`; `atom` for a test of one letter; `record` for one record of a quantifier; `rule` for one of the `rules`, but `perKey` for that one, with a `key` below it. */
  readonly kind: string;
  /** This part of the formula, as a sentence mentions it: its name in quotes, or else its code in backticks. */
  readonly formula: string;
  /** Its operands, mentioned likewise; for a binder, its selector if it has one, and its body. */
  readonly operands: readonly string[];
  /** Which of its parent's operands it is. */
  readonly position: number;
  /** Whether it stands under a `not`, and so was meant to be false. */
  readonly negated: boolean;
  /** Where its evaluation began. */
  readonly at: Moment;
  /** The far end of its timeout, if it has one. */
  readonly deadline?: Partial<Moment>;
  /** The letter, record or key that was caught. */
  readonly bound?: unknown;
  /** The earlier instant that decided a past operator. */
  readonly witness?: Moment;
  /** For a `rule`: what went wrong, as text with the moments and values in it, and the records that this rests on. */
  readonly statement?: readonly (string | Moment | { readonly value: unknown })[];
  /** `position` is a record's place among the `events` of its tick, for the rules about events. */
  readonly records?: readonly { readonly value: unknown; readonly at: Moment; readonly position?: number }[];
  /** Set if it was still pending when the word ended. */
  readonly unfinished?: true;
  /** The parts that it failed through: one, or several alternatives. */
  readonly causes: readonly Cause[];
}

/** The result of evaluating a formula, as plain data. */
export interface Verdict {
  readonly value: Truth;
  /** How many letters were read. */
  readonly consumed: number;
  /** The last letter read. This and the fields below are absent if the value is true or no letter was read. */
  readonly at?: Moment;
  /** Whether it took the end of the word to give the value. */
  readonly ended?: boolean;
  /** Why the formula is not true; `explain` puts it into sentences. */
  readonly cause?: Cause;
}
