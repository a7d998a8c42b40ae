/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import { refuseExtras, refuseFormula, toNode } from '../logic/syntax/formula.js';
import { traceOf } from '../results/attached-trace.js';
import { failingAt } from '../results/failure-error.js';
import { BARE_DSTREAMS, EXPLORED_DSTREAMS } from '../run/modes/dstreams.js';
import type { Mode } from '../run/modes/mode.js';
import { OBSERVABLES } from '../run/modes/observables.js';
import type { RunOptions } from '../run/options.js';
import type { Subject } from '../run/wiring.js';
import { settingsOf, type ScenarioDefinition } from '../search/case-factory.js';
import { refuseCheckOptions } from '../search/check-options.js';
import { inputArbitrary } from '../search/input-arbitrary.js';
import { check, throwOrWarn } from './check.js';
import { propertyOf } from './fast-check-property.js';
import { checkScenario } from './scenario-arguments.js';
import type { DStreamTest, ExploredDStreamTest, ObservableTest } from './scenario-signatures.js';
import type { Scenario } from './scenario-types.js';

function scenario(
  owner: string,
  mode: Mode,
  input: unknown,
  subject: Subject,
  options: RunOptions,
): Scenario<unknown, unknown> {
  checkScenario(owner, mode, input, subject, options);
  const definition: ScenarioDefinition = {
    owner,
    mode,
    inputs: inputArbitrary(owner, input),
    subject,
    options,
    explores: owner === 'explore' || owner === 'exploreDStream',
  };
  refuseCheckOptions(owner, options);
  // Bad options are an error at once, and later changes to the object are not seen.
  const fixed = { ...definition, options: settingsOf({ ...definition, explores: false }).given };

  const checkFormula: Scenario<unknown, unknown>['check'] = async function (formula, checkOptions = {}) {
    refuseExtras('check', 2, arguments);
    refuseFormula('check', checkOptions);
    const fail = failingAt(checkFormula);
    const result = await check('check', fixed, toNode('check', formula), checkOptions);
    if (traceOf(result)?.caseError?.inTest) throw fail(result.report, { cause: result.error });
    return result;
  };

  const assert: Scenario<unknown, unknown>['assert'] = async function (formula, checkOptions = {}) {
    refuseExtras('assert', 2, arguments);
    refuseFormula('assert', checkOptions);
    const fail = failingAt(assert);
    throwOrWarn(await check('assert', fixed, toNode('assert', formula), checkOptions), fail);
  };

  const property: Scenario<unknown, unknown>['property'] = (formula, propertyOptions = {}) =>
    propertyOf(fixed, toNode('property', formula), propertyOptions, failingAt(property));

  return { assert, check: checkFormula, property };
}

/**
 * Tests a subject on generated DStreams: each input emits one batch a tick, and the subject emits batches.
 * Unlike `exploreDStream`, it leaves the gaps to the generators, and stops with their last batch. Inputs may be named.
 *
 * @example await forAllDStream(streams, ds.count()).assert(always(l => l.output[0] === l.input.length));
 */
export const forAllDStream = ((input: unknown, subject: Subject, options: RunOptions = {}) =>
  scenario('forAllDStream', BARE_DSTREAMS, input, subject, options)) as DStreamTest;

/**
 * Runs a program on DStreams on a hundred generated inputs, with gaps picked to hit the edges of its windows, time-outs
 * and watermarks. Empty batches follow each input until those have drained. Then `assert` a rule, and await that.
 * Inputs may be named, with fakes for its look-ups among them.
 *
 * @example
 * await exploreDStream(streamGen.events(fc.nat()), ds.window({ length: 60 }))
 *   .assert(always(l => l.input.every(record => l.output.includes(record))));
 */
export const exploreDStream = ((input: unknown, subject: Subject, options: RunOptions = {}) =>
  scenario('exploreDStream', EXPLORED_DSTREAMS, input, subject, options)) as ExploredDStreamTest;

/**
 * Runs your pipeline on generated inputs, on a virtual clock. Unlike `explore`, it leaves the timings to the generators.
 *
 * @example
 * await forAllObservable(streamGen.events(fc.nat()), input => input.pipe(delay(5)))
 *   .assert(rules.eachAnswered(l => l.input, l => l.output, { within: { ms: 5 } }));
 */
export const forAllObservable = ((input: unknown, subject: Subject, options: RunOptions = {}) =>
  scenario('forAllObservable', OBSERVABLES, input, subject, options)) as ObservableTest;

/**
 * Runs your pipeline on a hundred generated timings, picked to hit the edges of its timers, on a virtual clock.
 * Give it the inputs, and a function that builds the pipeline from them. Then `assert` a rule, and await that.
 * Its own defaults: `quietTicks: 'forever'`, `virtualGlobals` on, `longDelays: 'fail'`, and both kinds of `ties`.
 *
 * @example
 * const query = streamGen.events(fc.string());
 * const search = fakeService((text: string) => ({ text }));
 * await explore({ query, search }, ({ query, search }) => query.pipe(debounceTime(300), switchMap(search)))
 *   .assert(rules.inOrder(l => l.input.query, l => l.output.map(page => page.text)));
 */
export const explore = ((input: unknown, subject: Subject, options: RunOptions = {}) =>
  scenario('explore', OBSERVABLES, input, subject, options)) as ObservableTest;
