// Small models of reported bugs that show only after minutes or days.
import * as fc from 'fast-check';
import {
  EMPTY,
  ReplaySubject,
  concatMap,
  filter,
  map,
  mergeMap,
  share,
  shareReplay,
  switchMap,
  take,
  takeUntil,
  timer,
  type MonoTypeOperatorFunction,
  type Observable,
} from 'rxjs';
import {
  always,
  eventually,
  everyRecord,
  explore,
  fakeService,
  implies,
  named,
  next,
  not,
  once,
  or,
  rules,
  streamGen,
} from 'rxjs-ltl';
import type { Exploration } from '../example';

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

/** ReactiveX/rxjs#6260: once the cached answer is too old, a reader gets nothing, and the server is not asked again. */
export const expiredCache: Exploration<MonoTypeOperatorFunction<string>> = {
  faulty: shareReplay(1, 5 * MINUTE),
  right: share({
    connector: () => new ReplaySubject(1),
    resetOnComplete: () => timer(5 * MINUTE),
    resetOnRefCountZero: false,
  }),
  least: 2,
  check: (caching, options, search = explore) =>
    search(
      { reads: streamGen.numbered(streamGen.events(fc.constant(null))), load: fakeService((_: void) => 'settings') },
      ({ reads, load }) => {
        const settings = load().pipe(caching);
        return reads.pipe(
          mergeMap(({ id }) =>
            settings.pipe(
              take(1),
              map(() => id),
            ),
          ),
        );
      },
    ).check(
      rules.eachAnswered(
        l => l.input.reads,
        l => l.output,
        { match: (read, id) => read.id === id },
      ),
      options,
    ),
};

const only = (events: Observable<string>, kind: string): Observable<string> =>
  events.pipe(filter(event => event === kind));

/** openMF/web-app#2733: the first logout ends the idle timer for good, so later sessions never expire. */
export const immortalSession: Exploration<(events: Observable<string>) => Observable<unknown>> = {
  faulty: events =>
    only(events, 'login').pipe(
      switchMap(() => timer(30 * MINUTE)),
      takeUntil(only(events, 'logout')),
    ),
  right: events => events.pipe(switchMap(event => (event === 'login' ? timer(30 * MINUTE) : EMPTY))),
  least: 2,
  check: (subject, options, search = explore) =>
    search(streamGen.events(fc.constantFrom('login', 'logout')), subject).check(
      always(
        implies(
          named('a login', l => l.input.at(-1) === 'login'),
          next(
            eventually(
              or(
                named('an expiry', l => l.output.length > 0),
                named('another event', l => l.input.length > 0),
              ),
            ),
          ),
        ),
      ),
      options,
    ),
};

const LONGEST_TIMER = 20 * DAY;
const longTimer = (ms: number): Observable<unknown> =>
  ms <= LONGEST_TIMER ? timer(ms) : timer(LONGEST_TIMER).pipe(concatMap(() => longTimer(ms - LONGEST_TIMER)));

/** manfredsteyer/angular-oauth2-oidc#1258: a timer of over 24.8 days fires at once, and the token expires with it. */
export const overflowingTimer: Exploration<(ms: number) => Observable<unknown>> = {
  faulty: ms => timer(ms),
  right: longTimer,
  least: 1,
  check: (wait, options, search = explore) =>
    search(streamGen.numbered(streamGen.events(fc.constantFrom(1, 7, 30, 90))), tokens =>
      tokens.pipe(mergeMap(token => wait(token.value * DAY).pipe(map(() => token)))),
    ).check(
      always(
        everyRecord(
          l => l.output,
          token =>
            not(
              once(
                named('issued', l => l.input.includes(token)),
                { ms: token.value * DAY - 1 },
              ),
            ),
        ),
      ),
      options,
    ),
};
