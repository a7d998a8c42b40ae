import * as fc from 'fast-check';
import { EMPTY, Observable, distinctUntilChanged, filter, map, switchMap, tap, timer, withLatestFrom } from 'rxjs';
import { always, and, eventually, everyRecord, explore, implies, named, once, soFar, streamGen } from 'rxjs-ltl';
import type { Exploration } from '../example';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;

type Numbered = { id: number };

const RATE_LIMIT = 5;

/** The counter starts afresh each minute, so requests on both sides of the reset add up to more than the limit. */
export const fixedWindowLimiter: Exploration<(requests: Observable<string>) => Observable<string>> = {
  faulty: requests => {
    let resetAt = 0;
    let used = 0;
    return requests.pipe(
      filter(() => {
        if (Date.now() >= resetAt) {
          resetAt = Date.now() + MINUTE;
          used = 0;
        }
        return ++used <= RATE_LIMIT;
      }),
    );
  },
  right: requests => {
    let admitted: number[] = [];
    return requests.pipe(
      filter(() => {
        admitted = admitted.filter(time => Date.now() - time < MINUTE);
        return admitted.length < RATE_LIMIT;
      }),
      tap(() => admitted.push(Date.now())),
    );
  },
  least: 7,
  check: (subject, options, search = explore) =>
    search(streamGen.events(fc.constant('POST /login')), subject).check(
      always(
        soFar(
          l => l.output,
          admitted => admitted.length <= RATE_LIMIT,
          { ms: MINUTE - 1 },
        ),
      ),
      options,
    ),
};

const DEDUPE_WINDOW = 10 * MINUTE;

/** A dropped duplicate also schedules an eviction, which later removes the entry of a newer delivery too early. */
export const staleEviction: Exploration<(deliveries: Observable<string>) => Observable<string>> = {
  faulty: deliveries => {
    const seen = new Set<string>();
    return deliveries.pipe(
      filter(key => {
        const isNew = !seen.has(key);
        seen.add(key);
        setTimeout(() => seen.delete(key), DEDUPE_WINDOW);
        return isNew;
      }),
    );
  },
  right: deliveries => {
    const seen = new Set<string>();
    return deliveries.pipe(
      filter(key => {
        if (seen.has(key)) return false;
        seen.add(key);
        setTimeout(() => seen.delete(key), DEDUPE_WINDOW);
        return true;
      }),
    );
  },
  least: 4,
  check: (subject, options, search = explore) =>
    search(streamGen.events(fc.constantFrom('disk full', 'high load')), subject).check(
      always(
        soFar(
          l => l.output,
          keys => new Set(keys).size === keys.length,
          { ms: DEDUPE_WINDOW - 1 },
        ),
      ),
      options,
    ),
};

const SUDO_HOURS = 2;

type Sudo = (inputs: { confirmations: Observable<string>; deletions: Observable<string> }) => Observable<string>;

const sudoMode =
  (isRecent: (age: number) => boolean): Sudo =>
  ({ confirmations, deletions }) =>
    deletions.pipe(
      withLatestFrom(confirmations.pipe(map(() => Date.now()))),
      filter(([, confirmedAt]) => isRecent(Date.now() - confirmedAt)),
      map(([deletion]) => deletion),
    );

/** The age of a password confirmation is cut to whole hours, as date libraries do, so two hours last almost three. */
export const truncatedHours: Exploration<Sudo> = {
  faulty: sudoMode(age => Math.trunc(age / HOUR) <= SUDO_HOURS),
  right: sudoMode(age => age <= SUDO_HOURS * HOUR),
  least: 2,
  check: (subject, options, search = explore) =>
    search(
      { confirmations: streamGen.events(fc.constant('password')), deletions: streamGen.events(fc.constant('delete')) },
      subject,
    ).check(
      always(
        implies(
          l => l.output.length > 0,
          once(
            named('confirmed', l => l.input.confirmations.length > 0),
            { ms: SUDO_HOURS * HOUR },
          ),
        ),
      ),
      options,
    ),
};

const SHOW_AFTER = 150;
const HIDE_AFTER = 400;

/** A new load forgets that the spinner is still up, so a short load just before it hides leaves it up for good. */
export const stuckSpinner: Exploration<(loading: Observable<boolean>) => Observable<boolean>> = {
  faulty: loading => {
    let shown = false;
    return loading.pipe(
      distinctUntilChanged(),
      switchMap(busy => {
        if (!busy) return shown ? timer(HIDE_AFTER).pipe(map(() => false)) : EMPTY;
        shown = false;
        return timer(SHOW_AFTER).pipe(map(() => true));
      }),
      tap(visible => (shown = visible)),
    );
  },
  right: loading => {
    let shown = false;
    return loading.pipe(
      distinctUntilChanged(),
      switchMap(busy => (busy === shown ? EMPTY : timer(busy ? SHOW_AFTER : HIDE_AFTER).pipe(map(() => busy)))),
      tap(visible => (shown = visible)),
    );
  },
  least: 4,
  check: (subject, options, search = explore) =>
    search(streamGen.events(fc.boolean()), subject).check(
      always(
        eventually(
          soFar(
            l => [...l.input.map(busy => ({ busy })), ...l.output.map(visible => ({ visible }))],
            changes => {
              const state = Object.assign({ busy: false, visible: false }, ...changes);
              return state.busy === state.visible;
            },
          ),
        ),
      ),
      options,
    ),
};

const BATCH_SIZE = 20;
const BATCH_PAUSE = 50;

type Shipper = (lines: Observable<Numbered>) => Observable<Numbered[]>;

const logShipper =
  (onClose: (queue: readonly Numbered[], sendBatch: () => void) => void): Shipper =>
  lines =>
    new Observable(subscriber => {
      const queue: Numbered[] = [];
      let pending: ReturnType<typeof setTimeout> | undefined;
      const sendBatch = () => subscriber.next(queue.splice(0, BATCH_SIZE));
      const drain = () => {
        sendBatch();
        pending = queue.length > 0 ? setTimeout(drain, BATCH_PAUSE) : undefined;
      };
      subscriber.add(() => clearTimeout(pending));
      return lines.subscribe({
        next: line => {
          queue.push(line);
          pending ??= setTimeout(drain, BATCH_PAUSE);
        },
        error: error => subscriber.error(error),
        complete: () => {
          onClose(queue, sendBatch);
          subscriber.complete();
        },
      });
    });

/** On shutdown the log shipper flushes only one batch, and loses the rest of a longer backlog. */
export const partialFlush: Exploration<Shipper> = {
  faulty: logShipper((queue, sendBatch) => {
    if (queue.length > 0) sendBatch();
  }),
  right: logShipper((queue, sendBatch) => {
    while (queue.length > 0) sendBatch();
  }),
  least: 21,
  check: (subject, options, search = explore) =>
    search(
      streamGen.thenComplete(streamGen.numbered(streamGen.events(fc.constantFrom('info', 'warn')))),
      subject,
    ).check(
      always(
        and(
          l => l.output.every(batch => batch.length <= BATCH_SIZE),
          everyRecord(
            l => l.input,
            line => eventually(named('shipped', l => l.output.flat().some(sent => sent.id === line.id))),
          ),
        ),
      ),
      options,
    ),
};
