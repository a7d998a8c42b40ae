// A session ends after 30 minutes without activity.
import * as fc from 'fast-check';
import { auditTime, debounceTime, map, type Observable } from 'rxjs';
import { always, and, eventually, forAllObservable, implies, named, not, once, streamGen } from 'rxjs-ltl';
import type { Batch, Letter } from 'rxjs-ltl';
import type { Example } from './example';

const IDLE_MS = 30 * 60_000;

type Session = Letter<Batch<string>, Batch<string>>;

const active = named<Session>('the user is active', l => l.input.length > 0);
const logsOut = named<Session>('the session ends', l => l.output.length > 0);

/** The faulty timer is not restarted by activity, and so logs out a user who is at work. */
export const idleTimeout: Example<(activity: Observable<string>) => Observable<string>> = {
  right: activity =>
    activity.pipe(
      debounceTime(IDLE_MS),
      map(() => 'logout'),
    ),
  faulty: activity =>
    activity.pipe(
      auditTime(IDLE_MS),
      map(() => 'logout'),
    ),
  check: (subject, options) =>
    forAllObservable(streamGen.events(fc.constant('click'), { around: [IDLE_MS] }), subject).check(
      always(and(implies(active, eventually(logsOut)), implies(logsOut, not(once(active, { ms: IDLE_MS - 1 }))))),
      options,
    ),
};
