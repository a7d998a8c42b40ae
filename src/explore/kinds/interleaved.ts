import type * as fc from 'fast-check';
import type { DurationUse, Planned, Planner, Spec } from '../../drafts/draft.js';
import type { Part } from '../../drafts/part.js';
import { GapPlanner, MOST_CALLS, latencyBounds, within, type Knowledge } from '../gap-planner.js';
import { RandomDraws } from '../random-draws.js';
import { MergeInstants } from './merge-instants.js';
import { USUAL } from './usual.js';

// The races of `npm run bench:search` move with these numbers.

/** A schedule has about so many instants for each stream, as a usual case has, and no more than the second number. */
const INSTANTS_PER_STREAM = 24;
const MOST_INSTANTS = 80;
/** Bad luck, such as a failure, a stale response or a caller that leaves, makes for more orders to try, as this much of a stream would. */
const STREAMS_FOR_BAD_LUCK = 0.6;
/** A case has this share of its instants more or less. With only a few, a race of several steps hardly ever comes together. */
const SPREAD_OF_INSTANTS = 0.3;
/** Of the gaps and latencies, the shares that are 0, and that are within one tick of a scale. */
const AT_ONCE = 0.06;
const ON_AN_EDGE = 0.1;
/** The share of the gaps that are long pauses, if the subject reads the clock. */
const LONG_PAUSES = 0.1;
/** The share of the cases that have the periods of repeating timers among their scales. A heartbeat seldom matters. */
const WITH_PERIODS = 0.3;
/** The gaps of a case go up to this many times their scale: some races need a crowd, and others need room. */
const DENSITIES = [2, 1, 1 / 2, 1 / 2, 1 / 4];
/** The shares of its gaps that are lulls of one to three times a scale, in which the subject may come to rest. */
const LULLS = [0, 0.08, 0.2];
const LONGEST_LULL = 3;
/** The share of the callers that leave at an instant, and among how many of the next ones that is. */
const WAITS_ON_SCHEDULE = 0.5;
const INSTANTS_OF_A_WAIT = 3;
/** A latency goes up to this many times its scale. */
const LATENCY_SPAN = 2;
const ON_OWN_SCALE = 0.5;
/** The shares of the latencies that are near the top of that span, and near 0: one call then spans all of another. */
const SLOW_CALLS = 0.45;
const QUICK_CALLS = 0.25;
/** How near that is, as a part of the span. */
const NEAR = 0.2;
const FEWEST_FAULTS = 2;
const FEWEST_CALLS = 30;
const REDRAWS_OF_LUCK = [0, 1, 3, 3];
const FAILURE_RATES = [0.25, 0.5, 0.5, 0.7];
/** How much more often one stream may have the turn than another. */
const WEIGHTS = [1, 3];
/** How often the turn is drawn again while it stays with one stream, whose second event in a row often changes nothing. */
const REDRAWS_OF_A_TURN = [0, 2];
/** A schedule may last this many times its longest scale, even if that is more than it can afford. */
const SCALES_AFFORDED = 3;
/** A `mergeMap` counts as this many streams, since its own are interleaved too. */
const LANES_OF_A_MERGE = 2;

/** How often each generator may draw from the schedule. */
const TRIES = 2;

/** The generators that the pilots met. */
export interface Lanes {
  /** How many streams and fakes there are to interleave. */
  readonly count: number;
  /** How many streams a case has, with the callers of a client and the messages of a connection. */
  readonly streams: number;
  /** About how many instants a schedule needs for them. */
  readonly instants: number;
  /** How many generators draw steps for a case. */
  readonly generators: number;
  /** The latencies that the user asked of each fake. */
  readonly latencies: readonly Spec['ticks'][];
}

/** The lanes of a case with these generators, and so many `mergeMap`s. */
export function lanesOf(specs: readonly Spec[], merges = 0): Lanes {
  const [streams, fakes, clocks] = ['events', 'calls', 'faults'].map(role => specs.filter(spec => spec.role === role));
  const latencies = [...new Set(fakes.map(({ ticks }) => ticks))];
  const ofStreams = streams.length + LANES_OF_A_MERGE * merges;
  const hasBadLuck = fakes.some(({ values }) => values) || specs.some(({ details }) => details);
  const instants = INSTANTS_PER_STREAM * (ofStreams + (hasBadLuck ? STREAMS_FOR_BAD_LUCK : 0));
  return {
    count: ofStreams + latencies.length + clocks.length,
    streams: ofStreams,
    instants: ofStreams > 0 ? Math.min(MOST_INSTANTS, instants) : 0,
    generators: specs.length + merges,
    latencies,
  };
}

interface Instant {
  readonly tick: number;
  readonly stream: number;
}

/** Draws a manner of taking turns, which then gives the stream of each instant. */
function turnsOf(streams: number, draws: RandomDraws): () => number {
  const weights = Array.from({ length: streams }, (_, stream) => [draws.pick(WEIGHTS), stream] as const);
  const redraws = streams > 1 ? draws.pick(REDRAWS_OF_A_TURN) : 0;
  let last: number | undefined;
  return () => {
    let next = draws.weighted(weights);
    for (let left = redraws; left > 0 && next === last; left--) next = draws.weighted(weights);
    last = next;
    return next;
  };
}

/** Puts the events of all streams on one schedule, whose gaps are on the same scales as the latencies of all fakes. */
export class InterleavedPlanner implements Planner {
  readonly redrawsOfLuck: number;
  /** Plans what has no place on the schedule. */
  private readonly usual: GapPlanner;
  private readonly latencyScales: readonly number[];
  private readonly gapScales: readonly number[];
  private readonly density: number;
  private readonly failureRate: number;
  private readonly schedule: Instant[] = [];
  private readonly merges = new Map<string, MergeInstants>();
  private streamsPlanned = 0;
  private plans = 0;
  /** The tick of the event whose detail is being drawn. */
  private eventTick = 0;

  constructor(
    private readonly knowledge: Knowledge,
    private readonly lanes: Lanes,
    random: fc.Random,
  ) {
    const { learnt } = knowledge;
    const draws = new RandomDraws(random);
    this.usual = new GapPlanner(USUAL, knowledge, random);
    const withPeriods = draws.happens(WITH_PERIODS);
    const periods = withPeriods ? [] : learnt.periods.map(ms => Math.ceil(ms / knowledge.tickMs));
    const durations = learnt.durations.filter(ticks => !periods.includes(ticks));
    const ofFakes = lanes.latencies.flatMap(ticks => {
      const { max, open } = latencyBounds({ durations }, ticks);
      return [...ticks.around, ...(open ? [] : [Math.ceil(max / LATENCY_SPAN)])];
    });
    this.latencyScales = this.usual.worthWaitingFor([...durations, ...ofFakes]);
    this.gapScales = this.usual.worthWaitingFor([...durations, ...ofFakes, ...learnt.edges]);
    this.density = draws.pick(DENSITIES);
    this.failureRate = draws.pick(FAILURE_RATES);
    this.redrawsOfLuck = draws.pick(REDRAWS_OF_LUCK);
    this.drawSchedule(draws);
  }

  get longestGap(): number {
    return this.usual.longestGap;
  }

  noteDense(): void {
    this.usual.noteDense();
  }

  noteSpec(): void {}

  plan(spec: Spec, random: fc.Random, part?: Part): Planned[] {
    const draws = new RandomDraws(random);
    // A `filter` draws again and again, and may want what the schedule never gives.
    const isOnSchedule = part !== undefined && this.merges.has(part.merge);
    if (!isOnSchedule && ++this.plans > TRIES * this.lanes.generators) return this.usual.plan(spec, random, part);
    if (spec.role === 'events') return this.planEvents(spec, this.instantsFor(spec, part, draws), draws);
    if (spec.role === 'calls') return this.planCalls(spec, draws);
    if (spec.role === 'faults') return this.planFaults(spec, draws);
    return this.usual.plan(spec, random);
  }

  planDuration(use: DurationUse, ticks: Spec['ticks'], random: fc.Random): number {
    const draws = new RandomDraws(random);
    if (use === 'latency') return this.latency(ticks, draws);
    if (use === 'wait') return within(ticks, this.wait(draws), draws);
    return this.usual.planDuration(use, ticks, random);
  }

  private drawSchedule(draws: RandomDraws): void {
    const { learnt } = this.knowledge;
    const nextStream = turnsOf(this.lanes.streams, draws);
    const affordable = learnt.mustStep ? learnt.affordableTicks : learnt.worthwhileTicks;
    const last = Math.max(affordable, SCALES_AFFORDED * Math.max(...this.gapScales));
    const longestPause = Math.max(1, Math.min(this.longestGap, learnt.affordableTicks));
    const count = Math.round(this.lanes.instants * (1 + SPREAD_OF_INSTANTS * (2 * draws.fraction() - 1)));
    const lulls = draws.pick(LULLS);
    const nextGap = (): number => {
      if (learnt.thresholdsUpTo > 0 && draws.happens(LONG_PAUSES)) return draws.onLogScale(1, longestPause);
      if (!draws.happens(lulls)) return this.upTo(this.gapScales, this.density, draws);
      const scale = Math.max(draws.pick(this.gapScales), draws.pick(this.gapScales));
      return draws.between(scale, LONGEST_LULL * scale);
    };
    for (let tick = 0; this.schedule.length < count;) {
      tick += nextGap();
      if (tick > last) return;
      this.schedule.push({ tick, stream: nextStream() });
    }
  }

  private upTo(scales: readonly number[], times: number, draws: RandomDraws): number {
    const scale = draws.pick(scales);
    if (draws.happens(AT_ONCE)) return 0;
    return draws.happens(ON_AN_EDGE * Math.min(1, times))
      ? scale + draws.between(-1, 1)
      : draws.between(0, times * scale);
  }

  /** A caller leaves after a gap of its own, or just after one of the next instants. */
  private wait(draws: RandomDraws): number {
    const later = this.schedule.filter(({ tick }) => tick > this.eventTick).slice(0, INSTANTS_OF_A_WAIT);
    if (later.length === 0 || !draws.happens(WAITS_ON_SCHEDULE))
      return this.upTo(this.latencyScales, this.density, draws);
    return draws.pick(later).tick - this.eventTick + draws.between(0, 1);
  }

  private latency(ticks: Spec['ticks'], draws: RandomDraws): number {
    const bounds = latencyBounds(this.knowledge.learnt, ticks);
    // The fake's own scale is often the only one on which its calls are slow.
    const scales =
      !bounds.open && draws.happens(ON_OWN_SCALE)
        ? [Math.max(1, Math.ceil(bounds.max / LATENCY_SPAN))]
        : this.latencyScales;
    const roll = draws.fraction();
    if (roll >= SLOW_CALLS + QUICK_CALLS) return within(bounds, this.upTo(scales, LATENCY_SPAN, draws), draws);
    const span = LATENCY_SPAN * draws.pick(scales);
    const fromEnd = draws.between(0, NEAR * span);
    return within(bounds, roll < SLOW_CALLS ? span - fromEnd : fromEnd, draws);
  }

  /** The ticks of the next lanes. */
  private takeLanes(count: number): number[] {
    const own = Array.from({ length: count }, () => this.streamsPlanned++ % Math.max(1, this.lanes.streams));
    return this.schedule
      .filter(({ tick, stream }) => own.includes(stream) && tick <= this.longestGap)
      .map(({ tick }) => tick);
  }

  /** The ticks of a stream's events, from its own start. */
  private instantsFor({ count }: Spec, part: Part | undefined, draws: RandomDraws): number[] {
    if (part === undefined) return this.takeLanes(1);
    const { merges } = this;
    if (!merges.has(part.merge)) merges.set(part.merge, new MergeInstants(this.takeLanes(LANES_OF_A_MERGE), draws));
    return merges.get(part.merge)!.take(count, part, () => this.upTo(this.gapScales, this.density, draws), draws);
  }

  /** A stream takes its instants as nearly as its bounds allow. */
  private planEvents({ count, ticks: bounds }: Spec, wanted: number[], draws: RandomDraws): Planned[] {
    while (!count.open && wanted.length > count.max) wanted.splice(draws.between(0, wanted.length - 1), 1);
    const plan: Planned[] = [];
    // The first event needs no least distance from the start.
    for (let tick = -bounds.min; plan.length < Math.max(wanted.length, count.min);) {
      const gap =
        plan.length < wanted.length ? wanted[plan.length] - tick : this.upTo(this.gapScales, this.density, draws);
      const ticks = Math.max(bounds.min, bounds.open ? gap : Math.min(gap, bounds.max));
      tick += ticks;
      const eventTick = tick;
      plan.push({ ticks, hasValue: true, beforeDetail: () => (this.eventTick = eventTick) });
    }
    return plan;
  }

  private planCalls({ count, ticks, values, faultRate = this.failureRate }: Spec, draws: RandomDraws): Planned[] {
    const calls = Math.max(FEWEST_CALLS, this.schedule.length);
    return Array.from({ length: Math.min(calls, count.open ? MOST_CALLS : count.max) }, () => ({
      ticks: this.latency(ticks, draws),
      hasValue: values !== undefined && draws.happens(faultRate),
    }));
  }

  /** Each fault comes within a gap of an instant, and more often an early one, since some subjects act only once. */
  private planFaults({ count }: Spec, draws: RandomDraws): Planned[] {
    const { schedule } = this;
    const tickOfOne = (): number =>
      (schedule[draws.onLogScale(1, schedule.length + 1) - 1]?.tick ?? 0) +
      this.upTo(this.gapScales, this.density, draws);
    const times = Array.from({ length: draws.between(Math.min(FEWEST_FAULTS, count.max), count.max) }, tickOfOne).sort(
      (a, b) => a - b,
    );
    return times.map((tick, index) => ({ ticks: tick - (times[index - 1] ?? 0), hasValue: true }));
  }
}
