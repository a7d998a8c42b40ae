import type { Observable } from 'rxjs';
import {
  COUNTS_TICKS,
  checkFunction,
  checkOptions,
  checkWhole,
  outOfRange,
  wrongType,
} from '../../arguments/checks.js';
import { isArray } from '../../values/kinds.js';
import { checkCalls, type Call, type CallScript, type Service, type ServiceActivity } from '../service/script.js';

/** What a server does with one call. */
export interface ServerCallScript extends CallScript {
  /**
   * The call takes effect after so many ticks, even if it fails or is cancelled.
   * Without this it takes effect as it is answered, or else not at all.
   */
  readonly handledAfter?: number;
}

/** Makes a call take effect: it may change the state and push messages, and returns the response. */
export type Handler<State, Request, Response, Push> = (
  request: Request,
  state: State,
  push: (message: Push) => void,
) => Response;

/** The behaviour of a fake server in one case. It goes among the named inputs. */
export interface ServerScript<State, Request, Response, Push = never> {
  readonly kind: 'server';
  readonly create: () => State;
  readonly handle: Handler<State, Request, Response, Push>;
  /** For the first calls, in the order in which they start. */
  readonly calls: readonly ServerCallScript[];
  /** The latencies of the first pushes. A push also waits for those before it. */
  readonly pushes: readonly number[];
  /** The latency of all later calls and pushes. */
  readonly latency: number;
}

/** A fake server, as the subject sees it. */
export interface Server<State, Request, Response, Push = never> extends Service<Request, Response> {
  /** What `create` made for this case. Show it to a rule with `watch(() => server.state.value)`. */
  readonly state: State;
  /** What `handle` pushes, as it arrives. It is hot: what arrives before a subscription is lost to that. */
  readonly pushes: Observable<Push>;
  /** A server with a state of its own, whose n-th call and push fare as this one's do. Letters do not show them. */
  readonly twin: () => Server<State, Request, Response, Push>;
}

/** What happened at a fake server in one tick. */
export interface ServerActivity<Request, Response, Push = never> extends ServiceActivity<Request, Response> {
  /**
   * The calls for which `handle` ran in this tick, with what it returned or gave to `failWith`.
   *
   * @example l => l.services.db.handled.map(call => call.request)
   */
  readonly handled: readonly (Call<Request> & { readonly response?: Response; readonly error?: unknown })[];
  /**
   * The pushes that arrived in this tick, each with the call that made it.
   *
   * @example l => l.services.db.pushed.map(push => push.message)
   */
  readonly pushed: readonly (Call<Request> & { readonly message: Push })[];
}

/**
 * A fake server with fixed behaviour, for `runObservable`; `fakeServer` generates these.
 * Calls and pushes beyond their lists take `latency` ticks.
 *
 * @example scriptedServer(() => ({ hits: 0 }), (_: void, state) => ++state.hits, [{ latency: 5, handledAfter: 1 }])
 */
export function scriptedServer<State, Request, Response, Push = never>(
  create: () => State,
  handle: Handler<State, Request, Response, Push>,
  calls: readonly ServerCallScript[],
  options: { latency?: number; pushes?: readonly number[] } = {},
): ServerScript<State, Request, Response, Push> {
  const owner = 'scriptedServer';
  checkServer(owner, create, handle);
  checkOptions(owner, options, ['latency', 'pushes']);
  checkCalls(owner, calls, 'handledAfter');
  for (const { latency, handledAfter = 0 } of calls)
    if (handledAfter > latency)
      outOfRange(`${owner}: the handledAfter of a call`, `at most its latency, ${latency}`, handledAfter);
  const { latency = 0, pushes = [] } = options;
  if (!isArray(pushes)) wrongType(`${owner}: pushes`, 'an array of latencies', pushes);
  for (const ticks of pushes) checkWhole(`${owner}: the latency of a push`, ticks, 0, COUNTS_TICKS);
  return { kind: 'server', create, handle, calls, pushes, latency: checkWhole(`${owner}: latency`, latency, 0) };
}

/** Throws unless these are the two functions of a server. */
export function checkServer(owner: string, create: unknown, handle: unknown): void {
  if (typeof create !== 'function')
    wrongType(`${owner}: create`, 'a function', create, 'Each case needs a state of its own: pass () => ({ ... }).');
  checkFunction(`${owner}: handle`, handle);
}
