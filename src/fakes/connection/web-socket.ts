import type { Connection } from './script.js';
import { GuardedEventTarget } from './event-target.js';
import type { Line, Network } from './network.js';
import { closeArgumentsOf, protocolsOf, requireArgument, socketUrlOf } from './arguments.js';
import { bufferOf, dataToSend, isBlob, isBytes, messageText, sizeOf, textOf } from './wire-data.js';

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
  readonly #url: URL;
  readonly #line: Line;
  #state = STATES.CONNECTING;
  #protocol = '';
  #binaryType = 'blob';
  /** The bytes that were sent in this task, and those that were sent too late and so stay. */
  #leavingBytes = 0;
  #unsentBytes = 0;

  constructor(network: Network, url: string, protocols: unknown) {
    super(network);
    this.#network = network;
    this.#url = socketUrlOf(url);
    const [protocol = ''] = protocolsOf(protocols);
    this.#line = network.connect(url, {
      open: () => {
        this.#state = STATES.OPEN;
        this.#protocol = protocol;
        this.fire(new Event('open'));
      },
      load: message =>
        !network.json && this.#binaryType === 'arraybuffer' && isBlob(message) ? message.arrayBuffer() : undefined,
      next: message =>
        this.fire(new MessageEvent('message', { data: this.#dataOf(message), origin: this.#url.origin })),
      error: error => this.#fail(error),
      complete: (code = NORMAL_CLOSURE) => this.#end(code, ''),
    });
  }

  get url(): string {
    return this.#url.href;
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

  get bufferedAmount(): number {
    return this.#leavingBytes + this.#unsentBytes;
  }

  get binaryType(): string {
    return this.#binaryType;
  }

  set binaryType(given: unknown) {
    const type = textOf(given);
    if (type === 'blob' || type === 'arraybuffer') this.#binaryType = type;
  }

  send(...parameters: unknown[]): void {
    requireArgument('send', parameters);
    const data = dataToSend(parameters[0]);
    if (this.#state === STATES.CONNECTING)
      throw new DOMException('The socket is still connecting.', 'InvalidStateError');
    const size = sizeOf(data);
    const message = this.#network.json ? parsed(data) : data;
    if (this.#state !== STATES.OPEN) {
      this.#unsentBytes += size;
      return this.#line.lose(message);
    }
    if (this.#leavingBytes === 0 && size > 0) this.#network.wait(0, () => (this.#leavingBytes = 0));
    this.#leavingBytes += size;
    this.#line.send(message);
  }

  close(givenCode?: unknown, givenReason?: unknown): void {
    const { code, reason } = closeArgumentsOf(givenCode, givenReason);
    if (this.#state >= STATES.CLOSING) return;
    const wasOpen = this.#state === STATES.OPEN;
    this.#state = STATES.CLOSING;
    this.#line.close(failure => {
      if (!wasOpen) this.#fail(new Error('The socket was closed before it had opened.'));
      else if (failure) this.#fail(failure.error);
      // The server sends back what it was sent.
      else this.#end(code ?? (reason ? NORMAL_CLOSURE : NO_STATUS), reason);
    });
  }

  #dataOf(message: unknown): string | ArrayBuffer | Blob {
    const { json } = this.#network;
    if (json || !(isBytes(message) || isBlob(message))) return messageText(message, json);
    if (isBlob(message)) return message.slice();
    return this.#binaryType === 'blob' ? new Blob([bufferOf(message)]) : bufferOf(message);
  }

  #fail(error: unknown): void {
    this.#end(ABNORMAL_CLOSURE, '', Object.assign(new Event('error'), { error }));
  }

  #end(code: number, reason: string, ...before: Event[]): void {
    this.#state = STATES.CLOSED;
    this.fire(...before, closeEvent({ code, reason, wasClean: code !== ABNORMAL_CLOSURE }));
  }
}
GuardedEventTarget.defineInterface(FakeWebSocket, 'WebSocket', STATES);
GuardedEventTarget.defineHandlers(FakeWebSocket.prototype, ['open', 'message', 'error', 'close']);

/** A `WebSocket` class whose sockets are fake connections. */
export function webSocketClass(network: Network): Connection<unknown>['WebSocketCtor'] {
  class WebSocket extends FakeWebSocket {
    constructor(...parameters: unknown[]) {
      requireArgument('WebSocket', parameters);
      super(network, textOf(parameters[0]), parameters[1]);
    }
  }
  return WebSocket as unknown as Connection<unknown>['WebSocketCtor'];
}
