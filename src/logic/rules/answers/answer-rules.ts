/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import { checkFunction, checkSelector } from '../../../arguments/checks.js';
import { UNBOUNDED } from '../../../host/fast-globals.js';
import type { RuleSetting, When } from '../../syntax/rule-definition.js';
import { INCONCLUSIVE, type Formula } from '../../syntax/formula.js';
import { checkScope, optionalFlag, optionalMs, type Records, type Scope } from '../options.js';
import { nameOf, ruleFormula, type RuleParts } from '../rule.js';
import { LastAnswered } from './last-answered.js';
import { EachAnswered, OnlyAnswers } from './pairing.js';
import type { RequestAnswerState, AnswerRuleOptions } from './request-answer-state.js';
import { InOrder, NeverStale } from './sequence.js';

/** Options of the rules about requests and answers. */
export interface Matching<L, Request, Answer> extends Scope<L> {
  /**
   * Whether this is an answer to that request. By default they must be equal.
   *
   * @example rules.inOrder(l => l.input.query, l => l.output, { match: (query, page) => page.query === query })
   */
  match?: (request: Request, answer: Answer) => boolean;
}

/** Options of those under which a request waits for its answer. */
export interface Awaiting<L, Request, Answer> extends Matching<L, Request, Answer> {
  /** How long an answer may take, that moment included. By default, any time. */
  within?: { ms: number };
  /** Selects requests that are withdrawn. All open ones that are equal to one of them need no answer. */
  unless?: Records<L, NoInfer<Request>>;
}

/** Options of `rules.lastAnswered`. */
export interface LastAnsweredOptions<L, Request, Answer> extends Awaiting<L, Request, Answer> {
  /** A request that equals the last one that was answered needs no new answer, as with `distinctUntilChanged`. */
  distinct?: boolean;
}

type Operands = readonly [
  requests: unknown,
  answers: unknown,
  options?: Matching<never, never, never> & { within?: { ms: number }; unless?: unknown; distinct?: boolean },
];
type StateClass = new (options: AnswerRuleOptions, setting: RuleSetting, start: When) => RequestAnswerState;

/** What the rules of one kind have in common. `known` has the names of their options. */
type RuleKind = Pick<RuleParts<RequestAnswerState>, 'expects' | 'pastTheEnd' | 'looksBack'> & { known: string[] };

const AWAITING_ANSWERS: RuleKind = {
  known: ['match', 'within', 'unless'],
  expects: ['a request'],
  pastTheEnd: INCONCLUSIVE,
};
const JUDGING_ANSWERS: RuleKind = {
  known: ['match'],
  expects: [
    ['a request', state => state.count > 0],
    ['an answer', state => state.hadAnswer],
  ],
  looksBack: true,
};

function answerRule(
  owner: string,
  State: StateClass,
  { known, ...kind }: RuleKind,
  [requests, answers, options = {}]: Operands,
  given: IArguments,
): Formula<unknown> {
  checkSelector(`${owner}: the selector of requests`, requests);
  checkSelector(`${owner}: the selector of answers`, answers);
  const before = checkScope(owner, options, given, 2, known);
  const { match, unless } = options;
  if (match !== undefined) checkFunction(`${owner}: match`, match);
  if (unless !== undefined) checkSelector(`${owner}: unless`, unless);
  const within = optionalMs(owner, 'within', options.within);
  const distinct = optionalFlag(owner, 'distinct', options.distinct) ?? false;
  const all = { owner, requests, answers, match, unless, within: within ?? UNBOUNDED, distinct } as AnswerRuleOptions;
  return ruleFormula({
    ...kind,
    owner,
    given,
    operands: [nameOf(all.requests), nameOf(all.answers)],
    before,
    within,
    create: (setting, start) => new State(all, setting, start),
  });
}

/**
 * Each request gets an answer of its own: two equal requests need two.
 * An answer must equal its request, unless `match` says how to pair them.
 *
 * @example rules.eachAnswered(l => l.input.jobs, l => l.output, { within: { ms: 2000 } })
 */
export function eachAnswered<L, R, A>(
  requests: Records<L, R>,
  answers: Records<L, A>,
  options?: Awaiting<L, R, A>,
): Formula<L> {
  return answerRule('rules.eachAnswered', EachAnswered, AWAITING_ANSWERS, [requests, answers, options], arguments);
}

/**
 * Each request is answered, unless a newer one comes first.
 * An answer must equal its request, unless `match` says how to pair them.
 *
 * @example rules.lastAnswered(l => l.input.query, l => l.output, { match: (query, page) => page.query === query })
 */
export function lastAnswered<L, R, A>(
  requests: Records<L, R>,
  answers: Records<L, A>,
  options?: LastAnsweredOptions<L, R, A>,
): Formula<L> {
  const kind = { ...AWAITING_ANSWERS, known: [...AWAITING_ANSWERS.known, 'distinct'] };
  return answerRule('rules.lastAnswered', LastAnswered, kind, [requests, answers, options], arguments);
}

/**
 * Each answer has an earlier request of its own: none is invented, and none comes twice.
 * An answer must equal its request, unless `match` says how to pair them.
 *
 * @example rules.onlyAnswers(l => l.input.jobs, l => l.output)
 */
export function onlyAnswers<L, R, A>(
  requests: Records<L, R>,
  answers: Records<L, A>,
  options?: Matching<L, R, A>,
): Formula<L> {
  return answerRule('rules.onlyAnswers', OnlyAnswers, JUDGING_ANSWERS, [requests, answers, options], arguments);
}

/**
 * Answers come in the order of their requests: each is to a later one than the answer before. Some may be missing.
 * An answer must equal its request, unless `match` says how to pair them.
 *
 * @example rules.inOrder(l => l.input.jobs, l => l.output)
 */
export function inOrder<L, R, A>(
  requests: Records<L, R>,
  answers: Records<L, A>,
  options?: Matching<L, R, A>,
): Formula<L> {
  return answerRule('rules.inOrder', InOrder, JUDGING_ANSWERS, [requests, answers, options], arguments);
}

/**
 * Each answer is to the request that was the newest at that moment.
 * An answer must equal its request, unless `match` says how to pair them.
 *
 * @example rules.neverStale(l => l.input.query, l => l.output.map(page => page.query))
 */
export function neverStale<L, R, A>(
  requests: Records<L, R>,
  answers: Records<L, A>,
  options?: Matching<L, R, A>,
): Formula<L> {
  return answerRule('rules.neverStale', NeverStale, JUDGING_ANSWERS, [requests, answers, options], arguments);
}
