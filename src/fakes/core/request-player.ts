import { Observable, type Subscriber } from 'rxjs';
import { NO_RECORDS } from '../../prefix/prefix.js';
import { isObject } from '../../values/kinds.js';
import type { Call, Service } from '../service/script.js';
import { CallPlayer, type CallsScript } from './call-player.js';
import { CALL_EVENTS, type Entry, type EventTypes } from './event-types.js';
import { emptyTally, type Outcome } from './player.js';

/** The events of a fake that answers each call once. */
export const REQUEST_EVENTS = {
  ...CALL_EVENTS,
  answered: { look: 'record', label: 'answer', field: 'response', opens: -1, role: 'answer', returnedBy: 'respond' },
} satisfies EventTypes<string>;

/** Their names. */
export type RequestEvent = keyof typeof REQUEST_EVENTS;

type AnyService = Service<unknown, unknown>;
/** Hears of an event at a fake or at one twin. */
export type Note<Event> = (kind: Event, event: Entry) => void;

/** Told that a call starts. It returns what gives the outcome when that is due, unless the script fails the call. */
export type Responder<S extends CallsScript> = (
  call: Call<unknown>,
  script: S['calls'][number],
) => () => Outcome | undefined;

/** Plays a fake that answers each call once. */
export abstract class RequestPlayer<S extends CallsScript, Event extends string = never> extends CallPlayer<
  S,
  RequestEvent | Event
> {
  protected shown(): object {
    return { started: NO_RECORDS, answered: NO_RECORDS, failed: NO_RECORDS, cancelled: NO_RECORDS, open: this.open };
  }

  /** The fake, or a twin, whose calls letters do not show. */
  protected abstract service(isShown: boolean): AnyService;

  /** Letters do not show the events of a twin, but `explored` counts them. */
  protected noting(isShown: boolean): Note<RequestEvent | Event> {
    if (isShown) return (kind, event) => this.note(kind, event);
    const own = emptyTally();
    return (kind, event) => this.count(kind, event, own);
  }

  /** A service that counts its own calls. */
  protected serviceOn(responder: Responder<S>, note: Note<RequestEvent>): AnyService {
    let calls = 0;
    const call = (request: unknown): Observable<unknown> =>
      new Observable(subscriber => this.start(this.callOf(calls++, request), responder, subscriber, note));
    return Object.assign(call, { promise: this.promising(call), twin: () => this.service(false) });
  }

  private promising(call: (request: unknown) => Observable<unknown>): AnyService['promise'] {
    return (request, options) =>
      new Promise((resolve, reject) => {
        const signal = isObject(options) ? options.signal : undefined;
        signal?.throwIfAborted();
        const subscription = call(request).subscribe({ next: resolve, error: reject });
        if (!signal) return;
        const abort = (): void => {
          subscription.unsubscribe();
          reject(signal.reason as Error);
        };
        subscription.add(this.onAbort(signal, abort));
      });
  }

  /** A call that starts now. Its request is read again for each later event. */
  protected callOf(id: number, request: unknown): Call<unknown> {
    return { id, request };
  }

  private start(
    call: Call<unknown>,
    responder: Responder<S>,
    subscriber: Subscriber<unknown>,
    note: Note<RequestEvent>,
  ): void {
    // Spelt out below, since adding a field to a spread object is slow.
    const { id } = call;
    const behaviour = this.scriptOf(call);
    let settled = false;
    const settle = (): void => {
      settled = true;
      const outcome: Outcome | undefined = 'error' in behaviour ? { error: behaviour.error } : respond();
      if (outcome === undefined) return;
      if ('error' in outcome) {
        note('failed', { id, request: call.request, error: outcome.error });
        return subscriber.error(outcome.error);
      }
      note('answered', { id, request: call.request, response: outcome.value });
      subscriber.next(outcome.value);
      subscriber.complete();
    };
    note('started', { id, request: call.request });
    const respond = responder(call, behaviour);
    const timer = this.after(behaviour.latency, settle);
    subscriber.add(() => {
      timer.cancel();
      if (!settled) note('cancelled', { id, request: call.request });
    });
  }
}
