import type * as fc from 'fast-check';
import type { Choices } from '../search/case-arbitrary.js';
import type { Draft, Spec } from '../drafts/draft.js';
import type { Node } from '../logic/syntax/formula.js';
import { timeoutsIn } from '../logic/syntax/timeouts.js';
import { seededRandom } from '../random/seeded-random.js';
import { FormulaChecker } from '../judge/formula-checker.js';
import type { RunOptions } from '../run/options.js';
import { DEFAULT_REACH } from '../length/watch-policy.js';
import type { Trace } from '../run/trace.js';
import { DurationLearner, type LearntDurations } from './duration-learner.js';
import { GapPlanner } from './gap-planner.js';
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

/** The length of the first pilot. Each may be longer than the one before, which may have shown that time has a cost. */
const FIRST_PILOT_TICKS = 1000;
const PILOT_GROWTH = 2.5;
const PATIENT_PILOTS = [3, 6, 9];
/** A formula that jumps reads a few letters of each stretch. One that has read this many more does not. */
const STEPS_PER_STRETCH = 40;
const TELLING_STEPS = 500;
/** The bias that fast-check gives from its hundredth case on. */
const LATE_BIAS = 4;
/** The share of cases that watch an endless subject in full. */
const FULL_WATCHES = 0.08;
/** The share that may get a long watch. Beside an endless subject, they have small inputs. */
const SMALL_CASES = 0.2;
/** The share that are about one race, if a fake has races. */
const RACING_CASES = 0.5;
/** A pending timer that is up to this many firings away is waited for in every case; one further off in fewer. */
const USUAL_REACH = 400;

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

  constructor(
    private readonly formula: Node,
    private readonly tickMs: number,
    private readonly choosesTies: boolean,
    private readonly dense: boolean,
  ) {
    this.learner = new DurationLearner(tickMs);
    // `{ ms: 999 }` is how a formula says "less than a second".
    const meant = (ms: number): number => (ms % 10 === 9 ? ms + 1 : ms);
    this.learner.noteHints(
      timeoutsIn(formula).map(({ unit, amount }) => (unit === 'ms' ? Math.ceil(meant(amount) / tickMs) : amount)),
    );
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
  readonly choose = (random: fc.Random, bias: number | undefined): Choices => {
    const { learnt, tickMs, learning } = this;
    const mostTicks = learning ? FIRST_PILOT_TICKS * PILOT_GROWTH ** this.pilots : Infinity;
    const patient = learning && PATIENT_PILOTS.includes(this.pilots);
    // From a copy, so that the case of a subject that rests does not depend on these.
    const [roll, reachRoll, raceRoll] = separateRolls(random.clone());
    const mayWatchLong = !learning && roll < SMALL_CASES;
    const planner = new GapPlanner(
      {
        learnt,
        tickMs,
        mostTicks: Math.floor(mostTicks),
        onSpec: learning ? spec => this.noteSpec(spec) : undefined,
        racing: !learning && this.hasRaces && raceRoll < RACING_CASES,
        learning,
        patient,
        late: (bias ?? 0) >= LATE_BIAS,
        small: mayWatchLong && learnt.endless,
      },
      random,
    );
    if (this.dense) planner.noteDense();
    const draws = new RandomDraws(random);
    const timersFirst = draws.happens(0.5) && this.choosesTies;
    return {
      planner,
      durations: [...learnt.durations, ...learnt.thresholds],
      timersFirst,
      brief: !draws.happens(FULL_WATCHES) && learnt.endless,
      reach: Math.min(DEFAULT_REACH, USUAL_REACH / reachRoll),
      longWatch: { firings: learnt.longWatch, isDue: mayWatchLong, mayShrink: learnt.endless },
    };
  };

  /** The probes that learn durations which set no timer, built from the drafts of a pilot. */
  *probes(drafts: readonly Draft[], longestGap: number): Probing {
    const { learner } = this;
    yield* probeLongSilences(drafts, learner);
    yield* probeGaps(drafts, learner, Math.min(longestGap, learner.learnt.thresholdsUpTo));
    this.learnt = learner.learnt;
  }

  /** Learns from a pilot case. It is run without the formula, which would stop it early. */
  learn(trace: Trace): void {
    this.learner.learn(trace, this.mustStep(trace));
    this.learnt = this.learner.learnt;
    this.pilots++;
  }

  private noteSpec({ ticks, races }: Spec): void {
    this.learner.noteHints([...ticks.around, ...(ticks.open ? [] : [ticks.max]), ticks.min]);
    this.hasRaces ||= races !== undefined;
  }

  /** Whether the formula cannot jump over the idle ticks of a case. */
  private mustStep({ word, settings }: Trace): boolean {
    const checker = new FormulaChecker(this.formula, word, settings);
    checker.catchUp(STEPS_PER_STRETCH * word.starts.length + TELLING_STEPS);
    // A fault of the formula is for the real cases to report.
    return !checker.done && checker.evaluator.consumed < word.length;
  }
}
