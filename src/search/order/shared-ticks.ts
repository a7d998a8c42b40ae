import type * as fc from 'fast-check';
import type { Draft } from '../../drafts/draft.js';
import { allows } from '../../drafts/edits.js';
import { seededRandom } from '../../random/seeded-random.js';

/** The percentage of cases whose inputs are moved to shared ticks. The others keep the timing that finds other faults. */
const SHARING_PERCENT = 40;
/** For a case: the percentage of events that stay in the tick of the one before, where their generator allows that. */
const STAYING_PERCENTS = [25, 50, 75];

const hasGaps = ({ spec }: Draft): boolean => ['events', 'ending', 'faults'].includes(spec.role);

/** A gap that is typical of the case, and makes it no longer unless some `minGap` does. */
function commonGap(drafts: readonly Draft[]): number {
  const gapsOfEach = drafts.map(({ steps }) => steps.map(({ ticks }) => ticks));
  const gaps = gapsOfEach.flat().filter(ticks => ticks > 0);
  const median = gaps.sort((a, b) => a - b).at(gaps.length >> 1) ?? 0;
  const length = Math.max(0, ...gapsOfEach.map(each => each.reduce((sum, ticks) => sum + ticks, 0)));
  const mostSteps = Math.max(1, ...gapsOfEach.map(each => each.length));
  return Math.max(Math.min(median, Math.ceil(length / mostSteps)), ...drafts.map(({ spec }) => spec.ticks.min));
}

function withGap(draft: Draft, gap: number, stayingPercent: number, random: fc.Random): Draft {
  const { min } = draft.spec.ticks;
  if (min > 0 && !allows(draft, gap)) return draft;
  const steps = draft.steps.map((step, index) => {
    // With the least gap, the first event is in tick 0.
    const stays = min > 0 ? index === 0 : !allows(draft, gap) || random.nextInt(0, 99) < stayingPercent;
    return { ...step, ticks: stays ? min : gap, ticksContext: undefined };
  });
  return { ...draft, steps };
}

/**
 * An order matters only where events share a tick, which inputs with gaps of their own seldom do. So for some seeds
 * this gives drafts in which, within their bounds, all gaps are either none or one and the same.
 */
export function onSharedTicks(drafts: readonly Draft[], seed: number): Draft[] | undefined {
  const random = seededRandom(seed, 1);
  const timed = drafts.filter(hasGaps);
  if (timed.length === 0 || random.nextInt(0, 99) >= SHARING_PERCENT) return undefined;
  const gap = commonGap(timed);
  const stayingPercent = STAYING_PERCENTS[random.nextInt(0, STAYING_PERCENTS.length - 1)];
  return drafts.map(draft => (hasGaps(draft) ? withGap(draft, gap, stayingPercent, random) : draft));
}
