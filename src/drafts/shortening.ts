import * as fc from 'fast-check';
import type { Draft } from './draft.js';
import { allows, halves, lasting, withStep, withSteps, type ShrinkStrategy } from './edits.js';

/** Pairs of durations are tried only when no more than this many are left. */
const MOST_FOR_PAIRS = 8;
/** The durations that shrinking prefers, ascending. */
export const ROUND = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 30_000].concat(
  [1, 2, 5, 10, 30, 60, 120, 360, 720, 1440].map(minutes => minutes * 60_000),
);

type Place = readonly [which: number, position: number];

const slackAt = (drafts: readonly Draft[], [which, position]: Place): number =>
  drafts[which].steps[position].ticks - drafts[which].spec.ticks.min;

function placesWithSlack(drafts: readonly Draft[]): Place[] {
  const places = drafts.flatMap(({ steps }, which) => steps.map((_, position): Place => [which, position]));
  return places.filter(place => slackAt(drafts, place) > 0);
}

function changedBy(drafts: readonly Draft[], [which, position]: Place, ticks: number): Draft[] {
  const step = drafts[which].steps[position];
  return withStep(drafts, which, position, lasting(step, step.ticks + ticks));
}

/** Makes all the durations of a draft the least, or all but its first. */
export function closeAll(drafts: readonly Draft[]): ShrinkStrategy[] {
  return drafts.map(
    ({ spec, steps }, which) =>
      function* () {
        const { min } = spec.ticks;
        for (const from of [0, 1]) {
          if (steps.slice(from).filter(({ ticks }) => ticks > min).length < 2) continue;
          yield withSteps(
            drafts,
            which,
            steps.map((step, index) => (index < from ? step : lasting(step, min))),
          );
        }
      },
  );
}

/** Makes each duration a round one. This comes first, so that what is left of a sum of them is round too. */
export function round(drafts: readonly Draft[], edges: readonly number[]): ShrinkStrategy[] {
  return placesWithSlack(drafts).map(
    ([which, position]) =>
      function* () {
        const draft = drafts[which];
        const step = draft.steps[position];
        const ladder = [...new Set([draft.spec.ticks.min, ...ROUND, ...edges])]
          .filter(ticks => allows(draft, ticks))
          .sort((a, b) => a - b);
        const below = ladder.filter(ticks => ticks < step.ticks);
        const above = step.changed || ladder.includes(step.ticks) ? [] : ladder.slice(below.length, below.length + 2);
        const worthTrying = step.changed
          ? []
          : below.filter((ticks, rung) => rung < 2 || rung >= below.length - 3 || edges.includes(ticks));
        for (const ticks of [...worthTrying, ...above]) yield withStep(drafts, which, position, lasting(step, ticks));
      },
  );
}

/** Makes each duration as short as it can be. */
export function shorten(drafts: readonly Draft[]): ShrinkStrategy[] {
  return placesWithSlack(drafts).map(
    ([which, position]) =>
      function* () {
        const { spec, steps, longest } = drafts[which];
        const step = steps[position];
        for (const { value, context } of fc
          .integer({ min: spec.ticks.min, max: longest })
          .shrink(step.ticks, step.ticksContext))
          yield withStep(drafts, which, position, lasting(step, value, context));
      },
  );
}

/** Shortens durations that depend on each other, as those of a tie do, or moves time from one to another. */
export function shortenTogether(drafts: readonly Draft[]): ShrinkStrategy[] {
  const places = placesWithSlack(drafts);
  const pairs =
    places.length > MOST_FOR_PAIRS
      ? []
      : places.flatMap((first, index) => places.slice(index + 1).map(second => [first, second]));
  const starts = places.filter(([which, position]) => position === 0 && drafts[which].spec.role === 'events');
  const together = [...(starts.length > 1 ? [starts] : []), ...pairs].map(
    group =>
      function* () {
        for (const ticks of halves(Math.min(...group.map(place => slackAt(drafts, place)))))
          yield group.reduce((edited, place) => changedBy(edited, place, -ticks), drafts);
      },
  );
  const moves = pairs.map(
    ([from, to]) =>
      function* () {
        const ticks = slackAt(drafts, from);
        if (allows(drafts[to[0]], drafts[to[0]].steps[to[1]].ticks + ticks))
          yield changedBy(changedBy(drafts, from, -ticks), to, ticks);
      },
  );
  return [...together, ...moves];
}

/** The drafts with each gap one tick longer, and each latency longer by as much as all the gaps together. */
export function clearOfTies(drafts: readonly Draft[]): readonly Draft[] {
  const places = placesWithSlack(drafts);
  const gaps = places.filter(([which]) => drafts[which].spec.role !== 'calls').length;
  return places.reduce((edited, [which, position]) => {
    const { spec, steps } = drafts[which];
    const ticks = spec.role === 'calls' ? gaps : 1;
    return allows(drafts[which], steps[position].ticks + ticks) ? changedBy(edited, [which, position], ticks) : edited;
  }, drafts);
}
