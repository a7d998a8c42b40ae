import {
  LONGEST_BY_EVENT_TIME,
  LONGEST_DURATION,
  affordableBatches,
  longWatchInBatches,
  worthwhileBatches,
} from '../length/batch-budget.js';
import type { EngineDuration } from '../run/state/engine-operators.js';
import type { CaseRecord } from '../run/trace.js';
import { DurationLearner, type LearntDurations } from './duration-learner.js';

/** More than this come from a source whose batches depend on the input. Those that most pilots had are kept. */
const MOST_DURATIONS = 12;

const ascending = (durations: readonly number[]): number[] => [...new Set(durations)].sort((a, b) => a - b);

const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));
const leastMultiple = (a: number, b: number): number => (a / greatestDivisor(a, b)) * b;
const add = (a: number, b: number): number => a + b;

/** Learns the durations of a subject on DStreams: also those of the engine's operators, and with a cost for each batch. */
export class BatchLearner extends DurationLearner {
  private readonly ofEngine = new Map<string, EngineDuration & { cases: number }>();
  private readonly beyondBudget = new Set<number>();

  override get learnt(): LearntDurations {
    const known = super.learnt;
    const kept = [...this.ofEngine.values()].sort((a, b) => b.cases - a.cases).slice(0, MOST_DURATIONS);
    const edges = ascending(kept.map(({ edge }) => edge));
    const hints = known.hints.filter(ticks => ticks <= LONGEST_DURATION);
    const all = [...known.durations, ...known.thresholds, ...edges, ...hints];
    const affordableTicks = Math.min(known.affordableTicks, affordableBatches(all));
    const ofKind = (kind: EngineDuration['kind']): number[] =>
      ascending(kept.filter(each => each.kind === kind).map(({ ticks }) => ticks));
    return {
      ...known,
      hints,
      engine: {
        durations: ascending(kept.map(({ ticks }) => ticks)),
        beyondBudget: ascending([...this.beyondBudget]),
        stride: ofKind('slide').reduce(leastMultiple, 1),
        eventTimeSpan: ofKind('event time').reduce(add, 0),
      },
      edges: [...known.edges, ...edges],
      outlasts: [...known.thresholds, ...hints],
      affordableTicks,
      worthwhileTicks: Math.min(known.worthwhileTicks, worthwhileBatches(all)),
      longestGuess: affordableTicks,
      longestFocus: LONGEST_DURATION + 1,
      // A batch is a firing, and a subject that counts batches reads a clock.
      mustStep: true,
      endless: true,
      ticksPerFiring: 1,
      thresholdsUpTo: Infinity,
      longWatch: longWatchInBatches(all),
    };
  }

  /** A change is the engine's doing if it comes within a slide of one of its durations, or of their sum. */
  override noteThreshold(ticks: number): void {
    const { durations, stride } = this.learnt.engine!;
    const sum = durations.reduce(add, 0);
    if (![...durations, sum].some(each => Math.abs(ticks - each) <= stride + 1)) super.noteThreshold(ticks);
  }

  override learn(record: CaseRecord): void {
    super.learn(record, false);
    for (const { ticks, edge, kind } of record.engineDurations) {
      if (ticks > (kind === 'event time' ? LONGEST_BY_EVENT_TIME : LONGEST_DURATION)) this.beyondBudget.add(ticks);
      else if (ticks > 0) {
        const key = `${kind} ${ticks}`;
        this.ofEngine.set(key, { ticks, edge, kind, cases: (this.ofEngine.get(key)?.cases ?? 0) + 1 });
      }
    }
  }
}
