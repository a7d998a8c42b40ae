import { runInThisContext } from 'node:vm';
import { HttpClient, HttpEventType, HttpRequest, provideHttpClient, withFetch } from '@angular/common/http';
import { TestBed } from '@angular/core/testing';
import { catchError, lastValueFrom, map, of, toArray } from 'rxjs';
import { httpReply, scriptedHttp } from 'rxjs-ltl';
import { provideFakeHttp, testBed } from 'rxjs-ltl/angular';
import { useLoopback } from '../support/loopback';
import { timeline } from './helpers';

const json = { 'content-type': 'application/json' };
const ok = { headers: json, body: '{"name":"é"}' };

/** Each has a reply, or a way to fail; the options of the request; and how Angular ends it. */
const exchanges = {
  'an answer': { reply: ok, ends: 'HttpResponse 200' },
  progress: { reply: ok, options: { reportProgress: true, responseType: 'text' }, ends: 'HttpResponse 200' },
  'no content': { reply: { status: 204 }, ends: 'HttpResponse 204' },
  'a 404 with JSON': { reply: { ...ok, status: 404 }, ends: 'HttpErrorResponse 404' },
  'a 503 with Retry-After': { reply: { status: 503, headers: { 'retry-after': '2' } }, ends: 'HttpErrorResponse 503' },
  'bad JSON': { reply: { headers: json, body: '{"name":' }, ends: 'HttpErrorResponse 200' },
  'a reset': { call: { error: 'network' }, serve: response => response.destroy(), ends: 'HttpErrorResponse 0' },
  'a body that is cut off': {
    call: { error: 'truncated', cuts: [3], failAfter: 1 },
    serve: response => response.writeHead(200, json).write('{"n', () => response.destroy()),
    ends: 'HttpErrorResponse 0',
  },
  // Angular 20.0 has no `timeout`.
  ...('timeout' in new HttpRequest('GET', '/') && {
    'a time-out': {
      call: { latency: 9 },
      options: { timeout: 5 },
      serve: () => undefined,
      ends: 'HttpErrorResponse 0',
    },
  }),
};

function summaryOf(event) {
  const { status, statusText, url, ok, body, error, headers, loaded, partialText } = event;
  return {
    what: `${event.name ?? `Http${HttpEventType[event.type]}`} ${status}`,
    rest: JSON.stringify({ statusText, url, ok, body, loaded, partialText, retryAfter: headers?.get('retry-after') }),
    error: error?.message ? `${error.name}: ${error.message}` : JSON.stringify(error),
  };
}

const eventsOf = (bed, url, options) =>
  bed
    .inject(HttpClient)
    .get(url, { observe: 'events', ...options })
    .pipe(
      catchError(error => of(error)),
      map(summaryOf),
      toArray(),
    );

/** Runs work with Node's `fetch`, which jest's jsdom lacks. */
async function withNodeFetch(work) {
  const names = ['fetch', 'AbortController', 'Headers', 'TextDecoder'];
  const from = globals => Object.fromEntries(names.map(name => [name, globals[name]]));
  const before = from(globalThis);
  Object.assign(globalThis, from(runInThisContext('globalThis')));
  try {
    return await work();
  } finally {
    Object.assign(globalThis, before);
  }
}

export function describeRealServer() {
  const loopback = useLoopback();

  test.each(Object.keys(exchanges))('%s gives the same events as from a real server', async name => {
    const { reply = ok, call, options, ends, serve } = exchanges[name];
    const url = `http://${loopback.host}/products`;
    const answer = response => response.writeHead(reply.status ?? 200, reply.headers).end(reply.body);
    loopback.server.removeAllListeners('request').on('request', (_, response) => (serve ?? answer)(response));
    TestBed.configureTestingModule({ providers: [provideHttpClient(withFetch())] });
    const real = await withNodeFetch(() => lastValueFrom(eventsOf(TestBed, url, options)));
    TestBed.resetTestingModule();

    const [[, fake]] = await timeline(
      {},
      ({ http }, context) =>
        eventsOf(testBed(context, { providers: [provideHttpClient(), provideFakeHttp(http)] }), url, options),
      { http: scriptedHttp(() => httpReply(reply), [{ latency: 1, ...call }]) },
    );
    expect(real.at(-1).what).toBe(ends);
    expect(fake).toEqual(real);
  });
}
