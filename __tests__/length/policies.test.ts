import * as rx from 'rxjs';
import { always, and, eventually, next, not, prefixOf, scriptedService } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import { LEAST_EXTENSION } from '../../src/length/length';
import { WatchPolicy } from '../../src/length/watch-policy';
import { FALSE } from '../../src/logic/syntax/formula';
import { OBSERVABLES } from '../../src/run/modes/observables';
import { resolveSettings } from '../../src/run/options';
import { meteredClock } from '../support/metered-clock';
import { outcomeOf, scaledCase } from '../support/scaled-case';

const emits = l => l.output.length > 0;
const anything = always(() => true);
const stepping = always((_, time) => time >= 0);
const output = eventually(emits);
const noise = period => () => rx.interval(period).pipe(rx.ignoreElements());
const mute = delay => () => rx.timer(delay).pipe(rx.ignoreElements());
const silent = () => rx.NEVER;
const both = (one, other) => input => rx.merge(one(input), other(input));
/** An input of 50 ticks. */
const late = prefixOf({ 49: [1] });

/** A case with a short watch and a small extension. */
const watched = (subject, formula, { length = {}, ...options } = {}) => {
  const extension = { forRoutine: 100, forWaiting: 2000 };
  const short = { isShort: true, timersWithin: 0, extension, ...length };
  return scaledCase(subject, formula, { quietTicks: 'forever', length: short, ...options });
};

test('a number of quiet ticks is just what follows the input, whatever is left', () => {
  const trace = scaledCase(mute(900), eventually(emits, 99), { input: late, quietTicks: 7 });
  expect([outcomeOf(trace), trace.wasExtended]).toEqual(['inconclusive after 57', false]);
});

describe('a bound on the firings during the input', () => {
  const bounded = (formula, mostFiringsInInput) =>
    scaledCase(noise(1), formula, { input: late, quietTicks: 20, length: { mostFiringsInInput } });

  test('cuts the case, which is then neither true nor false', () => {
    for (const trace of [bounded(anything, 10), bounded(output, 10)])
      expect([outcomeOf(trace), trace.wasExtended]).toEqual(['inconclusive after 12, cut', false]);
  });

  test('cuts a case without a formula too', () => expect(bounded(undefined, 10).cut).toBe(true));

  test('does not hold once the input is over', () => expect(outcomeOf(bounded(anything, 48))).toBe('true after 70'));
});

describe("with 'auto'", () => {
  test('the firings during the input do not shorten what follows it', () => {
    const quietTicks = input => scaledCase(noise(1), anything, { input, maxBusyTicks: 30 }).word.length - input.length;
    expect([quietTicks([[1]]), quietTicks(late)]).toEqual([30, 30]);
  });

  test('nor does the reading during the input', () => {
    const quietTicks = input => scaledCase(mute(5000), stepping, { input, bound: 60 }).word.length - input.length;
    expect([quietTicks([[1]]), quietTicks(late)]).toEqual([60, 60]);
  });

  test('a subject at rest gets all of its input, and an empty input a tick', () => {
    const outcomes = [late, []].map(input => outcomeOf(scaledCase(silent, anything, { input })));
    expect(outcomes).toEqual(['true after 50', 'true after 1']);
  });

  test('a run that comes to rest is not cut', () => expect(scaledCase(mute(5), undefined).cut).toBe(false));

  test('nor is one that ends in an error', () => {
    const failing = () => rx.timer(5).pipe(rx.mergeMap(() => rx.throwError(() => 'lost')));
    expect(scaledCase(failing, anything).cut).toBe(false);
  });

  test("what is missing gets ten times the user's ticks after the input", () =>
    expect(outcomeOf(scaledCase(noise(70), output, { input: late, maxQuietTicks: 30 }))).toBe('false after 350, cut'));

  test('deadlines that keep coming are waited for no longer than that either', () =>
    expect(outcomeOf(scaledCase(mute(900), eventually(next(emits)), { maxQuietTicks: 20 }))).toBe(
      'inconclusive after 201, cut',
    ));

  test('what is missing is waited for while the formula is cheap, however many ticks go by', () => {
    const lateBeat = () => rx.interval(100).pipe(rx.skip(149));
    expect(outcomeOf(scaledCase(lateBeat, output, { bound: 100 }))).toBe('true after 15001');
  });

  test('a far deadline is waited for beside a slow timer, and not beside a quick one', () => {
    const truthBeside = period => scaledCase(noise(period), eventually(emits, 50_000), { maxBusyTicks: 10 }).truth;
    expect([100, 1].map(truthBeside)).toEqual(['false', 'inconclusive']);
  });

  test('a near deadline is waited for beside one that is out of reach', () => {
    const formula = and(
      eventually(emits, 80),
      eventually(() => false, 1e9),
    );
    expect(outcomeOf(scaledCase(noise(1), formula, { maxBusyTicks: 5 }))).toBe('false after 80');
  });
});

describe('the watch', () => {
  const ticksOf = (subject, formula, options) => watched(subject, formula, { input: late, ...options }).watch.ticks;
  const short = ticksOf(noise(1), anything, {});

  test.each([
    ['the firings of its length, those during the input included', { length: { firings: 149 } }, 100],
    ['the ticks of its length', { length: { ticks: 100 } }, 100],
    ["the user's bound on busy ticks, whatever the work", { length: { mostWork: 5 }, maxBusyTicks: 70 }, 70],
    ["the user's bound on ticks", { length: { ticks: 100 }, maxQuietTicks: 40 }, 40],
    ['watchFor, in whole ticks', { watchFor: { ms: 95 }, tickMs: 2 }, 48],
  ])('lasts for %s', (_, options, ticks) => expect(ticksOf(noise(1), anything, options)).toBe(ticks));

  test('ends at its bound on work, of which the input explains some and takes none', () => {
    const ticksFor = (mostWork, input) => ticksOf(noise(1), undefined, { input, length: { ticks: 1000, mostWork } });
    const usual = ticksFor(60, late);
    expect([ticksFor(70, late), ticksFor(60, [[1]])]).toEqual([usual + 10, usual]);
    expect(ticksFor(60, [[1, 2]])).toBeGreaterThan(usual);
  });

  test('starts again at each scripted call', () => {
    const input = { api: scriptedService(String, [{ latency: 0 }]) };
    const calling = both(noise(1), ({ api }) => rx.timer(10).pipe(rx.mergeMap(api)));
    expect(watched(calling, anything, { input }).watch.ticks).toBe(9 + short - 1);
  });

  test('ends early for a formula that has to read every tick', () =>
    expect(ticksOf(noise(500), stepping, { bound: 100 })).toBeLessThan(500));

  test.each([
    ['at rest', mute(5), anything, {}, {}, false],
    ['decided', () => rx.interval(1), output, {}, {}, false],
    ['with a timer past the end of time', mute(1e15), anything, {}, { neverRested: true, couldGoOn: true }, true],
    ['that is busy', noise(1), anything, {}, { neverRested: true, couldGoOn: true, wasBusy: true }, false],
    ["at the user's bound", noise(1), anything, { maxBusyTicks: 5 }, { neverRested: true }, false],
    ['for watchFor', noise(1), anything, { watchFor: { ms: 5 } }, { neverRested: true, isExact: true }, false],
    ['short of watchFor', noise(1), anything, { watchFor: { ms: 9 }, maxBusyTicks: 5 }, { neverRested: true }, true],
  ])('of a case %s says so', (_, subject, formula, options, flags, cut) => {
    const none = { neverRested: false, couldGoOn: false, wasBusy: false, isExact: false, isDoubtful: false };
    const trace = watched(subject, formula, options);
    expect(trace).toMatchObject({ watch: { ...none, ...flags }, cut, wasExtended: false });
  });

  test('is doubtful with such an extension, unless the subject rests', () => {
    const length = { extension: { forRoutine: 10, forWaiting: 10, isDoubtful: true } };
    expect([noise(1), mute(5)].map(subject => watched(subject, output, { length }).watch.isDoubtful)).toEqual([
      true,
      false,
    ]);
  });

  test('waits for a timer whose time is past the end of time only in milliseconds', () =>
    expect(outcomeOf(watched(mute(1e15), anything, { tickMs: 1000, longDelays: 'warn' }))).toBe(
      'true after 1000000000001',
    ));
});

describe('after watchFor', () => {
  const options = { watchFor: { ms: 20 } };

  test('what is missing is false, although a timer is pending', () =>
    expect(outcomeOf(watched(both(noise(1), mute(90)), output, options))).toBe('false after 21'));

  test('a deadline that has begun is waited for, and the formula is judged by the watch alone', () => {
    const trace = watched(noise(1), eventually(emits, 80), options);
    expect([outcomeOf(trace), trace.watch.judged]).toEqual(['false after 80', { from: 0, length: 20 }]);
  });
});

describe('the extension', () => {
  test("ends at ten times the user's ticks, and no deadline beyond that is waited for", () => {
    const lengths = [output, eventually(emits, 1e9)].map(
      formula => watched(noise(7), formula, { maxQuietTicks: 10 }).watch.ticks,
    );
    expect(lengths).toEqual([100, 100]);
  });

  test("ends at ten times the user's busy ticks", () =>
    expect(outcomeOf(watched(noise(1), output, { maxBusyTicks: 5 }))).toBe('false after 51, cut'));

  test('does not wait for a chain of timers that began before any input', () => {
    const chain = () => mute(1)().pipe(rx.repeat());
    expect(watched(chain, output, { input: [Array(30).fill(1)] }).watch.firingsWaited).toBe(0);
  });

  /** How many ticks a busy subject gets, and how often its verdict is taken, while that is false. */
  function extended(stretches) {
    const { clock, input, every, fire } = meteredClock();
    const settings = resolveSettings('test', OBSERVABLES, { quietTicks: 'forever' });
    const length = { isShort: true, timersWithin: 0, extension: { forRoutine: 1000, forWaiting: 0 } };
    const policy = new WatchPolicy(settings, length, clock, input);
    const valueAt = jest.fn(() => ({ level: FALSE, unfinished: [] }));
    every(1);
    let tick = 1;
    for (; policy.ticksFrom(tick, { effort: 0, word: { stretches }, valueAt }) > 0; tick = fire())
      policy.noteTick(tick, true, false);
    return { ticks: tick, looks: valueAt.mock.calls.length };
  }

  test('takes the verdict ever more seldom', () => {
    const { ticks, looks } = extended(1);
    expect([ticks > 1000, looks > 5, looks < 100]).toEqual([true, true, true]);
  });

  test('is given up if the letters would not fit in memory', () => expect(extended(1e9).looks).toBe(1));

  test('is shorter for a subject that makes letters', () => {
    const never = eventually(() => false);
    const [quiet, loud] = [noise(1), () => rx.interval(1)].map(subject => watched(subject, never).watch.ticks);
    expect(loud).toBeLessThan(quiet / 2);
  });

  test('notes how long something took that came, and not how long it waited in vain', () => {
    const slow = () => rx.interval(1).pipe(rx.filter(n => n === 70));
    const [came, lost] = [slow, noise(1)].map(subject => watched(subject, output).watch.longestWait);
    expect([came >= 70, lost]).toEqual([true, 0]);
  });
});

describe('a DStream', () => {
  const delayed = input => input.pipe(ds.window({ length: 40, slide: 40 }));
  const explored = (subject, formula, options = {}) =>
    watched(subject, formula, { mode: 'exploredDStream', ...options });
  const dropped = input => delayed(input).pipe(ds.filter(() => false));

  test('is watched after its windows have drained, and judged from there', () => {
    const [plain, drained] = [rx.identity, delayed].map(subject => explored(subject, anything).watch);
    expect(drained.ticks).toBe(plain.ticks + 80);
    expect(drained.judged).toEqual({ from: 80, length: plain.ticks });
  });

  test('is not left to drain under watchFor, or under forAllDStream', () => {
    expect(explored(delayed, anything, { watchFor: { ms: 5000 } }).watch.ticks).toBe(5);
    expect(watched(delayed, anything, { mode: 'dstream' }).watch.judged.from).toBe(0);
  });

  test('drains beyond its length if something is missing', () => {
    const length = { mostDrain: 5, extension: { forRoutine: 10, forWaiting: 10 } };
    expect(outcomeOf(explored(delayed, output, { length }))).toBe('true after 40');
    const { truth, watch } = explored(dropped, output, { length });
    expect([truth, watch.ticks >= 80, watch.ticks < 200]).toEqual(['false', true, true]);
  });

  test('drains for longer than the least extension, if it can afford that', () => {
    const slide = LEAST_EXTENSION + 500;
    const length = { mostDrain: 5, extension: { forRoutine: 10, forWaiting: 3 * slide } };
    const subject = input => input.pipe(ds.window({ length: slide, slide }));
    expect(outcomeOf(explored(subject, output, { length }))).toBe(`true after ${slide}`);
  });

  test('is inconclusive if its drain is out of reach', () => {
    const { truth, watch } = explored(input => input.pipe(ds.window({ length: 1e9, slide: 1e9 })), output);
    expect([truth, watch.awaitedMs, watch.ticks > 1000]).toEqual(['inconclusive', 2e12, true]);
  });

  test('whose input has ended is false without being cut', () => {
    const { truth, cut, watch } = explored(dropped, output, { input: prefixOf([[1]], { ending: { kind: 'C' } }) });
    expect([truth, cut, watch.isSpent]).toEqual(['false', false, true]);
  });

  test('that is not explored has the bounds of its settings, unless watchFor says more', () => {
    const ticksOf = (formula, options) =>
      watched(silent, formula, { mode: 'dstream', bound: 8, ...options }).watch.ticks;
    expect([ticksOf(anything, {}), ticksOf(output, {}), ticksOf(anything, { watchFor: { ms: 50_000 } })]).toEqual([
      8, 80, 50,
    ]);
    expect(explored(silent, anything, { bound: 8 }).watch.ticks).toBeGreaterThan(8);
  });
});

describe('a case that has to get as far as another run', () => {
  const runOn = (subject, toTick, mostFirings) =>
    watched(subject, undefined, { length: { runOn: { toTick, mostFirings } } });
  const usual = watched(noise(1), anything).word.length;

  test('goes on to that tick, and is not shortened to it', () =>
    expect([5, 1000].map(tick => runOn(noise(7), tick, 1e6).word.length)).toEqual([
      watched(noise(7), anything).word.length,
      1000,
    ]));

  test('pays for the letters that its formula reads, at less than a firing each', () => {
    const ticksOf = runOn => watched(noise(1000), stepping, { bound: 10, length: { runOn } }).word.length;
    const more = ticksOf({ toTick: 1e4, mostFirings: 5 }) - ticksOf(undefined);
    expect([more > 5, more < 500]).toEqual([true, true]);
  });

  test('stops when it rests', () => expect(runOn(mute(5), 90, 1e6).word.length).toBe(6));

  test('stops when its firings are spent, which count as waiting', () => {
    const { word, watch } = runOn(noise(1), 1e6, 30);
    expect([word.length - usual, watch.firingsWaited]).toEqual([30, 30]);
  });
});

test('an early ending is at the first moment at which silence would fail the case', () => {
  const quiet = l => !emits(l);
  const options = { input: prefixOf({ 20: [1] }), length: { earlyEnding: { from: 0, periods: [] } } };
  const formulas = [
    eventually(emits),
    eventually(emits, 50),
    and(eventually(emits, 50), always(quiet, 50)),
    not(always(quiet, 50)),
    always(quiet, 50),
    next(quiet, 50),
  ];
  const ends = [...formulas, always(quiet)].map(formula => scaledCase(rx.identity, formula, options).earlyEnd?.tick);
  expect(ends).toEqual([0, 0, 0, 0, undefined, undefined, undefined]);
});

describe('the engine tells its case', () => {
  const itself = time => time;
  const pairs = ds.mapToPair(time => [time, time]);
  const recordOf = (input, ...operators) =>
    scaledCase(source => source.pipe(...operators), undefined, { mode: 'dstream', input });

  test.each([
    ['window', [ds.window({ length: 3, slide: 2 }), ds.window({ length: 5 })], [3, 2, 10]],
    ['a time-out', [ds.window({ length: 2, slide: 2 }), pairs, ds.mapWithState(itself, { timeout: 4 })], [2, 2, 8]],
    ['a state without one', [pairs, ds.mapWithState(itself)], []],
    ['eventWindow', [ds.eventWindow(itself, { length: 6, slide: 3, delay: 1 })], [6, 3, 1]],
    ['sessionWindow', [ds.sessionWindow(itself, { gap: 7, delay: 2 })], [7, 2]],
  ])('the durations of %s in ticks, behind a slide too', (_, operators, durations) => {
    const { engineDurations } = recordOf([[1], [2], [3], [4]], ...operators);
    expect(engineDurations.map(({ ticks }) => ticks).sort()).toEqual(durations.sort());
  });

  test.each([ds.eventWindow(itself, { length: 5, delay: 0 }), ds.sessionWindow(itself, { gap: 5, delay: 0 })])(
    'whether a window by event time is open',
    windows => expect([[[1]], [[]]].map(input => recordOf(input, windows).hasOpenWindow)).toEqual([true, false]),
  );
});
