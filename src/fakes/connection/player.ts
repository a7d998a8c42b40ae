import { Observable, Subscription } from 'rxjs';
import { checkOptions, checkWhole, wrongType } from '../../arguments/checks.js';
import { hasMethod, isArray } from '../../values/kinds.js';
import { CallPlayer, callsReached, measureCalls } from '../core/call-player.js';
import {
  scriptedConnection,
  type Connection,
  type ConnectionScript,
  type ProtocolServer,
  type ServerAction,
} from './script.js';
import { eventSourceClass } from './event-source.js';
import { CALL_EVENTS, type EventTypes } from '../core/event-types.js';
import type { Endpoint, Line, Network } from './network.js';
import type { FakeKind, Outcome } from '../core/player.js';
import type { CallScript } from '../service/script.js';
import { NORMAL_CLOSURE, webSocketClass } from './web-socket.js';

type Messages = Outcome<readonly unknown[]> | undefined;

const EVENTS = {
  ...CALL_EVENTS,
  opened: { look: 'call', label: 'open' },
  received: { look: 'record', label: 'message', field: 'message', role: 'answer' },
  sent: { look: 'call', label: 'send', field: 'message', role: 'action' },
  closed: { look: 'complete', label: 'close', field: 'code', opens: -1 },
  disconnected: { look: 'complete', label: 'close event' },
} satisfies EventTypes<string>;

type ConnectionEvent = keyof typeof EVENTS;

/** Plays a connection script. */
class ConnectionPlayer extends CallPlayer<ConnectionScript<unknown>, ConnectionEvent> {
  protected readonly events = EVENTS;
  private readonly network: Network = {
    connect: (url, endpoint) => this.connect(url, endpoint),
    wait: (ms, work) => this.host.clock.setFakeTimer(work, ms),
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
        return this.connect(request, client).disconnect;
      }),
    {
      send: (message: unknown) => [...this.connected].forEach(line => line.send(message)),
      WebSocketCtor: webSocketClass(this.network),
      EventSourceCtor: eventSourceClass(this.network),
    },
  );

  private readonly connected = new Set<Line>();
  /** The server's actions that no connection has taken, the next one last. */
  private readonly actions = [...this.script.actions].reverse();

  protected activity(listOf: (kind: ConnectionEvent) => readonly unknown[]): object {
    const kinds = ['started', 'opened', 'received', 'sent', 'failed', 'closed', 'cancelled'] as const;
    const activity = {
      ...Object.fromEntries(kinds.map(kind => [kind, listOf(kind)])),
      open: this.open,
      connected: this.connected.size,
    };
    return Object.defineProperty(activity, 'disconnected', { value: listOf('disconnected') });
  }

  private connect(request: unknown, client: Endpoint): Line {
    const call = { id: this.started, request };
    const behaviour = this.scriptOf(call.id);
    const life = new Subscription(() => this.connected.delete(line));
    let server: ProtocolServer<unknown> | undefined;
    const later = (ticks: number, work: () => void, otherwise?: () => void): void => {
      let isDone = false;
      const timer = this.after(ticks, () => {
        isDone = true;
        life.remove(cancel);
        work();
      });
      const cancel = (): void => {
        if (isDone) return;
        timer.cancel();
        otherwise?.();
      };
      life.add(cancel);
    };
    const end = (kind: ConnectionEvent, how: { error?: unknown; code?: number } = {}): void => {
      if (life.closed) return;
      life.unsubscribe();
      this.note(kind, { ...call, ...how });
      if (kind === 'failed') client.error(how.error);
      else if (kind === 'closed') client.complete(how.code);
    };
    const deliver = (message: unknown): void => {
      if (life.closed) return;
      this.note('received', { ...call, message });
      client.next(message);
    };
    const deliverAll = (messages: Messages): void => {
      if (messages && 'error' in messages) end('failed', messages);
      else messages?.value.forEach(deliver);
    };
    const take = (action: ServerAction<unknown>): void => {
      if ('error' in action) return end('failed', { error: action.error });
      if ('message' in action)
        return server?.push
          ? deliverAll(this.messagesFrom('push', () => server!.push!(action.message)))
          : deliver(action.message);
      if (action.code === undefined) return end('closed');
      if (action.code !== NORMAL_CLOSURE)
        this.noteBadLuck('closeCodes', `the server closed #${call.id} with the code ${action.code}`);
      end('closed', { code: action.code });
    };
    const act = (): void => {
      const action = life.closed ? undefined : this.actions.pop();
      if (action === undefined) return;
      const perform = (): void => {
        this.scriptedCalls++;
        take(action);
        act();
      };
      // What a cancelled connection did not live to see is left for the next.
      later(action.after, perform, () => this.actions.push(action));
    };
    const line: Line = {
      disconnect: () => end('cancelled'),
      close: onClosed => {
        const { closeLatency = 0 } = behaviour;
        end('cancelled');
        if (closeLatency === 0) return void this.after(0, onClosed);
        this.noteBadLuck('slowClose: false', `closing #${call.id} took ${this.timeOf(closeLatency)}`);
        this.after(closeLatency, () => {
          this.note('disconnected', { ...call });
          onClosed();
        });
      },
      send: message => {
        this.note('sent', { ...call, message });
        const { reply } = this.script;
        const replies = reply && this.messagesFrom('reply', () => reply(message));
        if (replies) later(behaviour.latency, () => deliverAll(replies));
        // A server learns of the message only as it answers, so no push that depends on it can overtake the answer.
        else if (server?.reply)
          later(behaviour.latency, () => deliverAll(this.messagesFrom('reply', () => server!.reply!(message))));
      },
    };
    this.note('started', call);
    later(behaviour.latency, () => {
      if ('error' in behaviour) return end('failed', { error: behaviour.error });
      server = this.createServer();
      this.connected.add(line);
      this.note('opened', { ...call });
      client.open();
      act();
    });
    return line;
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
      return isArray(messages)
        ? messages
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
