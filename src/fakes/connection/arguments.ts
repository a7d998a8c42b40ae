import { sizeOf, textOf } from './wire-data.js';

// The arguments of `WebSocket` and `EventSource`, as their standards convert and check them.

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const LONGEST_REASON_BYTES = 123;
const NO_PAGE = 'http://localhost/';

const syntaxError = (message: string): Error => new DOMException(message, 'SyntaxError');

/** Throws if a call has no argument. One that is undefined counts. */
export function requireArgument(owner: string, parameters: readonly unknown[]): void {
  if (parameters.length === 0) throw new TypeError(`${owner} needs an argument.`);
}

/** What a relative URL is taken against: that of the page, if a server gave that. */
export function pageUrl(): string {
  const page = typeof document === 'object' ? document.baseURI : typeof location === 'object' ? location.href : '';
  return /^https?:/.test(page) ? page : NO_PAGE;
}

/** A URL, which may be relative. */
export function parseUrl(text: string): URL {
  try {
    return new URL(text, pageUrl());
  } catch {
    throw syntaxError(`${text} is not a valid URL.`);
  }
}

/** The URL of a socket. */
export function socketUrlOf(text: string): URL {
  const url = new URL(parseUrl(text).href.replace(/^http/, 'ws'));
  if (url.protocol !== 'ws:' && url.protocol !== 'wss:')
    throw syntaxError(`A WebSocket needs a ws:, wss:, http: or https: URL, but got ${text}.`);
  if (url.href.includes('#')) throw syntaxError(`The URL of a WebSocket may have no fragment, but it is ${text}.`);
  return url;
}

/** The protocols that a socket offers. */
export function protocolsOf(given: unknown = []): string[] {
  const isList = typeof given === 'object' && given !== null && Symbol.iterator in given;
  const protocols = (isList ? [...(given as Iterable<unknown>)] : [given]).map(textOf);
  if (new Set(protocols).size < protocols.length || !protocols.every(protocol => TOKEN.test(protocol)))
    throw syntaxError(
      `The protocols of a WebSocket must be distinct names, but they are ${JSON.stringify(protocols)}.`,
    );
  return protocols;
}

/** The nearest whole number, and the even one of two. */
const rounded = (value: number): number => (value % 1 === 0.5 ? 2 * Math.round(value / 2) : Math.round(value));

/** The code and the reason that `close` was given. */
export function closeArgumentsOf(givenCode: unknown, givenReason: unknown = ''): { code?: number; reason: string } {
  const code = givenCode === undefined ? undefined : rounded(+(givenCode as number));
  const reason = textOf(givenReason);
  if (code !== undefined && code !== 1000 && !(code >= 3000 && code <= 4999))
    throw new DOMException(
      `The close code must be 1000, or from 3000 to 4999, but it is ${code}.`,
      'InvalidAccessError',
    );
  if (sizeOf(reason) > LONGEST_REASON_BYTES)
    throw syntaxError(`The close reason may have at most ${LONGEST_REASON_BYTES} bytes.`);
  return { code, reason };
}
