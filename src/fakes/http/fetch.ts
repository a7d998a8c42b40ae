import { isObject } from '../../values/kinds.js';
import { isBytes } from '../connection/wire-data.js';
import type { Ending } from '../stepped/chunks.js';
import { platform } from './platform.js';
import type { Head } from './reply.js';
import { addressOf, readArguments, type Asked, type Sent } from './request.js';
import { ResponseBody, responseOf } from './response.js';
import { hasBody, isRedirect } from './statuses.js';

/** Gets the answer to one request. A failure may come without a head. */
export interface AnswerListener {
  /** It calls `onUse` when the subject reads or cancels the body. */
  head(head: Head, onUse: () => void): void;
  piece(piece: Uint8Array): void;
  end(ending: Ending): void;
}

/** What `fetch` needs of its fake. */
export interface Network {
  /** Starts a call, and returns what cancels it. */
  send(sent: Sent, listener: AnswerListener): () => void;
  onAbort(signal: AbortSignal, listener: () => void): () => void;
  /** Told of a request that is so faulty that it is not sent. */
  refused(error: Error): void;
}

const MOST_REDIRECTS = 20;
const HEADERS_OF_A_BODY = [
  'content-encoding',
  'content-language',
  'content-length',
  'content-location',
  'content-type',
];
const CREDENTIALS = ['authorization', 'cookie', 'proxy-authorization'];

/** What `fetch` rejects with when no answer comes. */
export const fetchFailed = (cause: unknown): TypeError => new TypeError('fetch failed', { cause });

const isHttp = ({ protocol }: URL): boolean => protocol === 'http:' || protocol === 'https:';

function redirected(sent: Sent, status: number, location: string): Sent {
  const url = addressOf(location, sent.url.href);
  if (!isHttp(url)) throw new Error('URL scheme must be a HTTP(S) scheme');
  const becomesGet = status === 303 ? !['GET', 'HEAD'].includes(sent.method) : status < 303 && sent.method === 'POST';
  const dropped = [...(becomesGet ? HEADERS_OF_A_BODY : []), ...(url.origin === sent.url.origin ? [] : CREDENTIALS)];
  const headers = Object.fromEntries(Object.entries(sent.headers).filter(([name]) => !dropped.includes(name)));
  return becomesGet ? { method: 'GET', url, headers, bytes: undefined, isText: false } : { ...sent, url, headers };
}

/** One call of `fetch`, through its redirects to the end of its body. */
class Fetching {
  /** It is held, since a `Request` that is collected no longer follows its signal, and so is the response. */
  private readonly held: unknown[];
  private body: ResponseBody | undefined = undefined;
  private redirects = 0;
  private cancelCall: (() => void) | undefined = undefined;
  private readonly stopListening: (() => void) | undefined;

  constructor(
    input: unknown,
    private readonly asked: Asked,
    private readonly network: Network,
    private readonly resolve: (response: Response) => void,
    private readonly reject: (error: unknown) => void,
  ) {
    const { signal } = asked;
    this.held = [input];
    this.stopListening = signal && network.onAbort(signal, () => this.fail(signal.reason));
  }

  start(): void {
    const { method, url, headers, bytes, isText, signal } = this.asked;
    if (bytes === undefined || isBytes(bytes)) return this.send({ method, url, headers, bytes, isText });
    const send = (read: Uint8Array): void => {
      this.send({ method, url, headers, bytes: read, isText });
      // As for any other body, an abort just after `fetch` does not stop the request.
      if (signal?.aborted) this.release();
    };
    bytes.then(send, (error: unknown) => this.fail(fetchFailed(error)));
  }

  private send(sent: Sent): void {
    let isFollowed = false;
    this.cancelCall = this.network.send(sent, {
      head: (head, onUse) => void (isFollowed = this.receive(sent, head, onUse)),
      piece: piece => isFollowed || this.body?.add(piece),
      end: ending => isFollowed || (ending === 'complete' ? this.body?.complete() : this.fail(ending.error)),
    });
  }

  /** Tells whether the answer is a redirect, whose body nobody gets. */
  private receive(sent: Sent, head: Head, onUse: () => void): boolean {
    const { status, headers } = head;
    const { redirect } = this.asked;
    if (isRedirect(status) && (redirect === 'error' || (redirect === 'follow' && headers.has('location')))) {
      // By then the call of the redirect has ended.
      void Promise.resolve().then(() => this.follow(sent, head));
      return true;
    }
    if (hasBody(sent.method, status)) this.body = new ResponseBody(onUse, () => this.release());
    else this.stopListening?.();
    const response = responseOf(head, this.body, sent.url.href, this.redirects > 0);
    this.held.push(response);
    this.resolve(response);
    return false;
  }

  private follow(sent: Sent, { status, headers }: Head): void {
    const { redirect, isStream, signal } = this.asked;
    this.cancelCall!();
    if (signal?.aborted) return;
    try {
      if (redirect === 'error') throw new Error('unexpected redirect');
      if (this.redirects++ === MOST_REDIRECTS) throw new Error('redirect count exceeded');
      if (isStream && sent.bytes && status !== 303) throw new Error('a stream cannot be sent again');
      this.send(redirected(sent, status, headers.get('location')!));
    } catch (cause) {
      this.fail(fetchFailed(cause));
    }
  }

  private fail(error: unknown): void {
    this.release();
    if (this.body) this.body.fail(error);
    else this.reject(error);
  }

  private release(): void {
    this.stopListening?.();
    this.cancelCall?.();
  }
}

/** The platform's errors belong to another realm than a test's under jest. */
const inOwnRealm = (error: Error): Error =>
  isObject(error) && error.name === 'TypeError' && error.constructor !== TypeError
    ? new TypeError(error.message, { cause: error.cause })
    : error;

/** A `fetch` on a fake's network. */
export function fetchOn(network: Network): typeof fetch {
  // A page's own, for what needs no network.
  const { fetch: realFetch } = platform;
  return (input, init) =>
    new Promise((resolve, reject) => {
      try {
        const asked = readArguments(input, init ?? {});
        const { url, signal, bytes } = asked;
        // A request that is never sent has no use for the failure of its body.
        if (bytes && !isBytes(bytes)) bytes.catch(() => undefined);
        if (signal?.aborted) reject(signal.reason as Error);
        else if (isHttp(url)) new Fetching(input, asked, network, resolve, reject).start();
        else if (url.protocol === 'data:' || url.protocol === 'blob:') resolve(realFetch(url.href));
        else throw fetchFailed(new Error('unknown scheme'));
      } catch (error) {
        network.refused(error as Error);
        reject(inOwnRealm(error as Error));
      }
    });
}
