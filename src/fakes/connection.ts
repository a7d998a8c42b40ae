import { Observable, Subscription } from 'rxjs';
import { wrongType } from '../values/checks.js';
import { isArray } from '../values/kinds.js';
import type { Connection, ConnectionScript } from './connection-script.js';
import { Player } from './player.js';
import type { FakeEvent } from './venue.js';
import { webSocketClass, type Client, type Line } from './web-socket.js';

/** Plays a connection script. */
export class ConnectionPlayer extends Player<ConnectionScript<unknown>> {
  readonly fake: Connection<unknown> = Object.assign(
    (request?: unknown) =>
      new Observable(subscriber => {
        const client = {
          open: () => undefined,
          next: subscriber.next.bind(subscriber),
          error: subscriber.error.bind(subscriber),
          complete: subscriber.complete.bind(subscriber),
        };
        return this.dial(request, client).hangUp;
      }),
    {
      send: (message: unknown) => [...this.connected].forEach(line => line.send(message)),
      WebSocketCtor: webSocketClass(
        (url, client) => this.dial(url, client),
        work => this.after(0, work),
        this.script.json !== false,
      ),
    },
  );

  private readonly connected = new Set<Line>();
  /** The server's actions that no connection has taken, the next one last. */
  private readonly actions = [...this.script.actions].reverse();

  protected activity(listOf: (kind: FakeEvent) => readonly unknown[]): object {
    const kinds = ['started', 'opened', 'received', 'sent', 'failed', 'closed', 'cancelled'] as const;
    return {
      ...Object.fromEntries(kinds.map(kind => [kind, listOf(kind)])),
      open: this.open,
      connected: this.connected.size,
    };
  }

  private dial(request: unknown, client: Client): Line {
    const call = { id: this.started, request };
    const behaviour = this.scriptOf(call.id);
    const life = new Subscription(() => this.connected.delete(line));
    const later = (ticks: number, work: () => void, otherwise?: () => void): void => {
      let isDone = false;
      const timer = this.after(ticks, () => ((isDone = true), life.remove(cancel), work()));
      const cancel = (): void => void (isDone || (timer.cancel(), otherwise?.()));
      life.add(cancel);
    };
    const end = (kind: FakeEvent, failure?: { error: unknown }): void => {
      if (life.closed) return;
      life.unsubscribe();
      this.note(kind, { ...call, ...failure });
      if (failure) client.error(failure.error);
      else if (kind === 'closed') client.complete();
    };
    const deliver = (message: unknown): void => {
      if (life.closed) return;
      this.note('received', { ...call, message });
      client.next(message);
    };
    const act = (): void => {
      const action = life.closed ? undefined : this.actions.pop();
      if (action === undefined) return;
      const perform = (): void => {
        this.venue.scriptedCalls++;
        if ('message' in action) deliver(action.message);
        else end('error' in action ? 'failed' : 'closed', 'error' in action ? { error: action.error } : undefined);
        act();
      };
      // What a cancelled connection did not live to see is left for the next.
      later(action.after, perform, () => this.actions.push(action));
    };
    const line: Line = {
      hangUp: () => end('cancelled'),
      send: message => {
        this.note('sent', { ...call, message });
        const replies = this.repliesTo(message);
        if (replies)
          later(behaviour.latency, () =>
            'error' in replies ? end('failed', replies) : replies.value.forEach(deliver),
          );
      },
    };
    this.note('started', call);
    later(behaviour.latency, () => {
      if ('error' in behaviour) return end('failed', { error: behaviour.error });
      this.connected.add(line);
      this.note('opened', { ...call });
      client.open();
      act();
    });
    return line;
  }

  private repliesTo(sent: unknown): { value: readonly unknown[] } | { error: unknown } | undefined {
    const { reply } = this.script;
    if (reply === undefined) return undefined;
    return this.consult('reply', () => {
      const replies: unknown = reply(sent);
      return isArray(replies)
        ? replies
        : wrongType(`The result of the reply of ${this.name}`, 'an array of messages', replies);
    });
  }
}
