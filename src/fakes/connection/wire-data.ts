import { wrongType } from '../../arguments/checks.js';
import { isObject } from '../../values/kinds.js';

/** Binary data that can be read at once. */
type Bytes = ArrayBuffer | ArrayBufferView;

/** The name of a built-in class, since a test and its host may each have their own. */
export const tagOf = (value: unknown): string =>
  isObject(value) ? Object.prototype.toString.call(value).slice(8, -1) : '';

/** Whether a value is a buffer, or a view of one. */
export const isBytes = (value: unknown): value is Bytes => ArrayBuffer.isView(value) || tagOf(value) === 'ArrayBuffer';

/** Whether a value is a `Blob` or a `File`. */
export const isBlob = (value: unknown): value is Blob => ['Blob', 'File'].includes(tagOf(value));

/** A value as the web's APIs make text of it, which UTF-8 can carry. */
export const textOf = (value: unknown): string => `${value as string}`.replace(/\p{Surrogate}/gu, '\uFFFD');

/** A new buffer with just these bytes. */
export function bufferOf(bytes: Bytes): ArrayBuffer {
  const view = ArrayBuffer.isView(bytes)
    ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength)
    : new Uint8Array(bytes);
  return view.slice().buffer;
}

/** What `send` takes from its argument: text, or binary data of the same class that no later change reaches. */
export function dataToSend(data: unknown): string | Bytes | Blob {
  if (isBlob(data)) return data;
  if (!isBytes(data)) return textOf(data);
  if (!ArrayBuffer.isView(data)) return bufferOf(data);
  // The `slice` of Node's Buffer would share the bytes.
  return 'length' in data ? Uint8Array.prototype.slice.call(data) : new DataView(bufferOf(data));
}

/** The bytes that some data takes on the wire. */
export function sizeOf(data: string | Bytes | Blob): number {
  if (typeof data !== 'string') return isBlob(data) ? data.size : data.byteLength;
  // jsdom has no TextEncoder.
  return encodeURI(data).replace(/%../g, '%').length;
}

/** A message of the server as text. */
export function messageText(message: unknown, json: boolean): string {
  if (!json) return textOf(String(message));
  try {
    return JSON.stringify(message) ?? 'null';
  } catch {
    const cure = 'Leave out bigints and cycles, or write the text yourself and set json: false.';
    return wrongType('A message of a fake connection', 'something that JSON can hold', message, cure);
  }
}
