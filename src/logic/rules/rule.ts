import { printFunction, truncate } from '../../printing/print.js';
import { pathOf } from '../../printing/selector-path.js';
import { Node, TRUE, TRUE_NODE, type Binder, type Formula, type Level } from '../syntax/formula.js';
import type { EventTest, RuleDefinition, RuleSetting, When } from '../syntax/rule-definition.js';
import type { RuleState } from './rule-state.js';
import { outcomeOf, type Watched } from './tick.js';

/** A selector as a report calls it. */
export const nameOf = (select: (...parameters: never[]) => unknown): string =>
  pathOf(select) ?? truncate(printFunction(select), 40);

/** What a rule is made from. */
export interface RuleParts<State extends RuleState> extends Partial<
  Pick<RuleDefinition, 'looksBack' | 'looksBackMs' | 'isJudgedAtEnd'>
> {
  readonly owner: string;
  readonly given: RuleDefinition['given'];
  /** Its arguments, as a report calls them. */
  readonly operands: readonly string[];
  readonly before: Watched | undefined;
  /** How long a demand may wait, if that has a limit. */
  readonly within?: number;
  /** The other durations that it is about. `explore` should hit them all. */
  readonly durations?: readonly (number | undefined)[];
  /** The words for what it must have had, or else be reported as vacuous. By default, the state's `exercised` tells. */
  readonly expects?: readonly (string | readonly [what: string, had: (state: State) => boolean])[];
  /** Whether it is about an end state, and so demands nothing of a word in which its `before` comes first. */
  readonly isAboutEnd?: boolean;
  /** Its value if it would start after the word has ended. The default is true. */
  readonly pastTheEnd?: Level;
  /** What makes a formula of each of the state's `newKeys`. */
  readonly binder?: Binder;
  readonly create: (setting: RuleSetting, start: When) => State;
}

const wasExercised = (state: RuleState): boolean => state.exercised;

/** The formula of a rule. */
export function ruleFormula<State extends RuleState>(parts: RuleParts<State>): Formula<unknown> {
  const {
    owner,
    before,
    create,
    within,
    durations = [],
    looksBack = false,
    isJudgedAtEnd = false,
    pastTheEnd = TRUE,
  } = parts;
  const name = `${owner}(${parts.operands.join(', ')})`;
  const operands: Node[] = [];
  const expects: ((state: State) => boolean)[] = [];
  for (const expected of parts.expects ?? []) {
    const [what, had] = typeof expected === 'string' ? [expected, wasExercised] : expected;
    operands.push(
      new Node('implies', { operands: [TRUE_NODE, TRUE_NODE], ifVacuous: `\`${name}\` never had ${what}.` }),
    );
    expects.push(had);
  }
  const endsAt: EventTest | undefined = before && (event => outcomeOf(before, event, before.pick(event)) !== undefined);
  const beforeOr = (other: EventTest | undefined): Watched | undefined =>
    other ? { owner, pick: event => other(event) || endsAt?.(event) === true } : before;
  const rule: RuleDefinition = {
    create: (setting, start, alsoEndsAt) =>
      Object.assign(create(setting, start), { before: beforeOr(alsoEndsAt), looksBack }),
    given: parts.given,
    endsAt,
    looksBack,
    looksBackMs: parts.looksBackMs,
    isJudgedAtEnd,
    ifAlwaysWaived: parts.isAboutEnd
      ? `\`${name}\` was never due: its before always came first. Leave that event out of some cases.`
      : undefined,
    pastTheEnd,
    within,
    durations: [within, ...durations].filter(ms => ms !== undefined),
    expects: expects as unknown as RuleDefinition['expects'],
  };
  return new Node('rule', { name, rule, operands, binder: parts.binder });
}
