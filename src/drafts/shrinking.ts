import { dropDetours, dropDetoursWithCalls, keepLastMoves, takeShortcuts } from './detours.js';
import type { Draft, Step } from './draft.js';
import { dropAndSpace, dropPairs, dropStretches, dropTurnsWithCalls, dropWithCalls } from './dropping.js';
import { edgesOf, withStep, withSteps, type ShrinkStrategy } from './edits.js';
import { keepsRepeats, simplifyRepeats } from './repeats.js';
import { closeAll, round, shorten, shortenTogether } from './shortening.js';

/** Edited drafts, and the place from which their own shrinking should go on. */
export interface Simpler {
  readonly drafts: readonly Draft[];
  readonly strategy: number;
}

/** Room for the strategies of one kind, so that a place keeps its meaning while their numbers change. */
const STRATEGIES_OF_A_KIND = 2 ** 24;

function* simplerSteps({ spec }: Draft, step: Step): Generator<Step> {
  if (step.value && spec.role !== 'events') yield { ...step, value: undefined };
  if (step.detail)
    for (const detail of spec.details!.shrink(step.detail.value_, step.detail.context)) yield { ...step, detail };
  if (step.value)
    for (const value of spec.values!.shrink(step.value.value_, step.value.context)) yield { ...step, value };
}

/** Heals all the calls of a draft, or takes all its values one step towards the simplest. */
function simplifyAll(drafts: readonly Draft[]): ShrinkStrategy[] {
  return drafts.map(
    (draft, which) =>
      function* () {
        const steps = draft.steps.map(step => (simplerSteps(draft, step).next().value as Step | undefined) ?? step);
        if (!keepsRepeats(draft.steps, steps)) return;
        if (steps.filter((step, index) => step !== draft.steps[index]).length > 1)
          yield withSteps(drafts, which, steps);
      },
  );
}

/** A step whose value has shrunk by itself repeats no other. */
const apart = (simpler: Step, step: Step): Step =>
  simpler.value === step.value ? simpler : { ...simpler, repeatGroup: undefined };

/** Heals each call, and shrinks each value: together with its repeats, and then alone. */
function simplifyEach(drafts: readonly Draft[]): ShrinkStrategy[] {
  return drafts.flatMap((draft, which) =>
    draft.steps.map(
      (step, position) =>
        function* () {
          for (const steps of simplifyRepeats(draft, position)) yield withSteps(drafts, which, steps);
          for (const simpler of simplerSteps(draft, step))
            yield withStep(drafts, which, position, apart(simpler, step));
        },
    ),
  );
}

const KINDS = [
  dropStretches,
  keepLastMoves,
  dropDetours,
  closeAll,
  simplifyAll,
  dropWithCalls,
  dropAndSpace,
  simplifyEach,
  round,
  shorten,
  shortenTogether,
  dropPairs,
  dropTurnsWithCalls,
  dropDetoursWithCalls,
  takeShortcuts,
];

/**
 * Every edit that makes a case simpler. It starts with the strategy that worked last, and goes round once.
 * `learnt` has the durations that the subject is known to use.
 */
export function* simplerDrafts(
  drafts: readonly Draft[],
  lastStrategy = 0,
  learnt: readonly number[] = [],
): Generator<Simpler> {
  const edges = edgesOf(drafts, learnt);
  const lastKind = Math.floor(lastStrategy / STRATEGIES_OF_A_KIND);
  const last = lastStrategy % STRATEGIES_OF_A_KIND;
  for (let turn = 0; turn <= KINDS.length; turn++) {
    const kind = (lastKind + turn) % KINDS.length;
    for (const [index, strategy] of KINDS[kind](drafts, edges).entries()) {
      if (turn === 0 ? index < last : turn === KINDS.length && index >= last) continue;
      for (const edited of strategy()) yield { drafts: edited, strategy: kind * STRATEGIES_OF_A_KIND + index };
    }
  }
}
