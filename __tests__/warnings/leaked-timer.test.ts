import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { always, explore, runObservable, streamGen } from 'rxjs-ltl';
import { casesUpTo } from '../support/long-run';

const events = streamGen.events(fc.nat());
const soon = always(() => true, 1);
const sleep = ms => new Promise(resolve => setTimeout(() => resolve(), ms));
const leaksOf = async subject =>
  (await explore(events, subject).check(soon, { numRuns: casesUpTo(10, 5) })).warnings
    .filter(({ code }) => code === 'leaked-timer')
    .map(({ message }) => message);

test.each([
  ['a share that lingers', () => rx.interval(10).pipe(rx.share({ resetOnRefCountZero: () => rx.timer(1000) }))],
  [
    'a teardown that sleeps',
    (source, { onTeardown }) => (onTeardown(() => void sleep(50).then(() => sleep(50))), source),
  ],
  ['an abandoned sleep', () => rx.from(sleep(60_000))],
  ['a timer that then throws', source => (setTimeout(() => JSON.parse('{'), 5000), source)],
])('%s is no leak', async (_, subject) => expect(await leaksOf(subject)).toEqual([]));

const PLACE = /\nat __tests__.warnings.leaked-timer.test.ts:\d+$/;
const poll = () => setTimeout(poll, 100);

test.each([
  ['an interval', source => (rx.interval(1000).subscribe(), source), PLACE],
  ['setInterval', source => (setInterval(() => undefined, 1), source), PLACE],
  ['a chain of timeouts', source => (poll(), source), PLACE],
  ['a far-away timer', source => (setTimeout(() => undefined, 60_001), source), PLACE],
  ['shareReplay', () => rx.interval(1000).pipe(rx.shareReplay(1)), /1000 ms, set by timer inside share,/],
])('%s is one, with its place', async (_, subject, place) => {
  expect(await leaksOf(subject)).toEqual([expect.stringMatching(place)]);
  await expect(runObservable([[]], subject, { virtualGlobals: true, quietTicks: 0, warnings: 'fail' })).rejects.toThrow(
    'leaked-timer',
  );
});

test('property() and a failure give the place too', async () => {
  const scenario = explore(events, source => (rx.interval(1000).subscribe(), source));
  const { cause } = await fc.assert(scenario.property(soon, { warnings: 'fail' })).catch(error => error);
  for (const text of [cause.message, (await scenario.check(always(() => false))).report])
    expect(text).toMatch(/leaked-timer.test.ts:\d+/);
});

test('a shared pipeline that lingers is free again for the next case', async () => {
  let subscriptions = 0;
  const shared = rx
    .defer(() => (subscriptions++, rx.NEVER))
    .pipe(rx.share({ resetOnRefCountZero: () => rx.timer(1000) }));
  for (let run = 0; run < 2; run++) await runObservable([[]], () => shared);
  expect(subscriptions).toBe(2);
});
