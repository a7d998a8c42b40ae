import { getEventListeners } from 'node:events';
import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  explore,
  failWith,
  fakeClient,
  fakeConnection,
  fakeServer,
  fakeService,
  prefixOf,
  rules,
  runObservable,
  scriptedClient,
  scriptedConnection,
  scriptedServer,
  scriptedService,
} from 'rxjs-ltl';

describe('what crosses to a server is a copy', () => {
  test.each([[{ latency: 5 }], [{ latency: 5, handledAfter: 2 }]])('of the request as it was sent: %j', async call => {
    const db = scriptedServer(
      () => ({}),
      (doc, state) => (state.doc = doc).tags.push('stored'),
      [call],
    );
    const doc = { tags: ['sent'] };
    const run = await runObservable({ db }, ({ db }) => {
      rx.timer(1).subscribe(() => doc.tags.push('edited'));
      return db(doc).pipe(rx.map(() => db.state.doc));
    });
    expect([run.emissions, doc]).toEqual([[{ tags: ['sent', 'stored'] }], { tags: ['sent', 'edited'] }]);
    const requests = run.letters.flatMap(l => l.events.flatMap(({ value }) => value.request ?? []));
    expect(requests).toEqual(Array(3).fill({ tags: ['sent'] }));
  });

  test("but rules, and a service, get the subject's own object", async () => {
    const doc = {};
    const inputs = {
      db: scriptedServer(
        () => 0,
        own => own === doc,
        [],
      ),
      api: scriptedService(own => own === doc, []),
    };
    const run = await runObservable(inputs, ({ db, api }) => rx.concat(db(doc), api(doc)));
    expect(run.emissions).toEqual([false, true]);
    expect(run.letters[0].services.db.answered[0].request).toBe(doc);
  });

  test('and so is a refusal that holds part of the state', async () => {
    const db = scriptedServer(
      () => ({ n: 0 }),
      (_, current) => failWith({ current }),
      [],
    );
    const edit = db => rx.catchError(({ current }) => rx.of([++current.n, db.state.n]));
    expect((await runObservable({ db }, ({ db }) => db().pipe(edit(db)))).emissions).toEqual([[1, 0]]);
  });

  test('both ways on a connection', async () => {
    const log = [];
    const server = () => ({ reply: message => (log.push(message), [log]) });
    const run = await runObservable({ socket: scriptedConnection([], [], { server, latency: 1 }) }, ({ socket }) => {
      const message = { n: 0 };
      rx.timer(2, 2)
        .pipe(rx.take(2))
        .subscribe(() => (socket.send(message), message.n++));
      return socket().pipe(rx.map(answer => answer.splice(0).map(({ n }) => n)));
    });
    expect(run.emissions).toEqual([[0], [0, 1]]);
  });

  test("a subject's change to a generated message does not reach the next run", async () => {
    const socket = scriptedConnection([], [{ after: 0, message: { n: 0 } }]);
    const run = () => runObservable({ socket }, ({ socket }) => socket().pipe(rx.map(message => ++message.n)));
    expect([(await run()).emissions, (await run()).emissions]).toEqual([[1], [1]]);
  });
});

describe('releasedAfter', () => {
  const destroy = prefixOf({ 10: [1] });
  const released = rules.releasedAfter(l => l.input.destroy);
  const db = scriptedServer(
    () => 0,
    () => 0,
    [],
  );

  test.each([
    ['stays', ({ db }) => db.pushes, 'false'],
    ['ends', ({ db, destroy }) => db.pushes.pipe(rx.takeUntil(destroy)), 'true'],
    ['is to a twin', ({ db }) => db.twin().pushes, 'true'],
  ])('sees a subscription to pushes that %s', async (_, subject, verdict) => {
    const run = await runObservable({ destroy, db }, subject);
    expect(run.check(released).value === 'false').toBe(verdict === 'false');
    expect(Object.keys(run.letters[10].services.db)).not.toContain('holdings');
  });

  test('sees one that ends in a tick without events', async () => {
    const run = await runObservable({ destroy, db }, ({ db }) => db.pushes.pipe(rx.takeUntil(rx.timer(15))));
    run.assert(rules.releasedAfter(l => l.input.destroy, { within: { ms: 5 } }));
    expect(() => run.assert(released)).toThrow('services.db had 1 subscriber');
  });

  test('sees an event source that waits to reconnect', async () => {
    const feed = scriptedConnection([{ latency: 0 }, { latency: 0, error: 500 }], [{ after: 1, close: true }]);
    const run = closes =>
      runObservable({ destroy, feed }, ({ feed, destroy }) => {
        const source = new feed.EventSourceCtor('/feed');
        return destroy.pipe(
          rx.take(1),
          rx.tap(() => closes && source.close()),
        );
      });
    (await run(true)).assert(released);
    const leaky = await run(false);
    expect(() => leaky.assert(released)).toThrow('1 pending reconnection');
  });
});

describe("a user's signal", () => {
  const listenersOf = signal => getEventListeners(signal, 'abort').length;
  const api = scriptedService(n => n, [{ latency: 1 }, { latency: 1, error: 'down' }, { latency: 1000 }]);

  test('has a listener only while a call is open, and none after the case', async () => {
    const { signal } = new AbortController();
    const run = await runObservable(
      { api, socket: scriptedConnection([], []) },
      ({ api, socket }) => {
        const call = () =>
          api
            .promise(0, { signal })
            .catch(() => 0)
            .then(() => listenersOf(signal));
        const listen = () => new socket.WebSocketCtor('ws://test').addEventListener('close', () => 0, { signal });
        return rx.concat(
          rx.defer(call),
          rx.defer(call),
          rx.defer(() => (listen(), call())),
        );
      },
      { quietTicks: 10 },
    );
    expect([run.emissions, listenersOf(signal)]).toEqual([[0, 0], 0]);
  });

  test('still cancels a call in the teardown', async () => {
    let reason;
    const subject = ({ api }, { onTeardown }) => {
      const controller = new AbortController();
      const call = api.promise(0, controller).catch(error => (reason = error));
      onTeardown(() => (controller.abort('over'), call));
      return rx.NEVER;
    };
    await runObservable({ api: scriptedService(n => n, [{ latency: 1000 }]) }, subject, { quietTicks: 10 });
    expect(reason).toBe('over');
  });
});

describe("a teardown that throws at the end of a caller's subscription fails the case", () => {
  const throwing = act =>
    new rx.Observable(subscriber => {
      act(subscriber);
      return () => JSON.parse('{');
    });
  test.each([
    ['after a time', 3, () => undefined],
    ['on a value that comes at once', 'value', subscriber => subscriber.next(1)],
    ['on a later value', 'value', subscriber => rx.timer(1).subscribe(() => subscriber.next(1))],
    ['on completion at once', undefined, subscriber => subscriber.complete()],
    ['on a later error', undefined, subscriber => rx.timer(1).subscribe(() => subscriber.error('no'))],
    ['when the case ends', undefined, () => undefined],
  ])('%s', async (_, leaveAfter, act) => {
    const client = scriptedClient([{ after: 0, request: 1, leaveAfter }]);
    await expect(runObservable({ client }, ({ client }) => client(() => throwing(act)))).rejects.toThrow('JSON');
  });
});

describe('a count', () => {
  const makers = [
    ['maxCalls', options => fakeService(n => n, options)],
    [
      'maxCalls',
      options =>
        fakeServer(
          () => 0,
          n => n,
          options,
        ),
    ],
    ['maxCalls', options => fakeConnection(fc.nat(), options)],
    ['maxMessages', options => fakeConnection(fc.nat(), options)],
    ['minEvents', options => fakeClient(fc.nat(), options)],
    ['maxEvents', options => fakeClient(fc.nat(), options)],
  ];
  test.each(makers)('past the limit is refused at once: %s', (option, make) => {
    expect(() => make({ [option]: 100_000 })).not.toThrow();
    expect(() => make({ [option]: 100_001 })).toThrow(`${option} must be at most 100,000`);
  });
});

test('a latency near the end of time is waited for', async () => {
  const api = fakeService(n => n, { minLatency: 1e14 });
  const { passed } = await explore({ api }, ({ api }) => api(1)).check(
    rules.never(l => l.output),
    { seed: 1, endOnFailure: true },
  );
  expect(passed).toBe(false);
});
