import { misuse } from '../../../arguments/checks.js';
import { UNBOUNDED } from '../../../host/fast-globals.js';
import { plural } from '../../../printing/print.js';
import { equal } from '../../../values/equality.js';
import type { RuleSetting, Statement, When } from '../../syntax/rule-definition.js';
import type { Picked } from '../sources.js';
import { joined, state } from '../wording.js';
import { OpenRequests, type Request } from './open-requests.js';
import { Pairs } from './pairs.js';
import { RequestAnswerState, type AnswerRuleOptions } from './request-answer-state.js';

/** Without `match` no pair is ever undone, and this many of the latest are kept for a report to name. */
const KEPT_FOR_REPORTS = 128;
/** How many pairs are looked at for an exchange that no verdict needs yet. */
const QUICK_SEARCH = 256;

/** Gives each answer a request of its own, so that as many as can be have one, and the oldest first. */
abstract class Pairing extends RequestAnswerState {
  protected readonly open: OpenRequests;
  protected readonly pairs: Pairs;
  /** Whether a search has needed more pairs than are kept. */
  protected isUnsure = false;

  constructor(
    options: AnswerRuleOptions,
    private readonly limits: RuleSetting,
  ) {
    super(options);
    const { match } = options;
    const fits = (request: Request, answer: Picked): boolean =>
      answer.at.time <= request.deadline && this.matches(request, answer);
    this.open = new OpenRequests(limits.mostPending);
    this.pairs = new Pairs(Math.max(KEPT_FOR_REPORTS, match ? limits.history : 0), fits, match && this.open);
  }

  override get size(): number {
    return this.open.size;
  }

  protected onRequest(request: Request): void {
    this.open.add(request);
  }

  /** An open request that an answer fits. */
  protected abstract directFor(answer: Picked): Request | undefined;

  /** Settles a request for an answer, and tells whether there was one. `wantsOldest` makes it try an exchange for an older one. */
  protected pair(answer: Picked, wantsOldest: boolean): boolean {
    const { open, pairs, options } = this;
    const direct = options.match ? this.directFor(answer) : open.findEqual(answer.value);
    if (direct) this.hasMatched = true;
    const couldTake = (request: Request): boolean =>
      answer.at.time <= request.deadline && this.matches(request, answer);
    const looksFurther = options.match && (direct === undefined || (wantsOldest && direct !== open.oldest));
    const older = looksFurther ? open.list(direct?.number) : [];
    const exchange =
      older.length > 0 ? pairs.findExchange(older, couldTake, direct ? QUICK_SEARCH : UNBOUNDED) : undefined;
    const settled = exchange?.open ?? direct;
    this.isUnsure ||= settled === undefined && older.length > 0 && pairs.wasCut;
    if (settled === undefined) return false;
    exchange?.apply();
    open.settle(settled);
    pairs.add({ request: exchange?.leftOver ?? settled, answer, after: this.count });
    return true;
  }

  /** Gives a request that is out of time an earlier answer, if the request which has that can still get another. */
  protected rescue(request: Request): boolean {
    const { pairs, open } = this;
    if (this.options.match === undefined) return false;
    const exchange = pairs.findExchange([request], ({ deadline }) => deadline > request.deadline);
    this.isUnsure ||= exchange === undefined && pairs.wasCut;
    if (exchange === undefined) return false;
    exchange.apply();
    open.settle(request);
    open.reopen(exchange.leftOver);
    return true;
  }

  /** Throws if a failure could be owed to the pairs that were forgotten. */
  protected checkSure(): void {
    if (!this.isUnsure) return;
    const problem = `${this.options.owner} needs more than the ${plural(this.limits.history, 'answer')} that are kept to tell which is for which request.`;
    throw misuse(new RangeError(`${problem} Make match stricter, or raise the history option.`));
  }
}

/** The state of `eachAnswered`. */
export class EachAnswered extends Pairing {
  constructor(
    options: AnswerRuleOptions,
    setting: RuleSetting,
    private readonly start: When,
  ) {
    super(options, setting);
  }

  override get demand(): Request | undefined {
    return this.open.oldest;
  }

  override get dueTime(): number {
    return this.open.oldest?.deadline ?? UNBOUNDED;
  }

  /** An older start has all the requests of a newer one to answer. With `match`, their numbers do not show which are open. */
  override get strictness(): number {
    const { size } = this.open;
    return size === 0 ? -UNBOUNDED : this.options.match ? -this.start.index : size;
  }

  override demandsUpTo(index: number): number {
    return this.open.list().filter(({ at }) => at.index <= index).length;
  }

  protected override unfinished(): Statement {
    return this.complaint(false);
  }

  protected override expire(): void {
    if (!this.rescue(this.open.oldest!)) this.fail(() => this.complaint(true));
  }

  protected directFor(answer: Picked): Request | undefined {
    return this.open.find(request => this.matches(request, answer), UNBOUNDED);
  }

  protected onAnswer(answer: Picked): void {
    this.pair(answer, true);
  }

  protected override onWithdrawal(value: unknown): void {
    const { open, pairs, now } = this;
    for (let request; (request = open.findEqual(value));) open.settle(request);
    if (this.options.match === undefined) return;
    // One that is withdrawn in time did not need the answer that it took, which may serve another.
    const isWithdrawn = (request: Request): boolean => now <= request.deadline && equal(request.value, value);
    for (let exchange; (exchange = pairs.findExchange(open.list(), isWithdrawn));) {
      exchange.apply();
      open.settle(exchange.open);
    }
    this.isUnsure ||= pairs.wasCut;
  }

  private complaint(isLate: boolean): Statement {
    this.checkSure();
    const request = this.open.oldest!;
    const unanswered = this.unanswered(request, isLate);
    const taken = this.pairs.findLast(({ answer, after }) => request.number < after && this.matches(request, answer));
    return taken
      ? joined(unanswered, state`\n${this.answer(taken.answer)} is the answer to ${this.otherRequest(taken.request)}.`)
      : unanswered;
  }
}

/** The state of `onlyAnswers`. */
export class OnlyAnswers extends Pairing {
  protected directFor(answer: Picked): Request | undefined {
    return this.open.findAny(request => this.matches(request, answer));
  }

  protected onAnswer(answer: Picked): void {
    if (this.pair(answer, false)) return;
    this.checkSure();
    const used = this.pairs.findLast(({ request }) => this.matches(request, answer));
    this.fail(() =>
      used
        ? state`${this.answer(answer)} is one answer too many: ${this.request(used.request)} was answered at ${used.answer.at}.`
        : this.unpaired(state`${this.answer(answer)} answers no earlier request.`),
    );
  }
}
