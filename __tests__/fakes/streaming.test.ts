import * as fc from 'fast-check';
import { defer, materialize, take, timestamp } from 'rxjs';
import { failWith, fakeStreamingService, runObservable, scriptedStreamingService } from 'rxjs-ltl';
import { eventsOf, rejectionOf, sleep } from '../support/http';
import { casesUpTo } from '../support/long-run';

const abc = () => ['a', 'b', 'c'];
const play = (respond, calls, subject) =>
  runObservable({ chat: scriptedStreamingService(respond, calls) }, ({ chat }) => subject(chat), {
    virtualGlobals: { now: 0 },
  });
const notices = async chat => (await runObservable({ chat }, ({ chat }) => chat().pipe(materialize()))).emissions;

test('a call does what its script says, on random scripts', () => {
  const calls = fc.record(
    {
      latency: fc.nat(3),
      gaps: fc.array(fc.nat(3), { minLength: 1, maxLength: 3 }),
      cuts: fc.array(fc.nat(12), { maxLength: 3 }),
      joined: fc.boolean(),
    },
    { requiredKeys: ['latency'] },
  );
  const chunkLists = fc.array(fc.string({ minLength: 1, maxLength: 4 }), { maxLength: 4 });
  const property = fc.asyncProperty(
    chunkLists,
    calls,
    fc.option(fc.nat(5), { freq: 2 }),
    async (chunks, call, failAfter) => {
      const pieces = [];
      let offset = 0;
      for (const chunk of chunks)
        for (const [index, character] of [...chunk].entries()) {
          if (offset === 0 || call.cuts?.includes(offset) || (index === 0 && !call.joined)) pieces.push('');
          pieces[pieces.length - 1] += character;
          offset++;
        }
      const steps = failAfter === null ? pieces : [...pieces.slice(0, failAfter), 'E'];
      const gaps = call.gaps ?? [0];
      const timeOf = step => (step <= 0 ? call.latency : timeOf(step - 1) + gaps[(step - 1) % gaps.length]);
      const expected = steps.map((step, index) => [timeOf(index), step]);
      if (failAfter === null) expected.push([timeOf(steps.length - 1), 'C']);
      const script = failAfter === null ? call : { ...call, error: 'reset', failAfter };
      const { emissions } = await play(
        () => chunks,
        [script],
        chat => chat().pipe(materialize(), timestamp()),
      );
      expect(emissions.map(({ timestamp, value }) => [timestamp, value.value ?? value.kind])).toEqual(expected);
    },
  );
  return fc.assert(property, { numRuns: casesUpTo(3000, 100) });
});

test('letters have each chunk, and the whole answer', async () => {
  const run = await play(abc, [{ latency: 1, gaps: [2] }], chat => chat('q'));
  expect(run.letters[3].services.chat).toMatchObject({ received: [{ id: 0, request: 'q', message: 'b' }], open: 1 });
  expect(run.letters[3].services.chat.openCalls).toEqual([{ id: 0, request: 'q' }]);
  expect(run.letters[5].services.chat).toMatchObject({ answered: [{ id: 0, response: abc() }], open: 0 });
});

test('a generator may fail its call', async () => {
  function* respond() {
    yield 'a';
    failWith('quota');
  }
  expect(await notices(scriptedStreamingService(respond, []))).toMatchObject([{ value: 'a' }, { error: 'quota' }]);
  expect(await notices(scriptedStreamingService(() => failWith('no'), []))).toMatchObject([{ error: 'no' }]);
});

test('unsubscribing cancels a call, and so does leaving its loop', async () => {
  async function first(chunks) {
    for await (const chunk of chunks) return chunk;
  }
  for (const subject of [chat => chat().pipe(take(1)), chat => defer(() => first(chat.iterable()))])
    expect(eventsOf(await play(abc, [{ latency: 1, gaps: [2] }], subject), 'chat')).toEqual([
      '0 started #0',
      '1 received #0',
      '1 cancelled #0',
    ]);
});

test('chunks wait for a slow reader, and a failure waits behind them', async () => {
  const seen = [];
  async function read(chunks) {
    for await (const chunk of chunks) seen.push(chunk, await sleep(10));
  }
  const run = await play(
    () => [undefined, 'b', 'c'],
    [{ latency: 1, error: 'reset', failAfter: 2 }],
    chat => defer(() => rejectionOf(read(chat.iterable()))),
  );
  expect([seen, run.emissions]).toEqual([[undefined, undefined, 'b', undefined], ['reset']]);
});

test('a signal cancels a call, and one that is aborted makes none', async () => {
  const run = await play(abc, [{ latency: 1, gaps: [9] }], chat =>
    defer(async () => {
      const chunks = chat.iterable('q', { signal: AbortSignal.timeout(4) });
      const iterator = chunks[Symbol.asyncIterator]();
      const results = await Promise.allSettled([iterator.next(), iterator.next(), iterator.next()]);
      return [
        ...results.map(({ value, reason }) => value ?? reason.name),
        (await rejectionOf(chunks[Symbol.asyncIterator]().next())).name,
      ];
    }),
  );
  expect(run.emissions).toEqual([[{ done: false, value: 'a' }, 'TimeoutError', { done: true }, 'TimeoutError']]);
  expect(eventsOf(run, 'chat')).toEqual(['0 started #0', '1 received #0', '4 cancelled #0']);
});

test.each([
  ['texts', ['a😀', 'bc'], ['a', '😀', '😀bc', 'a😀bc'], pieces => pieces.join('')],
  ['buffers', ['aé', 'bc'].map(text => Buffer.from(text)), ['a\ufffd', 'aébc'], pieces => `${Buffer.concat(pieces)}`],
])('split cuts and joins %s, and loses nothing', async (_, chunks, some, join) => {
  const seen = new Set();
  for (const chat of fc.sample(
    fakeStreamingService(() => chunks, { split: true }),
    { numRuns: 150, seed: 1 },
  )) {
    const pieces = (await notices(chat)).slice(0, -1).map(({ value }) => value);
    expect(join(pieces)).toBe(join(chunks));
    for (const piece of pieces) seen.add(`${piece}`);
  }
  expect([...seen]).toEqual(expect.arrayContaining(some));
  expect([...seen].filter(piece => piece === '' || !piece.isWellFormed())).toEqual([]);
});

test('errors come before, between and after the chunks, which are otherwise left as they are', async () => {
  const seen = new Set();
  for (const chat of fc.sample(fakeStreamingService(abc, { errors: fc.constant('x') }), { numRuns: 150, seed: 1 }))
    seen.add((await notices(chat)).map(({ value, kind }) => value ?? kind).join());
  expect([...seen].sort()).toEqual(['E', 'a,E', 'a,b,E', 'a,b,c,C', 'a,b,c,E']);
});

const once = abc().values();
function* endless() {
  for (;;) yield 1;
}

test.each([
  [() => fakeStreamingService(abc()), /respond must be a function.*the chunks/],
  [() => fakeStreamingService(abc, { split: 3 }), /split must be one of true, false/],
  [() => scriptedStreamingService(abc, [{ latency: 0, gaps: 3 }]), /gaps of a call must be an array/],
  [
    () =>
      play(
        () => 5,
        [],
        chat => chat(),
      ),
    /an array of chunks.*Write \[first, second\]/,
  ],
  [
    () =>
      play(
        async function* () {},
        [],
        chat => chat(),
      ),
    /not async/,
  ],
  [() => play(endless, [], chat => chat()), /past 10,000 chunks.*fakeConnection/],
  [
    () =>
      play(
        () => once,
        [],
        chat => defer(() => (chat().subscribe(), chat())),
      ),
    /Make a new one/,
  ],
  [
    () =>
      play(
        () => [{}],
        [{ latency: 0, cuts: [1] }],
        chat => chat(),
      ),
    /Leave out the option split/,
  ],
])('misuse %# names its cure', (misuse, message) => expect((async () => misuse())()).rejects.toThrow(message));
