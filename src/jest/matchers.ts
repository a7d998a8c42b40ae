import { reportRunWarnings, judgeRun } from '../api/fixed-run-warnings.js';
import { checkChoice, checkOptions, wrongType } from '../arguments/checks.js';
import { explain } from '../logic/explanation/explain.js';
import type { Verdict } from '../logic/explanation/verdict.js';
import { evaluate, type MonitorOptions } from '../logic/monitor.js';
import { toNode } from '../logic/syntax/formula.js';
import type { Prefix } from '../prefix/prefix.js';
import { toSparse } from '../prefix/sparse.js';
import { plural, print } from '../printing/print.js';
import { layOutReport } from '../report/sections.js';
import { traceOf } from '../results/attached-trace.js';
import { describeCase } from '../results/describe-case.js';
import { differenceLines } from '../printing/show-apart.js';
import { equal } from '../values/equality.js';
import { hasMethod, isArray } from '../values/kinds.js';
import type { WarningOptions } from '../warnings/warning.js';
import { caseWarnings } from '../results/warnings/check-warnings.js';
import { unpairedRecords, type Matches } from './pair-records.js';

interface MatcherResult {
  pass: boolean;
  message: () => string;
}

/** What jest and vitest give a matcher as `this`. */
interface MatcherContext {
  readonly isNot?: boolean;
  readonly equals?: (received: unknown, expected: unknown, testers: never) => boolean;
  readonly customTesters?: readonly unknown[];
  readonly utils?: { readonly iterableEquality?: unknown; readonly stringify?: (value: unknown) => string };
}

const MOST_DIFFERENCES = 5;

function verdictOn(
  received: unknown,
  formula: unknown,
  options: MonitorOptions<never> | undefined,
): [Verdict, (opening: string) => string, (() => string | undefined)?] {
  const owner = 'toSatisfyFormula';
  const node = toNode(owner, formula);
  const run = traceOf(received);
  if (run !== undefined) {
    const { trace, warn } = judgeRun(`${owner} on a run`, run, node, (options ?? {}) as WarningOptions);
    return [trace.verdict()!, opening => layOutReport(describeCase(opening, trace)), warn];
  }
  if (typeof received !== 'string' && !hasMethod(received, Symbol.iterator)) {
    wrongType(`${owner}: the received value`, 'a run or a word', received, 'Await runObservable or runDStream first.');
  }
  const verdict = evaluate(node, received as Iterable<never>, options);
  return [verdict, opening => `${opening}.\n${explain(verdict)}`];
}

/** The equality of `toEqual`, with the user's custom testers. */
function equalityOf({ equals, customTesters = [], utils }: MatcherContext): Matches {
  if (equals === undefined) return equal;
  const testers = [...customTesters, utils!.iterableEquality];
  return (received, expected) => equals(received, expected, testers as never);
}

const isAsymmetric = (value: unknown): boolean => hasMethod(value, 'asymmetricMatch');

function differences(
  actual: Prefix<unknown>,
  expected: readonly unknown[],
  ordered: boolean,
  { matches, show }: { matches: Matches; show: (value: unknown) => string },
): string[] {
  const found = Array.from(actual.slice(0, expected.length)).flatMap((batch, index) => {
    const wanted = expected[index];
    if (ordered || !isArray(wanted))
      return matches(batch, wanted)
        ? []
        : [
            `Batch ${index}: expected ${show(wanted)}, received ${print(batch)}`,
            ...differenceLines([wanted], [batch]),
          ].join('\n  ');
    const { missing, unexpected } = unpairedRecords(batch, wanted, matches);
    return missing.length + unexpected.length === 0
      ? []
      : [
          `Batch ${index}: missing ${show(missing)}, unexpected ${print(unexpected)}`,
          ...differenceLines(missing, unexpected),
        ].join('\n  ');
  });
  if (actual.length === expected.length) return found;
  return [
    `Expected ${plural(expected.length, 'batch', 'batches')}, received ${actual.length}: ${print(actual)}`,
    ...found,
  ];
}

/** The matchers, for `expect.extend`. Importing this module registers them with a global `expect`. */
export const matchers = {
  toSatisfyFormula(
    this: MatcherContext,
    received: unknown,
    formula: unknown,
    options?: MonitorOptions<never>,
  ): MatcherResult {
    const [{ value }, report, warn] = verdictOn(received, formula, options);
    const isNot = this.isNot === true;
    // An inconclusive verdict fails either way.
    const pass = value === 'inconclusive' ? isNot : value === 'true';
    const warned = pass !== isNot ? warn?.() : undefined;
    if (warned) return { pass: isNot, message: () => warned };
    return { pass, message: () => report(`Expected the formula to be ${!isNot}`) };
  },

  toHaveBatches(
    this: MatcherContext | object,
    received: unknown,
    expected: unknown,
    options: { ordered?: boolean } = {},
  ): MatcherResult {
    const owner = 'toHaveBatches';
    checkOptions(owner, options, ['ordered']);
    checkChoice(`${owner}: ordered`, options.ordered, [true, false]);
    const run = traceOf(received);
    if (run && (!run.settings.mode.emitsBatches || !isArray(run.emissions()))) {
      const cure = 'Pass run.emissions.name, or run.letters.map(l => l.output).';
      wrongType(`${owner}: the received run`, 'that of a single DStream', run.emissions(), cure);
    }
    const warned = run && reportRunWarnings(caseWarnings(run), run.settings);
    if (warned) throw new Error(warned);
    const actual = run ? run.emissions() : received;
    toSparse(`${owner}: the received value`, actual);
    // A matcher may stand for a whole batch.
    const asBatches = isArray(expected) ? expected.map(batch => (isAsymmetric(batch) ? [] : batch)) : expected;
    toSparse(`${owner}: the expected value`, asBatches);
    const context: MatcherContext = this ?? {};
    // Only the runner can print its asymmetric matchers.
    const show = context.utils?.stringify ?? print;
    const how = { matches: equalityOf(context), show };
    const found = differences(actual as Prefix<unknown>, expected as unknown[], options.ordered === true, how);
    const more = found.length > MOST_DIFFERENCES ? [`… and ${found.length - MOST_DIFFERENCES} more`] : [];
    const lines =
      found.length > 0
        ? ['The batches differ.', ...found.slice(0, MOST_DIFFERENCES), ...more]
        : [`Expected other batches than ${show(expected)}`];
    return { pass: found.length === 0, message: () => lines.join('\n') };
  },
};
