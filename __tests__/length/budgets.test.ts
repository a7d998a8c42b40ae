import {
  LONGEST_DURATION,
  MOST_DRAIN,
  affordableBatches,
  drawDrain,
  longWatchInBatches,
  worthwhileBatches,
} from '../../src/length/batch-budget';
import { drawLength, isDueForLongWatch, longWatchFor, shrinkLength } from '../../src/length/drawn-length';
import {
  ALL_LONG_WATCHES,
  FULL_EXTENSION,
  LEAST_EXTENSION,
  LONG_WATCH,
  MOST_TIMERS_WITHIN,
} from '../../src/length/length';
import { LengthBudget } from '../../src/length/length-budget';
import { keptLength, watchForOf } from '../../src/length/replay-length';

describe('the budget of a check', () => {
  const budgetOf = (options = {}) => new LengthBudget({ isQuick: false, confirmsLast: true, ...options });
  const usual = { isReplay: false, isLast: false, hasEveryStream: true };
  const drawn = (isDue, firings = LONG_WATCH) => ({ mostWork: 9, longWatch: { firings, isDue, mayShrink: true } });
  const ran = (watch, work = 0) => ({
    work,
    firings: 0,
    watch: { firings: 0, firingsWaited: 0, longestWait: 0, wasBusy: true, neverRested: true, ...watch },
  });

  /** The firings of the long watches of some cases that are all due for one. */
  function longWatches({ cases = 100, wanted = LONG_WATCH, cost = 1, watch = {}, budget = budgetOf() }) {
    return Array.from({ length: cases }, () => {
      const length = budget.forCase(drawn(true, wanted), usual);
      const { firings = 10 } = length;
      budget.spend(length, ran({ firings, ...watch }, cost * firings));
      return length.firings;
    }).filter(firings => firings !== undefined);
  }

  describe('a long watch', () => {
    test.each([
      ['that is due', true, {}, true],
      ['that is not', false, {}, false],
      ['that lacks an input', true, { hasEveryStream: false }, false],
      ['that is the last', false, { isLast: true, hasEveryStream: false }, true],
      ['that is replayed', false, { isReplay: true }, true],
    ])('if it is the first, is decided for a case %s', (_, isDue, turn, isGiven) => {
      const { firings, mostWork } = budgetOf().forCase(drawn(isDue), { ...usual, ...turn });
      expect([firings, mostWork]).toEqual(isGiven ? [LONG_WATCH, undefined] : [undefined, 9]);
    });

    test('after the first goes to the cases that are due, and no other', () => {
      const budget = budgetOf();
      budget.forCase(drawn(true), usual);
      expect(budget.forCase(drawn(false), { ...usual, isLast: true }).firings).toBeUndefined();
      expect(budget.forCase(drawn(true), { ...usual, hasEveryStream: false }).firings).toBe(LONG_WATCH);
    });

    test('is rarer the more work a firing is, but there is always one, and the firings of all are bounded', () => {
      const [free, plain, dear, dearest] = [0, 1, 2, 1000].map(cost => longWatches({ cost }).length);
      expect([free, dear, dearest]).toEqual([ALL_LONG_WATCHES / LONG_WATCH, Math.floor(plain / 2), 1]);
      expect(plain).toBeLessThan(free);
    });

    test('gets only the firings that are left', () => {
      const wanted = 0.75 * ALL_LONG_WATCHES;
      expect(longWatches({ wanted, cost: 0 })).toEqual([wanted, ALL_LONG_WATCHES - wanted]);
    });

    test('is not charged for its extension, or for a subject that soon rested', () => {
      expect(longWatches({ cost: 0, watch: { firings: 1e9 } })).toEqual(longWatches({ cost: 0 }));
      expect(longWatches({ watch: { wasBusy: false } })).toHaveLength(100);
    });

    test('of a subject that rested late is not the one that is always given', () =>
      expect(longWatches({ cost: 1000, watch: { neverRested: false } })).toEqual(longWatches({ cost: 0 })));

    test('is budgeted anew for each hundred cases', () =>
      expect([100, 101, 201].map(cases => longWatches({ cases, cost: 1000 }).length)).toEqual([1, 2, 3]));

    test('of a quick check is shorter, when shrinking too, and there are no more of them', () => {
      const budget = budgetOf({ isQuick: true });
      const quick = longWatches({ budget });
      expect(quick).toHaveLength(longWatches({}).length);
      expect(quick[0]).toBeLessThan(LONG_WATCH);
      expect(budget.forShrinking(drawn(false), ran({})).firings).toBe(quick[0]);
    });

    test('is kept by every try at shrinking, and a try without one keeps its bound on work', () => {
      expect(budgetOf().forShrinking(drawn(false), ran({}))).toMatchObject({
        firings: LONG_WATCH,
        mostWork: undefined,
      });
      expect(budgetOf().forShrinking({ mostWork: 9 }, ran({}))).toMatchObject({ firings: 0, mostWork: 9 });
    });
  });

  test.each([{}, drawn(false), drawn(true)])(
    'cases share the wait for timers, but not that among routine ones',
    length => {
      const budget = budgetOf();
      expect(budget.forCase(length, usual)).toMatchObject({ extension: FULL_EXTENSION });
      budget.spend({}, ran({ firingsWaited: 70 }));
      budget.spend({}, { watch: undefined });
      const forWaiting = FULL_EXTENSION.forWaiting - 70;
      expect(budget.forCase(length, usual).extension).toEqual({ ...FULL_EXTENSION, forWaiting });
    },
  );

  describe('the extension of a try at shrinking', () => {
    function extensionsAfter(longestWait, options = {}) {
      const budget = budgetOf(options);
      for (const wait of [longestWait, 0]) budget.spend({}, ran({ longestWait: wait }));
      return { shrinking: budget.forShrinking({}, ran({})).extension, confirming: budget.forConfirming({}).extension };
    }

    test('is doubtful and short, unless the last try cannot be confirmed', () => {
      const { shrinking } = extensionsAfter(0);
      expect(shrinking).toMatchObject({ forRoutine: LEAST_EXTENSION, isDoubtful: true });
      expect(shrinking.forWaiting).toBeGreaterThan(LEAST_EXTENSION);
      expect(extensionsAfter(0, { confirmsLast: false }).shrinking.forRoutine).toBeGreaterThan(LEAST_EXTENSION);
    });

    test.each([0, 5000, 50_000])('outlasts a wait of %i that was seen, and is confirmed by a far longer one', wait => {
      const { shrinking, confirming } = extensionsAfter(wait);
      expect(shrinking.forRoutine).toBeGreaterThan(wait);
      expect(confirming.forRoutine).toBeGreaterThan(Math.max(shrinking.forRoutine, 10 * LEAST_EXTENSION));
      expect(confirming.forRoutine).toBeLessThan(FULL_EXTENSION.forRoutine);
    });

    test('is at most the full one', () => {
      const { shrinking, confirming } = extensionsAfter(1e9);
      expect([shrinking, confirming]).toMatchObject([FULL_EXTENSION, FULL_EXTENSION]);
    });

    const after = (watch, firings = 0) => budgetOf().forReport({}, { watch, firings }).extension;

    test('outlasts the work of a failure that came to rest, in timers or in batches', () => {
      expect(after(undefined, 100_000).forWaiting).toBeGreaterThan(100_000);
      expect(after({ firings: 100_000 }).forWaiting).toBeGreaterThan(100_000);
      expect(after({ firings: 100_000, neverRested: true }).forWaiting).toBeLessThan(100_000);
    });

    test('guesses false while a timer is pending only if the failure could have gone on, and the wait is not the full one', () => {
      const watches = [
        undefined,
        { firings: 0, couldGoOn: false },
        ...[0, 1e9].map(firings => ({ firings, couldGoOn: true })),
      ];
      expect(watches.map(watch => after(watch).guessesFalse)).toEqual([false, false, true, false]);
    });
  });

  test('shrinking stops after much work, in one try or in very many', () => {
    const isSpentAfter = (tries, work) => {
      const budget = budgetOf();
      for (let tried = 0; tried < tries && !budget.isShrinkingSpent; tried++) budget.spendOnShrinking(work);
      return budget.isShrinkingSpent;
    };
    expect([isSpentAfter(100, 100), isSpentAfter(1, 1e9), isSpentAfter(1e6, 0)]).toEqual([false, true, true]);
  });
});

describe('the length of a case', () => {
  const resting = { endless: false, longWatch: 500, shortestPeriod: Infinity };
  const endless = { endless: true, longWatch: 500, shortestPeriod: 3 };
  const lengthOf = (subject, fraction = 0.5, isRare = false) => drawLength(subject, true, fraction, () => isRare);

  describe('a drawn length', () => {
    test('is short only for an endless subject, and not always then', () =>
      expect([lengthOf(resting), lengthOf(endless), lengthOf(endless, 0.5, true)].map(each => each.isShort)).toEqual([
        false,
        true,
        false,
      ]));

    test('waits for timers twice as far off in half of the cases, up to a bound, and has the work to reach them', () => {
      const [usual, rarer, rarest] = [1, 0.5, 0].map(fraction => lengthOf(endless, fraction));
      expect([rarer.timersWithin, rarest.timersWithin]).toEqual([2 * usual.timersWithin, MOST_TIMERS_WITHIN]);
      expect(usual.mostWork).toBeGreaterThan(usual.timersWithin);
      expect(lengthOf(resting).mostWork).toBeUndefined();
    });

    test('bounds the firings during the input only if no period is known', () => {
      expect(lengthOf(resting).mostFiringsInInput).toBeGreaterThan(0);
      expect(lengthOf(endless).mostFiringsInInput).toBeUndefined();
    });

    test('of a DStream outlasts its durations, whatever work that is', () => {
      const { ticks, mostWork } = lengthOf({ ...endless, outlasts: [5, 70] });
      expect([ticks > 71, ticks < 80, mostWork]).toEqual([true, true, undefined]);
    });
  });

  test('some cases are due for a long watch', () => expect([0, 0.99].map(isDueForLongWatch)).toEqual([true, false]));

  test('a long watch lasts several of the longest duration that can be reached', () => {
    expect([longWatchFor([]), longWatchFor([ALL_LONG_WATCHES])]).toEqual([LONG_WATCH, LONG_WATCH]);
    expect(longWatchFor([1, LONG_WATCH])).toBeGreaterThan(2 * LONG_WATCH);
    expect(longWatchFor([ALL_LONG_WATCHES - 1])).toBe(ALL_LONG_WATCHES);
  });

  test('a long watch is shrunk once, from none upwards, and only that of an endless subject', () => {
    const { shorter, kept } = shrinkLength(lengthOf(endless));
    const firings = [...shorter, kept].map(({ longWatch }) => longWatch.firings);
    expect([firings[0], firings.at(-1)]).toEqual([0, 500]);
    expect(firings).toEqual([...new Set(firings)].sort((a, b) => a - b));
    for (const length of [...shorter, kept, lengthOf(resting), {}])
      expect(shrinkLength(length)).toEqual({ shorter: [], kept: length });
  });

  describe('the batches of a DStream', () => {
    test.each([
      [affordableBatches, 200],
      [worthwhileBatches, LONGEST_DURATION],
      [longWatchInBatches, 10_000],
    ])('grow with its longest duration, unless that is beyond the budget: %p', (batchesFor, duration) => {
      expect(batchesFor([])).toBeGreaterThan(100);
      expect(batchesFor([1, duration])).toBeGreaterThan(batchesFor([]));
      expect(batchesFor([LONGEST_DURATION])).toBeLessThanOrEqual(LONGEST_DURATION);
      expect(batchesFor([LONGEST_DURATION + 1])).toBe(batchesFor([]));
    });

    test('go on for a drain twice as long in half of the cases, and for no duration beyond that', () => {
      const { mostDrain } = drawDrain([], 1);
      expect([0.5, 0].map(fraction => drawDrain([], fraction).mostDrain)).toEqual([2 * mostDrain, MOST_DRAIN]);
      expect(drawDrain([mostDrain], 1).ticks).toBeGreaterThan(mostDrain);
      expect(drawDrain([mostDrain + 1], 1)).toEqual(drawDrain([], 1));
    });
  });

  describe('the watchFor that replays a failure', () => {
    const msOf = (watch, durations = []) =>
      watchForOf({ watch, timers: new Map(durations.map(ms => [ms, {}])), settings: { tickMs: 10 } })?.ms;

    test('is its own watch, unless the subject soon rested', () => {
      const watches = [undefined, { ticks: 7 }, { ticks: 7, wasBusy: true }, { ticks: 7, neverRested: true }];
      expect(watches.map(watch => msOf(watch))).toEqual([undefined, undefined, 70, 70]);
    });

    test('is longer as far as that was confirmed, so that mended code has time to pass', () => {
      const confirmed = confirmedTicks => ({ ticks: 7, neverRested: true, confirmedTicks });
      expect([msOf(confirmed(9)), msOf(confirmed(1e6))]).toEqual([90, 140]);
      expect(msOf(confirmed(1e6), [1000, 3]) / 1000).toBeGreaterThan(2);
      expect(msOf(confirmed(1e6), [1000, 3]) / 1000).toBeLessThan(20);
    });

    test('is the least length of the kept case', () =>
      expect([keptLength({ ms: 71 }, 10), keptLength(undefined, 10)]).toEqual([{ ticks: 8 }, {}]));
  });
});
