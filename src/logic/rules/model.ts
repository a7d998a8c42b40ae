/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import { checkFunction, isMisuse, wrongType } from '../../arguments/checks.js';
import { max } from '../../host/fast-globals.js';
import { escapeControls, print, truncate } from '../../printing/print.js';
import { hasMethod, isObject } from '../../values/kinds.js';
import type { Formula } from '../syntax/formula.js';
import { SMALL_STATE, survey } from './model-state.js';
import { checkScope, type Scope } from './options.js';
import { RuleState } from './rule-state.js';
import { nameOf, ruleFormula } from './rule.js';
import type { Tick } from './tick.js';
import { state } from './wording.js';

const OWNER = 'rules.model';
const LONGEST_STATE = 200;
/** The size of a state is taken again after as many events as it has parts, but no sooner than this. */
const EVENTS_PER_SURVEY = 32;
const LONGEST_MESSAGE = 300;
// eslint-disable-next-line no-control-regex -- jest colours its messages
const COLOUR_CODES = /\u001b\[[\d;]*m/g;

type Step = (state: unknown, letter: unknown, time: number) => unknown;

/** Whether an error is about the test itself, or is `fc.pre`'s way to skip a case. */
const isNotAVerdict = (error: unknown): boolean =>
  isMisuse(error) || (isObject(error) && 'interruptExecution' in error);

function describeError(error: unknown): string {
  const text = isObject(error) && typeof error.message === 'string' ? error.message : print(error);
  return truncate(escapeControls(text.replace(COLOUR_CODES, '').replace(/\s+/g, ' ').trim()), LONGEST_MESSAGE);
}

class Model extends RuleState {
  private parts = 0;
  private eventsToSurvey = 0;

  constructor(
    private readonly own: unknown,
    private readonly step: Step,
  ) {
    super();
  }

  override get strictness(): undefined {
    return undefined;
  }

  override get size(): number {
    return this.parts;
  }

  override summary(): string | undefined {
    return this.parts > SMALL_STATE ? undefined : survey(this.own).text;
  }

  protected take(tick: Tick): boolean {
    const { events, at, instant } = tick;
    for (let position = 0; position < events.length && !this.violation; position++) {
      if (this.eventsToSurvey-- === 0) {
        this.parts = survey(this.own).size;
        this.eventsToSurvey = max(this.parts, EVENTS_PER_SURVEY);
      }
      // As text, since the step may change the state before it fails. That reads all of it, so it must be small.
      const earlier = this.parts > SMALL_STATE || instant.isCrowded ? undefined : print(this.own, LONGEST_STATE);
      const problem = this.problemAt(events[position], at.time);
      if (problem === undefined) continue;
      const shown = earlier ?? `that it left as ${print(this.own, LONGEST_STATE)}`;
      this.fail(() => state`${tick.mention(position)} does not fit the state ${shown}${problem}`);
    }
    this.exercised = events.length > 0;
    return this.exercised;
  }

  private problemAt(letter: unknown, time: number): string | undefined {
    let result: unknown;
    try {
      result = this.step(this.own, letter, time);
    } catch (error) {
      if (isNotAVerdict(error)) throw error;
      return `: ${describeError(error)}`;
    }
    if (result === undefined || typeof result === 'boolean') return result === false ? '.' : undefined;
    const isAsync = hasMethod(result, 'then');
    if (isAsync) (result as PromiseLike<unknown>).then(undefined, () => undefined);
    const cure = isAsync
      ? 'It cannot be async.'
      : 'Change the state in place, and return false or throw for a wrong event.';
    return wrongType(`${OWNER}: the result of step`, 'a boolean or nothing', result, cure);
  }
}

/**
 * Your own function checks each event in turn, and may change a state that `create` makes when the rule starts.
 * It fails the test by returning false or by throwing. `time` is in milliseconds.
 *
 * @example rules.model(() => ({ credit: 0 }), (state, l) => (state.credit += l.input.length - l.output.length) >= 0)
 */
export function model<L, S>(
  create: () => S,
  step: (state: S, letter: L, time: number) => boolean | void,
  options?: Scope<L>,
): Formula<L> {
  if (typeof create !== 'function')
    wrongType(
      `${OWNER}: create`,
      'a function',
      create,
      'Write () => ({ ... }), so that each case has a state of its own.',
    );
  checkFunction(`${OWNER}: step`, step);
  const before = checkScope(OWNER, options, arguments, 2);
  return ruleFormula({
    owner: OWNER,
    given: arguments,
    operands: [nameOf(create), nameOf(step)],
    before,
    expects: ['an event'],
    create: () => new Model(create(), step as Step),
  });
}
