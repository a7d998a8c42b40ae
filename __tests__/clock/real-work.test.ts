import { AsyncResource } from 'node:async_hooks';
import crypto from 'node:crypto';
import dgram from 'node:dgram';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { always, explore, prefixOf, rules, runObservable, streamGen } from 'rxjs-ltl';

const events = streamGen.events(fc.nat(), { maxEvents: 4 });
const anything = always(() => true);
const realTimeout = setTimeout;
const realNow = Date.now;
const [gzip, gunzip, pbkdf2, readFile] = [zlib.gzip, zlib.gunzip, crypto.pbkdf2, fs.readFile].map(promisify);
const hash = () => globalThis.crypto.subtle.digest('SHA-256', new Uint8Array(8));
const after = work => rx.concatMap(async value => (await work(), value));
const answered = rules.eachAnswered(
  l => l.input,
  l => l.output,
  { within: { ms: 0 } },
);

const server = net.createServer(socket => socket.on('error', () => undefined).pipe(socket));
const connect = async () => {
  const socket = net.connect(server.address().port, '127.0.0.1');
  await once(socket, 'connect');
  return socket;
};
let echo;
beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  echo = (await connect()).resume();
});
afterAll(() => (echo.destroy(), once(server.close(), 'close')));

test.each([
  ['a hash', hash],
  ['a key', () => pbkdf2('a', 'b', 10, 8, 'sha1')],
  ['compression', async () => gunzip(await gzip(Buffer.alloc(100_000)))],
  ['compression that fails', () => gunzip('no').catch(() => undefined)],
  [
    'a CompressionStream',
    () => new Response(new Blob(['a']).stream().pipeThrough(new CompressionStream('gzip'))).arrayBuffer(),
  ],
  ['readFile', () => fs.promises.readFile(__filename)],
  ['readFile with a callback', () => readFile(__filename)],
  ['a missing file', () => fs.promises.stat(`${__filename}.none`).catch(() => undefined)],
  ['a stream of a file', () => fs.createReadStream(__filename).toArray()],
  ['WebAssembly', () => WebAssembly.instantiate(new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0]))],
  ['WebAssembly that is invalid', () => WebAssembly.compile(new Uint8Array(1)).catch(() => undefined)],
  ['a Response of a Blob', () => new Response(new Blob(['a', 'b'])).text()],
  ['a Blob of a file in many chunks', async () => (await fs.openAsBlob(process.execPath)).slice(0, 300_000).text()],
  ['several at once', () => Promise.all([hash(), readFile(__filename), gzip('a')])],
  [
    'work that is done at once',
    () => [
      crypto.pbkdf2Sync('a', 'b', 1, 8, 'sha1'),
      zlib.gzipSync('a'),
      fs.readFileSync(__filename),
      structuredClone({}),
    ],
  ],
])('%s takes no virtual time, and what follows it is on the clock', async (_, work) => {
  const subject = rx.concatMap(async () => {
    await work();
    await new Promise(resolve => setTimeout(resolve, 3_600_000));
    await work();
    return Date.now();
  });
  const { emissions, warnings } = await runObservable(prefixOf({ 5: [1, 2] }), subject, { virtualGlobals: true });
  expect([emissions, warnings]).toEqual([[3_600_005, 7_200_005], []]);
});

test('work is waited for in whichever case it first comes', async () => {
  let cases = 0;
  const subject = source => source.pipe(after(++cases > 95 ? hash : () => undefined));
  expect(await explore(events, subject).check(answered)).toMatchObject({ passed: true, warnings: [] });
});

test('what a callback of real work emits or throws counts', async () => {
  const calling = callback => () =>
    new rx.Observable(subscriber => void crypto.randomBytes(4, () => callback(subscriber)));
  expect(
    (
      await runObservable(
        [[]],
        calling(subscriber => subscriber.next('bad')),
      )
    ).emissions,
  ).toEqual(['bad']);
  await expect(
    runObservable(
      [[]],
      calling(() => JSON.parse('{')),
    ),
  ).rejects.toThrow('was not caught');
  await expect(
    runObservable(
      [[1]],
      rx.tap(() => void hash().then(() => JSON.parse('{'))),
    ),
  ).rejects.toThrow('nothing handled it');
});

test('so does a rejection that such a callback leaves', async () => {
  const subject = rx.tap(() => fs.stat(__filename, () => void Promise.reject(new Error('lost'))));
  await expect(runObservable([[1]], subject)).rejects.toThrow('nothing handled it');
});

test('work that does not end is an error with its place', async () => {
  const forever = async isOver => {
    while (!isOver()) await fs.promises.stat(__filename);
  };
  let isOver = false;
  await expect(
    runObservable(
      [[1]],
      after(() => forever(() => isOver)),
      { setUpTimeoutMs: 20 },
    ),
  ).rejects.toThrow(
    /real work did not end within 20 ms.*file I\/O, started at __tests__.clock.real-work.test.ts:\d+.*raise setUpTimeoutMs/,
  );
  isOver = true;
});

test('a case that does not wait for promises warns instead', async () => {
  const options = { promises: false };
  const { warnings } = await explore(
    events,
    rx.tap(() => void fs.stat(__filename, () => undefined)),
    options,
  ).check(anything, { numRuns: 10 });
  expect(warnings.map(({ code }) => code)).toEqual(['real-work']);
});

describe('what cannot be followed is named with its place', () => {
  const earlier = new MessageChannel();
  const [compressing, udp] = [zlib.createGzip().resume(), dgram.createSocket('udp4')];
  beforeAll(() => once(udp.bind(0, '127.0.0.1'), 'listening'));
  afterAll(() => [earlier.port1, compressing, udp].forEach(each => each.close()));
  const PLACE = 'at __tests__.clock.real-work.test.ts:\\d+';

  test.each([
    ['a stream of zlib from before the case', () => compressing.write('a'), 'compression'],
    ['a web stream of a file', async () => new Response(await fs.openAsBlob(__filename)).text(), 'a web stream'],
  ])('%s', async (_, work, name) => {
    const running = runObservable([[1]], after(work), { warnings: 'fail' });
    await expect(running).rejects.toThrow(`The subject started ${name}`);
  });

  test.each([
    ['a BroadcastChannel', () => new BroadcastChannel('rxjs-ltl test').close(), 'real-work'],
    ['a MessageChannel', () => new MessageChannel().port1.close(), 'real-work'],
    ['a channel from before the case', () => earlier.port1.postMessage(1), 'real-work'],
    ['a socket from before the case', () => echo.write('a'), 'real-work'],
    ['a datagram', () => udp.send('a', udp.address().port, '127.0.0.1'), 'real-work'],
    ['Atomics.waitAsync', () => Atomics.waitAsync(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1), 'real-work'],
    ['the time of an event', () => new Event('click').timeStamp, 'real-clock'],
  ])('%s, on a pass and on a failure', async (_, action, code) => {
    const scenario = explore(events, rx.tap(action));
    const { warnings } = await scenario.check(anything, { numRuns: 10 });
    expect(warnings).toEqual([{ code, message: expect.stringMatching(PLACE) }]);
    expect((await scenario.check(rules.never(l => l.output))).report).toMatch(new RegExp(`\\[${code}\\][^]*${PLACE}`));
  });
});

test.each([
  ['a set-up', work => async source => (await work(), source)],
  [
    'a teardown',
    work =>
      (source, { onTeardown }) => (onTeardown(work), source),
  ],
  ['the pipeline', after],
])('code beside %s that waits for I/O keeps real time', async (_, subjectWith) => {
  const [ours, theirs] = [new Set(), new Set()];
  const isReal = () => Date.now === realNow && setTimeout === realTimeout && rx.asyncScheduler.now() > 1e12;
  let isOver = false;
  const beside = (async () => {
    for (; !isOver; theirs.add(isReal())) await fs.promises.stat(__filename);
  })();
  const foreign = AsyncResource.bind(() => undefined);
  const work = async () => {
    for (let round = 0; round < 20; round++) {
      await new Promise(resolve => fs.stat(__filename, () => (foreign(), ours.add(isReal()), resolve())));
      ours.add(isReal());
    }
  };
  await runObservable([[1]], subjectWith(work), { virtualGlobals: true }).finally(() => (isOver = true));
  await beside;
  expect([[...ours], [...theirs], isReal()]).toEqual([[false], [true], true]);
});

test('a case beside one that waits takes its turn, and one inside it does not', async () => {
  const dates = async (now, setUp) =>
    (
      await runObservable(
        [[1]],
        async source => (
          await setUp(),
          source.pipe(
            after(hash),
            rx.map(() => Date.now()),
          )
        ),
        { virtualGlobals: { now } },
      )
    ).emissions;
  let inner;
  const outer = dates(1, async () => (await readFile(__filename), (inner = await dates(2, hash)), hash()));
  await fs.promises.stat(__filename);
  expect([await dates(3, hash), await outer, inner, Date.now]).toEqual([[3], [1], [2], realNow]);
});

describe('the timers of a set-up', () => {
  const HOUR = 3_600_000;
  const sleep = ms => new Promise(resolve => setTimeout(resolve, ms));
  const dateAfter = async (setUp, setUpTimeoutMs) => {
    const subject = async (_, { onTeardown }) => {
      await setUp(socket => (onTeardown(() => void socket.destroy()), socket));
      return rx.of(Date.now());
    };
    return (await runObservable({}, subject, { virtualGlobals: true, setUpTimeoutMs })).emissions[0];
  };
  const guarded = work =>
    new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error('too slow')), HOUR);
      work.then(() => resolve(clearTimeout(timer)));
    });

  test.each([
    [20, HOUR],
    [HOUR, 20],
  ])('let it sleep for %i ms beside an open socket, with a limit of %i', async (ms, limit) =>
    expect(await dateAfter(async own => (own(await connect()), sleep(ms)), limit)).toBe(ms),
  );

  test('let it sleep while other code reads files', async () => {
    let isOver = false;
    const beside = (async () => {
      while (!isOver) await fs.promises.stat(__filename);
    })();
    expect(await dateAfter(() => sleep(20), HOUR).finally(() => ((isOver = true), beside))).toBe(20);
  });

  test('do not time out a request, on a new socket or an earlier one', async () => {
    const ask = socket => guarded((socket.write('a'), once(socket, 'data')));
    const earlier = await connect();
    expect(await dateAfter(async own => ask(own(await connect())), HOUR)).toBe(0);
    expect(await dateAfter(async own => (await ask(own(earlier)), sleep(HOUR)), HOUR)).toBe(HOUR);
  });

  test('do not hide that a request outlasted the limit', () =>
    expect(dateAfter(async own => guarded(once(own(await connect()), 'data')), 20)).rejects.toThrow(
      /set-up did not end within 20 ms.*raise setUpTimeoutMs/,
    ));
});

test('a teardown that never ends gets advice about teardowns', () =>
  expect(
    runObservable([[]], (source, { onTeardown }) => (onTeardown(() => new Promise(() => undefined)), source), {
      setUpTimeoutMs: 10,
    }),
  ).rejects.toThrow(/teardown did not end.*look in onTeardown/));
