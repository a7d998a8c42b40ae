import { MOST_CHUNKS, tooManyChunks, type Ending, type Written } from '../stepped/chunks.js';
import { failureIn } from '../service/script.js';
import { chunkBytes, inRealTasks } from './body-bytes.js';
import { isBrowser } from './platform.js';

/** What reading a server's stream needs of its fake. */
export interface BodyListener {
  /** Runs `work` in this tick, once promises have settled. */
  soon(work: () => void): void;
  write(written: Written<Uint8Array>): void;
  misused(error: Error): void;
}

/** A browser's own bodies are streams of bytes. One that a test writes may wait for virtual time, and seldom is. */
function isNative(stream: ReadableStream<unknown>): boolean {
  try {
    stream.getReader({ mode: 'byob' }).releaseLock();
    return true;
  } catch {
    return false;
  }
}

/** Reads the stream that `respond` gave, and passes on what each moment brings, even if the first brings nothing. It returns what cancels that. */
export function readBody(stream: ReadableStream<unknown>, listener: BodyListener): () => void {
  const takesRealTasks = isBrowser && isNative(stream);
  const reader = stream.getReader();
  let chunks: Uint8Array[] = [];
  let ending: Ending | undefined;
  let isWriteDue = false;
  const writeSoon = (): void => {
    if (isWriteDue) return;
    isWriteDue = true;
    listener.soon(() => {
      const written = { chunks: chunks.filter(({ length }) => length > 0), ending };
      chunks = [];
      isWriteDue = false;
      listener.write(written);
    });
  };
  const readToEnd = async (): Promise<Ending> => {
    while (chunks.length <= MOST_CHUNKS) {
      writeSoon();
      const { done, value } = await (takesRealTasks ? inRealTasks(reader.read()) : reader.read());
      if (done) return 'complete';
      chunks.push(chunkBytes(value));
    }
    listener.misused(tooManyChunks('The body that respond returned'));
    return 'complete';
  };
  void readToEnd()
    .catch((error: unknown) => failureIn(error) ?? { error })
    .then(last => {
      ending = last;
      writeSoon();
    });
  return () => void reader.cancel().catch(() => undefined);
}
