import { UNBOUNDED } from '../../../host/fast-globals.js';
import type { RuleSetting, Statement } from '../../syntax/rule-definition.js';
import { remember } from '../limits.js';
import type { Picked } from '../sources.js';
import { state } from '../wording.js';
import { OpenRequests, type Request } from './open-requests.js';
import { RequestAnswerState, type AnswerRuleOptions } from './request-answer-state.js';

/** How many of the latest requests are kept after they have ceased to matter, for a report to name. */
const KEPT_FOR_REPORTS = 128;

/** The state of `inOrder`. Each answer takes the oldest request that it can, and passes over those before that. */
export class InOrder extends RequestAnswerState {
  private readonly open: OpenRequests;
  private readonly closed: { request: Request; overtakenBy: Request | undefined }[] = [];

  constructor(options: AnswerRuleOptions, { mostPending }: RuleSetting) {
    super(options);
    this.open = new OpenRequests(mostPending);
  }

  protected onRequest(request: Request): void {
    this.open.add(request);
  }

  protected onAnswer(answer: Picked): void {
    const { open, closed } = this;
    const request = open.find(each => this.matches(each, answer), UNBOUNDED);
    if (request === undefined) return this.fail(() => this.complaint(answer));
    for (let oldest; !request.settled && (oldest = open.oldest!);) {
      open.settle(oldest);
      remember(closed, { request: oldest, overtakenBy: oldest === request ? undefined : request }, KEPT_FOR_REPORTS);
    }
  }

  private complaint(answer: Picked): Statement {
    const fitting = this.closed.filter(({ request }) => this.matches(request, answer));
    const late = fitting.findLast(({ overtakenBy }) => overtakenBy);
    if (late)
      return state`${this.request(late.overtakenBy!)} was answered before ${this.otherRequest(late.request)}.\nThe late answer was ${this.answer(answer)}.`;
    if (fitting.length > 0)
      return state`${this.answer(answer)} is a second answer to ${this.request(fitting[fitting.length - 1].request)}.`;
    return this.unpaired(state`${this.answer(answer)} answers no request since the last that was answered.`);
  }
}

/** The state of `neverStale`. */
export class NeverStale extends RequestAnswerState {
  private readonly recent: Request[] = [];

  protected onRequest(request: Request): void {
    remember(this.recent, request, KEPT_FOR_REPORTS);
  }

  protected onAnswer(answer: Picked, maybeBefore: number): void {
    const { recent } = this;
    const own = recent.findLast(request => this.matches(request, answer));
    if (own === undefined) this.fail(() => this.unpaired(state`${this.answer(answer)} answers no recent request.`));
    else if (own.number < this.count - 1 - maybeBefore)
      this.fail(
        () =>
          state`${this.answer(answer)} answers ${this.request(own)}, but the newest request was ${this.otherRequest(recent[recent.length - 1])}.`,
      );
  }
}
