import type { Connection } from './script.js';
import { GuardedEventTarget } from './event-target.js';
import type { Line, Network } from './network.js';
import { bytesOf, checkClose, protocolsOf, urlOf } from './web-socket-arguments.js';

const STATES = { CONNECTING: 0, OPEN: 1, CLOSING: 2, CLOSED: 3 };
/** The code of a close that has no special reason. */
export const NORMAL_CLOSURE = 1000;
const NO_STATUS = 1005;
const ABNORMAL_CLOSURE = 1006;

function parsed(data: unknown): unknown {
  try {
    return typeof data === 'string' ? JSON.parse(data) : data;
  } catch {
    // A client may send plain text, such as "ping", beside JSON.
    return data;
  }
}

/** Node has `CloseEvent` only from version 23. */
const closeEvent = (fields: CloseEventInit): Event =>
  typeof CloseEvent === 'function' ? new CloseEvent('close', fields) : Object.assign(new Event('close'), fields);

/** The `WebSocket` of the standard, on a fake connection. Its server takes the first protocol that is offered. */
class FakeWebSocket extends GuardedEventTarget {
  readonly #network: Network;
  readonly #url: string;
  readonly #line: Line;
  #state = STATES.CONNECTING;
  #protocol = '';
  #binaryType = 'blob';
  #unsentBytes = 0;

  constructor(network: Network, url: unknown, protocols: unknown) {
    super();
    this.#network = network;
    this.#url = urlOf(url);
    const [protocol = ''] = protocolsOf(protocols);
    this.#line = network.connect(String(url), {
      open: () => {
        this.#state = STATES.OPEN;
        this.#protocol = protocol;
        this.fire(new Event('open'));
      },
      next: message => {
        const data = network.json ? JSON.stringify(message) : message;
        this.fire(new MessageEvent('message', { data, origin: /^wss?:\/\/[^/]*/.exec(this.#url)?.[0] ?? '' }));
      },
      error: error => this.#fail(error),
      complete: (code = NORMAL_CLOSURE) => this.#end(code, ''),
    });
  }

  get url(): string {
    return this.#url;
  }

  get readyState(): number {
    return this.#state;
  }

  get protocol(): string {
    return this.#protocol;
  }

  get extensions(): string {
    return '';
  }

  /** An open socket sends at once, so only what is sent too late stays. */
  get bufferedAmount(): number {
    return this.#unsentBytes;
  }

  get binaryType(): string {
    return this.#binaryType;
  }

  set binaryType(type: string) {
    if (type === 'blob' || type === 'arraybuffer') this.#binaryType = type;
  }

  send(data: unknown): void {
    if (this.#state === STATES.CONNECTING)
      throw new DOMException('The socket is still connecting.', 'InvalidStateError');
    if (this.#state === STATES.OPEN) this.#line.send(this.#network.json ? parsed(data) : data);
    else this.#unsentBytes += bytesOf(data);
  }

  close(code?: number, reason?: string): void {
    checkClose(code, reason);
    if (this.#state >= STATES.CLOSING) return;
    const wasOpen = this.#state === STATES.OPEN;
    this.#state = STATES.CLOSING;
    // The server sends back what it was sent.
    this.#line.close(() =>
      wasOpen
        ? this.#end(code ?? (reason ? NORMAL_CLOSURE : NO_STATUS), reason ?? '')
        : this.#fail(new Error('The socket was closed before it had opened.')),
    );
  }

  #fail(error: unknown): void {
    this.#state = STATES.CLOSED;
    this.fire(Object.assign(new Event('error'), { error }));
    this.#end(ABNORMAL_CLOSURE, '');
  }

  #end(code: number, reason: string): void {
    this.#state = STATES.CLOSED;
    this.fire(closeEvent({ code, reason, wasClean: code !== ABNORMAL_CLOSURE }));
  }
}
Object.assign(FakeWebSocket, STATES);
Object.assign(FakeWebSocket.prototype, STATES);
GuardedEventTarget.defineHandlers(FakeWebSocket.prototype, ['open', 'message', 'error', 'close']);

/** A `WebSocket` class whose sockets are fake connections. */
export function webSocketClass(network: Network): Connection<unknown>['WebSocketCtor'] {
  class WebSocket extends FakeWebSocket {
    constructor(url: unknown, protocols?: unknown) {
      super(network, url, protocols);
    }
  }
  return WebSocket as unknown as Connection<unknown>['WebSocketCtor'];
}
