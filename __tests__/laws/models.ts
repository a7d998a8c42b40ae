import * as rx from 'rxjs';

const { Observable, Subject, Subscription, pipe } = rx;

/** An operator from a function that gets the source and the subscriber. */
const lifted = subscribe => source => new Observable(subscriber => subscribe(source, subscriber));
/** An observer that passes all on, apart from what is given. */
const to = (subscriber, own = {}) => ({
  next: value => subscriber.next(value),
  error: error => subscriber.error(error),
  complete: () => subscriber.complete(),
  ...own,
});

/** Refuses a subscriber once an earlier one has gone in this way. */
const spentBy = way => () => {
  let isSpent = false;
  return source => rx.defer(() => (isSpent ? rx.NEVER : source.pipe(rx.tap({ [way]: () => (isSpent = true) }))));
};

/** Faulty operators, by the law that they break. */
export const faulty = {
  independent: {
    'remembers the last value in the factory': () => {
      let last;
      return rx.filter(value => value !== last && ((last = value), true));
    },
    'has one subject for all': () => source => {
      const relay = new Subject();
      return new Observable(
        subscriber => (
          relay.subscribe(subscriber),
          source.subscribe(to(subscriber, { next: value => relay.next(value) }))
        ),
      );
    },
    'keeps the time of its last emission in the factory': () => {
      let last = -Infinity;
      return rx.filter(() => Date.now() - last >= 500 && ((last = Date.now()), true));
    },
    'has one timer for all': () => {
      let timer;
      return lifted((source, subscriber) => {
        const next = value => (clearTimeout(timer), (timer = setTimeout(() => subscriber.next(value), 300)));
        subscriber.add(() => clearTimeout(timer));
        return source.subscribe(to(subscriber, { next }));
      });
    },
    'fills one buffer of 25 for all': () => {
      const buffer = [];
      return rx.mergeMap(value => (buffer.push(value) === 25 ? [buffer.splice(0)] : []));
    },
    'has a seed that it changes': () => rx.reduce((all, value) => (all.push(value), all), []),
    'numbers the values of its windows in the factory': () => {
      let count = 0;
      return pipe(
        rx.windowCount(2),
        rx.map(window => ({ values: window.pipe(rx.map(() => count++)) })),
      );
    },
    'is spent by a completion': spentBy('complete'),
    'is spent by an error': spentBy('error'),
    'is spent by unsubscribing': spentBy('unsubscribe'),
    'drops the subscriber before': () => {
      const newcomers = new Subject();
      return source => rx.defer(() => (newcomers.next(0), source.pipe(rx.takeUntil(newcomers))));
    },
    'keeps its first source': () => {
      let piped;
      return source => (piped ??= source.pipe(rx.map(value => value)));
    },
    'keeps its last source': () => {
      let latest;
      return source => ((latest = source), rx.defer(() => latest));
    },
  },
  synchronous: {
    'subscribes to its inner subject too late': () =>
      lifted((source, subscriber) => {
        const latest = new rx.ReplaySubject(1);
        subscriber.add(source.subscribe(latest));
        return latest.subscribe(subscriber);
      }),
    'shares its source between two branches': () => source =>
      rx.defer(() => {
        const shared = source.pipe(rx.share());
        return rx.merge(shared.pipe(rx.filter(n => n < 5)), shared.pipe(rx.filter(n => n >= 5)));
      }),
    'misses an early completion': () =>
      lifted((source, subscriber) => {
        let isReady = false;
        subscriber.add(source.subscribe(to(subscriber, { complete: () => isReady && subscriber.complete() })));
        isReady = true;
      }),
  },
  errors: {
    'tears its groups down twice': () =>
      lifted((source, subscriber) => {
        const groups = new Map();
        const close = error => groups.forEach(group => (group.error(error), group.unsubscribe()));
        const next = value => {
          if (!groups.has(value % 2)) subscriber.next(groups.set(value % 2, new Subject()).get(value % 2));
          groups.get(value % 2).next(value);
        };
        const error = error => (close(error), subscriber.error(error), close(error));
        return source.subscribe(to(subscriber, { next, error }));
      }),
    'has no error handler': () =>
      lifted((source, subscriber) => source.subscribe(to(subscriber, { error: undefined }))),
    'replaces the error': () => rx.catchError(error => rx.throwError(() => new Error(error.message))),
    'completes instead': () => rx.catchError(() => rx.EMPTY),
    'ticks on instead': () => rx.catchError(() => rx.interval(1000)),
  },
  releases: {
    'keeps the source': () => lifted((source, subscriber) => void source.subscribe(to(subscriber))),
    'keeps the notifier': notifier =>
      lifted((source, subscriber) => (notifier.subscribe(), source.subscribe(subscriber))),
    'leaves a timer': () =>
      lifted((source, subscriber) =>
        source.subscribe(to(subscriber, { next: value => setTimeout(() => subscriber.next(value), 200) })),
      ),
    'leaves an interval': () =>
      lifted((source, subscriber) => (rx.interval(1000).subscribe(), source.subscribe(subscriber))),
    'sets a timer after an emission': () =>
      lifted((source, subscriber) => {
        let pause = Subscription.EMPTY;
        const next = value => pause.closed && (subscriber.next(value), (pause = rx.timer(100).subscribe()));
        subscriber.add(source.subscribe(to(subscriber, { next })));
        return () => pause.unsubscribe();
      }),
  },
  completes: {
    'completes only with a value': () =>
      lifted((source, subscriber) => {
        let hasValue = false;
        const next = value => ((hasValue = true), subscriber.next(value));
        return source.subscribe(to(subscriber, { next, complete: () => hasValue && subscriber.complete() }));
      }),
    'waits for its own interval': () => rx.mergeWith(rx.interval(1000)),
  },
  reentrant: {
    'forgets its value after emitting': () =>
      lifted((source, subscriber) => {
        let held = [];
        const emit = () => (held.forEach(value => subscriber.next(value)), (held = []));
        subscriber.add(rx.interval(100).subscribe(emit));
        return source.subscribe(to(subscriber, { next: value => (held = [value]) }));
      }),
    'empties its buffer after emitting': () =>
      lifted((source, subscriber) => {
        let buffer = [];
        const next = value => buffer.push(value) === 2 && (subscriber.next([...buffer]), (buffer = []));
        return source.subscribe(to(subscriber, { next }));
      }),
  },
  stopsProducer: { 'returns its subscription': () => lifted((source, subscriber) => source.subscribe(to(subscriber))) },
};
