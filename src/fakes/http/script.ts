import { COUNTS_TICKS, checkFunction, checkOptions, checkWhole, outOfRange } from '../../arguments/checks.js';
import type { Call, ServiceActivity } from '../service/script.js';
import { checkSteppedScript, type SteppedCallScript, type SteppedScript } from '../stepped/script.js';
import { isStatus } from './statuses.js';

/** A request, as plain data. */
export interface HttpCall {
  readonly method: string;
  /** The whole address. */
  readonly url: string;
  readonly path: string;
  /** Of a name that is repeated, the last value. */
  readonly query: Readonly<Record<string, string>>;
  /** With names in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  /** Parsed, if it was sent as JSON; else a text, or a `Uint8Array`. */
  readonly body: unknown;
  /** A standard request, for a handler of MSW or Hono. It is not enumerable. */
  toRequest(): Request;
}

/** A way in which a call fails: no answer, a body that is cut off, or a status. */
export type HttpFailure = 'network' | 'truncated' | number;

/** What a fake HTTP server does with one call. The headers come after `latency` ticks, and each piece of the body after a gap. */
export interface HttpCallScript extends SteppedCallScript {
  readonly error?: HttpFailure;
  /** For a status: its `Retry-After`, in seconds. */
  readonly retryAfter?: number;
  /** The call takes effect after so many ticks, even if it fails or is cancelled. */
  readonly handledAfter?: number;
}

/** The behaviour of a fake HTTP server in one case. It goes among the named inputs. */
export interface HttpScript<State = undefined> extends SteppedScript<HttpCallScript> {
  readonly kind: 'http';
  readonly respond: (request: HttpCall, state: State) => unknown;
  readonly state: (() => State) | undefined;
}

/** A fake HTTP server, as the subject sees it. */
export interface Http<State = undefined> {
  /** While a case runs, that of its first `fakeHttp` is also the global one. */
  readonly fetch: typeof fetch;
  /** What the option `state` made for this case. Show it to a rule with `watch(() => http.state.value)`. */
  readonly state: State;
}

/** A call that has ended: with a status, or else with an error. */
export interface HttpOutcome extends Call<HttpCall> {
  readonly status?: number;
  /** The body, parsed if it is JSON. */
  readonly response?: unknown;
  readonly error?: unknown;
}

/** What happened at a fake HTTP server in one tick. A call is open until its whole body has arrived. */
export interface HttpActivity extends Omit<ServiceActivity<HttpCall, unknown>, 'answered' | 'failed'> {
  /**
   * The calls whose headers arrived in this tick, each as `{ id, request, status }`.
   *
   * @example l => l.services.http.responded.map(call => call.status)
   */
  readonly responded: readonly (Call<HttpCall> & { readonly status: number })[];
  /**
   * The pieces of bodies that arrived in this tick, each as `{ id, request, message }`.
   *
   * @example l => l.services.http.received.map(piece => piece.message.length)
   */
  readonly received: readonly (Call<HttpCall> & { readonly message: Uint8Array })[];
  /**
   * The calls that ended in this tick with a status below 400, each as `{ id, request, status, response }`.
   *
   * @example l => l.services.http.answered.map(call => call.response)
   */
  readonly answered: readonly (HttpOutcome & { readonly status: number })[];
  /**
   * The calls that ended in this tick with another `status`, or with the `error` that the subject got.
   *
   * @example l => l.services.http.failed.some(call => call.status === 503)
   */
  readonly failed: readonly HttpOutcome[];
  /**
   * With the option `state`: the calls that took effect in this tick.
   *
   * @example l => l.services.http.handled.map(call => call.request.path)
   */
  readonly handled: readonly Call<HttpCall>[];
}

/** Throws unless these are the functions of a fake HTTP server. */
export function checkHttp(owner: string, respond: unknown, state: unknown): void {
  checkFunction(`${owner}: respond`, respond, 'Write request => value, or request => httpReply({ status: 404 }).');
  if (state !== undefined)
    checkFunction(`${owner}: state`, state, 'Each case needs a state of its own: pass () => ({ ... }).');
}

/** Throws unless a value is a way to fail. */
export function checkFailure(what: string, failure: unknown): void {
  if (failure !== 'network' && failure !== 'truncated' && !isStatus(failure, 400))
    outOfRange(what, "'network', 'truncated' or a status from 400 to 599", failure);
}

/**
 * A fake HTTP server with fixed behaviour, for `runObservable`; `fakeHttp` generates these.
 * Calls beyond the list succeed, with headers after `latency` ticks and the body `gap` later.
 *
 * @example scriptedHttp(({ path }) => ({ path }), [{ latency: 2, error: 503 }, { latency: 2, gaps: [5], cuts: [3] }])
 */
export function scriptedHttp<State = undefined>(
  respond: (request: HttpCall, state: State) => unknown,
  calls: readonly HttpCallScript[],
  options: { state?: () => State; latency?: number; gap?: number } = {},
): HttpScript<State> {
  const owner = 'scriptedHttp';
  checkOptions(owner, options, ['state', 'latency', 'gap']);
  checkHttp(owner, respond, options.state);
  const data = checkSteppedScript(owner, calls, options, ['retryAfter', 'handledAfter']);
  for (const call of calls) {
    const { latency, retryAfter = 0, handledAfter = 0 } = call;
    if ('error' in call) checkFailure(`${owner}: the error of a call`, call.error);
    checkWhole(`${owner}: the retryAfter of a call`, retryAfter, 0, 'It counts seconds.');
    if (checkWhole(`${owner}: the handledAfter of a call`, handledAfter, 0, COUNTS_TICKS) > latency)
      outOfRange(`${owner}: the handledAfter of a call`, `at most its latency, ${latency}`, handledAfter);
  }
  return { kind: 'http', respond, state: options.state, ...data };
}
