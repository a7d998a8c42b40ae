/* eslint-disable prefer-rest-params -- a rest parameter would let the extra arguments compile */
import { checkFunction, checkSelector } from '../../../arguments/checks.js';
import { UNBOUNDED } from '../../../host/fast-globals.js';
import type { FoldLimits } from '../../syntax/fold.js';
import type { Formula } from '../../syntax/formula.js';
import { checkScope, optionalMs, type Records, type Scope } from '../options.js';
import { Rule, nameOf } from '../rule.js';
import { EachAnswered, OnlyAnswers } from './pairing.js';
import type { RequestAnswerState, AnswerRuleOptions } from './request-answer-state.js';
import { InOrder, LastAnswered, NeverStale } from './sequence.js';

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

type Operands = readonly [
  requests: unknown,
  answers: unknown,
  options?: Matching<never, never, never> & { within?: { ms: number }; unless?: unknown },
];
type StateClass<State> = new (options: AnswerRuleOptions, limits: FoldLimits) => State;

function answerRule<State extends RequestAnswerState>(
  owner: string,
  State: StateClass<State>,
  [requests, answers, options = {}]: Operands,
  given: IArguments,
  known: string[],
): [Rule<State>, within: number | undefined] {
  checkSelector(`${owner}: the selector of requests`, requests);
  checkSelector(`${owner}: the selector of answers`, answers);
  const before = checkScope(owner, options, given, 2, known);
  const { match, unless } = options;
  if (match !== undefined) checkFunction(`${owner}: match`, match);
  if (unless !== undefined) checkSelector(`${owner}: unless`, unless);
  const within = optionalMs(owner, 'within', options.within);
  const all = { owner, requests, answers, match, unless, within: within ?? UNBOUNDED } as AnswerRuleOptions;
  const heading = { owner, operands: [nameOf(all.requests), nameOf(all.answers)], before, durations: [within] };
  return [new Rule(heading, limits => new State(all, limits)), within];
}

function awaitingAnswers<State extends RequestAnswerState>(
  owner: string,
  State: StateClass<State>,
  operands: Operands,
  given: IArguments,
): Formula<unknown> {
  const [rule, within] = answerRule(owner, State, operands, given, ['match', 'within', 'unless']);
  return rule.awaiting(within, rule.expects('a request'));
}

function judgingAnswers<State extends RequestAnswerState>(
  owner: string,
  State: StateClass<State>,
  operands: Operands,
  given: IArguments,
): Formula<unknown> {
  const [rule] = answerRule(owner, State, operands, given, ['match']);
  return rule.always(
    rule.expects(
      'a request',
      undefined,
      rule.expects('an answer', state => state.hadAnswer),
    ),
  );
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
  return awaitingAnswers('rules.eachAnswered', EachAnswered, [requests, answers, options], arguments);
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
  options?: Awaiting<L, R, A>,
): Formula<L> {
  return awaitingAnswers('rules.lastAnswered', LastAnswered, [requests, answers, options], arguments);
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
  return judgingAnswers('rules.onlyAnswers', OnlyAnswers, [requests, answers, options], arguments);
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
  return judgingAnswers('rules.inOrder', InOrder, [requests, answers, options], arguments);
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
  return judgingAnswers('rules.neverStale', NeverStale, [requests, answers, options], arguments);
}
