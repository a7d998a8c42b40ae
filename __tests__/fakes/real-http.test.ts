// One client talks to a server on loopback through Node's fetch, and to the fake. Both must see the same.
import * as fc from 'fast-check';
import { defer } from 'rxjs';
import { httpReply, runObservable, scriptedHttp } from 'rxjs-ltl';
import { casesUpTo } from '../support/long-run';
import { useLoopback } from '../support/loopback';

const loopback = useLoopback();
const TEXT = 'naïve\n€ "1" 😀';
const encode = text => new TextEncoder().encode(text);

const BODIES = {
  none: () => undefined,
  empty: () => '',
  text: () => TEXT,
  object: () => ({ a: 1 }),
  bytes: () => encode(`..${TEXT}`).subarray(2),
  buffer: () => new Uint8Array([0, 255, 128]).buffer,
  params: () => new URLSearchParams({ a: TEXT, b: '' }),
  blob: () => new Blob([TEXT, 'more'], { type: 'image/x' }),
  form() {
    const form = new FormData();
    form.append('a "b"', TEXT);
    form.append('file', new Blob([TEXT], { type: 'text/x' }), 'é.txt');
    return form;
  },
  stream: () => ReadableStream.from([encode('a'), encode(TEXT)]),
};
const HEADERS = {
  none: () => undefined,
  object: () => ({ 'X-Id': ' 7 ', Authorization: 'key' }),
  pairs: () => [
    ['X-Id', '1'],
    ['x-id', '2'],
  ],
  json: () => new Headers({ 'Content-Type': 'application/json' }),
};
const FORMS = {
  string: (url, init) => [url, init],
  url: (url, init) => [new URL(url), init],
  request: (url, init) => [new Request(url, init)],
  overridden: (url, init) => [new Request(url, { method: 'PATCH', headers: { 'x-id': 'old' } }), init],
};

async function readPieces({ body }) {
  const bytes = [];
  for await (const piece of body ?? []) bytes.push(...piece);
  return bytes;
}

/** What a client does with a response. `abort` aborts its signal, and `pause` lets all arrive that the server has sent. */
const USES = {
  text: response => response.text(),
  json: response => response.json(),
  pieces: readPieces,
  clone: async response => Promise.all([describeResponse(response.clone()), response.clone().text(), response.text()]),
  twice: async response => [await response.text(), await response.text()],
  ignore: () => undefined,
  async ownBuffer({ body }) {
    const bytes = [];
    const reader = body?.getReader({ mode: 'byob' });
    for (let read; (read = await reader?.read(new Uint8Array(3)))?.done === false;) bytes.push(...read.value);
    return bytes;
  },
  async abortAfterReading(response, abort) {
    const text = await response.text();
    abort();
    return text;
  },
  async abortUnread(response, abort, pause) {
    await pause();
    abort();
    return readPieces(response);
  },
};
/** For these the server holds the end of its body back. */
const INTERRUPTIONS = {
  cancel: response => response.body?.cancel(),
  abortThenRead(response, abort) {
    abort();
    return readPieces(response);
  },
  async abortWhileReading({ body }, abort) {
    const reader = body?.getReader();
    await reader?.read();
    const next = reader?.read();
    abort();
    return next;
  },
};

const keyOf = object => fc.constantFrom(...Object.keys(object));
const seldom = (...values) => fc.oneof({ weight: 4, arbitrary: fc.constant(undefined) }, fc.constantFrom(...values));
const scripts = fc.noBias(
  fc.record({
    method: fc.constantFrom('GET', 'post', 'POST', 'POST', 'PUT', 'DELETE', 'HEAD'),
    sendsAnyway: seldom(true),
    form: keyOf(FORMS),
    headers: keyOf(HEADERS),
    body: keyOf(BODIES),
    mode: seldom('manual', 'error'),
    redirects: fc.oneof(fc.constant([]), fc.array(fc.constantFrom(301, 302, 303, 307, 308), { maxLength: 2 })),
    status: fc.constantFrom(200, 200, 200, 200, 201, 204, 205, 304, 302, 404, 503),
    answer: fc.constantFrom(['{"a":', '"€"}'], ['€', 'uro', '😀'], ['\ufeff1', '2']),
    asResponse: fc.boolean(),
    cuts: fc.array(fc.integer({ min: 2, max: 9 }), { maxLength: 2 }),
    failure: seldom('network', 'truncated'),
    aborted: seldom('before'),
    use: keyOf({ ...USES, ...INTERRUPTIONS }),
  }),
);

const describeResponse = ({ status, statusText, ok, url, redirected, type, body, bodyUsed, headers }) => ({
  ...{ status, statusText, ok, url, redirected, type, bodyUsed },
  hasBody: body !== null,
  headers: [headers.get('x-answer'), headers.get('location'), headers.getSetCookie()],
});

async function client(fetch, script, pause, onHeaders = () => {}) {
  const controller = new AbortController();
  const reason = new RangeError('left');
  const abort = () => controller.abort(reason);
  const { method, sendsAnyway } = script;
  const init = {
    method,
    headers: HEADERS[script.headers](),
    body: ['GET', 'HEAD'].includes(method) && !sendsAnyway ? undefined : BODIES[script.body](),
    duplex: 'half',
    redirect: script.mode,
    signal: controller.signal,
  };
  const seen = [];
  try {
    if (script.aborted) abort();
    // They are kept, since a Request that is collected stops following its signal.
    controller.parameters = FORMS[script.form](`http://${loopback.host}/0?q=a b#top`, init);
    const response = await fetch(...controller.parameters);
    seen.push(describeResponse(response));
    onHeaders();
    seen.push(await { ...USES, ...INTERRUPTIONS }[script.use](response, abort, pause), response.bodyUsed);
  } catch (error) {
    seen.push(error === reason ? 'the reason' : [error.name, /^(fetch failed|terminated)$/.exec(error.message)?.[0]]);
  }
  return JSON.parse(JSON.stringify(seen));
}

/** What the server answers to the request at a path. */
function replyTo({ redirects, status, answer }, path) {
  const hop = Number(/\d+/.exec(path)[0]);
  if (hop < redirects.length)
    return { status: redirects[hop], headers: [['location', `./${hop + 1}`]], chunks: ['moved'] };
  const cookies = ['a=1', 'b=2'].map(cookie => ['set-cookie', cookie]);
  return { status, headers: [['x-answer', 'yes'], ...cookies], chunks: answer, isLast: true };
}

/** Only a good answer with a body comes later than its headers. */
const hasLateBody = ({ status, method }) => [200, 201].includes(status) && method !== 'HEAD';

function describeRequest(method, path, headers, bytes) {
  const boundary = /boundary=(.*)/.exec(headers['content-type'])?.[1] ?? '\0\0\0';
  const [type, body] = [headers['content-type'], bytes.toString('latin1')].map(text =>
    text?.replace(/-+(formdata-undici-\d+|rxjs-ltl-form[\w-]+)-*\s*/g, '|').replaceAll(boundary, '|'),
  );
  return { method, path, id: headers['x-id'], key: headers.authorization, type, body };
}

async function really(script) {
  const requests = [];
  const closings = [];
  let onHeaders = () => {};
  const serve = async (request, response) => {
    const bytes = Buffer.concat(await request.toArray());
    const { status, headers, chunks, isLast } = replyTo(script, request.url);
    if (script.failure === 'network') return request.socket.resetAndDestroy();
    requests.push(describeRequest(request.method, request.url, request.headers, bytes));
    response.writeHead(status, headers.flat());
    if (!isLast || !hasLateBody(script)) return response.end(status === 205 ? '' : chunks.join(''));
    closings.push(new Promise(resolve => response.on('close', () => resolve(response.writableEnded))));
    response.write(chunks[0]);
    if (script.failure === 'truncated') onHeaders = () => request.socket.end();
    else if (!(script.use in INTERRUPTIONS)) response.end(chunks.slice(1).join(''));
  };
  loopback.server.removeAllListeners('request').on('request', serve);
  const pause = () => Promise.all(closings).then(() => new Promise(resolve => setTimeout(resolve, 2)));
  const seen = await client(fetch, script, pause, () => onHeaders());
  return { seen, requests, unfinished: (await Promise.all(closings)).filter(isWhole => !isWhole).length };
}

async function faked(script) {
  const requests = [];
  const respond = async call => {
    const bytes = Buffer.from(await call.toRequest().arrayBuffer());
    requests.push(describeRequest(call.method, call.url.replace(/^.*?\d\//, '/'), call.headers, bytes));
    const { status, headers, chunks } = replyTo(script, call.path);
    if (!script.asResponse) return httpReply({ status, headers, chunks });
    return new Response([204, 205, 304].includes(status) ? null : ReadableStream.from(chunks.map(encode)), {
      status,
      headers,
    });
  };
  const { failure, cuts } = script;
  const call = { latency: 1, gaps: [2], cuts, ...(failure && { error: failure, failAfter: 1 }) };
  const http = scriptedHttp(respond, [call, call, call]);
  const pause = () => new Promise(resolve => setTimeout(resolve, 100));
  const run = await runObservable({ http }, () => defer(() => client(fetch, script, pause)), {
    virtualGlobals: true,
    warnings: 'fail',
  });
  const unfinished = run.letters.flatMap(({ services: { http } }) => [
    ...http.cancelled,
    ...http.failed.filter(({ error }) => error?.message === 'terminated'),
  ]);
  return { seen: run.emissions[0], requests, unfinished: unfinished.length };
}

/** Where the real outcome is a race, or Node's own quirk. */
function isComparable({ failure, use, body, form, redirects, ...script }) {
  if (failure === 'truncated' && (use in INTERRUPTIONS || use === 'abortUnread')) return false;
  if (use === 'abortWhileReading' && (!hasLateBody(script) || script.mode === 'manual')) return false;
  // Node 20 fails to send bytes a second time.
  if (['bytes', 'buffer'].includes(body) && redirects.length > 0) return false;
  // The fake cannot tell what the body of a Request was made from.
  return !(body === 'stream' && form === 'request' && redirects.length > 0);
}

test('the fake does what Node does against a real server, on random scripts', () =>
  fc.assert(
    fc.asyncProperty(scripts.filter(isComparable), async script => {
      expect(await faked(script)).toEqual(await really(script));
    }),
    { numRuns: casesUpTo(3000, 80), endOnFailure: true },
  ));
