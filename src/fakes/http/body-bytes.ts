import { current } from '../../clock/patches/patch.js';
import { hasMethod } from '../../values/kinds.js';
import { bufferOf, isBlob, isBytes, tagOf, textOf } from '../connection/wire-data.js';
import { joinBytes } from '../stepped/pieces.js';
import { PLAIN_TEXT, bytesOf, textIn } from './body-text.js';
import { isBrowser, platform } from './platform.js';

/** A body as it is sent. Its bytes may have to be read first. */
export interface Content {
  readonly bytes: Uint8Array | Promise<Uint8Array>;
  /** Its content type, unless a header gives one. */
  readonly type?: string;
}

/** Always the same, so that a request that is sent again is equal. */
const BOUNDARY = '----rxjs-ltl-form-boundary-7d1f3a9c';

/** Whether a value is a web stream, or an async iterable, which Node sends too. */
export const isStreamBody = (value: unknown): boolean =>
  hasMethod(value, 'getReader') || hasMethod(value, Symbol.asyncIterator);

/** Whether a value is sent in a way of its own, and not as its text. */
export const isBinaryOrForm = (value: unknown): boolean =>
  isBytes(value) || isBlob(value) || isStreamBody(value) || ['FormData', 'URLSearchParams'].includes(tagOf(value));

/** One chunk of a body, in bytes that no later change reaches. */
export const chunkBytes = (chunk: unknown): Uint8Array =>
  isBytes(chunk) ? new Uint8Array(bufferOf(chunk)) : bytesOf(textOf(chunk));

/** A browser's promise, which the running case waits for with its clock stopped. */
export const inRealTasks = <T>(promise: Promise<T>): Promise<T> =>
  (isBrowser && current.clockOwner?.work.addPromise('the reading of a body', promise)) || promise;

async function readAll(stream: ReadableStream<unknown> | AsyncIterable<unknown>): Promise<Uint8Array<ArrayBuffer>> {
  const chunks: Uint8Array[] = [];
  if ('getReader' in stream) {
    const reader = stream.getReader();
    for (let read = await reader.read(); !read.done; read = await reader.read()) chunks.push(chunkBytes(read.value));
  } else for await (const chunk of stream) chunks.push(chunkBytes(chunk));
  return joinBytes(chunks);
}

function blobBytes(blob: Blob): Content['bytes'] {
  if (hasMethod(blob, 'arrayBuffer')) return blob.arrayBuffer().then(chunkBytes);
  // Before version 28, jsdom offers only a FileReader, which runs on a real timer.
  const inside = Object.getOwnPropertySymbols(blob).find(({ description }) => description === 'impl')!;
  return chunkBytes((Reflect.get(blob, inside) as { _buffer: Uint8Array })._buffer);
}

const withCrLf = (text: string): string => text.replace(/\r\n|\r|\n/g, '\r\n');
const quoted = (name: string): string => `"${name.replace(/[\r\n"]/g, encodeURIComponent)}"`;

function formBytes(form: FormData): Content['bytes'] {
  const parts: Content['bytes'][] = [];
  form.forEach((value, name) => {
    const head = `--${BOUNDARY}\r\nContent-Disposition: form-data; name=${quoted(withCrLf(name))}`;
    if (typeof value === 'string') return parts.push(bytesOf(`${head}\r\n\r\n${withCrLf(value)}\r\n`));
    const type = value.type || 'application/octet-stream';
    const fileHead = `${head}; filename=${quoted(value.name)}\r\nContent-Type: ${type}\r\n\r\n`;
    parts.push(bytesOf(fileHead), blobBytes(value), bytesOf('\r\n'));
  });
  parts.push(bytesOf(`--${BOUNDARY}--\r\n`));
  return parts.every(isBytes)
    ? joinBytes(parts as Uint8Array[])
    : Promise.all(parts as Promise<Uint8Array>[]).then(joinBytes);
}

/** Any body that `fetch` takes. It goes by tags, since jsdom's classes mean nothing to Node's. */
export function contentOf(body: unknown): Content {
  if (isBytes(body)) return { bytes: chunkBytes(body) };
  if (isBlob(body)) return { bytes: blobBytes(body), type: body.type || undefined };
  if (isStreamBody(body)) return { bytes: readAll(body as ReadableStream) };
  if (tagOf(body) === 'FormData')
    return { bytes: formBytes(body as FormData), type: `multipart/form-data; boundary=${BOUNDARY}` };
  const type = tagOf(body) === 'URLSearchParams' ? 'application/x-www-form-urlencoded;charset=UTF-8' : PLAIN_TEXT;
  return { bytes: chunkBytes(body), type };
}

/** Gives an object fields that hide those of its class. */
export function shadow<T extends object>(object: T, fields: Record<PropertyKey, unknown>): T {
  for (const key of Reflect.ownKeys(fields))
    Object.defineProperty(object, key, { value: fields[key], configurable: true, writable: true });
  return object;
}

/** In a browser, has the methods of a request or a response read its stream, which takes no real task. */
export function readInMicrotasks<T extends Request | Response>(message: T): T {
  if (!isBrowser || !message.body) return message;
  const bytes = (): Promise<Uint8Array<ArrayBuffer>> =>
    message.bodyUsed ? Promise.reject(new TypeError('The body has already been read.')) : readAll(message.body!);
  return shadow(message, {
    bytes,
    arrayBuffer: async () => (await bytes()).buffer,
    text: async () => textIn(await bytes()),
    json: async () => JSON.parse(textIn(await bytes())) as unknown,
    blob: async () => new platform.Blob([await bytes()], { type: message.headers.get('content-type') ?? '' }),
  });
}
