import * as fc from 'fast-check';
import {
  NEVER,
  type Observable,
  catchError,
  concatMap,
  delay,
  from,
  ignoreElements,
  interval,
  map,
  merge,
  mergeMap,
  of,
  retry,
  switchMap,
  take,
  timer,
  withLatestFrom,
} from 'rxjs';
import {
  compare,
  fakeClient,
  fakeConnection,
  fakeHttp,
  fakeServer,
  fakeStreamingService,
  fakeUser,
  faultyClock,
  streamGen,
} from 'rxjs-ltl';
import { casesUpTo, isLongRun } from '../../support/long-run';
import { paste } from '../../support/paste';

const few = { maxEvents: casesUpTo(20, 4) };
const numbers = streamGen.events(fc.nat(3), few);
const createServer = () => ({ sum: 0 });
const handleServer = (n: number, state, push) => {
  push(n);
  return (state.sum += n);
};

const respondToHttp = ({ query }) => ({ n: query.n });
const respondToStream = (n: number) => [n, n + 10];

const recover = () => catchError(() => of('failed'));
const loading =
  (flatten, load) =>
  ({ numbers }) =>
    numbers.pipe(flatten(n => load(`http://localhost/?n=${n}`).catch(() => 'failed')));
const buttons =
  offered =>
  ({ user }) =>
    user(() => offered);

/** For each: the inputs, a subject, a rewrite of it, a faulty rewrite, and options. */
const scenarios = {
  'a server': {
    inputs: { numbers, server: fakeServer(createServer, handleServer, { errors: fc.constant('503') }) },
    before: ({ numbers, server }) => numbers.pipe(mergeMap(n => server(n).pipe(catchError(error => of(error))))),
    same: ({ numbers, server }) => numbers.pipe(mergeMap(n => server.promise(n).catch(error => error))),
    after: ({ numbers, server }) => numbers.pipe(mergeMap(n => server(n).pipe(retry()))),
  },
  'what is sent on a connection': {
    inputs: { numbers, socket: fakeConnection(fc.nat(3)) },
    before: ({ numbers, socket }) => merge(socket(), numbers.pipe(map(n => socket.send(n)))),
    same: ({ numbers, socket }) => merge(numbers.pipe(map(socket.send)), socket()),
    after: ({ numbers, socket }) => merge(socket(), numbers.pipe(map((n: number) => socket.send(n % 3)))),
    onlyByEvents: true,
  },
  'replies to a client that no output shows': {
    inputs: { client: fakeClient(fc.nat(3), few) },
    before: ({ client }) => (client(n => of(n).pipe(delay(5))).subscribe(), NEVER),
    same: ({ client }) => (client(n => timer(5).pipe(map(() => n))).subscribe(), NEVER),
    after: ({ client }) => (client(n => of(n % 3).pipe(delay(5))).subscribe(), NEVER),
    onlyByEvents: true,
  },
  'a user who is offered more': {
    inputs: { user: fakeUser(few) },
    before: buttons(['add', 'remove']),
    same: buttons(['remove', 'add']),
    after: buttons(['add', 'remove', 'pay']),
  },
  'a user who is offered less': {
    inputs: { user: fakeUser(few) },
    before: buttons(['add', 'remove', 'pay']),
    same: buttons(['pay', 'remove', 'add']),
    after: buttons(['add', 'remove']),
  },
  HTTP: {
    inputs: { numbers, http: fakeHttp(respondToHttp) },
    before: loading(switchMap, async url => (await fetch(url)).json()),
    same: loading(switchMap, async url => JSON.parse(await (await fetch(new URL(url))).text())),
    after: loading(mergeMap, async url => (await fetch(url)).json()),
  },
  'a streaming service': {
    inputs: { numbers, stream: fakeStreamingService(respondToStream, { errors: fc.constant('503') }) },
    before: ({ numbers, stream }) => numbers.pipe(concatMap(n => stream(n).pipe(recover()))),
    same: ({ numbers, stream }) => numbers.pipe(concatMap(n => from(stream.iterable(n)).pipe(recover()))),
    after: ({ numbers, stream }) => numbers.pipe(concatMap(n => stream(n).pipe(retry()))),
  },
  'a faulty clock': {
    inputs: { clock: faultyClock() },
    before: () =>
      interval(100).pipe(
        take(5),
        map(() => Date.now() - Date.UTC(2025, 2, 12, 9, 30)),
      ),
    same: () =>
      timer(100, 100).pipe(
        take(5),
        map(() => new Date().getTime() - Date.UTC(2025, 2, 12, 9, 30)),
      ),
    after: () =>
      interval(100).pipe(
        take(5),
        map(turn => 100 * (turn + 1)),
      ),
  },
  'an async set-up': {
    inputs: numbers,
    before: (input: Observable<number>) => ({ all: input }),
    same: async (input: Observable<number>) => ({ all: await Promise.resolve(input) }),
    after: async (input: Observable<number>) => ({ all: input.pipe(map(n => n % 3)) }),
  },
  'any order of the inputs': {
    inputs: { room: numbers, send: numbers },
    before: ({ room, send }) => send.pipe(withLatestFrom(room)),
    same: ({ room, send }) => send.pipe(withLatestFrom(room, (a, b) => [a, b])),
    after: ({ room, send }) =>
      send.pipe(
        mergeMap(n => from(Promise.resolve(n))),
        withLatestFrom(room),
      ),
    options: { inputOrder: 'any' },
  },
};

describe.each(['events', 'settled'])('by %s', by => {
  const entries = Object.entries<Record<string, never>>(scenarios as never);
  // Outside the long run, each has one of the two ways.
  const wayOf = (index, { onlyByEvents }) => (onlyByEvents || index % 2 === 1 ? 'events' : 'settled');
  const isTried = ([, scenario], index) => by === wayOf(index, scenario) || (isLongRun && !scenario.onlyByEvents);
  test.each(entries.filter(isTried as never))('%s', async (_name, { inputs, before, same, after, options }) => {
    const all = { by, ...(options as object) } as object;
    await compare(inputs, before, same, all).assert({ numRuns: casesUpTo(100, 4), warnings: 'fail', seed: 1 });
    const { passed, snippet } = await compare(inputs, before, after, all).check({ seed: 1, endOnFailure: !isLongRun });
    expect(passed).toBe(false);
    const names = { before, createServer, handleServer, respondToHttp, respondToStream };
    await expect(paste(snippet, { ...names, after })).rejects.toThrow('the subjects differ');
    await paste(snippet, { ...names, after: same });
  });
});

test.each([
  ['HTTP', fakeHttp(respondToHttp), (http, n) => http.fetch(`/?n=${n}`).then(response => response.json())],
  ['a stream', fakeStreamingService(respondToStream, { errors: fc.constant('503') }), (stream, n) => stream(n)],
])('by settled, an added call shifts nothing at %s', (_name, fake, call) => {
  const calling =
    extra =>
    ({ numbers, fake }) =>
      numbers.pipe(
        concatMap(n =>
          merge(
            ...extra.map(other => from(call(fake, other)).pipe(recover(), ignoreElements())),
            from(call(fake, n)).pipe(recover()),
          ),
        ),
      );
  return compare({ numbers, fake }, calling([]), calling([99]), { by: 'settled' }).assert({
    numRuns: casesUpTo(100, 6),
  });
});
