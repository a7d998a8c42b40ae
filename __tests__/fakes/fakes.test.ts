import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { webSocket } from 'rxjs/webSocket';
import * as ltl from 'rxjs-ltl';
import {
  always,
  eventually,
  explore,
  failWith,
  fakeConnection,
  fakeService,
  implies,
  runObservable,
  sameRecords,
  scriptedConnection,
  scriptedService,
  streamGen,
} from 'rxjs-ltl';
import { keepIn } from 'rxjs-ltl/node';
import { useFolder } from '../support/folder';
import { paste } from '../support/paste';

const path = useFolder();
const story = run =>
  run.letters.flatMap((l, tick) =>
    l.events
      .filter(({ source }) => source === 'services')
      .map(({ kind, value }) => `${kind} ${value.message ?? `#${value.id}`}@${tick}`),
  );

test('failWith fails a call because of its request', async () => {
  const api = scriptedService(token => (token === 'old' ? failWith(401) : 'profile'), []);
  const run = await runObservable({ api }, ({ api }) => api('old').pipe(rx.catchError(status => api(status))));
  expect([run.emissions, run.letters[0].services.api.failed]).toEqual([
    ['profile'],
    [{ id: 0, request: 'old', error: 401 }],
  ]);
  await expect(runObservable([[1]], rx.map(failWith))).rejects.toThrow('failWith works only in');
});

test('a twin lets two pipelines meet the same behaviour', async () => {
  const inputs = { jobs: streamGen.events(fc.nat()), api: fakeService(String) };
  const agree = always(
    sameRecords(
      l => l.output.ours,
      l => l.output.theirs,
    ),
  );
  const both =
    second =>
    ({ jobs, api }) => ({ ours: jobs.pipe(rx.concatMap(api)), theirs: jobs.pipe(rx.mergeMap(second(api), 1)) });
  await explore(
    inputs,
    both(api => api.twin()),
  ).assert(
    ltl.and(
      agree,
      always(l => l.services.api.open <= 1),
    ),
    { warnings: 'fail' },
  );
  expect(
    (
      await explore(
        inputs,
        both(api => api),
      ).check(agree)
    ).passed,
  ).toBe(false);
});

describe('a connection', () => {
  const actions = [
    { after: 1, message: 'a' },
    { after: 1, error: 'reset' },
    { after: 5, message: 'b' },
    { after: 0, close: true },
  ];
  const socket = scriptedConnection([{ latency: 1, error: 'refused' }, { latency: 2 }], actions, {
    latency: 1,
    reply: sent => [`${sent}!`],
  });

  test.each([
    ['as an observable', ({ socket }) => socket()],
    ['through rxjs/webSocket', ({ socket }) => webSocket({ url: 'ws://test', WebSocketCtor: socket.WebSocketCtor })],
  ])('is refused, opens, speaks, drops and closes %s', async (_, connect) => {
    const run = await runObservable({ socket }, inputs => connect(inputs).pipe(rx.retry(), rx.endWith('end')));
    expect(run.emissions).toEqual(['a', 'b', 'end']);
    expect(story(run)).toEqual([
      'started #0@0',
      'failed #0@1',
      'started #1@1',
      'opened #1@3',
      'received a@4',
      'failed #1@5',
      'started #2@5',
      'opened #2@6',
      'received b@11',
      'closed #2@11',
    ]);
    expect(run.letters.map(({ services: { socket } }) => `${socket.open}${socket.connected}`).join(' ')).toBe(
      '10 10 10 11 11 10 11 11 11 11 11 00',
    );
  });

  test('replies while it is open, and leaves what a cancelled one missed to the next', async () => {
    const socket = scriptedConnection([], [{ after: 9, message: 'late' }], {
      latency: 1,
      reply: sent => (sent === 'bad' ? failWith('kicked') : [`${sent}!`]),
    });
    const subject = ({ socket, say }) => (
      say.subscribe(socket.send),
      rx.concat(socket().pipe(rx.take(1)), socket()).pipe(rx.catchError(rx.of.bind(null, 'dropped')))
    );
    const run = await runObservable({ socket, say: ltl.prefixOf({ 0: ['lost'], 2: ['hi'], 20: ['bad'] }) }, subject);
    expect(story(run)).toEqual([
      'started #0@0',
      'opened #0@1',
      'sent hi@2',
      'received hi!@3',
      'cancelled #0@3',
      'started #1@3',
      'opened #1@4',
      'received late@13',
      'sent bad@20',
      'failed #1@21',
    ]);
  });

  test('as a WebSocket takes what was queued, and closes when its subscriber leaves', async () => {
    const closes = [];
    const subject = ({ socket }) => {
      const client = webSocket({
        url: 'ws://test',
        WebSocketCtor: socket.WebSocketCtor,
        closeObserver: { next: ({ wasClean }) => closes.push(wasClean) },
      });
      client.next({ ping: 1 });
      return client.pipe(rx.take(1));
    };
    const run = await runObservable(
      { socket: scriptedConnection([], [], { reply: ({ ping }) => [{ pong: ping }] }) },
      subject,
    );
    expect([run.emissions, run.letters[0].services.socket.cancelled, closes]).toEqual([
      [{ pong: 1 }],
      [{ id: 0, request: 'ws://test' }],
      [true],
    ]);
  });

  test('is explored, shrunk, drawn, kept and written as a fixed test', async () => {
    const inputs = { socket: fakeConnection(fc.nat(), { errors: fc.constant('reset') }) };
    const formula = always(
      implies(
        l => l.services.socket.open === 0,
        ltl.next(eventually(l => l.services.socket.started.length > 0, { ms: 999 })),
      ),
    );
    const subject = ({ socket }) => socket().pipe(rx.retry({ delay: 1000 }));
    await explore(inputs, given => subject(given).pipe(rx.repeat())).assert(formula, { warnings: 'fail' });
    const keep = keepIn(path());
    const { counterexample, report, snippet } = await explore(inputs, subject).check(formula, { keep });
    expect(counterexample.socket).toMatchObject({ calls: [], actions: [{ after: 0, close: true }] });
    expect(report).toMatch(/open #0[^]*close #0/);
    expect(await explore(inputs, subject).check(formula, { keep })).toMatchObject({
      counterexample,
      counts: { true: 0 },
    });
    await expect(paste(snippet, { subject, formula })).rejects.toThrow('formula is false');
  });

  test('checks its script', () => {
    expect(() => scriptedConnection([], [{ after: 1 }])).toThrow('one of message, error and close');
    expect(() => fakeConnection(fc.nat(), { reply: [] })).toThrow('reply must be a function');
  });
});
