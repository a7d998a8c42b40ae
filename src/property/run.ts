import type { Observable } from 'rxjs';
import { toNode, type FormulaLike } from '../logic/syntax/formula.js';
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
} from '../run/types.js';
import type { Subject } from '../run/wiring.js';
import { checkFunction } from '../values/checks.js';
import { withLazy } from '../values/lazy.js';
import { describeCase, realTimerNote } from './describe.js';
import { failingAt, type Fail } from './failure-error.js';
import { withTrace } from './traced.js';

/** One finished run of a subject whose output emits `Out`. With named outputs, `All` has an array for each. */
export interface Run<L, Out, All = readonly Out[]> {
  /** One letter for each tick. */
  readonly letters: readonly L[];
  /** What the output emitted, in order. */
  readonly emissions: All;
  /** Whether the run was cut short because the subject never went idle. */
  readonly cut: boolean;
  /** Evaluates a formula on the letters, and on the silence that follows them. */
  check(formula: FormulaLike<L>): Verdict;
  /** Throws a report unless the formula is true. An inconclusive verdict throws too. */
  assert(formula: FormulaLike<L>): void;
}

type Emitted<O> = O extends Observable<infer T> ? T : unknown;

/** The error for a case that did not pass. */
export function caseError(fail: Fail, opening: string, trace: Trace): Error {
  return fail(layOutReport(describeCase(opening, trace)), trace.mishap && { cause: trace.mishap.error });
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
  const trace = await runCase({ input, subject, settings: resolveSettings(owner, mode, options) });
  if (trace.mishap) throw caseError(fail, 'The run failed', trace);
  if (trace.realTimer) console.warn(`rxjs-ltl: ${realTimerNote(trace.realTimer)}`);
  const check = (formula: FormulaLike<unknown>): Verdict => judgeTrace(trace, toNode('check', formula)).verdict()!;
  const assert = (formula: FormulaLike<unknown>): void => {
    const judged = judgeTrace(trace, toNode('assert', formula));
    if (judged.truth !== 'true') throw caseError(failingAt(assert), 'The run failed', judged);
  };
  const letters = withLazy({}, 'letters', () => trace.word.toArray());
  return withTrace(Object.assign(letters, { emissions: trace.emissions, cut: trace.cut, check, assert }), trace);
}

/** Runs a subject on one fixed DStream, on the virtual clock. It rejects if the subject throws or its output fails. */
export function runDStream<I, O extends Outputs<O, Batch<unknown>>>(
  input: Prefix<I>,
  subject: (input: Observable<Batch<I>>, context: Context) => O,
  options?: RunOptions,
): Promise<Run<Letter<Batch<I>, OutputBatches<O>>, Emitted<O>, Emissions<O>>>;
/** Runs a subject on several named DStreams. */
export function runDStream<In extends NamedPrefixes, O extends Outputs<O, Batch<unknown>>>(
  inputs: In,
  subject: (inputs: DStreamsOf<In>, context: Context) => O,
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
  subject: (input: Observable<I>, context: Context) => O,
  options?: RunOptions,
): Promise<Run<ObservableLetter<Batch<I>, Emissions<O>>, Emitted<O>, Emissions<O>>>;
/** Runs a plain RxJS pipeline on several named inputs and services. */
export function runObservable<In extends NamedInputs, O extends Outputs<O, unknown>>(
  inputs: In,
  subject: (inputs: ObservablesOf<In>, context: Context) => O,
  options?: RunOptions,
): Promise<Run<NamedLetter<In, O>, Emitted<O>, Emissions<O>>>;
export function runObservable(
  input: unknown,
  subject: Subject,
  options: RunOptions = {},
): Promise<Run<unknown, unknown, unknown>> {
  return run(runObservable, 'observable', input, subject, options);
}
