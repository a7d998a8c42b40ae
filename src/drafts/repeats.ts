import type * as fc from 'fast-check';
import { detailOf, type Draft, type Planned, type Spec, type Step } from './draft.js';

/** Of ten events, how many repeat an earlier one; and of ten repeats, how many are sure to be of the last. */
const REPEATS_IN_TEN = 3;
const OF_THE_LAST_IN_TEN = 7;

/**
 * Events of which some repeat an earlier value. A repeat is drawn again from the same randomness. One shared object
 * would hide a comparison by reference, and a copy would not be the user's constant, or an instance of their class.
 */
export function drawWithRepeats(
  spec: Spec,
  plan: readonly Planned[],
  random: fc.Random,
  bias: number | undefined,
): Step[] {
  const starts: fc.Random[] = [];
  const groups: number[] = [];
  const inTen = (times: number): boolean => random.nextInt(0, 9) < times;
  return plan.map((planned, position) => {
    const isRepeat = position > 0 && inTen(REPEATS_IN_TEN);
    const repeatGroup = isRepeat
      ? groups[inTen(OF_THE_LAST_IN_TEN) ? position - 1 : random.nextInt(0, position - 1)]
      : starts.push(random.clone()) - 1;
    groups.push(repeatGroup);
    const value = spec.values!.generate(isRepeat ? starts[repeatGroup].clone() : random, bias);
    return { ticks: planned.ticks, value, detail: detailOf(spec, planned, random, bias), repeatGroup };
  });
}

/** For the first step with a value that is repeated: the steps with that value simpler in all its places. */
export function* simplifyRepeats({ spec, steps }: Draft, position: number): Generator<Step[]> {
  const { repeatGroup } = steps[position];
  const places = repeatGroup === undefined ? [] : [...steps.keys()].filter(at => steps[at].repeatGroup === repeatGroup);
  if (places.length < 2 || places[0] !== position) return;
  // Equal draws have equal shrinks.
  const shrinks = places.map(at => spec.values!.shrink(steps[at].value!.value_, steps[at].value!.context));
  for (;;) {
    const simpler = [...steps];
    for (const [index, at] of places.entries()) {
      const next = shrinks[index].next();
      if (next.done) return;
      simpler[at] = { ...steps[at], value: next.value };
    }
    yield simpler;
  }
}

/** Whether an edit has shrunk each repeated value in all its places or in none. */
export function keepsRepeats(before: readonly Step[], after: readonly Step[]): boolean {
  const shrunk = new Set(after.filter(({ value }, at) => value !== before[at].value).map(step => step.repeatGroup));
  return after.every(
    ({ value, repeatGroup }, at) =>
      repeatGroup === undefined || shrunk.has(repeatGroup) === (value !== before[at].value),
  );
}
