import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { always, explore, fakeClient, fakeService, faultyClock, rules, streamGen } from 'rxjs-ltl';
import { lanesOf } from '../../src/explore/kinds/interleaved';
import { recordsOf, ticksOf } from '../support/inputs';
import { casesUpTo } from '../support/long-run';

const anything = always(() => true);
const errors = fc.constant('down');
const gapsOf = stream => ticksOf(stream).flatMap((tick, index, all) => (index > 0 ? [tick - all[index - 1]] : []));

/** The generated inputs of a check, as a plugin sees them. The pilots come first. */
async function casesOf(inputs, subject, numRuns = 100) {
  const seen = [];
  const spy = () => ({ decorateRun: run => given => (seen.push(given[0]), run(given)) });
  await explore(inputs, subject).check(anything, { numRuns, plugins: [spy] });
  return seen.slice(-numRuns);
}

test('in many cases two streams take turns, and events come while a call is open', async () => {
  const busy = [];
  const inputs = {
    a: streamGen.events(fc.constant('a')),
    b: streamGen.events(fc.constant('b')),
    api: fakeService(String, { minLatency: 50, maxLatency: 2000 }),
  };
  const subject = ({ a, b, api }) => {
    const counts = { turns: 0, whileOpen: 0 };
    let [last, open] = [undefined, 0];
    busy.push(counts);
    const note = name => {
      if (name !== last) counts.turns++;
      if (open > 0 && name === 'b') counts.whileOpen++;
      last = name;
    };
    const call = () => (open++, api('a').pipe(rx.finalize(() => open--)));
    return rx.merge(a.pipe(rx.tap(note), rx.mergeMap(call)), b.pipe(rx.tap(note)));
  };
  await explore(inputs, subject).check(anything);
  expect(busy.filter(({ turns, whileOpen }) => turns >= 10 && whileOpen >= 5).length).toBeGreaterThan(33);
});

test('a schedule is as long as its streams need, and longer where calls may fail', () => {
  const events = { role: 'events' };
  const calls = { role: 'calls', ticks: {} };
  const instantsOf = (...specs) => Math.round(lanesOf(specs).instants);
  expect([
    instantsOf(calls),
    instantsOf(events, calls),
    instantsOf(events, { ...calls, values: errors }),
    instantsOf({ ...events, details: fc.nat() }, calls),
    instantsOf(events, events, calls),
    instantsOf(...Array(9).fill(events)),
  ]).toEqual([0, 24, 38, 38, 48, 80]);
});

test('beside a fake, a stream mostly has a few dozen events at most', async () => {
  const inputs = { ids: streamGen.events(fc.nat()), api: fakeService(String) };
  const cases = await casesOf(inputs, ({ ids, api }) => ids.pipe(rx.concatMap(api)));
  const counts = cases.map(({ ids }) => recordsOf(ids).length);
  expect(counts.filter(count => count > 32).length).toBeLessThan(25);
  expect(counts.filter(count => count > 16).length).toBeGreaterThan(40);
});

test('every case keeps to the bounds that the user gave, and to what its generators promise', () => {
  const range = most => fc.tuple(fc.nat(most), fc.option(fc.nat(most), { nil: undefined }));
  const bounded = ([min, span]) => [min, span === undefined ? undefined : min + span];
  const isWithin = (values, [min, max = Infinity]) => values.every(value => min <= value && value <= max);
  return fc.assert(
    fc.asyncProperty(
      range(5).map(bounded),
      range(400).map(bounded),
      range(400).map(bounded),
      async (counts, gaps, latencies) => {
        const options = { minEvents: counts[0], maxEvents: counts[1], minGap: gaps[0], maxGap: gaps[1] };
        const inputs = {
          jobs: streamGen.thenComplete(streamGen.numbered(streamGen.events(fc.nat(), options))),
          other: streamGen.events(fc.nat()),
          client: fakeClient(fc.nat(), { ...options, reentrant: false }),
          api: fakeService(String, { minLatency: latencies[0], maxLatency: latencies[1], maxCalls: 7 }),
          reliable: fakeService(String, { errors, failureRate: 0 }),
          clock: faultyClock({ holds: false }),
        };
        const subject = ({ jobs, api }) => jobs.pipe(rx.delay(300), rx.mergeMap(api));
        for (const { jobs, client, api, reliable, clock } of await casesOf(inputs, subject, 12)) {
          const ids = recordsOf(jobs).map(({ id }) => id);
          expect([ids, jobs.ending]).toEqual([[...ids.keys()], { kind: 'C' }]);
          expect(isWithin([ids.length, client.callers.length], counts)).toBe(true);
          expect(isWithin([...gapsOf(jobs), ...client.callers.slice(1).map(({ after }) => after)], gaps)).toBe(true);
          expect(
            isWithin(
              api.calls.map(({ latency }) => latency),
              latencies,
            ),
          ).toBe(true);
          expect([api.calls.length <= 7, clock.faults.length <= 3]).toEqual([true, true]);
          expect(reliable.calls.filter(call => 'error' in call)).toEqual([]);
        }
      },
    ),
    { seed: 1, numRuns: casesUpTo(30, 4) },
  );
});

test("latencies stay at the default without timers, whatever the other fakes' are", async () => {
  const inputs = {
    jobs: streamGen.events(fc.nat()),
    quick: fakeService(String),
    slow: fakeService(String, { maxLatency: 5000 }),
  };
  const cases = await casesOf(inputs, ({ jobs, quick }) => jobs.pipe(rx.mergeMap(quick)), 30);
  expect(Math.max(...cases.flatMap(({ quick }) => quick.calls.map(({ latency }) => latency)))).toBe(10);
});

test('a filter that no schedule satisfies still gets its cases', async () => {
  const few = streamGen.events(fc.nat(), { maxGap: 9 }).filter(stream => recordsOf(stream).length < 5);
  const inputs = { few, api: fakeService(String).filter(({ calls }) => calls.length < 25) };
  const { counts } = await explore(inputs, ({ few, api }) => few.pipe(rx.mergeMap(api))).check(anything, {
    numRuns: 20,
  });
  expect(counts.true).toBe(20);
});

test('callers leave as the next one comes, and in some cases most of them do', async () => {
  const inputs = { client: fakeClient(fc.nat(), { reentrant: false }), api: fakeService(String, { maxLatency: 2000 }) };
  const scripts = (await casesOf(inputs, ({ client, api }) => client(api))).map(({ client }) => client.callers);
  const asNextComes = callers =>
    callers.filter(({ leaveAfter }, at) => leaveAfter > 20 && leaveAfter === callers[at + 1]?.after);
  const mostlyLeave = callers =>
    callers.length > 20 && callers.filter(each => 'leaveAfter' in each).length > 0.7 * callers.length;
  expect(scripts.flatMap(asNextComes).length).toBeGreaterThan(20);
  expect(scripts.filter(mostlyLeave).length).toBeGreaterThan(5);
});

test("a burst is followed by a wait of the subject's duration, and by another burst", async () => {
  const cases = await casesOf(streamGen.events(fc.nat()), rx.pipe(rx.mergeMap(() => rx.timer(500))));
  const shapeOf = stream =>
    gapsOf(stream)
      .map(gap => (gap >= 500 && gap <= 551 ? 'w' : gap < 50 ? '.' : '?'))
      .join('');
  expect(cases.filter(stream => /\.{5}w\.{5}/.test(shapeOf(stream))).length).toBeGreaterThan(6);
});

test.each([1, 9])('a race in a later turn of a poll shrinks to its first turn (seed %i)', async seed => {
  const track = streamGen.events(fc.integer({ min: 1, max: 3 }));
  const stop = streamGen.events(fc.constant('stop'));
  const { counterexample } = await explore({ track, stop, get: fakeService(id => id) }, ({ track, stop, get }) =>
    track.pipe(
      rx.switchMap(id =>
        rx.timer(0, 5000).pipe(
          rx.takeUntil(stop),
          rx.exhaustMap(() => get(id)),
        ),
      ),
    ),
  ).check(
    rules.never(l => l.output, { after: l => l.input.stop, until: l => l.input.track }),
    { seed },
  );
  expect(counterexample.stop).toEqual([[], ['stop']]);
});

test('a fake that may take no time takes none', async () => {
  const inputs = { ids: streamGen.events(fc.nat(9)), api: fakeService(id => id, { maxLatency: 0 }) };
  const { explored } = await explore(inputs, ({ ids, api }) => ids.pipe(rx.mergeMap(api))).check(anything, { seed: 1 });
  expect(explored.ranges.api.latencies).toEqual({ min: 0, max: 0 });
});
