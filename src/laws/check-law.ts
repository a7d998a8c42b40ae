import type * as fc from 'fast-check';
import type { Formula } from '../logic/syntax/formula.js';
import type { CheckOptions, CheckResult, CounterexampleStore } from '../property/check-options.js';
import { explore, type Scenario } from '../property/scenario.js';
import type { RunOptions } from '../run/options.js';
import type { Context } from '../run/types.js';
import { print } from '../values/print.js';
import { LAWS, type Law } from './laws.js';
import { reportOf } from './report.js';
import { Rig, type Create, type Inputs } from './rig.js';
import { scripts } from './script.js';

/** What the user gave to `operatorLaws`. */
export interface Candidate {
  readonly values: fc.Arbitrary<unknown>;
  readonly create: Create;
}

const RUNNING: RunOptions = {
  errors: 'observe',
  // The source and the notifier do not tick together, whatever the engine's two-stream operators expect.
  slides: 'ignore',
  // An operator may emit nothing, ignore its notifier, never meet a law's premise or never rest. Leaks are for `releases`.
  allow: ['no-output', 'unsubscribed-input', 'vacuous', 'cut-short', 'leaked-timer'],
};

/** Explores one law. `mayFail` says whether the laws that are not about errors get sources that fail. */
export async function checkLaw(
  law: Law,
  { values, create }: Candidate,
  mayFail: boolean,
  { onFailure, keep, ...options }: CheckOptions,
): Promise<CheckResult<unknown>> {
  const definition = LAWS[law];
  const subject = (inputs: Inputs, { onTeardown }: Context): unknown => {
    const rig = new Rig(inputs, create);
    onTeardown(() => rig.lifetime.unsubscribe());
    return definition.outputs(rig);
  };
  const notes: string[] = [];
  const store: CounterexampleStore | undefined = keep && {
    load: () => keep.load(),
    save: (...kept) => keep.save(...kept).then(name => (notes.push(`Kept as ${name}`), name)),
  };
  // The public types know only the published form of a stream.
  const inputs = scripts(values, definition.phases(mayFail, values)) as fc.Arbitrary<never>;
  const scenario = explore(inputs, subject as never, RUNNING) as Scenario<unknown, unknown>;
  const result = await scenario.check(definition.formula() as Formula<unknown>, { ...options, keep: store });
  delete result.snippet;
  if (result.path !== undefined) result.path = `${law}:${result.path}`;
  result.report = reportOf(law, result, options, notes);
  if (onFailure && 'counterexample' in result) {
    try {
      const note = await onFailure(result);
      if (typeof note === 'string') notes.push(note);
    } catch (error) {
      notes.push(`onFailure threw: ${print(error)}`);
    }
    result.report = reportOf(law, result, options, notes);
  }
  return result;
}
