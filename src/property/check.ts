import * as fc from 'fast-check';
import type { Node } from '../logic/syntax/formula.js';
import { safeWordLength } from '../logic/syntax/next-form.js';
import { layOutReport } from '../report/sections.js';
import { snippetOf } from '../report/snippet.js';
import { publicInput } from '../run/inputs.js';
import { withLazy } from '../values/lazy.js';
import { plural, quote } from '../values/print.js';
import { resolveCheckOptions, type CheckOptions, type CheckResult } from './check-options.js';
import { CUT_NOTE, describeCase, realTimerNote, reasonsOf } from './describe.js';
import { Experiment, type Setup } from './experiment.js';
import { describeChoices, describeExplored } from './explored.js';
import { showsValues } from './fast-check-runner.js';
import { Search, type Counterexample } from './search.js';
import { withTrace } from './traced.js';

/** A result, and what only `assert` acts on. */
export interface Checked {
  readonly result: CheckResult<unknown>;
  readonly warnings: readonly string[];
  /** Whether the test's own code threw, which says nothing about the subject. */
  readonly testThrew: boolean;
}

type Tally = Pick<CheckResult<unknown>, 'seed' | 'counts' | 'cut' | 'vacuous' | 'explored'>;

const STATEFUL =
  'This case came out differently when it was run again, so it may not replay. The subject seems to keep state ' +
  'between cases, or to use random numbers or real time. Create its state inside the subject function.';

const FIRST_TICK_ONLY =
  'The formula is about the first tick only. Wrap it in always(...), or in always(..., 1) if that is meant.';

const messageOf = (error: unknown): string => (error as Error | undefined)?.message ?? String(error);
const totalOf = ({ counts }: Tally): number => counts.true + counts.false + counts.inconclusive;

async function refuted(
  experiment: Experiment,
  search: Search,
  found: Counterexample,
  tally: Tally,
  options: CheckOptions,
): Promise<Checked> {
  const { trace, keptAs, path, shrinks = 0 } = found;
  const origin =
    keptAs === undefined
      ? `case ${totalOf(tally)}${shrinks > 0 ? ` (shrunk ${plural(shrinks, 'time')})` : ''}`
      : `the kept case ${keptAs}`;
  const sections = describeCase(`Property failed on ${origin}`, trace);
  const { notes } = sections;
  if (found.plan.origin) notes.push(...describeChoices(found.plan.origin, trace.settings.tickMs));
  // Whatever goes wrong from here on must not hide the failure.
  const attempt = async (what: string, action: () => unknown): Promise<void> => {
    try {
      const note = await action();
      if (typeof note === 'string') notes.push(note);
    } catch (error) {
      notes.push(`${what}: ${messageOf(error)}`);
    }
  };
  let snippet: string[] | undefined;
  await attempt('Running the case again threw', async () => (await search.replays(found)) || STATEFUL);
  await attempt('There is no snippet', () => (snippet = snippetOf(trace)));
  if (options.keep && keptAs === undefined)
    await attempt(
      'The case could not be kept',
      async () => `Kept as ${await options.keep!.save(publicInput(trace.input), experiment.chosenFor(trace.settings))}`,
    );

  const replay = path === undefined ? undefined : `{ seed: ${tally.seed}, path: ${quote(path)} }`;
  const report = (): string => layOutReport({ ...sections, replay, snippet });
  const outcome = trace.mishap ? { error: trace.mishap.error } : { verdict: trace.verdict() };
  const fields = { passed: false, ...tally, path, ...outcome, snippet: snippet?.join('\n'), report: report() };
  const result = withTrace(
    withLazy(fields, 'counterexample', () => publicInput(trace.input)),
    trace,
  );
  const testThrew = trace.mishap?.inTest === true;
  if (options.onFailure) {
    await attempt('onFailure threw', () => options.onFailure!(result));
    result.report = report();
  }
  return { result, warnings: [], testThrew };
}

function neverConclusive({ formula }: Experiment, { longestWord, lastInconclusive }: Search): string[] {
  const needed = safeWordLength(formula);
  const length =
    needed === undefined
      ? `The longest word had ${plural(longestWord, 'letter')}, and the formula looks past the end of each.`
      : `The formula needs a word of ${plural(needed, 'letter')}, and the longest had ${longestWord}.`;
  const cure =
    'Generate longer streams, add quietTicks, or shorten the timeouts. An always that sets a new deadline at every tick needs a timeout, or a premise.';
  return [length, cure, 'In the last case:', ...reasonsOf(lastInconclusive!).map(line => `  ${line}`)];
}

function unrefuted(experiment: Experiment, search: Search, tally: Tally, options: CheckOptions): Checked {
  const { counts, cut, vacuous, seed } = tally;
  const { inconclusive = 'auto', vacuous: policy = 'warn' } = options;
  const cases = `${plural(totalOf(tally), 'case')} (${counts.true} true, ${counts.inconclusive} inconclusive)`;
  const notes = [
    ...(cut > 0 ? [`${plural(cut, 'case was', 'cases were')} ${CUT_NOTE}`] : []),
    ...(search.realTimer ? [realTimerNote(search.realTimer)] : []),
  ];
  const failure = (reason: string, why: string[]): Checked => {
    const report = layOutReport({
      headline: `Property failed after ${cases}: ${reason}.`,
      why,
      notes,
      replay: `{ seed: ${seed} }`,
    });
    return { result: { passed: false, ...tally, report }, warnings: [], testThrew: false };
  };
  if (search.breakdown !== undefined) return failure('fast-check gave up', [search.breakdown]);
  if (totalOf(tally) === 0) return failure('no case was run', ['Check the path and the time limits.']);
  if (counts.true === 0 && inconclusive === 'auto')
    return failure('every case was inconclusive', neverConclusive(experiment, search));
  const hollow =
    vacuous.length > 0 && policy !== 'ignore'
      ? [...vacuous, "That part was not tested: make the generator reach it, or pass vacuous: 'ignore'."]
      : [];
  if (hollow.length > 0 && policy === 'fail') return failure('it passed vacuously', hollow);
  const { future, kind } = experiment.formula;
  const isGlance = future === undefined && kind !== 'bind' && search.longestInput > 1 && policy !== 'ignore';
  const warnings = [...hollow, ...(isGlance ? [FIRST_TICK_ONLY] : []), ...notes];
  const report = layOutReport({
    headline: `Property passed ${cases}, with seed ${seed}.`,
    explored: tally.explored && describeExplored(tally.explored),
    notes: warnings,
  });
  return { result: { passed: true, ...tally, report }, warnings, testThrew: false };
}

/** Checks a property, and puts the outcome into words. */
export async function check(owner: string, setup: Setup, formula: Node, given: CheckOptions): Promise<Checked> {
  const options = resolveCheckOptions(owner, given, fc.readConfigureGlobal());
  const experiment = new Experiment(setup, formula, showsValues(options) ? 'options' : 'none');
  const search = new Search(experiment, options);
  const found = await search.run();
  const empty = search.longestWord === 0 && !found ? ['No case had any letter.'] : [];
  const { explorer, settings } = experiment;
  const tally = {
    seed: options.seed,
    counts: search.counts,
    cut: search.cut,
    vacuous: [...empty, ...search.coverage.unexercised()],
    ...(explorer && {
      explored: { durations: explorer.lessons.durations.map(ticks => ticks * settings.tickMs), ranges: search.ranges },
    }),
  };
  return found ? refuted(experiment, search, found, tally, options) : unrefuted(experiment, search, tally, options);
}
