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
import { difference, equal } from '../values/equality.js';
import { hasMethod, isArray } from '../values/kinds.js';
import type { WarningOptions } from '../warnings/warning.js';
import { caseWarnings } from '../results/warnings/check-warnings.js';

interface MatcherResult {
  pass: boolean;
  message: () => string;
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

function differences(
  actual: readonly (readonly unknown[])[],
  expected: readonly (readonly unknown[])[],
  ordered: boolean,
): string[] {
  const found = actual.slice(0, expected.length).flatMap((batch, index) => {
    if (ordered)
      return equal(batch, expected[index])
        ? []
        : [
            `Batch ${index}: expected ${print(expected[index])}, received ${print(batch)}`,
            ...differenceLines([expected[index]], [batch]),
          ].join('\n  ');
    const { missing, unexpected } = difference(batch, expected[index], 'multiset');
    return missing.length + unexpected.length === 0
      ? []
      : [
          `Batch ${index}: missing ${print(missing)}, unexpected ${print(unexpected)}`,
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
    this: { isNot?: boolean },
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

  toHaveBatches(received: unknown, expected: unknown, options: { ordered?: boolean } = {}): MatcherResult {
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
    toSparse(`${owner}: the expected value`, expected);
    const found = differences(actual as Prefix<unknown>, expected as Prefix<unknown>, options.ordered === true);
    const more = found.length > MOST_DIFFERENCES ? [`… and ${found.length - MOST_DIFFERENCES} more`] : [];
    const lines =
      found.length > 0
        ? ['The batches differ.', ...found.slice(0, MOST_DIFFERENCES), ...more]
        : [`Expected other batches than ${print(expected)}`];
    return { pass: found.length === 0, message: () => lines.join('\n') };
  },
};
