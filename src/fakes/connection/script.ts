import type { Observable } from 'rxjs';
import type { WebSocketSubjectConfig } from 'rxjs/webSocket';
import {
  COUNTS_TICKS,
  checkChoice,
  checkFunction,
  checkOptions,
  checkWhole,
  misuse,
  outOfRange,
  wrongType,
} from '../../arguments/checks.js';
import { isArray } from '../../values/kinds.js';
import { checkCalls, type Call, type CallScript } from '../service/script.js';

/** What the server does next on an open connection, some ticks after it opened or after the action before. */
export type ServerAction<Message> = { readonly after: number } & (
  { readonly message: Message } | { readonly error: unknown } | { readonly close: true; readonly code?: number }
);

/** What happens to one connection: after `latency` ticks it opens, or with `error` is refused. */
export interface ConnectionCallScript extends CallScript {
  /** The ticks from a socket's `close()` to its `close` event. The default is 0. */
  readonly closeLatency?: number;
}

/** The server's side of one connection. Each function returns the messages to send, or `failWith(error)` to drop the connection. */
export interface ProtocolServer<Message, Sent = unknown> {
  /** Gets what the client sent, as long afterwards as the connection took to open. */
  reply?(sent: Sent): readonly unknown[];
  /** Gets each generated message. Without it, those are sent as they are. */
  push?(message: Message): readonly unknown[];
}

/** How a fake server talks, whatever its timing. */
export interface Protocol<Message, Sent> {
  /** The messages with which it answers what the client sends. They take as long as the connection did to open. */
  reply?: (sent: Sent) => readonly Message[];
  /** In place of `reply`. It is called for each connection that opens, so its result can remember what was sent on that. */
  server?: () => ProtocolServer<Message, Sent>;
  /** Whether `WebSocketCtor` and `EventSourceCtor` write and read messages as JSON, as `rxjs/webSocket` does. The default is true. */
  json?: boolean;
}

/** The behaviour of a fake connection in one case. It goes among the named inputs. */
export interface ConnectionScript<Message, Sent = unknown> extends Readonly<Protocol<Message, Sent>> {
  readonly kind: 'connection';
  /** For the first connections: after `latency` ticks each opens, or with `error` is refused. */
  readonly calls: readonly ConnectionCallScript[];
  /** The latency of all later connections, which open. */
  readonly latency: number;
  /** They go to whichever connection is open, in turn. An `error` drops that, and `close` ends it cleanly. */
  readonly actions: readonly ServerAction<Message>[];
}

/** `typeof EventSource`, in a way that compiles without the types of the DOM. */
type PlatformEventSource = typeof globalThis extends { EventSource: infer Class } ? Class : new (url: string) => object;

/** A fake connection, as the subject sees it. */
export interface Connection<Message, Sent = unknown> {
  /** Each subscription is one connection, which emits the server's messages. Unsubscribing cancels it. */
  (request?: unknown): Observable<Message>;
  /** Sends a message on the connections that are open. Without one, it is lost. */
  readonly send: (message: Sent) => void;
  /** For the option of that name in `rxjs/webSocket`. Each socket is one connection, whose request is its URL. */
  readonly WebSocketCtor: NonNullable<WebSocketSubjectConfig<unknown>['WebSocketCtor']>;
  /** In place of `EventSource`. It reconnects 3 s after a drop or a close, and gives up when it is refused. */
  readonly EventSourceCtor: PlatformEventSource;
}

/** What happened at a fake connection in one tick. */
export interface ConnectionActivity<Message, Sent = unknown> {
  /**
   * The connections that the subject asked for in this tick.
   *
   * @example l => l.services.socket.started.length > 0
   */
  readonly started: readonly Call<unknown>[];
  /**
   * The connections that opened in this tick.
   *
   * @example l => l.services.socket.opened.length > 0
   */
  readonly opened: readonly Call<unknown>[];
  /**
   * The messages that the subject got in this tick.
   *
   * @example l => l.services.socket.received.map(each => each.message)
   */
  readonly received: readonly (Call<unknown> & { readonly message: Message })[];
  /**
   * The messages that the subject sent in this tick.
   *
   * @example l => l.services.socket.sent.some(each => each.message === 'ping')
   */
  readonly sent: readonly (Call<unknown> & { readonly message: Sent })[];
  /**
   * The messages that the subject sent in this tick on a socket that was closing or closed. It is not enumerable.
   *
   * @example l => l.services.socket.lost.length > 0
   */
  readonly lost: readonly { readonly id: number; readonly message: Sent }[];
  /**
   * The connections that were refused or dropped in this tick, each with its `error`.
   *
   * @example l => l.services.socket.failed.length > 0
   */
  readonly failed: readonly (Call<unknown> & { readonly error: unknown })[];
  /**
   * The connections that the server ended cleanly in this tick.
   *
   * @example l => l.services.socket.closed.some(each => each.code === 4401)
   */
  readonly closed: readonly (Call<unknown> & { readonly code?: number })[];
  /**
   * The connections that the subject ended in this tick.
   *
   * @example l => l.services.socket.cancelled.length > 0
   */
  readonly cancelled: readonly Call<unknown>[];
  /**
   * The sockets whose slow closing ended in this tick. It is not enumerable.
   *
   * @example l => l.services.socket.disconnected.length > 0
   */
  readonly disconnected: readonly Call<unknown>[];
  /**
   * How many connections have started and not ended by the end of this tick, be they open yet or not.
   *
   * @example l => l.services.socket.open <= 1
   */
  readonly open: number;
  /**
   * Those connections, oldest first, each as `{ id, request }`. It is not enumerable.
   *
   * @example l => l.services.socket.openCalls.map(call => call.request)
   */
  readonly openCalls: readonly Call<unknown>[];
  /**
   * How many connections have opened and not ended by the end of this tick.
   *
   * @example l => l.services.socket.connected === 1
   */
  readonly connected: number;
}

/** Checks how a fake server talks, and leaves out what was not given. */
export function protocolOf<Message, Sent>(
  owner: string,
  { reply, server, json }: Protocol<Message, Sent>,
): Protocol<Message, Sent> {
  if (reply !== undefined) checkFunction(`${owner}: reply`, reply);
  if (server !== undefined && typeof server !== 'function')
    wrongType(`${owner}: server`, 'a function', server, 'Each connection needs its own: pass () => ({ reply, push }).');
  if (server && reply)
    throw misuse(new TypeError(`${owner}: reply and server were both given. Move reply into what server returns.`));
  checkChoice(`${owner}: json`, json, [true, false]);
  return { ...(reply && { reply }), ...(server && { server }), ...(json !== undefined && { json }) };
}

/** Returns a code with which a server can close a WebSocket, or throws. */
export function checkCloseCode(what: string, code: unknown): number {
  const isCode = Number.isInteger(code) && (code as number) >= 1000 && (code as number) <= 4999;
  return isCode ? (code as number) : outOfRange(what, 'a whole number from 1000 to 4999', code);
}

type ScriptOptions<Message, Sent> = Protocol<Message, Sent> & { latency?: number };

/**
 * A fake connection with fixed behaviour, for `runObservable`; `fakeConnection` generates these.
 * Connections beyond the list open after `latency` ticks.
 *
 * @example scriptedConnection([{ latency: 2 }], [{ after: 5, message: 'hello' }, { after: 1, error: new Error('reset') }])
 */
export function scriptedConnection<Message = never, Sent = unknown>(
  calls: readonly ConnectionCallScript[],
  actions: readonly ServerAction<Message>[],
  options: ScriptOptions<Message, Sent> & { server: object },
): ConnectionScript<unknown, Sent>;
/** The same without a `server`, so that the client gets messages of the type that is given. */
export function scriptedConnection<Message = never, Sent = unknown>(
  calls: readonly ConnectionCallScript[],
  actions: readonly ServerAction<Message>[],
  options?: ScriptOptions<Message, Sent>,
): ConnectionScript<Message, Sent>;
export function scriptedConnection<Message, Sent>(
  calls: readonly ConnectionCallScript[],
  actions: readonly ServerAction<Message>[],
  options: ScriptOptions<Message, Sent> = {},
): ConnectionScript<unknown, Sent> {
  const owner = 'scriptedConnection';
  checkOptions(owner, options, ['latency', 'reply', 'server', 'json']);
  checkCalls(owner, calls, 'closeLatency');
  if (!isArray(actions)) wrongType(`${owner}: the actions`, 'an array', actions);
  for (const action of actions) {
    checkOptions(`${owner}: an action`, action, ['after', 'message', 'error', 'close', 'code']);
    checkWhole(`${owner}: the after of an action`, action.after, 0, COUNTS_TICKS);
    const hasCode = 'close' in action && 'code' in action;
    if (hasCode) checkCloseCode(`${owner}: the code of an action`, action.code);
    if (Object.keys(action).length !== (hasCode ? 3 : 2) || ('code' in action && !hasCode))
      wrongType(`${owner}: an action`, '{ after } with one of message, error and close', action);
  }
  return {
    kind: 'connection',
    calls,
    actions,
    latency: checkWhole(`${owner}: latency`, options.latency ?? 0, 0),
    ...protocolOf(owner, options),
  };
}
