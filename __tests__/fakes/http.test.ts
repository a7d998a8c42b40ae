import * as fc from 'fast-check';
import { EMPTY, NEVER, defer, of } from 'rxjs';
import { always, explore, failWith, fakeHttp, httpReply, runObservable, scriptedHttp } from 'rxjs-ltl';
import { rejectionOf, runClient, sleep } from '../support/http';
import { useLoopback } from '../support/loopback';

const loopback = useLoopback();
const json = async (...parameters) => (await fetch(...parameters)).json();
const encode = text => new TextEncoder().encode(text);
const echo = request => request;

describe('a call', () => {
  test('is open until its whole body has arrived, with or without a reader', async () => {
    const { events, entries, run } = await runClient(
      () => ['é'],
      [{ latency: 2, gaps: [3, 1], cuts: [3] }],
      () => fetch('/a'),
    );
    expect(events).toEqual(['0 started #0', '2 responded #0', '5 received #0', '6 received #0', '6 answered #0']);
    expect(entries('received').map(({ message }) => [...message])).toEqual([
      [91, 34, 195],
      [169, 34, 93],
    ]);
    expect(entries('answered')).toMatchObject([{ id: 0, status: 200, response: ['é'] }]);
    expect(run.letters[5].services.http.openCalls).toMatchObject([{ id: 0, request: { path: '/a' } }]);
  });

  test('is plain data, which respond cannot change', async () => {
    const init = {
      method: 'post',
      headers: { 'Content-Type': 'application/vnd.api+json', 'X-A': '1' },
      body: '{"n":[1]}',
    };
    const { entries } = await runClient(
      ({ body }) => body.n.push(2),
      [],
      () => json('/a/b?x=1&y=%20&x=2#top', init),
    );
    expect(entries('answered')[0].request).toStrictEqual({
      method: 'POST',
      url: 'http://localhost/a/b?x=1&y=%20&x=2',
      path: '/a/b',
      query: { x: '2', y: ' ' },
      headers: { 'content-type': 'application/vnd.api+json', 'x-a': '1' },
      body: { n: [1] },
    });
  });

  test.each([
    ['JSON without its content type', { body: '{"a":1}' }, '{"a":1}'],
    ['bad JSON', { body: '{', headers: { 'content-type': 'application/json' } }, '{'],
    ['a form', { body: new URLSearchParams({ a: 'b c' }) }, 'a=b+c'],
    ['bytes', { body: new Uint8Array([65, 66]) }, new Uint8Array([65, 66])],
    ['a Blob of JSON', { body: new Blob(['[1', ']'], { type: 'application/json' }) }, [1]],
    ['nothing', {}, undefined],
  ])('has the body for %s, also from a Request', async (_, init, body) => {
    const parameters = ['http://localhost/', { method: 'PUT', ...init }];
    const { entries } = await runClient(echo, [], () =>
      fetch(...parameters).then(() => fetch(new Request(...parameters))),
    );
    expect(entries('started').map(({ request }) => request.body)).toEqual([body, body]);
  });

  test('fails as Node does, with errors of the realm of the test', async () => {
    const calls = [{ error: 'network' }, { error: 'truncated' }, { error: 429, retryAfter: 5 }].map(call => ({
      latency: 1,
      ...call,
    }));
    const { result, entries } = await runClient(echo, calls, async () => [
      await rejectionOf(fetch('/')),
      await rejectionOf((await fetch('/')).text()),
      await rejectionOf(fetch('/', { headers: { 'no name': '' } })),
      (await fetch('/')).headers.get('retry-after'),
    ]);
    expect(result.map(error => error instanceof TypeError)).toEqual([true, true, true, false]);
    expect(result).toMatchObject([{ message: 'fetch failed' }, { message: 'terminated' }, {}, '5']);
    expect(entries('failed').map(({ error, status }) => error ?? status)).toEqual([result[0], result[1], 429]);
  });

  test.each([
    ['before it', undefined, [], 0],
    ['just after it', 0, ['0 started #0', '0 cancelled #0'], 1],
    ['before the headers', 1, ['0 started #0', '1 cancelled #0'], 1],
    ['before the body', 3, ['0 started #0', '2 responded #0', '3 cancelled #0'], 1],
  ])('is aborted %s', async (_, ms, expected, served) => {
    for (const body of ['text', new Blob(['read later'])]) {
      const respond = jest.fn(() => 1);
      const { result, events } = await runClient(respond, [{ latency: 2, gaps: [2] }], async () => {
        const controller = new AbortController();
        if (ms === undefined) controller.abort('left');
        const outcome = rejectionOf(json('/', { method: 'POST', body, signal: controller.signal }));
        if (ms) await sleep(ms);
        controller.abort('left');
        return outcome;
      });
      expect([result, events, respond.mock.calls.length]).toEqual(['left', expected, served]);
    }
  });

  test('times out with AbortSignal.timeout, but not once it is over', async () => {
    const { result, entries } = await runClient(
      () => 1,
      [{ latency: 50 }, { latency: 5 }],
      async () => [
        (await rejectionOf(json('/', { signal: AbortSignal.timeout(10) }))).name,
        await json('/', { signal: AbortSignal.timeout(10) }),
      ],
    );
    expect([result, entries('cancelled').length]).toEqual([['TimeoutError', 1], 1]);
  });

  test('shares one listener of a signal with other calls, and takes it off', async () => {
    const { signal } = new AbortController();
    const [add, remove] = ['addEventListener', 'removeEventListener'].map(method => jest.spyOn(signal, method));
    const { result } = await runClient(echo, [], async () => {
      await Promise.all(Array.from({ length: 20 }, () => json('/', { signal })));
      return [add.mock.calls.length, remove.mock.calls.length];
    });
    expect(result).toEqual([1, 1]);
  });

  test('goes on until its response and each clone are cancelled', async () => {
    const { events } = await runClient(echo, [{ latency: 0, gaps: [9] }], async () => {
      const response = await fetch('/');
      const clone = response.clone();
      void response.body.cancel();
      await sleep(4);
      return clone.body.cancel();
    });
    expect(events.at(-1)).toBe('4 cancelled #0');
  });

  test('is made for each redirect, without credentials for another origin, and at most 21 times', async () => {
    const respond = () => Response.redirect('https://other.example/', 307);
    const { result, entries } = await runClient(respond, [], () =>
      rejectionOf(fetch('/', { headers: { authorization: 'key' } })),
    );
    expect(result.cause.message).toBe('redirect count exceeded');
    expect(entries('answered').map(({ request }) => request.headers.authorization)).toEqual(['key', ...Array(20)]);
  });

  test('takes a tick once a long poll has gone on without latency', async () => {
    const { events } = await runClient(echo, [], async () => {
      for (let poll = 0; poll < 60; poll++) await json('/');
    });
    expect(events.at(-1)).toBe('10 answered #59');
  });

  test('is not made for another scheme', async () => {
    const { result, events } = await runClient(echo, [], async () => [
      await json('data:,1'),
      `${await rejectionOf(fetch('ftp://a/'))}`,
    ]);
    expect([result, events]).toEqual([[1, 'TypeError: fetch failed'], []]);
  });
});

describe('respond', () => {
  test.each([
    ['a string', () => 'a', [200, 'application/json', '"a"']],
    ['null', () => null, [200, 'application/json', 'null']],
    ['nothing', () => undefined, [204, null, '']],
    ['a promise of a value', async () => [1], [200, 'application/json', '[1]']],
    ['a reply with text', () => httpReply({ status: 201, body: 'a' }), [201, 'text/plain;charset=UTF-8', 'a']],
    ['a reply with data', () => httpReply({ status: 404, body: { a: 1 } }), [404, 'application/json', '{"a":1}']],
    ['a reply with a Blob', () => httpReply({ body: new Blob(['a', 'b'], { type: 'x/y' }) }), [200, 'x/y', 'ab']],
    ['a reply with chunks', () => httpReply({ chunks: ['a', encode('b')] }), [200, null, 'ab']],
    ['a Response', () => Response.json(1, { status: 202 }), [202, 'application/json', '1']],
    ['a Response with a Blob', () => new Response(new Blob(['a', 'b'])), [200, null, 'ab']],
    ['a late Response', () => sleep(50).then(() => new Response(null)), [200, null, '']],
    ['Response.error()', () => Response.error(), 'fetch failed'],
    ['failWith', () => failWith('down'), 'fetch failed'],
    ['a promise of failWith', async () => failWith('down'), 'fetch failed'],
    [
      'a stream that fails',
      () => new Response(new ReadableStream({ pull: stream => stream.error('down') })),
      'terminated',
    ],
  ])('may give %s', async (_, respond, expected) => {
    const read = async response => [response.status, response.headers.get('content-type'), await response.text()];
    const { result } = await runClient(respond, [], () =>
      fetch('/')
        .then(read)
        .catch(({ message }) => message),
    );
    expect(result).toEqual(expected);
  });

  test('may write an endless stream on its own timers, which a cancellation stops', async () => {
    let timer;
    const source = {
      start: stream => void (timer = setInterval(() => stream.enqueue(encode('ab')), 100)),
      cancel: () => clearInterval(timer),
    };
    const { result, events } = await runClient(
      () => new Response(new ReadableStream(source)),
      [{ latency: 1, cuts: [3] }],
      async () => {
        const pieces = [];
        for await (const piece of (await fetch('/')).body.pipeThrough(new TextDecoderStream()))
          if (pieces.push(piece) === 3) break;
        return pieces;
      },
    );
    expect([result, events[1], events.at(-1)]).toEqual([['ab', 'a', 'b'], '1 responded #0', '201 cancelled #0']);
  });

  test.each([() => JSON.parse('{'), async () => JSON.parse('{')])(
    'fails the case if it throws, whatever the subject catches',
    async respond => {
      const check = explore({ api: fakeHttp(respond) }, () => defer(() => fetch('/').catch(() => 0))).check(
        always(() => true),
      );
      await expect(check).rejects.toThrow(/the respond function of the http api threw[^]*SyntaxError/);
    },
  );

  test('changes the state when the script says, also for a call that fails or is cancelled', async () => {
    const calls = [
      { error: 500, handledAfter: 1 },
      { error: 'network' },
      { error: 'truncated' },
      { handledAfter: 4 },
      {},
    ];
    const { result, entries } = await runClient(
      (_, state) => ++state.hits,
      calls.map(call => ({ latency: 5, ...call })),
      async http => {
        await Promise.allSettled(calls.map((_, id) => json('/', { signal: AbortSignal.timeout(id > 2 ? 2 : 9) })));
        return http.state.hits;
      },
      { state: () => ({ hits: 0 }) },
    );
    expect([result, entries('handled').map(({ id }) => id)]).toEqual([3, [0, 3, 2]]);
  });
});

describe('the global fetch', () => {
  const real = fetch;
  const named = name => scriptedHttp(() => name, []);

  test('is that of the first fake, from the set-up to the teardown', async () => {
    const seen = [];
    const run = await runObservable({ a: named('a'), b: named('b') }, async ({ a, b }, { onTeardown }) => {
      const saved = fetch;
      onTeardown(async () => seen.push(await json('/')));
      seen.push(saved === a.fetch, await json('/'));
      return defer(async () => [await (await saved('/')).json(), await (await b.fetch('/')).json()]);
    });
    expect([seen, run.emissions, fetch]).toEqual([[true, 'a', 'a'], [['a', 'b']], real]);
  });

  test('is given back after a failure, a misuse and a time-out, even if the subject has replaced it', async () => {
    const check = (subject, options) =>
      explore({ http: fakeHttp(echo) }, subject).check(
        always(() => true),
        options,
      );
    const replace = () => {
      globalThis.fetch = undefined;
      throw new Error('failed');
    };
    expect((await check(replace)).passed).toBe(false);
    await expect(check(() => 5)).rejects.toThrow('must be an observable');
    const never = runObservable({ http: named('a') }, () => new Promise(() => {}), { setUpTimeoutMs: 20 });
    await sleep(5);
    expect(fetch).toBe(real);
    await expect(never).rejects.toThrow('did not end');
    expect(fetch).toBe(real);
  });

  test('that a client has kept from an earlier case serves the present one, and none outside', async () => {
    let saved;
    const subject = () => defer(async () => (await (saved ??= fetch)('/')).json());
    await runObservable({ http: named('first') }, subject);
    expect((await runObservable({ http: named('second') }, subject)).emissions).toEqual(['second']);
    await expect(saved('/')).rejects.toThrow('called after its case. Make the client inside the subject');
  });

  test('that was saved at import is named by real-work', async () => {
    loopback.server.on('request', (_, response) => response.end());
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    let call;
    const subject = () => defer(() => (call = real(`http://${loopback.host}/`)));
    const { warnings } = await runObservable({ http: named('a') }, subject, { virtualGlobals: true });
    await call;
    warn.mockRestore();
    expect(warnings).toMatchObject([
      { code: 'real-work', message: expect.stringMatching(/saved before the case, as at import/) },
    ]);
  });

  test('is never the real one under property(), whose pilots could not wait', async () => {
    const spy = jest.spyOn(globalThis, 'fetch').mockRejectedValue(new Error('real'));
    const subject = () => defer(() => Promise.resolve().then(() => json('/')));
    await fc.assert(explore({ http: fakeHttp(echo, { failures: false }) }, subject).property(always(() => true)), {
      numRuns: 3,
    });
    expect(spy).not.toHaveBeenCalled();
    spy.mockRestore();
  });
});

const used = new Response('once');
const streamed = httpReply({ body: new Response('once').body });
const twice = respond => () => runClient(respond, [], () => json('/').catch(() => json('/')));

test.each([
  [() => fakeHttp({}), /respond must be a function.*httpReply/],
  [() => fakeHttp(echo, { errors: fc.nat() }), /no option errors\. Write failures/],
  [() => fakeHttp(echo, { state: {} }), /state must be a function.*Each case needs/],
  [() => fakeHttp(echo, { failures: true }), /failures must be false or an array/],
  [() => fakeHttp(echo, { failures: [200] }), /a status from 400 to 599/],
  [() => fakeHttp(echo, { failures: false, failureRate: 0.5 }), /failureRate has no effect/],
  [() => fakeHttp(echo, { minGap: 5, maxGap: 1 }), /maxGap must be/],
  [() => httpReply(404), /Write \{ status: 404 \}/],
  [() => httpReply({ status: 99 }), /from 200 to 599/],
  [() => httpReply({ headers: { 'a b': '' } }), /headers must be valid/],
  [() => httpReply({ body: 1, chunks: [] }), /Leave one of them out/],
  [() => httpReply({ chunks: [{}] }), /JSON\.stringify/],
  [() => scriptedHttp(echo, [{ latency: 1, error: new Error() }]), /'network', 'truncated' or a status/],
  [() => scriptedHttp(echo, [{ latency: 1, handledAfter: 2 }]), /at most its latency/],
  [() => scriptedHttp(echo, [{ latency: 1, failAfter: 2 }]), /Add the error/],
  [
    () => runObservable({ http: scriptedHttp(echo, []) }, () => EMPTY, { promises: false }),
    /Leave out promises: false/,
  ],
  [twice(() => 1n), /something that JSON can hold/],
  [twice(() => of(NEVER)), /something that JSON can hold/],
  [twice(() => streamed), /Make a new one for each call/],
  [twice(() => used), /Make a new one for each call/],
  [
    twice(() => new Response(new ReadableStream({ pull: stream => stream.enqueue(encode('a')) }))),
    /past 10,000 chunks/,
  ],
])('misuse %# names its cure', (misuse, message) => expect((async () => misuse())()).rejects.toThrow(message));
