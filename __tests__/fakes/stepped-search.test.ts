// fakeHttp and fakeStreamingService in a search: with rules, in reports and in files.
import { readFileSync, readdirSync } from 'node:fs';
import * as fc from 'fast-check';
import {
  EMPTY,
  catchError,
  concatMap,
  count,
  defer,
  ignoreElements,
  interval,
  map,
  merge,
  mergeMap,
  of,
  retry,
  timeout,
} from 'rxjs';
import { fromFetch } from 'rxjs/fetch';
import {
  explore,
  exploreDStream,
  fakeHttp,
  fakeStreamingService,
  forAllObservable,
  httpReply,
  marbleSvg,
  rules,
  streamGen,
} from 'rxjs-ltl';
import { keepIn } from 'rxjs-ltl/node';
import { useFolder } from '../support/folder';
import { longTest, useFewCases } from '../support/long-run';
import { paste } from '../support/paste';

const path = useFolder();
beforeEach(() => useFewCases(20));

const ids = streamGen.events(fc.nat(9), { maxEvents: 4 });
const checked = response => (response.ok ? response.json() : Promise.reject(new Error(`${response.status}`)));
const load = id => fromFetch(`https://api.example/users/${id}?a=1`, { selector: checked });
const orNothing = catchError(() => EMPTY);
const user = ({ path }) => ({ path, name: 'Zoë' });

async function piecesAt(url) {
  const texts = [];
  for await (const piece of (await fetch(url)).body) texts.push(new TextDecoder().decode(piece));
  return texts.join('');
}

const SEARCHES = {
  http: {
    fake: options => fakeHttp(user, { state: () => ({}), minGap: 1, ...options }),
    functions: { respondToApi: user, createApi: () => ({}) },
    subject: ({ ids }) => ids.pipe(mergeMap(id => defer(() => piecesAt(`/users/${id}`)).pipe(orNothing))),
    formula: rules.never(l => l.output.some(text => text.includes('\ufffd'))),
    script: { kind: 'http', calls: [{ latency: 0, cuts: [30] }], latency: 0, gap: 1 },
    shown: 'call #0: GET /users/0',
  },
  streaming: {
    fake: options => fakeStreamingService(() => ['ab'], { split: true, errors: fc.constant('reset'), ...options }),
    functions: { respondToApi: () => ['ab'] },
    subject: ({ ids, api }) => ids.pipe(mergeMap(id => api(id).pipe(orNothing))),
    formula: rules.never(l => l.output.includes('b')),
    script: { kind: 'streaming service', calls: [{ latency: 0, cuts: [1] }], latency: 0, gap: 0 },
    shown: 'chunk #0: "b"',
  },
};

describe.each(Object.entries(SEARCHES))(
  'a failure on the %s fake',
  (_, { fake, functions, subject, formula, script, shown }) => {
    test.each([explore, forAllObservable])('is shrunk, replayed, printed as a test and kept (%#)', async search => {
      const keep = keepIn(path());
      const scenario = search({ ids, api: fake() }, subject);
      const result = await scenario.check(formula, { keep, seed: 2 });
      expect(result.counterexample).toMatchObject({ ids: [[0]], api: script });
      expect(result.report).toContain(shown);
      expect(marbleSvg(result)).toContain(shown.split('"')[0]);
      expect((await scenario.check(formula, { seed: 2, path: result.path })).counterexample).toEqual(
        result.counterexample,
      );
      const why = /Why:[^]*?\n\n/.exec(result.report)[0];
      await expect(
        paste(result.report.split('As a fixed test:')[1], { subject, formula, ...functions }),
      ).rejects.toThrow(why);
      expect(JSON.parse(readFileSync(path(readdirSync(path())[0]), 'utf8'))).toMatchObject({
        version: 2,
        inputs: { api: script },
      });
      const again = await search({ ids, api: fake({ maxCalls: 0 }) }, subject).check(formula, { keep });
      expect(again.report).toContain(why);
    });
  },
);

describe('retries', () => {
  const retrying = (respond, count) =>
    explore({ ids: streamGen.numbered(ids), api: fakeHttp(respond) }, ({ ids }) =>
      ids.pipe(mergeMap(({ id }) => load(id).pipe(retry({ count, delay: 100 }), orNothing))),
    ).check(
      rules.retries(
        l => l.services.api.started,
        l => l.services.api.failed,
        { count: 2, delay: 100 },
      ),
    );

  test.each([
    user,
    () => httpReply({ status: 502, chunks: ['a', 'b'] }),
    async () => new Response('no', { status: 500 }),
  ])('holds for right code, whichever way a call fails (%#)', async respond =>
    expect(await retrying(respond, 2)).toMatchObject({ passed: true, warnings: [] }),
  );

  test('notices a second layer', async () => {
    const subject = ({ ids }) =>
      ids.pipe(mergeMap(({ id }) => load(id).pipe(retry({ count: 1, delay: 100 }), retry(1), orNothing)));
    const { report } = await explore({ ids: streamGen.numbered(ids), api: fakeHttp(user) }, subject).check(
      rules.retries(
        l => l.services.api.started,
        l => l.services.api.failed,
        { count: 1, delay: 100 },
      ),
      { endOnFailure: true },
    );
    expect(report).toMatch(/too\s+many/);
  });

  test('names the call that is one too many', async () =>
    expect((await retrying(user, 3)).report).toMatch(/\{ id: 3, request: GET \/users\/0\?a=1 \}[^]*retry too many/));
});

test('each call ends in one way, and explored tells how', async () => {
  const { passed, warnings, explored } = await explore({ ids, api: fakeHttp(user) }, ({ ids }) =>
    ids.pipe(mergeMap(id => load(id).pipe(timeout(500), orNothing))),
  ).check(
    rules.eachAnswered(
      l => l.services.api.started.map(({ id }) => id),
      ({ services: { api } }) => [...api.answered, ...api.failed, ...api.cancelled].map(({ id }) => id),
    ),
  );
  expect([passed, warnings]).toEqual([true, []]);
  const { failures, cancellations, messages, latencies, gaps } = explored.ranges.api;
  expect(Math.min(failures.max, cancellations.max, messages.max)).toBeGreaterThan(0);
  expect(Math.min(latencies.max, gaps.max)).toBeGreaterThan(500);
});

test('the options bound what is drawn', () => {
  const callsOf = options => fc.sample(fakeHttp(user, options), { seed: 1, numRuns: 40 }).flatMap(({ calls }) => calls);
  const errorsOf = options => new Set(callsOf(options).map(({ error }) => error));
  expect(errorsOf({})).toEqual(new Set([undefined, 'network', 'truncated', 429, 500, 503]));
  expect(errorsOf({ failures: false })).toEqual(new Set([undefined]));
  expect(errorsOf({ failures: [404], failureRate: 1 })).toEqual(new Set([404]));
  expect(new Set(callsOf({ maxLatency: 2 }).flatMap(({ gaps = [] }) => gaps))).toEqual(new Set([0, 1, 2]));
  expect(new Set(callsOf({}).flatMap(({ error, retryAfter }) => (retryAfter ? [error] : [])))).toEqual(
    new Set([429, 503]),
  );
  const tookEffect = options => new Set(callsOf(options).flatMap(call => ('handledAfter' in call ? [call.error] : [])));
  expect(tookEffect({ state: () => 0 })).toEqual(new Set([undefined, 'network', 'truncated', 500, 503]));
  expect(tookEffect({ state: () => 0, handleAt: 'answer' })).toEqual(new Set());
});

longTest('a long answer is waited for beside a heartbeat', async () => {
  const chat = fakeStreamingService(() => Array(1500).fill(0), { minGap: 1, maxGap: 2 });
  const subject = ({ chat }) => merge(chat().pipe(count()), interval(7).pipe(ignoreElements()));
  const result = await explore({ chat }, subject).check(
    rules.never(l => l.output.includes(1500)),
    { endOnFailure: true, numRuns: 3 },
  );
  expect(result.passed).toBe(false);
});

test('a DStream may look its records up', async () => {
  const lookUp = batch => Promise.all(batch.map(async id => (await fetch(`/users/${id}`)).json()));
  const result = await exploreDStream({ ids, api: fakeHttp(user, { failures: [503] }) }, ({ ids }) =>
    ids.pipe(concatMap(lookUp)),
  ).check(
    rules.never(l => l.output.some(({ name }) => !name)),
    { endOnFailure: true },
  );
  expect(result.report).toContain('(503)');
});

test.each([
  ['unused-fake', fakeHttp(user), () => of(1)],
  ['unused-fake', fakeStreamingService(() => [1]), () => of(1)],
  ['response-is-arbitrary', fakeHttp(() => ({ id: fc.nat() })), () => load(1)],
  ['response-is-arbitrary', fakeHttp(async () => httpReply({ body: fc.nat() })), () => load(1)],
  ['response-is-arbitrary', fakeStreamingService(() => [fc.nat()]), api => api()],
])('%s is warned of (%#)', async (code, api, call) => {
  const { warnings } = await forAllObservable({ ids, api }, ({ ids, api }) =>
    ids.pipe(
      mergeMap(() =>
        call(api).pipe(
          orNothing,
          map(() => 1),
        ),
      ),
    ),
  ).check(
    rules.never(l => l.output.includes(2)),
    { numRuns: 5 },
  );
  expect(warnings.map(({ code }) => code)).toEqual([code]);
});

test('unused-fake names a fetch that was saved at import, which in Node refuses a relative URL without any I/O', async () => {
  const saved = fetch;
  const subject = ({ ids }) => ids.pipe(mergeMap(() => saved('/users').catch(() => 1)));
  const { warnings } = await forAllObservable({ ids, api: fakeHttp(user) }, subject).check(
    rules.never(l => l.output.includes(2)),
  );
  expect(warnings).toMatchObject([{ code: 'unused-fake', message: expect.stringContaining('saved at import') }]);
});
