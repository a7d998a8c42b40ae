/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import { checkFunction, wrongType } from '../../arguments/checks.js';
import { UNBOUNDED, max } from '../../host/fast-globals.js';
import { duration } from '../../printing/duration.js';
import { pathOf } from '../../printing/selector-path.js';
import { equal } from '../../values/equality.js';
import { isArray, isObject } from '../../values/kinds.js';
import type { Statement, Timed, When } from '../syntax/rule-definition.js';
import { FALSE, INCONCLUSIVE, type Formula, type Level } from '../syntax/formula.js';
import { checkScope, optionalMs, type Scope } from './options.js';
import { RuleState } from './rule-state.js';
import { nameOf, ruleFormula, type RuleParts } from './rule.js';
import type { AnySelect, Tick } from './tick.js';
import { joined, state, type Mention } from './wording.js';

/** Options of `rules.settles` and `rules.endsUp`. */
export interface SettlesOptions<L> extends Scope<L> {
  /** It must also hold from this long after the latest input until the next. */
  within?: { ms: number };
}

/** What is to become equal, and the words for it. */
export interface Comparison {
  readonly values: readonly [actual: AnySelect, expected: AnySelect];
  /** The beginning of a sentence about a difference. */
  readonly describe: (actual: unknown, expected: unknown, at: When) => Statement;
  /** Its end, if the difference comes back again and again. */
  readonly unsteady: string;
}

interface Difference {
  readonly actual: unknown;
  readonly expected: unknown;
  /** From when the two have differed. */
  readonly since: When;
}

const NO_LETTER = Symbol();

/** Whether an event is an input, as a fake user's choice is. In a letter of the user's own without an `input` field, every one is. */
function isInput(tick: Tick, position: number): boolean {
  const event = tick.eventAt(position);
  if (event) return event.source === 'input' || event.kind === 'chosen';
  const { letter } = tick;
  if (!isObject(letter) || !isObject(letter.input)) return true;
  return (isArray(letter.input) ? [letter.input] : Object.values(letter.input)).some(
    part => !isArray(part) || part.length > 0,
  );
}

class Settles extends RuleState {
  wasDue = false;
  /** The difference at the latest letter, and the last one that there was. */
  private difference: Difference | undefined = undefined;
  private lastDifference: Difference | undefined = undefined;
  /** The instant that ended that last one. */
  private equalSince = 0;
  /** The latest input, or else the start. */
  private input: Mention;
  private hadInput = false;
  private hadEvent = false;
  private lastLetter: unknown = NO_LETTER;

  constructor(
    private readonly comparison: Comparison,
    private readonly within: number,
    private readonly timesRepeat: boolean,
    private readonly start: Timed,
  ) {
    super();
    this.input = start;
  }

  override get demand(): Timed | undefined {
    return this.difference && (this.within < UNBOUNDED ? this.input : this.start);
  }

  override get dueTime(): number {
    return this.difference ? max(this.input.at.time + this.within, this.difference.since.time) : UNBOUNDED;
  }

  override get atEnd(): Level {
    return this.now >= this.dueTime ? FALSE : super.atEnd;
  }

  override get strictness(): number {
    return -max(this.input.at.time + this.within, this.now);
  }

  /** Without a deadline, the two must have been equal for the rest of the watch. */
  override valueIfLate(lastTick: number): Level | undefined {
    if (this.within < UNBOUNDED) return super.valueIfLate(lastTick);
    return !this.difference && this.equalSince > lastTick ? FALSE : undefined;
  }

  override explainEnd(): Statement {
    if (this.now >= this.dueTime) return this.tooLate();
    if (this.lastDifference === undefined) return super.explainEnd();
    const { actual, expected, since } = this.lastDifference;
    const ending = this.difference
      ? state`, from ${since} to the end.`
      : state`, once more from ${since}: ${this.comparison.unsteady}.`;
    return joined(this.comparison.describe(actual, expected, since), ending);
  }

  protected override expire(): void {
    this.fail(() => this.tooLate());
  }

  protected take(tick: Tick): boolean {
    const { at, letter, events } = tick;
    this.wasDue ||= this.hadEvent && at.time > this.input.at.time + this.within;
    this.hadEvent ||= events.length > 0;
    this.exercised = this.hadEvent;
    if (tick.endsRule) return true;
    let last = events.length - 1;
    while (last >= 0 && !isInput(tick, last)) last--;
    if (last >= 0) {
      this.input = tick.mention(last);
      this.hadInput = true;
    }
    // An idle letter may be read long after its ticks, when the subject's own state is no longer theirs.
    if (letter !== this.lastLetter || events.length > 0) this.compare(letter, at);
    this.lastLetter = letter;
    // Where times repeat, only a later letter shows that this was the last of its millisecond.
    if (!this.timesRepeat && at.time >= this.dueTime) this.expire();
    return events.length > 0;
  }

  private compare(letter: unknown, at: When): void {
    const { 0: actualOf, 1: expectedOf } = this.comparison.values;
    const actual = actualOf(letter);
    const expected = expectedOf(letter);
    if (equal(actual, expected)) {
      if (this.difference) this.equalSince = at.index;
      this.difference = undefined;
    } else this.difference = this.lastDifference = { actual, expected, since: this.difference?.since ?? at };
  }

  private tooLate(): Statement {
    const { actual, expected, since } = this.difference!;
    const { input } = this;
    const when = duration(max(this.within, since.time - input.at.time));
    const after = this.hadInput ? state`the latest input, ${input}` : state`the start`;
    return joined(this.comparison.describe(actual, expected, since), state`, ${when} after `, after, state`.`);
  }
}

/** The formula of `settles` or `endsUp`. */
export function settlingRule(
  parts: Pick<RuleParts<RuleState>, 'owner' | 'given' | 'operands' | 'before' | 'within'>,
  comparison: Comparison,
): Formula<unknown> {
  const { within } = parts;
  return ruleFormula({
    ...parts,
    isAboutEnd: true,
    pastTheEnd: within === undefined ? FALSE : INCONCLUSIVE,
    create: ({ timesRepeat }, at) =>
      new Settles(comparison, within ?? UNBOUNDED, timesRepeat, { value: undefined, at }),
  });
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
  const values = [actual, expected] as [AnySelect, AnySelect];
  const describe: Comparison['describe'] = (value, wanted, at) => ({
    parts: [`${pathOf(actual) ?? 'the value'} was `, { value }, ' and not ', { value: wanted }],
    records: [{ value, at }],
  });
  return settlingRule(
    { owner, given: arguments, operands: values.map(nameOf), before, within },
    { values, describe, unsteady: 'the two never stayed equal' },
  );
}
