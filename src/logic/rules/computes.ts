/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import { checkFunction, checkSelector, misuse, wrongType } from '../../arguments/checks.js';
import { UNBOUNDED } from '../../host/fast-globals.js';
import { plural, print } from '../../printing/print.js';
import { difference } from '../../values/equality.js';
import { isArray } from '../../values/kinds.js';
import type { Statement, Timed } from '../syntax/rule-definition.js';
import { FALSE, TRUE, type Formula, type Level } from '../syntax/formula.js';
import { remember } from './limits.js';
import { checkScope, optionalFlag, type Records, type Scope } from './options.js';
import { RuleState } from './rule-state.js';
import { nameOf, ruleFormula } from './rule.js';
import type { AnySelect, Tick } from './tick.js';
import { diff, firstDifference, state } from './wording.js';

/** Options of `rules.computes`. */
export interface ComputesOptions<L> extends Scope<L> {
  /** With `false`, the outputs may come in any order; repeats still count. */
  ordered?: boolean;
}

/** A tick that had records, and how many there had been by its end. */
interface Checkpoint {
  /** The last tick before the next one that had records. */
  through: number;
  readonly inputs: number;
  readonly outputs: number;
  /** Whether those outputs are the function of those inputs, once that has been asked. */
  holds?: boolean;
}

/** The function may throw for a part of the input that it would take whole. */
type Result = { readonly values: readonly unknown[] } | { readonly error: unknown; readonly isMisuse?: boolean };

const OWNER = 'rules.computes';
/** In an endless word, this many of the latest ticks with input are tried for one at which it held, and as many with output. */
const TICKS_TRIED = 100;

/** It calls the function only when a value is needed: once for each input would be quadratic. */
class Computes extends RuleState {
  private readonly inputs: unknown[] = [];
  private readonly outputs: Timed[] = [];
  private readonly first: Checkpoint = { through: UNBOUNDED, inputs: 0, outputs: 0 };
  private latest = this.first;
  private readonly withInput: Checkpoint[] = [];
  private readonly withOutput: Checkpoint[] = [];
  private lastInputAt = 0;
  private result: { readonly inputs: number; readonly value: Result } | undefined = undefined;

  constructor(
    private readonly selects: readonly [inputs: AnySelect, outputs: AnySelect],
    private readonly expected: (inputs: unknown[]) => unknown,
    private readonly isOrdered: boolean,
    private readonly history: number,
  ) {
    super();
  }

  override get atEnd(): Level {
    return this.holdsAt(this.latest) ? TRUE : FALSE;
  }

  /** Output that is missing or wrong counts unless it may be that of a late input, before which all was well. */
  override valueIfLate(lastTick: number): Level | undefined {
    if (this.lastInputAt <= lastTick || this.holdsAt(this.latest)) return undefined;
    const heldLately = (checkpoints: Checkpoint[]): boolean =>
      checkpoints.slice(-TICKS_TRIED).findLast(each => each.through >= lastTick && this.holdsAt(each)) !== undefined;
    return heldLately(this.withOutput) || heldLately(this.withInput) || heldLately([this.first]) ? TRUE : undefined;
  }

  override explainEnd(): Statement {
    if (this.holdsAt(this.latest)) return super.explainEnd();
    const result = this.resultFor(this.inputs.length);
    const input = print(this.inputs, 120);
    if ('error' in result) return state`for the input ${input}, the function threw ${print(result.error, 200)}.`;
    const actual = this.outputs.map(({ value }) => value);
    const names = [nameOf(this.selects[1]), 'expected'] as const;
    const opening = `for the input ${input}, the output is not as expected`;
    if (this.isOrdered) {
      const index = firstDifference(actual, result.values);
      return {
        parts: [`${opening}.`, ...diff(actual, result.values, names)],
        records: this.outputs.slice(index, index + 1),
      };
    }
    const { missing, unexpected } = difference(actual, result.values, 'multiset');
    const index = unexpected.length > 0 ? actual.findLastIndex(value => Object.is(value, unexpected[0])) : -1;
    return {
      parts: [`${opening}, in any order.`, ...diff(unexpected, missing, names)],
      records: index < 0 ? [] : [this.outputs[index]],
    };
  }

  protected take(tick: Tick): boolean {
    const { at } = tick;
    const [inputs, outputs] = this.selects.map(select => {
      const values = tick.select(OWNER, select);
      return values.length > 1 ? tick.inOrder(select, values).values : values;
    });
    this.exercised = this.inputs.length + inputs.length > 0;
    // A function that gives no array is told of at once, here and at the first input, even if no value is ever needed.
    if (this.result === undefined && inputs.length === 0) this.checkResultFor(0);
    if (inputs.length + outputs.length === 0) return false;
    for (const value of inputs) this.inputs.push(value);
    for (const value of outputs) this.outputs.push({ value, at });
    const { history } = this;
    if (this.inputs.length > history || this.outputs.length > history)
      throw misuse(
        new RangeError(
          `${OWNER} needs more than the ${plural(history, 'record')} that are kept. Raise the history option.`,
        ),
      );
    this.latest.through = at.index - 1;
    this.latest = { through: UNBOUNDED, inputs: this.inputs.length, outputs: this.outputs.length };
    if (outputs.length > 0) remember(this.withOutput, this.latest, TICKS_TRIED);
    if (inputs.length === 0) return true;
    remember(this.withInput, this.latest, TICKS_TRIED);
    this.lastInputAt = at.index;
    if (this.inputs.length === inputs.length) this.checkResultFor(inputs.length);
    return true;
  }

  private holdsAt(checkpoint: Checkpoint): boolean {
    return (checkpoint.holds ??= this.agrees(this.resultFor(checkpoint.inputs), checkpoint.outputs));
  }

  private agrees(result: Result, outputs: number): boolean {
    if ('error' in result || result.values.length !== outputs) return false;
    const actual = this.outputs.slice(0, outputs).map(({ value }) => value);
    return this.isOrdered
      ? firstDifference(actual, result.values) < 0
      : difference(actual, result.values, 'multiset').missing.length === 0;
  }

  private checkResultFor(inputs: number): void {
    const result = this.resultFor(inputs);
    if ('error' in result && result.isMisuse) throw result.error;
  }

  /** It never throws, since a verdict may be asked for where nothing would tear the case down. */
  private resultFor(inputs: number): Result {
    if (this.result?.inputs !== inputs) this.result = { inputs, value: this.compute(this.inputs.slice(0, inputs)) };
    return this.result.value;
  }

  private compute(inputs: unknown[]): Result {
    let hasReturned = false;
    try {
      const values = this.expected(inputs);
      hasReturned = true;
      return isArray(values) ? { values } : wrongType(`${OWNER}: the expected output`, 'an array', values);
    } catch (error) {
      return { error, isMisuse: hasReturned };
    }
  }
}

/**
 * When all is over, the output as a whole equals a plain function of the input as a whole.
 *
 * @example rules.computes(l => l.input, l => l.output, all => all.filter(n => n > 0))
 * @example rules.computes(l => l.input, l => l.output, all => all, { ordered: false })
 */
export function computes<L, I, O>(
  inputs: Records<L, I>,
  outputs: Records<L, O>,
  expected: (inputs: I[]) => readonly NoInfer<O>[],
  options?: ComputesOptions<L>,
): Formula<L> {
  const before = checkScope(OWNER, options, arguments, 3, ['ordered']);
  const isOrdered = optionalFlag(OWNER, 'ordered', options?.ordered) ?? true;
  checkSelector(`${OWNER}: the selector of inputs`, inputs);
  checkSelector(`${OWNER}: the selector of outputs`, outputs);
  checkFunction(`${OWNER}: the function`, expected);
  const selects = [inputs, outputs] as [AnySelect, AnySelect];
  return ruleFormula({
    owner: OWNER,
    given: arguments,
    operands: selects.map(nameOf),
    before,
    expects: ['an input'],
    looksBack: true,
    isJudgedAtEnd: true,
    isAboutEnd: true,
    create: ({ history }) => new Computes(selects, expected as AnySelect, isOrdered, history),
  });
}
