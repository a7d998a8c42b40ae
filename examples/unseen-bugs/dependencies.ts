import * as fc from 'fast-check';
import {
  EMPTY,
  type Observable,
  catchError,
  concatMap,
  debounceTime,
  defer,
  distinctUntilChanged,
  exhaustMap,
  filter,
  finalize,
  from,
  mergeMap,
  of,
  share,
  tap,
  timeout,
} from 'rxjs';
import {
  always,
  and,
  eventually,
  explore,
  fakeService,
  implies,
  named,
  not,
  once,
  soFar,
  streamGen,
  type Service,
} from 'rxjs-ltl';
import type { Exploration } from '../example';

const unavailable = fc.constant(new Error('503 Service Unavailable'));

type Interceptor = (inputs: {
  requests: Observable<string>;
  api: Service<{ url: string; token: number }, string>;
  refresh: Service<number, number>;
}) => Observable<string>;

const authInterceptor =
  (needsRefresh: (rejected: number, current: number) => boolean): Interceptor =>
  ({ requests, api, refresh }) => {
    let current = 0;
    let refreshing: Observable<number> | undefined;
    const renew = (token: number) =>
      (refreshing ??= refresh(token).pipe(
        tap(fresh => (current = fresh)),
        finalize(() => (refreshing = undefined)),
        share(),
      ));
    return requests.pipe(
      mergeMap(url => {
        const token = current;
        return api({ url, token }).pipe(
          catchError(() =>
            (needsRefresh(token, current) ? renew(token) : of(current)).pipe(mergeMap(token => api({ url, token }))),
          ),
          catchError(() => of('signed out')),
        );
      }),
    );
  };

/** A 401 that arrives after the shared refresh has finished spends the same single-use token a second time. */
export const lateUnauthorized: Exploration<Interceptor> = {
  faulty: authInterceptor(() => true),
  right: authInterceptor((rejected, current) => rejected === current),
  least: 4,
  check: (subject, options, search = explore) =>
    search(
      {
        requests: streamGen.events(fc.constantFrom('/profile', '/orders')),
        api: fakeService(({ url }: { url: string; token: number }) => url, {
          errors: fc.constant(new Error('401 Unauthorized')),
        }),
        refresh: fakeService((token: number) => token + 1),
      },
      subject,
    ).check(
      always(
        soFar(
          l => l.services.refresh.started.map(call => call.request),
          spent => new Set(spent).size === spent.length,
        ),
      ),
      options,
    ),
};

const FAILURE_THRESHOLD = 3;
const COOL_DOWN = 30_000;

type Circuit = { failures: number; openUntil: number };
type Breaker = (inputs: { orders: Observable<string>; charge: Service<string, string> }) => Observable<string>;

const circuitBreaker =
  (afterSuccess: (circuit: Circuit) => Circuit): Breaker =>
  ({ orders, charge }) => {
    let circuit: Circuit = { failures: 0, openUntil: 0 };
    const isOpen = () => Date.now() < circuit.openUntil;
    return orders.pipe(
      mergeMap(order => {
        if (isOpen()) return of('rejected');
        return charge(order).pipe(
          tap(() => (circuit = afterSuccess(circuit))),
          catchError(() => {
            if (isOpen() || ++circuit.failures < FAILURE_THRESHOLD) return of('failed');
            circuit = { failures: 0, openUntil: Date.now() + COOL_DOWN };
            return of('failed', 'opened');
          }),
        );
      }),
    );
  };

/** The success of a slow call, sent before the circuit opened, closes it again in the middle of the cool-down. */
export const stragglerClosesBreaker: Exploration<Breaker> = {
  faulty: circuitBreaker(() => ({ failures: 0, openUntil: 0 })),
  right: circuitBreaker(circuit => ({ ...circuit, failures: 0 })),
  least: 8,
  check: (subject, options, search = explore) =>
    search(
      {
        orders: streamGen.events(fc.constant('order')),
        charge: fakeService((_: string) => 'charged', { errors: unavailable }),
      },
      subject,
    ).check(
      always(
        implies(
          // A call may start in the very tick in which the circuit opens, just before it does.
          and(
            l => l.services.charge.started.length > 0,
            l => !l.output.includes('opened'),
          ),
          not(
            once(
              named('opened', l => l.output.includes('opened')),
              { ms: COOL_DOWN - 1 },
            ),
          ),
        ),
      ),
      options,
    ),
};

type Feed = (inputs: { scrolls: Observable<string>; loadPage: Service<number, number> }) => Observable<number>;

/** The page number advances when the request is sent, so a page that fails to load is skipped for good. */
export const skippedPage: Exploration<Feed> = {
  faulty: ({ scrolls, loadPage }) => {
    let page = 1;
    return scrolls.pipe(exhaustMap(() => loadPage(page++).pipe(catchError(() => EMPTY))));
  },
  right: ({ scrolls, loadPage }) => {
    let page = 1;
    return scrolls.pipe(
      exhaustMap(() =>
        loadPage(page).pipe(
          tap(() => page++),
          catchError(() => EMPTY),
        ),
      ),
    );
  },
  least: 3,
  check: (subject, options, search = explore) =>
    search(
      {
        scrolls: streamGen.events(fc.constant('bottom')),
        loadPage: fakeService((page: number) => page, { errors: unavailable }),
      },
      subject,
    ).check(
      always(
        soFar(
          l => l.output,
          pages => pages.every((page, index) => page === index + 1),
        ),
      ),
      options,
    ),
};

const MAX_UPLOADS = 3;
const UPLOAD_TIMEOUT = 45_000;

type Uploader = (inputs: { files: Observable<string>; upload: Service<string, string> }) => Observable<string>;

const uploadQueue = (files: Observable<string>, send: (file: string) => Observable<string>) =>
  files.pipe(
    mergeMap(
      file =>
        send(file).pipe(
          timeout(UPLOAD_TIMEOUT),
          catchError(() => of(`gave up on ${file}`)),
        ),
      MAX_UPLOADS,
    ),
  );

/** A timeout frees the slot without aborting the request, so more uploads run at once than the limit allows. */
export const abandonedUpload: Exploration<Uploader> = {
  faulty: ({ files, upload }) => uploadQueue(files, file => from(upload.promise(file))),
  right: ({ files, upload }) =>
    uploadQueue(files, file =>
      defer(() => {
        const controller = new AbortController();
        return from(upload.promise(file, { signal: controller.signal })).pipe(finalize(() => controller.abort()));
      }),
    ),
  least: 4,
  check: (subject, options, search = explore) =>
    search(
      {
        files: streamGen.events(fc.constantFrom('scan.pdf', 'clip.mp4')),
        upload: fakeService((file: string) => `stored ${file}`, { errors: unavailable }),
      },
      subject,
    ).check(
      always(l => l.services.upload.open <= MAX_UPLOADS),
      options,
    ),
};

const AUTOSAVE_AFTER = 1_500;

type Autosave = (inputs: { edits: Observable<string>; save: Service<string, string> }) => Observable<string>;

/** An edit that equals the last confirmed save is skipped, even while a save of other text is still in flight. */
export const lostUndo: Exploration<Autosave> = {
  faulty: ({ edits, save }) => {
    let saved: string | undefined;
    return edits.pipe(
      debounceTime(AUTOSAVE_AFTER),
      filter(text => text !== saved),
      concatMap(text => save(text)),
      tap(text => (saved = text)),
    );
  },
  right: ({ edits, save }) =>
    edits.pipe(
      debounceTime(AUTOSAVE_AFTER),
      distinctUntilChanged(),
      concatMap(text => save(text)),
    ),
  least: 3,
  check: (subject, options, search = explore) =>
    search(
      {
        edits: streamGen.events(fc.constantFrom('draft', 'revised', 'final')),
        save: fakeService((text: string) => text),
      },
      subject,
    ).check(
      always(
        eventually(
          soFar(
            l => [...l.input.edits.map(editor => ({ editor })), ...l.output.map(server => ({ server }))],
            changes => {
              const state = Object.assign({ editor: '', server: '' }, ...changes);
              return state.editor === state.server;
            },
          ),
        ),
      ),
      options,
    ),
};
