import type * as fc from 'fast-check';
import type { DurationUse, Planned, Planner, Range, Spec } from '../drafts/draft.js';
import type { Part } from '../drafts/part.js';
import type { LearntDurations } from './duration-learner.js';
import {
  FAULT_SIZES,
  FAULT_TIMES,
  FLOOD,
  FLOODS,
  GAPS,
  LAST_GAPS,
  LATENCIES,
  THRESHOLD_GAPS,
  WAITS,
  failures,
  type TimeScale,
  type Weighted,
} from './gap-patterns.js';
import type { CaseKind } from './kinds/case-kind.js';
import { USUAL } from './kinds/usual.js';
import { RandomDraws } from './random-draws.js';
import { sharedCount } from './shared-count.js';

// `npm run bench:search` moves with these numbers.

/** A fake gets up to this many scripted calls besides those for the events, and recovers after the second number. */
const SPARE_CALLS = 20;
export const MOST_CALLS = 120;
/** How many scripts of calls may follow the size of their case. */
const PLANS_OF_ONE_SIZE = 20;
/** Most of a user's moves are detours, so it gets more of them than a stream gets events. */
const MOST_MOVES_PER_EVENT = 8;
/** The share of the streams with a bounded count that have the most events. */
const AT_MOST_EVENTS = 0.3;
/** The shares of the generators that have the size of their case, and its duration. */
const SHARED_SIZE = 0.7;
const SHARED_FOCUS = 0.8;
/** The shares of a clock's faults that come near an event, and whose size is about the case's duration. */
const FAULTS_BY_EVENTS = 0.5;
const FAULTS_IN_FOCUS = 0.7;
/** The share of the steps that are too long for the user's bound which get just that bound. */
const AT_THE_BOUND = 0.4;
/** The least chance that a case waits for a duration, however costly. */
const LEAST_CHANCE_OF_WAITING = 0.04;
/** A case may last this many times its duration, even if that is more than it can afford. */
const FOCUSES_AFFORDED = 3;
/** Each count of durations up to 8 divides this, so that each duration is as likely to be the focus. */
const FOCUS_ROLLS = 840;
const LONGEST_GAP_MS = 30 * 3_600_000;
/** How long a stream may be that is built as an array. */
const DENSE_TICKS = 700_000;
/** A duration that is this many times too long to be affordable is never waited for. */
const OUT_OF_REACH = 300;
/** What a case is about when the subject has no timers: the span of the default latencies. */
const DEFAULT_FOCUS = 10;
const USUAL_SECONDS = [0.1, 0.5, 1, 1, 5, 10, 30, 60, 60, 300, 600, 1800, 3600, 86_400];

/** What is known when a case is planned. */
export interface Knowledge {
  readonly learnt: LearntDurations;
  readonly tickMs: number;
  /** Told what the user asked of each generator. */
  readonly onSpec?: (spec: Spec, part?: Part) => void;
}

/**
 * Picks the gaps and latencies of one case. Their pattern is drawn first, and the events after it, since mixing everything in every case
 * hides bugs: a long burst, or a long outage, would never come.
 */
export class GapPlanner implements Planner {
  private readonly size: number;
  /** Shared by the generators, so that they are mostly about the same duration. */
  private readonly focusRoll: number;
  private readonly leastChance: number;
  private readonly guessMs: number;
  private affordable: number;
  private worthwhile: number;
  private dense = false;
  private callPlans = 0;
  /** The ticks of the events that have been planned so far. */
  private readonly eventTicks: number[] = [];
  /** The events that the parts of each `mergeMap` share. */
  private readonly mergeSizes = new Map<string, number>();

  constructor(
    private readonly kind: CaseKind,
    private readonly knowledge: Knowledge,
    random: fc.Random,
  ) {
    const draws = new RandomDraws(random);
    this.size = Math.min(kind.size(draws), knowledge.learnt.mostEvents);
    this.focusRoll = draws.between(0, FOCUS_ROLLS - 1);
    this.guessMs = draws.pick(USUAL_SECONDS) * 1000;
    this.leastChance = kind.leastChance(draws);
    this.affordable = Math.min(knowledge.learnt.affordableTicks, kind.mostTicks);
    this.worthwhile = Math.min(knowledge.learnt.worthwhileTicks, kind.mostTicks);
  }

  get longestGap(): number {
    return this.dense ? DENSE_TICKS : LONGEST_GAP_MS / this.knowledge.tickMs;
  }

  noteDense(): void {
    this.dense = true;
    this.worthwhile = Math.min(this.worthwhile, DENSE_TICKS);
    this.affordable = Math.min(this.affordable, DENSE_TICKS);
  }

  noteSpec(spec: Spec, part?: Part): void {
    this.knowledge.onSpec?.(spec, part);
  }

  plan(spec: Spec, random: fc.Random, part?: Part): Planned[] {
    const { role, ticks: range, count: counts } = spec;
    const draws = new RandomDraws(random);
    this.noteSpec(spec, part);
    if (role === 'faults') return this.planFaults(spec, draws);
    const { kind } = this;
    const ownCount = (): number => this.countFor(spec, draws);
    const usualCount = part
      ? (): number => sharedCount(counts, part, this.sizeOfMerge(part, draws), draws, ownCount)
      : ownCount;
    const count = role === 'events' ? kind.eventCount(counts, draws, usualCount) : usualCount();
    // The streams of a flood are a flood together.
    const scale = this.scaleFor(spec, part && this.sizeOfMerge(part, draws) >= FLOOD ? this.size : count, draws);
    const start = part?.start ?? 0;
    const nextTicks = kind.pattern(spec, count, this.affordable, draws, this.patternsFor(spec, scale))(draws, scale);
    const hasValue = valuesFor(spec, draws);
    const bounds = role === 'calls' ? latencyBounds(this.knowledge.learnt, range) : range;
    const longest = bounds.open ? Infinity : kind.longestStep(spec);
    const plan: Planned[] = [];
    for (
      let left = Math.max(this.affordable - start, FOCUSES_AFFORDED * scale.focus);
      plan.length < count && (left > 0 || plan.length < counts.min);
    ) {
      const ticks = within(bounds, Math.min(nextTicks(plan.length), longest, Math.max(left, 0)), draws);
      plan.push({ ticks, hasValue: hasValue() });
      if (role !== 'calls') left -= ticks;
      if (role === 'events') this.eventTicks.push(ticks + (plan.length > 1 ? this.eventTicks.at(-1)! : start));
    }
    return plan;
  }

  planDuration(use: DurationUse, ticks: Spec['ticks'], random: fc.Random): number {
    const draws = new RandomDraws(random);
    if (use === 'jump' || use === 'hold') return Math.max(ticks.min, this.sizeOfFault(use, ticks, draws));
    const scale = this.scaleFor({ role: 'calls', ticks }, 1, draws);
    return within(
      latencyBounds(this.knowledge.learnt, ticks),
      draws.weighted(use === 'wait' ? WAITS : LATENCIES)(draws, scale)(0),
      draws,
    );
  }

  /** Those of some durations that this case may wait for, or else a short one. */
  worthWaitingFor(durations: readonly number[]): number[] {
    const worthIt = durations.filter(
      duration =>
        duration > 0 &&
        duration <= this.knowledge.learnt.longestFocus &&
        duration < OUT_OF_REACH * this.affordable &&
        this.leastChance < Math.max(LEAST_CHANCE_OF_WAITING, this.worthwhile / duration),
    );
    return worthIt.length > 0 ? worthIt : [DEFAULT_FOCUS];
  }

  private planFaults(spec: Spec, draws: RandomDraws): Planned[] {
    const { eventTicks } = this;
    const count = this.kind.faultCount(spec.count, draws);
    const scale = this.scaleFor(spec, this.size, draws);
    const latest = Math.max(this.affordable, FOCUSES_AFFORDED * scale.focus);
    const times = Array.from({ length: count }, () => {
      const isByEvent = eventTicks.length > 0 && draws.happens(FAULTS_BY_EVENTS);
      const ticks = isByEvent
        ? draws.pick(eventTicks) + draws.pick([0, 1, draws.between(-scale.focus, scale.focus)])
        : draws.weighted(FAULT_TIMES)(draws, scale)(0);
      return Math.max(0, ticks > latest ? draws.between(0, latest) : ticks);
    }).sort((a, b) => a - b);
    return times.map((ticks, index) => ({ ticks: ticks - (times[index - 1] ?? 0), hasValue: true }));
  }

  /** No timer fires in a hold, so even a long one is cheap, unless the formula reads each tick. */
  private sizeOfFault(use: DurationUse, ticks: Spec['ticks'], draws: RandomDraws): number {
    const { learnt, tickMs } = this.knowledge;
    const scale = this.scaleFor({ role: 'faults', ticks }, 1, draws);
    const isCostly = use === 'hold' && learnt.mustStep;
    const any = [...learnt.durations, ...learnt.edges, scale.focus];
    const focus = isCostly || draws.happens(FAULTS_IN_FOCUS) ? scale.focus : draws.pick(any);
    const longest = isCostly ? Math.max(1, Math.min(scale.longest, this.worthwhile)) : LONGEST_GAP_MS / tickMs;
    return draws.weighted(FAULT_SIZES)(draws, { ...scale, focus, longest })(0);
  }

  private patternsFor({ role }: Spec, { focus, count }: TimeScale): Weighted {
    if (role === 'calls') return LATENCIES;
    if (role === 'ending') return LAST_GAPS;
    if (count >= FLOOD) return FLOODS;
    return this.knowledge.learnt.edges.includes(focus) ? THRESHOLD_GAPS : GAPS;
  }

  private countFor({ role, count, shortcuts }: Spec, draws: RandomDraws): number {
    if (!count.open) return draws.happens(AT_MOST_EVENTS) ? count.max : draws.between(count.min, count.max);
    if (role === 'calls') {
      // A `filter` draws again and again, and may want what the size of this case never gives.
      const size = ++this.callPlans > PLANS_OF_ONE_SIZE ? USUAL.size(draws) : this.size;
      return Math.min(MOST_CALLS, draws.between(0, SPARE_CALLS) + (size >= FLOOD ? 0 : size * draws.between(1, 2)));
    }
    const size = this.sizeOfStream(draws);
    if (shortcuts === undefined || size >= FLOOD) return count.min + size;
    return count.min + draws.between(size, Math.min(MOST_MOVES_PER_EVENT * size, FLOOD - 1));
  }

  private sizeOfStream(draws: RandomDraws): number {
    return draws.happens(SHARED_SIZE) ? this.size : Math.min(USUAL.size(draws), FLOOD - 1);
  }

  private sizeOfMerge({ merge }: Part, draws: RandomDraws): number {
    if (!this.mergeSizes.has(merge)) this.mergeSizes.set(merge, this.sizeOfStream(draws));
    return this.mergeSizes.get(merge)!;
  }

  private scaleFor({ role, ticks }: Pick<Spec, 'role' | 'ticks'>, count: number, draws: RandomDraws): TimeScale {
    const { learnt, tickMs } = this.knowledge;
    const given =
      role === 'calls' ? [...ticks.around, ...(ticks.open ? [] : [Math.floor(ticks.max / 2)])] : learnt.hints;
    // Code that compares dates is the likeliest to be off by one.
    const thresholds = role === 'calls' ? [] : [...learnt.edges, ...learnt.edges];
    const own = [...learnt.durations, ...thresholds];
    // Without timers, the subject may still compare timestamps with a round duration.
    const guess = Math.min(Math.ceil(this.guessMs / tickMs), learnt.longestGuess);
    const guessed = learnt.durations.length > 0 || role === 'calls' ? [] : [DEFAULT_FOCUS, guess];
    const durations = this.worthWaitingFor([...own, ...own, ...given, ...guessed]);
    const focus = draws.happens(SHARED_FOCUS) ? durations[this.focusRoll % durations.length] : draws.pick(durations);
    return { focus, durations, count, longest: Math.max(1, Math.min(LONGEST_GAP_MS / tickMs, this.affordable)) };
  }
}

/** Latencies come from the subject's durations. Without any, right code may count on the default ones. */
export function latencyBounds({ durations }: Pick<LearntDurations, 'durations'>, ticks: Spec['ticks']): Range {
  return durations.length + ticks.around.length === 0 ? { ...ticks, open: false } : ticks;
}

function valuesFor({ role, values, faultRate }: Spec, draws: RandomDraws): () => boolean {
  if (values === undefined || role === 'events') return () => values !== undefined;
  return faultRate === undefined ? failures(draws) : () => draws.happens(faultRate);
}

/** Bounds that the user gave hold, each on its own. */
export function within({ min, max, open }: Range, ticks: number, draws: RandomDraws): number {
  const raised = ticks < min ? min + ticks : ticks;
  return open || raised <= max ? raised : draws.happens(AT_THE_BOUND) ? max : draws.between(min, max);
}
