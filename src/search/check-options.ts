import type * as fc from 'fast-check';
import {
  checkChoice,
  checkFunction,
  checkOptions,
  checkSelector,
  checkWhole,
  misuse,
  outOfRange,
  wrongType,
} from '../arguments/checks.js';
import { hostProcess } from '../host/platform.js';
import type { Situations } from '../judge/situations.js';
import type { Happening } from '../logic/rules/options.js';
import { print } from '../printing/print.js';
import { RUN_OPTIONS, type RunOptions } from '../run/options.js';
import { hasMethod, isPlainObject } from '../values/kinds.js';
import { WARNING_OPTIONS, checkWarningOptions, type WarningOptions } from '../warnings/warning.js';
import type { CheckResult } from './check-result.js';

/** A place where counterexamples are kept; `keepIn` from `rxjs-ltl/node` makes one. */
export interface CounterexampleStore {
  /** The kept inputs, each with a name for reports. Their services have no `respond` function. */
  load(): Promise<readonly { readonly name: string; readonly input: unknown; readonly options?: RunOptions }[]>;
  /** Keeps an input, with the options that `explore` chose for it, and returns its name. */
  save(input: unknown, options?: RunOptions): Promise<string>;
}

/** How a property is checked. Whatever else `fc.assert` takes is passed on to it. */
export interface CheckOptions<In = unknown, L = unknown> extends fc.Parameters<[In]>, WarningOptions {
  /**
   * Situations that some generated case has to reach, by name. Each function sees one event at a time. If one has not
   * happened by the last case, the search goes on, up to ten times as long; then the check fails.
   *
   * @example { 'half-open': l => l.output.includes('half-open') }
   */
  mustReach?: Readonly<Record<string, Happening<L>>>;
  /** Whether inconclusive cases pass. With `'auto'`, the default, they do unless every case is inconclusive. */
  inconclusive?: 'auto' | 'pass' | 'fail';
  /** What to do if a premise never held, or a quantifier never had a record. The default is `'warn'`. */
  vacuous?: 'warn' | 'fail' | 'ignore';
  /** Saves a counterexample there, and replays the saved ones before any generated case. */
  keep?: CounterexampleStore;
  /** As the run option of that name. */
  show?: RunOptions['show'];
  /** Called with a result that has a counterexample. A text that it returns is added to the report. */
  onFailure?: (result: CheckResult<In>) => string | void | Promise<string | void>;
}

const OWN_OPTIONS = ['inconclusive', 'vacuous', 'keep', 'onFailure', 'mustReach', 'show', ...WARNING_OPTIONS];
// Those of fast-check 4, which include those of 5.
const FAST_CHECK_OPTIONS = [
  'numRuns',
  'seed',
  'path',
  'examples',
  'endOnFailure',
  'verbose',
  'randomType',
  'maxSkipsPerRun',
  'timeout',
  'unbiased',
  'skipAllAfterTimeLimit',
  'interruptAfterTimeLimit',
  'markInterruptAsFailure',
  'skipEqualValues',
  'ignoreEqualValues',
  'logger',
  'reporter',
  'asyncReporter',
  'includeErrorInReport',
  'plugins',
  'noDefaultPlugins',
  'noGlobalPlugins',
];

/** Throws for an option of a check that was given after the subject. */
export function refuseCheckOptions(owner: string, options: unknown, firstArgument = 'formula, '): void {
  const misplaced = ['inconclusive', 'vacuous', 'keep', 'onFailure', 'mustReach', ...FAST_CHECK_OPTIONS].find(
    name => name in Object(options),
  );
  if (misplaced === undefined) return;
  const cure = `Pass it to assert instead, as in .assert(${firstArgument}{ ${misplaced}: … }).`;
  throw misuse(new TypeError(`${owner}: ${misplaced} is an option of the whole check. ${cure}`));
}

/** Throws if `mustReach` is among the options of something that cannot honour it. */
export function refuseMustReach(owner: string, options: unknown, cure: string): void {
  if ((options as CheckOptions | undefined)?.mustReach !== undefined)
    throw misuse(new TypeError(`${owner} cannot take mustReach. ${cure}`));
}

/** Checks `mustReach`, and gives its situations. A replay has none, since it is about one case. */
export function situationsOf(owner: string, { mustReach, path }: CheckOptions): Situations | undefined {
  if (mustReach === undefined) return undefined;
  if (!isPlainObject(mustReach))
    wrongType(`${owner}: mustReach`, 'an object of functions', mustReach, 'Name each, as in { empty: l => … }.');
  const entries = Object.entries(mustReach).map(([name, pick]) => {
    const situation = `mustReach: ${print(name)}`;
    checkSelector(`${owner}: ${situation}`, pick);
    return [name, { owner: situation, pick }] as const;
  });
  return path ? undefined : new Map(entries);
}

function fromEnvironment(name: string): number | undefined {
  const text = hostProcess().env?.[name]?.trim();
  if (!text) return undefined;
  return /^-?\d+$/.test(text) ? Number(text) : outOfRange(`The environment variable ${name}`, 'a whole number', text);
}

/** Checks the options, and fills in the seed and the number of runs: from the environment, or else from `defaults`. */
export function resolveCheckOptions<In>(
  owner: string,
  options: CheckOptions<In>,
  defaults: { seed?: number; numRuns?: number },
): CheckOptions<In> & { seed: number; numRuns: number } {
  const misplaced = RUN_OPTIONS.find(name => name in Object(options));
  if (misplaced)
    throw misuse(new TypeError(`${owner}: ${misplaced} says how each case runs. Pass it after the subject instead.`));
  checkOptions(owner, options, [...OWN_OPTIONS, ...FAST_CHECK_OPTIONS]);
  checkWarningOptions(owner, options);
  checkChoice(`${owner}: inconclusive`, options.inconclusive, ['auto', 'pass', 'fail']);
  checkChoice(`${owner}: vacuous`, options.vacuous, ['warn', 'fail', 'ignore']);
  if (options.onFailure !== undefined) checkFunction(`${owner}: onFailure`, options.onFailure);
  if (options.keep !== undefined && !hasMethod(options.keep, 'load')) {
    wrongType(`${owner}: keep`, 'a store', options.keep, "Make one with keepIn(folder) from 'rxjs-ltl/node'.");
  }
  const numRuns = options.numRuns ?? fromEnvironment('RXJS_LTL_RUNS') ?? defaults.numRuns ?? 100;
  // Infinity goes with a time limit.
  if (numRuns !== Infinity)
    checkWhole(`${owner}: numRuns (or RXJS_LTL_RUNS)`, numRuns, 1, 'With no runs, nothing would be tested.');
  const seed =
    options.seed ?? fromEnvironment('RXJS_LTL_SEED') ?? defaults.seed ?? Date.now() ^ (Math.random() * 2 ** 32);
  if (!Number.isFinite(seed)) outOfRange(`${owner}: seed`, 'a number', seed);
  return { ...options, seed, numRuns };
}
