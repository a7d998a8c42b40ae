import { Observable } from 'rxjs';
import { checkOptions, checkWhole, wrongType } from '../../arguments/checks.js';
import { NO_RECORDS } from '../../prefix/prefix.js';
import { copyOfContainers } from '../../values/copy.js';
import { hasMethod, isArray } from '../../values/kinds.js';
import { CallPlayer, callsReached, measureCalls } from '../core/call-player.js';
import type { FakeHost } from '../core/fake-host.js';
import type { FakeKind } from '../core/player.js';
import type { CallScript } from '../service/script.js';
import { eventSourceClass } from './event-source.js';
import { EVENTS, type ConnectionEvent } from './events.js';
import { ScriptedLine, type LineHost, type Messages } from './line.js';
import type { Endpoint, Line, Network } from './network.js';
import {
  scriptedConnection,
  type Connection,
  type ConnectionScript,
  type ProtocolServer,
  type ServerAction,
} from './script.js';
import { webSocketClass } from './web-socket.js';

/** Plays a connection script. */
class ConnectionPlayer extends CallPlayer<ConnectionScript<unknown>, ConnectionEvent> {
  protected readonly events = EVENTS;
  override actionsTaken = 0;
  private readonly network: Network = {
    connect: (url, endpoint) => this.connect(url, endpoint),
    wait: (ms, work) => this.host.clock.setFakeTimer(work, ms),
    hold: what => this.hold(what),
    onAbort: (signal, listener) => this.onAbort(signal, listener),
    json: this.script.json !== false,
  };

  readonly fake: Connection<unknown> = Object.assign(
    (request?: unknown) =>
      new Observable(subscriber => {
        const client = {
          open: () => undefined,
          next: subscriber.next.bind(subscriber),
          error: subscriber.error.bind(subscriber),
          complete: subscriber.complete.bind(subscriber),
        };
        const line = this.connect(request, client);
        return () => line.disconnect();
      }),
    {
      send: (message: unknown) => [...this.connected].forEach(line => line.send(message)),
      WebSocketCtor: webSocketClass(this.network),
      EventSourceCtor: eventSourceClass(this.network),
    },
  );

  private readonly connected = new Set<Line>();
  private readonly lineHost: LineHost = {
    reply: this.script.reply,
    connected: this.connected,
    actions: [...this.script.actions].reverse(),
    after: (ticks, work) => this.after(ticks, work),
    timeOf: ticks => this.timeOf(ticks),
    note: (kind, entry) => this.note(kind, entry),
    noteAction: () => {
      this.scriptedCalls++;
      this.actionsTaken++;
    },
    noteBadLuck: (option, what) => this.noteBadLuck(option, what),
    createServer: () => this.createServer(),
    messagesFrom: (what, action) => this.messagesFrom(what, action),
  };

  constructor(name: string, script: ConnectionScript<unknown>, host: FakeHost) {
    super(name, script, host);
    // Shrinking uses the messages again, so changes to them must be undone.
    host.snapshots.take(
      script.actions.flatMap(action => ('message' in action ? [action.message] : [])),
      0,
    );
  }

  protected shown(): object {
    return {
      started: NO_RECORDS,
      opened: NO_RECORDS,
      received: NO_RECORDS,
      sent: NO_RECORDS,
      failed: NO_RECORDS,
      closed: NO_RECORDS,
      cancelled: NO_RECORDS,
      open: this.open,
      connected: this.connected.size,
    };
  }

  private connect(request: unknown, client: Endpoint): Line {
    const call = { id: this.started, request };
    return new ScriptedLine(this.lineHost, call, this.scriptOf(call), client);
  }

  /** The server's side of a connection that has just opened, if the user gave one. */
  private createServer(): ProtocolServer<unknown> | undefined {
    const { server } = this.script;
    const outcome =
      server &&
      this.callUserCode('server', () => {
        const made: unknown = server();
        const isServer = hasMethod(made, 'reply') || hasMethod(made, 'push');
        return isServer && !isArray(made)
          ? (made as ProtocolServer<unknown>)
          : wrongType(`The result of the server of ${this.name}`, 'an object with reply, push or both', made);
      });
    return outcome && 'value' in outcome ? outcome.value : undefined;
  }

  private messagesFrom(what: 'reply' | 'push', action: () => unknown): Messages {
    return this.callUserCode(what, () => {
      const messages = action();
      // The client must not share objects with the server's state.
      return isArray(messages)
        ? messages.map(message => copyOfContainers(message))
        : wrongType(`The result of the ${what} of ${this.name}`, 'an array of messages', messages);
    });
  }
}

/** `fakeConnection` and `scriptedConnection`. */
export const connectionKind: FakeKind<ConnectionScript<unknown>, ConnectionEvent> = {
  events: EVENTS,
  play: (name, script, host) => new ConnectionPlayer(name, script, host),
  measure: measureCalls,
  reached: callsReached,
  dataOf: ({ calls, actions, latency }) => ({ calls, actions, latency }),
  fromData(data) {
    if (!('actions' in data)) return undefined;
    checkOptions('a connection', data, ['calls', 'actions', 'latency']);
    const latency = checkWhole('latency', data.latency, 0);
    return scriptedConnection(data.calls as CallScript[], data.actions as ServerAction<unknown>[], { latency });
  },
  fixedForm: ({ calls, actions, latency, reply, server, json }, suffix) => ({
    callee: 'scriptedConnection',
    args: [calls, actions],
    options: [
      ...(latency > 0 ? [`latency: ${latency}`] : []),
      ...(reply ? [`reply: replyTo${suffix}`] : []),
      ...(server ? [`server: serverOf${suffix}`] : []),
      ...(json === false ? ['json: false'] : []),
    ],
    functions: reply ? [`replyTo${suffix}`] : server ? [`serverOf${suffix}`] : [],
  }),
};
