// Small models of bugs that RxJS users reported: a value on the side that is out of step with the stream.
import * as fc from 'fast-check';
import { Subject, defer, finalize, ignoreElements, merge, of, switchMap, tap, timeout, type Observable } from 'rxjs';
import {
  always,
  everyRecord,
  fakeService,
  forAllObservable,
  implies,
  named,
  soFar,
  streamGen,
  type Service,
} from 'rxjs-ltl';
import type { Example } from '../example';

const letters = streamGen.events(fc.constantFrom('a', 'b', 'c'));

type BusyFlag = (inputs: { queries: Observable<string>; search: Service<string, string> }) => Observable<boolean>;

/** MurhafSousli/ngx-progressbar#292: the cancelled call clears the flag that the new call has just set. */
export const idleWhileLoading: Example<BusyFlag> = {
  faulty: ({ queries, search }) => {
    const busy = new Subject<boolean>();
    const load = (query: string) => search(query).pipe(finalize(() => busy.next(false)));
    return merge(
      busy,
      queries.pipe(
        tap(() => busy.next(true)),
        switchMap(load),
        ignoreElements(),
      ),
    );
  },
  right: ({ queries, search }) => {
    const busy = new Subject<boolean>();
    const load = (query: string) =>
      search(query).pipe(
        tap({ subscribe: () => busy.next(true) }),
        finalize(() => busy.next(false)),
      );
    return merge(busy, queries.pipe(switchMap(load), ignoreElements()));
  },
  // Only the last flag counts: the right code flickers within a tick.
  check: (subject, options) =>
    forAllObservable({ queries: letters, search: fakeService((query: string) => query) }, subject).check(
      always(
        implies(
          l => l.services.search.open > 0,
          named(
            'busy',
            soFar(
              l => l.output,
              flags => flags.at(-1) === true,
            ),
          ),
        ),
      ),
      options,
    ),
};

type WithFallback = (values: Observable<string>) => Observable<string | { last: string | null }>;

/** ReactiveX/rxjs#7324: the `lastValue` that `timeout` gives its fallback is always null. */
export const forgottenLastValue: Example<WithFallback> = {
  faulty: values => values.pipe(timeout({ each: 3, with: info => of({ last: info.lastValue }) })),
  right: values =>
    defer(() => {
      let last: string | null = null;
      return values.pipe(
        tap(value => (last = value)),
        timeout({ each: 3, with: () => of({ last }) }),
      );
    }),
  check: (subject, options) =>
    forAllObservable(letters, subject).check(
      always(
        everyRecord(
          l => l.output.filter(value => typeof value !== 'string'),
          ({ last }) =>
            named(
              'it has the latest input',
              soFar(
                l => l.input,
                values => last === (values.at(-1) ?? null),
              ),
            ),
        ),
      ),
      options,
    ),
};
