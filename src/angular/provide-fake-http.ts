import {
  FetchBackend,
  HttpBackend,
  HttpClient,
  HttpXhrBackend,
  ɵHTTP_ROOT_INTERCEPTOR_FNS as INTERCEPTORS_OF_ALL_CLIENTS,
  type HttpInterceptorFn,
} from '@angular/common/http';
import {
  DestroyRef,
  InjectionToken,
  NgZone,
  inject,
  provideEnvironmentInitializer,
  type Provider,
} from '@angular/core';
import { Observable, Subscription } from 'rxjs';
import { misuse, wrongType } from '../arguments/checks.js';
import { hasMethod } from '../values/kinds.js';

const FAKE_BACKEND = new InjectionToken<HttpBackend>('the backend on a fakeHttp');

/** Angular's own fetch backend, on the given `fetch`. */
function backendOn(fetchImpl: typeof fetch): HttpBackend {
  const zone = inject(NgZone);
  // The token through which it takes a `fetch` is not exported, but the field can be set.
  const backend: HttpBackend = Object.assign(new FetchBackend() as HttpBackend, { fetchImpl });
  // Angular 22 does this itself. Before it, a call that outlives its injector completes empty, and `firstValueFrom` rejects.
  const openCalls = new Subscription();
  inject(DestroyRef).onDestroy(() => openCalls.unsubscribe());
  return {
    handle: request =>
      new Observable(subscriber => {
        openCalls.add(subscriber);
        if (subscriber.closed) return undefined;
        const events = backend.handle(request);
        if (!NgZone.isInAngularZone()) return events.subscribe(subscriber);
        // zone.js loses the zone at a native `await`. An application's build rewrites those, but a test's may not.
        return events.subscribe({
          next: event => zone.run(() => subscriber.next(event)),
          error: (error: unknown) => zone.run(() => subscriber.error(error)),
          complete: () => zone.run(() => subscriber.complete()),
        });
      }),
  };
}

/** If the present injector's backend would use the network, sends its requests to the fake. Tells whether they go there. */
function redirectBackend(): boolean {
  const backend = inject(HttpBackend);
  const fake = inject(FAKE_BACKEND);
  if (!(backend instanceof FetchBackend || backend instanceof HttpXhrBackend)) return backend === fake;
  backend.handle = request => fake.handle(request);
  return true;
}

/** A `provideHttpClient()` that comes later has replaced the backend. */
function claimThisInjector(): void {
  if (!redirectBackend()) {
    const problem = 'a later provider, such as provideHttpClientTesting(), replaces the HttpBackend';
    throw misuse(new Error(`provideFakeHttp: ${problem}. Remove that, or put provideFakeHttp after it.`));
  }
  if (!inject(HttpClient, { self: true, optional: true })) {
    const problem = 'its injector has no HttpClient of its own';
    throw misuse(new Error(`provideFakeHttp: ${problem}. Put provideHttpClient() beside it.`));
  }
}

/** A child injector with a `provideHttpClient()` of its own, such as a lazy route's, has its own backend too. */
const claimChildInjector: HttpInterceptorFn = (request, next) => {
  redirectBackend();
  return next(request);
};

/**
 * Puts `HttpClient` and `httpResource` on a `fakeHttp`, before or after `provideHttpClient()`. Angular's own fetch backend
 * runs on it: interceptors run, failures are `HttpErrorResponse`s, `reportProgress` gives events, and unsubscribing cancels.
 *
 * @example testBed(context, { providers: [provideHttpClient(withInterceptors([auth])), provideFakeHttp(http)] })
 */
export function provideFakeHttp(http: { readonly fetch: typeof fetch }): Provider {
  if (!hasMethod(http, 'fetch')) {
    const cure = 'Put the fake among the inputs: explore({ http }, ({ http }, context) => ...).';
    wrongType('provideFakeHttp: the argument', 'what the subject gets for a fakeHttp', http, cure);
  }
  return [
    { provide: FAKE_BACKEND, useFactory: () => backendOn(http.fetch) },
    [HttpBackend, HttpXhrBackend, FetchBackend].map(provide => ({ provide, useExisting: FAKE_BACKEND })),
    { provide: INTERCEPTORS_OF_ALL_CLIENTS, useValue: claimChildInjector, multi: true },
    provideEnvironmentInitializer(claimThisInjector),
  ];
}
