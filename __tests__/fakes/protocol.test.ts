import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { webSocket } from 'rxjs/webSocket';
import {
  always,
  explore,
  failWith,
  fakeConnection,
  forAllObservable,
  rules,
  runObservable,
  scriptedConnection,
} from 'rxjs-ltl';
import { refuteAndReplay, storyOf } from '../support/fakes';
import { useFolder } from '../support/folder';

const path = useFolder();
const searches = [
  ['explore', explore],
  ['forAllObservable', forAllObservable],
];

/** Pushes go to the ids that this connection has subscribed with. */
const server = () => {
  const ids = [];
  return {
    reply: id => (ids.push(id), [`ack ${id}`]),
    push: message => (message === 'kick' ? failWith('kicked') : ids.map(id => `${id}: ${message}`)),
  };
};

const subscribing = ({ socket }) => {
  let id = 0;
  return rx
    .defer(() => {
      const client = webSocket({ url: 'ws://test', WebSocketCtor: socket.WebSocketCtor });
      client.next(id++);
      return client;
    })
    .pipe(rx.retry());
};

describe('a server', () => {
  test('remembers what its own connection sent, from the time that it answers', async () => {
    const actions = ['early', 'a', 'kick', 'b'].map(message => ({ after: 2, message }));
    const socket = scriptedConnection([{ latency: 3 }], actions, { server });
    const run = await runObservable({ socket }, subscribing);
    expect(run.emissions).toEqual(['ack 0', '0: a', 'ack 1', '1: b']);
  });

  test('without push sends the generated messages', async () => {
    const socket = scriptedConnection([], [{ after: 1, message: 'a' }], { server: () => ({ reply: id => [id] }) });
    expect((await runObservable({ socket }, subscribing)).emissions).toEqual([0, 'a']);
  });

  test.each(searches)('is shrunk, kept and written as a fixed test under %s', async (_, search) => {
    const inputs = { socket: fakeConnection(fc.nat(), { server }) };
    const formula = always(l => l.output.every(text => text.startsWith('ack')));
    const { counterexample } = await refuteAndReplay({
      inputs,
      subject: subscribing,
      formula,
      folder: path(),
      functions: { serverOfSocket: server },
      search,
    });
    expect(counterexample.socket.actions).toEqual([{ after: 0, message: 0 }]);
  });
});

describe('closing', () => {
  const closeEvents =
    onOpen =>
    ({ socket }) => {
      const client = new socket.WebSocketCtor('ws://test');
      client.onopen = () => onOpen(client);
      return rx.fromEvent(client, 'close').pipe(rx.map(({ code }) => code));
    };
  const closesAtOnce = rules.follows(
    l => l.services.socket.cancelled,
    l => l.output,
    { within: { ms: 0 } },
  );

  test.each(searches)('is slow if asked, under %s', async (_, search) => {
    const [inputs, subject] = [
      { socket: fakeConnection(fc.nat(), { slowClose: true }) },
      closeEvents(client => client.close()),
    ];
    const { counterexample, notes } = await refuteAndReplay({
      inputs,
      subject,
      formula: closesAtOnce,
      folder: path(),
      search,
    });
    expect(counterexample.socket).toMatchObject({ calls: [{ latency: 0, closeLatency: 1 }], actions: [] });
    expect(notes).toContain('closing #0 took 1 ms. If that cannot happen, set slowClose: false.');
    await search({ socket: fakeConnection(fc.nat()) }, subject).assert(closesAtOnce);
  });

  test('shows its end in a list that is not enumerable', async () => {
    const run = await runObservable(
      { socket: scriptedConnection([{ latency: 1, closeLatency: 4 }], []) },
      closeEvents(client => client.close(4000)),
    );
    expect([run.emissions, storyOf(run).slice(2)]).toEqual([[4000], ['cancelled #0@1', 'disconnected #0@5']]);
    expect(Object.keys(run.letters[5].services.socket)).not.toContain('disconnected');
    run.assert(
      rules.follows(
        l => l.services.socket.disconnected,
        l => l.output,
      ),
    );
    expect(() => run.assert(rules.never(l => l.services.socket.disconnected))).toThrow('close event #0');
  });

  test.each(searches)('by the server has a generated code, under %s', async (_, search) => {
    const inputs = { socket: fakeConnection(fc.nat(), { closeCodes: fc.constantFrom(1000, 4401) }) };
    const formula = always(l => !l.output.includes(4401));
    const { counterexample, notes, picture } = await refuteAndReplay({
      inputs,
      subject: closeEvents(() => undefined),
      formula,
      folder: path(),
      search,
    });
    expect(counterexample.socket.actions).toEqual([{ after: 0, close: true, code: 4401 }]);
    expect(notes).toContain('the server closed #0 with the code 4401. If that cannot happen, set closeCodes.');
    expect(picture).toContain('close #0: 4401');
  });
});

describe('the order on a socket', () => {
  const once = (target, type) => new Promise(resolve => target.addEventListener(type, resolve, { once: true }));
  /** What an async client returns. It gets a socket that has opened, and the class. */
  async function talk(socket, client) {
    const start = async Class => {
      const opened = new Class('ws://test');
      await once(opened, 'open');
      return client(opened, Class);
    };
    return (await runObservable({ socket }, ({ socket }) => rx.from(start(socket.WebSocketCtor)))).emissions[0];
  }

  test('promises settle between messages, and nothing overtakes them', async () => {
    const actions = [
      { after: 1, message: 1 },
      { after: 0, close: true },
      { after: 0, message: 2 },
    ];
    const server = () => ({ push: n => [n, 10 * n, 100 * n] });
    const log = await talk(scriptedConnection([], actions, { server }), async (socket, Class) => {
      const log = [];
      for (let left = 3; left > 0; left--) log.push((await once(socket, 'message')).data);
      await once(socket, 'close');
      return [...log, (await once(new Class('ws://test'), 'message')).data];
    });
    expect(log).toEqual(['1', '10', '100', '2']);
  });

  test('a Blob that has to be read keeps its place', async () => {
    const data = await talk(scriptedConnection([], [], { json: false, reply: sent => [sent] }), async socket => {
      socket.binaryType = 'arraybuffer';
      socket.send(new Blob(['a']));
      socket.send('b');
      return [[...new Uint8Array((await once(socket, 'message')).data)], (await once(socket, 'message')).data];
    });
    expect(data).toEqual([[97], 'b']);
  });

  test('the server gets the bytes that a buffer had, and bufferedAmount falls after the task', async () => {
    const heard = [];
    const server = () => ({ reply: bytes => (heard.push(bytes), ['ok']) });
    const amounts = await talk(scriptedConnection([], [], { server, latency: 1 }), async socket => {
      const bytes = Buffer.of(1, 2);
      socket.send(bytes);
      socket.send(bytes.fill(3));
      await Promise.resolve();
      return [socket.bufferedAmount, (await once(socket, 'message')).target.bufferedAmount];
    });
    expect([amounts, heard]).toEqual([
      [4, 0],
      [Buffer.of(1, 2), Buffer.of(3, 3)],
    ]);
  });

  test.each([0, 9])(
    'a drop for a message before close() makes that unclean, with a closeLatency of %d',
    async closeLatency => {
      const reply = sent => (sent === 'bad' ? failWith('reset') : []);
      for (const options of [{ reply }, { server: () => ({ reply }) }]) {
        const code = await talk(scriptedConnection([{ latency: 5, closeLatency }], [], options), async socket => {
          socket.send('bad');
          socket.close(1000);
          return (await once(socket, 'close')).code;
        });
        expect(code).toBe(1006);
      }
    },
  );

  test('what was sent before unsubscribing still reaches the server', async () => {
    const heard = [];
    const socket = scriptedConnection([{ latency: 5 }], [{ after: 0, message: 0 }], {
      server: () => ({ reply: sent => (heard.push(sent), []) }),
    });
    await runObservable({ socket }, ({ socket }) =>
      socket().pipe(
        rx.tap(() => socket.send('bye')),
        rx.take(1),
      ),
    );
    expect(heard).toEqual(['bye']);
  });

  test('a message that JSON cannot hold is a mistake in the test', async () => {
    const socket = scriptedConnection([], [{ after: 1, message: 1n }]);
    await expect(talk(socket, () => undefined)).rejects.toThrow('json: false');
  });
});

describe('an EventSource', () => {
  const listening =
    onError =>
    ({ socket }) => {
      const source = new socket.EventSourceCtor('https://test/feed', { withCredentials: true });
      source.onerror = () => onError(source);
      return rx
        .merge(...['open', 'message', 'error'].map(type => rx.fromEvent(source, type)))
        .pipe(rx.map(({ type, data }) => data ?? `${type} ${source.readyState}`));
    };
  const socket = scriptedConnection(
    [{ latency: 1 }, { latency: 0 }, { latency: 0, error: 500 }],
    [
      { after: 1, message: { n: 1 } },
      { after: 1, error: 'reset' },
      { after: 0, close: true },
    ],
  );

  test('reconnects after a drop or a close, and gives up when it is refused', async () => {
    const run = await runObservable(
      { socket },
      listening(() => undefined),
    );
    expect(run.emissions).toEqual(['open 1', '{"n":1}', 'error 0', 'open 1', 'error 0', 'error 2']);
    expect(storyOf(run).filter(event => event.startsWith('started'))).toEqual([
      'started #0@0',
      'started #1@3003',
      'started #2@6003',
    ]);
  });

  test('that is closed does not reconnect', async () => {
    const run = await runObservable(
      { socket },
      listening(source => source.close()),
    );
    expect([run.emissions.at(-1), storyOf(run).at(-1)]).toEqual(['error 2', 'failed #0@3']);
  });
});

test('misuse names its cure', async () => {
  expect(() => fakeConnection(fc.nat(), { server: server() })).toThrow('Each connection needs its own');
  expect(() => fakeConnection(fc.nat(), { server, reply: () => [] })).toThrow('Move reply into');
  expect(() => fakeConnection(fc.nat(), { closeCodes: [4000] })).toThrow('fakeConnection: closeCodes');
  expect(() => fakeConnection(fc.nat(), { closeCodes: fc.constant(4000), closes: false })).toThrow(
    'Leave one of them out',
  );
  expect(() => scriptedConnection([], [{ after: 0, close: true, code: 7 }])).toThrow('from 1000 to 4999');
  expect(() => scriptedConnection([], [{ after: 0, code: 1000 }])).toThrow('one of message, error and close');
  const run = made =>
    runObservable({ socket: scriptedConnection([], [{ after: 0, message: 1 }], { server: () => made }) }, subscribing);
  await expect(run(undefined)).rejects.toThrow('an object with reply, push or both');
  await expect(run({ push: () => 'a' })).rejects.toThrow('The result of the push of socket must be an array');
});
