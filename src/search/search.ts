import type { Cancellation } from '../host/cancellation.js';
import { testRunner } from '../host/test-runner.js';
import { plural } from '../printing/print.js';
import type { Case } from '../run/case.js';
import type { CaseHost, Counterexample } from './case-host.js';
import type { CheckOptions } from './check-options.js';
import { FastCheckSession } from './fast-check/session.js';
import type { Parameters } from './fast-check/versions.js';
import { ProgressPrinter } from './progress-printer.js';
import { reportedCase, type ReportCase, type ReportedCase } from './reported-case.js';
import type { Runner } from './runner.js';
import { KeptCases } from './sources/kept-cases.js';
import { learningSources } from './sources/pilots.js';
import { sourceOf, type Cases } from './sources/source.js';

/** What a search came to. It has neither field if all went well. */
export interface Findings {
  readonly found?: ReportedCase;
  /** Why fast-check failed the run although no case did. */
  readonly breakdown?: string;
}

/** How many times its number of cases a search may take to reach the situations of `mustReach`. */
const MOST_ROUNDS = 10;

async function trySources(
  runner: Runner,
  session: FastCheckSession,
  options: CheckOptions,
): Promise<Counterexample | undefined> {
  const { factory, statistics } = runner;
  const { host } = session;
  const kept = new KeptCases((await options.keep?.load()) ?? [], factory);
  const failedAgain = await runner.tryAll(kept, host);
  if (failedAgain) return { ...failedAgain, keptAs: kept.latestName };

  for (const source of learningSources(factory, options.seed!)) await runner.tryAll(source, host);
  let found = await session.search(runner);
  for (let round = 1; round < MOST_ROUNDS && session.canGoOn && runner.unreached.length > 0; round++)
    found = await session.search(runner);
  if (found || session.breakdown !== undefined) return found;

  await runner.tryAll(runner.slowFakes.sourceFor(statistics), host);
  const leaking = runner.leaking && (await runner.runs.withDetails(runner.leaking, host));
  if (leaking) statistics.caseWarnings.set('leaked-timer', leaking.caseWarnings.get('leaked-timer')!);
  return undefined;
}

/** What a search is doing, and how far it is. */
function activityOf(
  { shrinker: { failure }, statistics: { total }, trialRuns, hasDrawn }: Runner,
  { numRuns }: CheckOptions,
): string {
  if (failure)
    return `case ${total} has failed, and has been shrunk ${plural(failure.smallest.shrinks!, 'time')} so far`;
  if (!hasDrawn) return `it is at trial run ${trialRuns}, before the first generated case`;
  return `it is at case ${total + 1}${total < numRuns! && numRuns! < Infinity ? ` of ${numRuns}` : ''}, and none has failed`;
}

/** Tries the kept cases, the pilots and then generated cases. It rejects at once for a mistake in the test itself. */
export async function search(
  runner: Runner,
  options: CheckOptions & Parameters,
  test: Cancellation,
  report: ReportCase = (found, host) => reportedCase(found, runner, host),
): Promise<Findings> {
  const progress = new ProgressPrinter(testRunner.testName, () => activityOf(runner, options));
  try {
    const session = new FastCheckSession(options, test, () => progress.printIfDue());
    const found = await session.during(async () => {
      const failure = await trySources(runner, session, options);
      return failure && report(failure, session.host);
    });
    return { found, breakdown: session.breakdown };
  } finally {
    progress.stop();
  }
}

/** In place of a search: tries one case, without fast-check. */
export async function tryFixedCase(
  runner: Runner,
  tried: Case,
  test: Cancellation,
  report: ReportCase,
): Promise<Findings> {
  function* cases(): Cases {
    yield tried;
  }
  const host: CaseHost = (_tried, _occasion, work) => work(test);
  const failure = await runner.tryAll(sourceOf('fail', cases()), host);
  return { found: failure && (await report(failure, host)) };
}
