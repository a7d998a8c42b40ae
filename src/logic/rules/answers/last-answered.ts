import { UNBOUNDED } from '../../../host/fast-globals.js';
import { equal } from '../../../values/equality.js';
import type { Statement } from '../../syntax/rule-definition.js';
import type { Picked } from '../sources.js';
import type { Request } from './open-requests.js';
import { RequestAnswerState } from './request-answer-state.js';

/** With `distinct`, an answer is recognised if it is to one of this many of the latest requests. */
const RECENT_REQUESTS = 64;

const placeOf = (request: Request | undefined): string => (request ? `${request.at.index}.${request.place}` : '');

/** The state of `lastAnswered`. */
export class LastAnswered extends RequestAnswerState {
  /** The newest request, unless it has had an answer of its own or was withdrawn. */
  private newest: Request | undefined = undefined;
  /** With `distinct`: the latest requests, the last of them that was answered, and whether `newest` equals that. */
  private readonly recent: Request[] = [];
  private answered: Request | undefined = undefined;
  private isRepeat = false;

  override get demand(): Request | undefined {
    return this.isRepeat ? undefined : this.newest;
  }

  override get dueTime(): number {
    return this.demand?.deadline ?? UNBOUNDED;
  }

  override get strictness(): number | undefined {
    return this.options.distinct ? undefined : super.strictness;
  }

  override summary(): string {
    return [this.newest, this.answered, this.recent[0]].map(placeOf).join();
  }

  protected override unfinished(): Statement {
    return this.unanswered(this.newest!, false);
  }

  protected override expire(): void {
    this.fail(() => this.unanswered(this.newest!, true));
  }

  protected override onWithdrawal(value: unknown): void {
    if (this.newest && equal(this.newest.value, value)) this.newest = undefined;
  }

  protected onRequest(request: Request): void {
    this.newest = request;
    if (!this.options.distinct) return;
    if (this.recent.push(request) > RECENT_REQUESTS) this.recent.shift();
    this.noteRepeat();
  }

  protected onAnswer(answer: Picked): void {
    if (this.newest && this.matches(this.newest, answer)) this.newest = undefined;
    if (!this.options.distinct) return;
    // A late answer to another request takes the place of the one that a repeat relied on.
    this.answered = this.recent.findLast(request => this.matches(request, answer)) ?? this.answered;
    this.noteRepeat();
    if (this.now > this.dueTime) this.expire();
  }

  private noteRepeat(): void {
    const { newest, answered } = this;
    this.isRepeat = newest !== undefined && answered !== undefined && equal(newest.value, answered.value);
  }
}
