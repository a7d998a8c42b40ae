/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import { outOfRange, wrongType } from '../../arguments/checks.js';
import { escapeControls, print } from '../../printing/print.js';
import { equal } from '../../values/equality.js';
import { isArray, isObject } from '../../values/kinds.js';
import type { Formula } from '../syntax/formula.js';
import { checkScope, type Scope } from './options.js';
import { RuleState } from './rule-state.js';
import { ruleFormula } from './rule.js';
import type { Tick } from './tick.js';
import { diff, firstDifference, state } from './wording.js';

const OWNER = 'rules.agree';

type Named = Record<PropertyKey, unknown> | undefined;

function describeEnding(ending: unknown): string {
  if (!isObject(ending)) return 'was open';
  return ending.kind === 'C' ? 'had completed' : `had failed with ${print(ending.error)}`;
}

function outputOf(letter: unknown, name: PropertyKey): readonly unknown[] {
  const { output } = letter as { output: Named };
  const batch = isArray(output) ? undefined : output?.[name];
  if (isArray(batch)) return batch;
  return wrongType(
    `${OWNER}: ${print(name)}`,
    'the name of an output',
    Object.keys(output ?? {}),
    'Return named outputs.',
  );
}

class Agree extends RuleState {
  constructor(private readonly names: readonly [actual: PropertyKey, expected: PropertyKey]) {
    super();
  }

  protected take(tick: Tick): boolean {
    const { at, endsRule } = tick;
    const batches = this.names.map(name => tick.select(OWNER, letter => outputOf(letter, name)));
    // Where the rule ends in the middle of a tick, one output may be ahead of the other.
    const [actual, expected] = endsRule
      ? batches.map(batch => batch.slice(0, Math.min(batches[0].length, batches[1].length)))
      : batches;
    const { ended } = tick.letter as { ended?: { output: Named } };
    const [ours, theirs] = this.names.map(name => ended?.output?.[name]);
    const label = (side: number): string => `output.${escapeControls(String(this.names[side]))}`;
    const index = firstDifference(actual, expected);
    if (index >= 0) {
      const records = [...actual.slice(index, index + 1), ...expected.slice(index, index + 1)].map(value => ({
        value,
        at,
      }));
      this.fail(() => ({
        parts: ['the outputs differ at ', at, '.', ...diff(actual, expected, [label(0), label(1)])],
        records,
      }));
    } else if (!endsRule && !equal(ours, theirs))
      this.fail(() => state`at ${at}, ${label(0)} ${describeEnding(ours)}, but ${label(1)} ${describeEnding(theirs)}.`);
    this.exercised = actual.length + expected.length > 0;
    return actual.length + expected.length > 0;
  }
}

/**
 * Two outputs emit the same, in the same order and ticks, and end alike. The subject returns them by name, as in
 * `{ actual, expected }`.
 *
 * @example rules.agree('actual', 'expected')
 */
export function agree<L extends { output: object }>(
  actual: NoInfer<keyof L['output']>,
  expected: NoInfer<keyof L['output']>,
  options?: Scope<L>,
): Formula<L> {
  const before = checkScope(OWNER, options, arguments, 2);
  for (const name of [actual, expected])
    if (typeof name !== 'string')
      wrongType(
        `${OWNER}: an output`,
        'its name',
        name,
        "For a subject that returns { ours, theirs }, write rules.agree('ours', 'theirs').",
      );
  if (actual === expected) outOfRange(`${OWNER}: the second output`, 'another than the first', expected);
  return ruleFormula({
    owner: OWNER,
    given: arguments,
    operands: [print(actual), print(expected)],
    before,
    expects: ['a record'],
    create: () => new Agree([actual, expected]),
  });
}
