import { once } from 'node:events';
import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { Agent, EventSource, WebSocket } from 'undici';
import { WebSocketServer } from 'ws';
import { failWith, runObservable, scriptedConnection } from 'rxjs-ltl';
import { isLongRun } from '../support/long-run';
import { useLoopback } from '../support/loopback';

// One client runs on the fake, and on Node's implementation with a real server. Each side acts only in answer to the
// other, and nobody waits for a time, so a slow machine changes nothing.

const loopback = useLoopback();
const dispatcher = new Agent();
afterAll(() => dispatcher.destroy());
const runs = { seed: 1, numRuns: isLongRun ? 1500 : 25 };

const tagOf = value => Object.prototype.toString.call(value).slice(8, -1);
const texts = fc.string({ unit: fc.constantFrom('a', ' ', ':', 'é', '😀', '\ud800', '\n', '\r', '\0'), maxLength: 5 });
const bytes = fc.array(fc.nat(255), { maxLength: 4 });

/** Text as it is, and any binary data as a list of bytes. */
async function contentOf(data) {
  if (typeof data === 'string') return data;
  if (ArrayBuffer.isView(data)) return [...new Uint8Array(data.buffer, data.byteOffset, data.byteLength)];
  return [...new Uint8Array(tagOf(data) === 'Blob' ? await data.arrayBuffer() : data)];
}

function attempt(action) {
  try {
    return void action();
  } catch (error) {
    return error.name;
  }
}

describe('a WebSocket', () => {
  const padded = list => Uint8Array.from([9, 9, ...list, ...list, 9]).buffer;
  const MAKERS = {
    buffer: list => Uint8Array.from(list).buffer,
    window: list => new Uint8Array(padded(list), 2, list.length),
    words: list => new Uint16Array(padded(list), 2, list.length),
    view: list => new DataView(padded(list), 2, list.length),
    node: list => Buffer.from(padded(list), 2, list.length),
  };
  const binaries = fc.record({ maker: fc.constantFrom(...Object.keys(MAKERS)), list: bytes });
  const others = fc.constantFrom(5, null, undefined, true, { a: 1 }, [1, 2]);
  const payloads = fc.oneof(binaries, fc.record({ value: fc.oneof(texts, others) }));
  const made = ({ maker, list, value }) => (maker ? MAKERS[maker](list) : value);
  const closeArguments = fc.oneof(
    fc.constant([]),
    fc.tuple(fc.constantFrom(1000, 3000, 4999, '4000', 1001, 2999, 5000, 0, null, NaN)),
    fc.tuple(fc.constantFrom(1000, 4000, 1005), fc.oneof(texts, fc.constantFrom(7, 'x'.repeat(123), 'é'.repeat(62)))),
  );
  let ids = 0;
  const scripts = fc
    .record({
      url: fc.tuple(fc.constantFrom('ws', 'http', 'WS'), fc.constantFrom('', '/a b', '/a/../b')),
      protocols: fc.constantFrom(undefined, 'v1', ['v2', 'v1'], []),
      start: fc.constantFrom('open', 'open', 'open', 'open', 'open', 'open', 'refuse', 'abandon'),
      // In each round the client sends some things and then "next", and the server answers that.
      rounds: fc.array(
        fc.record({
          binaryType: fc.constantFrom('blob', 'arraybuffer'),
          sends: fc.array(payloads, { maxLength: 3 }),
          answers: fc.array(fc.oneof(binaries, fc.record({ value: texts })), { minLength: 1, maxLength: 3 }),
        }),
        { maxLength: 3 },
      ),
      lastSends: fc.array(payloads, { maxLength: 2 }),
      ending: fc.oneof(
        fc.record({ by: fc.constant('client'), parameters: closeArguments }),
        fc.record({ by: fc.constant('server'), code: fc.constantFrom(1000, 1001, 1005, 1011, 4401) }),
        fc.constant({ by: 'drop' }),
      ),
      lateSend: payloads,
    })
    .map(script => ({ ...script, id: ids++ }));

  /** Resolves to all that the client saw. */
  function client(Class, { id, url: [scheme, path], protocols, start, rounds, lastSends, ending, lateSend }) {
    const log = [];
    const socket = new Class(`${scheme}://${loopback.host}${path}?${id}`, protocols);
    const send = payload => {
      const before = socket.bufferedAmount;
      const error = attempt(() => socket.send(made(payload)));
      log.push(['send', error, socket.bufferedAmount - before]);
    };
    let round = -1;
    let awaited = 0;
    const nextRound = () => {
      const { binaryType, sends, answers } = rounds[++round] ?? {};
      if (answers === undefined) return finish();
      socket.binaryType = binaryType;
      awaited = answers.length;
      [...sends, { value: 'next' }].forEach(send);
    };
    const finish = () => {
      lastSends.forEach(send);
      if (ending.by !== 'client') return send({ value: 'next' });
      log.push(['close()', attempt(() => socket.close(...ending.parameters)), socket.readyState]);
      socket.close();
      // Node does not count what is sent too late, as the standard does.
      log.push(attempt(() => socket.send(made(lateSend))));
    };
    log.push([tagOf(socket), socket.url, socket.readyState, socket.protocol, socket.binaryType, socket.onopen]);
    send(lateSend);
    socket.onopen = ({ type, bubbles, cancelable }) => {
      log.push([type, bubbles, cancelable, socket.readyState, socket.protocol, socket.extensions]);
      nextRound();
    };
    socket.onmessage = ({ data, origin, lastEventId, source, ports }) => {
      log.push(['message', tagOf(data), origin, lastEventId, source, ports.length, socket.readyState], { data });
      if (--awaited === 0) nextRound();
    };
    socket.onerror = ({ type }) => log.push([type, socket.readyState]);
    const closed = new Promise(resolve => {
      socket.onclose = ({ code, reason, wasClean }) =>
        resolve(log.push(['close', code, reason, wasClean, socket.readyState]));
    });
    if (start === 'abandon') socket.close();
    return closed.then(() => log);
  }

  const readable = log => Promise.all(log.map(entry => (entry && 'data' in entry ? contentOf(entry.data) : entry)));

  async function real(script) {
    const { start, rounds, ending } = script;
    const heard = [];
    let over;
    const sockets = new WebSocketServer({ noServer: true });
    const serve = socket => {
      let round = 0;
      over = once(socket, 'close');
      socket.on('message', (data, isBinary) => {
        heard.push(isBinary ? [...data] : String(data));
        if (heard.at(-1) !== 'next') return;
        if (round < rounds.length) rounds[round++].answers.forEach(answer => socket.send(made(answer)));
        else if (ending.by === 'drop') socket.terminate();
        else socket.close(ending.code === 1005 ? undefined : ending.code);
      });
    };
    // An abandoned request may arrive late, and must not be taken for the next script's.
    const upgrade = (request, socket, head) =>
      start === 'open' && request.url.endsWith(`?${script.id}`)
        ? sockets.handleUpgrade(request, socket, head, serve)
        : socket.destroy();
    loopback.server.removeAllListeners('upgrade').on('upgrade', upgrade);
    const log = await client(WebSocket, script);
    await over;
    return { log: await readable(log), heard };
  }

  async function fake(script) {
    const { start, rounds, ending } = script;
    const heard = [];
    let round = 0;
    const reply = message => {
      heard.push(message);
      if (message !== 'next') return [];
      if (round < rounds.length) return rounds[round++].answers.map(made);
      return ending.by === 'drop' ? failWith('reset') : [];
    };
    const socket = scriptedConnection(
      [start === 'refuse' ? { latency: 2, error: 'refused' } : { latency: 2 }],
      ending.by === 'server' ? [{ after: 100, close: true, code: ending.code }] : [],
      { json: false, server: () => ({ reply }) },
    );
    const run = await runObservable({ socket }, ({ socket }) => rx.from(client(socket.WebSocketCtor, script)));
    return { log: await readable(run.emissions[0]), heard: await Promise.all(heard.map(contentOf)) };
  }

  test('and its server see what real ones do', () =>
    fc.assert(
      fc.asyncProperty(scripts, async script => expect(await fake(script)).toEqual(await real(script))),
      runs,
    ));
});

describe('an EventSource', () => {
  // Each connection has its messages and then ends. The one after the last is refused.
  const scripts = fc.record({
    path: fc.constantFrom('', '/a b', '/a/../b?c=d'),
    init: fc.constantFrom(undefined, {}, { withCredentials: true }, { withCredentials: 1 }),
    connections: fc.array(fc.record({ messages: fc.array(texts, { maxLength: 3 }), isDropped: fc.boolean() }), {
      maxLength: 3,
    }),
    closesAtEvent: fc.nat(15),
  });

  function client(Class, { path, init, closesAtEvent }, onEvent = () => undefined) {
    const source = new Class(`http://${loopback.host}${path}`, init);
    const log = [[source.url, source.withCredentials, source.readyState, source.onmessage]];
    return new Promise(resolve => {
      source.onopen =
        source.onmessage =
        source.onerror =
          ({ type, data, origin, lastEventId }) => {
            log.push([type, data, origin, lastEventId, source.readyState]);
            if (log.length - 2 === closesAtEvent) source.close();
            if (source.readyState === source.CLOSED) resolve(log);
            else onEvent(type);
          };
    });
  }

  async function real(script) {
    const connections = [...script.connections];
    let step;
    loopback.server.removeAllListeners('request').on('request', (_, response) => {
      const connection = connections.shift();
      if (connection === undefined) return response.writeHead(500).end();
      const messages = [...connection.messages];
      response.writeHead(200, { 'content-type': 'text/event-stream' }).write('retry: 1\n\n');
      step = () => {
        if (messages.length === 0) return connection.isDropped ? response.destroy() : response.end();
        const lines = messages.shift().split(/\r\n|\r|\n/);
        response.write(`${lines.map(line => `data: ${line}\n`).join('')}\n`);
      };
    });
    const Class = function (url, init) {
      return new EventSource(url, { ...init, node: { dispatcher, reconnectionTime: 1 } });
    };
    return client(Class, script, type => type === 'error' || step());
  }

  async function fake(script) {
    const socket = scriptedConnection(
      [...script.connections.map(() => ({ latency: 1 })), { latency: 1, error: 500 }],
      script.connections.flatMap(({ messages, isDropped }) => [
        ...messages.map(message => ({ after: 0, message })),
        isDropped ? { after: 0, error: 'reset' } : { after: 0, close: true },
      ]),
      { json: false },
    );
    return (await runObservable({ socket }, ({ socket }) => rx.from(client(socket.EventSourceCtor, script))))
      .emissions[0];
  }

  test('sees what a real one does', () =>
    fc.assert(
      fc.asyncProperty(scripts, async script => expect(await fake(script)).toEqual(await real(script))),
      runs,
    ));
});
