import { isObject } from '../values/kinds.js';
import type { Client, ClientActivity, ClientScript } from './client/script.js';
import { clientKind } from './client/player.js';
import type { Clock, ClockActivity, ClockScript } from './clock/script.js';
import { clockKind } from './clock/player.js';
import type { Connection, ConnectionActivity, ConnectionScript } from './connection/script.js';
import { connectionKind } from './connection/player.js';
import type { EventType } from './core/event-types.js';
import type { FakeKind } from './core/player.js';
import type { Http, HttpActivity, HttpScript } from './http/script.js';
import { httpKind } from './http/player.js';
import type { Server, ServerActivity, ServerScript } from './server/script.js';
import { serverKind } from './server/player.js';
import type { Service, ServiceActivity, ServiceScript } from './service/script.js';
import { serviceKind } from './service/player.js';
import type { StreamingService, StreamingServiceActivity, StreamingServiceScript } from './streaming/script.js';
import { streamingKind } from './streaming/player.js';
import type { User, UserActivity, UserScript } from './user/script.js';
import { userKind } from './user/player.js';

const { hasOwn } = Object;

// Every kind of fake is listed here, and nowhere else.

const KINDS = {
  service: serviceKind,
  connection: connectionKind,
  server: serverKind,
  client: clientKind,
  clock: clockKind,
  user: userKind,
  'streaming service': streamingKind,
  http: httpKind,
};

type EventOf<Kind> = Kind extends { readonly events: infer Events } ? keyof Events : never;

/** What can happen at a fake. */
export type FakeEvent = EventOf<(typeof KINDS)[keyof typeof KINDS]>;

/** The behaviour of any fake, with its types set aside. */
export type Script =
  | ServiceScript<unknown, unknown>
  | ConnectionScript<unknown>
  | ServerScript<unknown, unknown, unknown, unknown>
  | ClientScript<unknown>
  | ClockScript
  | UserScript<unknown>
  | StreamingServiceScript<unknown, unknown>
  | HttpScript<unknown>;

/** What the script of any fake extends. */
export type AnyScript =
  | ServiceScript<never, unknown>
  | ConnectionScript<unknown, never>
  | { readonly kind: 'server' }
  | ClientScript<unknown>
  | ClockScript
  | UserScript<unknown>
  | StreamingServiceScript<never, unknown>
  | { readonly kind: 'http' };

/** For a script: the `fake` that the subject gets, and the `activity` that a letter shows of it. */
export type TypesOf<S> =
  S extends ServiceScript<infer Request, infer Response>
    ? { fake: Service<Request, Response>; activity: ServiceActivity<Request, Response> }
    : S extends ConnectionScript<infer Message, infer Sent>
      ? { fake: Connection<Message, Sent>; activity: ConnectionActivity<Message, Sent> }
      : S extends ServerScript<infer State, infer Request, infer Response, infer Push>
        ? { fake: Server<State, Request, Response, Push>; activity: ServerActivity<Request, Response, Push> }
        : S extends ClientScript<infer Request>
          ? { fake: Client<Request>; activity: ClientActivity<Request> }
          : S extends ClockScript
            ? { fake: Clock; activity: ClockActivity }
            : S extends UserScript<infer Choice>
              ? { fake: User<Choice>; activity: UserActivity<Choice> }
              : S extends StreamingServiceScript<infer Request, infer Chunk>
                ? { fake: StreamingService<Request, Chunk>; activity: StreamingServiceActivity<Request, Chunk> }
                : S extends HttpScript<infer State>
                  ? { fake: Http<State>; activity: HttpActivity }
                  : never;

/** Whether an input is a fake rather than a stream. */
export function isScript(input: unknown): input is Script {
  return isObject(input) && typeof input.kind === 'string' && hasOwn(KINDS, input.kind);
}

/** Whether some kind of fake has a list of this name. */
export const isFakeEvent = (name: string): boolean => Object.values(KINDS).some(({ events }) => hasOwn(events, name));

/** The kind of a script. */
export const kindOfFake = (script: Script): FakeKind<Script> => KINDS[script.kind];

/** The type of an event in a case with this input. An event of a stream has none. */
export function typeOfEvent(
  input: unknown,
  { source, name, kind }: { readonly source: string; readonly name?: string; readonly kind: string },
): EventType | undefined {
  return source === 'services' ? kindOfFake((input as Record<string, Script>)[name!]).events[kind] : undefined;
}
