// A small model of a reported bug in teardown.
import * as fc from 'fast-check';
import { Observable, asyncScheduler, delay, takeUntil, type MonoTypeOperatorFunction } from 'rxjs';
import { explore, rules, streamGen } from 'rxjs-ltl';
import type { Exploration } from '../example';

/** ReactiveX/rxjs#6464: an operator leaves its timer pending when it is unsubscribed from. */
export const abandonedTimer: Exploration<MonoTypeOperatorFunction<string>> = {
  faulty: source =>
    new Observable(subscriber =>
      source.subscribe(value => asyncScheduler.schedule(() => subscriber.next(value), 1000)),
    ),
  right: delay(1000),
  least: 2,
  check: (operator, options, search = explore) =>
    search(
      { values: streamGen.events(fc.constant('a')), destroy: streamGen.events(fc.constant('destroy')) },
      ({ values, destroy }) => values.pipe(operator, takeUntil(destroy)),
    ).check(
      rules.releasedAfter(l => l.input.destroy.length > 0),
      options,
    ),
};
