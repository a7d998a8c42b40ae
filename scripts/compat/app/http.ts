import * as fc from 'fast-check';
import { EMPTY, catchError, defer, mergeMap } from 'rxjs';
import { explore, fakeHttp, httpReply, rules, runObservable, scriptedHttp, streamGen, type HttpCall } from 'rxjs-ltl';
import { ensure } from './ensure.js';

async function respond(call: HttpCall): Promise<unknown> {
  if (call.path === '/moved') return Response.redirect('http://localhost/blob', 307);
  if (call.path === '/blob') {
    const body = await call.toRequest().blob();
    // It may be jsdom's, which Node's Response takes for a text.
    return typeof body.stream === 'function' ? new Response(body) : httpReply({ body });
  }
  if (call.path === '/echo') return Response.json(await call.toRequest().text());
  return httpReply({ chunks: ['é', 'a'] });
}

/** Each way to send and to read, with the virtual time that it took. */
async function client(): Promise<unknown[]> {
  const timed = async (read: () => Promise<unknown>) => {
    const start = Date.now();
    return [await read(), Date.now() - start];
  };
  const post = (body: BodyInit) => ({ method: 'POST', body });
  return [
    await timed(async () => (await fetch('/')).clone().text()),
    await timed(async () => (await (await fetch('/')).arrayBuffer()).byteLength),
    await timed(async () => (await (await fetch('/')).blob()).size),
    await timed(async () => (await fetch('/moved', post('éa'))).text()),
    await timed(async () => (await fetch('/echo', post(new Blob(['b', 'c'])))).json()),
    await timed(async () => (await fetch(new Request('http://localhost/echo', post('d')))).json()),
    await timed(() => fetch('/', { signal: AbortSignal.timeout(5) }).catch((error: Error) => error.name)),
  ];
}

const checkDecoding = (stream: boolean) => {
  async function read(): Promise<string> {
    const reader = (await fetch('/')).body!.getReader();
    const decoder = new TextDecoder();
    let text = '';
    for (let next = await reader.read(); !next.done; next = await reader.read())
      text += decoder.decode(next.value, { stream });
    return text;
  }
  return explore({ clicks: streamGen.events(fc.nat(), { maxEvents: 5 }), http: fakeHttp(respond) }, ({ clicks }) =>
    clicks.pipe(mergeMap(() => defer(read).pipe(catchError(() => EMPTY)))),
  ).check(
    rules.never(l => l.output.some(text => text.includes('\ufffd'))),
    { warnings: 'fail' },
  );
};

/** The fake's responses are the platform's own, and take no real time to read. */
export async function verifyHttp(): Promise<void> {
  const before = globalThis.fetch;
  const http = scriptedHttp(respond, [], { latency: 10, gap: 1 });
  const { emissions } = await runObservable({ http }, () => defer(client), { virtualGlobals: true, warnings: 'fail' });
  const expected = [
    ['éa', 12],
    [3, 12],
    [3, 12],
    ['éa', 21],
    ['bc', 11],
    ['d', 11],
    ['TimeoutError', 5],
  ];
  ensure('a client of fakeHttp', emissions, [expected]);
  ensure('a split character', [(await checkDecoding(true)).passed, (await checkDecoding(false)).passed], [true, false]);
  ensure('the global fetch', globalThis.fetch === before, true);
}
