// Small models of bugs that RxJS users reported: the wrong flattening operator, or another in the wrong place.
import * as fc from 'fast-check';
import { catchError, concatAll, concatMap, map, mergeMap, of, switchMap, throwError, type Observable } from 'rxjs';
import {
  always,
  eventually,
  everyRecord,
  fakeService,
  forAllObservable,
  named,
  soFar,
  streamGen,
  type Service,
} from 'rxjs-ltl';
import type { Example, Options } from '../example';

interface Request {
  readonly id: number;
  readonly value: string;
}

/** A pipeline that calls a server for each request, and emits the ids of the requests that it is done with. */
type Client = (inputs: { requests: Observable<Request>; server: Service<Request, number> }) => Observable<number>;

const requests = streamGen.numbered(streamGen.events(fc.constantFrom('a', 'b', 'c')));
const idOf = (request: Request): number => request.id;
const isAscending = (ids: readonly number[]): boolean => ids.every((id, index) => index === 0 || ids[index - 1] < id);

const resultsKeepTheirOrder = (subject: Client, options?: Options) =>
  forAllObservable({ requests, server: fakeService(idOf) }, subject).check(
    always(
      named(
        'no result follows that of a newer request',
        soFar(l => l.output, isAscending),
      ),
    ),
    options,
  );

// There is no deadline: behind a queue, the right code can take any time.
const eachRequestIsAnswered =
  (server: ReturnType<typeof fakeService<Request, number>>) => (subject: Client, options?: Options) =>
    forAllObservable({ requests, server }, subject).check(
      always(
        everyRecord(
          l => l.input.requests,
          ({ id }) => eventually(named('answered', l => l.output.includes(id))),
        ),
      ),
      options,
    );

/** valor-software/ngx-bootstrap#1626: a slow search overwrites the results of a newer one. */
export const staleSearchResults: Example<Client> = {
  faulty: ({ requests, server }) => requests.pipe(mergeMap(server)),
  right: ({ requests, server }) => requests.pipe(switchMap(server)),
  check: resultsKeepTheirOrder,
};

/** ReactiveX/rxjs#5519: async jobs finish out of order. */
export const reorderedJobs: Example<Client> = {
  faulty: ({ requests, server }) => requests.pipe(mergeMap(async request => await server.promise(request))),
  right: ({ requests, server }) =>
    requests.pipe(
      map(request => server.promise(request)),
      concatAll(),
    ),
  check: resultsKeepTheirOrder,
};

/** dhis2/capture-app#4044: a save is cancelled by the next one. */
export const lostSaves: Example<Client> = {
  faulty: ({ requests, server }) => requests.pipe(switchMap(server)),
  right: ({ requests, server }) => requests.pipe(concatMap(server)),
  check: eachRequestIsAnswered(fakeService(idOf)),
};

class Failure {
  constructor(readonly id: number) {}
}

const tagFailure = (server: Service<Request, number>, request: Request): Observable<number> =>
  server(request).pipe(catchError(() => throwError(() => new Failure(request.id))));

/** ngrx/effects#89: the first failure is reported, and then the effect is dead. */
export const deadEffect: Example<Client> = {
  faulty: ({ requests, server }) =>
    requests.pipe(
      mergeMap(request => tagFailure(server, request)),
      catchError((failure: Failure) => of(failure.id)),
    ),
  right: ({ requests, server }) =>
    requests.pipe(
      mergeMap(request => tagFailure(server, request).pipe(catchError((failure: Failure) => of(failure.id)))),
    ),
  check: eachRequestIsAnswered(fakeService(idOf, { errors: fc.constant(new Error('503')) })),
};
