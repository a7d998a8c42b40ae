import type { Connection } from './script.js';
import { GuardedEventTarget } from './event-target.js';
import type { Line, Network } from './network.js';

const STATES = { CONNECTING: 0, OPEN: 1, CLOSED: 2 };
/** The standard leaves this to the browser. */
const RECONNECTION_MS = 3000;

/** The `EventSource` of the standard, on a fake connection. A refusal counts as an HTTP error, after which it gives up. */
class FakeEventSource extends GuardedEventTarget {
  readonly #network: Network;
  readonly #url: string;
  readonly #withCredentials: boolean;
  #state = STATES.CONNECTING;
  #line: Line;
  #reconnection: { cancel(): void } | undefined = undefined;

  constructor(network: Network, url: unknown, init: EventSourceInit | undefined) {
    super();
    this.#network = network;
    this.#url = String(url);
    this.#withCredentials = Boolean(init?.withCredentials);
    this.#line = this.#connect();
  }

  get url(): string {
    return this.#url;
  }

  get withCredentials(): boolean {
    return this.#withCredentials;
  }

  get readyState(): number {
    return this.#state;
  }

  close(): void {
    this.#state = STATES.CLOSED;
    this.#reconnection?.cancel();
    this.#line.disconnect();
  }

  #connect(): Line {
    return this.#network.connect(this.#url, {
      open: () => {
        this.#state = STATES.OPEN;
        this.fire(new Event('open'));
      },
      next: message => {
        const data = this.#network.json ? JSON.stringify(message) : String(message);
        this.fire(new MessageEvent('message', { data, origin: /^https?:\/\/[^/]*/.exec(this.#url)?.[0] ?? '' }));
      },
      error: () => this.#lose(),
      complete: () => this.#lose(),
    });
  }

  #lose(): void {
    const wasOpen = this.#state === STATES.OPEN;
    this.#state = wasOpen ? STATES.CONNECTING : STATES.CLOSED;
    if (wasOpen) this.#reconnection = this.#network.wait(RECONNECTION_MS, () => (this.#line = this.#connect()));
    this.fire(new Event('error'));
  }
}
Object.assign(FakeEventSource, STATES);
Object.assign(FakeEventSource.prototype, STATES);
GuardedEventTarget.defineHandlers(FakeEventSource.prototype, ['open', 'message', 'error']);

/** An `EventSource` class whose sources are fake connections. */
export function eventSourceClass(network: Network): Connection<unknown>['EventSourceCtor'] {
  class EventSource extends FakeEventSource {
    constructor(url: unknown, init?: EventSourceInit) {
      super(network, url, init);
    }
  }
  return EventSource as unknown as Connection<unknown>['EventSourceCtor'];
}
