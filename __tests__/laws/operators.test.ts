import * as fc from 'fast-check';
import * as rx from 'rxjs';
import * as op from 'rxjs/operators';
import { operatorLaws } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import { casesUpTo, isLongRun } from '../support/long-run';
import { uses } from './rxjs-operators';

// The long run has the search that users get.
const numRuns = Number(process.env.RXJS_LTL_RUNS ?? casesUpTo(100, 2));
const DEFAULTS = ['independent', 'synchronous', 'errors', 'releases'];
const ALL = [...DEFAULTS, 'completes', 'reentrant', 'stopsProducer'];

/** The laws that are broken by design. docs/operator-laws.md has the same. */
const broken = {
  catchError: ['errors'],
  materialize: ['errors'],
  onErrorResumeNext: ['errors'],
  onErrorResumeNextWith: ['errors'],
  retry: ['errors'],
  retryWhen: ['errors'],
  share: ['independent'],
  refCount: ['independent'],
  publishBehavior: ['independent'],
  publishLast: ['independent'],
  publishReplay: ['independent'],
  shareReplay: ['independent', 'releases'],
};

/** The functions of `rxjs` that are not pipeable operators, apart from classes. `partition` gives two observables. */
const notApplicable =
  `animationFrames bindCallback bindNodeCallback connectable defer empty firstValueFrom forkJoin from
  fromEvent fromEventPattern generate identity iif interval isObservable lastValueFrom never noop of pairs partition
  pipe range scheduled throwError timer using`.split(/\s+/);

async function holds(law, values, create, options) {
  const laws = operatorLaws(values, create, { also: [law], skip: ALL.filter(other => other !== law) });
  return (await laws.check({ endOnFailure: true, ...options }))[law].passed;
}

async function keepsAllBut(skip, use, usual) {
  const [create, values] = Array.isArray(use) ? use : [use, usual];
  await operatorLaws(values, create, { skip }).assert({ numRuns, warnings: 'fail' });
  for (const law of skip) expect([law, await holds(law, values, create)]).toEqual([law, false]);
}

const functionsOf = module =>
  Object.keys(module).filter(name => typeof module[name] === 'function' && /^[a-z]/.test(name));

test('releases sees an operator that subscribes a microtask after it was unsubscribed from', async () => {
  const late = isCareful => () => source =>
    new rx.Observable(subscriber => {
      let inner;
      Promise.resolve().then(() => {
        if (!(isCareful && subscriber.closed)) inner = source.subscribe(value => subscriber.next(value));
      });
      return () => inner?.unsubscribe();
    });
  expect(await holds('releases', fc.nat(9), late(false), { seed: 1 })).toBe(false);
  expect(await holds('releases', fc.nat(9), late(true), { seed: 1, numRuns: 20 })).toBe(true);
});

describe("RxJS's operators", () => {
  test('are all covered', () => {
    const exported = new Set([...functionsOf(rx), ...functionsOf(op)]);
    expect([...Object.keys(uses), ...notApplicable].sort()).toEqual([...exported].sort());
  });

  // The long run takes them all.
  const names = Object.keys(uses).filter((name, index) => isLongRun || name in broken || index % 4 === 0);
  test.each(names)('%s', name => keepsAllBut(broken[name] ?? [], uses[name], fc.nat(9)));

  test.each([
    ['retry(2)', () => rx.retry(2), ['errors']],
    ['shareReplay with refCount', () => rx.shareReplay({ bufferSize: 1, refCount: true }), ['independent']],
    ['groupBy with a duration', () => rx.groupBy(n => n % 2, { duration: rx.debounceTime(50) }), ['releases']],
    [
      'share that resets later',
      () => rx.share({ resetOnRefCountZero: () => rx.timer(50) }),
      ['independent', 'releases'],
    ],
    ['mergeWith(of(1))', () => rx.mergeWith(rx.of(1)), ['synchronous']],
    ['combineLatestWith(of(1))', () => rx.combineLatestWith(rx.of(1)), ['synchronous']],
    ['repeatWhen, twice', () => rx.repeatWhen(rx.take(2)), ['synchronous']],
    ['zipWith(of(1, 2))', () => rx.zipWith(rx.of(1, 2)), []],
    ['take(0)', () => rx.take(0), []],
    ['first() and repeat()', () => rx.pipe(rx.first(), rx.repeat()), []],
    ['a function in each value', () => rx.map(value => ({ value, acknowledge() {} })), []],
  ])('%s', (_, create, skip) => keepsAllBut(skip, create, fc.nat(9)));

  test.each([
    ['completes', 'debounceTime last bufferTime takeUntil groupBy subscribeOn', 'audit mergeWith repeat'],
    [
      'reentrant',
      'debounceTime distinctUntilChanged bufferCount throttleTime switchMap repeat',
      'bufferTime exhaustMap',
    ],
    ['stopsProducer', 'map scan share groupBy startWith skipLast toArray', 'connect shareReplay'],
  ])('%s holds for %s, and not for %s', async (law, keeping, breaking) => {
    for (const name of keeping.split(' '))
      expect([name, await holds(law, fc.nat(9), uses[name], { numRuns: casesUpTo(30), warnings: 'fail' })]).toEqual([
        name,
        true,
      ]);
    for (const name of breaking.split(' '))
      expect([name, await holds(law, fc.nat(9), uses[name])]).toEqual([name, false]);
  });
});

describe("the engine's operators", () => {
  const add = (a, b) => a + b;
  const numbers = fc.array(fc.nat(9), { maxLength: 3 });
  const pairs = fc.array(fc.tuple(fc.nat(2), fc.nat(9)), { maxLength: 3 });
  const sliding = { length: 3, slide: 2 };
  const other = notifier => notifier.pipe(rx.map(n => [[n % 3, n]]));
  const total = (key, value, state) => (state.update((state.value ?? 0) + value), [key, state.value]);
  const joins = ['union', 'cogroup', 'join', 'leftOuterJoin', 'rightOuterJoin', 'fullOuterJoin'];
  const engine = {
    ...Object.fromEntries(joins.map(name => [name, notifier => ds[name](other(notifier))])),
    transformWith: notifier => ds.transformWith(other(notifier), (a, b) => [...a, ...b]),
    discretize: [() => ds.discretize(100), fc.nat(9)],
    records: () => ds.records(),
    print: () => ds.print(),
    combineByKey: () => ds.combineByKey(value => value, add),
    countByValue: () => ds.countByValue(),
    flatMapValues: () => ds.flatMapValues(value => [value, value]),
    groupByKey: () => ds.groupByKey(),
    keys: () => ds.keys(),
    mapToPair: () => ds.mapToPair(record => [record, 1]),
    mapValues: () => ds.mapValues(value => value + 1),
    reduceByKey: () => ds.reduceByKey(add),
    values: () => ds.values(),
    count: () => ds.count(),
    filter: () => ds.filter(([key]) => key > 0),
    flatMap: () => ds.flatMap(pair => pair),
    map: () => ds.map(([key]) => key),
    reduce: [() => ds.reduce(add), numbers],
    transform: () => ds.transform((batch, index) => [index, ...batch]),
    mapWithState: () => ds.mapWithState(total, { initial: [[0, 1]], timeout: 2 }),
    stateSnapshots: () => ds.stateSnapshots(total, { initial: [[0, 1]], timeout: 2 }),
    updateStateByKey: () => ds.updateStateByKey((values, sum = 0) => values.reduce(add, sum), { initial: [[0, 1]] }),
    countByValueAndWindow: () => ds.countByValueAndWindow(sliding),
    countByWindow: () => ds.countByWindow(sliding),
    groupByKeyAndWindow: () => ds.groupByKeyAndWindow(sliding),
    reduceByKeyAndWindow: () => ds.reduceByKeyAndWindow(add, { ...sliding, inverse: (a, b) => a - b }),
    reduceByWindow: [() => ds.reduceByWindow(add, sliding), numbers],
    window: () => ds.window(sliding),
    eventWindow: () => ds.eventWindow(([, time]) => time, { ...sliding, delay: 2, key: ([key]) => key }),
    sessionWindow: () => ds.sessionWindow(([, time]) => time, { gap: 2, delay: 2, key: ([key]) => key }),
  };

  beforeAll(() => jest.spyOn(console, 'log').mockImplementation(() => undefined));
  afterAll(() => jest.restoreAllMocks());

  test('are all covered; queueStream is a source', () => {
    expect([...Object.keys(engine), 'queueStream'].sort()).toEqual(functionsOf(ds).sort());
  });

  test.each(Object.keys(engine))('%s', name => keepsAllBut([], engine[name], pairs));
});
