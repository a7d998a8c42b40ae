import {
  HttpClient,
  HttpErrorResponse,
  provideHttpClient,
  withInterceptors,
  type HttpInterceptorFn,
  type HttpRequest,
} from '@angular/common/http';
import { TestBed } from '@angular/core/testing';
import * as fc from 'fast-check';
import { mergeMap } from 'rxjs';
import {
  always,
  and,
  eventually,
  everyRecord,
  explore,
  failWith,
  fakeService,
  named,
  soFar,
  streamGen,
  type LetterOf,
} from 'rxjs-ltl';
import { faultyRefreshToken, refreshToken } from './auth';
import { backendOn } from './backend-on';

const urls = streamGen.events(fc.constantFrom('/orders', '/profile'));
const api = fakeService(({ url, headers }: HttpRequest<unknown>) => {
  if (url === '/refresh') return 'fresh';
  return headers.get('Authorization') === 'fresh' ? url : failWith(new HttpErrorResponse({ status: 401 }));
});

const requesting = (interceptor: HttpInterceptorFn) =>
  explore({ urls, api }, ({ urls, api }, { onTeardown }) => {
    onTeardown(() => TestBed.resetTestingModule());
    TestBed.configureTestingModule({ providers: [provideHttpClient(withInterceptors([interceptor])), backendOn(api)] });
    return urls.pipe(mergeMap(url => TestBed.inject(HttpClient).get<string>(url)));
  });

const refreshesOnce = always<LetterOf<ReturnType<typeof requesting>>>(
  and(
    everyRecord(
      l => l.input.urls,
      url => eventually(named('answered', l => l.output.includes(url))),
    ),
    named(
      'one refresh',
      soFar(
        l => l.services.api.started.filter(call => call.request.url === '/refresh'),
        calls => calls.length <= 1,
      ),
    ),
  ),
);

test('every request is answered, with one refresh', () =>
  requesting(refreshToken).assert(refreshesOnce, { seed: 1, warnings: 'fail' }));

test('a late 401 refreshes the token again', async () => {
  const { report } = await requesting(faultyRefreshToken).check(refreshesOnce, { seed: 1 });
  expect(report).toContain('"one refresh"');
});
