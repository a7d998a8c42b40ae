import type { Observable } from 'rxjs';
import { checkFunction, checkOptions } from '../../arguments/checks.js';
import type { Call, ServiceActivity } from '../service/script.js';
import { checkSteppedScript, type SteppedCallScript, type SteppedScript } from '../stepped/script.js';

/** The behaviour of a fake streaming service in one case. It goes among the named inputs. */
export interface StreamingServiceScript<Request, Chunk> extends SteppedScript {
  readonly kind: 'streaming service';
  readonly respond: (request: Request) => Iterable<Chunk>;
}

/** A fake streaming service, as the subject sees it. */
export interface StreamingService<Request, Chunk> {
  /** Each subscription is one call, which emits its chunks and completes, or fails. Unsubscribing cancels it. */
  (request: Request): Observable<Chunk>;
  /** Each `for await` is one call. Leaving the loop cancels it, and so does `signal`. A number is ignored, as from `mergeMap`. */
  readonly iterable: (request: Request, options?: { signal?: AbortSignal } | number) => AsyncIterable<Chunk>;
}

/** What happened at a streaming service in one tick. The `response` of a call is the list of its chunks. */
export interface StreamingServiceActivity<Request, Chunk> extends ServiceActivity<Request, readonly Chunk[]> {
  /**
   * The chunks that arrived in this tick, each as `{ id, request, message }`.
   *
   * @example l => l.services.chat.received.map(chunk => chunk.message)
   */
  readonly received: readonly (Call<Request> & { readonly message: Chunk })[];
}

/** Throws unless a streaming service's `respond` is a function. */
export function checkStreamingRespond(owner: string, respond: unknown): void {
  checkFunction(`${owner}: respond`, respond, 'Write request => [first, second], with the chunks of the answer.');
}

/**
 * A fake streaming service with fixed behaviour, for `runObservable`; `fakeStreamingService` generates these.
 * Calls beyond the list succeed, with a first chunk after `latency` ticks and the others `gap` apart.
 *
 * @example scriptedStreamingService((text: string) => text.split(' '), [{ latency: 2, gaps: [5], error: 'reset', failAfter: 1 }])
 */
export function scriptedStreamingService<Request, Chunk>(
  respond: (request: Request) => Iterable<Chunk>,
  calls: readonly SteppedCallScript[],
  options: { latency?: number; gap?: number } = {},
): StreamingServiceScript<Request, Chunk> {
  const owner = 'scriptedStreamingService';
  checkStreamingRespond(owner, respond);
  checkOptions(owner, options, ['latency', 'gap']);
  return { kind: 'streaming service', respond, ...checkSteppedScript(owner, calls, options) };
}
