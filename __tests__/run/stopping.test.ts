import * as rx from 'rxjs';
import { always, and, consume, eventually, implies, next, prefixOf, rules, scriptedService } from 'rxjs-ltl';
import { judgeTrace } from '../../src/judge/final-verdict';
import { outcomeOf, scaledCase } from '../support/scaled-case';

const yes = () => true;
const emits = l => l.output.length > 0;
const anything = always(yes);
const stepping = always((_, time) => time >= 0);
const output = eventually(emits);
const forever = { quietTicks: 'forever' };
const loop = () => consume(loop);
const late = prefixOf({ 499: [1] });

// Durations count ticks here, and each case is run with ticks of 1 ms and of 10. The bound on ticks is 1000, and
// that on busy ticks 210. An endless subject also gets the timer that is pending at that point.
const noise = period => ms => rx.interval(period * ms).pipe(rx.ignoreElements());
const chain = period => ms => rx.timer(period * ms).pipe(rx.repeat(), rx.ignoreElements());
const answer = delay => ms => rx.timer(delay * ms);
const mute = delay => ms => rx.timer(delay * ms).pipe(rx.ignoreElements());
const within = ticks => ms => eventually(emits, { ms: ticks * ms });

const cases = rows =>
  test.each(rows)('%s', (_, timers, formula, options, expected) => {
    for (const tickMs of [1, 10]) {
      const subject = () => rx.merge(rx.NEVER, ...timers.map(timer => timer(tickMs)));
      const scaled = typeof formula === 'function' ? formula(tickMs) : formula;
      expect(outcomeOf(scaledCase(subject, scaled, { tickMs, ...options }))).toBe(expected);
    }
  });

describe('with nothing missing, a subject is watched for', () =>
  cases([
    [
      '200 busy ticks, and 10 for each record',
      [noise(1)],
      anything,
      { ...forever, input: [[1, 2, 3]] },
      'true after 232',
    ],
    [
      '20 and one for each record, in a brief case',
      [noise(1)],
      anything,
      { ...forever, length: { isShort: true } },
      'true after 23',
    ],
    ['a fifth of the ticks, if timers have fired in 20', [noise(7)], anything, {}, 'true after 201, cut'],
    ['20 busy ticks, if they take longer', [chain(30)], anything, {}, 'true after 601, cut'],
    ['all the ticks, if its period is long', [noise(300)], anything, {}, 'true after 1001, cut'],
    ['as long as a one-off timer takes', [mute(90_000)], anything, {}, 'true after 90001'],
    [
      'as many ticks as the formula can read after the input',
      [mute(5000)],
      stepping,
      { input: late },
      'true after 1500, cut',
    ],
    [
      'all the ticks, for a DStream',
      [mute(5000)],
      anything,
      { mode: 'dstream', quietTicks: 'auto' },
      'true after 1001, cut',
    ],
    ['no longer for a timer that is near', [noise(1), mute(300)], anything, {}, 'true after 201, cut'],
    [
      'longer for one, if it is endless',
      [noise(2), mute(600)],
      anything,
      { ...forever, bound: 10_000 },
      'true after 601',
    ],
    [
      'but not for one that is far',
      [noise(2), mute(30_000)],
      anything,
      { ...forever, bound: 10_000 },
      'true after 423',
    ],
    [
      'nor past a bound of the user',
      [noise(2), mute(600)],
      anything,
      { ...forever, bound: 10_000, maxBusyTicks: 210 },
      'true after 421',
    ],
  ]));

describe('what is missing gets', () =>
  cases([
    ['ten times the busy ticks', [noise(1)], output, {}, 'false after 2101, cut'],
    ['those after a one-off timer', [noise(1), mute(3000)], output, {}, 'false after 5100, cut'],
    ['a one-off timer within ten times the ticks', [noise(1), answer(9000)], output, {}, 'true after 9001'],
    ['none beyond', [noise(1), answer(10_002)], output, {}, 'false after 2101, cut'],
    ['unless the wait is cheap', [noise(100), answer(60_000)], output, { input: late }, 'true after 60001'],
    ['none past a bound on busy ticks', [noise(1), answer(3000)], output, { maxBusyTicks: 5 }, 'false after 51, cut'],
    ['none past one on ticks', [noise(1), answer(3000)], output, { maxQuietTicks: 1000 }, 'false after 2101, cut'],
    [
      'as much reading as takes the time of that many busy ticks',
      [answer(1e9)],
      and(stepping, output),
      { bound: 100 },
      'false after 5051, cut',
    ],
    [
      'ten times the reading, if that is more',
      [answer(1e9)],
      and(stepping, output),
      { bound: 5 },
      'false after 51, cut',
    ],
  ]));

describe('a deadline', () =>
  cases([
    ['within reach is waited for', [noise(1)], within(5000), {}, 'false after 5002'],
    ['in ticks too', [noise(1)], eventually(emits, 5000), {}, 'false after 5000'],
    ['out of reach is not', [noise(1)], within(10_001), {}, 'inconclusive after 202, cut'],
    ['in ticks neither', [noise(1)], eventually(emits, 10_002), {}, 'inconclusive after 202, cut'],
    ['that is set after the bounds is not', [noise(1)], always(next(yes, 3)), {}, 'inconclusive after 205, cut'],
    ['that follows from an earlier one is', [noise(1)], next(eventually(emits, 50), 300), {}, 'false after 350'],
    [
      'that never ends is given up at ten times the ticks',
      [noise(1)],
      loop(),
      { bound: 100 },
      'inconclusive after 1001, cut',
    ],
    [
      'of a DStream at rest is waited for',
      [],
      eventually(emits, 50),
      { mode: 'dstream', quietTicks: 'auto' },
      'false after 50',
    ],
    ['or cuts it', [], eventually(emits, 1e6), { mode: 'dstream', quietTicks: 'auto' }, 'inconclusive after 2, cut'],
    ['and without one it is not cut', [], output, { mode: 'dstream', quietTicks: 'auto' }, 'false after 1'],
  ]));

describe('before it gives up on an endless subject, it waits', () => {
  const far = [noise(1), answer(15_000)];
  cases([
    ['for a timer that is not routine', [noise(1), answer(3000)], output, forever, 'true after 3001'],
    ['not past a bound on busy ticks', far, output, { ...forever, maxBusyTicks: 210 }, 'inconclusive after 2101, cut'],
    ['not past one on ticks', far, output, { ...forever, maxQuietTicks: 600 }, 'inconclusive after 6001, cut'],
    [
      'up to such a bound, if all is routine',
      [noise(1)],
      output,
      { ...forever, maxBusyTicks: 210 },
      'false after 2101, cut',
    ],
    ['for a deadline in reach', [noise(1)], within(5000), forever, 'false after 5002'],
  ]);

  // It looks each time that the work has grown by an eighth, and so stops up to that much later.
  test.each([
    ['for a far timer, until its extension is spent', far, output, 'inconclusive', 210 + 6000],
    ['for routine timers, anew after the last other one', [noise(1), mute(5500)], output, 'false', 5500],
    ['for a periodic timer, until it has fired once', [noise(1), noise(4000)], output, 'false', 4000 + 500],
    ['a little, if a deadline is out of reach', [noise(1)], within(1e9)(1), 'inconclusive', 2000],
  ])('%s', (_, timers, formula, truth, ticks) => {
    const extension = { forRoutine: 500, forWaiting: 6000, isDoubtful: true };
    const options = { ...forever, length: { timersWithin: 0, extension } };
    const trace = scaledCase(() => rx.merge(...timers.map(timer => timer(1))), formula, options);
    expect([trace.truth, trace.cut]).toEqual([truth, true]);
    expect(trace.word.length / ticks).toBeCloseTo(1.065, 0.88);
  });
});

describe.each([
  ['oldest', job => job],
  ['newest', job => 7 - job],
])('the wait among routine timers, for jobs that are done %s first,', (_, turnOf) => {
  const jobs = [1, 2, 3, 4, 5, 6];
  const length = { timersWithin: 0, extension: { forRoutine: 600, forWaiting: 6000, isDoubtful: true } };
  const outcome = lost => {
    const done = rx
      .interval(1)
      .pipe(rx.mergeMap(beat => jobs.filter(job => job !== lost && beat === 400 * turnOf(job))));
    const rule = rules.eachAnswered(
      l => l.input,
      l => l.output,
    );
    return scaledCase(() => done, rule, { ...forever, input: [jobs], length });
  };

  test('starts again with each', () => expect(outcome(undefined).truth).toBe('true'));

  test('ends once only a lost one is left', () => {
    const { truth, word } = outcome(jobs.find(job => turnOf(job) === 6));
    expect([truth, word.length > 2600, word.length < 3600]).toEqual(['false', true, true]);
  });
});

describe('an endless subject is held to', () =>
  cases([
    [
      'what was demanded while it was watched',
      [noise(1)],
      always(implies((_, time) => time === 0, output)),
      { ...forever, maxBusyTicks: 231 },
      'false after 2311, cut',
    ],
    ['nothing later', [noise(1), ms => rx.interval(100 * ms)], always(next(output)), forever, 'true after 301'],
  ]));

test("scripted calls lengthen the watch, but not past the user's bound", () => {
  const input = { api: scriptedService(String, Array(30).fill({ latency: 0 })) };
  const polling = ({ api }) => rx.interval(1).pipe(rx.mergeMap(api));
  const lengthOf = options => scaledCase(polling, anything, { ...forever, input, ...options }).word.length;
  expect([lengthOf({}), lengthOf({ maxBusyTicks: 10 })]).toEqual([231, 10]);
});

test('a timer past the end of time cuts the case at once', () => {
  const outcome = (ms, tickMs) => outcomeOf(scaledCase(() => rx.timer(ms), anything, { tickMs }));
  expect([outcome(1e15, 1), outcome(1e15, 1000)]).toEqual(['true after 1, cut', 'true after 1000000000001']);
});

test('a case was extended only if it went on for its formula while the subject had work', () => {
  const wasExtended = (timer, formula, options = {}) => scaledCase(() => timer(1), formula, options).wasExtended;
  const atRest = { mode: 'dstream', quietTicks: 'auto' };
  expect([wasExtended(noise(1), output), wasExtended(noise(1), anything), wasExtended(mute(5), output)]).toEqual([
    true,
    false,
    false,
  ]);
  expect(wasExtended(() => rx.NEVER, eventually(emits, 5), atRest)).toBe(false);
});

describe('a fixed run of an endless subject', () => {
  const until = last => () => rx.interval(1).pipe(rx.filter(n => n < last));
  const followed = always(next(output));
  const valueOn = (subject, formula, options) => judgeTrace(scaledCase(subject, undefined, options), formula).truth;
  const watch = { ...forever, maxBusyTicks: 100 };

  test('is held to what its first half demanded', () =>
    expect([valueOn(until(52), followed, watch), valueOn(until(50), followed, watch)]).toEqual(['true', 'false']));

  test("is judged as it stands with 'auto'", () =>
    expect(valueOn(until(90), followed, { maxBusyTicks: 100 })).toBe('false'));
});
