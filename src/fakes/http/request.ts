import { PRINTED_AS, print } from '../../printing/print.js';
import { hasMethod, isObject } from '../../values/kinds.js';
import { pageUrl } from '../connection/arguments.js';
import { textOf } from '../connection/wire-data.js';
import { contentOf, inRealTasks, isStreamBody, readInMicrotasks, type Content } from './body-bytes.js';
import { parseBody } from './body-text.js';
import { platform } from './platform.js';
import type { HttpCall } from './script.js';

/** A request on its way to the server. */
export interface Sent {
  readonly method: string;
  readonly url: URL;
  readonly headers: Readonly<Record<string, string>>;
  readonly bytes: Uint8Array | undefined;
  /** Whether the body was given as a string. */
  readonly isText: boolean;
}

/** What the arguments of `fetch` ask for. */
export interface Asked extends Omit<Sent, 'bytes'> {
  readonly bytes: Content['bytes'] | undefined;
  /** A stream cannot be sent again after a redirect. */
  readonly isStream: boolean;
  readonly redirect: Request['redirect'];
  readonly signal: AbortSignal | undefined;
}

const USUAL_METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'];

const isRequest = (input: unknown): input is Request =>
  isObject(input) && typeof input.url === 'string' && hasMethod(input, 'arrayBuffer');

/** An address without its fragment, which is never sent. */
export function addressOf(text: string, base: string): URL {
  try {
    return new platform.URL(text.split('#')[0], base);
  } catch (cause) {
    throw new TypeError(`Failed to parse URL from ${text}`, { cause });
  }
}

function contentFor(request: Request | undefined, init: RequestInit, method: string): Content | undefined {
  const body: unknown = init.body ?? undefined;
  if (body === undefined && (request === undefined || request.body === null)) return undefined;
  if (method === 'GET' || method === 'HEAD') {
    // Firefox does not tell whether a request has a body.
    if (body === undefined && !request!.body) return undefined;
    throw new TypeError('Request with GET/HEAD method cannot have body.');
  }
  if (body === undefined) {
    if (request!.bodyUsed) throw new TypeError('Cannot send a Request object that has already been used.');
    return { bytes: inRealTasks(request!.arrayBuffer()).then(buffer => new Uint8Array(buffer)) };
  }
  if (isStreamBody(body) && (init as { duplex?: string }).duplex !== 'half')
    throw new TypeError('RequestInit: duplex option is required when sending a body.');
  return contentOf(body);
}

/** Reads the arguments of `fetch`. It throws what the platform would. */
export function readArguments(input: unknown, init: RequestInit): Asked {
  const request = isRequest(input) ? input : undefined;
  const url = addressOf(request?.url ?? textOf(input), pageUrl());
  const redirect = init.redirect ?? request?.redirect ?? 'follow';
  let method = init.method ?? request?.method ?? 'GET';
  // The platform checks what is unusual. A Request for each call would be slow, and would refuse a signal or a body of jsdom's.
  if (!USUAL_METHODS.includes(method) || redirect !== 'follow' || url.username || url.password)
    method = new platform.Request(url, { method, redirect }).method;
  const signal = (init.signal === undefined ? request?.signal : init.signal) ?? undefined;
  if (signal !== undefined && !hasMethod(signal, 'addEventListener'))
    throw new TypeError('The signal of a request must be an AbortSignal.');
  const pairs: [string, string][] = [];
  const given = init.headers ?? request?.headers;
  if (given !== undefined) new platform.Headers(given).forEach((value, name) => pairs.push([name, value]));
  const headers = Object.fromEntries(pairs);
  const content = contentFor(request, init, method);
  if (content?.type) headers['content-type'] ??= content.type;
  const isText = typeof init.body === 'string';
  return { method, url, headers, bytes: content?.bytes, isText, isStream: isStreamBody(init.body), redirect, signal };
}

const PRINTING: PropertyDescriptor = {
  get(this: HttpCall) {
    const { pathname, search } = new platform.URL(this.url);
    return `${this.method} ${pathname}${search}${this.body === undefined ? '' : ` ${print(this.body, 300)}`}`;
  },
};

/** A request as plain data, which shares nothing with any other. */
export function httpCallOf({ method, url, headers, bytes, isText }: Sent): HttpCall {
  const query: [string, string][] = [];
  if (url.search !== '') url.searchParams.forEach((value, name) => query.push([name, value]));
  const call = {
    method,
    url: url.href,
    path: url.pathname,
    query: Object.fromEntries(query),
    headers: { ...headers },
    body: bytes && (bytes.length > 0 || isText) ? parseBody(bytes, headers['content-type'], isText) : undefined,
  };
  const toRequest = (): Request =>
    readInMicrotasks(new platform.Request(url, { method, headers, body: bytes as BodyInit | undefined }));
  return Object.defineProperties(call, { toRequest: { value: toRequest }, [PRINTED_AS]: PRINTING }) as HttpCall;
}
