import { Subject } from 'rxjs';
import { checkOptions, wrongType } from '../../arguments/checks.js';
import { NO_RECORDS } from '../../prefix/prefix.js';
import { copyOfContainers, copyOfData } from '../../values/copy.js';
import { equal } from '../../values/equality.js';
import { hasMethod, isObject, isPlainObject } from '../../values/kinds.js';
import { withFields } from '../../values/with-fields.js';
import { callsReached, measureCalls } from '../core/call-player.js';
import type { Entry, EventTypes } from '../core/event-types.js';
import type { FakeKind, Outcome } from '../core/player.js';
import { REQUEST_EVENTS, RequestPlayer, type Note, type Responder } from '../core/request-player.js';
import type { Call } from '../service/script.js';
import { scriptedServer, type Server, type ServerCallScript, type ServerScript } from './script.js';

type Script = ServerScript<unknown, unknown, unknown, unknown>;
type AnyServer = Server<unknown, unknown, unknown, unknown>;

const EVENTS = {
  ...REQUEST_EVENTS,
  handled: { look: 'call', label: 'handle', field: 'response', returnedBy: 'handle' },
  pushed: { look: 'record', label: 'push', field: 'message', tally: 'messages' },
} satisfies EventTypes<string>;

type ServerEvent = keyof typeof EVENTS;

const HANDLE_AT_ANSWER = "handleAt: 'answer'";

/** What a server and each of its twins have of their own. */
interface Instance {
  readonly note: Note<ServerEvent>;
  readonly pushes: Subject<unknown>;
  /** It is made on first use, when the clock of the case is in place. */
  created?: Outcome;
  pushesMade: number;
  /** The pushes that are on their way, the oldest first. */
  readonly travelling: { readonly call: Call<unknown>; readonly message: unknown; isDue: boolean }[];
}

/** Plays a server script. */
class ServerPlayer extends RequestPlayer<Script, ServerEvent> {
  protected readonly events = EVENTS;
  readonly fake = this.service(true);

  /** The ids of the calls that have been handled or cancelled. */
  private readonly handledOrCancelled = new Set<unknown>();

  protected override shown(): object {
    return Object.assign(super.shown(), { handled: NO_RECORDS, pushed: NO_RECORDS });
  }

  protected override note(kind: ServerEvent, event: Entry): void {
    super.note(kind, event);
    if (kind !== 'handled' && kind !== 'cancelled') return;
    // These two come in either order, and tell more than how early a call took effect.
    if (this.handledOrCancelled.has(event.id))
      this.badLuck.set(HANDLE_AT_ANSWER, `call #${event.id as number} took effect although it was cancelled`);
    this.handledOrCancelled.add(event.id);
  }

  protected service(isShown: boolean): AnyServer {
    const instance: Instance = { note: this.noting(isShown), pushes: new Subject(), pushesMade: 0, travelling: [] };
    const responder: Responder<Script> = (call, script) => {
      if (script.handledAfter === undefined) return () => this.handle(instance, call);
      let outcome: Outcome | undefined;
      this.after(script.handledAfter, () => {
        this.noteBadLuck(HANDLE_AT_ANSWER, this.describe(call, script));
        outcome = this.handle(instance, call);
      });
      return () => outcome;
    };
    return Object.defineProperties(this.serviceOn(responder, instance.note), {
      state: { enumerable: true, get: () => this.stateOf(instance) },
      pushes: { enumerable: true, value: isShown ? this.counted(instance.pushes) : instance.pushes.asObservable() },
    }) as AnyServer;
  }

  /** Its request stays as it was sent. That is the subject's own object, for `===` in a rule, unless that has changed. */
  protected override callOf(id: number, request: unknown): Call<unknown> {
    if (!isObject(request)) return { id, request };
    const asSent = copyOfData(request);
    return {
      id,
      get request() {
        return equal(request, asSent) ? request : asSent;
      },
    };
  }

  private describe({ id }: Call<unknown>, script: ServerCallScript): string {
    if ('error' in script) return `call #${id} took effect although it was to fail`;
    const early = script.latency - script.handledAfter!;
    return `call #${id} took effect ${early > 0 ? this.timeOf(early) : 'just'} before its answer`;
  }

  private stateOf(instance: Instance): unknown {
    const created = (instance.created ??= this.callUserCode('create', this.script.create));
    return created && 'value' in created ? created.value : undefined;
  }

  private handle(instance: Instance, call: Call<unknown>): Outcome | undefined {
    const state = this.stateOf(instance);
    let outcome = this.callUserCode('handle', () => {
      const response = this.script.handle(copyOfData(call.request), state, message =>
        this.push(instance, call, message),
      );
      if (hasMethod(response, 'then'))
        wrongType(
          `The result of the handle of ${this.name}`,
          'the response itself',
          response,
          'The fake adds the latency, so handle need not be async.',
        );
      // A response that is part of the state must not follow later changes to that.
      return copyOfContainers(response);
    });
    // The same goes for a refusal, such as { status: 409, current }. An Error stays the user's own object.
    if (outcome && 'error' in outcome && isPlainObject(outcome.error))
      outcome = { error: copyOfContainers(outcome.error) };
    if (outcome)
      instance.note(
        'handled',
        withFields({ id: call.id, request: call.request }, 'error' in outcome ? outcome : { response: outcome.value }),
      );
    return outcome;
  }

  private push(instance: Instance, call: Call<unknown>, message: unknown): void {
    const { travelling, note } = instance;
    const { pushes } = this.script;
    const latency = pushes.at(this.host.placeOfCall?.(this.name, call) ?? instance.pushesMade);
    if (instance.pushesMade++ < pushes.length) this.scriptedCalls++;
    const push = { call, message: copyOfContainers(message), isDue: false };
    travelling.push(push);
    const deliverNext = (): void => {
      if (!travelling[0]?.isDue) return;
      const next = travelling.shift()!;
      note('pushed', { id: next.call.id, request: next.call.request, message: next.message });
      // Each has a task of its own, as on a real connection.
      if (travelling[0]?.isDue) this.after(0, deliverNext);
      instance.pushes.next(next.message);
    };
    this.after(latency ?? this.script.latency, () => {
      push.isDue = true;
      deliverNext();
    });
  }
}

const nothing = (): undefined => undefined;

/** `fakeServer` and `scriptedServer`. */
export const serverKind: FakeKind<Script, ServerEvent> = {
  events: EVENTS,
  play: (name, script, host) => new ServerPlayer(name, script, host),
  measure: measureCalls,
  reached: callsReached,
  dataOf: ({ calls, pushes, latency }) => ({ calls, pushes, latency }),
  fromData(data) {
    if (!('pushes' in data)) return undefined;
    checkOptions('a server', data, ['calls', 'pushes', 'latency']);
    const { calls, ...options } = data;
    return {
      ...scriptedServer(nothing, nothing, calls as ServerCallScript[], options),
      create: undefined!,
      handle: undefined!,
    };
  },
  fixedForm: ({ calls, pushes, latency }, suffix) => ({
    callee: 'scriptedServer',
    args: [`create${suffix}`, `handle${suffix}`, calls],
    options: [
      ...(pushes.length > 0 ? [`pushes: [${pushes.join(', ')}]`] : []),
      ...(latency > 0 ? [`latency: ${latency}`] : []),
    ],
    functions: [`create${suffix}`, `handle${suffix}`],
  }),
};
