import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  explore,
  failWith,
  fakeService,
  forAllObservable,
  operatorLaws,
  rules,
  scriptedClient,
  scriptedClock,
  scriptedConnection,
  scriptedUser,
  streamGen,
} from 'rxjs-ltl';

const anything = always(() => true);

describe('explored', () => {
  test('leaves out what was still to come when the rule was decided', async () => {
    const inputs = {
      first: fc.constant([[1], [], [2]]),
      client: fc.constant(
        scriptedClient([
          { after: 0, request: 1 },
          { after: 9, request: 2 },
        ]),
      ),
      user: fc.constant(
        scriptedUser([
          { after: 0, choice: 1 },
          { after: 9, choice: 1 },
        ]),
      ),
      clock: fc.constant(scriptedClock([{ after: 9, jump: 5 }])),
    };
    const subject = ({ first, client, user }) =>
      rx.merge(
        first,
        client(rx.of),
        user(() => [1]),
      );
    const { explored } = await explore(inputs, subject).check(l => l.output.length > 0, { seed: 1, numRuns: 3 });
    const { first, client, user, clock } = explored.ranges;
    expect([first.events.max, client.events.max, user.events.max, clock.faults.max]).toEqual([1, 1, 1, 0]);
  });

  test('has what happened at each fake, and the report a table of it', async () => {
    const inputs = {
      ids: fc.constant([[1], [2], [3, 4]]),
      api: fakeService(id => (id === 4 ? failWith('no') : id), { minLatency: 5, maxLatency: 5 }),
    };
    const subject = ({ ids, api }) =>
      ids.pipe(
        rx.mergeMap(id => api(id).pipe(rx.takeUntil(id === 1 ? rx.timer(3) : rx.NEVER))),
        rx.catchError(() => rx.EMPTY),
      );
    const { explored, report } = await explore(inputs, subject).check(anything, { seed: 1, numRuns: 3 });
    const exactly = n => ({ min: n, max: n });
    expect(explored.ranges.api).toEqual({
      calls: exactly(4),
      failures: exactly(1),
      cancellations: exactly(1),
      open: exactly(4),
      latencies: exactly(5),
    });
    expect(explored.longTimers).toEqual([3]);
    expect(report.split('\n').slice(3)).toEqual([
      "  The subject's timers: 3 ms.",
      '  No gap was as long as its timers of 3 ms.',
      '       events  gaps',
      '  ids  4       0 ms to 1 ms',
      '       calls  failed  cancelled  open  latencies',
      '  api  4      1       1          4     5 ms',
    ]);
  });

  test('counts the messages of a connection', async () => {
    const socket = fc.constant(
      scriptedConnection(
        [],
        [1, 2].map(message => ({ after: 1, message })),
      ),
    );
    const { explored } = await explore({ socket }, ({ socket }) => socket()).check(anything, { numRuns: 1 });
    expect(explored.ranges.socket.messages).toEqual({ min: 2, max: 2 });
  });
});

describe('mustReach', () => {
  const single = streamGen.events(fc.noBias(fc.nat(29)), { minEvents: 1, maxEvents: 1 });
  const numbers = forAllObservable(single, rx.identity);
  const is = n => l => l.output.includes(n);
  const casesOf = ({ counts }) => counts.true + counts.false;

  async function valuesOf(options) {
    const values = [];
    await forAllObservable(
      single,
      rx.tap(value => values.push(value)),
    ).check(anything, options);
    return values;
  }

  test('counts the cases that had each situation', async () => {
    const options = { seed: 1, numRuns: 20 };
    const mustReach = { even: l => l.output.filter(n => n % 2 === 0), any: l => l.input };
    const result = await numbers.check(anything, { ...options, mustReach });
    const even = (await valuesOf(options)).filter(n => n % 2 === 0).length;
    expect([result.passed, casesOf(result), result.reached]).toEqual([true, 20, { even, any: 20 }]);
    expect(result.report).toMatch(/mustReach +cases\n +even +\d+\n +any +20/);
  });

  test('goes on with the cases that a longer search would have, and a failure among those replays', async () => {
    const values = await valuesOf({ seed: 1, numRuns: 30 });
    const at = values.findLastIndex((value, index) => values.indexOf(value) === index);
    const options = { seed: 1, numRuns: 3, mustReach: { late: is(values[at]) } };
    const reporter = jest.fn();
    const result = await numbers.check(anything, { ...options, reporter });
    expect(at).toBeGreaterThan(10);
    expect([result.passed, casesOf(result)]).toEqual([true, 3 * Math.ceil((at + 1) / 3)]);
    expect(reporter.mock.calls).toMatchObject([[{ numRuns: casesOf(result) }]]);

    const rule = rules.never(is(values[at]));
    const failed = await numbers.check(rule, options);
    const replayed = await numbers.check(rule, { ...options, path: failed.path });
    expect(failed.path.split(':')[0]).toBe(`${at}`);
    expect([replayed.counterexample, replayed.reached]).toEqual([failed.counterexample, undefined]);
  });

  test('fails after ten times the cases, and neither examples nor pilots count', async () => {
    const mustReach = { thirty: is(30), some: l => l.output };
    const result = await explore(single, rx.identity).check(anything, { numRuns: 2, examples: [[[[30]]]], mustReach });
    expect([result.passed, casesOf(result), result.reached]).toEqual([false, 20, { thirty: 0, some: 19 }]);
    expect(result.report).toContain('no case reached "thirty".');
  });

  test('sees what never sees: single events, quiet counts, and the subject as it is then', async () => {
    let state;
    const scenario = forAllObservable(fc.constant([[1, 2]]), input =>
      input.pipe(
        rx.tap(() => (state = 'busy')),
        rx.takeUntil(rx.timer(5)),
        rx.mergeWith(rx.NEVER),
        rx.finalize(() => (state = 'over')),
      ),
    );
    const mustReach = { two: l => l.output.length > 1, left: l => l.subscribers === 0, busy: () => state === 'busy' };
    const { reached, report } = await scenario.check(anything, { numRuns: 1, mustReach });
    expect(reached).toEqual({ two: 0, left: 10, busy: 10 });
    expect(report).toContain('[one-event-at-a-time] mustReach: "two"');
  });

  test('a wrong use is an error', async () => {
    const check = mustReach => numbers.check(anything, { mustReach });
    const mustReach = { one: is(1) };
    await expect(check(is(1))).rejects.toThrow('mustReach must be an object of functions');
    await expect(check({ one: true })).rejects.toThrow('mustReach: "one" must be a function');
    await expect(check({ one: l => l.ouput })).rejects.toThrow('Did you mean l.output?');
    await expect(check({ one: l => l.ouput.length > 0 })).rejects.toThrow('mustReach: "one" threw');
    await expect(operatorLaws(fc.nat(), () => rx.identity).check({ mustReach })).rejects.toThrow(
      'cannot take mustReach',
    );
    expect(() => numbers.property(anything, { mustReach })).toThrow('property cannot take mustReach');
    expect(() => explore(single, rx.identity, { mustReach })).toThrow('Pass it to assert');
  });
});

test.each([fc.nat(), fc.constantFrom('a', 'b'), fc.record({ limit: fc.nat() }), 3])(
  'a setting among the inputs is pointed to test.each: %#',
  async limit => {
    const run = async () => explore({ query: streamGen.events(fc.nat()), limit }, ({ query }) => query).check(anything);
    await expect(run()).rejects.toThrow(/the input limit[^]*test\.each/);
  },
);
