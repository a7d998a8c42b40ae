import type { Cancellation } from '../host/cancellation.js';
import type { Outcome } from '../judge/judge.js';
import type { Case } from '../run/case.js';

/** A failing case, and how it was come by. */
export interface Counterexample extends Outcome {
  /** The name of the kept input, if it is one. */
  readonly keptAs?: string;
  readonly path?: string;
  readonly shrinks?: number;
  /** Set if it was fast-check that failed it, for its time limit or in a hook. */
  readonly byFastCheck?: boolean;
}

/** Why a case is run: fast-check has drawn it, and so runs its hooks already; a source wants it; or a report does. */
export type Occasion = 'drawn' | 'trial' | 'report';

/** It is an error if a hook or a time limit failed the case, and undefined if one skipped it. */
export type HostResult = Outcome | { readonly error: unknown } | undefined;

/** Runs each case among the user's hooks and time limits. */
export type CaseHost = (
  tried: Case,
  occasion: Occasion,
  work: (cancellation: Cancellation) => Promise<Outcome>,
) => Promise<HostResult>;

/** The outcome of a case that its host has neither failed nor skipped. */
export const outcomeIn = (result: HostResult): Outcome | undefined =>
  result && 'status' in result ? result : undefined;
