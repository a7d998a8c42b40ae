import type { Draft, Step } from './draft.js';

/** One way to simplify a case: edited drafts, the boldest first. Each is strictly simpler, so shrinking ends. */
export type ShrinkStrategy = () => Iterable<readonly Draft[]>;

/** The drafts with other steps in one of them. */
export function withSteps(drafts: readonly Draft[], which: number, steps: readonly Step[]): Draft[] {
  return drafts.map((draft, index) => (index === which ? { ...draft, steps } : draft));
}

/** The drafts with one step replaced. */
export function withStep(drafts: readonly Draft[], which: number, position: number, step: Step): Draft[] {
  return withSteps(
    drafts,
    which,
    drafts[which].steps.map((old, index) => (index === position ? step : old)),
  );
}

/** A step with another duration. */
export function lasting(step: Step, ticks: number, ticksContext?: unknown): Step {
  return { ...step, ticks, ticksContext, changed: true };
}

/** Whether a step of the draft may last this long. */
export function allows({ spec, longest }: Draft, ticks: number): boolean {
  return spec.ticks.min <= ticks && ticks <= longest;
}

/** The durations that matter in a case, each with one tick either side, ascending. */
export function edgesOf(drafts: readonly Draft[], learnt: readonly number[]): number[] {
  const durations = [...learnt, ...drafts.flatMap(({ spec }) => spec.ticks.around)];
  return [...new Set(durations.flatMap(ticks => [ticks - 1, ticks, ticks + 1]))].sort((a, b) => a - b);
}

/** `most`, and then halves of it down to 1. */
export function halves(most: number): number[] {
  const sizes: number[] = [];
  for (let size = most; size >= 1; size = Math.floor(size / 2)) sizes.push(size);
  return sizes;
}
