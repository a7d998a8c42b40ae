import { platform } from './platform.js';

const JSON_TYPE = /^\s*[\w.+-]+\/([\w.-]+\+)?json\s*(;|$)/i;
const TEXT_TYPE = /^\s*(text\/|multipart\/)|json|xml|urlencoded|javascript|graphql/i;

/** The content type of a string. */
export const PLAIN_TEXT = 'text/plain;charset=UTF-8';

/** A text in UTF-8. */
export const bytesOf = (text: string): Uint8Array<ArrayBuffer> => new platform.TextEncoder().encode(text);

/** Bytes as text, with replacement characters for what is not UTF-8. */
export const textIn = (bytes: Uint8Array): string => new platform.TextDecoder().decode(bytes);

/** A body as plain data: parsed if it is JSON by its type, a text if it is one, and else the bytes. */
export function parseBody(bytes: Uint8Array, type: string | undefined, mayBeText: boolean): unknown {
  let content: unknown = bytes;
  if (!mayBeText && !TEXT_TYPE.test(type ?? '')) return bytes.slice();
  try {
    const text = new platform.TextDecoder('utf-8', { fatal: true }).decode(bytes);
    content = text;
    return JSON_TYPE.test(type ?? '') ? JSON.parse(text) : text;
  } catch {
    // It is not what its type claims, which is for the other side to find out.
    return content === bytes ? bytes.slice() : content;
  }
}
