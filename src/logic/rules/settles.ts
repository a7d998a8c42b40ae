/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import { checkFunction, wrongType } from '../../arguments/checks.js';
import { UNBOUNDED } from '../../host/fast-globals.js';
import { duration } from '../../printing/duration.js';
import { pathOf } from '../../printing/selector-path.js';
import { equal } from '../../values/equality.js';
import { isArray, isObject } from '../../values/kinds.js';
import type { Statement, Timed, When } from '../syntax/fold.js';
import type { Formula } from '../syntax/formula.js';
import { checkScope, optionalMs, type Scope } from './options.js';
import { RuleState } from './rule-state.js';
import { Rule, nameOf } from './rule.js';
import { startOf } from './start-time.js';
import type { AnySelect, Tick } from './tick.js';
import { joined, state, type Mention } from './wording.js';

/** Options of `rules.settles`. */
export interface SettlesOptions<L> extends Scope<L> {
  /** The two must also be equal from this long after the latest input until the next. */
  within?: { ms: number };
}

interface Difference {
  readonly actual: unknown;
  readonly expected: unknown;
  /** From when the two have differed. */
  readonly since: When;
}

/** Whether an event is an input. In a letter of the user's own without an `input` field, every one is. */
function isInput(tick: Tick, position: number): boolean {
  if (tick.isOrdered) return /^(ended\.)?input\b/.test(tick.mention(position).source!);
  const { letter } = tick;
  if (!isObject(letter) || !isObject(letter.input)) return true;
  return (isArray(letter.input) ? [letter.input] : Object.values(letter.input)).some(
    part => !isArray(part) || part.length > 0,
  );
}

class Settles extends RuleState {
  /** The difference at the latest letter, and the last one that there was. */
  difference: Difference | undefined = undefined;
  private lastDifference: Difference | undefined = undefined;
  /** The latest input, or else the start. */
  private input: Mention | undefined = undefined;
  private hadInput = false;
  /** Set once the time after that input has run out, so that it is told only once. */
  private isLate = false;
  private lastLetter: unknown = undefined;

  constructor(
    private readonly values: readonly [actual: AnySelect, expected: AnySelect],
    private readonly within: number,
    private readonly startTime: number | undefined,
  ) {
    super();
  }

  override unfinished(): Statement {
    const { actual, expected, since } = this.lastDifference!;
    const ending = this.difference
      ? state`, from ${since} to the end.`
      : state`, once more from ${since}: the two never stayed equal.`;
    return joined(this.comparison(actual, expected, since), ending);
  }

  protected override oldestDemand(): Timed | undefined {
    return this.difference && this.within < UNBOUNDED && !this.isLate ? this.input : undefined;
  }

  protected override nextDeadline(): number {
    return (this.oldestDemand()?.at.time ?? UNBOUNDED) + this.within;
  }

  protected override expire(): void {
    const { actual, expected, since } = this.difference!;
    const input = this.input!;
    const when = duration(Math.max(this.within, since.time - input.at.time));
    const after = this.hadInput ? state`the latest input, ${input}` : state`the start`;
    this.fail(() => joined(this.comparison(actual, expected, since), state`, ${when} after `, after, state`.`));
    this.isLate = true;
  }

  protected take(tick: Tick): boolean {
    const { at, letter, events } = tick;
    if (tick.endsRule) return true;
    this.input ??= { value: undefined, at: { index: 0, time: startOf(this.startTime, at) } };
    const last = events.findLastIndex((_, position) => isInput(tick, position));
    if (last >= 0) [this.input, this.hadInput, this.isLate] = [tick.mention(last), true, false];
    // An idle letter may be read long after its ticks, when the subject's own state is no longer theirs.
    if (letter !== this.lastLetter || events.length > 0) this.compare(letter, at);
    this.lastLetter = letter;
    if (at.time >= this.nextDeadline()) this.expire();
    return events.length > 0;
  }

  private compare(letter: unknown, at: When): void {
    const [actual, expected] = this.values.map(valueOf => valueOf(letter));
    if (equal(actual, expected)) [this.difference, this.isLate] = [undefined, false];
    else this.difference = this.lastDifference = { actual, expected, since: this.difference?.since ?? at };
  }

  private comparison(actual: unknown, expected: unknown, at: When): Statement {
    const name = pathOf(this.values[0]) ?? 'the value';
    return {
      parts: [`${name} was `, { value: actual }, ' and not ', { value: expected }],
      records: [{ value: actual, at }],
    };
  }
}

/**
 * Two values become equal in the end, and stay so. They are read at the end of each tick, so take them from `l.latest`.
 *
 * @example rules.settles(l => l.latest.output?.loading ?? false, () => false)
 */
export function settles<L, T>(
  actual: (letter: L) => T,
  expected: (letter: L) => T,
  options: SettlesOptions<L> = {},
): Formula<L> {
  const owner = 'rules.settles';
  checkFunction(`${owner}: the actual value`, actual);
  if (typeof expected !== 'function')
    wrongType(`${owner}: the expected value`, 'a function', expected, 'For a constant, write () => value.');
  const before = checkScope(owner, options, arguments, 2, ['within']);
  const within = optionalMs(owner, 'within', options.within);
  const rule = new Rule(
    { owner, operands: [nameOf(actual), nameOf(expected)], before, durations: [within] },
    ({ startTime }) => new Settles([actual, expected] as [AnySelect, AnySelect], within ?? UNBOUNDED, startTime),
  );
  return within === undefined ? rule.inTheEnd(state => state.difference === undefined) : rule.awaiting(within);
}
