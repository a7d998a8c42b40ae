import { PRINTED_AS, print } from '../../printing/print.js';
import type { Entry } from '../core/event-types.js';
import type { Outcome } from '../core/player.js';
import type { Receiver, SteppedCall } from '../stepped/call.js';
import type { Ending, Written } from '../stepped/chunks.js';
import { joinBytes } from '../stepped/pieces.js';
import { shadow } from './body-bytes.js';
import { readBody } from './body-reader.js';
import { parseBody } from './body-text.js';
import { fetchFailed, type AnswerListener } from './fetch.js';
import { NO_BODY, errorAnswer, type Answer } from './reply.js';
import { httpCallOf, type Sent } from './request.js';
import type { HttpActivity, HttpCall, HttpCallScript, HttpFailure } from './script.js';
import { hasBody } from './statuses.js';

/** What can happen at a fake HTTP server. */
export type HttpEvent = Exclude<keyof HttpActivity, 'open' | 'openCalls'>;

/** What a call needs of its fake. */
export interface Server {
  readonly hasState: boolean;
  /** The calls whose bodies come after their headers, and that the subject has neither read nor cancelled. */
  readonly unreadBodies: Set<number>;
  nextCall(request: HttpCall, receiver: Receiver<Uint8Array>): SteppedCall<Uint8Array>;
  /** Runs `respond`, and tells of its outcome when that is there. It does not if the test is faulty. */
  respond(request: HttpCall, onOutcome: (outcome: Outcome<Answer>) => void): void;
  write(id: number, call: SteppedCall<Uint8Array>, written: Written<Uint8Array>): void;
  note(kind: HttpEvent, entry: Entry, isUnlisted?: boolean): void;
  noteBadLuck(option: string, what: string): void;
  misused(error: Error): void;
  after(ticks: number, work: () => void): void;
}

const HANDLE_AT_ANSWER = "handleAt: 'answer'";

const without = (failure: HttpFailure): string => `failures to a list without ${print(failure)}`;

const socketError = (message: string, code: string): Error => Object.assign(new Error(message), { code });

/** The server's side of one HTTP call. */
export class Exchange implements Receiver<Uint8Array> {
  private readonly request: HttpCall;
  private readonly call: SteppedCall<Uint8Array>;
  private readonly script: HttpCallScript;
  private readonly pieces: Uint8Array[] = [];
  private isHandled = false;
  /** Whether the latency is over, and the answer may be sent. */
  private isDue = false;
  private outcome: Outcome<Answer> | undefined = undefined;
  /** Set once its head has been sent. */
  private answer: Answer | undefined = undefined;
  /** Whether it comes whole and in one tick, so that a timeline need show only its end. */
  private isPlain = false;
  private stopReading: (() => void) | undefined = undefined;

  constructor(
    private readonly id: number,
    private readonly sent: Sent,
    private readonly server: Server,
    private readonly listener: AnswerListener,
  ) {
    this.request = httpCallOf(sent);
    this.call = server.nextCall(this.request, this);
    this.script = this.call.script as HttpCallScript;
  }

  /** Returns what cancels the call. */
  start(leastLatency: number): () => void {
    const { id, request, server, call } = this;
    const { latency, handledAfter } = this.script;
    server.note('started', { id, request });
    if (handledAfter !== undefined) server.after(handledAfter, () => this.handleEarly());
    call.wait(Math.max(latency, leastLatency), () => this.onDue());
    return () => call.cancel();
  }

  piece(message: Uint8Array): void {
    const { id, request } = this;
    this.pieces.push(message);
    this.server.note('received', { id, request, message }, this.isPlain);
    this.listener.piece(message);
  }

  end(ending: Ending): void {
    const { id, request, answer, server } = this;
    this.dropBody();
    if (ending === 'complete') {
      const { status, headers } = answer!;
      const type = headers.get('content-type') ?? undefined;
      const entry: Record<string, unknown> = { id, request, status };
      if (this.pieces.length > 0) entry.response = parseBody(joinBytes(this.pieces), type, type === undefined);
      server.note(status < 400 ? 'answered' : 'failed', entry);
      return this.listener.end(ending);
    }
    const error = answer ? new TypeError('terminated', { cause: ending.error }) : fetchFailed(ending.error);
    const isCutOff = this.call.breakdown !== undefined && ending.error === this.call.breakdown.error;
    if (isCutOff) server.noteBadLuck(without('truncated'), `the body of call #${id} was cut off`);
    // A cause of our own making would only lengthen a report.
    if (isCutOff || this.failsAtOnce) shadow(error, { [PRINTED_AS]: `TypeError("${error.message}")` });
    server.note('failed', { id, request, error });
    this.listener.end({ error });
  }

  cancelled(): void {
    const { id, request, server } = this;
    server.note('cancelled', { id, request });
    server.unreadBodies.delete(id);
    this.dropBody();
    // A request that has been sent arrives. Only with a state does the script say whether it takes effect.
    if (!server.hasState && !this.isHandled && !this.failsAtOnce) server.after(0, () => this.handle());
  }

  private get failsAtOnce(): boolean {
    const { error } = this.script;
    return error !== undefined && error !== 'truncated';
  }

  private handleEarly(): void {
    const despite = !this.call.isOpen ? 'although it was cancelled' : this.failsAtOnce && 'although it was to fail';
    if (this.server.hasState)
      this.server.noteBadLuck(HANDLE_AT_ANSWER, `call #${this.id} took effect ${despite || 'before its answer'}`);
    this.handle();
  }

  private handle(): void {
    if (this.isHandled) return;
    this.isHandled = true;
    const { id, request, server } = this;
    if (server.hasState) server.note('handled', { id, request });
    // The server may keep its request, and change it.
    server.respond(httpCallOf(this.sent), outcome => {
      this.outcome = outcome;
      if (!this.call.isOpen || this.failsAtOnce) this.dropBody();
      else if (this.isDue) this.call.wait(0, () => this.send(outcome));
    });
  }

  private onDue(): void {
    const { error, retryAfter } = this.script;
    if (this.failsAtOnce) {
      const what = error === 'network' ? 'met a network error' : `got a ${error}`;
      this.server.noteBadLuck(without(error!), `call #${this.id} ${what}`);
      if (typeof error === 'number') this.send({ value: errorAnswer(error, retryAfter) });
      else this.send({ error: socketError('read ECONNRESET', 'ECONNRESET') });
      return;
    }
    this.handle();
    this.isDue = true;
    if (this.outcome) this.send(this.outcome);
  }

  private send(outcome: Outcome<Answer>): void {
    const { id, call, server } = this;
    if ('error' in outcome) return call.end(outcome);
    const answer = outcome.value;
    const { status, body } = answer;
    if (status === 0) return call.end({ error: new Error('respond returned Response.error()') });
    const isBodiless = !hasBody(this.sent.method, status);
    // Code acts on such a status at once, as by a retry, and rules have to see the failure before that.
    call.isHurried = isBodiless || status >= 300;
    const write = (written: Written<Uint8Array>): void => {
      if (!call.isOpen) return;
      server.write(id, call, written);
      if (this.answer === undefined) this.sendHead(answer);
    };
    if (isBodiless || 'chunks' in body) return write(isBodiless ? NO_BODY : (body as Written<Uint8Array>));
    const soon = (work: () => void): void => void (call.isOpen && server.after(0, work));
    this.stopReading = readBody(body, { write, soon, misused: error => server.misused(error) });
  }

  private sendHead(answer: Answer): void {
    const { id, request, call, script } = this;
    const isEmpty = call.written === 0 && call.ending === 'complete';
    if (script.error === 'truncated' && !call.isHurried && !isEmpty)
      call.breakdown = {
        error: socketError('other side closed', 'UND_ERR_SOCKET'),
        after: script.failAfter ?? 0,
        loses: 1,
      };
    call.isHurried ||= isEmpty;
    this.isPlain =
      call.ending === 'complete' && (call.isHurried || (call.written === 1 && call.nextGap === 0 && !call.breakdown));
    this.answer = answer;
    this.server.note('responded', { id, request, status: answer.status }, this.isPlain);
    const { unreadBodies } = this.server;
    if (!call.isHurried) unreadBodies.add(id);
    this.listener.head(answer, () => unreadBodies.delete(id));
    call.stepLater();
  }

  /** Tells a stream of the server's that nobody will read more of it. */
  private dropBody(): void {
    const { outcome, stopReading } = this;
    if (stopReading) return stopReading();
    if (outcome && 'value' in outcome && 'cancel' in outcome.value.body)
      outcome.value.body.cancel().catch(() => undefined);
  }
}
