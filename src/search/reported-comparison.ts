import { mapPair } from '../judge/compare/behaviour.js';
import type { CompareJudge } from '../judge/compare/compare-judge.js';
import { comparisonOf, type ComparedRuns, type ComparedTrace } from '../judge/compare/compared-trace.js';
import { differenceOf } from '../judge/compare/difference.js';
import { IGNORABLE, type Sameness } from '../judge/compare/options.js';
import type { Outcome } from '../judge/judge.js';
import type { Case } from '../run/case.js';
import type { CaseHost, Counterexample } from './case-host.js';
import { withFreshInput } from './fresh-input.js';
import { reportedCase, type ReportedCase } from './reported-case.js';
import type { Runner } from './runner.js';

/** How often a failing case is run again to see whether a subject differs from itself. */
const REPEATS = 2;

/** Has a case judged again, maybe with other options. */
type Rejudge = (tried: Case, changes?: Partial<Sameness>) => Promise<Outcome | undefined>;

/** Two runs of one subject that differ, if two comparisons have any. */
function selfDifference(first: ComparedRuns, second: ComparedRuns): ComparedRuns | undefined {
  const { sameness } = first;
  for (const side of [0, 1]) {
    const runs = [first.runs[side], second.runs[side]] as const;
    const pair = mapPair(runs, ({ behaviour }) => behaviour);
    const difference = runs.some(({ trace }) => trace.caseError) ? undefined : differenceOf(pair, sameness);
    if (difference) return { runs, sameness, difference };
  }
  return undefined;
}

/** Further comparisons of a case, which keep their letters for the timelines. */
async function repeatsOf(tried: Case, rejudge: Rejudge): Promise<ComparedRuns[]> {
  const repeats: ComparedRuns[] = [];
  for (let count = 0; count < REPEATS; count++) {
    const again = await rejudge({ ...tried, keepsHistory: true });
    if (again) repeats.push(comparisonOf(again.trace)!);
  }
  return repeats;
}

/** The least that would have to be ignored, and `by: 'settled'`, as far as each makes the case pass. */
async function acceptingOptions(tried: Case, sameness: Sameness, rejudge: Rejudge): Promise<Partial<Sameness>[]> {
  if (sameness.by === 'settled') return [];
  const accepts = async (changes: Partial<Sameness>): Promise<boolean> =>
    (await rejudge(tried, changes))?.status === 'passed';
  const bySettled = (await accepts({ by: 'settled' })) ? [{ by: 'settled' as const }] : [];
  let ignore: Sameness['ignore'] = IGNORABLE;
  if (!(await accepts({ ignore }))) return bySettled;
  // From the widest on, so that the narrowest is left.
  for (const needless of ['calls', 'subscribers', 'order-in-tick'] as const) {
    const fewer = ignore.filter(each => each !== needless);
    if (!sameness.ignore.includes(needless) && (await accepts({ ignore: fewer }))) ignore = fewer;
  }
  return ignore.length > sameness.ignore.length ? [{ ignore }, ...bySettled] : bySettled;
}

/** A user may have chosen otherwise in each run. The choices to write down are those that the other subject does not offer. */
async function failingInput(tried: Case, { runs }: ComparedRuns, rejudge: Rejudge): Promise<unknown> {
  for (const { trace } of runs) {
    const { input } = trace;
    if (input === tried.input || (await rejudge({ ...tried, input }))?.status === 'failed') return input;
  }
  return tried.input;
}

/** Makes a counterexample of `compare` ready for its report. Whatever goes wrong here does not hide it. */
export async function reportedComparison(
  judge: CompareJudge,
  found: Counterexample,
  runner: Runner,
  host: CaseHost,
): Promise<ReportedCase> {
  const reported = await reportedCase(found, runner, host);
  const comparison = comparisonOf(reported.trace);
  if (comparison?.difference === undefined) return reported;
  const rejudge: Rejudge = async (tried, changes = {}) => {
    const work = judge.with(changes);
    const result = await host(tried, 'report', cancellation => work.judge(withFreshInput(tried), cancellation));
    return result && 'status' in result ? result : undefined;
  };
  const withParts = (parts: Partial<ComparedTrace>): ReportedCase => ({
    ...reported,
    trace: { ...reported.trace, ...parts },
  });
  const tried = { ...reported.tried, length: runner.budget.forReport(reported.tried.length, reported.trace) };
  try {
    const [first = comparison, ...others] = await repeatsOf(tried, rejudge);
    const ofOne = [...others, comparison].map(other => selfDifference(other, first)).find(each => each !== undefined);
    if (ofOne) return { ...withParts({ comparison: ofOne }), replay: undefined };
    const acceptedBy = await acceptingOptions(tried, comparison.sameness, rejudge);
    const input = await failingInput(tried, comparison, rejudge);
    // What is not compared may differ from run to run.
    const replay = reported.replay === 'differed' ? undefined : reported.replay;
    return { ...withParts({ comparison: { ...(first.difference ? first : comparison), acceptedBy }, input }), replay };
  } catch (error) {
    return { ...reported, replay: { error } };
  }
}
