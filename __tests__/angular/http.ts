import {
  HTTP_INTERCEPTORS,
  HttpBackend,
  HttpClient,
  HttpClientModule,
  HttpEventType,
  httpResource,
  provideHttpClient,
  withFetch,
  withInterceptors,
  withInterceptorsFromDi,
  withRequestsMadeViaParent,
} from '@angular/common/http';
import { HttpClientTestingModule, provideHttpClientTesting } from '@angular/common/http/testing';
import { EnvironmentInjector, NgZone, createEnvironmentInjector } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { TestBed } from '@angular/core/testing';
import * as fc from 'fast-check';
import {
  EMPTY,
  NEVER,
  Observable,
  catchError,
  defer,
  map,
  mergeMap,
  of,
  share,
  switchMap,
  tap,
  throwError,
} from 'rxjs';
import { explore, fakeHttp, httpReply, prefixOf, rules, runObservable, scriptedHttp, streamGen } from 'rxjs-ltl';
import { provideFakeHttp, testBed } from 'rxjs-ltl/angular';
import { casesUpTo, isLongRun, seedsUpTo } from '../support/long-run';
import { hasZone, timeline } from './helpers';

const marked = (request, mark) => request.clone({ url: `${request.url}/${mark}` });
const marking = mark => withInterceptors([(request, next) => next(marked(request, mark))]);
const markingClass = {
  provide: HTTP_INTERCEPTORS,
  multi: true,
  useValue: { intercept: (request, next) => next.handle(marked(request, 'class')) },
};

const echo = (calls = []) => scriptedHttp(({ path }) => ({ path }), calls, { latency: 50 });
// The global `fetch` is that of the first fake, so only what is sent to the second shows that it was provided.
const fakes = { other: scriptedHttp(() => ({ path: 'the wrong fake' }), []), http: echo() };
const onFake = (context, http) => testBed(context, { providers: [provideHttpClient(), provideFakeHttp(http)] });
const childOf = (bed, providers) => createEnvironmentInjector(providers, bed.inject(EnvironmentInjector));

/** The path that reaches the fake, when the client that `clientOf` gives asks for `/a`. */
async function pathSent(clientOf) {
  const subject = ({ http }, context) => clientOf(provideFakeHttp(http), module => testBed(context, module)).get('/a');
  const [[time, { path }]] = await timeline({}, subject, fakes);
  expect(time).toBe(50);
  return path;
}

const setUps = [
  ['provideHttpClient()', () => provideHttpClient(), '/a'],
  ['withFetch()', () => provideHttpClient(withFetch()), '/a'],
  ['withInterceptors', () => provideHttpClient(marking('one'), marking('two')), '/a/one/two'],
  ['a class interceptor', () => [markingClass, provideHttpClient(withInterceptorsFromDi())], '/a/class'],
];

function describeProviders() {
  describe.each(setUps)('%s', (_, client, path) => {
    test.each([
      ['before it', (fake, bed) => bed({ providers: [client(), fake] }).inject(HttpClient)],
      ['after it', (fake, bed) => bed({ providers: [fake, client()] }).inject(HttpClient)],
      ['in a child injector with it', (fake, bed) => childOf(bed(), [fake, client()]).get(HttpClient)],
      [
        'in a child injector below it',
        (fake, bed) => childOf(bed({ providers: [provideHttpClient(), fake] }), [client()]).get(HttpClient),
      ],
    ])('%s', async (_, clientOf) => expect(await pathSent(clientOf)).toBe(path));
  });

  test.each([
    ['HttpClientModule', fake => ({ imports: [HttpClientModule], providers: [fake, markingClass] })],
    ['HttpClientTestingModule', fake => ({ imports: [HttpClientTestingModule], providers: [fake, markingClass] })],
    [
      'an earlier provideHttpClientTesting()',
      fake => ({ providers: [provideHttpClient(marking('class')), provideHttpClientTesting(), fake] }),
    ],
  ])('beside %s', async (_, moduleOf) =>
    expect(await pathSent((fake, bed) => bed(moduleOf(fake)).inject(HttpClient))).toBe('/a/class'),
  );

  test('a client that goes straight to the backend', async () => {
    const clientOf = (fake, bed) =>
      new HttpClient(bed({ providers: [fake, provideHttpClient(withFetch(), marking('one'))] }).inject(HttpBackend));
    expect(await pathSent(clientOf)).toBe('/a');
  });

  test("a child's requests that go through its parent", async () => {
    const clientOf = (fake, bed) =>
      childOf(bed({ providers: [fake, provideHttpClient(marking('parent'))] }), [
        provideHttpClient(marking('child'), withRequestsMadeViaParent()),
      ]).get(HttpClient);
    expect(await pathSent(clientOf)).toBe('/a/child/parent');
  });

  test('without testBed', async () => {
    const clientOf = fake =>
      TestBed.configureTestingModule({ providers: [fake, provideHttpClient()] }).inject(HttpClient);
    expect(await pathSent(clientOf)).toBe('/a');
  });

  test.each([
    [
      (fake, bed) => bed({ providers: [provideHttpClient(), fake, provideHttpClientTesting()] }).inject(HttpClient),
      'put provideFakeHttp after it',
    ],
    [(fake, bed) => childOf(bed({ providers: [provideHttpClient()] }), [fake]), 'Put provideHttpClient() beside it'],
    [() => provideFakeHttp(fakeHttp(() => 1)), 'but got a generator. Put the fake among the inputs'],
  ])('a set-up that would pass the fake by is refused: %#', (clientOf, cure) =>
    expect(pathSent(clientOf)).rejects.toThrow(cure),
  );
}

function describeRequests() {
  test('a body and headers reach the server', async () => {
    const subject = ({ http }, context) =>
      onFake(context, http)
        .inject(HttpClient)
        .put('/cart', { n: 1 }, { params: { q: 'é' }, headers: { Token: 't' } });
    const http = scriptedHttp(({ method, query, headers, body }) => [method, query.q, headers.token, body], []);
    expect(await timeline({}, subject, { http })).toEqual([[0, ['PUT', 'é', 't', { n: 1 }]]]);
  });

  test('progress comes with each piece, at its time', async () => {
    const subject = ({ http }, context) =>
      onFake(context, http)
        .inject(HttpClient)
        .get('/', { observe: 'events', reportProgress: true, responseType: 'text' })
        .pipe(map(event => event.partialText ?? HttpEventType[event.type]));
    const http = scriptedHttp(() => httpReply({ body: 'aéb' }), [{ latency: 10, gaps: [5], cuts: [2] }]);
    expect((await timeline({}, subject, { http })).join(' ')).toBe('0,Sent 10,ResponseHeader 15,a 20,aéb 20,Response');
  });

  test('unsubscribing cancels a call, before or during its body, and a success does not', async () => {
    const { letters } = await runObservable(
      {
        urls: prefixOf({ 0: ['/a'], 5: ['/b'], 20: ['/c'] }),
        http: echo([{ latency: 10 }, { latency: 10, gaps: [99] }]),
      },
      ({ urls, http }, context) => {
        const client = onFake(context, http).inject(HttpClient);
        return urls.pipe(switchMap(url => client.get(url)));
      },
      { virtualGlobals: true },
    );
    const pathsOf = list => [...letters].flatMap(l => l.services.http[list]).map(call => call.request.path);
    expect([pathsOf('cancelled'), pathsOf('answered')]).toEqual([['/a', '/b'], ['/c']]);
  });

  test('a call that is open at the teardown is dropped, with no error and no timer left', async () => {
    const ends = [];
    const subject = ({ http }, context) => {
      const client = onFake(context, http).inject(HttpClient);
      client
        .get('/a', { timeout: 3_600_000 })
        .subscribe({ error: () => ends.push('error'), complete: () => ends.push('complete') });
      return NEVER;
    };
    const http = echo([{ latency: 1, gaps: [100] }]);
    const { warnings } = await runObservable({ input: [[], [], []], http }, subject, {
      quietTicks: 0,
      virtualGlobals: true,
    });
    expect([warnings, ends]).toEqual([[], []]);
  });

  test("an answer and a failure come in Angular's zone if the request was made there", async () => {
    const subject = ({ input, http }, context) => {
      const bed = onFake(context, http);
      const request = bed
        .inject(HttpClient)
        .get('/')
        .pipe(
          map(() => NgZone.isInAngularZone()),
          catchError(() => of(NgZone.isInAngularZone())),
        );
      const inZone = new Observable(subscriber => bed.inject(NgZone).run(() => request.subscribe(subscriber)));
      return input.pipe(mergeMap(where => (where === 'in' ? inZone : request)));
    };
    const http = echo([{ latency: 1 }, { latency: 2, error: 500 }]);
    const seen = await timeline({ 0: ['in', 'in', 'out'] }, subject, { http });
    expect(seen.map(([, isInZone]) => isInZone)).toEqual([hasZone, hasZone, false]);
  });

  test('httpResource loads, cancels and fails on the virtual clock', async () => {
    const subject = ({ input, http }, context) =>
      onFake(context, http).runInInjectionContext(() => {
        const product = httpResource(toSignal(input));
        return context.watch(() => product.error()?.status ?? product.value()?.path ?? product.status());
      });
    const http = echo([{ latency: 50 }, { latency: 50 }, { latency: 50, error: 503 }]);
    const seen = await timeline({ 10: ['/a'], 30: ['/b'], 1000: ['/c'] }, subject, { http });
    expect(seen.join(' ')).toBe('0,idle 10,loading 80,/b 1000,loading 1050,503');
  });
}

function describeTokenRefresh() {
  const urls = streamGen.events(fc.constantFrom('/orders', '/profile'));
  const http = fakeHttp(({ path, headers }) => {
    if (path === '/refresh') return { token: 'fresh' };
    return headers.authorization === 'fresh' ? { path } : httpReply({ status: 401 });
  });

  const requesting = renew =>
    explore({ urls, http }, ({ urls, http }, context) => {
      const session = { token: 'expired' };
      session.refresh = defer(() => client.post('/refresh', null)).pipe(tap(({ token }) => (session.token = token)));
      session.sharedRefresh = session.refresh.pipe(share());
      const interceptor = (request, next) => {
        if (request.url === '/refresh') return next(request);
        const { token } = session;
        const send = () => next(request.clone({ setHeaders: { Authorization: session.token } }));
        return send().pipe(
          catchError(error =>
            error.status === 401 ? renew(session, token).pipe(switchMap(send)) : throwError(() => error),
          ),
        );
      };
      const providers = [provideHttpClient(withInterceptors([interceptor])), provideFakeHttp(http)];
      const client = testBed(context, { providers }).inject(HttpClient);
      return urls.pipe(mergeMap(url => client.get(url).pipe(catchError(() => EMPTY))));
    });

  const refreshes = list => l => l.services.http[list].filter(call => call.request.path === '/refresh');
  const refreshesOnce = rules.never(refreshes('started'), { after: refreshes('started'), until: refreshes('failed') });

  describe.each(seedsUpTo(10))('seed %i', seed => {
    test.each([
      ...(isLongRun ? [['for each 401', session => session.refresh]] : []),
      ['for a 401 that comes after the first', session => session.sharedRefresh],
    ])('a refresh %s is found', async (_, renew) => {
      const { report } = await requesting(renew).check(refreshesOnce, { seed, endOnFailure: true });
      expect(report).toContain('rules.never: ');
    });

    test('the fix passes quietly', () =>
      requesting((session, refused) => (session.token === refused ? session.sharedRefresh : of(null))).assert(
        refreshesOnce,
        { seed, numRuns: casesUpTo(100, 5), warnings: 'fail' },
      ));
  });
}

export function describeHttp() {
  describe('providers', describeProviders);
  describe('requests', describeRequests);
  if (isLongRun || !hasZone) describe('a token refresh', describeTokenRefresh);
}
