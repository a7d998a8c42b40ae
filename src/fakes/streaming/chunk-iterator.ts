import type { Observable, Subscription } from 'rxjs';
import { Queue } from '../../collections/queue.js';
import type { Ending } from '../stepped/chunks.js';

interface Reader<Chunk> {
  resolve(result: IteratorResult<Chunk, undefined>): void;
  reject(error: unknown): void;
}

/** One call as an async iterator. Chunks wait in it for a slow reader, and a failure waits behind them. */
export class ChunkIterator<Chunk> implements AsyncIterableIterator<Chunk, undefined> {
  private unread = new Queue<{ readonly value: Chunk }>();
  private readonly readers = new Queue<Reader<Chunk>>();
  private ending: Ending | undefined = undefined;
  private subscription: Subscription | undefined = undefined;

  /** `onOver` is told when a reader has had the end, or has left. */
  constructor(private readonly onOver: () => void) {}

  /** Makes the call. */
  start(call: Observable<Chunk>): void {
    this.subscription = call.subscribe({
      next: value => {
        this.unread.add({ value });
        this.serveReaders();
      },
      error: (error: unknown) => this.end({ error }),
      complete: () => this.end('complete'),
    });
  }

  /** Cancels the call, and drops what has not been read. */
  stop(ending: Ending): void {
    this.subscription?.unsubscribe();
    this.unread = new Queue();
    this.onOver();
    this.end(ending);
  }

  next(): Promise<IteratorResult<Chunk, undefined>> {
    return new Promise((resolve, reject) => {
      this.readers.add({ resolve, reject });
      this.serveReaders();
    });
  }

  return(): Promise<IteratorResult<Chunk, undefined>> {
    this.stop('complete');
    return this.next();
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  private end(ending: Ending): void {
    this.ending = ending;
    this.serveReaders();
  }

  private serveReaders(): void {
    const { readers, unread } = this;
    while (readers.first && unread.first) readers.take()!.resolve({ done: false, value: unread.take()!.value });
    while (readers.first && this.ending) {
      if (this.ending === 'complete') readers.take()!.resolve({ done: true, value: undefined });
      else readers.take()!.reject(this.ending.error);
      // As after a generator has thrown.
      this.ending = 'complete';
      this.onOver();
    }
  }
}
