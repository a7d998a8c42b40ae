import type { Connection } from './script.js';
import { GuardedEventTarget } from './event-target.js';
import type { Line, Network } from './network.js';
import { parseUrl, requireArgument } from './arguments.js';
import { messageText, textOf } from './wire-data.js';

const STATES = { CONNECTING: 0, OPEN: 1, CLOSED: 2 };
/** The standard leaves this to the browser. */
const RECONNECTION_MS = 3000;

/** The `EventSource` of the standard, on a fake connection. A refusal counts as an HTTP error, after which it gives up. */
class FakeEventSource extends GuardedEventTarget {
  readonly #network: Network;
  /** The URL as it was given. */
  readonly #request: string;
  readonly #url: URL;
  readonly #withCredentials: boolean;
  #state = STATES.CONNECTING;
  #line: Line;
  #cancelReconnection: (() => void) | undefined = undefined;

  constructor(network: Network, url: string, init: EventSourceInit | undefined) {
    super(network);
    this.#network = network;
    this.#request = url;
    this.#url = parseUrl(url);
    this.#withCredentials = Boolean(init?.withCredentials);
    this.#line = this.#connect();
  }

  get url(): string {
    return this.#url.href;
  }

  get withCredentials(): boolean {
    return this.#withCredentials;
  }

  get readyState(): number {
    return this.#state;
  }

  close(): void {
    this.#state = STATES.CLOSED;
    this.#cancelReconnection?.();
    this.#line.disconnect();
  }

  #connect(): Line {
    return this.#network.connect(this.#request, {
      open: () => {
        this.#state = STATES.OPEN;
        this.fire(new Event('open'));
      },
      next: message => {
        // The format has lines, and no way to say what ended each.
        const data = messageText(message, this.#network.json).replace(/\r\n?/g, '\n');
        this.fire(new MessageEvent('message', { data, origin: this.#url.origin }));
      },
      error: () => this.#lose(),
      complete: () => this.#lose(),
    });
  }

  #lose(): void {
    const wasOpen = this.#state === STATES.OPEN;
    this.#state = wasOpen ? STATES.CONNECTING : STATES.CLOSED;
    if (wasOpen) this.#reconnectLater();
    this.fire(new Event('error'));
  }

  #reconnectLater(): void {
    const release = this.#network.hold('pending reconnection');
    const timer = this.#network.wait(RECONNECTION_MS, () => {
      release();
      this.#line = this.#connect();
    });
    const cancel = (): void => {
      timer.cancel();
      release();
    };
    this.#cancelReconnection = cancel;
  }
}
GuardedEventTarget.defineInterface(FakeEventSource, 'EventSource', STATES);
GuardedEventTarget.defineHandlers(FakeEventSource.prototype, ['open', 'message', 'error']);

/** An `EventSource` class whose sources are fake connections. */
export function eventSourceClass(network: Network): Connection<unknown>['EventSourceCtor'] {
  class EventSource extends FakeEventSource {
    constructor(...parameters: [url: unknown, init?: EventSourceInit]) {
      requireArgument('EventSource', parameters);
      const [url, init] = parameters;
      if (init !== undefined && init !== null && Object(init) !== init)
        throw new TypeError('The second argument of EventSource must be an object, as in { withCredentials: true }.');
      super(network, textOf(url), init);
    }
  }
  return EventSource as unknown as Connection<unknown>['EventSourceCtor'];
}
