import type * as fc from 'fast-check';
import type { DurationUse, Planned, Planner, Range, Spec } from '../drafts/draft.js';
import type { LearntDurations } from './duration-learner.js';
import {
  FAULT_SIZES,
  FAULT_TIMES,
  FLOODS,
  GAPS,
  LAST_GAPS,
  LATENCIES,
  RACES,
  THRESHOLD_GAPS,
  WAITS,
  failures,
  type TimeScale,
  type Weighted,
} from './gap-patterns.js';
import { RandomDraws } from './random-draws.js';

const SIZES = [
  [42, [0, 5]],
  [36, [4, 20]],
  [17, [20, 60]],
  [2, [60, 149]],
  [2, [150, 300]],
  [1, [300, 600]],
] as const;
/** These cost too much for a search of the usual length. */
const LONG_SEARCH_SIZES = [...SIZES, [2, [600, 2500]]] as const;
const FLOOD = 150;
const MOST_CALLS = 120;
/** The most events that a stream has in a case which may be watched for long. */
const SMALL = 4;
/** The most that it has in a case which is about one race. */
const RACING = 3;
const LONGEST_GAP_MS = 30 * 3_600_000;
/** How long a stream may be that is built as an array. */
const DENSE_TICKS = 700_000;
/** A duration that is this many times too long to be affordable is never waited for. */
const OUT_OF_REACH = 300;
/** What a case is about when the subject has no timers: the span of the default latencies. */
const DEFAULT_FOCUS = 10;
const USUAL_SECONDS = [0.1, 0.5, 1, 1, 5, 10, 30, 60, 60, 300, 600, 1800, 3600, 86_400];

/** What kind of case is to be planned. */
export interface CaseProfile {
  readonly learnt: LearntDurations;
  readonly tickMs: number;
  /** A limit on its length besides what was learnt. */
  readonly mostTicks: number;
  /** Whether it is a pilot, which should be neither empty nor huge. */
  readonly learning: boolean;
  /** Whether it spreads its events over all the time that it may take, which shows whether time has a cost. */
  readonly patient: boolean;
  /** Whether the usual hundred cases have gone by. */
  readonly late: boolean;
  /** Whether its input is to be small and soon over, which leaves time for a long watch. */
  readonly small: boolean;
  /** Whether it is about one race at a fake. */
  readonly racing?: boolean;
  /** Told what the user asked of each generator. */
  readonly onSpec?: (spec: Spec) => void;
}

/**
 * Picks the gaps and latencies of one case. Their pattern is drawn first, and the events after it, since mixing everything in every case
 * hides bugs: a long burst, or a long outage, would never come.
 */
export class GapPlanner implements Planner {
  private readonly size: number;
  /** Shared by the generators, so that they are mostly about the same duration. */
  private readonly focusRoll: number;
  /** A case waits for a duration that it cannot afford only if that has a greater chance than this. */
  private readonly leastChance: number;
  private readonly guessMs: number;
  private affordable: number;
  private worthwhile: number;
  private dense = false;
  /** The ticks of the events that have been planned so far. */
  private readonly eventTicks: number[] = [];

  constructor(
    private readonly profile: CaseProfile,
    random: fc.Random,
  ) {
    const draws = new RandomDraws(random);
    this.size = profile.learning ? draws.between(3, 25) : drawSize(draws, profile.late);
    this.focusRoll = draws.between(0, 839);
    this.guessMs = draws.pick(USUAL_SECONDS) * 1000;
    this.leastChance = profile.small ? 0.99 : draws.between(0, 99) / 100;
    this.affordable = Math.min(profile.learnt.affordableTicks, profile.mostTicks);
    this.worthwhile = Math.min(profile.learnt.worthwhileTicks, profile.mostTicks);
  }

  get longestGap(): number {
    return this.dense ? DENSE_TICKS : LONGEST_GAP_MS / this.profile.tickMs;
  }

  noteDense(): void {
    this.dense = true;
    this.worthwhile = Math.min(this.worthwhile, DENSE_TICKS);
    this.affordable = Math.min(this.affordable, DENSE_TICKS);
  }

  plan(spec: Spec, random: fc.Random): Planned[] {
    const { role, ticks: range, count: counts } = spec;
    const draws = new RandomDraws(random);
    this.profile.onSpec?.(spec);
    if (role === 'faults') return this.planFaults(spec, draws);
    const count = this.countFor(spec, draws);
    const scale = this.scaleFor(spec, count, draws);
    const patterns = this.patternsFor(spec, scale);
    const isPatient = this.profile.patient && role !== 'calls';
    const nextTicks = isPatient ? () => Math.floor(this.affordable / count) : draws.weighted(patterns)(draws, scale);
    const hasValue = valuesFor(spec, draws);
    const bounds = role === 'calls' ? this.latencyBounds(range) : range;
    // The slow call of a race is as slow as it may be.
    const longest = this.profile.racing && spec.races && !bounds.open ? bounds.max : Infinity;
    const plan: Planned[] = [];
    for (
      let left = Math.max(this.affordable, 3 * scale.focus);
      plan.length < count && (left > 0 || plan.length < counts.min);
    ) {
      const ticks = within(bounds, Math.min(nextTicks(plan.length), longest, Math.max(left, 0)), draws);
      plan.push({ ticks, hasValue: hasValue() });
      if (role !== 'calls') left -= ticks;
      if (role === 'events') this.eventTicks.push(ticks + (plan.length > 1 ? this.eventTicks.at(-1)! : 0));
    }
    return plan;
  }

  planDuration(use: DurationUse, ticks: Spec['ticks'], random: fc.Random): number {
    const draws = new RandomDraws(random);
    if (use === 'jump' || use === 'hold') return Math.max(ticks.min, this.sizeOfFault(use, ticks, draws));
    const scale = this.scaleFor({ role: 'calls', ticks }, 1, draws);
    return within(
      this.latencyBounds(ticks),
      draws.weighted(use === 'wait' ? WAITS : LATENCIES)(draws, scale)(0),
      draws,
    );
  }

  /** Pilots have a perfect clock, since a faulty one would teach durations that the subject does not have. */
  private planFaults(spec: Spec, draws: RandomDraws): Planned[] {
    const { eventTicks, profile } = this;
    const count = profile.learning
      ? 0
      : draws.weighted([
          [1, 0],
          [5, 1],
          [2, 2],
          [2, spec.count.max],
        ]);
    const scale = this.scaleFor(spec, this.size, draws);
    const latest = Math.max(this.affordable, 3 * scale.focus);
    const times = Array.from({ length: count }, () => {
      const isByEvent = eventTicks.length > 0 && draws.happens(0.5);
      const ticks = isByEvent
        ? draws.pick(eventTicks) + draws.pick([0, 1, draws.between(-scale.focus, scale.focus)])
        : draws.weighted(FAULT_TIMES)(draws, scale)(0);
      return Math.max(0, ticks > latest ? draws.between(0, latest) : ticks);
    }).sort((a, b) => a - b);
    return times.map((ticks, index) => ({ ticks: ticks - (times[index - 1] ?? 0), hasValue: true }));
  }

  /** No timer fires in a hold, so even a long one is cheap, unless the formula reads each tick. */
  private sizeOfFault(use: DurationUse, ticks: Spec['ticks'], draws: RandomDraws): number {
    const { learnt, tickMs } = this.profile;
    const scale = this.scaleFor({ role: 'faults', ticks }, 1, draws);
    const isCostly = use === 'hold' && learnt.mustStep;
    const any = [...learnt.durations, ...learnt.thresholds, scale.focus];
    const focus = isCostly || draws.happens(0.7) ? scale.focus : draws.pick(any);
    const longest = isCostly ? Math.max(1, Math.min(scale.longest, this.worthwhile)) : LONGEST_GAP_MS / tickMs;
    return draws.weighted(FAULT_SIZES)(draws, { ...scale, focus, longest })(0);
  }

  private patternsFor({ role, races }: Spec, { focus, count }: TimeScale): Weighted {
    const { racing, learnt } = this.profile;
    if (role === 'calls') return racing && races ? RACES[races] : LATENCIES;
    if (role === 'ending') return LAST_GAPS;
    if (count >= FLOOD) return FLOODS;
    return racing ? RACES.events : learnt.thresholds.includes(focus) ? THRESHOLD_GAPS : GAPS;
  }

  /** Latencies come from the subject's durations. Without any, right code may count on the default ones. */
  private latencyBounds(ticks: Spec['ticks']): Range {
    return this.profile.learnt.durations.length + ticks.around.length === 0 ? { ...ticks, open: false } : ticks;
  }

  private countFor({ role, count }: Spec, draws: RandomDraws): number {
    const { small, racing } = this.profile;
    if ((small || racing) && role === 'events') {
      const few = racing ? Math.max(count.min, draws.between(1, RACING)) : count.min + draws.between(0, SMALL);
      return Math.min(count.open ? Infinity : count.max, few);
    }
    if (!count.open) return draws.happens(0.3) ? count.max : draws.between(count.min, count.max);
    if (role === 'calls')
      return Math.min(MOST_CALLS, draws.between(0, 20) + (this.size >= FLOOD ? 0 : this.size * draws.between(1, 2)));
    return count.min + (draws.happens(0.7) ? this.size : Math.min(drawSize(draws, false), FLOOD - 1));
  }

  private scaleFor({ role, ticks }: Pick<Spec, 'role' | 'ticks'>, count: number, draws: RandomDraws): TimeScale {
    const { learnt, tickMs } = this.profile;
    const given =
      role === 'calls' ? [...ticks.around, ...(ticks.open ? [] : [Math.floor(ticks.max / 2)])] : learnt.hints;
    const isWorthIt = (duration: number): boolean =>
      duration > 0 &&
      duration < OUT_OF_REACH * this.affordable &&
      this.leastChance < Math.max(0.04, this.worthwhile / duration);
    // Code that compares dates is the likeliest to be off by one.
    const thresholds = role === 'calls' ? [] : [...learnt.thresholds, ...learnt.thresholds];
    const own = [...learnt.durations, ...thresholds].filter(isWorthIt);
    // Without timers, the subject may still compare timestamps with a round duration.
    const guessed =
      learnt.durations.length > 0 || role === 'calls' ? [] : [DEFAULT_FOCUS, Math.ceil(this.guessMs / tickMs)];
    const known = [...own, ...own, ...given, ...guessed].filter(isWorthIt);
    const durations = known.length > 0 ? known : [DEFAULT_FOCUS];
    const focus = draws.happens(0.8) ? durations[this.focusRoll % durations.length] : draws.pick(durations);
    return { focus, durations, count, longest: Math.max(1, Math.min(LONGEST_GAP_MS / tickMs, this.affordable)) };
  }
}

function drawSize(draws: RandomDraws, late: boolean): number {
  const [least, most] = draws.weighted<readonly [number, number]>(late ? LONG_SEARCH_SIZES : SIZES);
  return draws.between(least, most);
}

function valuesFor({ role, values, faultRate }: Spec, draws: RandomDraws): () => boolean {
  if (values === undefined || role === 'events') return () => values !== undefined;
  return faultRate === undefined ? failures(draws) : () => draws.happens(faultRate);
}

/** Bounds that the user gave hold, each on its own. */
function within({ min, max, open }: Range, ticks: number, draws: RandomDraws): number {
  const raised = ticks < min ? min + ticks : ticks;
  return open || raised <= max ? raised : draws.happens(0.4) ? max : draws.between(min, max);
}
