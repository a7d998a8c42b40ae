import { Queue } from '../../collections/queue.js';
import { readInMicrotasks, shadow } from './body-bytes.js';
import { bytesOf } from './body-text.js';
import { platform } from './platform.js';
import type { Head } from './reply.js';

/** The body of a response, as the subject reads it. What has arrived waits here for a reader. */
export class ResponseBody {
  readonly stream: ReadableStream<Uint8Array>;
  private controller!: ReadableStreamDefaultController<Uint8Array>;
  private readonly unread = new Queue<Uint8Array>();
  private isWanted = false;
  private isWhole = false;
  private isOver = false;

  /** `onUse` is told when the subject reads or cancels it, and `onOver` when it has been read, has failed, or has been cancelled. */
  constructor(
    onUse: () => void,
    private readonly onOver: () => void,
  ) {
    const source = {
      // A stream of bytes makes its own arrays, which jsdom's `instanceof Uint8Array` would not know.
      type: bytesOf('') instanceof Uint8Array ? 'bytes' : undefined,
      start: (controller: ReadableStreamDefaultController<Uint8Array>) => void (this.controller = controller),
      pull: () => {
        onUse();
        this.isWanted = true;
        this.serveReader();
      },
      cancel: () => {
        onUse();
        this.finish();
      },
    };
    this.stream = new platform.ReadableStream(source as UnderlyingSource<Uint8Array>, { highWaterMark: 0 });
  }

  add(piece: Uint8Array): void {
    this.unread.add(piece);
    this.serveReader();
  }

  complete(): void {
    this.isWhole = true;
    this.serveReader();
  }

  /** What has not been read is lost. */
  fail(error: unknown): void {
    if (this.isOver) return;
    this.finish();
    this.controller.error(error);
  }

  private serveReader(): void {
    const { controller, unread } = this;
    if (this.isOver || !this.isWanted) return;
    if (unread.first) {
      this.isWanted = false;
      // The stream may take the array's buffer away, and a letter has the piece.
      controller.enqueue(new Uint8Array(unread.take()!));
    } else if (this.isWhole) {
      this.finish();
      controller.close();
      (controller as unknown as Partial<ReadableByteStreamController>).byobRequest?.respond(0);
    }
  }

  private finish(): void {
    this.isOver = true;
    this.onOver();
  }
}

/** The platform's `Response`, with what only its own `fetch` could give one. */
export function responseOf(head: Head, body: ResponseBody | undefined, url: string, redirected: boolean): Response {
  // Node cancels the body of a clone that is collected, which no seed would replay.
  const all: Response[] = [];
  const asFetched = (response: Response): Response => {
    all.push(response);
    const clone = (): Response => asFetched(platform.Response.prototype.clone.call(response));
    return readInMicrotasks(shadow(response, { url, redirected, type: 'basic', clone }));
  };
  return asFetched(new platform.Response(body?.stream, head));
}
