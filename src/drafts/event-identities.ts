import type { Draft, Step } from './draft.js';
import { ticksOf } from './cut-at-tick.js';
import { identityOf } from './refit.js';

const isEvent = ({ spec }: Draft, step: Step): boolean => spec.usesGap?.(step.detail?.value_) ?? true;

/**
 * Something for each event of some drafts, in the order of time, which stays the same when the event is moved.
 * Only those count that go to the outer stream with this path; or, without one, to no outer stream.
 */
export function eventIdentities(drafts: readonly Draft[], outer: string | undefined): unknown[] {
  const timed = drafts.filter(
    ({ spec, part }) => (spec.role === 'events' || spec.role === 'faults') && part?.outer === outer,
  );
  if (timed.length === 1) return timed[0].steps.filter(step => isEvent(timed[0], step)).map(identityOf);
  return timed
    .flatMap(draft => ticksOf(draft).map((tick, position) => ({ draft, tick, step: draft.steps[position] })))
    .filter(({ draft, step }) => isEvent(draft, step))
    .sort((a, b) => a.tick - b.tick)
    .map(({ step }) => identityOf(step));
}
