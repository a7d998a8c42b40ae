import { LONGEST_DELAY, type TimerUse } from '../clock/virtual-time/timer-log.js';
import { longWatchFor } from '../length/drawn-length.js';
import type { CaseRecord } from '../run/trace.js';

/** What the engine's operators have told of themselves, in ticks. */
export interface LearntOfEngine {
  /** Their durations, ascending, and those that no gap can reach. */
  readonly durations: readonly number[];
  readonly beyondBudget: readonly number[];
  /** After so many ticks, every window of batches is at the same point of its slide again. */
  readonly stride: number;
  /** The sum of the durations by event time. */
  readonly eventTimeSpan: number;
}

/** What pilot cases have shown about a subject and its formula. Durations count ticks. */
export interface LearntDurations {
  /** Those of the subject's timers, ascending. */
  readonly durations: readonly number[];
  /** Those that set no timer: after so long, the subject acts differently. They serve for gaps only. */
  readonly thresholds: readonly number[];
  /** The gaps at which something changes without a timer: the thresholds, and the ends of the engine's durations. */
  readonly edges: readonly number[];
  /** Set for a DStream: what the engine's operators have told. */
  readonly engine?: LearntOfEngine;
  /** Set for a DStream: the durations that its watch has to outlast besides those. */
  readonly outlasts?: readonly number[];
  /** The longest duration that a case may be about: one that is known, and one that is only a guess. */
  readonly longestFocus: number;
  readonly longestGuess: number;
  /** Those that the user gave, for a generator or in the formula. They serve for gaps only. */
  readonly hints: readonly number[];
  /** How long a case can last before time itself, and not its events, is what it costs. */
  readonly affordableTicks: number;
  /** A duration up to this long is worth a case of its own; a longer one is less often, in proportion. */
  readonly worthwhileTicks: number;
  /** The most events for a stream, if the subject does much work for each. */
  readonly mostEvents: number;
  /** Whether the formula must read every tick, even those in which nothing runs. */
  readonly mustStep: boolean;
  /** Whether the subject was seen never to rest, and how far apart its timers then fire. */
  readonly endless: boolean;
  readonly ticksPerFiring: number | undefined;
  /** The shortest period among its repeating timers; Infinity if it has none. They may stop with the input. */
  readonly shortestPeriod: number;
  /** All their periods, in milliseconds. */
  readonly periods: readonly number[];
  /** Up to which gap it is worth looking for thresholds; 0 if the subject never asks for the time. */
  readonly thresholdsUpTo: number;
  /** How many timer firings a long watch lasts. */
  readonly longWatch: number;
}

const MOST_THRESHOLDS = 6;
/** A change that comes after up to this many of one timer's durations is that timer's doing. */
const TIMER_MULTIPLES = [1, 2, 3];
const WORTHWHILE_PERIODS = 500;

const MOST_DURATIONS = 8;
/** A timer is taken to be periodic if it fires this much more often than there are events and calls. */
const PERIODIC_SURPLUS = 20;
const FIRINGS_PER_ITEM = 3;
const AFFORDABLE_PERIODS = 60;
/** For a formula that must read every tick. */
const AFFORDABLE_STEPS = 4000;
const WORTHWHILE_STEPS = 10_000;
/** A subject that compares dates is worth longer cases, since only those can show what it is for. */
const THRESHOLD_FACTOR = 3;

/** A subject that does more work than this for a firing or an item gets smaller and shorter cases, in proportion. */
const USUAL_WORK = 6;
const LARGEST_USUAL_CASE = 600;
/** But none so small that it could not fill a buffer of the usual size. */
const SMALLEST_BOUND_ON_EVENTS = 120;

/** A duration scores this for each pilot that set it afresh; a round one that much more, and 1 for each pilot that had it. */
const POINTS = 3;
/** So three fresh uses make a duration likely, or one if it is round. `npm run bench:search` moves with these. */
const LIKELY_SCORE = 7;
const ROUND_MS = 50;
/** How many are kept if none is likely. */
const UNLIKELY_KEPT = 2;

const isRound = (ms: number): boolean => ms % ROUND_MS === 0;

/** Learns a subject's durations from pilot cases. */
export class DurationLearner {
  private readonly seen = new Map<number, { cases: number; freshCases: number }>();
  private readonly hints = new Set<number>();
  private affordableTicks = Infinity;
  private worthwhileTicks = Infinity;
  private readonly periods = new Set<number>();
  private endless = false;
  private ticksPerFiring: number | undefined = undefined;
  private readonly clockReads = { any: false, global: false };
  private mustStep = false;
  /** The work of the runs so far, and their firings and items. */
  private readonly measured = { work: 0, causes: 0 };
  private readonly thresholds: number[] = [];

  constructor(private readonly tickMs: number) {}

  /** All that it knows so far. */
  get learnt(): LearntDurations {
    const { endless, ticksPerFiring, clockReads, measured } = this;
    const weight = Math.max(1, measured.work / (measured.causes + 1) / USUAL_WORK);
    const affordableTicks = Math.ceil(this.affordableTicks / weight);
    const worthwhileTicks = this.worthwhileTicks / weight;
    // RxJS's own operators read its clock too, which is too little reason for gaps that the formula must step through.
    const isCostly = this.mustStep && !clockReads.global;
    const ticks = this.likelyDurations().map(ms => Math.ceil(ms / this.tickMs));
    const thresholds = [...this.thresholds].sort((a, b) => a - b);
    return {
      durations: [...new Set(ticks)].sort((a, b) => a - b),
      thresholds,
      edges: thresholds,
      longestFocus: Infinity,
      longestGuess: Infinity,
      hints: [...this.hints],
      affordableTicks,
      worthwhileTicks: worthwhileTicks * (this.thresholds.length > 0 ? THRESHOLD_FACTOR : 1),
      mostEvents: weight > 1 ? Math.max(SMALLEST_BOUND_ON_EVENTS, Math.floor(LARGEST_USUAL_CASE / weight)) : Infinity,
      mustStep: this.mustStep,
      endless,
      ticksPerFiring,
      shortestPeriod: Math.min(...this.periods) / this.tickMs,
      periods: [...this.periods],
      thresholdsUpTo: clockReads.any ? (isCostly ? affordableTicks : Infinity) : 0,
      longWatch: this.longWatch(),
    };
  }

  /** Notes a time after which the subject acted differently, unless that is known already. */
  noteThreshold(ticks: number): void {
    const { durations, thresholds } = this.learnt;
    const isOfTimer = durations.some(each => TIMER_MULTIPLES.some(times => Math.abs(ticks - times * each) <= times));
    const isKnown = thresholds.some(each => Math.abs(ticks - each) <= (this.ticksPerFiring ?? 1));
    if (ticks > 1 && !isOfTimer && !isKnown && thresholds.length < MOST_THRESHOLDS) this.thresholds.push(ticks);
  }

  /** Notes durations that the user gave. */
  noteHints(durations: readonly number[]): void {
    for (const ticks of durations) if (ticks > 1 && ticks * this.tickMs <= LONGEST_DELAY) this.hints.add(ticks);
  }

  /** Learns from a case. `mustStep` says that the formula could not jump over its idle ticks. */
  learn({ timers, watch, cut, items, clockReads, work, firings }: CaseRecord, mustStep: boolean): void {
    // One long silence would outweigh all the pilots.
    const share = Math.min(1, LARGEST_USUAL_CASE / (firings + items + 1));
    this.measured.work += share * work;
    this.measured.causes += share * (firings + items);
    for (const [ms, use] of timers) if (ms > 0 && ms <= LONGEST_DELAY) this.noteTimer(ms, use, items);
    this.endless ||= watch?.neverRested ?? cut;
    this.clockReads.any ||= clockReads.any;
    this.clockReads.global ||= clockReads.global;
    this.mustStep ||= mustStep;
    if (watch?.neverRested && watch.firings > 0)
      this.ticksPerFiring = Math.min(this.ticksPerFiring ?? Infinity, watch.ticks / watch.firings);
    if (mustStep) this.noteCostOfTime(AFFORDABLE_STEPS, WORTHWHILE_STEPS);
  }

  private noteCostOfTime(affordableTicks: number, worthwhileTicks: number): void {
    this.affordableTicks = Math.min(this.affordableTicks, Math.ceil(affordableTicks));
    this.worthwhileTicks = Math.min(this.worthwhileTicks, worthwhileTicks);
  }

  private longWatch(): number {
    const { ticksPerFiring = Infinity, tickMs } = this;
    const durations = [...[...this.seen.keys()].map(ms => ms / tickMs), ...this.thresholds, ...this.hints];
    return longWatchFor(durations.map(ticks => ticks / ticksPerFiring));
  }

  private noteTimer(ms: number, { fresh, runs }: TimerUse, items: number): void {
    const { cases = 0, freshCases = 0 } = this.seen.get(ms) ?? {};
    const isPeriodic = runs > PERIODIC_SURPLUS + FIRINGS_PER_ITEM * items;
    this.seen.set(ms, { cases: cases + 1, freshCases: freshCases + (fresh || isPeriodic ? 1 : 0) });
    if (!isPeriodic) return;
    this.periods.add(ms);
    this.noteCostOfTime((AFFORDABLE_PERIODS * ms) / this.tickMs, (WORTHWHILE_PERIODS * ms) / this.tickMs);
  }

  /** Durations that recur, and round ones. The rest depend on the input, as what is left of a debounce does. */
  private likelyDurations(): number[] {
    const scored = [...this.seen].map(([ms, { cases, freshCases }]) => ({
      ms,
      score: POINTS * freshCases + (isRound(ms) ? POINTS + cases : 0),
    }));
    scored.sort((a, b) => b.score - a.score || a.ms - b.ms);
    const likely = scored.filter(({ score }) => score >= LIKELY_SCORE);
    return (likely.length > 0 ? likely.slice(0, MOST_DURATIONS) : scored.slice(0, UNLIKELY_KEPT)).map(({ ms }) => ms);
  }
}
