import { checkOptions, misuse } from '../../arguments/checks.js';
import type { Patch } from '../../clock/patches/patch.js';
import { shared } from '../../host/platform.js';
import { NO_RECORDS } from '../../prefix/prefix.js';
import { print } from '../../printing/print.js';
import { hasMethod } from '../../values/kinds.js';
import { callsReached } from '../core/call-player.js';
import { CALL_EVENTS, type Entry, type EventTypes } from '../core/event-types.js';
import { holdsArbitrary } from '../core/holds-arbitrary.js';
import type { FakeKind, Outcome } from '../core/player.js';
import { SteppedPlayer, measureSteps, steppedData, steppedOptions } from '../stepped/player.js';
import { textIn } from './body-text.js';
import { Exchange, type HttpEvent, type Server } from './exchange.js';
import { fetchOn, type AnswerListener } from './fetch.js';
import { lentClasses } from './platform.js';
import { answerOf, isReply, type Answer } from './reply.js';
import type { Sent } from './request.js';
import { scriptedHttp, type Http, type HttpCall, type HttpCallScript, type HttpScript } from './script.js';

type Script = HttpScript<unknown>;

const WIDEST_PIECE = 28;
const WIDEST_ERROR = 200;
const ABOUT_UNREAD_BODIES =
  'A call is open, and can still fail, until its body has arrived. Read the body, or end the call with response.body.cancel().';
/** About how many timers fire in the time that the platform's classes take for a call. The poller of `npm run bench` moves with it. */
const FIRINGS_PER_CALL = 40;

const withStatus =
  (verb: string) =>
  ({ id, status }: Entry): string =>
    `${verb} #${id as number}${status === undefined ? '' : ` (${status as number})`}`;

const pieceLabel = ({ id, message }: Entry): string =>
  `piece #${id as number}: ${print(textIn(message as Uint8Array), WIDEST_PIECE)}`;

const EVENTS: EventTypes<HttpEvent> = {
  ...CALL_EVENTS,
  handled: { look: 'call', label: 'handle' },
  responded: { look: 'call', label: withStatus('headers') },
  received: { look: 'record', label: pieceLabel, tally: 'messages' },
  answered: { look: 'record', label: withStatus('answer'), field: 'response', opens: -1, role: 'answer' },
  failed: { ...CALL_EVENTS.failed, label: withStatus('fail') },
};

/** The `fetch` of each fake of the running case, by the fake's name. */
const running = shared<Record<string, typeof fetch | undefined>>('fetches', Object.create(null) as never);

/** Plays the script of a fake HTTP server. */
class HttpPlayer extends SteppedPlayer<Script, HttpEvent> {
  protected readonly events = EVENTS;
  protected override readonly sharesValues = false;
  private created: Outcome | undefined = undefined;
  private isOver = false;
  private leastLatency = 0;
  private refusal: Error | undefined = undefined;

  private readonly server: Server = {
    hasState: this.script.state !== undefined,
    unreadBodies: new Set(),
    nextCall: (request, receiver) => this.nextCall(request, receiver),
    respond: (request, onOutcome) =>
      this.respond(request, outcome => {
        this.host.warnings.noteStatus(this.name, request, 'value' in outcome ? outcome.value.status : 0);
        onOutcome(outcome);
      }),
    write: (id, call, written) => this.write(id, call, written),
    note: (kind, entry, isUnlisted) => this.note(kind, entry, isUnlisted),
    noteBadLuck: (option, what) => this.noteBadLuck(option, what),
    misused: error => this.host.errors.fail('A fakeHttp was misused', error, true),
    after: (ticks, work) => this.after(ticks, work),
  };

  private readonly fetchInCase = fetchOn({
    send: (sent, listener) => this.send(sent, listener),
    onAbort: (signal, listener) => this.onAbort(signal, listener),
    refused: error => void (this.refusal ??= error),
  });

  readonly fake = Object.defineProperty(
    {
      fetch: (input, init) => (this.isOver ? this.fetchOfLaterCase() : this.fetchInCase)(input, init),
    } as Http<unknown>,
    'state',
    { enumerable: true, get: () => this.state },
  );

  override get patches(): readonly Patch[] {
    const { fetch } = this.fake;
    return [[globalThis, 'fetch', fetch], [running, this.name, fetch], ...lentClasses()];
  }

  override get notes(): readonly string[] {
    const [unread] = this.server.unreadBodies;
    return [
      ...(this.refusal ? [`fetch refused a request, and made no call: ${print(this.refusal, WIDEST_ERROR)}.`] : []),
      ...(unread === undefined ? [] : [`the body of call #${unread} was never read. ${ABOUT_UNREAD_BODIES}`]),
    ];
  }

  override dispose(): void {
    super.dispose();
    this.isOver = true;
  }

  protected shown(): object {
    return {
      started: NO_RECORDS,
      handled: NO_RECORDS,
      responded: NO_RECORDS,
      received: NO_RECORDS,
      answered: NO_RECORDS,
      failed: NO_RECORDS,
      cancelled: NO_RECORDS,
      open: this.open,
    };
  }

  /** It is made on first use, when the clock of the case is in place. */
  private get state(): unknown {
    const { state } = this.script;
    const created = state && (this.created ??= this.callUserCode('state', state));
    return created && 'value' in created ? created.value : undefined;
  }

  /** A client that is made once, in the first case, keeps that case's `fetch`. */
  private fetchOfLaterCase(): typeof fetch {
    const later = running[this.name];
    if (later && later !== this.fake.fetch) return later;
    const problem = `The fetch of ${this.name} was called after its case. Make the client inside the subject.`;
    return () => Promise.reject(misuse(new TypeError(problem)));
  }

  private send(sent: Sent, listener: AnswerListener): () => void {
    this.work += FIRINGS_PER_CALL;
    // A long poll asks again at once, and is no endless loop on a real network.
    if (this.host.clock.isInZeroDelayLoop && this.started >= this.script.calls.length) this.leastLatency = 1;
    return new Exchange(this.started, sent, this.server, listener).start(this.leastLatency);
  }

  private respond(request: HttpCall, onOutcome: (outcome: Outcome<Answer>) => void): void {
    const settle = (result: () => unknown): void => {
      const outcome = this.callUserCode('respond', () => this.answerOf(result()));
      if (outcome) onOutcome(outcome);
    };
    const { state } = this;
    const outcome = this.callUserCode('respond', () => this.script.respond(request, state));
    if (outcome === undefined || 'error' in outcome) return outcome && onOutcome(outcome);
    if (!hasMethod(outcome.value, 'then')) return settle(() => outcome.value);
    (outcome.value as PromiseLike<unknown>).then(
      result => settle(() => result),
      (error: unknown) =>
        settle(() => {
          throw error;
        }),
    );
  }

  private answerOf(result: unknown): Answer {
    if (holdsArbitrary(isReply(result) ? result.body : result)) this.host.warnings.noteArbitraryResponse(this.name);
    return answerOf(result);
  }
}

/** `fakeHttp` and `scriptedHttp`. */
export const httpKind: FakeKind<Script, HttpEvent> = {
  events: EVENTS,
  play: (name, script, host) => new HttpPlayer(name, script, host),
  replacesFetch: true,
  measure: measureSteps,
  reached: callsReached,
  dataOf: steppedData,
  fromData(data) {
    checkOptions('a fakeHttp', data, ['calls', 'latency', 'gap']);
    const { calls, ...options } = data;
    return { ...scriptedHttp<unknown>(() => undefined, calls as HttpCallScript[], options), respond: undefined! };
  },
  fixedForm: (script, suffix) => ({
    callee: 'scriptedHttp',
    args: [`respondTo${suffix}`, script.calls],
    options: [...(script.state ? [`state: create${suffix}`] : []), ...steppedOptions(script)],
    functions: [`respondTo${suffix}`, ...(script.state ? [`create${suffix}`] : [])],
  }),
};
