import type { CaseArbitrary, Origin } from '../search/case-arbitrary.js';
import type { Draft } from '../drafts/draft.js';
import type { CasePlan } from '../run/case.js';

/** How to run a case, and how it came about if `explore` chose it. */
export interface Plan extends CasePlan {
  readonly origin?: Origin;
}

/** Makes the plans for the cases of one check. */
export interface PlanMaker {
  readonly cases: CaseArbitrary;
  planFor(input: unknown): Plan;
  /** For a case that is made from edited drafts of another, if its generators go along with them. */
  planFrom(origin: Origin, drafts: readonly Draft[]): Plan | undefined;
}
