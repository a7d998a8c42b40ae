import { Drain } from '../../src/length/drain';
import { EarlyEndFinder } from '../../src/length/early-ending';
import { ExtensionSpent } from '../../src/length/extension';
import { LEAST_EXTENSION } from '../../src/length/length';
import { workOf } from '../../src/length/work-meter';
import { FALSE } from '../../src/logic/syntax/formula';
import { meteredClock } from '../support/metered-clock';

describe('the work meter', () => {
  test('all that a case does adds to its work, and a value or a letter less than a timer', () => {
    const workWith = ({ firings = 0, timersSet = 0, effort = 0, ...counts }) =>
      workOf({ firings, timersSet }, meteredClock(counts).input, effort);
    expect([workWith({}), workWith({ firings: 7 }), workWith({ timersSet: 7 }), workWith({ workOfFakes: 7 })]).toEqual([
      0, 7, 7, 7,
    ]);
    expect(workWith({ events: 7 })).toBeGreaterThan(7);
    for (const cheap of [{ valuesWalked: 70 }, { effort: 70 }, { polls: 70 }]) {
      expect(workWith(cheap)).toBeGreaterThan(0);
      expect(workWith(cheap)).toBeLessThan(70);
    }
  });

  test('the letters of a formula that cannot jump are work, and those that each busy tick needs are not', () => {
    const { meter } = meteredClock();
    meter.busyTicks = 100;
    meter.update(101, 300);
    expect([meter.steppedLetters, meter.firings]).toEqual([0, 100]);
    meter.update(101, 100_000);
    expect(meter.firings).toBeGreaterThan(1000);
    expect(meter.firings).toBeLessThan(100_000);
  });

  test('a tick with an event costs more than its firing', () => {
    const { meter, every, fire } = meteredClock();
    every(1);
    fire(10);
    expect(meter.cost).toBe(10);
    meter.eventfulTicks = 10;
    expect(meter.cost).toBeGreaterThan(20);
  });

  test('the pace so far tells which tick some more work reaches', () => {
    const { meter, every, fire } = meteredClock({ inputTicks: 5 });
    every(4);
    const tick = fire(9);
    // Nine firings took 32 ticks, and one is added to each so that none is a pace too.
    expect(meter.tickAfter(100)).toBe(tick + 330);
  });

  test('the last timer before a limit is told in ticks', () => {
    const { meter, after } = meteredClock({ tickMs: 10 });
    [35, 75, 200].forEach(after);
    expect([3, 4, 20, 21].map(tick => meter.lastTimerBefore(tick))).toEqual([0, 3, 7, 20]);
  });

  describe('the next timer that is not routine', () => {
    test('is the one that is due first', () => {
      const { meter, after } = meteredClock();
      [10, 9000, 70, 500].map(after)[0].cancel();
      expect(meter.nextUnusualTimer().delay).toBe(70);
    });

    test('is no interval that has fired, though the input may explain that', () => {
      const { meter, every, fire } = meteredClock();
      every(5);
      expect(meter.nextUnusualTimer().delay).toBe(5);
      fire();
      expect([meter.nextUnusualTimer(), meter.nextExplainedTimer().delay]).toEqual([undefined, 5]);
    });

    /** How many timers in a row, each set when the last has fired, are not routine. */
    function unusualInChain(counts, startsInSetUp = false) {
      const { meter, after, fire } = meteredClock(counts);
      after(5);
      if (startsInSetUp) meter.noteSetUp();
      let count = 0;
      for (; meter.nextUnusualTimer() && count < 1000; after(5), count++) fire();
      return [count, meter.explainedFirings];
    }

    test('is one of a chain for as long as the records and the scripted calls explain that', () => {
      const chains = [{}, { inputRecords: 2 }, { scriptedCalls: 2 }].map(counts => unusualInChain(counts));
      for (const [count, explained] of chains) expect(count).toBe(explained);
      expect(chains[1]).toEqual(chains[2]);
      expect(chains[1][0]).toBeGreaterThan(chains[0][0] + 2);
    });

    test('is soon none of a chain that began before any input', () => {
      const [free] = unusualInChain({});
      expect(unusualInChain({ inputRecords: 50 }, true)[0]).toBe(free + 1);
    });
  });
});

describe('the extension', () => {
  /** The extension of a subject that has a routine timer in each tick, and whose watch ended in tick 11. */
  function extending(given = {}) {
    const parts = meteredClock();
    parts.every(1);
    parts.fire(10);
    return { ...parts, extension: new ExtensionSpent({ forRoutine: 50, forWaiting: 3000, ...given }, parts.meter) };
  }

  /** The tick in which it stops waiting. */
  function endOfWait({ extension, fire }, isFalse = true) {
    let tick = fire(0);
    while (tick < 10_000 && extension.waitsForTimers(tick, isFalse)) tick = fire();
    return tick;
  }

  const demandsAt = (...ticks) => ticks.map(index => ({ evaluation: { at: { index } } }));

  test('the wait for a one-off timer is counted apart from that among routine ones, which follows it', () => {
    const parts = extending({ isDoubtful: true });
    const { extension, after } = parts;
    after(100);
    expect([extension.onWaiting, extension.onRoutine, extension.awaitedMs]).toEqual([0, 0, 100]);
    expect(endOfWait(parts)).toBeCloseTo(160, -1);
    expect([extension.onWaiting, extension.onRoutine, extension.awaitedMs]).toEqual([100, 50, undefined]);
    after(1000);
    endOfWait(parts);
    expect(extension.onWaiting).toBeCloseTo(1100, -1);
  });

  test.each([
    [3000, 3000],
    [-5, LEAST_EXTENSION],
  ])('with %i left for waiting, a far timer gets %i, and a deadline beyond that nothing', (forWaiting, firings) => {
    const waits = [-10, 30].map(more => extending({ forWaiting }).extension.waitsForDeadline(firings + more));
    expect(waits).toEqual([true, false]);
    const parts = extending({ forWaiting });
    parts.after(1e6);
    expect(endOfWait(parts)).toBe(11 + firings);
  });

  test('a try at shrinking that guesses false awaits no timer', () => {
    const { extension, after } = extending({ guessesFalse: true });
    after(100);
    expect(extension.awaitedMs).toBeUndefined();
  });

  test('before a case fails for certain, each routine timer fires once more', () => {
    const endOf = (given, isFalse = true) => {
      const parts = extending(given);
      parts.every(3000);
      parts.fire(3001);
      return endOfWait(parts, isFalse);
    };
    expect([endOf({}), endOf({ isDoubtful: true }), endOf({}, false)]).toEqual([6011, 3011, 3011]);
  });

  test('the wait among routine timers starts again when a demand of the watch is met, and for nothing else', () => {
    const { extension, fire } = extending();
    extension.waitsForTimers(11, true);
    const waitedAfter = (firings, ...open) => {
      extension.noteUnfinished(fire(firings), demandsAt(...open));
      return extension.onRoutine;
    };
    expect(waitedAfter(0, 3, 3, 5)).toBe(10);
    expect(waitedAfter(10, 3, 3, 5, 15)).toBe(20);
    expect(waitedAfter(10, 3, 3, 5)).toBe(30);
    expect(waitedAfter(10, 3, 5)).toBe(0);
    expect(waitedAfter(10, 3, 3, 5)).toBe(10);
    expect(waitedAfter(10, 3, 5)).toBe(20);
    expect(waitedAfter(10, 3)).toBe(0);
    expect(waitedAfter(10, 3)).toBe(10);
    expect(extension.longestWait).toBe(40);
  });
});

describe('the drain', () => {
  /** The last record came in tick 4, and the operators take 6 ticks of 10 ms. */
  function draining(counts = {}, mostTicks = undefined) {
    const parts = meteredClock({ tickMs: 10, lastInputTick: 4, drainTicks: 6, ...counts });
    const { clock, input, meter, fire } = parts;
    const drain = new Drain(input, clock, meter, 10, mostTicks);
    const runTo = last => {
      for (let tick = 0; tick <= last; tick++) {
        const isBusy = clock.nextDue < 10 * (tick + 1);
        while (clock.nextDue < 10 * (tick + 1)) fire();
        drain.noteTick(tick, isBusy);
      }
    };
    return { ...parts, drain, runTo };
  }

  test('a drain lasts for its ticks after the last record', () => {
    const { drain } = draining();
    expect([10, 11].map(tick => [drain.isPlanned(tick), drain.endAfter(tick), drain.pendingMs(tick)])).toEqual([
      [true, 11, 60],
      [false, undefined, undefined],
    ]);
  });

  test('one that the case cannot afford is pending, but not planned', () => {
    const drains = [6, 5].map(mostTicks => draining({}, mostTicks).drain);
    expect(drains.map(drain => [drain.isPlanned(5), drain.pendingMs(5)])).toEqual([
      [true, 60],
      [false, 60],
    ]);
  });

  test('it goes on if the operators turn out to be slower', () => {
    const { drain, input } = draining();
    drain.isPlanned(5);
    input.drainTicks = 12;
    expect([10, 11, 16, 17].map(tick => drain.isPlanned(tick))).toEqual([true, true, true, false]);
  });

  test('there is none once every input has ended and no timer is left', () => {
    const { drain, after } = draining({ hasOpenInput: false });
    expect([drain.isSpent, drain.isPlanned(5)]).toEqual([true, false]);
    after(500);
    expect([drain.isSpent, drain.isPlanned(5)]).toEqual([false, true]);
  });

  test.each([80, 89])('it starts again when a one-off timer fires, at %i ms, but not for a routine one', ms => {
    const { drain, after, every, runTo } = draining();
    every(10);
    after(ms);
    after(130);
    runTo(12);
    expect(drain.endAfter(13)).toBe(15);
  });

  test('nor for routine timers alone', () => {
    const { drain, every, runTo } = draining();
    every(10);
    runTo(9);
    expect(drain.endAfter(10)).toBe(11);
  });

  test('nor for a timer that is cancelled in time', () => {
    const { drain, after } = draining();
    const timer = after(80);
    drain.noteTick(7, false);
    timer.cancel();
    drain.noteTick(8, false);
    expect(drain.endAfter(9)).toBe(11);
  });
});

describe('an early ending', () => {
  const nothing = () => undefined;
  const input = (parts, ms) => Object.assign(parts.clock.setFakeTimer(nothing, ms), { isInput: true });

  describe('with a demand unmet, the input could end after tick 9', () => {
    function endOf({ from = 0, drains = false, prepare = _ => undefined, ...counts }) {
      const parts = meteredClock({ inputTicks: 50, actionsTaken: [2], ...counts });
      prepare(parts);
      const finder = new EarlyEndFinder(parts.clock.queue, parts.input, { from, periods: [30] }, drains);
      finder.look(10, { levelAtEnd: FALSE, residual: {} });
      return finder.found;
    }

    test.each([
      ['if the subject is at rest', {}],
      ['if that is the first tick at which it may', { from: 9 }],
      ['if only a fake has more to send', { inputTicks: 10, prepare: parts => [input(parts, 20), parts.after(30)] }],
      ['if a timer was cancelled', { prepare: ({ after }) => after(20).cancel() }],
      ['if a timer has repeated', { prepare: ({ every, fire }) => [every(4), fire()] }],
      ['if a timer is known to repeat', { prepare: ({ after }) => after(30) }],
      ['if its windows have drained', { drains: true, drainTicks: 9 }],
      ['if its windows are not waited for', { drainTicks: 10 }],
    ])('%s', (_, given) => expect(endOf(given)).toEqual({ tick: 9, actionsTaken: [2] }));

    test.each([
      ['it must be longer', { from: 10 }],
      ['it is over anyway', { inputTicks: 10, prepare: parts => [parts.after(30), input(parts, 20).cancel()] }],
      ['a timer is pending', { prepare: ({ after }) => [after(30), after(20)] }],
      ['an answer is pending', { prepare: ({ clock }) => clock.setFakeTimer(nothing, 30) }],
      ['its windows have yet to drain', { drains: true, drainTicks: 10 }],
    ])('unless %s', (_, given) => expect(endOf(given)).toBeUndefined());
  });
});
