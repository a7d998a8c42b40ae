import { checkOptions, misuse, outOfRange, wrongType } from '../../arguments/checks.js';
import { hasMethod, isObject } from '../../values/kinds.js';
import { isBytes, tagOf } from '../connection/wire-data.js';
import { readChunks, type Written } from '../stepped/chunks.js';
import { chunkBytes, contentOf, isBinaryOrForm } from './body-bytes.js';
import { PLAIN_TEXT, bytesOf } from './body-text.js';
import { platform } from './platform.js';
import { isStatus, statusTextOf } from './statuses.js';

const REPLY = Symbol.for('rxjs-ltl.httpReply');

/** What `httpReply` makes, for the `respond` of a `fakeHttp` to return. */
export interface HttpReply {
  readonly status: number;
  readonly headers: Headers;
  readonly body: unknown;
}

/** What `httpReply` takes. */
export interface HttpReplyOptions {
  /** The default is 200. */
  status?: number;
  headers?: Readonly<Record<string, string>> | [string, string][] | Headers;
  /** A string is sent as text; bytes, a `Blob`, a form or a stream as `fetch` would; anything else as JSON. */
  body?: unknown;
  /** In place of `body`: one that the server writes bit by bit, such as server-sent events. */
  chunks?: Iterable<string | Uint8Array>;
}

/** What comes before the body. */
export interface Head {
  readonly status: number;
  readonly statusText: string;
  readonly headers: Headers;
}

/** The server's answer. A body that is not known at once has to be read. */
export interface Answer extends Head {
  readonly body: Written<Uint8Array> | ReadableStream<unknown>;
}

/** The body of an answer that has none. */
export const NO_BODY: Written<Uint8Array> = { chunks: [], ending: 'complete' };

/** The chunks of a reply, if it was given any. */
type Marked = HttpReply & { readonly [REPLY]: Written<Uint8Array> | undefined };

function checkHeaders(headers: HttpReplyOptions['headers']): Headers {
  try {
    return new platform.Headers(headers);
  } catch {
    return wrongType('httpReply: headers', 'valid names with their values', headers, "Write { 'retry-after': '1' }.");
  }
}

function encodeChunk(chunk: unknown): Uint8Array {
  if (typeof chunk === 'string' || isBytes(chunk)) return chunkBytes(chunk);
  return wrongType(
    'httpReply: a chunk',
    'a string or a Uint8Array',
    chunk,
    'Turn it into text, as with JSON.stringify.',
  );
}

/**
 * An answer with a status, headers, or a body that is not JSON, for the `respond` of a `fakeHttp`.
 *
 * @example fakeHttp(({ path }) => (path === '/me' ? { name: 'Ada' } : httpReply({ status: 404 })))
 */
export function httpReply(reply: HttpReplyOptions): HttpReply {
  if (typeof reply === 'number') wrongType('httpReply: the reply', 'an object', reply, 'Write { status: 404 }.');
  checkOptions('httpReply', reply, ['status', 'headers', 'body', 'chunks']);
  const { status = 200, body, chunks } = reply;
  if (!isStatus(status, 200)) outOfRange('httpReply: status', 'a whole number from 200 to 599', status);
  const headers = checkHeaders(reply.headers);
  if (chunks === undefined) return { status, headers, body, [REPLY]: undefined } as Marked;
  if (body !== undefined) throw misuse(new TypeError('httpReply: it has a body and chunks. Leave one of them out.'));
  const read = readChunks('httpReply: chunks', chunks);
  if (!headers.has('content-type') && read.chunks.every(chunk => typeof chunk === 'string'))
    headers.set('content-type', PLAIN_TEXT);
  const written = { chunks: read.chunks.map(encodeChunk).filter(({ length }) => length > 0), ending: read.ending };
  return { status, headers, body, [REPLY]: written } as Marked;
}

/** Whether `httpReply` made a value. */
export const isReply = (value: unknown): value is Marked => isObject(value) && REPLY in value;

function jsonOf(value: unknown): string {
  try {
    const text = hasMethod(value, 'subscribe') ? undefined : (JSON.stringify(value) as string | undefined);
    if (text !== undefined) return text;
  } catch {
    // The error below says what to do.
  }
  const cure = 'Leave out bigints, cycles, functions and observables, or write the text: httpReply({ body: text }).';
  return wrongType('The body of an answer of a fakeHttp', 'something that JSON can hold', value, cure);
}

/** Two calls may get one stream before either reads it. */
const takenStreams = new WeakSet<ReadableStream>();

function takeStream(stream: ReadableStream, wasRead = false): ReadableStream {
  if (wasRead || stream.locked || takenStreams.has(stream))
    throw misuse(new TypeError('respond returned a body that has been read. Make a new one for each call.'));
  takenStreams.add(stream);
  return stream;
}

function bodyOf(value: unknown, headers: Headers, isJson: boolean): Answer['body'] {
  if (hasMethod(value, 'getReader')) return takeStream(value as ReadableStream);
  if (value === undefined) return NO_BODY;
  const { bytes, type } = isJson ? { bytes: bytesOf(jsonOf(value)), type: 'application/json' } : contentOf(value);
  if (type && !headers.has('content-type')) headers.set('content-type', type);
  if (!isBytes(bytes))
    return new platform.ReadableStream({
      async start(controller) {
        controller.enqueue(await bytes);
        controller.close();
      },
    });
  if (!headers.has('content-length')) headers.set('content-length', String(bytes.length));
  return { chunks: bytes.length > 0 ? [bytes] : [], ending: 'complete' };
}

function answerOfResponse({ status, statusText, headers, body, bodyUsed }: Response): Answer {
  return {
    status,
    statusText: statusText || statusTextOf(status),
    headers: new platform.Headers(headers),
    body: body ? takeStream(body, bodyUsed) : NO_BODY,
  };
}

/** The answer for what `respond` gave. Its status is 0 for `Response.error()`. */
export function answerOf(result: unknown): Answer {
  if (tagOf(result) === 'Response') return answerOfResponse(result as Response);
  const reply = isReply(result) ? result : undefined;
  const status = reply?.status ?? (result === undefined ? 204 : 200);
  const headers = new platform.Headers(reply?.headers);
  const value = reply ? reply.body : result;
  const isJson = typeof value === 'string' ? reply === undefined : !isBinaryOrForm(value);
  return { status, statusText: statusTextOf(status), headers, body: reply?.[REPLY] ?? bodyOf(value, headers, isJson) };
}

/** The answer of a server that is overloaded or broken. Code that skips `response.ok` takes its JSON for data; a gateway's HTML breaks `json()`. */
export function errorAnswer(status: number, retryAfter: number | undefined): Answer {
  const text = statusTextOf(status);
  const headers: Record<string, string> = retryAfter === undefined ? {} : { 'retry-after': String(retryAfter) };
  if (status !== 502 && status !== 504) return answerOf(httpReply({ status, headers, body: { error: text } }));
  headers['content-type'] = 'text/html';
  return answerOf(httpReply({ status, headers, body: `<html><body><h1>${status} ${text}</h1></body></html>` }));
}
