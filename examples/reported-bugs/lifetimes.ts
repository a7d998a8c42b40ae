// Small models of bugs that RxJS users reported: work that goes on after it should have stopped.
import * as fc from 'fast-check';
import {
  EMPTY,
  debounceTime,
  filter,
  interval,
  shareReplay,
  startWith,
  switchMap,
  takeUntil,
  type Observable,
} from 'rxjs';
import { always, fakeService, forAllObservable, implies, named, once, since, streamGen, type Service } from 'rxjs-ltl';
import type { Example } from '../example';

type Component = (inputs: { events: Observable<string>; server: Service<unknown, string> }) => Observable<string>;

const server = fakeService((): string => 'result');
const eventsOf = (...kinds: string[]) => streamGen.events(fc.constantFrom(...kinds));
const only = (events: Observable<string>, kind: string): Observable<string> =>
  events.pipe(filter(event => event === kind));

/** AmadeusITGroup/otter#3241: `takeUntil` comes before `switchMap`, so the inner subscription outlives it. */
export const leakAfterDestroy: Example<Component> = {
  faulty: ({ events, server }) => only(events, 'change').pipe(takeUntil(only(events, 'destroy')), switchMap(server)),
  right: ({ events, server }) => only(events, 'change').pipe(switchMap(server), takeUntil(only(events, 'destroy'))),
  check: (subject, options) =>
    forAllObservable({ events: eventsOf('change', 'destroy'), server }, subject).check(
      always(
        implies(
          named(
            'destroyed',
            once(l => l.input.events.includes('destroy')),
          ),
          l => l.services.server.open === 0,
        ),
      ),
      options,
    ),
};

const typeahead: Component = ({ events, server }) => only(events, 'key').pipe(debounceTime(2), switchMap(server));

/** ng-bootstrap/ng-bootstrap#723: suggestions pop up after the field has lost focus. */
export const resultsAfterBlur: Example<Component> = {
  faulty: typeahead,
  right: inputs =>
    only(inputs.events, 'blur').pipe(
      startWith('start'),
      switchMap(() => typeahead(inputs)),
    ),
  check: (subject, options) =>
    forAllObservable({ events: eventsOf('key', 'blur'), server }, subject).check(
      always(
        implies(
          named(
            'blurred',
            since(
              l => !l.input.events.includes('key'),
              l => l.input.events.at(-1) === 'blur',
            ),
          ),
          l => l.output.length === 0,
        ),
      ),
      options,
    ),
};

const polling =
  (refCount: boolean): Component =>
  ({ events, server }) => {
    const status = interval(2).pipe(switchMap(server), shareReplay({ bufferSize: 1, refCount }));
    return events.pipe(switchMap(event => (event === 'join' ? status : EMPTY)));
  };

/** ReactiveX/rxjs#5191: `shareReplay` keeps polling after its last subscriber has left. */
export const pollingForNobody: Example<Component> = {
  faulty: polling(false),
  right: polling(true),
  check: (subject, options) =>
    forAllObservable({ events: eventsOf('join', 'leave'), server }, subject, { quietTicks: 'forever' }).check(
      always(
        implies(
          named(
            'nobody listens',
            since(
              l => !l.input.events.includes('join'),
              l => l.input.events.at(-1) === 'leave',
            ),
          ),
          l => l.services.server.started.length === 0,
        ),
      ),
      options,
    ),
};
