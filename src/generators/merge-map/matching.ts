import { equal } from '../../values/equality.js';

// An outer stream may come from any generator, so nothing in it says which of its records a shrink has dropped.

/** The records of an outer stream, and the identities of the steps that it was drawn from, if those are known. */
export interface Outer {
  readonly records: readonly (readonly [tick: number, value: unknown])[];
  readonly steps?: readonly unknown[];
  /** Whether its records may be in another order than its steps. */
  readonly isReordered?: boolean;
}

/** For each record of a stream, the index of the one that it was before, if any. */
export type Matching = readonly (number | undefined)[];

type Timed = Outer['records'][number];

const sameValue = ([, a]: Timed, [, b]: Timed): boolean => equal(a, b);
const sameEvent = (a: Timed, b: Timed): boolean => a[0] === b[0] && sameValue(a, b);

function bySteps(before: Outer, after: Outer): Matching | undefined {
  const fits = ({ records, steps, isReordered }: Outer): boolean => steps?.length === records.length && !isReordered;
  if (!fits(before) || !fits(after)) return undefined;
  const indices = new Map(before.steps!.map((step, index) => [step, index]));
  const matching = after.steps!.map(step => indices.get(step));
  const isShorter = matching.length < before.records.length && new Set(matching).size === matching.length;
  // Ids ascend, even if events have overtaken each other.
  return isShorter && !matching.includes(undefined) ? matching.sort((a, b) => a! - b!) : matching;
}

/** Further records are taken to repeat the first ones, as those of a probe do. */
function byPlaces({ records: { length } }: Outer, after: Outer): Matching {
  return after.records.map((_, index) => (length > 0 ? index % length : undefined));
}

/** The places at which one stretch of records may have been dropped. */
function placesOfStretch({ records: before }: Outer, { records: after }: Outer, same: typeof sameValue): number[] {
  let head = 0;
  while (head < after.length && same(before[head], after[head])) head++;
  let tail = 0;
  while (tail < after.length && same(before.at(-1 - tail)!, after.at(-1 - tail)!)) tail++;
  const first = after.length - tail;
  return Array.from({ length: Math.max(0, head - first + 1) }, (_, offset) => first + offset);
}

/** Each record takes the next one with its value, as long as enough are left for the others. */
function byValues({ records: before }: Outer, { records: after }: Outer): Matching {
  let next = 0;
  return after.map((record, index) => {
    const last = before.length - after.length + index;
    let found = next;
    while (found <= last && !sameValue(before[found], record)) found++;
    next = (found <= last ? found : next) + 1;
    return next - 1;
  });
}

/** The ways in which an outer stream may have come from an earlier one, the likeliest first. There is at least one. */
export function* matchings(before: Outer, after: Outer): Generator<Matching> {
  const dropped = before.records.length - after.records.length;
  const known = dropped === 0 ? undefined : bySteps(before, after);
  if (known || dropped <= 0) {
    yield known ?? byPlaces(before, after);
    return;
  }
  const inTheirTicks = placesOfStretch(before, after, sameEvent);
  const places = [...new Set([...inTheirTicks, ...placesOfStretch(before, after, sameValue)])].sort((a, b) => a - b);
  if (places.length === 0) yield byValues(before, after);
  // Among equal records, each dropped step stands for another one, so that every stream gets its try.
  const turn = before.steps?.findIndex((step, index) => step !== after.steps?.[index]);
  const first = turn !== undefined && turn >= 0 ? turn : Math.max(0, places.indexOf(inTheirTicks[0]));
  for (const offset of places.keys()) {
    const place = places[(first + offset) % places.length];
    yield after.records.map((_, index) => (index < place ? index : index + dropped));
    if (dropped > 1) return;
  }
}
