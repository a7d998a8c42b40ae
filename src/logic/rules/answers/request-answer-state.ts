import { wrongType } from '../../../arguments/checks.js';
import { UNBOUNDED } from '../../../host/fast-globals.js';
import { duration } from '../../../printing/duration.js';
import { equal } from '../../../values/equality.js';
import type { Statement, Timed } from '../../syntax/rule-definition.js';
import { RuleState } from '../rule-state.js';
import { firstMention, laterMention, type Picked } from '../sources.js';
import type { AnySelect, Selection, Tick } from '../tick.js';
import { joined, state, type Mention } from '../wording.js';
import type { Request } from './open-requests.js';
import { differInShape } from './shapes.js';

/** What a rule about requests and answers was given. */
export interface AnswerRuleOptions {
  readonly owner: string;
  readonly requests: AnySelect;
  readonly answers: AnySelect;
  readonly unless: AnySelect | undefined;
  readonly match: ((request: unknown, answer: unknown) => unknown) | undefined;
  /** The time that an answer may take. */
  readonly within: number;
  readonly distinct: boolean;
}

const NOTHING: Selection = { values: [], positions: [] };
const { MAX_VALUE } = Number;

/** What a selector picked, in the order of its events if the tick has `size` things that need one. */
function ordered(tick: Tick, select: AnySelect | undefined, values: readonly unknown[], size: number): Selection {
  if (values.length === 0) return NOTHING;
  return size > 1 ? tick.inOrder(select!, values) : { values, positions: NOTHING.positions };
}

function positionOf({ values, positions }: Selection, index: number, hasOrder: boolean, otherwise: number): number {
  if (index === values.length) return UNBOUNDED;
  return hasOrder && positions !== undefined && index < positions.length ? positions[index] : otherwise;
}

/** The state of a rule about requests and answers, which it is given in the order in which they happened. */
export abstract class RequestAnswerState extends RuleState {
  /** Whether the latest letter had an answer. */
  hadAnswer = false;
  /** How many requests there have been. */
  count = 0;
  /** For the advice on `match`: the latest of each, and whether any answer has matched. */
  private lastRequest: Request | undefined = undefined;
  private lastAnswer: Picked | undefined = undefined;
  protected hasMatched = false;

  constructor(protected readonly options: AnswerRuleOptions) {
    super();
  }

  protected abstract onRequest(request: Request): void;
  /** `maybeBefore` is how many of the latest requests may have come after it, since the letter has no order. */
  protected abstract onAnswer(answer: Picked, maybeBefore: number): void;

  /** For the rules that take `unless`. */
  protected onWithdrawal?(value: unknown): void;

  protected take(tick: Tick): boolean {
    const { owner, requests: ask, answers: tell, unless } = this.options;
    const { at } = tick;
    const asked = tick.select(owner, ask);
    const told = tick.select(owner, tell);
    const withdrawn = unless ? tick.select(owner, unless) : NOTHING.values;
    const size = asked.length + told.length + withdrawn.length;
    this.exercised = asked.length > 0;
    this.hadAnswer = told.length > 0;
    if (size === 0) return false;
    const times = tick.timesOf(ask, asked);
    const requests = ordered(tick, ask, asked, size);
    const answers = ordered(tick, tell, told, size);
    const withdrawals = ordered(tick, unless, withdrawn, size);
    // At one event, and wherever the order is unknown, requests come first and withdrawals last.
    const hasOrder = requests.positions !== undefined && answers.positions !== undefined;
    for (let request = 0, answer = 0, withdrawal = 0; request + answer + withdrawal < size;) {
      const nextRequest = positionOf(requests, request, hasOrder, -1);
      const nextAnswer = positionOf(answers, answer, hasOrder, -1);
      const nextWithdrawal = positionOf(withdrawals, withdrawal, hasOrder, MAX_VALUE);
      if (nextRequest <= nextAnswer && nextRequest <= nextWithdrawal)
        this.onRequest(
          (this.lastRequest = {
            value: requests.values[request],
            at,
            tick,
            deadline: (times?.[request] ?? at.time) + this.options.within,
            place: request++,
            number: this.count++,
            settled: false,
          }),
        );
      else if (nextAnswer <= nextWithdrawal)
        this.onAnswer(
          (this.lastAnswer = { value: answers.values[answer], at, tick, place: answer++ }),
          hasOrder ? 0 : asked.length,
        );
      else this.onWithdrawal!(withdrawals.values[withdrawal++]);
    }
    return true;
  }

  protected matches(request: Timed, answer: Timed): boolean {
    const { match, owner } = this.options;
    const result = match ? match(request.value, answer.value) : equal(request.value, answer.value);
    if (typeof result !== 'boolean')
      wrongType(`${owner}: the result of match`, 'a boolean', result, 'Return whether the two belong together.');
    this.hasMatched ||= result;
    return result;
  }

  protected request(request: Request): Mention {
    return firstMention(this.options.requests, request);
  }

  /** A request in a sentence that has named one already. */
  protected otherRequest(request: Request): Mention {
    return laterMention(this.options.requests, request);
  }

  protected answer(answer: Picked): Mention {
    return firstMention(this.options.answers, answer);
  }

  /** A complaint about a request or an answer without a partner, and the advice on `match` if that is a likely cause. */
  protected unpaired(complaint: Statement, request = this.lastRequest): Statement {
    const { lastAnswer: answer, options } = this;
    if (options.match || this.hasMatched || !request || !answer || answer.at.index < request.at.index) return complaint;
    if (!differInShape(request.value, answer.value)) return complaint;
    const parts = [
      '\nAn answer must equal its request, but ',
      { value: answer.value },
      ' is of another form than ',
      { value: request.value },
      '.\nIf they belong together, pass the option match: (request, answer) => boolean.',
    ];
    return joined(complaint, { parts, records: [] });
  }

  /** The words for a request that has waited too long, or until the end. */
  protected unanswered(request: Request, isLate: boolean): Statement {
    const [mention, { within }] = [this.request(request), this.options];
    const complaint = isLate
      ? state`${mention} was not answered within ${duration(within)}.`
      : within === UNBOUNDED
        ? state`${mention} was never answered.`
        : state`${mention} had no answer yet when the run ended.`;
    return this.unpaired(complaint, request);
  }
}
