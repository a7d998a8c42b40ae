import { HttpClient, provideHttpClient, withInterceptors, type HttpInterceptorFn } from '@angular/common/http';
import * as fc from 'fast-check';
import { EMPTY, catchError, mergeMap } from 'rxjs';
import { explore, fakeHttp, httpReply, rules, streamGen, type HttpCall, type LetterOf } from 'rxjs-ltl';
import { provideFakeHttp, testBed } from 'rxjs-ltl/angular';
import { faultyRefreshToken, refreshToken } from './auth';

const urls = streamGen.events(fc.constantFrom('/orders', '/profile'));
const http = fakeHttp(({ path, headers }) => {
  if (path === '/refresh') return { token: 'fresh' };
  return headers['authorization'] === 'fresh' ? { path } : httpReply({ status: 401 });
});

const requesting = (interceptor: HttpInterceptorFn) =>
  explore({ urls, http }, ({ urls, http }, context) => {
    const providers = [provideHttpClient(withInterceptors([interceptor])), provideFakeHttp(http)];
    const client = testBed(context, { providers }).inject(HttpClient);
    return urls.pipe(mergeMap(url => client.get(url).pipe(catchError(() => EMPTY))));
  });

const isRefresh = (call: { request: HttpCall }) => call.request.path === '/refresh';
const refreshesOnce = rules.never<LetterOf<ReturnType<typeof requesting>>>(
  l => l.services.http.started.filter(isRefresh),
  { after: l => l.services.http.started.filter(isRefresh), until: l => l.services.http.failed.filter(isRefresh) },
);

test('the token is refreshed once, unless that fails', () =>
  requesting(refreshToken).assert(refreshesOnce, { seed: 1, warnings: 'fail' }));

test('a late 401 refreshes the token again', async () => {
  const { report } = await requesting(faultyRefreshToken).check(refreshesOnce, { seed: 1 });
  expect(report).toContain('rules.never: ');
});
