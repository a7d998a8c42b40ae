/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import { checkFunction, checkSelector, misuse, wrongType } from '../../arguments/checks.js';
import { plural, print } from '../../printing/print.js';
import { equal } from '../../values/equality.js';
import { isArray } from '../../values/kinds.js';
import type { FoldLimits, Statement, Timed } from '../syntax/fold.js';
import type { Formula } from '../syntax/formula.js';
import { eventually } from '../syntax/operators.js';
import { checkScope, type Records, type Scope } from './options.js';
import { RuleState } from './rule-state.js';
import { Rule, nameOf } from './rule.js';
import type { AnySelect, Tick } from './tick.js';
import { diff, firstDifference, state } from './wording.js';

const OWNER = 'rules.computes';

class Computes extends RuleState {
  private readonly inputs: unknown[] = [];
  private readonly outputs: Timed[] = [];
  private lastInputAt = 0;
  /** Undefined when there is new input. The function may throw for a part of the input that it would take whole. */
  private result: { values: readonly unknown[]; agreeing: number } | { error: unknown } | undefined = undefined;

  constructor(
    private readonly selects: readonly [inputs: AnySelect, outputs: AnySelect],
    private readonly expected: (inputs: unknown[]) => unknown,
    private readonly limits: FoldLimits,
  ) {
    super();
  }

  /** Whether the outputs so far are the function of the inputs so far. */
  get holds(): boolean {
    const { outputs } = this;
    const result = (this.result ??= this.compute());
    if ('error' in result || result.values.length !== outputs.length) return false;
    while (result.agreeing < outputs.length && equal(outputs[result.agreeing].value, result.values[result.agreeing]))
      result.agreeing++;
    return result.agreeing === outputs.length;
  }

  /** Output that goes wrong late is still the answer to the last input. */
  override get owedSince(): number {
    return this.lastInputAt;
  }

  override unfinished(): Statement {
    const result = (this.result ??= this.compute());
    const input = print(this.inputs, 120);
    if ('error' in result) return state`for the input ${input}, the function threw ${print(result.error, 200)}.`;
    const actual = this.outputs.map(({ value }) => value);
    const index = firstDifference(actual, result.values);
    const parts = [
      `for the input ${input}, the output is not as expected.`,
      ...diff(actual, result.values, [nameOf(this.selects[1]), 'expected']),
    ];
    return { parts, records: this.outputs.slice(index, index + 1) };
  }

  protected take(tick: Tick): boolean {
    const { at } = tick;
    const [inputs, outputs] = this.selects.map(select => {
      const values = tick.select(OWNER, select);
      return values.length > 1 ? tick.inOrder(select, values).values : values;
    });
    for (const value of inputs) this.inputs.push(value);
    for (const value of outputs) this.outputs.push({ value, at });
    if (inputs.length > 0) [this.result, this.exercised, this.lastInputAt] = [undefined, true, at.index];
    const { history } = this.limits;
    if (this.inputs.length > history || this.outputs.length > history)
      throw misuse(
        new RangeError(
          `${OWNER} needs more than the ${plural(history, 'record')} that are kept. Raise the history option.`,
        ),
      );
    return inputs.length + outputs.length > 0;
  }

  private compute(): NonNullable<Computes['result']> {
    let values: unknown;
    try {
      values = this.expected([...this.inputs]);
    } catch (error) {
      return { error };
    }
    return isArray(values) ? { values, agreeing: 0 } : wrongType(`${OWNER}: the expected output`, 'an array', values);
  }
}

/**
 * When all is over, the output as a whole equals a plain function of the input as a whole.
 *
 * @example rules.computes(l => l.input, l => l.output, all => all.filter(n => n > 0))
 */
export function computes<L, I, O>(
  inputs: Records<L, I>,
  outputs: Records<L, O>,
  expected: (inputs: I[]) => readonly NoInfer<O>[],
  options?: Scope<L>,
): Formula<L> {
  const before = checkScope(OWNER, options, arguments, 3);
  checkSelector(`${OWNER}: the selector of inputs`, inputs);
  checkSelector(`${OWNER}: the selector of outputs`, outputs);
  checkFunction(`${OWNER}: the function`, expected);
  const selects = [inputs, outputs] as [AnySelect, AnySelect];
  const rule = new Rule(
    { owner: OWNER, operands: selects.map(nameOf), before },
    limits => new Computes(selects, expected as AnySelect, limits),
  );
  // On a finite word, this is about its last letter.
  return rule.always(rule.expects('an input'), eventually(rule.asks(state => state.isOver || state.holds)));
}
