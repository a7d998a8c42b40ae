import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  explore,
  fakeClient,
  fakeConnection,
  fakeServer,
  fakeService,
  prefixOf,
  rules,
  runObservable,
  scriptedClient,
  scriptedConnection,
  scriptedService,
  streamGen,
  always,
  and,
} from 'rxjs-ltl';
import { casesUpTo } from '../support/long-run';

const errors = fc.constant('503');
const requests = streamGen.events(fc.nat(3), { maxEvents: 8 });
const calling = ({ requests, fake }) =>
  requests.pipe(rx.mergeMap(n => fake(n).pipe(rx.takeUntil(rx.timer(3 * n)), rx.onErrorResumeNextWith())));

/** What a selector picks from each one-event letter, where that is anything. */
function byEvent(run, select) {
  const picked = [];
  run.assert(
    rules.model(
      () => 0,
      (_, l) => void picked.push(select(l)),
    ),
  );
  return picked.filter(list => list.length > 0);
}

describe('openCalls', () => {
  test.each([
    ['service', { requests, fake: fakeService(n => n, { errors }) }, calling],
    [
      'server',
      {
        requests,
        fake: fakeServer(
          () => ({}),
          n => n,
          { errors },
        ),
      },
      calling,
    ],
    ['connection', { requests, fake: fakeConnection(fc.nat(), { errors }) }, calling],
    ['client', { fake: fakeClient(fc.nat(3), { maxEvents: 8 }) }, ({ fake }) => fake(n => rx.timer(3 * n))],
  ])('of a %s has the calls that have started and not ended, in each tick and at each event', (_, inputs, subject) => {
    const step = (open, { services: { fake } }) => {
      for (const call of fake.started) open.set(call.id, call);
      for (const list of ['answered', 'failed', 'cancelled', 'closed', 'completed'])
        for (const { id } of fake[list] ?? []) open.delete(id);
      return JSON.stringify(fake.openCalls) === JSON.stringify([...open.values()]);
    };
    const counted = always(({ services: { fake } }) => fake.openCalls.length === fake.open);
    return explore(inputs, subject).assert(
      and(
        counted,
        rules.model(() => new Map(), step),
      ),
      { seed: 1, numRuns: casesUpTo(100, 10) },
    );
  });

  test('can be read late and in any order, is not enumerable, and has the request as it was', async () => {
    const api = scriptedService(() => 0, [{ latency: 5 }, { latency: 2 }]);
    const subject = ({ input, api }) =>
      input.pipe(
        rx.mergeMap(n => {
          const request = { n };
          return rx.merge(api(request), rx.timer(1).pipe(rx.tap(() => (request.n = -1))));
        }),
      );
    const { letters } = await runObservable({ input: prefixOf({ 0: [7], 1: [8] }), api }, subject);
    const openAt = tick => letters[tick].services.api.openCalls;
    const [first, second] = [7, 8].map((n, id) => ({ id, request: { n } }));
    expect([3, 1, 5, 0, 2].map(openAt)).toEqual([[first], [first, second], [], [first], [first, second]]);
    expect(letters[4].services.api).toStrictEqual({ started: [], answered: [], failed: [], cancelled: [], open: 1 });
  });
});

test("a client's received has each value that a caller got, and none after it has left", async () => {
  const client = scriptedClient([
    { after: 0, request: 'a' },
    { after: 0, request: 'b', leaveAfter: 'value' },
  ]);
  const run = await runObservable({ client }, ({ client }) => client(() => rx.of(1, 2)).pipe(rx.ignoreElements()));
  const received = [
    { id: 0, request: 'a', message: 1 },
    { id: 0, request: 'a', message: 2 },
    { id: 1, request: 'b', message: 1 },
  ];
  expect(run.letters[0].services.client.received).toEqual(received);
  expect(byEvent(run, l => l.services.client.received)).toEqual(received.map(each => [each]));
  expect(byEvent(run, l => Object.keys(l.services.client)).flat()).not.toContain('received');
  expect(() => run.assert(rules.never(l => l.services.client.received))).toThrow('services.client.received, 0 ms');
});

test("a tick's events leave those out, and a cause gives places among the others", async () => {
  const client = scriptedClient([{ after: 0, request: 'a' }]);
  const run = await runObservable({ client }, ({ client }) => client(() => rx.of(1)));
  expect(run.letters[0].events.map(({ kind }) => kind)).toEqual(['started', 'record', 'completed', 'record']);
  expect(run.check(rules.never(l => l.services.client.completed)).cause.records[0].position).toBe(2);
  expect(byEvent(run, l => l.events.filter(({ kind }) => kind === 'received'))).toHaveLength(1);
});

test("a connection's lost has what was sent on a socket that was closing or closed", async () => {
  const reply = jest.fn(() => []);
  const subject = ({ socket }) => {
    const ws = new socket.WebSocketCtor('ws://test');
    ws.onopen = () => {
      ws.send('"in time"');
      ws.close();
      ws.send('{"state":"closing"}');
    };
    ws.onclose = () => ws.send('closed');
    return rx.NEVER;
  };
  const run = await runObservable(
    { socket: scriptedConnection([{ latency: 1, closeLatency: 4 }], [], { reply }) },
    subject,
  );
  const lost = [[{ id: 0, message: { state: 'closing' } }], [{ id: 0, message: 'closed' }]];
  expect([1, 5].map(tick => run.letters[tick].services.socket.lost)).toEqual(lost);
  expect(byEvent(run, l => l.services.socket.lost)).toEqual(lost);
  expect(byEvent(run, l => Object.keys(l.services.socket)).flat()).not.toContain('lost');
  expect(reply.mock.calls).toEqual([['in time']]);
  expect(() => run.assert(rules.never(l => l.services.socket.lost))).toThrow('lost send');
});
