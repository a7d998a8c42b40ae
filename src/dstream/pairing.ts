import { NEVER, Observable, concatWith, ignoreElements, tap, type Subscriber } from 'rxjs';
import { misuse } from '../arguments/checks.js';
import { Queue } from '../collections/queue.js';
import { currentCase } from '../host/running-case.js';
import { currentBatchKind, emitAs, reachesClosingOperator } from './closing-batch.js';
import type { DStream } from './types.js';

/** The n-th batch of each stream. */
export type Paired = (readonly unknown[])[];

interface Arrival {
  readonly batch: readonly unknown[];
  readonly isClosing: boolean;
  /** In a test case that checks slides: when it came. */
  readonly tick: number | undefined;
}

/** One of the streams, with its batches that wait for those of the others. */
class Side {
  readonly waiting = new Queue<Arrival>();
  isSubscribed = false;
  isComplete = false;
  hasEmitted = false;
  hasClosingOperator = false;

  get isExhausted(): boolean {
    return this.isComplete && this.waiting.first === undefined;
  }

  /** Whether its next batch is, or could be, a closing one. Behind `share`, only a first batch shows the operator. */
  get mayCloseNext(): boolean {
    const next = this.waiting.first;
    if (next !== undefined) return next.isClosing;
    return !this.isComplete && (this.hasClosingOperator || !this.isSubscribed || !this.hasEmitted);
  }
}

/** The state of one subscription to `pairBatches`. */
class Pairing {
  private readonly running = currentCase.running?.checksSlides ? currentCase.running : undefined;
  private readonly sides: readonly Side[];

  constructor(
    private readonly owner: string,
    private readonly streams: readonly DStream<unknown>[],
    private readonly subscriber: Subscriber<Paired>,
  ) {
    this.sides = streams.map(() => new Side());
  }

  start(): void {
    for (const [index, side] of this.sides.entries()) {
      if (this.subscriber.closed) return;
      const listening = this.streams[index].pipe(
        tap({ next: batch => this.receive(side, batch), complete: () => this.complete(side) }),
        ignoreElements(),
        concatWith(NEVER),
      );
      // With the subscriber itself, errors pass through, and a source that is still emitting synchronously stops.
      if (reachesClosingOperator(() => listening.subscribe(this.subscriber))) side.hasClosingOperator = true;
      side.isSubscribed = true;
      this.emitReady();
    }
  }

  private receive(side: Side, batch: readonly unknown[]): void {
    const kind = currentBatchKind();
    side.hasEmitted = true;
    side.hasClosingOperator ||= kind !== 'plain';
    side.waiting.add({ batch, isClosing: kind === 'closing', tick: this.running?.ticks.current });
    this.emitReady();
  }

  private complete(side: Side): void {
    side.isComplete = true;
    this.emitReady();
  }

  private emitReady(): void {
    const { sides, subscriber } = this;
    while (!subscriber.closed) {
      if (sides.some(side => side.isExhausted) && !sides.some(side => side.mayCloseNext)) return subscriber.complete();
      if (sides.some(side => side.waiting.first === undefined && !side.isComplete)) return;
      const arrivals = sides.map(side => side.waiting.take());
      if (this.running) this.checkSlides(arrivals);
      const batches = arrivals.map(arrival => (arrival ? arrival.batch : []));
      if (arrivals.some(arrival => arrival?.isClosing)) emitAs('closing', subscriber, batches);
      else emitAs(sides.some(side => side.hasClosingOperator) ? 'before-closing' : 'plain', subscriber, batches);
    }
  }

  /** Aborts the test case if batches of different ticks are paired. A closing batch comes between two ticks. */
  private checkSlides(arrivals: readonly (Arrival | undefined)[]): void {
    const ticks = arrivals.filter(arrival => arrival?.isClosing === false).map(arrival => arrival!.tick);
    if (ticks.every(tick => tick === ticks[0])) return;
    const problem = `${this.owner} paired batches of ticks ${ticks.join(' and ')}: its operands have different slides.`;
    const cure = "Give them windows with the same slide. If one only lags behind, run with slides: 'ignore'.";
    this.running!.errors.abort(misuse(new RangeError(`${problem} ${cure}`)));
  }
}

/**
 * Emits the n-th batches of the streams together, and completes when one of them has no more. But a closing batch
 * is not lost to that: a stream that has completed gives it an empty batch. What it is paired into is closing too.
 */
export function pairBatches(owner: string, streams: readonly DStream<unknown>[]): Observable<Paired> {
  return new Observable(subscriber => new Pairing(owner, streams, subscriber).start());
}
