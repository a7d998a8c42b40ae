import type { CallsScript } from '../../fakes/core/call-player.js';
import { isScript } from '../../fakes/fake-kinds.js';
import type { Cancellation } from '../../host/cancellation.js';
import { FULL_EXTENSION, LEAST_EXTENSION, MOST_TIMERS_WITHIN, type RunOn } from '../../length/length.js';
import { LAST_TICK } from '../../prefix/prefix.js';
import { isStream, toSparse } from '../../prefix/sparse.js';
import type { Case } from '../../run/case.js';
import { inputEntries } from '../../run/named-inputs.js';
import type { CaseObserver } from '../../run/observer.js';
import { runCase } from '../../run/run-case.js';
import { unjudged, type Trace } from '../../run/trace.js';
import type { Subject } from '../../run/wiring.js';
import { RecordSnapshots } from '../../snapshots/record-snapshots.js';
import { withFields } from '../../values/with-fields.js';
import { BehaviourRecorder } from './behaviour-recorder.js';
import { commonEnd, lastTickOf, mapPair, type Behaviour, type Difference, type Pair } from './behaviour.js';
import type { PlaceTable } from './call-places.js';
import type { SubjectRun } from './compared-trace.js';
import { differenceOf, isAboutTheEnd } from './difference.js';
import type { Sameness } from './options.js';

/** The code under test. */
export interface Subjects {
  readonly before: Subject;
  readonly after: Subject;
  /** A case with new copies of those generated values that serve one run only. */
  readonly renew: (tried: Case) => Case;
}

/** A run with the recorder that followed it. */
export interface RecordedRun extends SubjectRun {
  readonly recorder: BehaviourRecorder;
}

/** How two runs of a case came out. */
export interface PairResult {
  readonly runs: Pair<RecordedRun>;
  readonly difference: Difference | undefined;
  /** Set if one subject could not be watched for long enough to tell. */
  readonly isUndecided: boolean;
}

/** Each further try of a difference that may yet go away watches this many times as long. */
const GROWTH = 8;

/** The errors that inputs and calls fail with. A run undoes changes to the rest of its input itself. */
function errorsIn(input: unknown): unknown[] {
  return inputEntries(input).flatMap(([, part]): unknown[] => {
    if (isScript(part)) return (part as Partial<CallsScript>).calls?.map(({ error }) => error) ?? [];
    const ending = isStream(part) ? toSparse('The input', part).extras.ending : undefined;
    return ending?.kind === 'E' ? [ending.error as unknown] : [];
  });
}

/** Runs a case so that the next subject finds it as this one did. */
export async function runAndRestore(
  subject: Subject,
  tried: Case,
  observer: CaseObserver,
  cancellation: Cancellation,
): Promise<Trace> {
  const snapshots = new RecordSnapshots();
  snapshots.take(errorsIn(tried.input), 0);
  snapshots.endOfInput();
  const record = await runCase(subject, tried, observer, cancellation);
  snapshots.repair();
  snapshots.restoreInput();
  return unjudged(record);
}

/** Whether a run stopped before the last thing that the other subject did. */
const stopsShortOf = (own: Behaviour, other: Behaviour): boolean => own.end <= lastTickOf(other);

/** The share of a run's work that came after its input. */
const workOfWatch = ({ watch, work, firings }: Trace): number => watch!.firings * Math.max(1, work / (firings + 1));

const behavioursOf = (runs: Pair<SubjectRun>): Pair<Behaviour> => mapPair(runs, ({ behaviour }) => behaviour);

/** Runs two subjects on one case, for long enough to compare them. */
export class PairedRuns {
  private tables = new Map<string, PlaceTable>();

  constructor(
    private readonly subjects: Subjects,
    private readonly sameness: Sameness,
    private readonly tried: Case,
    private readonly cancellation: Cancellation,
    private readonly prepare: (recorder: BehaviourRecorder) => void,
  ) {}

  async compare(): Promise<PairResult> {
    let runs = await this.runBoth();
    for (;;) {
      const pair = behavioursOf(runs);
      const difference = this.differenceIn(runs);
      const end = commonEnd(pair);
      if (runs.some(({ trace }) => trace.caseError) || (difference && !isAboutTheEnd(difference)))
        return { runs, difference, isUndecided: false };
      // All that a subject did before it came to rest has to be compared.
      const isCut =
        runs.some(({ trace }) => trace.cut) ||
        pair.some((each, side) => each.end === Infinity && stopsShortOf(pair[1 - side], each));
      if (isCut) return { runs, difference: undefined, isUndecided: true };
      const restless = runs.flatMap(({ trace }) => (trace.watch?.couldGoOn ? [trace] : []));
      if (difference === undefined || restless.length === 0) return { runs, difference, isUndecided: false };

      const isWaiting = restless.some(({ watch }) => watch!.awaitedMs !== undefined);
      const mostFirings = isWaiting ? this.firingsForWaiting : this.extension.forRoutine;
      const spent = Math.max(...restless.map(workOfWatch));
      if (spent >= mostFirings || end >= LAST_TICK)
        return { runs, difference: isWaiting ? undefined : difference, isUndecided: isWaiting };
      const { inputEnd } = pair[0];
      const growth = Math.min(GROWTH, Math.max(2, mostFirings / spent));
      const toTick = Math.min(LAST_TICK, inputEnd + Math.ceil(growth * (end - inputEnd + 1)));
      runs = await this.runBoth({ toTick, mostFirings });
    }
  }

  private get extension(): typeof FULL_EXTENSION {
    return this.tried.length.extension ?? FULL_EXTENSION;
  }

  private get firingsForWaiting(): number {
    return Math.max(LEAST_EXTENSION, this.extension.forWaiting);
  }

  /** After an error, only what was done before it can be compared. */
  private differenceIn(runs: Pair<SubjectRun>): Difference | undefined {
    const difference = differenceOf(behavioursOf(runs), this.sameness);
    return difference?.kind === 'action' || runs.every(({ trace }) => !trace.caseError) ? difference : undefined;
  }

  /** Each is watched as `explore` would, and then for as long as the other did anything. */
  private async runBoth(runOn?: RunOn): Promise<Pair<RecordedRun>> {
    this.tables = new Map();
    const before = await this.run('before', runOn);
    const after = await this.run('after', runOn ?? this.asFarAs(before), before);
    const runs = [before, after] as const;
    if (runOn || before.trace.caseError || !stopsShortOf(before.behaviour, after.behaviour)) return runs;
    const further = this.differenceIn(runs)?.kind === 'action' ? undefined : this.asFarAs(after);
    return further ? [await this.run('before', further, after), after] : runs;
  }

  /** How to get past the last thing that a run did, unless the user has bounded the busy ticks. What never rests has no last thing, and gets less. */
  private asFarAs({ behaviour }: SubjectRun): RunOn | undefined {
    const { settings, length } = this.tried;
    if (settings.maxBusyTicks !== undefined) return undefined;
    const hasRested = behaviour.end === Infinity;
    const mostFirings = hasRested ? this.firingsForWaiting : (length.timersWithin ?? MOST_TIMERS_WITHIN);
    return { toTick: Math.min(behaviour.end, lastTickOf(behaviour) + 1), mostFirings };
  }

  private async run(name: SubjectRun['name'], runOn: RunOn | undefined, other?: SubjectRun): Promise<RecordedRun> {
    const fresh = this.subjects.renew(this.tried);
    const tried = runOn ? { ...fresh, length: withFields(fresh.length, { runOn }) } : fresh;
    const recorder = new BehaviourRecorder(tried.input, this.sameness, this.tables, other?.behaviour);
    this.prepare(recorder);
    const trace = await runAndRestore(this.subjects[name], tried, recorder, this.cancellation);
    return { name, trace, behaviour: recorder.behaviourIn(trace), recorder };
  }
}
