import type { Observable } from 'rxjs';
import { COUNTS_TICKS, checkFunction, checkOptions, checkWhole, misuse, wrongType } from '../../arguments/checks.js';
import { isArray, isObject } from '../../values/kinds.js';

/** What a service does with one call: after `latency` ticks it fails with `error`, if there is one, or else answers. */
export interface CallScript {
  readonly latency: number;
  readonly error?: unknown;
}

/** The behaviour of a fake service in one case. It goes among the named inputs. */
export interface ServiceScript<Request, Response> {
  readonly kind: 'service';
  readonly respond: (request: Request) => Response;
  /** For the first calls, in the order in which they start. */
  readonly calls: readonly CallScript[];
  /** The latency of all later calls, which succeed. */
  readonly latency: number;
}

/** A fake service, as the subject sees it. */
export interface Service<Request, Response> {
  /** Each subscription is one call, which answers once and completes, or fails. Unsubscribing cancels it. */
  (request: Request): Observable<Response>;
  /** Starts one call, which only `signal` can cancel. A number is ignored, so that `mergeMap(service.promise)` works. */
  readonly promise: (request: Request, options?: { signal?: AbortSignal } | number) => Promise<Response>;
  /** A service whose n-th call fares as this one's does, for a second pipeline to compare with. Letters do not show its calls. */
  readonly twin: () => Service<Request, Response>;
}

/** One call to a service. Calls are numbered from 0, in the order in which they start. */
export interface Call<Request> {
  /** The number of the call: 0 for the first that this fake got. */
  readonly id: number;
  /** What the call was made with. */
  readonly request: Request;
}

/** What happened at a service in one tick. */
export interface ServiceActivity<Request, Response> {
  /**
   * The calls that began in this tick, each as `{ id, request }`.
   *
   * @example l => l.services.api.started.map(call => call.request)
   */
  readonly started: readonly Call<Request>[];
  /**
   * The calls that got their answer in this tick, each as `{ id, request, response }`.
   *
   * @example l => l.services.api.answered.map(call => call.response)
   */
  readonly answered: readonly (Call<Request> & { readonly response: Response })[];
  /**
   * The calls that failed in this tick, each as `{ id, request, error }`.
   *
   * @example l => l.services.api.failed.length > 0
   */
  readonly failed: readonly (Call<Request> & { readonly error: unknown })[];
  /**
   * The calls that the subject unsubscribed from in this tick, before their answer.
   *
   * @example l => l.services.api.cancelled.length === 0
   */
  readonly cancelled: readonly Call<Request>[];
  /**
   * How many calls are waiting for their answer at the end of this tick.
   *
   * @example l => l.services.api.open <= 1
   */
  readonly open: number;
  /**
   * Those calls, oldest first, each as `{ id, request }`. It is not enumerable.
   *
   * @example l => l.services.api.openCalls.map(call => call.request)
   */
  readonly openCalls: readonly Call<Request>[];
}

const FAILURE = Symbol.for('rxjs-ltl.failure');

/**
 * In a service's `respond` or a server's `handle`, fails that call; in a connection's `reply`, drops that connection.
 *
 * @example fakeService((token: string) => (token === 'old' ? failWith({ status: 401 }) : 'profile'))
 */
export function failWith(error: unknown): never {
  const signal = new TypeError(
    'failWith works only in the respond function of a service, the handle of a server, or the reply of a connection.',
  );
  throw Object.assign(misuse(signal), { [FAILURE]: { error } });
}

/** The failure that `failWith` was given, if it threw this. */
export function failureIn(thrown: unknown): { error: unknown } | undefined {
  return isObject(thrown) ? (thrown[FAILURE] as { error: unknown } | undefined) : undefined;
}

/** Throws unless a service's `respond` is a function. */
export function checkRespond(owner: string, respond: unknown): void {
  checkFunction(`${owner}: respond`, respond, 'Write request => response, with a plain value as the response.');
}

/** Throws unless the value is a list of call scripts. They may have one more duration, of this name. */
export function checkCalls<C extends CallScript>(owner: string, calls: readonly C[], extra?: keyof C & string): void {
  if (!isArray(calls)) wrongType(`${owner}: the calls`, 'an array of { latency, error? }', calls);
  for (const call of calls) {
    checkOptions(`${owner}: a call`, call, ['latency', 'error', ...(extra ? [extra] : [])]);
    if (extra && call[extra] !== undefined)
      checkWhole(`${owner}: the ${extra} of a call`, call[extra], 0, COUNTS_TICKS);
    checkWhole(`${owner}: the latency of a call`, call.latency, 0, COUNTS_TICKS);
  }
}

/**
 * A fake service with fixed behaviour, for `runObservable`; `fakeService` generates these.
 * Calls beyond the list succeed after `latency` ticks.
 *
 * @example scriptedService((query: string) => [query], [{ latency: 2 }, { latency: 1, error: new Error('503') }])
 */
export function scriptedService<Request, Response>(
  respond: (request: Request) => Response,
  calls: readonly CallScript[],
  options: { latency?: number } = {},
): ServiceScript<Request, Response> {
  checkRespond('scriptedService', respond);
  checkOptions('scriptedService', options, ['latency']);
  checkCalls('scriptedService', calls);
  return { kind: 'service', respond, calls, latency: checkWhole('scriptedService: latency', options.latency ?? 0, 0) };
}
