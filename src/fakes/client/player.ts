import { Observable, Subscription, from, share, throwError, type ObservableInput, type Subscriber } from 'rxjs';
import { checkFunction, checkOptions, misuse, wrongType } from '../../arguments/checks.js';
import { scriptedClient, type CallerScript, type ClientScript, type Reply } from './script.js';
import { CALL_EVENTS, type EventTypes } from '../core/event-types.js';
import type { FakeHost } from '../core/fake-host.js';
import type { FakeKind } from '../core/player.js';
import { SchedulePlayer, type Schedule } from '../core/schedule-player.js';

type Script = ClientScript<unknown>;
type Serve = (request: unknown) => ObservableInput<unknown>;

const EVENTS = {
  ...CALL_EVENTS,
  received: { look: 'record', label: 'reply', field: 'message', isUnlisted: true },
  completed: { look: 'complete', label: 'complete', opens: -1 },
} satisfies EventTypes<string>;

type ClientEvent = keyof typeof EVENTS;

/** The subscription to what `client(serve)` returned. */
interface Session {
  readonly serve: Serve;
  readonly output: Subscriber<Reply<unknown, unknown>>;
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
  readonly fake = (serve: Serve): Observable<Reply<unknown, unknown>> => {
    checkFunction(`The argument of ${this.name}`, serve);
    return new Observable<Reply<unknown, unknown>>(output => this.attach({ serve, output })).pipe(share());
  };

  private session: Session | undefined = undefined;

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

  protected activity(listOf: (kind: ClientEvent) => readonly unknown[]): object {
    const activity = {
      started: listOf('started'),
      cancelled: listOf('cancelled'),
      completed: listOf('completed'),
      failed: listOf('failed'),
      open: this.open,
    };
    return Object.defineProperty(activity, 'received', { value: listOf('received') });
  }

  private attach(session: Session): void {
    if (this.session && !this.session.output.closed) {
      const message = `${this.name} was given two functions to call at once. Call it once and use the result twice, or add a second fakeClient.`;
      return this.host.errors.fail('A client was misused', misuse(new TypeError(message)), true);
    }
    this.session = session;
  }

  protected perform(place: number): void {
    const { session } = this;
    if (session === undefined || session.output.closed) return;
    const { request, leaveAfter } = this.script.callers[place];
    const call = { id: this.started++, request };
    let caller: Subscriber<unknown> | undefined;
    const life = new Subscription();
    const end = (kind: ClientEvent, failure?: { error: unknown }): void => {
      if (life.closed) return;
      life.unsubscribe();
      this.note(kind, { ...call, ...failure });
      if (kind === 'cancelled') this.failOnThrow(call.id, () => caller?.unsubscribe());
    };
    const cancel = (): void => end('cancelled');
    const leave = (when: string): void => {
      if (!life.closed) this.noteBadLuck('leaves: false', `caller #${call.id} left ${when}`);
      cancel();
    };
    let follower = this.script.callers.at(place + 1);
    const pass = (reply: Reply<unknown, unknown>): void => {
      session.output.next(reply);
      if (!follower || !('inside' in follower) || (follower.inside === 'end' && reply.kind === 'value')) return;
      follower = undefined;
      this.scriptedCalls++;
      this.noteBadLuck('reentrant: false', `caller #${this.started} called from inside the reply to #${call.id}`);
      this.perform(place + 1);
    };
    this.note('started', { ...call });
    session.output.add(cancel);
    life.add(() => session.output.remove(cancel));
    if (typeof leaveAfter === 'number') {
      const timer = this.after(leaveAfter, () => leave(`after ${this.timeOf(leaveAfter)}`));
      life.add(() => timer.cancel());
    }
    const reply = this.replyTo(request, session.serve);
    // Serving may have ended the output.
    if (life.closed) return;
    // The caller's own subscriber, since it may leave before `subscribe` has returned.
    new Observable(subscriber => {
      caller = subscriber;
      this.failOnThrow(call.id, () => reply.subscribe(subscriber));
    }).subscribe({
      next: value => {
        this.note('received', { id: call.id, request, message: value });
        pass({ ...call, kind: 'value', value });
        if (leaveAfter === 'value') leave('on its first value');
      },
      error: (error: unknown) => {
        end('failed', { error });
        pass({ ...call, kind: 'error', value: error });
      },
      complete: () => {
        if (life.closed) return;
        end('completed');
        pass({ ...call, kind: 'complete' });
      },
    });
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
      result = serve(request);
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
