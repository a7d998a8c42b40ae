import { copyOfData } from '../../values/copy.js';
import type { Entry } from '../core/event-types.js';
import type { Outcome } from '../core/player.js';
import type { Call } from '../service/script.js';
import type { ConnectionEvent } from './events.js';
import type { Endpoint, Failure, Line } from './network.js';
import type { ConnectionCallScript, Protocol, ProtocolServer, ServerAction } from './script.js';
import { TaskQueue } from './task-queue.js';
import { NORMAL_CLOSURE } from './web-socket.js';

/** What the server sends, or why it drops the connection; undefined if the user's function threw. */
export type Messages = Outcome<readonly unknown[]> | undefined;

interface Timer {
  isInput?: boolean;
  cancel(): void;
}

/** What a connection needs of its player. */
export interface LineHost {
  readonly reply: Protocol<unknown, unknown>['reply'];
  /** The lines that have opened and not ended. */
  readonly connected: Set<Line>;
  /** The server's actions that no connection has taken, the next one last. */
  readonly actions: ServerAction<unknown>[];
  after(ticks: number, work: () => void): Timer;
  timeOf(ticks: number): string;
  note(kind: ConnectionEvent, entry: Entry): void;
  noteAction(): void;
  noteBadLuck(option: string, what: string): void;
  createServer(): ProtocolServer<unknown> | undefined;
  messagesFrom(what: 'reply' | 'push', action: () => unknown): Messages;
}

/** One connection, from the moment at which the client asks for it. */
export class ScriptedLine implements Line {
  private readonly tasks = new TaskQueue(work => this.host.after(0, work));
  /** For each message of the client that is not yet answered: what answers it, and the timer for that. */
  private readonly unanswered = new Map<() => Messages, Timer>();
  private server: ProtocolServer<unknown> | undefined = undefined;
  /** For the opening, and then for each action. */
  private timer: Timer;
  private action: ServerAction<unknown> | undefined = undefined;
  private isOver = false;
  /** Set if the server drops it for a message that arrives after the client has left. */
  private lateFailure: Failure | undefined = undefined;

  constructor(
    private readonly host: LineHost,
    private readonly call: Call<unknown>,
    private readonly script: ConnectionCallScript,
    private readonly client: Endpoint,
  ) {
    host.note('started', { ...call });
    this.timer = host.after(script.latency, () => this.open());
  }

  send(message: unknown): void {
    const { host } = this;
    host.note('sent', { id: this.call.id, request: this.call.request, message });
    const answer = this.answerTo(message);
    if (answer === undefined) return;
    const timer = host.after(this.script.latency, () => this.tasks.add(() => this.answer(answer)));
    this.unanswered.set(answer, timer);
  }

  lose(message: unknown): void {
    this.host.note('lost', { id: this.call.id, message });
  }

  disconnect(): void {
    this.end('cancelled');
    // The option `reply` has heard it all already, so there is nothing to wait for.
    if (this.host.reply) this.answerAll();
  }

  close(onClosed: (failure: Failure | undefined) => void): void {
    const { host, call } = this;
    const { closeLatency = 0 } = this.script;
    this.disconnect();
    if (closeLatency > 0) host.noteBadLuck('slowClose: false', `closing #${call.id} took ${host.timeOf(closeLatency)}`);
    host.after(closeLatency, () => {
      // A server that has agreed to close has read all that came before.
      this.answerAll();
      if (closeLatency > 0) host.note('disconnected', { ...call });
      onClosed(this.lateFailure);
    });
  }

  private open(): void {
    const { host, script } = this;
    if ('error' in script) return this.fail({ error: script.error });
    this.server = host.createServer();
    host.connected.add(this);
    host.note('opened', { ...this.call });
    this.client.open();
    this.awaitAction();
  }

  private awaitAction(): void {
    const action = this.isOver ? undefined : this.host.actions.pop();
    if (action === undefined) return;
    this.action = action;
    const take = (): void => {
      if (this.isOver) return;
      this.action = undefined;
      this.host.noteAction();
      this.perform(action);
      this.awaitAction();
    };
    this.timer = this.host.after(action.after, () => this.tasks.add(take));
    this.timer.isInput = true;
  }

  private perform(action: ServerAction<unknown>): void {
    const { host, server } = this;
    if ('error' in action) return this.fail({ error: action.error });
    if ('message' in action)
      return server?.push
        ? this.deliverAll(host.messagesFrom('push', () => server.push!(action.message)))
        : this.deliver(action.message);
    const { code } = action;
    if (code !== undefined && code !== NORMAL_CLOSURE)
      host.noteBadLuck('closeCodes', `the server closed #${this.call.id} with the code ${code}`);
    this.end('closed', code === undefined ? {} : { code });
    this.client.complete(code);
  }

  /** What gives the server's answer to a message, if the server listens. It gets the message as that is now. */
  private answerTo(message: unknown): (() => Messages) | undefined {
    const { host, server } = this;
    const { reply } = host;
    if (!reply && !server?.reply) return undefined;
    const copy = copyOfData(message);
    // A server learns of the message only as it answers, so no push that depends on it can overtake the answer.
    if (!reply) return () => host.messagesFrom('reply', () => server!.reply!(copy));
    const replies = host.messagesFrom('reply', () => reply(copy));
    return () => replies;
  }

  private answer(answer: () => Messages): void {
    if (!this.unanswered.delete(answer)) return;
    const messages = answer();
    if (!this.isOver) return this.deliverAll(messages);
    if (!messages || !('error' in messages)) return;
    this.lateFailure = messages;
    this.loseUnanswered();
  }

  private answerAll(): void {
    for (const [answer, timer] of this.unanswered) {
      timer.cancel();
      this.answer(answer);
    }
  }

  private loseUnanswered(): void {
    for (const timer of this.unanswered.values()) timer.cancel();
    this.unanswered.clear();
  }

  private deliverAll(messages: Messages): void {
    if (messages && 'error' in messages) this.fail(messages);
    else if (messages) this.tasks.split(messages.value.map(message => () => this.deliver(message)));
  }

  private deliver(message: unknown): void {
    const pass = (loaded: unknown): void => {
      if (this.isOver) return;
      this.host.note('received', { id: this.call.id, request: this.call.request, message });
      this.client.next(loaded);
    };
    const loading = this.client.load?.(message);
    if (loading) this.tasks.waitFor(loading, pass);
    else pass(message);
  }

  private fail({ error }: Failure): void {
    this.end('failed', { error });
    this.client.error(error);
  }

  private end(kind: 'failed' | 'closed' | 'cancelled', how: Entry = {}): void {
    const { host, action } = this;
    if (this.isOver) return;
    this.isOver = true;
    this.timer.cancel();
    this.tasks.dropRest();
    // What a connection did not live to see is left for the next.
    if (action) host.actions.push(action);
    if (kind !== 'cancelled') this.loseUnanswered();
    host.connected.delete(this);
    host.note(kind, { id: this.call.id, request: this.call.request, ...how });
  }
}
