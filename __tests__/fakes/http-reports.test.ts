import * as fc from 'fast-check';
import { catchError, concatMap, defer, map, mergeMap, of, retry, takeLast, timeout } from 'rxjs';
import { fromFetch } from 'rxjs/fetch';
import { always, explore, fakeHttp, fakeStreamingService, rules, scriptedHttp, streamGen } from 'rxjs-ltl';
import { runClient } from '../support/http';

const jobs = streamGen.events(fc.constant('job'), { minEvents: 1, maxEvents: 1 });
const json = response => response.json();
const quick = { numRuns: 8, seed: 1 };
const flat = text => text.replace(/\s+/g, ' ');
const answeredWithin = ms =>
  rules.eachAnswered(
    l => l.input.jobs,
    l => l.output,
    { within: { ms } },
  );
const eachJob = (api, call) =>
  explore({ jobs, api }, ({ jobs, api }) =>
    jobs.pipe(
      mergeMap(job =>
        call(api).pipe(
          takeLast(1),
          map(() => job),
          catchError(() => of(job)),
        ),
      ),
    ),
  );

describe('an answer that stalls', () => {
  const http = options => fakeHttp(() => 1, options);
  const stream = options => fakeStreamingService(() => ['a', 'b'], options);
  const untilHeaders = () => fromFetch('/').pipe(timeout(100), mergeMap(json));
  const untilFirst = api => api().pipe(timeout({ first: 100 }));
  const stalls = [expect.stringMatching(/stalls past the deadline of 30 s[^]*maxGap/)];

  test.each([
    ['is warned of if the time-out ends with the headers', http(), untilHeaders, stalls],
    ['is warned of if it ends with the first chunk', stream(), untilFirst, stalls],
    ['is no matter if it covers the body', http(), () => fromFetch('/', { selector: json }).pipe(timeout(100)), []],
    ['is no matter if it covers each chunk', stream(), api => api().pipe(timeout(100)), []],
    ['is ruled out by maxGap', http({ maxGap: 50 }), untilHeaders, []],
    ['is ruled out by maxLatency', stream({ maxLatency: 50 }), untilFirst, []],
  ])('%s', async (_, api, call, expected) => {
    const { passed, warnings } = await eachJob(api, call).check(answeredWithin(30_000), quick);
    expect([passed, warnings.map(({ message }) => message)]).toEqual([true, expected]);
  });

  test.each([
    [{ maxLatency: 9 }, true],
    [{ maxLatency: 0, maxGap: 9 }, false],
  ])('with %j, a failure names maxGap: %s', async (options, isNamed) => {
    const chat = fakeStreamingService(() => [...'abcdef'], options);
    const { passed, report } = await eachJob(chat, api => api()).check(answeredWithin(10), { seed: 1 });
    expect([passed, flat(report).includes("within an answer (the fake's maxGap)")]).toEqual([false, isNamed]);
  });
});

const scripted = (...calls) => fc.constant(scriptedHttp(() => 1, calls));
const reportOf = async (scenario, rule) => flat((await scenario.check(rule, quick)).report);

test('requests that differ in a header are told apart, and the cure works', async () => {
  const scenario = eachJob(scripted({ latency: 1, error: 'network' }), () => {
    let attempt = 0;
    return defer(() => fetch('/', { headers: { 'x-id': `${attempt++}` } }).then(json)).pipe(retry({ delay: 5 }));
  });
  const retries = pick =>
    rules.retries(
      l => l.services.api.started.map(pick),
      l => l.services.api.failed.map(pick),
      { delay: 5 },
    );
  const report = await reportOf(
    scenario,
    retries(call => call),
  );
  expect(report).toContain('calls #0 and #1 print alike, but differ at .headers["x-id"]: "0" and "1"');
  expect(report).toContain('set failures to a list without "network"');
  const cured = retries(({ id, request }) => ({ id, request: { ...request, headers: {} } }));
  expect(await reportOf(scenario, cured)).toContain('Property passed');
});

test.each([
  ['ignored', { latency: 1 }, response => response.ok, true],
  ['read', { latency: 1 }, json, false],
  ['cancelled', { latency: 1 }, response => response.body.cancel(), false],
  ['sent with the headers', { latency: 1, error: 500 }, response => response.ok, false],
])('a failure tells of a body that was never read, if it is %s: %j', async (_, call, use, isTold) => {
  const scenario = eachJob(scripted(call, call), () => of(1, 2).pipe(concatMap(() => fetch('/').then(use))));
  const report = await reportOf(
    scenario,
    rules.never(l => l.output),
  );
  expect(report).toContain('Property failed');
  expect([report.includes('was never read'), report.includes('print alike')]).toEqual([isTold, false]);
});

test.each([
  [500, 'application/json', '{"error":"Internal Server Error"}'],
  [502, 'text/html', '<html><body><h1>502 Bad Gateway</h1></body></html>'],
  [504, 'text/html', '<html><body><h1>504 Gateway Timeout</h1></body></html>'],
])('a %i has a body of %s', async (error, type, body) => {
  const read = async response => [response.headers.get('content-type'), await response.text()];
  const { result } = await runClient(String, [{ latency: 0, error }], () => fetch('/').then(read));
  expect(result).toEqual([type, body]);
});

test.each([
  ['/', { body: 'a' }, 'cannot have body'],
  ['http://', {}, 'Failed to parse URL'],
])('unused-fake quotes why fetch refused %s with %j', async (url, init, reason) => {
  const scenario = eachJob(fakeHttp(String), () => defer(() => fetch(url, init)));
  const { warnings } = await scenario.check(answeredWithin(5), quick);
  expect(warnings).toEqual([{ code: 'unused-fake', message: expect.stringContaining(reason) }]);
});

test('a fake that is named after its kind is not called "the http http"', async () => {
  const scenario = explore({ http: fakeHttp(() => JSON.parse('{')) }, () => defer(() => fetch('/')));
  await expect(scenario.check(always(() => true))).rejects.toThrow('the respond function of the fake http threw');
});
