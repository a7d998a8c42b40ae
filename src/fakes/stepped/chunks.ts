import { misuse, wrongType } from '../../arguments/checks.js';
import { hasMethod } from '../../values/kinds.js';
import { failureIn } from '../service/script.js';

/** How an answer ends. */
export type Ending = 'complete' | { readonly error: unknown };

/** What a server writes at one moment. Without an ending, more follows. */
export interface Written<Chunk> {
  readonly chunks: readonly Chunk[];
  readonly ending?: Ending;
}

/** The most chunks that an answer may have at one moment. */
export const MOST_CHUNKS = 10_000;

/** An iterator that was read before would give an empty answer without a word. */
const usedIterators = new WeakSet<object>();

/** The error for an answer with more. */
export function tooManyChunks(what: string): Error {
  const problem = `${what} went on past ${MOST_CHUNKS.toLocaleString('en-US')} chunks.`;
  return misuse(new RangeError(`${problem} Give fewer; for a stream without an end, use fakeConnection.`));
}

/** All the chunks of a user's iterable. A generator may end them with `failWith`. */
export function readChunks<Chunk>(what: string, given: Iterable<Chunk>): Required<Written<Chunk>> {
  if (typeof given !== 'string' && !hasMethod(given, Symbol.iterator)) {
    const cure = 'Write [first, second], or use a function* that is not async: the fake adds the waiting.';
    wrongType(what, 'an array of chunks, or another iterable', given, cure);
  }
  if (hasMethod(given, 'next')) {
    if (usedIterators.has(given))
      throw misuse(new TypeError(`${what} is an iterator that has been read. Make a new one for each call.`));
    usedIterators.add(given);
  }
  const chunks: Chunk[] = [];
  try {
    for (const chunk of given) if (chunks.push(chunk) > MOST_CHUNKS) throw tooManyChunks(what);
  } catch (thrown) {
    const ending = failureIn(thrown);
    if (ending === undefined) throw thrown;
    return { chunks, ending };
  }
  return { chunks, ending: 'complete' };
}
