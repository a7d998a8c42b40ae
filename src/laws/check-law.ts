import type * as fc from 'fast-check';
import { check } from '../api/check.js';
import { toNode } from '../logic/syntax/formula.js';
import { toSparse } from '../prefix/sparse.js';
import { traceOf } from '../results/attached-trace.js';
import { OBSERVABLES } from '../run/modes/observables.js';
import type { RunOptions } from '../run/options.js';
import type { Context } from '../run/types.js';
import type { ReportWording } from '../search/case-factory.js';
import type { CheckOptions } from '../search/check-options.js';
import type { CheckResult } from '../search/check-result.js';
import { inputArbitrary } from '../search/input-arbitrary.js';
import type { Definition } from './definition.js';
import { LawHarness, type Create, type Inputs } from './harness.js';
import { LAWS, type Law } from './laws.js';
import { scripts, stayingSubscribed, type Script } from './script.js';

/** What the user gave to `operatorLaws`. */
export interface OperatorUnderTest {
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

function explained(glossary: Definition['glossary'] = {}, { actions }: Script): string[] {
  const taken = toSparse('operatorLaws', actions).batches.flat();
  return Object.entries(glossary).flatMap(([action, effect]) =>
    taken.includes(action) ? [`"${action}" ${effect}`] : [],
  );
}

function wordingOf(law: Law): ReportWording {
  const { meaning, cause, legend, glossary } = LAWS[law];
  return {
    opening: `The operator breaks the law ${law}`,
    why: [meaning, cause],
    notes: input => [
      legend,
      ...explained(glossary, input as Script),
      `If the operator does this by design, pass { skip: ['${law}'] } to operatorLaws.`,
    ],
    pathPrefix: `${law}:`,
  };
}

/** Explores one law. `mayFail` says whether the laws that are not about errors get sources that fail. */
export async function checkLaw(
  law: Law,
  { values, create }: OperatorUnderTest,
  mayFail: boolean,
  options: CheckOptions,
): Promise<CheckResult<unknown>> {
  const definition = LAWS[law];
  const subject = (inputs: Inputs, { onTeardown }: Context): unknown => {
    const harness = new LawHarness(inputs, create);
    onTeardown(() => harness.lifetime.unsubscribe());
    return definition.outputs(harness);
  };
  const owner = 'operatorLaws';
  const inputs = inputArbitrary(owner, scripts(values, definition.phases(mayFail, values)));
  const result = await check(
    owner,
    {
      owner,
      mode: OBSERVABLES,
      inputs,
      subject,
      options: RUNNING,
      explores: true,
      isQuick: true,
      leaveOpen: stayingSubscribed,
      wording: wordingOf(law),
    },
    toNode(owner, definition.formula()),
    options,
  );
  if (!traceOf(result)) result.report = `The law ${law}: ${result.report}`;
  return result;
}
