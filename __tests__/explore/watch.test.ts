import * as fc from 'fast-check';
import * as rx from 'rxjs';
import * as ltl from 'rxjs-ltl';
import { always, and, eventually, explore, forAllObservable, implies, not, rules, runObservable } from 'rxjs-ltl';
import { keepIn } from 'rxjs-ltl/node';
import { useFolder } from '../support/folder';
import { recordsOf } from '../support/inputs';
import { longTest, seedsUpTo } from '../support/long-run';
import { flat } from '../support/messages';
import { paste } from '../support/paste';
import {
  HOUR,
  MINUTE,
  SECOND,
  answered,
  beside,
  colourOf,
  emits,
  inputs,
  jobs,
  never,
  outputs,
  queue,
  quiet,
} from '../support/restless-subjects';

const path = useFolder();
const one = fc.constant([[1]]);
/** Only counting tells when the value comes. */
const countingTo = (count, value, period = SECOND) =>
  rx.interval(period).pipe(
    rx.filter(n => n + 1 === count),
    rx.map(() => value),
  );
const badAfter = seconds => input => rx.merge(input, countingTo(seconds, 'bad'));
const watchForIn = ({ snippet }) => Number(/watchFor: \{ ms: (\d+) \}/.exec(snippet)?.[1]);

function counted(subject) {
  const firings = [];
  const counting = input => {
    const run = firings.push(0) - 1;
    return rx.merge(subject(input), rx.interval(100).pipe(rx.filter(() => ++firings[run] < 0)));
  };
  return { firings, counting, total: () => firings.reduce((a, b) => a + b) };
}

describe('a drawn watch', () => {
  test('is long in a few cases, within a budget, and a pass says so', async () => {
    const { firings, counting, total } = counted(rx.identity);
    const { watched, report } = await explore(jobs, counting).check(answered);
    expect(firings.filter(count => count >= 30_000)).toHaveLength(7);
    expect(total()).toBeLessThan(300_000);
    expect([watched.min < 5 * SECOND, watched.max > 49 * MINUTE]).toEqual([true, true]);
    expect(flat(report)).toMatch(/did not rest, and was watched for \d+ ms to \d+ min/);
  });

  test('lasts five times the longest duration, as far as the budget goes', async () => {
    const { firings, counting, total } = counted(input => rx.merge(input, rx.interval(HOUR).pipe(rx.ignoreElements())));
    await explore(jobs, counting).assert(answered);
    expect(Math.floor(Math.max(...firings) / 36_000)).toBe(5);
    expect(total()).toBeLessThan(400_000);
  });

  test('is long at least once in a short check', async () =>
    expect((await explore(jobs, badAfter(20_000)).check(never('bad'), { numRuns: 1 })).passed).toBe(false));

  test('reaches a subject that every pilot destroys', async () => {
    const service = ({ work, destroy }) => badAfter(5000)(work).pipe(rx.takeUntil(destroy));
    for (const seed of seedsUpTo(5, 2))
      expect((await explore({ work: jobs, destroy: jobs }, service).check(never('bad'), { seed })).passed).toBe(false);
  });

  test('goes unmentioned for a subject that rests', async () => {
    const result = await explore(jobs, rx.delay(HOUR)).check(answered);
    expect([result.watched, result.report.includes('watched')]).toEqual([undefined, false]);
  });

  test('is shrunk, replayed, printed and kept', async () => {
    const [subject, formula, keep] = [badAfter(5000), never('bad'), keepIn(path())];
    const scenario = explore(jobs, subject);
    const found = await scenario.check(formula, { keep });
    expect([recordsOf(found.counterexample), watchForIn(found)]).toEqual([[], 5000 * SECOND]);
    const replayed = await scenario.check(formula, { path: found.path });
    expect([replayed.counts.true, replayed.snippet]).toEqual([0, found.snippet]);
    await expect(paste(found.snippet, { subject, formula })).rejects.toThrow('false at 1 h 23 min 20 s');
    expect((await scenario.check(formula, { keep })).report).toContain('the kept case');
  });

  test('that was kept is not final, since mended code may need longer', async () => {
    const keep = keepIn(path());
    await explore(one, badAfter(300)).check(never('bad'), { keep });
    const mended = explore(one, beside(SECOND, rx.delay(HOUR)));
    expect((await mended.check(and(never('bad'), answered), { keep, numRuns: 1 })).counts.true).toBe(2);
  });

  test('works under fc.assert', async () => {
    const { counterexample } = await fc.check(explore(jobs, badAfter(5000)).property(never('bad')));
    expect(recordsOf(counterexample[0])).toEqual([]);
  });
});

describe('watchFor', () => {
  const colourAt = async (ms, subject, formula, options = {}) =>
    colourOf(await explore(one, subject, { watchFor: { ms }, ...options }).check(formula, { numRuns: 1 }));

  test('is exact', async () => {
    expect(await colourAt(MINUTE, badAfter(60), never('bad'))).toBe('red');
    expect(await colourAt(MINUTE - 1, badAfter(60), never('bad'))).toBe('green');
    expect(await colourAt(MINUTE - 100, badAfter(60), never('bad'), { tickMs: 100 })).toBe('green');
    const run = await runObservable([[1], []], badAfter(60), { watchFor: { ms: 5000 } });
    expect([run.letters.length, run.cut]).toEqual([5002, false]);
  });

  test('is final', async () => {
    const slow = beside(SECOND, rx.delay(MINUTE));
    expect([await colourAt(MINUTE, slow, answered), await colourAt(MINUTE - 1, slow, answered)]).toEqual([
      'green',
      'red',
    ]);
    const { warnings, report } = await explore(one, slow, { watchFor: { ms: 30_000 } }).check(answered);
    expect([warnings, flat(report)]).toEqual([[], expect.stringContaining('watched for 30 s after its input')]);
  });

  test('asks for the end of what began in its first half', async () => {
    const asked = always(
      implies(
        emits,
        eventually(l => l.output.includes('reply')),
      ),
    );
    const askingAt = seconds => rx.switchMap(() => countingTo(seconds, 'ask'));
    expect([await colourAt(MINUTE, askingAt(30), asked), await colourAt(MINUTE, askingAt(31), asked)]).toEqual([
      'red',
      'green',
    ]);
    const settles = eventually(always(quiet));
    expect([await colourAt(MINUTE, askingAt(29), settles), await colourAt(MINUTE, askingAt(30), settles)]).toEqual([
      'green',
      'red',
    ]);
  });

  test('counts a request from when it was made, and not from when its turn came', async () => {
    const losing = beside(100, rx.pipe(queue(30 * SECOND), rx.take(3)));
    const run = await runObservable([[1, 2, 3, 4]], losing, { watchFor: { ms: 100 * SECOND } });
    expect([run.check(answered).value, run.check(not(answered)).value]).toEqual(['false', 'true']);
  });

  test('holds late output to the input that it is for', async () => {
    const run = await runObservable([[1]], badAfter(50), { watchFor: { ms: MINUTE } });
    expect(run.check(rules.computes(inputs, outputs, all => all)).value).toBe('false');
  });

  test('waits for a deadline that began in time', async () => {
    const inTime = rules.eachAnswered(inputs, outputs, { within: { ms: MINUTE } });
    expect(await colourAt(SECOND, beside(100, rx.delay(MINUTE)), inTime)).toBe('green');
    expect(await colourAt(SECOND, beside(100, rx.delay(MINUTE + 1)), inTime)).toBe('red');
  });

  test('does so although a later one has taken its place', async () => {
    const calm = always(
      implies(
        emits,
        always(l => !l.output.includes('bad'), { ms: MINUTE }),
      ),
    );
    expect(await colourAt(10 * SECOND, () => rx.merge(rx.interval(SECOND), countingTo(50, 'bad')), calm)).toBe('red');
  });

  test('leaves a subject that rests to be judged exactly', async () =>
    expect(await colourAt(SECOND, rx.identity, always(eventually(emits, { ms: HOUR })))).toBe('red'));

  test("stays within the user's bounds, and says so", async () =>
    expect(await colourAt(MINUTE, badAfter(60), never('bad'), { maxBusyTicks: 5 })).toBe('cut-short'));

  test.each([
    [{ watchFor: 5000 }, 'watchFor must be { ms }'],
    [{ watchFor: { ms: -1 } }, 'watchFor.ms must be a finite number'],
    [{ watchFor: { s: 1 } }, 'unknown option "s"'],
    [{ watchFor: { ms: 1 }, quietTicks: 'auto' }, "with watchFor, quietTicks must be 'forever'"],
  ])('%j is an error', (options, message) => expect(() => explore(one, rx.identity, options)).toThrow(message));
});

describe('the extension', () => {
  longTest('never makes right code red while a timer is pending that is not routine', async () => {
    const result = await explore(one, beside(1, rx.delay(24 * HOUR))).check(answered, { numRuns: 2 });
    expect(result).toMatchObject({ passed: true, counts: { inconclusive: 2 }, cut: 2 });
    expect(result.warnings).toEqual([
      { code: 'cut-short', message: expect.stringMatching(/timer of 1 d [^]*within[^]*watchFor/) },
    ]);
  });

  test('a fixed run, which has none, is inconclusive then', async () => {
    const run = await runObservable([[1]], beside(1, rx.delay(HOUR)), { quietTicks: 'forever' });
    expect(() => run.assert(answered)).toThrow(/inconclusive[^]*timer of 1 h/);
  });

  longTest('takes a watchdog that the heartbeat keeps resetting for routine, and outlasts it', async () => {
    const guarded = () => rx.interval(100).pipe(rx.timeout(10 * HOUR), rx.ignoreElements());
    const { passed, report } = await forAllObservable(one, guarded, { quietTicks: 'forever' }).check(answered);
    expect([passed, flat(report)]).toEqual([false, expect.stringMatching(/watched for (1\d|2\d) h/)]);
  });

  test.each([
    ['an interval', () => rx.interval(24 * HOUR)],
    ['a timer that is set again each time', () => rx.timer(10 * HOUR).pipe(rx.repeat())],
  ])('takes %s for routine, however seldom it fires', async (_, rare) => {
    const losing = input => rx.merge(input, rx.interval(SECOND), rare()).pipe(rx.ignoreElements());
    const many = fc.constant([Array(20).fill(1)]);
    expect(colourOf(await explore(many, losing).check(answered, { numRuns: 1 }))).toBe('red');
  });

  longTest('starts again with each job that is done, in whichever order', async () => {
    const burst = fc.constant([[1, 2, 3, 4]]);
    for (const turnOf of [job => job, job => 5 - job]) {
      const done = job =>
        rx.interval(SECOND).pipe(
          rx.skip(40_000 * turnOf(job)),
          rx.take(1),
          rx.map(() => job),
        );
      const scenario = explore(burst, beside(SECOND, rx.mergeMap(done)));
      expect(colourOf(await scenario.check(answered, { numRuns: 1 }))).toBe('green');
    }
  });

  test('confirms a failure before it is shrunk, and does not shrink it to a job that is only slow', async () => {
    const slowly = rx.mergeMap(job => (job > 500 ? rx.NEVER : countingTo(5000, job).pipe(rx.take(1))));
    const inputs = fc.noBias(fc.nat(1e6)).map(job => [[job]]);
    const reporter = jest.fn();
    const { counterexample, counts } = await explore(inputs, beside(SECOND, slowly)).check(answered, { reporter });
    expect([counterexample[0][0] > 500, counts.true, reporter.mock.calls.length]).toEqual([true, 0, 1]);
  });

  test('is paid in full once, and not for each try at shrinking', async () => {
    const { firings, counting } = counted(rx.filter((_, index) => index !== 2));
    const { counterexample } = await explore(jobs, counting).check(answered);
    expect([recordsOf(counterexample).length, firings.filter(count => count > 100_000).length]).toEqual([3, 1]);
  });

  test('grows for the rest of a check once a case was only slow', async () => {
    const reporter = jest.fn();
    const result = await explore({}, () => countingTo(50_000, 'done')).check(eventually(emits), {
      numRuns: 3,
      reporter,
    });
    expect([colourOf(result), result.counts.true, reporter.mock.calls.length]).toEqual(['green', 3, 1]);
  });

  test('blames the job that is lost, and not one that is slow', async () => {
    const slowly = rx.concatMap(job => countingTo(3000, job).pipe(rx.take(1)));
    const subject = beside(
      SECOND,
      rx.pipe(
        slowly,
        rx.filter(job => job !== 'lost'),
      ),
    );
    const result = await explore(fc.constant([['slow', 'lost']]), subject).check(answered);
    expect(result.report).toContain('"lost" (input, 0 ms) was never answered');
  });

  longTest('leaves a fixed test that mended code passes', async () => {
    const { snippet } = await explore(jobs, beside(16, rx.pipe(queue(30 * SECOND), rx.take(3)))).check(answered);
    const names = { formula: answered };
    await expect(
      paste(snippet, { ...names, subject: beside(16, rx.pipe(queue(30 * SECOND), rx.take(3))) }),
    ).rejects.toThrow('never answered');
    await paste(snippet, { ...names, subject: beside(16, queue(30 * SECOND)) });
  });
});

describe('a tick in which a timer changes nothing', () => {
  const check = (subject, formula) =>
    forAllObservable(one, subject, { watchFor: { ms: 30_000 * SECOND } }).check(formula, { numRuns: 1 });

  test('has no letter, and is seldom evaluated', async () => {
    const predicate = jest.fn(l => l.output.length < 2);
    await check(beside(SECOND, rx.identity), always(predicate));
    expect(predicate.mock.calls.length).toBeLessThan(1000);
    const run = await runObservable([[1]], beside(1, rx.identity), { watchFor: { ms: 30_000 } });
    expect(new Set(run.letters).size).toBeLessThan(300);
  });

  test("still shows a change in the subject's own state", async () => {
    let beats;
    const subject = () =>
      rx.interval(SECOND).pipe(
        rx.filter(n => (beats = n) < 0),
        rx.startWith((beats = 0)),
      );
    expect(
      (
        await check(
          subject,
          always(() => beats !== 150),
        )
      ).passed,
    ).toBe(false);
    expect(
      (
        await check(
          subject,
          always(() => beats < 20_000),
        )
      ).passed,
    ).toBe(false);
  });

  test('is not judged by state that changed after it', async () => {
    let count;
    const subject = () =>
      rx.interval(SECOND).pipe(
        rx.filter(n => n % 1000 === 0),
        rx.startWith(0),
        rx.tap(n => (count = n)),
      );
    for (const formula of [l => l.latest.output === count, ltl.bind(l => l.latest.output === count)])
      expect((await check(subject, always(formula))).passed).toBe(true);
  });

  test('is seen by a predicate that reads the clock', async () => {
    const options = { watchFor: { ms: 5000 }, virtualGlobals: true };
    const { verdict } = await forAllObservable(one, beside(2, rx.identity), options).check(
      always(() => Date.now() !== 4001),
    );
    expect(verdict.at.time).toBe(4001);
  });
});

describe('the work during an input is bounded', () => {
  test('in the probes, for a repeating timer that ends with the input', async () => {
    let most = 0;
    const batched = rx.pipe(
      rx.timestamp(),
      rx.bufferTime(20),
      rx.takeWhile((_, index) => (most = Math.max(most, index)) < 60_000),
    );
    await explore(ltl.streamGen.thenComplete(jobs), batched).check(never('bad'), { numRuns: 1 });
    expect(most).toBeLessThan(11_000);
  });

  test('in a case that starts a timer which no pilot did, and the pass says so', async () => {
    let runs = 0;
    const late = input => rx.merge(input, ++runs > 10 ? rx.interval(1).pipe(rx.ignoreElements()) : rx.EMPTY);
    const paused = fc.constant(ltl.prefixOf({ [HOUR]: [1] }));
    const { counts, warnings } = await explore(paused, late).check(eventually(emits), {
      numRuns: 1,
      inconclusive: 'pass',
    });
    expect(counts).toEqual({ true: 0, false: 0, inconclusive: 1 });
    expect(warnings).toContainEqual({ code: 'cut-short', message: expect.stringContaining('long pause') });
  });
});
