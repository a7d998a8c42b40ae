import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { always, explore, forAllObservable, streamGen } from 'rxjs-ltl';

const hostFunctions = () => [setTimeout, clearTimeout, Date, Date.now, Math.random, TestScheduler.prototype.run];
const REAL = hostFunctions();
const isHostReal = () => hostFunctions().every((each, index) => each === REAL[index]);

const { random } = Math;

const EPOCH = 1000;
const virtualGlobals = { now: EPOCH };
const events = streamGen.events(fc.nat(), { minEvents: 1, maxEvents: 3 });
const isVirtual = always(l => l.output.every(date => date < 1e9));
const dates = input => input.pipe(rx.map(() => Date.now()));
const few = { numRuns: 20, seed: 1 };

/** Calls a function whenever a case is generated. */
const calling = between =>
  events.map(stream => {
    between();
    return stream;
  });

// Such a plugin cannot be seen in the options, nor be uninstalled.
let aroundEachCase;
fc.installGlobalPlugin(() => ({
  decorateRun: run => value => (aroundEachCase ? aroundEachCase(() => run(value)) : run(value)),
}));
afterEach(() => void (aroundEachCase = undefined));

describe.each([
  ['explore', explore, { virtualGlobals }],
  ['forAllObservable', forAllObservable, { virtualGlobals }],
  ['promises: false', forAllObservable, { virtualGlobals, promises: false }],
])('with %s', (_, scenario, options) => {
  test('the host is as it was as soon as a check has passed, failed or thrown', async () => {
    await scenario(events, dates, options).assert(isVirtual, few);
    expect(isHostReal()).toBe(true);
    const { passed } = await scenario(events, dates, options).check(
      always(l => l.output.length === 0),
      few,
    );
    expect([passed, isHostReal()]).toEqual([false, true]);
    let left = 60;
    const throwing = calling(() => {
      if (--left < 0) throw new Error('No more');
    });
    await expect(scenario(throwing, dates, options).check(isVirtual, { numRuns: 100 })).rejects.toThrow('No more');
    expect(isHostReal()).toBe(true);
  });

  test('other tasks, other promises and generators find the host as it was', async () => {
    const seen = new Set();
    const look = () => seen.add(isHostReal());
    let isOver = false;
    const meanwhile = async () => {
      for (let turn = 1; !isOver; turn++) {
        await (turn % 100 === 0 ? new Promise(setImmediate) : undefined);
        look();
      }
    };
    const check = scenario(calling(look), dates, options).assert(isVirtual, few);
    await Promise.all([meanwhile(), check.finally(() => (isOver = true))]);
    expect([...seen]).toEqual([true]);
  });

  test('chance is seeded again once a teardown has restored a mock of it', async () => {
    const drawsOf = async () => {
      const draws = [];
      jest.spyOn(Math, 'random').mockReturnValue(0.5);
      const subject = (input, { onTeardown }) => {
        onTeardown(() => jest.restoreAllMocks());
        draws.push(Math.random());
        return dates(input);
      };
      await scenario(events, subject, options).check(isVirtual, few);
      return draws;
    };
    const draws = await drawsOf();
    expect(new Set(draws).size).toBeGreaterThan(few.numRuns / 2);
    expect(await drawsOf()).toEqual(draws);
  });

  test('a generator gets the real time, and may run a marble test', async () => {
    const seen = new Set();
    const input = calling(() => {
      const scheduler = new TestScheduler(() => undefined);
      const frame = scheduler.run(({ flush }) => {
        rx.timer(5).subscribe();
        flush();
        return scheduler.frame;
      });
      seen.add(`${Date.now() > 1e12} ${new Date().getTime() > 1e12} ${frame}`);
    });
    await scenario(input, dates, options).assert(isVirtual, few);
    expect([...seen]).toEqual(['true true 5']);
  });

  test("fast-check's hooks find the host as it was", async () => {
    const seen = new Set();
    const before = fc.readConfigureGlobal();
    fc.configureGlobal({ ...before, asyncAfterEach: async () => void seen.add(isHostReal()) });
    try {
      await scenario(events, dates, options).assert(isVirtual, few);
    } finally {
      fc.configureGlobal(before);
    }
    expect([...seen]).toEqual([true]);
  });

  test("a global plugin may wait for real time, and put jest's fake timers around each case", async () => {
    const seen = new Set();
    aroundEachCase = async run => {
      await new Promise(resolve => setTimeout(resolve, 1));
      await new Promise(setImmediate);
      seen.add(isHostReal());
      jest.useFakeTimers();
      return run().finally(() => jest.useRealTimers());
    };
    await scenario(events, dates, options).assert(isVirtual, { numRuns: 5, seed: 1 });
    expect([[...seen], isHostReal()]).toEqual([[true], true]);
  });

  test('what a subject puts in the place of a patch ends with its case', async () => {
    const seen = new Set();
    const subject = input => {
      seen.add(Date.now());
      Date.now = () => 7;
      return dates(input);
    };
    await scenario(events, subject, options).assert(isVirtual, few);
    expect([[...seen], isHostReal()]).toEqual([[EPOCH], true]);
  });

  test('what is put there between two cases stays, and the next case is virtual all the same', async () => {
    const { now } = Date;
    const own = () => 2e12;
    let cases = 0;
    try {
      await scenario(
        calling(() => ++cases === 10 && (Date.now = own)),
        dates,
        options,
      ).assert(isVirtual, few);
      expect(Date.now).toBe(own);
    } finally {
      Date.now = now;
    }
    expect(isHostReal()).toBe(true);
  });
});

test('checks that run side by side each have their own kind of globals', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.record({ virtualGlobals: fc.boolean(), promises: fc.boolean() }), { minLength: 2, maxLength: 4 }),
      async kinds => {
        const seen = await Promise.all(
          kinds.map(async kind => {
            const isEach = new Set();
            const subject = input => input.pipe(rx.tap(() => isEach.add(Date.now() < 1e9).add(Math.random !== random)));
            await forAllObservable(events, subject, {
              ...kind,
              virtualGlobals: kind.virtualGlobals && virtualGlobals,
            }).check(
              always(() => true),
              few,
            );
            return [...isEach];
          }),
        );
        expect(seen).toEqual(kinds.map(({ virtualGlobals }) => [virtualGlobals]));
        expect(isHostReal()).toBe(true);
      },
    ),
    { numRuns: 15, seed: 1 },
  ));
