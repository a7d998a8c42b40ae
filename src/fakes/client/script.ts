import type { Observable, ObservableInput } from 'rxjs';
import { COUNTS_TICKS, checkChoice, checkOptions, checkWhole, wrongType } from '../../arguments/checks.js';
import { isArray } from '../../values/kinds.js';
import type { Call } from '../service/script.js';

/** One caller of the subject. */
export type CallerScript<Request> = {
  readonly request: Request;
  /** It leaves after so many ticks, or on its first value unless that is a promise's. Without this it stays to the end of its reply. */
  readonly leaveAfter?: number | 'value';
} & (
  | {
      /** It calls so many ticks after the last caller that has an `after`, or after the start. */
      readonly after: number;
    }
  | {
      /** It calls from inside the first thing that the caller before it gets, or from inside that one's error or completion. */
      readonly inside: 'reply' | 'end';
    }
);

/** The callers of one case. It goes among the named inputs. */
export interface ClientScript<Request> {
  readonly kind: 'client';
  readonly callers: readonly CallerScript<Request>[];
}

/** One thing that a caller got. */
export type Reply<Request, Value> = Call<Request> &
  (
    | { readonly kind: 'value'; readonly value: Value }
    | { readonly kind: 'error'; readonly value: unknown }
    | { readonly kind: 'complete' }
  );

/** A fake client, as the subject sees it. */
export interface Client<Request> {
  /** Each caller subscribes to `serve(request)`, and the result emits what they get. */
  <Value>(serve: (request: Request) => ObservableInput<Value>): Observable<Reply<Request, Value>>;
  /**
   * Each caller awaits `serve(request, { signal })`, and aborts its signal if it leaves. The result emits what each
   * promise gives, with `aborted: true` if its caller has left.
   *
   * @example client.promise((job, { signal }) => limiter.run(() => api.promise(job), signal))
   */
  readonly promise: <Value>(
    serve: (request: Request, options: { signal: AbortSignal }) => PromiseLike<Value>,
  ) => Observable<
    Call<Request> & { readonly aborted?: true } & (
        { readonly kind: 'value'; readonly value: Value } | { readonly kind: 'error'; readonly value: unknown }
      )
  >;
}

/** What the callers did in one tick. */
export interface ClientActivity<Request> {
  /**
   * The callers that subscribed in this tick, each as `{ id, request }`.
   *
   * @example l => l.services.client.started.map(caller => caller.id)
   */
  readonly started: readonly Call<Request>[];
  /**
   * The values that callers got in this tick, each as `{ id, request, message }`. It is not enumerable.
   *
   * @example l => l.services.client.received.map(each => each.message)
   */
  readonly received: readonly (Call<Request> & { readonly message: unknown })[];
  /**
   * The callers that left in this tick, before the end of their reply.
   *
   * @example l => l.services.client.cancelled.map(caller => caller.id)
   */
  readonly cancelled: readonly Call<Request>[];
  /**
   * The callers whose reply completed in this tick.
   *
   * @example l => l.services.client.completed.map(caller => caller.id)
   */
  readonly completed: readonly Call<Request>[];
  /**
   * The callers whose reply failed in this tick, each with its `error`.
   *
   * @example l => l.services.client.failed.length === 0
   */
  readonly failed: readonly (Call<Request> & { readonly error: unknown })[];
  /**
   * How many callers are subscribed at the end of this tick.
   *
   * @example l => l.services.client.open > 0
   */
  readonly open: number;
  /**
   * Those callers, oldest first, each as `{ id, request }`. It is not enumerable.
   *
   * @example l => l.services.client.openCalls.map(call => call.request)
   */
  readonly openCalls: readonly Call<Request>[];
}

/**
 * Callers with fixed behaviour, for `runObservable`; `fakeClient` generates these.
 *
 * @example scriptedClient([{ after: 0, request: '/a' }, { inside: 'reply', request: '/a', leaveAfter: 5 }])
 */
export function scriptedClient<Request>(callers: readonly CallerScript<Request>[]): ClientScript<Request> {
  const owner = 'scriptedClient';
  if (!isArray(callers)) wrongType(`${owner}: the callers`, 'an array of { after, request }', callers);
  callers.forEach((caller, index) => {
    checkOptions(`${owner}: a caller`, caller, ['after', 'inside', 'request', 'leaveAfter']);
    if ('after' in caller === 'inside' in caller)
      wrongType(`${owner}: a caller`, '{ request } with one of after and inside', caller);
    if ('after' in caller) checkWhole(`${owner}: the after of a caller`, caller.after, 0, COUNTS_TICKS);
    else if (index === 0)
      wrongType(`${owner}: the first caller`, '{ after, request }', caller, 'There is no reply yet to be inside.');
    else checkChoice(`${owner}: the inside of a caller`, caller.inside ?? null, ['reply', 'end']);
    if (caller.leaveAfter !== undefined && caller.leaveAfter !== 'value')
      checkWhole(`${owner}: the leaveAfter of a caller`, caller.leaveAfter, 0, "It counts ticks, or is 'value'.");
  });
  return { kind: 'client', callers };
}
