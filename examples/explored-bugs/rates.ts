// Small models of reported bugs that need the right rhythm, or the right number of events.
import * as fc from 'fast-check';
import {
  EMPTY,
  catchError,
  defer,
  filter,
  take,
  bufferTime,
  concatMap,
  debounceTime,
  mergeAll,
  of,
  queueScheduler,
  sampleTime,
  subscribeOn,
  type Observable,
  type OperatorFunction,
} from 'rxjs';
import { always, eventually, everyRecord, explore, fakeService, named, rules, streamGen, type Service } from 'rxjs-ltl';
import type { Exploration } from '../example';

interface Item {
  readonly id: number;
}

const items = streamGen.numbered(streamGen.events(fc.constant(null)));

/** dcos/dcos-ui#2923: a steady flow of updates keeps the screen from ever being drawn. */
export const starvedScreen: Exploration<OperatorFunction<Item, Item>> = {
  faulty: debounceTime(500),
  right: sampleTime(500),
  least: 5,
  check: (subject, options, search = explore) =>
    search(items, subject).check(
      always(
        everyRecord(
          l => l.input,
          ({ id }) =>
            eventually(
              named('it or a newer one is shown', l => l.output.some(shown => shown.id >= id)),
              { ms: 2000 },
            ),
        ),
      ),
      options,
    ),
};

/** ReactiveX/rxjs#5146: once a buffer is full, values are lost until the next one opens. */
export const lostAfterFullBuffer: Exploration<OperatorFunction<Item, Item[]>> = {
  faulty: bufferTime(1000, 1000, 20),
  right: bufferTime(1000, null, 20),
  least: 21,
  check: (subject, options, search = explore) =>
    search(items, input => input.pipe(subject, mergeAll())).check(
      rules.eachAnswered(
        l => l.input,
        l => l.output,
        { within: { ms: 1000 } },
      ),
      options,
    ),
};

const validated = (job: Item): Observable<Item> =>
  defer(() => of(job)).pipe(
    filter(({ id }) => id >= 0),
    take(1),
    catchError(() => EMPTY),
  );

type Worker = (inputs: { jobs: Observable<Item>; warmUp: Service<Item, Item> }) => Observable<Item>;

/** ReactiveX/rxjs#6682: a backlog of synchronous jobs is worked off recursively, and overflows the stack. */
export const overflowingBacklog: Exploration<Worker> = {
  faulty: ({ jobs, warmUp }) => jobs.pipe(concatMap((job, index) => (index === 0 ? warmUp(job) : validated(job)))),
  right: ({ jobs, warmUp }) =>
    jobs.pipe(
      concatMap((job, index) => (index === 0 ? warmUp(job) : validated(job).pipe(subscribeOn(queueScheduler)))),
    ),
  // It depends on the size of the stack.
  least: 440,
  numRuns: 500,
  check: (subject, options, search = explore) =>
    search({ jobs: items, warmUp: fakeService((job: Item) => job) }, subject).check(
      rules.eachAnswered(
        l => l.input.jobs,
        l => l.output,
      ),
      options,
    ),
};
