// Small models of reported bugs in effects.
import * as fc from 'fast-check';
import {
  EMPTY,
  Subject,
  catchError,
  filter,
  ignoreElements,
  merge,
  mergeMap,
  observeOn,
  queueScheduler,
  retry,
  tap,
  type Observable,
} from 'rxjs';
import { always, explore, fakeService, rules, sameRecords, streamGen, type Service } from 'rxjs-ltl';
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

/** ngrx/platform#1228: an effect that only logs dispatches its own action again, for ever. */
export const selfDispatchingEffect: Exploration<(actions: Observable<string>) => Observable<string>> = {
  faulty: actions => actions.pipe(filter(action => action === 'load')),
  right: actions =>
    actions.pipe(
      filter(action => action === 'load'),
      ignoreElements(),
    ),
  least: 1,
  check: (effect, options, search = explore) =>
    search(streamGen.events(fc.constantFrom('load', 'close')), dispatched => {
      const store = new Subject<string>();
      const actions = store.pipe(observeOn(queueScheduler));
      const feed = merge(effect(actions), dispatched).pipe(
        tap(action => store.next(action)),
        ignoreElements(),
      );
      return merge(actions, feed);
    }).check(
      rules.onlyAnswers(
        l => l.input,
        l => l.output,
      ),
      options,
    ),
};
