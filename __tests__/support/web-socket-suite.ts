import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { webSocket } from 'rxjs/webSocket';
import { always, explore, fakeConnection, runObservable, scriptedConnection } from 'rxjs-ltl';

const twoMessages = [
  { after: 1, message: 'a' },
  { after: 1, message: 'b' },
];

/** What `use` logs. It gets the class, on a server that opens after 1 ms. */
async function logOf(use, actions = twoMessages, options = {}) {
  const log = [];
  const socket = scriptedConnection([], actions, { latency: 1, json: false });
  const subject = ({ socket }) => (use(socket.WebSocketCtor, entry => log.push(entry)), rx.NEVER);
  await runObservable({ socket }, subject, options);
  return log;
}

function nameOfError(action) {
  try {
    return void action();
  } catch (error) {
    return error.name;
  }
}

/** The tests of the fake WebSocket, for each platform's `EventTarget`. */
export function testWebSocket() {
  test('listeners follow the DOM standard', async () => {
    const log = await logOf((WebSocket, log) => {
      const socket = new WebSocket('ws://test');
      const controller = new AbortController();
      const twice = ({ data }) => log(`twice ${data}`);
      const removed = () => log('removed');
      socket.addEventListener('message', ({ data }) => log(`once ${data}`), { once: true });
      socket.onmessage = () => log('replaced');
      socket.addEventListener('message', () => (log('signal'), controller.abort()), { signal: controller.signal });
      socket.addEventListener('message', { handleEvent: ({ data }) => log(`object ${data}`) });
      socket.addEventListener('message', twice);
      socket.addEventListener('message', twice);
      socket.addEventListener('message', removed, true);
      socket.removeEventListener('message', removed, true);
      socket.onmessage = event => log(event instanceof MessageEvent && event.target === socket && event.origin);
      socket.onopen = removed;
      socket.onopen = null;
      log(socket instanceof EventTarget && socket.onopen);
    });
    expect(log).toEqual([
      null,
      'once a',
      'ws://test',
      'signal',
      'object a',
      'twice a',
      'ws://test',
      'object b',
      'twice b',
    ]);
  });

  test.each([true, false])('a listener that throws fails the case, with promises: %s', async promises => {
    const use = WebSocket => new WebSocket('ws://test').addEventListener('open', () => JSON.parse('{'));
    await expect(logOf(use, [], { promises })).rejects.toThrow('SyntaxError');
  });

  test('its attributes change as it opens and closes', async () => {
    const log = await logOf((WebSocket, log) => {
      const socket = new WebSocket('https://test?a', ['v2', 'v1']);
      const look = () => log([socket.readyState, socket.protocol, socket.bufferedAmount, socket.binaryType]);
      log([socket.url, socket.extensions, WebSocket.CLOSED, socket.OPEN, nameOfError(() => socket.send('early'))]);
      socket.binaryType = 'text';
      look();
      socket.onopen = () => {
        socket.binaryType = 'arraybuffer';
        socket.send('sent');
        socket.close();
        socket.send('é');
        socket.send(new Uint8Array(3));
        look();
      };
      socket.onclose = socket.onmessage = look;
    });
    expect(log).toEqual([
      ['wss://test/?a', '', 3, 1, 'InvalidStateError'],
      [0, '', 0, 'blob'],
      [2, 'v2', 9, 'arraybuffer'],
      [3, 'v2', 5, 'arraybuffer'],
    ]);
  });

  test.each([
    ['while it connects', 0, [], ['error', [1006, '', false]]],
    ['without a code', 5, [], [[1005, '', true]]],
    ['with a code', 5, [4000, 'bye'], [[4000, 'bye', true]]],
    ['with only a reason', 5, [undefined, 'bye'], [[1000, 'bye', true]]],
  ])('closing %s', async (_, ms, parameters, expected) => {
    const use = (WebSocket, log) => {
      const socket = new WebSocket('/relative');
      socket.onerror = ({ type }) => log(type);
      socket.onclose = ({ code, reason, wasClean }) => log([code, reason, wasClean]);
      rx.timer(ms).subscribe(() => (socket.close(...parameters), socket.close()));
    };
    expect(await logOf(use)).toEqual(expected);
  });

  test('bad arguments throw what the standard says', async () => {
    const log = await logOf((WebSocket, log) => {
      for (const parameters of [['ftp://test'], ['ws://test#a'], ['ws://'], ['ws://a', ['b', 'b']], ['ws://a', 'b c']])
        log(nameOfError(() => new WebSocket(...parameters)));
      const socket = new WebSocket('ws://test');
      log(nameOfError(() => socket.close(1000, 'é'.repeat(62))));
      for (const code of [1001, 2999, 5000, 0]) log(nameOfError(() => socket.close(code)));
      log(socket.readyState);
    });
    expect(log).toEqual([...Array(6).fill('SyntaxError'), ...Array(4).fill('InvalidAccessError'), 0]);
  });

  test('the arguments are converted as Web IDL says', async () => {
    const log = await logOf((WebSocket, log) => {
      const socket = new WebSocket(' /feed?a b');
      log([socket.url, String(socket), Reflect.set(WebSocket, 'OPEN', 7)]);
      log([() => new WebSocket(), () => socket.send(), () => socket.send(Symbol())].map(nameOfError));
      socket.onopen = () => socket.close('3000.5', null);
      socket.onclose = ({ code, reason }) => log([code, reason]);
    });
    expect(log).toEqual([
      ['ws://localhost/feed?a%20b', '[object WebSocket]', false],
      Array(3).fill('TypeError'),
      [3000, 'null'],
    ]);
  });

  test('a message is text, or bytes in the form that binaryType has when it arrives', async () => {
    const messages = [7, Uint8Array.of(1, 2), Uint8Array.of(9, 3).subarray(1)];
    const use = (WebSocket, log) => {
      const socket = new WebSocket('ws://test');
      socket.onmessage = ({ data }) => {
        if (data instanceof Blob) socket.binaryType = 'arraybuffer';
        log(data instanceof ArrayBuffer ? [...new Uint8Array(data)] : (data.size ?? data));
      };
    };
    expect(
      await logOf(
        use,
        messages.map(message => ({ after: 0, message })),
      ),
    ).toEqual(['7', 2, [3]]);
  });

  test('its events can be output, and a report shows their error', async () => {
    const { report } = await explore({ socket: fakeConnection(fc.nat(), { errors: fc.constant('reset') }) }, inputs =>
      webSocket({ url: 'ws://test', WebSocketCtor: inputs.socket.WebSocketCtor }).pipe(
        rx.catchError(error => rx.of(error)),
      ),
    ).check(
      always(l => l.output.every(value => typeof value === 'number')),
      { seed: 1 },
    );
    expect(report).toMatch(/output .*"reset"/);
    expect(report).not.toContain('run again');
  });
}
