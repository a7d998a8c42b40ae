// Races between callers that share something.
import * as fc from 'fast-check';
import { Observable, shareReplay, tap, type Subscription } from 'rxjs';
import { fakeClient, rules } from 'rxjs-ltl';
import { clicks, component, echo, errors, race } from './race';

const client = fakeClient(fc.constant('job'));

/** A caller that gives up waiting releases a lock that it never held. */
export const waiterReleasesLock = race(3, (isFixed, search, options) =>
  search({ client, write: echo<string>() }, ({ client, write }) => {
    const waiting = new Set<() => void>();
    let isLocked = false;
    const release = (): void => {
      isLocked = false;
      [...waiting][0]?.();
    };
    return client(
      job =>
        new Observable<string>(caller => {
          let writing: Subscription | undefined;
          const enter = (): void => {
            waiting.delete(enter);
            isLocked = true;
            writing = write(job).subscribe({ next: done => caller.next(done), complete: () => caller.complete() });
          };
          if (isLocked) waiting.add(enter);
          else enter();
          return () => {
            waiting.delete(enter);
            writing?.unsubscribe();
            if (!isFixed || writing) release();
          };
        }),
    );
  }).check(
    rules.never(l => l.services.write.open > 1),
    options,
  ),
);

/** A call from before an invalidation fails, and evicts the entry that took its place. */
export const failureEvictsSuccessor = race(5, (isFixed, search, options) =>
  search({ client, invalidate: clicks, load: echo<number>({ errors }) }, ({ client, invalidate, load }) =>
    component((on, emit) => {
      let cached: Observable<number> | undefined;
      let version = 0;
      const fetch = (): Observable<number> => {
        const evict = (): void => {
          if (!isFixed || cached === entry) cached = undefined;
        };
        const entry = load(version).pipe(tap({ error: evict }), shareReplay(1));
        return entry;
      };
      on(invalidate, () => {
        version++;
        cached = undefined;
      });
      on(
        client(() => (cached ??= fetch())),
        emit,
      );
    }),
  ).check(
    // A version is loaded again only if its own load failed.
    rules.model(
      () => new Set<number>(),
      (loaded, l) => {
        for (const { request } of l.services.load.failed) loaded.delete(request);
        return l.services.load.started.every(({ request }) => !loaded.has(request) && loaded.add(request).size > 0);
      },
    ),
    options,
  ),
);
