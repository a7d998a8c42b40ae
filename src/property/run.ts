/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import type { Observable } from 'rxjs';
import { refuseExtras, toNode, type FormulaLike } from '../logic/syntax/formula.js';
import type { Verdict } from '../logic/explanation/verdict.js';
import { layOutReport } from '../report/sections.js';
import { runCase } from '../run/case.js';
import { judgeTrace } from '../run/conclusion.js';
import { resolveSettings, type Mode, type RunOptions } from '../run/options.js';
import type { Batch, Prefix } from '../prefix/prefix.js';
import type { Trace } from '../run/trace.js';
import type {
  Context,
  DStreamsOf,
  Emissions,
  InputBatches,
  Letter,
  NamedInputs,
  NamedLetter,
  NamedPrefixes,
  ObservableLetter,
  ObservablesOf,
  OutputBatches,
  Outputs,
  Returned,
} from '../run/types.js';
import type { Subject } from '../run/wiring.js';
import { checkFunction } from '../values/checks.js';
import { withLazy } from '../values/lazy.js';
import { heeded, type Warning, type WarningOptions } from '../values/warnings.js';
import { describeCase } from './describe.js';
import { failingAt, type Fail } from './failure-error.js';
import { heedRun, judgeRun } from './fixed.js';
import { withWarnings } from './result.js';
import { TestWatch } from './test-watch.js';
import { withTrace } from './traced.js';
import { caseWarnings } from './warnings.js';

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
export function caseError(fail: Fail, opening: string, trace: Trace, options?: WarningOptions): Error {
  return fail(layOutReport(describeCase(opening, trace, options)), trace.mishap && { cause: trace.mishap.error });
}

async function run(
  entry: typeof runDStream | typeof runObservable,
  mode: Mode,
  input: unknown,
  subject: Subject,
  options: RunOptions,
): Promise<Run<unknown, unknown, unknown>> {
  const fail = failingAt(entry);
  const owner = mode === 'dstream' ? 'runDStream' : 'runObservable';
  checkFunction(`${owner}: the subject`, subject);
  const watch = new TestWatch();
  const settings = resolveSettings(owner, mode, options);
  const trace = await watch.during(runCase({ input, subject, settings, watchful: true, cancellation: watch }));
  if (trace.mishap) throw caseError(fail, 'The run failed', trace);
  // That it was cut matters only to a formula that is left undecided.
  const report = heedRun(caseWarnings({ ...trace, cut: false }), settings);
  if (report) throw fail(report);
  function check(formula: FormulaLike<unknown>): Verdict {
    refuseExtras('check', 1, arguments);
    return judgeTrace(trace, toNode('check', formula)).verdict()!;
  }
  function assert(formula: FormulaLike<unknown>, given: WarningOptions | number = {}): void {
    if (typeof given !== 'object' || 'kind' in given || 'ms' in given) refuseExtras('assert', 1, arguments);
    // `formulas.forEach(run.assert)` passes an index.
    const { trace: judged, doubt } = judgeRun(
      'assert',
      trace,
      toNode('assert', formula),
      typeof given === 'number' ? {} : given,
    );
    if (judged.truth !== 'true') throw caseError(failingAt(assert), 'The run failed', judged);
    const doubted = doubt();
    if (doubted) throw failingAt(assert)(doubted);
  }
  const letters = withLazy({}, 'letters', () => trace.word.toArray());
  const fields = Object.assign(letters, { emissions: trace.emissions, cut: trace.cut, check, assert });
  return withTrace(withWarnings(fields, heeded(caseWarnings(trace), settings)), trace);
}

/** Runs a subject on one fixed DStream, on the virtual clock. It rejects if the subject throws or its output fails. */
export function runDStream<I, O extends Outputs<O, Batch<unknown>>>(
  input: Prefix<I>,
  subject: (input: Observable<Batch<I>>, context: Context) => Returned<O>,
  options?: RunOptions,
): Promise<Run<Letter<Batch<I>, OutputBatches<O>>, Emitted<O>, Emissions<O>>>;
/** Runs a subject on several named DStreams. */
export function runDStream<In extends NamedPrefixes, O extends Outputs<O, Batch<unknown>>>(
  inputs: In,
  subject: (inputs: DStreamsOf<In>, context: Context) => Returned<O>,
  options?: RunOptions,
): Promise<Run<Letter<InputBatches<In>, OutputBatches<O>>, Emitted<O>, Emissions<O>>>;
export function runDStream(
  input: unknown,
  subject: Subject,
  options: RunOptions = {},
): Promise<Run<unknown, unknown, unknown>> {
  return run(runDStream, 'dstream', input, subject, options);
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
  return run(runObservable, 'observable', input, subject, options);
}
