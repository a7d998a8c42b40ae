import type * as fc from 'fast-check';
import { Character } from '../explore/character.js';
import { Dice } from '../explore/dice.js';
import { Learner, type Lessons } from '../explore/lessons.js';
import type { Node } from '../logic/syntax/formula.js';
import { timeoutsIn } from '../logic/syntax/timeouts.js';
import { Judge } from '../run/judge.js';
import type { RunOptions } from '../run/options.js';
import type { Trace } from '../run/trace.js';
import type { Choices } from './case-arbitrary.js';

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

/** Chooses the cases of `explore`, from what the first few show of the subject. */
export class Explorer {
  lessons: Lessons;
  private readonly learner: Learner;
  private pilots = 0;

  constructor(
    private readonly formula: Node,
    private readonly tickMs: number,
    private readonly choosesTies: boolean,
    private readonly dense: boolean,
  ) {
    this.learner = new Learner(tickMs);
    // `{ ms: 999 }` is how a formula says "less than a second".
    const meant = (ms: number): number => (ms % 10 === 9 ? ms + 1 : ms);
    this.learner.noteHints(
      timeoutsIn(formula).map(({ unit, amount }) => (unit === 'ms' ? Math.ceil(meant(amount) / tickMs) : amount)),
    );
    this.lessons = this.learner.lessons;
  }

  /** Whether it wants more pilot cases. */
  get learning(): boolean {
    return this.pilots < PILOTS;
  }

  /** Ends the learning, even if some pilots were skipped. */
  graduate(): void {
    this.pilots = PILOTS;
  }

  /** Draws the character of a case. */
  readonly choose = (random: fc.Random, bias: number | undefined): Choices => {
    const { lessons, tickMs, learning, learner } = this;
    const mostTicks = learning ? FIRST_PILOT_TICKS * PILOT_GROWTH ** this.pilots : Infinity;
    const onHints = learning ? learner.noteHints.bind(learner) : undefined;
    const patient = learning && PATIENT_PILOTS.includes(this.pilots);
    const planner = new Character(
      { lessons, tickMs, mostTicks: Math.floor(mostTicks), onHints, learning, patient, late: (bias ?? 0) >= LATE_BIAS },
      random,
    );
    if (this.dense) planner.noteDense();
    const dice = new Dice(random);
    const timersFirst = dice.happens(0.5) && this.choosesTies;
    return {
      planner,
      durations: lessons.durations,
      timersFirst,
      brief: !dice.happens(FULL_WATCHES) && lessons.endless,
    };
  };

  /** Learns from a pilot case. It is run without the formula, which would stop it early. */
  learn(trace: Trace): void {
    this.learner.learn(trace, this.mustStep(trace));
    this.lessons = this.learner.lessons;
    this.pilots++;
  }

  /** Whether the formula cannot jump over the idle ticks of a case. */
  private mustStep({ word, settings }: Trace): boolean {
    const judge = new Judge(this.formula, word, settings);
    judge.catchUp(STEPS_PER_STRETCH * word.starts.length + TELLING_STEPS);
    // A fault of the formula is for the real cases to report.
    return !judge.done && judge.evaluator.consumed < word.length;
  }
}
