import {
  decidingAtEnd,
  holdsIf,
  needsOneInstant,
  type Obligation,
  type Residual,
} from '../logic/evaluation/residual.js';
import type { Instant, Trail } from '../logic/evaluation/trail.js';
import { INCONCLUSIVE, TRUE, isWindow } from '../logic/syntax/formula.js';

const setsDeadline = ({ node }: Trail): boolean => node.span.unit !== 'word' || node.kind === 'consume';
const awaits = (trail: Trail): boolean =>
  setsDeadline(trail) || (isWindow(trail.node.kind) && needsOneInstant(trail.node, trail.negated));

/** An obligation that follows from an earlier demand is as old as that one. */
function demandedAt(obligation: Obligation, isDemand: (trail: Trail) => boolean): number {
  let oldest = Infinity;
  for (let trail: Trail | undefined = obligation.trail; trail !== undefined; trail = trail.parent) {
    if (isDemand(trail) && trail.at.index < oldest) oldest = trail.at.index;
  }
  return oldest;
}

/**
 * The tick in which the oldest deadline that keeps the residual inconclusive was set, or Infinity.
 * Deadlines out of reach do not count, since nobody will wait for them.
 */
export function owedSince(residual: Residual, reach: Omit<Instant, 'letter'>): number {
  return (residual.atEnd === INCONCLUSIVE ? decidingAtEnd(residual) : [])
    .filter(({ deadline, node }) => deadline < (node.span.unit === 'ms' ? reach.time : reach.index))
    .reduce((oldest, obligation) => Math.min(oldest, demandedAt(obligation, setsDeadline)), Infinity);
}

/** Whether all that was demanded up to a tick has been met. */
export function holdsUpTo(residual: Residual, tick: number): boolean {
  return holdsIf(residual, obligation => obligation.atEnd === TRUE || demandedAt(obligation, awaits) > tick);
}
