import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { always, explore, forAllObservable, rules, streamGen } from 'rxjs-ltl';
import { LengthBudget } from '../../src/length/length-budget';
import { longTest } from '../support/long-run';
import { flat } from '../support/messages';

const numbers = streamGen.events(fc.nat(99));
afterEach(() => jest.restoreAllMocks());

describe('the work of a check', () => {
  test('leaves one long watch for a subject that emits at each firing', async () => {
    const firings = [];
    const subject = input => {
      const run = firings.push(0) - 1;
      return rx.merge(input, rx.interval(1000).pipe(rx.tap(() => firings[run]++)));
    };
    await explore(numbers, subject).assert(always(l => l.output.every(n => n >= 0)));
    expect(firings.filter(count => count >= 30_000)).toHaveLength(1);
    // The other is the probe of a long silence.
    expect(firings.filter(count => count >= 20_000)).toHaveLength(2);
    expect(firings.length).toBeLessThan(300);
  });

  test('makes the cases smaller for a subject that does much for each event', async () => {
    const mostEvents = async copies => {
      const scenario = explore(
        numbers,
        rx.mergeMap(n => Array(copies).fill(n)),
      );
      return (
        await scenario.check(
          always(l => !l.output.includes(-1)),
          { seed: 1 },
        )
      ).explored.ranges.input.events.max;
    };
    expect([(await mostEvents(1)) > 300, await mostEvents(20)]).toEqual([true, 120]);
  });

  test('never ends a case early whose subject comes to rest', async () => {
    const hundred = streamGen.events(fc.nat(), { minEvents: 100, maxEvents: 100, maxGap: 0 });
    const queue = rx.concatMap(n => rx.timer(5).pipe(rx.mergeMap(() => Array(30).fill(n))));
    const { watched, passed } = await explore(hundred, queue).check(
      always(l => l.output.length <= 30),
      { numRuns: 5 },
    );
    expect([passed, watched]).toEqual([true, undefined]);
  });

  test('stops shrinking, says so, and lets a replay shrink on', async () => {
    const { spendOnShrinking } = LengthBudget.prototype;
    const scenario = forAllObservable(streamGen.events(fc.nat(99), { minEvents: 5 }), rx.identity);
    const rule = rules.never(l => l.output.filter(n => n > 50));
    const whole = await scenario.check(rule, { seed: 1 });
    jest.spyOn(LengthBudget.prototype, 'spendOnShrinking').mockImplementation(function (work) {
      spendOnShrinking.call(this, work + 1_000_000);
    });
    const cut = await scenario.check(rule, { seed: 1 });
    jest.restoreAllMocks();
    expect([whole, cut].map(({ report }) => flat(report).includes('Shrinking used up its budget'))).toEqual([
      false,
      true,
    ]);
    expect(cut.counterexample).not.toEqual(whole.counterexample);
    expect((await scenario.check(rule, { seed: 1, path: cut.path })).counterexample).toEqual(whole.counterexample);
  });

  longTest('is not renewed by a demand that is met and comes back', async () => {
    let firings = 0;
    const blinking = () => rx.interval(1000).pipe(rx.map(() => ++firings % 2 === 0));
    const { passed } = await explore(fc.constant([]), blinking).check(rules.endsUp(l => l.latest.output === true));
    expect([passed, firings < 300_000]).toEqual([false, true]);
  });
});

describe('a check that takes long', () => {
  /** What it prints if each run takes a second. */
  async function linesOf(check) {
    let time = 0;
    let ltl;
    jest.spyOn(Date, 'now').mockImplementation(() => time);
    jest.isolateModules(() => (ltl = jest.requireActual('rxjs-ltl')));
    const write = jest.spyOn(process.stderr, 'write').mockReturnValue(true);
    await check(ltl, input => ((time += 1000), input));
    return write.mock.calls.map(([line]) => line.replace(/ in ".*"/, '').trim());
  }

  test('says what it is doing, and how far it is', async () => {
    const lines = await linesOf(({ explore, always, streamGen }, subject) =>
      explore(streamGen.events(fc.nat()), subject).assert(
        always(l => !l.output.includes(-1)),
        { numRuns: 12, seed: 1 },
      ),
    );
    expect(lines).toEqual([
      'rxjs-ltl: after 4 s, it is at trial run 5, before the first generated case.',
      'rxjs-ltl: after 14 s, it is at case 5 of 12, and none has failed.',
    ]);
  });

  test('says so while it shrinks, also without promises', async () => {
    const lines = await linesOf(({ forAllObservable, always, streamGen }, subject) =>
      forAllObservable(streamGen.events(fc.nat(), { minEvents: 5 }), subject, { promises: false }).check(
        always(l => l.output.every(n => n < 1000)),
        { seed: 1, unbiased: true },
      ),
    );
    expect(lines[0]).toMatch(/^rxjs-ltl: after 4 s, case 1 has failed, and has been shrunk \d+ times? so far\.$/);
  });

  test('and a quick one says nothing', async () => {
    const write = jest.spyOn(process.stderr, 'write');
    await forAllObservable(numbers, rx.identity).assert(
      always(l => !l.output.includes(-1)),
      { numRuns: 1 },
    );
    expect(write).not.toHaveBeenCalled();
  });
});
