import { Observable, type Subscriber } from 'rxjs';
import { NO_RECORDS } from '../prefix/prefix.js';
import type { Call, Service, ServiceActivity, ServiceScript } from './service-script.js';
import type { Venue } from './venue.js';

type Activity = ServiceActivity<unknown, unknown>;
type Events = { -readonly [Kind in Exclude<keyof Activity, 'open'>]: Activity[Kind] };

const NO_EVENTS: Events = { started: NO_RECORDS, answered: NO_RECORDS, failed: NO_RECORDS, cancelled: NO_RECORDS };

/** Plays a service script, and notes what becomes of each call. */
export class ServicePlayer {
  readonly service: Service<unknown, unknown>;
  private events = NO_EVENTS;
  /** How many calls have begun. */
  started = 0;
  private open = 0;

  constructor(
    private readonly name: string,
    private readonly script: ServiceScript<unknown, unknown>,
    private readonly venue: Venue,
  ) {
    const call = (request: unknown): Observable<unknown> =>
      new Observable(subscriber => this.start(request, subscriber));
    const promise: Service<unknown, unknown>['promise'] = (request, options) =>
      new Promise((resolve, reject) => {
        const signal = typeof options === 'object' ? options.signal : undefined;
        signal?.throwIfAborted();
        const subscription = call(request).subscribe({ next: resolve, error: reject });
        signal?.addEventListener('abort', () => {
          subscription.unsubscribe();
          reject(signal.reason as Error);
        });
      });
    this.service = Object.assign(call, { promise });
  }

  /** What happened since the last call. */
  take(): Activity {
    const { events, open } = this;
    this.events = NO_EVENTS;
    const { started, answered, failed, cancelled } = events;
    return { started, answered, failed, cancelled, open };
  }

  private note<Kind extends keyof Events>(kind: Kind, event: Events[Kind][number]): void {
    if (this.events === NO_EVENTS) this.events = { ...NO_EVENTS };
    if (this.events[kind] === NO_RECORDS) this.events[kind] = [];
    const events = this.events[kind] as unknown[];
    this.venue.ledger.watch(events, events.push(event) - 1);
    this.open += kind === 'started' ? 1 : -1;
  }

  private start(request: unknown, subscriber: Subscriber<unknown>): void {
    const { script, venue } = this;
    const call: Call<unknown> = { id: this.started++, request };
    const behaviour = script.calls[call.id] ?? { latency: script.latency };
    let settled = false;
    const settle = (): void => {
      settled = true;
      if (!('error' in behaviour)) return this.answer(call, subscriber);
      this.note('failed', { id: call.id, request, error: behaviour.error });
      subscriber.error(behaviour.error);
    };
    this.note('started', call);
    if (call.id < script.calls.length) venue.scriptedCalls++;
    const timer = venue.clock.setFakeTimer(settle, behaviour.latency * venue.settings.tickMs);
    subscriber.add(() => {
      timer.cancelled = true;
      if (!settled) this.note('cancelled', call);
    });
  }

  private answer(call: Call<unknown>, subscriber: Subscriber<unknown>): void {
    let response: unknown;
    try {
      response = this.script.respond(call.request);
    } catch (error) {
      // As a failed call, the subject's own error handling would hide this.
      return this.venue.fail(`The respond function of the service ${this.name} threw`, error, true);
    }
    this.note('answered', { id: call.id, request: call.request, response });
    subscriber.next(response);
    subscriber.complete();
  }
}
