import { HttpClient, HttpErrorResponse, type HttpInterceptorFn } from '@angular/common/http';
import { Injectable, inject } from '@angular/core';
import { catchError, map, of, share, switchMap, tap, throwError, type Observable } from 'rxjs';

@Injectable({ providedIn: 'root' })
export class Session {
  private readonly http = inject(HttpClient);
  token = 'expired';
  readonly refresh = this.http.post<{ token: string }>('/refresh', null).pipe(
    map(({ token }) => token),
    tap(token => (this.token = token)),
    share(),
  );
}

const retryingWith =
  (renew: (session: Session, refused: string) => Observable<string>): HttpInterceptorFn =>
  (request, next) => {
    if (request.url === '/refresh') return next(request);
    const session = inject(Session);
    const { token } = session;
    const send = (token: string) => next(request.clone({ setHeaders: { Authorization: token } }));
    return send(token).pipe(
      catchError((error: unknown) =>
        error instanceof HttpErrorResponse && error.status === 401
          ? renew(session, token).pipe(switchMap(send))
          : throwError(() => error),
      ),
    );
  };

/** After a 401, refreshes the token unless another request has done so already, and tries again. */
export const refreshToken = retryingWith((session, refused) =>
  session.token === refused ? session.refresh : of(session.token),
);

/** Shares a refresh that is under way, but starts another for a 401 that comes after it. */
export const faultyRefreshToken = retryingWith(session => session.refresh);
