// Model-written services that never rest. `subject(true)` has a fault that the rule forbids.
/* global setTimeout */
const fc = require('fast-check');
const rx = require('rxjs');
const { always, and, fakeClient, fakeConnection, fakeService, rules, streamGen } = require('rxjs-ltl');

const errors = fc.constant(new Error('unavailable'));
const orders = streamGen.numbered(streamGen.events(fc.nat(9)));
const outputs = l => l.output;
const noneLost = rules.eachAnswered(l => l.input.orders, outputs);

module.exports = {
  'A queue beside a silent heartbeat': {
    inputs: { orders },
    subject:
      faulty =>
      ({ orders }) =>
        rx.merge(
          rx.interval(1000).pipe(rx.ignoreElements()),
          orders.pipe((faulty ? rx.exhaustMap : rx.concatMap)(order => rx.timer(5000).pipe(rx.map(() => order)))),
        ),
    rule: noneLost,
  },
  'A clock that emits each second': {
    inputs: { pause: streamGen.events(fc.constant('pause')) },
    subject:
      faulty =>
      ({ pause }) =>
        pause.pipe(
          rx.startWith('start'),
          (faulty ? rx.switchMap : rx.exhaustMap)(() => rx.interval(1000)),
        ),
    rule: rules.follows(outputs, outputs, { within: { ms: 1000 } }),
  },
  'A poller with back-off': {
    inputs: { api: fakeService(path => ({ path }), { errors }) },
    subject:
      faulty =>
      ({ api }) =>
        api('/prices').pipe(
          rx.retry({ delay: (_, count) => rx.timer(Math.min(faulty ? Infinity : 8000, 500 * 2 ** count)) }),
          rx.repeat({ delay: 3000 }),
        ),
    rule: rules.follows(
      l => l.services.api.failed,
      l => l.services.api.started,
      { within: { ms: 8000 } },
    ),
  },
  'A lease that an async loop renews': {
    inputs: { api: fakeService(() => 'renewed', { errors, maxLatency: 2000 }) },
    subject:
      faulty =>
      ({ api }) =>
        new rx.Observable(subscriber => {
          void (async () => {
            while (!subscriber.closed) {
              const hasFailed = await api.promise('lease').then(
                answer => subscriber.next(answer),
                () => true,
              );
              await new Promise(resolve => setTimeout(resolve, hasFailed && faulty ? 20_000 : 10_000));
            }
          })();
        }),
    rule: rules.follows(
      l => l.services.api.started,
      l => l.services.api.started,
      { within: { ms: 12_000 } },
    ),
  },
  'A socket that pings and reconnects': {
    inputs: { socket: fakeConnection(fc.nat(9), { errors }) },
    subject:
      faulty =>
      ({ socket }) =>
        rx.merge(
          socket().pipe(
            faulty ? rx.distinctUntilChanged() : rx.identity,
            rx.retry({ delay: 2000 }),
            rx.repeat({ delay: 2000 }),
          ),
          rx.interval(15_000).pipe(
            rx.tap(() => socket.send('ping')),
            rx.ignoreElements(),
          ),
        ),
    rule: rules.eachAnswered(l => l.services.socket.received.map(({ message }) => message), outputs),
  },
  'A feed that all callers share': {
    inputs: { client: fakeClient(fc.constant('feed')), api: fakeService(() => 'news') },
    subject:
      faulty =>
      ({ client, api }) => {
        const feed = rx.timer(0, 10_000).pipe(
          rx.exhaustMap(() => api('/feed')),
          faulty ? rx.identity : rx.share(),
        );
        return client(() => feed);
      },
    rule: and(
      rules.eachCallerAnswered(l => l.services.client),
      always(l => l.services.api.open <= 1),
    ),
  },
  'A quota of five a minute': {
    inputs: { orders },
    subject:
      faulty =>
      ({ orders }) =>
        orders.pipe(
          rx.zipWith(rx.interval(200).pipe(rx.filter(beat => beat % (faulty ? 50 : 60) === 0))),
          rx.map(([order]) => order),
          rx.concatMap(order => rx.concat([order], rx.timer(faulty ? 10_000 : 12_001).pipe(rx.ignoreElements()))),
        ),
    rule: and(noneLost, rules.atMost(5, outputs, { ms: 60_000 })),
  },
};
