import * as fc from 'fast-check';
import { carriedBy } from '../../drafts/draft-recording.js';
import type { Planned, Spec } from '../../drafts/draft.js';
import { StepsArbitrary, happens, type Drawn } from '../../drafts/steps-arbitrary.js';

const LOST = 'lost';

/** What goes wrong with a record: it is lost, or it comes a second time with this delay. */
type Fault = typeof LOST | number;

/** The share of the cases in which a record is either on time or at an extreme. */
const EXTREME_CASES = 0.5;
/** In such a case one record is at the extreme, and each other one with one of these chances. */
const EXTREME_RECORDS = [0, 0, 0.1, 0.3, 0.5, 0.9];

/** The delay of each copy of a record that arrives. */
export function delaysOf(fate: Drawn | undefined): number[] {
  const { ticks = 0, value: fault } = (fate ?? {}) as { ticks?: number; value?: Fault };
  return fault === LOST ? [] : fault === undefined ? [ticks] : [ticks, fault];
}

/** Half of the duplicates are as late as allowed. */
function duplicateDelays(most: number): fc.Arbitrary<number> {
  return fc.integer({ min: 0, max: 2 * most }).map(ticks => Math.min(ticks, most));
}

/** What a bad network does to each record: a delay, and maybe a fault. */
export class Fates extends StepsArbitrary {
  constructor(ticks: Spec['ticks'], { duplicates, drops }: { duplicates?: boolean; drops?: boolean }) {
    const faults: fc.Arbitrary<Fault>[] = [
      ...(duplicates ? [duplicateDelays(ticks.max)] : []),
      ...(drops ? [fc.constant<Fault>(LOST)] : []),
    ];
    const values = faults.length > 0 ? fc.oneof(...faults) : undefined;
    super({ role: 'delays', count: { min: 0, max: 0, open: false }, ticks, values });
  }

  /** Independent delays seldom leave a late record alone among punctual ones, which is the worst for a watermark. */
  protected override plan(random: fc.Random, bias: number | undefined, count: number): Planned[] {
    const { spec } = this;
    carriedBy(random)?.planner?.noteSpec(spec);
    if (count === 0 || !happens(random, EXTREME_CASES)) return super.plan(random, bias, count);
    const isAboutFaults = spec.values !== undefined && (spec.ticks.max === 0 || happens(random, 0.5));
    const extreme = isAboutFaults ? { ticks: 0, hasValue: true } : { ticks: spec.ticks.max, hasValue: false };
    const onTime = { ticks: 0, hasValue: false };
    const chosen = random.nextInt(0, count - 1);
    const chance = EXTREME_RECORDS[random.nextInt(0, EXTREME_RECORDS.length - 1)];
    return Array.from({ length: count }, (_, index) =>
      index === chosen || happens(random, chance) ? extreme : onTime,
    );
  }
}
