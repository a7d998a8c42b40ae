// What the models of races have in common.
import * as fc from 'fast-check';
import { Observable, type Subscription } from 'rxjs';
import { explore, fakeService, streamGen, type CheckResult } from 'rxjs-ltl';
import type { Exploration, Options } from '../example';

/** A stream whose values do not matter. */
export const clicks = streamGen.events(fc.constant('click'));

/** The failure of a call or a connection. */
export const errors = fc.constant(new Error('503'));

/** The latencies of a real network. */
export const network = { minLatency: 50, maxLatency: 2000 };

/** A service that answers with its request. */
export const echo = <T>(options?: { errors?: typeof errors; minLatency?: number; maxLatency?: number }) =>
  fakeService((request: T) => request, options);

/** A bug and its fix in one piece of code, where `isFixed` chooses between them. */
export const race = (
  least: number,
  check: (isFixed: boolean, search: typeof explore, options?: Options) => Promise<CheckResult<unknown>>,
): Exploration<boolean> => ({
  faulty: false,
  right: true,
  least,
  check: (isFixed, options, search = explore) => check(isFixed, search, options),
});

type On = <T>(source: Observable<T>, next: (value: T) => unknown, error?: () => unknown) => Subscription;

/** Code with state of its own. `on` subscribes for as long as the component lives, and `emit` is its output. */
export const component = <T>(setUp: (on: On, emit: (value: T) => void) => void): Observable<T> =>
  new Observable(subscriber => {
    const on: On = (source, next, error) => {
      const subscription = source.subscribe({ next, error });
      subscriber.add(subscription);
      return subscription;
    };
    setUp(on, value => subscriber.next(value));
  });
