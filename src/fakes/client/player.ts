import { Observable, Subscription, from, share, throwError, type ObservableInput, type Subscriber } from 'rxjs';
import { checkFunction, checkOptions, misuse, wrongType } from '../../arguments/checks.js';
import { NO_RECORDS } from '../../prefix/prefix.js';
import { takesSecondArgument } from '../../values/function-parameters.js';
import { hasMethod, isObject } from '../../values/kinds.js';
import { withFields } from '../../values/with-fields.js';
import { CALL_EVENTS, type EventTypes } from '../core/event-types.js';
import type { FakeHost } from '../core/fake-host.js';
import type { FakeKind } from '../core/player.js';
import { SchedulePlayer, type Schedule } from '../core/schedule-player.js';
import type { Call } from '../service/script.js';
import { scriptedClient, type CallerScript, type ClientScript, type Reply } from './script.js';

type Script = ClientScript<unknown>;
type Serve = (request: unknown, options?: { signal: AbortSignal }) => unknown;
type AnyReply = Reply<unknown, unknown> & { readonly aborted?: true };

const EVENTS = {
  ...CALL_EVENTS,
  received: { look: 'record', label: 'reply', field: 'message', isUnlisted: true },
  completed: { look: 'complete', label: 'complete', opens: -1 },
} satisfies EventTypes<string>;

type ClientEvent = keyof typeof EVENTS;

/** The subscription to what `client(serve)` or `client.promise(serve)` returned. */
interface Session {
  readonly serve: Serve;
  readonly servesPromises: boolean;
  readonly output: Subscriber<AnyReply>;
}

/** One caller, from its call on. */
interface Caller {
  readonly call: Call<unknown>;
  /** Closed once its reply has ended, or it has left. */
  readonly life: Subscription;
  /** Tells the subject that it has left. */
  letGo?: () => void;
  end(kind: ClientEvent, failure?: { error: unknown }): void;
  /** Emits what it got, from inside which the next caller may call. */
  pass(reply: AnyReply): void;
  /** Told that it has got a value, and more may come. */
  afterValue(): void;
}

/** Whether a function failed for lack of the `{ signal }` that only `client.promise` passes. */
function missedSignal(serve: Serve, error: unknown): boolean {
  const message = isObject(error) && error.name === 'TypeError' ? String(error.message) : '';
  return message.includes("'signal'") && message.includes('undefined') && takesSecondArgument(serve);
}

/** The places in the script of the callers that have a time. */
function scheduleOf({ callers }: Script): Schedule<number> {
  let tick = 0;
  return callers.flatMap((caller, place) => {
    if (!('after' in caller)) return [];
    tick += caller.after;
    return [[tick, place] as const];
  });
}

/** Plays a client script. */
class ClientPlayer extends SchedulePlayer<Script, ClientEvent, number> {
  protected readonly events = EVENTS;
  readonly fake = Object.assign((serve: Serve) => this.repliesOf(serve, false), {
    promise: (serve: Serve) => this.repliesOf(serve, true),
  });

  private session: Session | undefined = undefined;
  private hadOrdinaryReply = false;

  constructor(name: string, script: Script, host: FakeHost) {
    super(name, script, host, scheduleOf(script));
    // Shrinking uses the requests again, so changes that the subject makes to them must be undone.
    host.snapshots.take(
      script.callers.map(({ request }) => request),
      0,
    );
  }

  override get everSubscribed(): boolean {
    return this.session !== undefined;
  }

  protected shown(): object {
    return { started: NO_RECORDS, cancelled: NO_RECORDS, completed: NO_RECORDS, failed: NO_RECORDS, open: this.open };
  }

  private repliesOf(serve: Serve, servesPromises: boolean): Observable<AnyReply> {
    checkFunction(`The argument of ${this.name}${servesPromises ? '.promise' : ''}`, serve);
    return new Observable<AnyReply>(output => this.attach({ serve, servesPromises, output })).pipe(share());
  }

  private attach(session: Session): void {
    if (this.session && !this.session.output.closed)
      return this.refuse(
        `${this.name} was given two functions to call at once. Call it once and use the result twice, or add a second fakeClient.`,
      );
    this.session = session;
  }

  private refuse(message: string): void {
    this.host.errors.fail('A client was misused', misuse(new TypeError(message)), true);
  }

  protected perform(place: number): void {
    const { session } = this;
    if (session === undefined || session.output.closed) return;
    const caller = this.startCaller(place, session);
    if (session.servesPromises) this.awaitReply(caller, session.serve);
    else this.subscribeToReply(caller, session.serve);
  }

  private startCaller(place: number, { output, servesPromises }: Session): Caller {
    const { request, leaveAfter } = this.script.callers[place];
    const call = { id: this.started++, request };
    const life = new Subscription();
    const end: Caller['end'] = (kind, failure) => {
      if (life.closed) return;
      life.unsubscribe();
      this.note(kind, withFields(call, failure ?? {}));
      if (kind === 'cancelled') this.failOnThrow(call.id, () => caller.letGo?.());
    };
    const cancel = (): void => end('cancelled');
    const leave = (when: string): void => {
      if (!life.closed) this.noteBadLuck('leaves: false', `caller #${call.id} left ${when}`);
      cancel();
    };
    let follower = this.script.callers.at(place + 1);
    const pass: Caller['pass'] = reply => {
      if (!reply.aborted && !this.hadOrdinaryReply) this.host.warnings.noteReply(this.name, reply);
      this.hadOrdinaryReply ||= !reply.aborted && reply.kind !== 'error';
      output.next(reply);
      const isEnd = servesPromises || reply.kind !== 'value';
      if (output.closed || !follower || !('inside' in follower) || (follower.inside === 'end' && !isEnd)) return;
      follower = undefined;
      this.scriptedCalls++;
      this.noteBadLuck('reentrant: false', `caller #${this.started} called from inside the reply to #${call.id}`);
      this.perform(place + 1);
    };
    const afterValue = (): void => {
      if (leaveAfter === 'value') leave('on its first value');
    };
    const caller: Caller = { call, life, end, pass, afterValue };
    this.note('started', { ...call });
    output.add(cancel);
    life.add(() => output.remove(cancel));
    if (typeof leaveAfter === 'number') {
      const timer = this.after(leaveAfter, () => leave(`after ${this.timeOf(leaveAfter)}`));
      life.add(() => timer.cancel());
    }
    return caller;
  }

  private subscribeToReply(caller: Caller, serve: Serve): void {
    const { call, life } = caller;
    const { id, request } = call;
    const reply = this.replyTo(request, serve);
    // Serving may have ended the output.
    if (life.closed) return;
    // The caller's own subscriber, since it may leave before `subscribe` has returned.
    new Observable(subscriber => {
      caller.letGo = subscriber.unsubscribe.bind(subscriber);
      this.failOnThrow(id, () => reply.subscribe(subscriber));
    }).subscribe({
      next: value => {
        this.note('received', { id, request, message: value });
        caller.pass({ id, request, kind: 'value', value });
        caller.afterValue();
      },
      error: (error: unknown) => {
        // As an outcome, it would count as an answer.
        if (missedSignal(serve, error))
          return this.refuse(`${this.name}(serve) passes no signal. Write ${this.name}.promise(serve).`);
        caller.end('failed', { error });
        caller.pass({ id, request, kind: 'error', value: error });
      },
      complete: () => {
        if (life.closed) return;
        caller.end('completed');
        caller.pass({ id, request, kind: 'complete' });
      },
    });
  }

  private awaitReply(caller: Caller, serve: Serve): void {
    const { id, request } = caller.call;
    const controller = new AbortController();
    caller.letGo = controller.abort.bind(controller, undefined);
    const settle = (kind: 'value' | 'error', value: unknown): void => {
      if (caller.life.closed) return caller.pass({ id, request, kind, value, aborted: true });
      if (kind === 'value') this.note('received', { id, request, message: value });
      if (kind === 'value') caller.end('completed');
      else caller.end('failed', { error: value });
      caller.pass({ id, request, kind, value });
    };
    let result: unknown;
    try {
      result = serve(request, { signal: controller.signal });
    } catch (error) {
      return settle('error', error);
    }
    if (!hasMethod(result, 'then')) return this.refuseAsPromise(result);
    Promise.resolve(result).then(
      value => settle('value', value),
      (error: unknown) => settle('error', error),
    );
  }

  private refuseAsPromise(result: unknown): void {
    const cure = hasMethod(result, 'subscribe')
      ? `For an observable, write ${this.name}(serve).`
      : 'Return the promise, or make the function async.';
    const what = `The result of the function that ${this.name}.promise was given`;
    this.callUserCode('serve', () => wrongType(what, 'a promise', result, cure));
  }

  /** A real caller would get what a teardown throws, from `unsubscribe` or `subscribe`. */
  private failOnThrow(id: number, action: () => unknown): void {
    try {
      action();
    } catch (error) {
      this.host.errors.fail(`A teardown threw when the subscription of caller #${id} of ${this.name} ended`, error);
    }
  }

  /** What `serve` throws is that caller's error, as under `defer`. */
  private replyTo(request: unknown, serve: Serve): Observable<unknown> {
    let result: ObservableInput<unknown>;
    try {
      result = serve(request) as ObservableInput<unknown>;
    } catch (error) {
      return throwError(() => error);
    }
    const what = `The result of the function that ${this.name} was given`;
    const outcome = this.callUserCode('serve', () => {
      try {
        return from(result);
      } catch {
        return wrongType(what, 'an observable or a promise', result, 'Wrap a plain value in of().');
      }
    });
    return outcome && 'value' in outcome ? outcome.value : new Observable();
  }
}

/** `fakeClient` and `scriptedClient`. */
export const clientKind: FakeKind<Script, ClientEvent> = {
  events: EVENTS,
  play: (name, script, host) => new ClientPlayer(name, script, host),
  needsSubscriber: true,
  scheduleOf,
  measure(script, _callsMade, end) {
    const callers = script.callers.slice(0, scheduleOf(script).find(([tick]) => tick >= end)?.[1]);
    return {
      counts: { events: callers.length },
      durations: { gaps: callers.slice(1).flatMap(caller => ('after' in caller ? [caller.after] : [])) },
    };
  },
  dataOf: ({ callers }) => ({ callers }),
  fromData(data) {
    if (!('callers' in data)) return undefined;
    checkOptions('a client', data, ['callers']);
    return scriptedClient(data.callers as CallerScript<unknown>[]);
  },
  fixedForm: ({ callers }) => ({ callee: 'scriptedClient', args: [callers], options: [], functions: [] }),
};
