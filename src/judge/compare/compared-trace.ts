import type { TimerUse } from '../../clock/virtual-time/timer-log.js';
import type { Tally } from '../../fakes/core/player.js';
import type { WatchResult } from '../../length/stop.js';
import type { CaseError } from '../../run/state/case-errors.js';
import type { CaseRecord, Trace } from '../../run/trace.js';
import type { Behaviour, Difference, Pair } from './behaviour.js';
import type { Sameness } from './options.js';

/** One subject's run of a case. */
export interface SubjectRun {
  readonly name: 'before' | 'after';
  readonly trace: Trace;
  readonly behaviour: Behaviour;
}

/** What came of comparing two runs. They are of one subject if that differs from itself. */
export interface ComparedRuns {
  readonly runs: Pair<SubjectRun>;
  readonly sameness: Sameness;
  readonly difference: Difference | undefined;
  /** The options with which the two would be the same in this case. Only a report's case has them. */
  readonly acceptedBy?: readonly Partial<Sameness>[];
}

/** The trace of a case that two subjects have run. */
export interface ComparedTrace extends Trace {
  readonly comparison: ComparedRuns;
}

/** The comparison behind a trace, if it is of two subjects. */
export const comparisonOf = (trace: Trace): ComparedRuns | undefined => (trace as Partial<ComparedTrace>).comparison;

/** The error to report: a mistake in the test, or else the earliest. */
export const firstErrorOf = (errors: readonly CaseError[]): CaseError | undefined =>
  errors.find(({ inTest }) => inTest) ?? [...errors].sort((a, b) => (a.tick ?? 0) - (b.tick ?? 0)).at(0);

function timersOfBoth([before, after]: Pair<CaseRecord>): Map<number, TimerUse> {
  const timers = new Map(before.timers);
  for (const [ms, use] of after.timers) {
    const { fresh = false, runs = 0 } = timers.get(ms) ?? {};
    timers.set(ms, { fresh: fresh || use.fresh, runs: Math.max(runs, use.runs), place: use.place });
  }
  return timers;
}

function mergeFields<T extends object>(a: T, b: T, merge: (a: T[keyof T], b: T[keyof T]) => T[keyof T]): T {
  const merged = { ...a };
  for (const key in b) merged[key as keyof T] = merge(a[key], b[key]);
  return merged;
}

/** The watch that says most about the cost of time: that of the subject which does not rest, or whose timers fire more often. */
function watchOfBoth([a, b]: Pair<WatchResult>): WatchResult {
  const pace = ({ neverRested, firings, ticks }: WatchResult): number => (neverRested ? 1 + firings / (ticks + 1) : 0);
  const busier = (pace(a) - pace(b) || a.firings - b.firings) > 0 ? a : b;
  return {
    ...busier,
    ticks: busier.neverRested ? busier.ticks : Math.max(a.ticks, b.ticks),
    wasBusy: a.wasBusy || b.wasBusy,
    firingsWaited: a.firingsWaited + b.firingsWaited,
  };
}

/** What the search has to know of two runs, as if they were one. Its letters are those of the second. */
export function traceOfBoth(traces: Pair<Trace>): Trace {
  const [before, after] = traces;
  // A timer that only the old code leaves behind is no reason to distrust the new.
  const warnings = [...before.caseWarnings].filter(([code]) => code !== 'leaked-timer');
  const errors = traces.flatMap(({ caseError }) => caseError ?? []);
  return {
    ...after,
    caseError: firstErrorOf(errors),
    cut: before.cut || after.cut,
    hasInputLeft: before.hasInputLeft || after.hasInputLeft,
    watch: before.watch && after.watch && watchOfBoth([before.watch, after.watch]),
    items: Math.max(before.items, after.items),
    callsMade: mergeFields(before.callsMade, after.callsMade, Math.max),
    tallies: mergeFields(before.tallies, after.tallies, (a, b) => mergeFields<Tally>(a, b, Math.max)),
    movesMade: [...before.movesMade, ...after.movesMade],
    badLuck: mergeFields(before.badLuck, after.badLuck, (a, b) => new Map([...a, ...b])),
    fakeNotes: mergeFields(before.fakeNotes, after.fakeNotes, (a, b) => [...new Set([...a, ...b])]),
    coldMethod: before.coldMethod ?? after.coldMethod,
    subscribedInputs: [...new Set([...before.subscribedInputs, ...after.subscribedInputs])],
    timers: timersOfBoth(traces),
    firings: Math.max(before.firings, after.firings),
    work: Math.max(before.work, after.work),
    needsHistory: before.needsHistory || after.needsHistory,
    clockReads: mergeFields(before.clockReads, after.clockReads, (a, b) => a || b),
    seed: before.seed ?? after.seed,
    caseWarnings: new Map([...warnings, ...after.caseWarnings]),
  };
}
