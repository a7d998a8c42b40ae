import { Observable, type Subscriber } from 'rxjs';
import { checkOptions } from '../../arguments/checks.js';
import { NO_RECORDS } from '../../prefix/prefix.js';
import { isObject } from '../../values/kinds.js';
import { callsReached } from '../core/call-player.js';
import { CALL_EVENTS, type EventTypes } from '../core/event-types.js';
import type { FakeKind } from '../core/player.js';
import { readChunks, type Written } from '../stepped/chunks.js';
import { SteppedPlayer, measureSteps, steppedData, steppedOptions } from '../stepped/player.js';
import type { SteppedCallScript } from '../stepped/script.js';
import { ChunkIterator } from './chunk-iterator.js';
import { scriptedStreamingService, type StreamingService, type StreamingServiceScript } from './script.js';

type Script = StreamingServiceScript<unknown, unknown>;

const EVENTS = {
  ...CALL_EVENTS,
  received: { look: 'record', label: 'chunk', field: 'message', role: 'answer', tally: 'messages' },
  answered: { look: 'complete', label: 'complete', opens: -1 },
} satisfies EventTypes<string>;

type StreamingEvent = keyof typeof EVENTS;

/** Plays a streaming service's script. */
class StreamingPlayer extends SteppedPlayer<Script, StreamingEvent> {
  protected readonly events = EVENTS;
  readonly fake: StreamingService<unknown, unknown> = Object.assign((request: unknown) => this.callFor(request), {
    iterable: (request: unknown, options?: { signal?: AbortSignal } | number) => ({
      [Symbol.asyncIterator]: () => this.iterate(request, isObject(options) ? options.signal : undefined),
    }),
  });

  protected shown(): object {
    return {
      started: NO_RECORDS,
      received: NO_RECORDS,
      answered: NO_RECORDS,
      failed: NO_RECORDS,
      cancelled: NO_RECORDS,
      open: this.open,
    };
  }

  private callFor(request: unknown): Observable<unknown> {
    return new Observable(subscriber => this.start(request, subscriber));
  }

  private iterate(request: unknown, signal: AbortSignal | undefined): AsyncIterator<unknown> {
    const abort = (): void => iterator.stop({ error: signal!.reason });
    const stopListening = signal && this.onAbort(signal, abort);
    const iterator = new ChunkIterator(() => stopListening?.());
    if (signal?.aborted) abort();
    else iterator.start(this.callFor(request));
    return iterator;
  }

  private start(request: unknown, subscriber: Subscriber<unknown>): void {
    const id = this.started;
    const response: unknown[] = [];
    const call = this.nextCall(request, {
      piece: message => {
        response.push(message);
        this.note('received', { id, request, message });
        subscriber.next(message);
      },
      end: ending => {
        if (ending === 'complete') {
          this.note('answered', { id, request, response });
          return subscriber.complete();
        }
        this.note('failed', { id, request, error: ending.error });
        subscriber.error(ending.error);
      },
      cancelled: () => this.note('cancelled', { id, request }),
    });
    const { script } = call;
    if ('error' in script) call.breakdown = { error: script.error, after: script.failAfter ?? 0, loses: 0 };
    this.note('started', { id, request });
    call.wait(script.latency, () => {
      if (call.breakdown?.after !== 0) this.write(id, call, this.answerTo(request));
      call.step();
    });
    subscriber.add(() => call.cancel());
  }

  private answerTo(request: unknown): Written<unknown> {
    const what = `The result of the respond function of ${this.name}`;
    const outcome = this.callUserCode('respond', () => readChunks(what, this.script.respond(request)));
    return outcome && 'value' in outcome ? outcome.value : { chunks: [], ending: outcome };
  }
}

/** `fakeStreamingService` and `scriptedStreamingService`. */
export const streamingKind: FakeKind<Script, StreamingEvent> = {
  events: EVENTS,
  play: (name, script, host) => new StreamingPlayer(name, script, host),
  measure: measureSteps,
  reached: callsReached,
  dataOf: steppedData,
  fromData(data) {
    checkOptions('a streaming service', data, ['calls', 'latency', 'gap']);
    const { calls, ...options } = data;
    return { ...scriptedStreamingService(() => [], calls as SteppedCallScript[], options), respond: undefined! };
  },
  fixedForm: (script, suffix) => ({
    callee: 'scriptedStreamingService',
    args: [`respondTo${suffix}`, script.calls],
    options: steppedOptions(script),
    functions: [`respondTo${suffix}`],
  }),
};
