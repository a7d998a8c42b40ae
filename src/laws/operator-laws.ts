import * as fc from 'fast-check';
import type { Observable, OperatorFunction } from 'rxjs';
import { checkFunction, outOfRange } from '../arguments/checks.js';
import { checkArbitrary } from '../generators/arbitraries.js';
import { failingAt } from '../results/failure-error.js';
import { refuseMustReach, resolveCheckOptions, type CheckOptions } from '../search/check-options.js';
import type { CheckResult } from '../search/check-result.js';
import { checkLaw, type OperatorUnderTest } from './check-law.js';
import type { Create } from './harness.js';
import { chosenLaws, type Law, type LawOptions } from './laws.js';

type Results = Partial<Record<Law, CheckResult<unknown>>>;

/** An operator and its laws, ready to be checked. */
export interface OperatorLaws {
  /** Checks each law on many cases, and rejects with a report of those that fail. Await it, or return it from the test. */
  assert(options?: CheckOptions): Promise<void>;
  /** As `assert`, but resolves with a result for each law that ran. */
  check(options?: CheckOptions): Promise<Results>;
}

/** A path means something only to the law that it came from, so it begins with that. */
function replayed(owner: string, laws: readonly Law[], path: string): [Law, string] {
  const law = laws.find(name => String(path).startsWith(`${name}:`));
  if (law === undefined)
    outOfRange(`${owner}: path`, `from a report of one of the laws ${laws.join(', ')}`, path, 'Copy the replay line.');
  return [law, path.slice(law.length + 1)];
}

async function checkLaws(
  owner: string,
  operator: OperatorUnderTest,
  laws: Law[],
  given: CheckOptions,
): Promise<Results> {
  refuseMustReach('operatorLaws', given, 'Each law has letters of its own; use explore.');
  // Resolved once, so that one seed serves for all laws.
  const { path, ...options } = resolveCheckOptions(owner, given, fc.readConfigureGlobal());
  const [only, steps] = path ? replayed(owner, laws, path) : [];
  const run = (law: Law, mayFail: boolean): Promise<CheckResult<unknown>> =>
    checkLaw(law, operator, mayFail, steps === undefined ? options : { ...options, path: steps });
  // An exception that escapes when the source fails would fail every law. It is for `errors` to report, or to be skipped.
  const wanted = only ? [only] : laws;
  const errors = wanted.includes('errors')
    ? await run('errors', true)
    : await checkLaw('errors', operator, true, { seed: options.seed, endOnFailure: true });
  const results: Results = {};
  for (const law of wanted) results[law] = law === 'errors' ? errors : await run(law, !('error' in errors));
  return results;
}

/**
 * Checks what any operator should do, with no formula and no durations: by default that its subscriptions are
 * independent, and that it copes with a synchronous source, passes errors on and releases what it holds.
 *
 * @param values What the source emits.
 * @param create Makes the operator; each call must make a fresh one. `notifier` is hot, for operators that take one.
 * @example await operatorLaws(fc.nat(), notifier => buffer(notifier), { also: ['completes'] }).assert();
 */
export function operatorLaws<T>(
  values: fc.Arbitrary<T>,
  create: (notifier: Observable<number>) => OperatorFunction<T, unknown>,
  options: LawOptions = {},
): OperatorLaws {
  checkArbitrary('operatorLaws: the values', values);
  checkFunction('operatorLaws: create', create);
  const laws = chosenLaws(options);
  const operator: OperatorUnderTest = { values, create: create as Create };

  const assert: OperatorLaws['assert'] = async (checkOptions = {}) => {
    const fail = failingAt(assert);
    const results = Object.values(await checkLaws('assert', operator, laws, checkOptions));
    const failed = results.filter(({ passed }) => !passed);
    const thrown = failed.find(result => 'error' in result);
    if (failed.length > 0)
      throw fail(failed.map(({ report }) => report).join('\n\n'), thrown && { cause: thrown.error });
    for (const { warnings, report } of results) if (warnings.length > 0) console.warn(`rxjs-ltl: ${report}`);
  };

  return { assert, check: (checkOptions = {}) => checkLaws('check', operator, laws, checkOptions) };
}
