/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import type { Observable } from 'rxjs';
import { withLazy } from '../collections/lazy-field.js';
import { TestLifetime } from '../host/test-lifetime.js';
import { judgeTrace } from '../judge/final-verdict.js';
import type { Verdict } from '../logic/explanation/verdict.js';
import { refuseExtras, toNode, type FormulaLike } from '../logic/syntax/formula.js';
import type { Batch, Prefix } from '../prefix/prefix.js';
import { layOutReport } from '../report/sections.js';
import { withTrace } from '../results/attached-trace.js';
import { describeCase } from '../results/describe-case.js';
import { failingAt, type Fail } from '../results/failure-error.js';
import { withWarnings } from '../results/summary.js';
import { caseWarnings } from '../results/warnings/check-warnings.js';
import { DSTREAMS } from '../run/modes/dstreams.js';
import type { Mode } from '../run/modes/mode.js';
import { OBSERVABLES } from '../run/modes/observables.js';
import { WordRecorder } from '../run/observer.js';
import { resolveSettings, type RunOptions } from '../run/options.js';
import { refuseAnyOrder } from '../run/order/input-order.js';
import { runCase } from '../run/run-case.js';
import { isSkip } from '../run/state/case-errors.js';
import { unjudged, type Trace } from '../run/trace.js';
import type {
  Context,
  DStreamsOf,
  Emissions,
  NamedBatchLetter,
  NamedInputs,
  NamedLetter,
  ObservableLetter,
  ObservablesOf,
  OutputBatches,
  Outputs,
  Returned,
} from '../run/types.js';
import type { Subject } from '../run/wiring.js';
import { withoutAllowed, type Warning, type WarningOptions } from '../warnings/warning.js';
import { reportRunWarnings, judgeRun } from './fixed-run-warnings.js';
import { checkSubject, refuseGenerators } from './scenario-arguments.js';

/** One finished run of a subject whose output emits `Out`. With named outputs, `All` has an array for each. */
export interface Run<L, Out, All = readonly Out[]> {
  /** One letter for each tick. */
  readonly letters: readonly L[];
  /** What the output emitted, in order. */
  readonly emissions: All;
  /** Whether the run was cut short because the subject never went idle. */
  readonly cut: boolean;
  /** The reasons to distrust it. */
  readonly warnings: readonly Warning[];
  /** Evaluates a formula on the letters, and on the silence that follows them. */
  check(formula: FormulaLike<L>): Verdict;
  /** Throws a report unless the formula is true. An inconclusive verdict throws too. */
  assert(formula: FormulaLike<L>, options?: WarningOptions | number): void;
}

type Emitted<O> = O extends Observable<infer T> ? T : unknown;

/** The error for a case that did not pass. */
export function errorForCase(fail: Fail, opening: string, trace: Trace, options?: WarningOptions): Error {
  return fail(layOutReport(describeCase(opening, trace, options)), trace.caseError && { cause: trace.caseError.error });
}

async function run(
  entry: typeof runDStream | typeof runObservable,
  mode: Mode,
  input: unknown,
  subject: Subject,
  options: RunOptions,
): Promise<Run<unknown, unknown, unknown>> {
  const fail = failingAt(entry);
  const owner = mode.fixedRun;
  checkSubject(owner, subject);
  refuseGenerators(owner, input);
  const lifetime = new TestLifetime();
  const settings = resolveSettings(owner, mode, options);
  refuseAnyOrder(owner, settings.inputOrder);
  const fixed = { input, settings, length: {}, notesPlaces: true };
  const trace = unjudged(await lifetime.during(runCase(subject, fixed, new WordRecorder(), lifetime)));
  // The run may be part of the user's own property.
  if (isSkip(trace.caseError?.error)) throw trace.caseError.error;
  if (trace.caseError) throw errorForCase(fail, 'The run failed', trace);
  // That it was cut matters only to a formula that is left undecided.
  const report = reportRunWarnings(caseWarnings({ ...trace, cut: false }), settings);
  if (report) throw fail(report);
  function check(formula: FormulaLike<unknown>): Verdict {
    refuseExtras('check', 1, arguments);
    return judgeTrace(trace, toNode('check', formula)).verdict()!;
  }
  function assert(formula: FormulaLike<unknown>, given: WarningOptions | number = {}): void {
    if (typeof given !== 'object' || 'kind' in given || 'ms' in given) refuseExtras('assert', 1, arguments);
    // `formulas.forEach(run.assert)` passes an index.
    const { trace: judged, warn } = judgeRun(
      'assert',
      trace,
      toNode('assert', formula),
      typeof given === 'number' ? {} : given,
    );
    if (judged.truth !== 'true') throw errorForCase(failingAt(assert), 'The run failed', judged);
    const warned = warn();
    if (warned) throw failingAt(assert)(warned);
  }
  const letters = withLazy({}, 'letters', () => trace.word.toArray());
  const fields = Object.assign(letters, { emissions: trace.emissions(), cut: trace.cut, check, assert });
  return withTrace(withWarnings(fields, withoutAllowed(caseWarnings(trace), settings)), trace);
}

/** Runs a subject on one fixed DStream, on the virtual clock. It rejects if the subject throws or its output fails. */
export function runDStream<I, O extends Outputs<O, Batch<unknown>>>(
  input: Prefix<I>,
  subject: (input: Observable<Batch<I>>, context: Context) => Returned<O>,
  options?: RunOptions,
): Promise<Run<ObservableLetter<Batch<I>, OutputBatches<O>>, Emitted<O>, Emissions<O>>>;
/** Runs a subject on several named DStreams and services. */
export function runDStream<In extends NamedInputs, O extends Outputs<O, Batch<unknown>>>(
  inputs: In,
  subject: (inputs: DStreamsOf<In>, context: Context) => Returned<O>,
  options?: RunOptions,
): Promise<Run<NamedBatchLetter<In, O>, Emitted<O>, Emissions<O>>>;
export function runDStream(
  input: unknown,
  subject: Subject,
  options: RunOptions = {},
): Promise<Run<unknown, unknown, unknown>> {
  return run(runDStream, DSTREAMS, input, subject, options);
}

/**
 * Runs a plain RxJS pipeline on one fixed input, on the virtual clock. Each record is one `next`.
 * It rejects if the subject throws or, unless errors are observed, its output fails.
 *
 * @example const run = await runObservable([['a'], [], ['b']], input => input.pipe(debounceTime(3)));
 */
export function runObservable<I, O extends Outputs<O, unknown>>(
  input: Prefix<I>,
  subject: (input: Observable<I>, context: Context) => Returned<O>,
  options?: RunOptions,
): Promise<Run<ObservableLetter<Batch<I>, Emissions<O>>, Emitted<O>, Emissions<O>>>;
/** Runs a plain RxJS pipeline on several named inputs and services. */
export function runObservable<In extends NamedInputs, O extends Outputs<O, unknown>>(
  inputs: In,
  subject: (inputs: ObservablesOf<In>, context: Context) => Returned<O>,
  options?: RunOptions,
): Promise<Run<NamedLetter<In, O>, Emitted<O>, Emissions<O>>>;
export function runObservable(
  input: unknown,
  subject: Subject,
  options: RunOptions = {},
): Promise<Run<unknown, unknown, unknown>> {
  return run(runObservable, OBSERVABLES, input, subject, options);
}
