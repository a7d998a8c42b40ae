import { HttpBackend, HttpResponse, type HttpRequest } from '@angular/common/http';
import type { Provider } from '@angular/core';
import { map } from 'rxjs';
import type { Service } from 'rxjs-ltl';

/** Puts `HttpClient` on a fake service, whose response is the body. Interceptors still run. */
export function backendOn(service: Service<HttpRequest<unknown>, unknown>): Provider {
  const handle = (request: HttpRequest<unknown>) => service(request).pipe(map(body => new HttpResponse({ body })));
  return { provide: HttpBackend, useValue: { handle } };
}
