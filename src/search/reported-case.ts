import { comparisonOf } from '../judge/compare/compared-trace.js';
import type { Outcome } from '../judge/judge.js';
import type { Cause } from '../logic/explanation/verdict.js';
import { print } from '../printing/print.js';
import { OVERFLOWED } from '../run/state/case-errors.js';
import type { Trace } from '../run/trace.js';
import { equal } from '../values/equality.js';
import type { CaseHost, Counterexample } from './case-host.js';
import { hasLooped } from './case-runs.js';
import type { Runner } from './runner.js';

/** The counterexample of a report, and what went wrong on running it again, if anything. */
export interface ReportedCase extends Counterexample {
  readonly replay?: 'differed' | { readonly error: unknown };
}

/** Makes a counterexample ready for its report. */
export type ReportCase = (found: Counterexample, host: CaseHost) => Promise<ReportedCase>;

const LONGEST_COMPARED = 10_000;

/** The demands that a cause finds unmet at the end of a watch: when they were made, and about which records. */
function unmetIn({ unfinished, at, records, bound, causes }: Cause): unknown[] {
  return unfinished ? [at.index, records] : [bound, ...causes.flatMap(unmetIn)];
}

/** What is wrong at the end of a watch, whenever that ends. */
function faultIn(trace: Trace): unknown[] | undefined {
  const difference = comparisonOf(trace)?.difference;
  if (difference && 'lane' in difference) return [difference.kind, difference.lane];
  const cause = trace.verdict()?.cause;
  return cause && unmetIn(cause);
}

/** Of two failing runs of a case the shorter makes the better report, unless what it missed came after all. */
function betterOf(short: Outcome, long: Outcome): Outcome {
  const { trace } = short;
  const { watch, word } = long.trace;
  if (word.length < trace.word.length) return short;
  const [fault, laterFault] = [trace, long.trace].map(faultIn);
  if (!watch?.neverRested || !fault || !equal(fault, laterFault)) return long;
  return { ...short, trace: { ...trace, watch: { ...trace.watch!, confirmedTicks: watch.ticks } } };
}

/** For a failure in which something never came: a short run that shows it, and that a long run has confirmed. */
async function confirmed(found: Counterexample, runner: Runner, host: CaseHost): Promise<Counterexample> {
  const { tried, trace } = found;
  if (!trace.watch?.couldGoOn || trace.truth !== 'false') return found;
  if (!trace.watch.isDoubtful) {
    const short = await runner.runs.again({ ...tried, length: runner.budget.forReport(tried.length, trace) }, host);
    return short?.status === 'failed' ? { ...found, ...betterOf(short, found) } : found;
  }
  const long = await runner.runs.again({ ...tried, length: runner.budget.forConfirming(tried.length) }, host);
  if (long?.status === 'failed') return { ...found, ...betterOf(found, long) };
  // Shrinking has turned what was lost into something that is only slow.
  return confirmed(runner.shrinker.failure!.first, runner, host);
}

/** Whether a run has the letters of an earlier one, as far as that has kept them. */
function hasSameLetters({ word: earlier }: Trace, { word: later }: Trace): boolean {
  if (earlier.length !== later.length) return false;
  const word = earlier.beginning;
  const other = later.upTo(word.length);
  // Objects that are made anew in each run may be equal in all but identity.
  const alike = (a: unknown, b: unknown): boolean =>
    equal(a, b) || print(a, LONGEST_COMPARED) === print(b, LONGEST_COMPARED);
  const ticks = [...new Set([...word.starts, ...other.starts])];
  return ticks.every(tick => alike(word.at(tick), other.at(tick)));
}

/** Runs a failing case again, with the usual bound on steps, to see that it replays, and for its history and where its timers are set. */
async function replayed(found: Counterexample, runner: Runner, host: CaseHost): Promise<ReportedCase> {
  const { trace } = found;
  const again = await runner.runs.again(
    { ...found.tried, notesPlaces: true, keepsHistory: true },
    host,
    hasLooped(found) ? found : undefined,
  );
  if (again === undefined) return found;
  // Shrinking, which allows few steps, has turned too much work into some that is only a lot.
  if (again.status !== 'failed' && hasLooped(found) && found.shrinks)
    return replayed(runner.shrinker.failure!.first, runner, host);
  if (again.status !== 'failed') return { ...found, replay: 'differed' };
  if (hasLooped(found)) return { ...found, trace: again.trace };
  if (!hasSameLetters(trace, again.trace)) return { ...found, replay: 'differed' };
  const caseWarnings = new Map([...trace.caseWarnings, ...again.trace.caseWarnings]);
  const { word } = trace.word.isWhole ? trace : again.trace;
  return { ...found, trace: { ...trace, word, caseWarnings } };
}

/** Makes a counterexample ready for its report. Whatever goes wrong here does not hide it. */
export async function reportedCase(found: Counterexample, runner: Runner, host: CaseHost): Promise<ReportedCase> {
  // How deep the stack can get changes as the engine optimises.
  if (found.byFastCheck || found.trace.caseError?.what === OVERFLOWED) return found;
  try {
    return await replayed(await confirmed(found, runner, host), runner, host);
  } catch (error) {
    return { ...found, replay: { error } };
  }
}
