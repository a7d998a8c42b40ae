import type * as fc from 'fast-check';
import type { Draft, Planner, Spec } from '../drafts/draft.js';
import type { Part } from '../drafts/part.js';
import type { Judge } from '../judge/judge.js';
import { drawLength, isDueForLongWatch } from '../length/drawn-length.js';
import type { Length } from '../length/length.js';
import { seededRandom } from '../random/seeded-random.js';
import type { RunOptions } from '../run/options.js';
import type { CaseRecord } from '../run/trace.js';
import { BatchLearner } from './batch-learner.js';
import { DurationLearner, type LearntDurations } from './duration-learner.js';
import { GapPlanner } from './gap-planner.js';
import { BURSTS } from './kinds/bursts.js';
import { InterleavedPlanner, lanesOf, type Lanes } from './kinds/interleaved.js';
import { pilot } from './kinds/pilot.js';
import { racing } from './kinds/racing.js';
import { small } from './kinds/small.js';
import { steady } from './kinds/steady.js';
import { USUAL, USUAL_IN_LONG_SEARCH } from './kinds/usual.js';
import { RandomDraws } from './random-draws.js';
import { probeGaps, probeLongSilences, type Probing } from './threshold-probes.js';

/** How many cases are run to learn the subject's durations. */
export const PILOTS = 10;

/** The run options that `explore` uses unless it is given others. */
export const EXPLORING: RunOptions = {
  quietTicks: 'forever',
  virtualGlobals: { now: Date.UTC(2025, 2, 12, 9, 30) },
  longDelays: 'fail',
};

/** The bias that fast-check gives from its hundredth case on. */
const LATE_BIAS = 4;
// `npm run bench:search` moves with these.
/** The share of cases that are interleaved: with one stream beside a fake, and with several streams. */
const INTERLEAVED_CASES_OF_ONE_STREAM = 0.54;
const INTERLEAVED_CASES = 0.66;
/** It is this many times as great for a subject that never rests, among the cases that its small ones leave. */
const INTERLEAVED_BESIDE_SMALL = 1.15;
/** The share of the other cases in which one slow call is overtaken by all the others, if a fake has state. */
const RACING_CASES = 0.62;
/** The share with bursts beside those, and where there is nothing to interleave. */
const BURST_CASES = 0.06;
const BURST_CASES_OF_ONE_STREAM = 0.22;
/** The share of a DStream's cases that are steady, with windows by event time and without. */
const STEADY_CASES_BY_EVENT_TIME = 0.28;
const STEADY_CASES = 0.08;
const TIMERS_FIRST = 0.5;

/** What is chosen for a case before its input is drawn. */
export interface Choices {
  readonly planner: Planner;
  /** The durations that the subject is known to use, in ticks. */
  readonly durations: readonly number[];
  readonly timersFirst: boolean;
  readonly length: Length;
}

/** Fractions that have nothing to do with the first draws of the same source. */
function separateRolls(random: fc.Random): number[] {
  const draws = new RandomDraws(seededRandom(random.nextInt(0, 2 ** 30)));
  return [draws.fraction(), draws.fraction(), draws.fraction()];
}

/** Chooses the cases of `explore`, from what the first few show of the subject. */
export class CaseChooser {
  learnt: LearntDurations;
  private readonly learner: DurationLearner;
  private pilots = 0;
  private hasRaces = false;
  /** The generators of the pilot that was drawn last, and those of the pilot that had the most. */
  private specsOfPilot: Spec[] = [];
  private readonly mergesOfPilot = new Set<string>();
  private lanes: Lanes = lanesOf([]);

  constructor(
    private readonly judge: Pick<Judge, 'durations' | 'mustStep'>,
    private readonly tickMs: number,
    private readonly choosesTies: boolean,
    private readonly dense: boolean,
    isBatched = false,
  ) {
    this.learner = isBatched ? new BatchLearner(tickMs) : new DurationLearner(tickMs);
    this.learner.noteHints(judge.durations(tickMs));
    this.learnt = this.learner.learnt;
  }

  /** Whether it wants more pilot cases. */
  get learning(): boolean {
    return this.pilots < PILOTS;
  }

  /** Ends the learning, even if some pilots were skipped. */
  endPilots(): void {
    this.pilots = PILOTS;
  }

  /** Draws what a case is to be like. */
  choose(random: fc.Random, bias: number | undefined): Choices {
    const { learnt, learning } = this;
    this.specsOfPilot = [];
    this.mergesOfPilot.clear();
    // From a copy, so that the case of a subject that rests does not depend on these.
    const [longRoll, timersRoll, kindRoll] = separateRolls(random.clone());
    const mayWatchLong = !learning && isDueForLongWatch(longRoll);
    const planner = this.plannerOf(random, bias, mayWatchLong, kindRoll);
    if (this.dense) planner.noteDense();
    const draws = new RandomDraws(random);
    return {
      planner,
      durations: [...learnt.durations, ...learnt.edges],
      timersFirst: draws.happens(TIMERS_FIRST) && this.choosesTies,
      length: drawLength(learnt, mayWatchLong, timersRoll, chance => draws.happens(chance)),
    };
  }

  /** The probes that learn durations which set no timer, built from the drafts of a pilot. */
  *probes(drafts: readonly Draft[], longestGap: number): Probing {
    const { learner } = this;
    yield* probeLongSilences(drafts, learner);
    yield* probeGaps(drafts, learner, Math.min(longestGap, learner.learnt.thresholdsUpTo));
    this.learnt = learner.learnt;
  }

  /** Learns from a pilot case. */
  learn(record: CaseRecord): void {
    this.learner.noteHints(this.judge.durations(this.tickMs, record));
    this.learner.learn(record, this.judge.mustStep(record));
    this.learnt = this.learner.learnt;
    const lanes = lanesOf(this.specsOfPilot, this.mergesOfPilot.size);
    if (lanes.count > this.lanes.count) this.lanes = lanes;
    this.pilots++;
  }

  private get shareOfInterleaved(): number {
    const { lanes, learnt } = this;
    if (lanes.count <= 1) return 0;
    const share = lanes.streams > 1 ? INTERLEAVED_CASES : INTERLEAVED_CASES_OF_ONE_STREAM;
    return learnt.endless ? INTERLEAVED_BESIDE_SMALL * share : share;
  }

  /** Picks the kind of a case. */
  private plannerOf(random: fc.Random, bias: number | undefined, mayWatchLong: boolean, kindRoll: number): Planner {
    const { learnt, tickMs, lanes } = this;
    const knowledge = { learnt, tickMs };
    if (this.learning)
      return new GapPlanner(pilot(this.pilots), { learnt, tickMs, onSpec: this.noteSpec.bind(this) }, random);
    const usual = (bias ?? 0) >= LATE_BIAS ? USUAL_IN_LONG_SEARCH : USUAL;
    if (mayWatchLong && learnt.endless) return new GapPlanner(small(usual), knowledge, random);
    const span = learnt.engine?.eventTimeSpan;
    const steadyCases = span === undefined ? 0 : span > 0 ? STEADY_CASES_BY_EVENT_TIME : STEADY_CASES;
    if (kindRoll < steadyCases) return new GapPlanner(steady(span!), knowledge, random);
    const roll = (kindRoll - steadyCases) / (1 - steadyCases);
    const interleaved = this.shareOfInterleaved;
    if (roll < interleaved) return new InterleavedPlanner(knowledge, lanes, random);
    if (this.hasRaces && roll < interleaved + RACING_CASES * (1 - interleaved))
      return new GapPlanner(racing(usual), knowledge, random);
    const hasDurations = learnt.durations.length + learnt.edges.length > 0;
    const bursts = lanes.count > 1 ? BURST_CASES : BURST_CASES_OF_ONE_STREAM;
    return new GapPlanner(hasDurations && 1 - roll < bursts ? BURSTS : usual, knowledge, random);
  }

  private noteSpec(spec: Spec, part?: Part): void {
    const { ticks, races } = spec;
    this.learner.noteHints([...ticks.around, ...(ticks.open ? [] : [ticks.max]), ticks.min]);
    this.hasRaces ||= races !== undefined;
    if (part) this.mergesOfPilot.add(part.merge);
    else this.specsOfPilot.push(spec);
  }
}
