import type { Cancellation } from '../../host/cancellation.js';
import type { WatchResult } from '../../length/stop.js';
import type { Coverage } from '../../logic/evaluation/coverage.js';
import type { Truth } from '../../logic/syntax/formula.js';
import type { Case } from '../../run/case.js';
import { recorderFor } from '../../run/observer.js';
import { isSkip } from '../../run/state/case-errors.js';
import type { Trace } from '../../run/trace.js';
import type { Judge, Outcome } from '../judge.js';
import { SituationWatcher, type Situations } from '../situations.js';
import type { BehaviourRecorder } from './behaviour-recorder.js';
import { commonEnd, mapPair } from './behaviour.js';
import { likeliestEarlyEnd } from './by-settled.js';
import { traceOfBoth, type ComparedTrace } from './compared-trace.js';
import { isAboutTheEnd } from './difference.js';
import type { Sameness } from './options.js';
import { PairedRuns, runAndRestore, type PairResult, type Subjects } from './paired-runs.js';

/** The watch for which both subjects are known. A different action is final, however long they might go on. */
function commonWatch(watch: WatchResult, { runs, difference }: PairResult): WatchResult {
  const pair = mapPair(runs, ({ behaviour }) => behaviour);
  const end = commonEnd(pair);
  const isFinal = difference === undefined || !isAboutTheEnd(difference);
  return {
    ...watch,
    ticks: watch.neverRested ? Math.max(0, end - Math.max(1, pair[0].inputEnd)) : watch.ticks,
    couldGoOn: watch.couldGoOn && !isFinal,
    isDoubtful: watch.isDoubtful && !isFinal,
  };
}

/** What the cases that passed have left out. */
export interface Uncompared {
  /** The names of the emitted things whose contents could not be seen. */
  readonly values: Set<string>;
  /** The durations of the timers that only one subject had, and that were still pending at the end of a watch. */
  readonly timers: Set<number>;
}

/** Holds one subject to what another does. */
export class CompareJudge implements Judge {
  readonly uncompared: Uncompared = { values: new Set(), timers: new Set() };

  constructor(
    private readonly subjects: Subjects,
    private readonly sameness: Sameness,
    private readonly failsIfInconclusive = false,
    private readonly situations?: Situations,
  ) {}

  /** A judge of the same subjects with other options. */
  with(changes: Partial<Sameness>): CompareJudge {
    return new CompareJudge(this.subjects, { ...this.sameness, ...changes }, true);
  }

  durations(): number[] {
    return [];
  }

  async judge(tried: Case, cancellation: Cancellation, coverage?: Coverage): Promise<Outcome> {
    const { subjects, sameness, situations } = this;
    const watchSituations = (recorder: BehaviourRecorder): void => {
      if (situations && coverage && tried.origin)
        recorder.watcher = new SituationWatcher(situations, coverage.splitTicks);
    };
    const result = await new PairedRuns(subjects, sameness, tried, cancellation, watchSituations).compare();
    const trace = this.traceOf(result, tried);
    const recorders = result.runs.map(({ recorder }) => recorder);
    if (result.runs.some(run => isSkip(run.trace.caseError?.error))) return { status: 'skipped', tried, trace };
    const fails = trace.truth === 'inconclusive' ? this.failsIfInconclusive : trace.truth !== 'true';
    if (fails) return { status: 'failed', tried, trace };
    if (coverage) this.noteUncompared(result);
    const reached = [...new Set(recorders.flatMap(({ watcher }) => watcher?.reached() ?? []))];
    return { status: 'passed', tried, trace, reached };
  }

  async record(tried: Case, cancellation: Cancellation): Promise<Outcome> {
    const { before, after, renew } = this.subjects;
    const first = await runAndRestore(before, renew(tried), recorderFor(tried), cancellation);
    tried.reader?.finish(first.word);
    const second = await runAndRestore(after, renew(tried), recorderFor(tried), cancellation);
    return { status: 'passed', tried, trace: traceOfBoth([first, second]) };
  }

  mustStep(): boolean {
    return false;
  }

  private noteUncompared({ runs }: PairResult): void {
    runs.forEach(({ recorder, trace }, side) => {
      for (const name of recorder.values.unseen) this.uncompared.values.add(name);
      const ms = trace.watch?.awaitedMs;
      if (ms !== undefined && !runs[1 - side].trace.timers.has(ms)) this.uncompared.timers.add(ms);
    });
  }

  private traceOf(result: PairResult, { length }: Case): ComparedTrace {
    const { difference, isUndecided } = result;
    const { sameness } = this;
    const runs = mapPair(result.runs, ({ name, trace, behaviour }) => ({ name, trace, behaviour }));
    const both: Trace = traceOfBoth(mapPair(runs, ({ trace }) => trace));
    // A difference that came before an error is likely its cause.
    const caseError = difference && !both.caseError?.inTest ? undefined : both.caseError;
    const truth: Truth = difference ? 'false' : isUndecided ? 'inconclusive' : 'true';
    const endsEarly = sameness.by === 'settled' && truth === 'true' && length.earlyEnding;
    const pair = mapPair(runs, ({ behaviour }) => behaviour);
    const tick = endsEarly ? likeliestEarlyEnd(pair, endsEarly.from) : undefined;
    return {
      comparison: { runs, sameness, difference },
      ...both,
      caseError,
      truth: caseError ? undefined : truth,
      cut: isUndecided,
      hadOutput: result.runs.some(({ recorder }) => recorder.hasActed),
      watch: both.watch && commonWatch(both.watch, result),
      earlyEnd: tick === undefined ? undefined : { tick, actionsTaken: [] },
    };
  }
}
