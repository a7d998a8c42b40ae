import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  explore,
  faultyClock,
  forAllObservable,
  prefixOf,
  runObservable,
  scriptedClock,
  scriptedService,
} from 'rxjs-ltl';
import { refuteAndReplay, storyOf } from '../support/fakes';
import { useFolder } from '../support/folder';
import { casesUpTo } from '../support/long-run';

const path = useFolder();
const timed = run => run.letters.flatMap((l, tick) => l.output.map(value => [tick, value]));

test('a jump moves the date, and neither timers nor performance.now', async () => {
  const clock = scriptedClock([
    { after: 15, jump: 1000 },
    { after: 10, jump: -3000 },
  ]);
  const run = await runObservable({ clock }, ({ clock }) =>
    rx.interval(10).pipe(
      rx.take(3),
      rx.map(() => [Date.now(), +new Date(), rx.asyncScheduler.now(), performance.now(), clock.offset]),
    ),
  );
  expect(timed(run)).toEqual([
    [10, [10, 10, 10, 10, 0]],
    [20, [1020, 1020, 1020, 20, 1000]],
    [30, [-1970, -1970, -1970, 30, -2000]],
  ]);
  expect(run.letters[25].services.clock).toEqual({
    jumped: [{ ms: -3000 }],
    held: [],
    resumed: [],
    offset: -2000,
    isHeld: false,
  });
});

test('inputs and fakes go on in a hold, and a timer that is set in it waits too', async () => {
  const inputs = {
    clock: scriptedClock([{ after: 1, hold: 50 }]),
    keys: prefixOf({ 5: ['a'] }),
    api: scriptedService(key => key, [{ latency: 3 }]),
  };
  const run = await runObservable(inputs, ({ keys, api }) => keys.pipe(rx.mergeMap(api), rx.delay(1)));
  expect(storyOf(run)).toEqual(['held@1', 'started #0@5', 'answered #0@8', 'resumed@51']);
  expect([timed(run), run.letters[50].services.clock.isHeld]).toEqual([[[51, 'a']], true]);
});

test('timers fire when a model that steps through each millisecond says', () => {
  const holds = fc.array(fc.record({ after: fc.nat(12), hold: fc.integer({ min: 1, max: 25 }) }), { maxLength: 3 });
  const timers = fc.array(fc.record({ ms: fc.integer({ min: 1, max: 30 }), times: fc.constantFrom(1, 4) }), {
    minLength: 1,
    maxLength: 4,
  });
  return fc.assert(
    fc.asyncProperty(holds, timers, async (faults, given) => {
      const run = await runObservable({ clock: scriptedClock(faults) }, () =>
        rx.merge(
          ...given.map(({ ms, times }, id) =>
            rx.interval(ms).pipe(
              rx.take(times),
              rx.map(() => id),
            ),
          ),
        ),
      );
      const isHeld = faults.flatMap(({ after, hold }) => [...Array(after).fill(false), ...Array(hold).fill(true)]);
      const pending = given.map((timer, id) => ({ ...timer, id, due: timer.ms }));
      const expected = [];
      for (let now = 0; now < 300; now++)
        for (const timer of pending
          .filter(({ due, times }) => !isHeld[now] && times > 0 && due <= now)
          .sort((a, b) => a.due - b.due)) {
          expected.push([now, timer.id]);
          Object.assign(timer, { due: now + timer.ms, times: timer.times - 1 });
          // As on the host, each period is a new timer.
          pending.push(...pending.splice(pending.indexOf(timer), 1));
        }
      expect(timed(run)).toEqual(expected);
      const kinds = storyOf(run).map(event => event.split('@')[0]);
      expect(kinds).toEqual(faults.flatMap(() => ['held', 'resumed']));
    }),
    { seed: 1, numRuns: casesUpTo(200) },
  );
});

describe('a subject with no other input', () => {
  const subject = () =>
    rx.interval(1000).pipe(
      rx.take(5),
      rx.timeInterval(),
      rx.map(({ interval }) => interval),
    );

  describe.each([
    ['explore', explore],
    ['forAllObservable', forAllObservable],
  ])('under %s', (_, search) => {
    test.each([
      [{}, ms => ms >= 0, { jump: -1001 }, "jumps: 'forward'", 'date jumps back'],
      [{ holds: false }, ms => ms < 3000, { jump: 2000 }, 'jumps: false', 'date jumps 2'],
      [{ jumps: false }, ms => ms < 3000, { hold: expect.any(Number) }, 'holds: false', 'timers held for'],
    ])('has a fault of %j found, shrunk, told, drawn and kept', async (options, isFine, fault, cure, drawn) => {
      const [inputs, formula] = [{ clock: faultyClock(options) }, always(l => l.output.every(isFine))];
      const { counterexample, notes, picture } = await refuteAndReplay({
        inputs,
        subject,
        formula,
        folder: path(),
        search,
      });
      expect(counterexample.clock.faults).toMatchObject([fault]);
      expect(notes).toContain(`If that cannot happen, set ${cure}.`);
      expect(picture).toContain(drawn);
    });
  });

  test('gets faults far beyond its durations, and none that the options rule out', async () => {
    const check = (options, isFine) =>
      explore({ clock: faultyClock(options) }, subject).check(always(l => l.output.every(isFine)));
    const { passed, warnings, explored } = await check({ jumps: 'forward' }, ms => ms >= 1000);
    expect([passed, warnings, explored.durations]).toEqual([true, [], [1000]]);
    expect(Math.min(explored.ranges.clock.holds.max, explored.ranges.clock.jumps.max)).toBeGreaterThan(1_000_000);
    expect((await check({ jumps: false, holds: false }, ms => ms === 1000)).passed).toBe(true);
  });
});

test('misuse names its cure', () => {
  expect(() => faultyClock({ jumps: true })).toThrow('jumps must be one of "forward", "both", false');
  expect(() => scriptedClock([{ after: 1 }])).toThrow('one of jump and hold');
  expect(() => scriptedClock([{ after: 1, hold: -1 }])).toThrow('It counts ticks');
  expect(() => scriptedClock([{ after: 1, jump: 0.5 }])).toThrow('a whole number');
});
