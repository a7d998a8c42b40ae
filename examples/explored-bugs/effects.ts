// Small models of reported bugs in effects.
import * as fc from 'fast-check';
import { EMPTY, catchError, mergeMap, retry, type Observable } from 'rxjs';
import { always, explore, fakeService, sameRecords, streamGen, type Service } from 'rxjs-ltl';
import type { Exploration } from '../example';

type Effect = (inputs: { actions: Observable<string>; load: Service<string, string> }) => Observable<string>;

/** ionic-team/ioniconf-app#2: `retry(10)` counts over the effect's whole life, which the eleventh failure ends. */
export const exhaustedRetries: Exploration<Effect> = {
  faulty: ({ actions, load }) =>
    actions.pipe(
      mergeMap(load),
      retry(10),
      catchError(() => EMPTY),
    ),
  right: ({ actions, load }) => actions.pipe(mergeMap(action => load(action).pipe(catchError(() => EMPTY)))),
  least: 12 + 11,
  check: (subject, options, search = explore) =>
    search(
      {
        actions: streamGen.events(fc.constant('load')),
        load: fakeService((_: string) => 'loaded', { errors: fc.constant(new Error('503')) }),
      },
      subject,
    ).check(
      always(
        sameRecords(
          l => l.services.load.started.map(call => call.request),
          l => l.input.actions,
        ),
      ),
      options,
    ),
};
