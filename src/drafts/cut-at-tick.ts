import type { Draft } from './draft.js';
import { isLeading } from './part.js';

/** Whether its steps happen by themselves, one after another. */
const isTimed = ({ spec }: Draft): boolean => spec.role === 'events' || spec.role === 'faults';

/** The tick of each step, for a generator that starts with the case, or with its stream of a `mergeMap`. */
export function ticksOf({ spec, steps, part }: Draft): number[] {
  // The first event needs no least distance from the start.
  let tick = (part?.start ?? 0) - spec.ticks.min;
  return steps.map(({ ticks, detail }, position) => {
    if (position === 0 || (spec.usesGap?.(detail?.value_) ?? true)) tick += ticks;
    return tick;
  });
}

/** The first tick by which each generator has had its least number of steps. Later inner streams need not start at all. */
export const earliestEnd = (drafts: readonly Draft[]): number =>
  drafts
    .filter(draft => isTimed(draft) && isLeading(draft) && draft.spec.count.min > 0)
    .reduce((latest, draft) => Math.max(latest, ticksOf(draft)[draft.spec.count.min - 1]), 0);

/**
 * The drafts without the events after a tick, unless that leaves them as they are. `actionsTaken` says how many steps
 * are kept of each draft whose times depend on the subject.
 */
export function endedAt(
  drafts: readonly Draft[],
  lastTick: number,
  actionsTaken: readonly number[],
): Draft[] | undefined {
  const taken = [...actionsTaken];
  const shorter = drafts.map(draft => {
    if (!isTimed(draft)) return draft;
    const { spec, steps } = draft;
    const before =
      (spec.followsSubject ? taken.shift() : undefined) ?? ticksOf(draft).filter(tick => tick <= lastTick).length;
    const count = Math.max(spec.count.min, before);
    return count < steps.length ? { ...draft, steps: steps.slice(0, count) } : draft;
  });
  return shorter.some((draft, which) => draft !== drafts[which]) ? shorter : undefined;
}
