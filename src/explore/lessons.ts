import { LONGEST_DELAY, type TimerUse } from '../clock/timer-log.js';
import type { Trace } from '../run/trace.js';

/** What pilot cases have shown about a subject and its formula. Durations count ticks. */
export interface Lessons {
  /** Those of the subject's timers, ascending. */
  readonly durations: readonly number[];
  /** Those that the user gave, for a generator or in the formula. They serve for gaps only. */
  readonly hints: readonly number[];
  /** How long a case can last before time itself, and not its events, is what it costs. */
  readonly affordableTicks: number;
  /** Whether the subject was seen never to rest. */
  readonly endless: boolean;
}

const MOST_DURATIONS = 8;
/** A timer is taken to be periodic if it fires this much more often than there are events and calls. */
const PERIODIC_SURPLUS = 20;
const AFFORDABLE_PERIODS = 60;
/** For a formula that must read every tick. */
const AFFORDABLE_STEPS = 4000;

const isRound = (ms: number): boolean => ms % 50 === 0;

/** Collects lessons from pilot cases. */
export class Learner {
  private readonly seen = new Map<number, { cases: number; freshCases: number }>();
  private readonly hints = new Set<number>();
  private affordableTicks = Infinity;
  private endless = false;

  constructor(private readonly tickMs: number) {}

  /** All that it knows so far. */
  get lessons(): Lessons {
    const { hints, affordableTicks, endless } = this;
    const ticks = this.likelyDurations().map(ms => Math.ceil(ms / this.tickMs));
    return { durations: [...new Set(ticks)].sort((a, b) => a - b), hints: [...hints], affordableTicks, endless };
  }

  /** Notes durations that the user gave. */
  noteHints(durations: readonly number[]): void {
    for (const ticks of durations) if (ticks > 1 && ticks * this.tickMs <= LONGEST_DELAY) this.hints.add(ticks);
  }

  /** Learns from a case. `mustStep` says that the formula could not jump over its idle ticks. */
  learn({ timers, lastCall, items }: Trace, mustStep: boolean): void {
    for (const [ms, use] of timers) if (ms > 0 && ms <= LONGEST_DELAY) this.noteTimer(ms, use, items);
    this.endless ||= lastCall !== undefined;
    if (mustStep) this.affordableTicks = Math.min(this.affordableTicks, AFFORDABLE_STEPS);
  }

  private noteTimer(ms: number, { fresh, runs }: TimerUse, items: number): void {
    const { cases = 0, freshCases = 0 } = this.seen.get(ms) ?? {};
    const isPeriodic = runs > PERIODIC_SURPLUS + 3 * items;
    this.seen.set(ms, { cases: cases + 1, freshCases: freshCases + (fresh || isPeriodic ? 1 : 0) });
    if (isPeriodic)
      this.affordableTicks = Math.min(this.affordableTicks, Math.ceil((AFFORDABLE_PERIODS * ms) / this.tickMs));
  }

  /** Durations that recur, and round ones. The rest depend on the input, as what is left of a debounce does. */
  private likelyDurations(): number[] {
    const scored = [...this.seen].map(([ms, { cases, freshCases }]) => ({
      ms,
      score: 3 * freshCases + (isRound(ms) ? 3 + cases : 0),
    }));
    scored.sort((a, b) => b.score - a.score || a.ms - b.ms);
    const likely = scored.filter(({ score }) => score >= 7);
    return (likely.length > 0 ? likely.slice(0, MOST_DURATIONS) : scored.slice(0, 2)).map(({ ms }) => ms);
  }
}
