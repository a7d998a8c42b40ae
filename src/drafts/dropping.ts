import type { Draft, Step } from './draft.js';
import { allows, halves, lasting, withStep, withSteps, type ShrinkStrategy } from './edits.js';

/** The most calls that one event is taken to have caused at a service, as with retries. */
const MOST_CALLS_EACH = 4;
/** How far from their likely place those calls are looked for. */
const MOST_MISALIGNMENT = 6;

/** In a long draft, a kind of drop is tried at this many places only, since each try is a long run. */
const MOST_PLACES = 16;
const LONG_DRAFT = 64;
/** With more events than this, only neighbours are dropped in pairs; and with more than the second, no call with them. */
const MOST_FOR_ANY_PAIR = 14;
const MOST_FOR_PAIRS_WITH_CALLS = 8;

const without = (steps: readonly Step[], from: number, count: number): Step[] => [
  ...steps.slice(0, from),
  ...steps.slice(from + count),
];
const total = (steps: readonly Step[]): number => steps.reduce((sum, { ticks }) => sum + ticks, 0);

/** How many steps a draft has beyond its least number. */
export const spare = ({ spec, steps }: Draft): number => steps.length - spec.count.min;

/** The steps without some. Later events either close up, or stay where they were. */
export function dropped(draft: Draft, from: number, count: number): Step[][] {
  const rest = without(draft.steps, from, count);
  const freed = total(draft.steps.slice(from, from + count));
  const hasGaps = draft.spec.role === 'events' || draft.spec.role === 'faults';
  if (!hasGaps || from === rest.length || freed === 0) return [rest];
  const keepingTimes = rest.map((step, index) =>
    index === from ? { ...step, ticks: step.ticks + freed, ticksContext: undefined, changed: false } : step,
  );
  return allows(draft, keepingTimes[from].ticks) ? [rest, keepingTimes] : [rest];
}

/** Drops stretches of steps, the longest and the latest first. */
export function dropStretches(drafts: readonly Draft[]): ShrinkStrategy[] {
  return drafts.flatMap((draft, which) =>
    halves(spare(draft)).map(
      size =>
        function* () {
          const { length } = draft.steps;
          const stride = length > LONG_DRAFT ? Math.max(size, Math.floor(length / MOST_PLACES)) : size;
          for (let end = length; end >= size; end -= stride)
            for (const steps of dropped(draft, end - size, size)) yield withSteps(drafts, which, steps);
        },
    ),
  );
}

/** Where the calls of an event may be among a service's, the likeliest first. */
function placesOf(event: number, events: number, calls: number): number[] {
  const likely = [event, Math.floor((event * calls) / events), calls - events + event];
  const distance = (place: number): number => Math.min(...likely.map(guess => Math.abs(place - guess)));
  const most = events * calls > 400 ? 1 : MOST_MISALIGNMENT;
  return [...Array(calls).keys()].filter(place => distance(place) <= most).sort((a, b) => distance(a) - distance(b));
}

/**
 * Drops an event together with the calls that it caused, which keeps the later ones lined up.
 * Those are guessed from their place, so that shrinking needs no run, and a path replays it.
 */
export function dropWithCalls(drafts: readonly Draft[]): ShrinkStrategy[] {
  const followers = [...drafts.keys()].filter(
    which => drafts[which].spec.role !== 'events' && spare(drafts[which]) > 0,
  );
  const groups = followers.length > 1 ? [followers, ...followers.map(which => [which])] : [followers];
  return drafts.flatMap((draft, which) => {
    if (draft.spec.role !== 'events' || spare(draft) === 0 || followers.length === 0) return [];
    const events = draft.steps.length > LONG_DRAFT ? draft.steps.slice(0, MOST_PLACES) : draft.steps;
    return events.map(
      (_, event) =>
        function* () {
          for (const group of groups) {
            const calls = Math.min(...group.map(member => drafts[member].steps.length));
            for (const place of placesOf(event, draft.steps.length, calls))
              for (let count = 1; count <= Math.min(MOST_CALLS_EACH, calls - place); count++) {
                const fewerCalls = group.reduce(
                  (all, member) => withSteps(all, member, without(all[member].steps, place, count)),
                  drafts,
                );
                for (const steps of dropped(draft, event, 1)) yield withSteps(fewerCalls, which, steps);
              }
          }
        },
    );
  });
}

/** Drops two events that only make sense together, such as a join and its leave; each maybe with a call. */
export function dropPairs(drafts: readonly Draft[]): ShrinkStrategy[] {
  const events = drafts.flatMap((draft, which) =>
    draft.spec.role === 'events' ? draft.steps.map((_, position) => ({ which, position })) : [],
  );
  const reach = events.length > MOST_FOR_ANY_PAIR ? 1 : events.length;
  return events.slice(0, LONG_DRAFT).map(
    (first, index) =>
      function* () {
        for (const second of events.slice(index + 1, index + 1 + reach)) {
          if (spare(drafts[first.which]) < (first.which === second.which ? 2 : 1) || spare(drafts[second.which]) < 1)
            continue;
          const [later, earlier] = [second, first].map(
            ({ which, position }) =>
              (edited: readonly Draft[], keepsTimes: boolean) =>
                withSteps(edited, which, dropped(edited[which], position, 1).at(keepsTimes ? -1 : 0)!),
          );
          for (const keepsTimes of [false, true]) {
            const fewer = earlier(later(drafts, keepsTimes), keepsTimes);
            yield fewer;
            if (events.length <= MOST_FOR_PAIRS_WITH_CALLS) yield* withFewerCalls(fewer);
          }
        }
      },
  );
}

/** The drafts without one or two calls of a fake that follow each other. */
export function* withFewerCalls(drafts: readonly Draft[]): Generator<Draft[]> {
  for (const [which, draft] of drafts.entries())
    for (let count = 1; draft.spec.role === 'calls' && count <= Math.min(2, spare(draft)); count++)
      for (let from = 0; from + count <= Math.min(draft.steps.length, MOST_FOR_PAIRS_WITH_CALLS); from++)
        yield withSteps(drafts, which, without(draft.steps, from, count));
}

/** Drops the last event, and spaces the others evenly: a few long gaps may do what many uneven ones did. */
export function dropAndSpace(drafts: readonly Draft[], edges: readonly number[]): ShrinkStrategy[] {
  return drafts.map(
    (draft, which) =>
      function* () {
        const { spec, steps } = draft;
        if (spec.role !== 'events' || spare(draft) === 0 || steps.length < 3) return;
        const span = total(steps.slice(1));
        const spreading = [
          Math.ceil(span / (steps.length - 2)),
          steps.reduce((most, { ticks }) => Math.max(most, ticks), 0),
        ];
        for (const gap of new Set([...edges, ...spreading])) {
          if (!allows(draft, gap) || gap * (steps.length - 3) > 2 * span) continue;
          yield withSteps(
            drafts,
            which,
            steps.slice(0, -1).map((step, index) => (index === 0 ? step : lasting(step, gap))),
          );
        }
      },
  );
}

/** The stretches of calls that neither take time nor fail, and lie before one that does. */
function plainStretches({ spec, steps }: Draft): { from: number; count: number }[] {
  const stretches: { from: number; count: number }[] = [];
  let from = 0;
  steps.forEach(({ ticks, value }, position) => {
    if (ticks === spec.ticks.min && value === undefined) return;
    if (position > from) stretches.push({ from, count: position - from });
    from = position + 1;
  });
  return stretches;
}

/** Shortens a gap by some turns of a timer, and drops the calls that those turns made, as a poll does. */
export function dropTurnsWithCalls(drafts: readonly Draft[], edges: readonly number[]): ShrinkStrategy[] {
  const gaps = drafts
    .flatMap((draft, which) =>
      draft.spec.role === 'events' ? draft.steps.map((step, position) => ({ draft, which, step, position })) : [],
    )
    .slice(0, MOST_FOR_ANY_PAIR);
  const periods = edges.filter(ticks => edges.includes(ticks - 1) && edges.includes(ticks + 1));
  return drafts.flatMap((calls, fake) =>
    (calls.spec.role === 'calls' ? plainStretches(calls) : []).map(
      ({ from, count }) =>
        function* () {
          for (const turns of halves(Math.min(count, spare(calls)))) {
            const fewerCalls = withSteps(drafts, fake, without(calls.steps, from, turns));
            for (const { draft, which, step, position } of gaps)
              for (const ticks of periods.map(period => step.ticks - turns * period))
                if (allows(draft, ticks)) yield withStep(fewerCalls, which, position, lasting(step, ticks));
          }
        },
    ),
  );
}
