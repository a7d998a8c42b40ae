import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  bind,
  eventually,
  explore,
  fakeService,
  forAllDStream,
  forAllObservable,
  implies,
  next,
  or,
  runObservable,
  scriptedService,
  streamGen,
} from 'rxjs-ltl';

const yes = () => true;
const anything = always(yes);
const emits = l => l.output.length > 0;
const two = fc.constant([[1], [2]]);
const digits = streamGen.events(fc.nat(9), { minEvents: 2 });
const capturedTimeout = setTimeout;
const dropping = always(bind(l => l.input.every(() => eventually(emits))));
const endless = source => rx.merge(source, rx.interval(1));

/** A generator of these inputs, in turn. */
function inTurn(...inputs) {
  let next = 0;
  return fc.constant(null).map(() => inputs[next++ % inputs.length]);
}

async function warningsOf(scenario, formula, options = {}) {
  const { warnings } = await scenario.check(formula, { numRuns: 4, ...options });
  return warnings.map(({ code, message }) => `${code}: ${message.split('\n').slice(0, 2).join(' | ')}`);
}
const codesOf = async (...given) => (await warningsOf(...given)).map(text => text.split(':')[0]);

let warn;
beforeEach(() => (warn = jest.spyOn(console, 'warn').mockImplementation()));
afterEach(() => warn.mockRestore());

test('each warning has a cause and a cure', async () => {
  const copying = forAllObservable(two, rx.identity);
  const bounded = { maxBusyTicks: 2 };
  expect([
    ...(await warningsOf(copying, yes)),
    ...(await warningsOf(copying, dropping)),
    ...(await warningsOf(copying, always(implies(() => false, yes)))),
    ...(await warningsOf(
      forAllObservable(two, () => rx.NEVER),
      anything,
    )),
    ...(await warningsOf(
      forAllObservable({ a: two, b: two }, ({ a }) => a),
      anything,
    )),
    ...(await warningsOf(
      forAllDStream(fc.constant([]), () => rx.NEVER),
      anything,
    )),
    ...(await warningsOf(forAllObservable(digits, rx.debounceTime(300)), anything)),
    ...(await warningsOf(forAllObservable(two, endless, bounded), anything, { numRuns: 1 })),
    ...(await warningsOf(
      explore(two, endless, bounded),
      eventually(() => false),
    )),
  ]).toMatchSnapshot();
});

describe('inconclusive cases', () => {
  const [long, short, empty, other] = [[[1], [1]], [[1]], [[], []], [[2], [2]]];
  const followed = always(
    implies(l => l.input.includes(1), yes),
    2,
  );
  const warningsOn = (inputs, formula = followed, options = {}) =>
    warningsOf(forAllDStream(inTurn(...inputs), rx.identity), formula, { numRuns: inputs.length, ...options });

  test('are in doubt when they are more than half', async () => {
    expect(await warningsOn([long, short, long, short])).toEqual([]);
    expect(await warningsOn([short, long, short])).toEqual([
      "mostly-inconclusive: 2 of 3 cases ended before the formula was decided. | Add quietTicks, generate longer streams, or pass inconclusive: 'pass'.",
    ]);
    expect(await warningsOn([short, long, short], followed, { inconclusive: 'pass' })).toEqual([]);
  });

  test.each([
    ['met no premise', [short, other, other], followed],
    ['had no records', [short, empty, empty], always(yes, 2)],
  ])('or when the true ones %s', async (_, inputs, formula) =>
    expect(await warningsOn(inputs, formula)).toEqual([
      expect.stringContaining('1 of 3 cases ended before the formula was decided, and the others exercised nothing.'),
    ]),
  );

  test('are reported with the last of them, and with the other warnings', async () => {
    const scenario = forAllDStream(inTurn([[1], [1]], [[1]]), () => rx.NEVER);
    const { report } = await scenario.check(next(yes, 5), { numRuns: 2 });
    expect(report).toMatch(/the longest had 2\.[^]*\[no-output\]/);
    expect(report).not.toContain('mostly-inconclusive');
  });
});

test('a failure for warnings has those that caused it under Why, and the rest under Notes', async () => {
  const scenario = forAllObservable(two, rx.ignoreElements());
  const outline = async (formula, options) =>
    (await scenario.check(formula, { numRuns: 2, ...options })).report.match(/^Property.*|^\w+:|^ {2}\S+/gm).join(' ');
  const vacuousOnes = always(implies(() => false, yes));
  const start = 'Property failed after 2 cases (2 true, 0 inconclusive):';
  expect(await outline(vacuousOnes, { vacuous: 'fail' })).toBe(
    `${start} it passed vacuously. Why:   [vacuous] Notes:   [no-output] Replay:`,
  );
  expect(await outline(vacuousOnes, { warnings: 'fail' })).toBe(
    `${start} its pass is in doubt. Why:   [vacuous]   [no-output] Replay:`,
  );
  expect(await outline(anything, { vacuous: 'fail', warnings: 'fail', allow: ['no-output'] })).toBe(
    'Property passed 2 cases (2 true, 0 inconclusive), with seed 1.',
  );
});

describe('an effect without output', () => {
  const api = fc.constant(scriptedService(String, []));
  const effect = ({ ids, save }) => ids.pipe(rx.mergeMap(save), rx.ignoreElements());
  const codes = (formula, ids = two) =>
    codesOf(forAllObservable({ ids, save: api, idle: api }, effect, { allow: ['unused-fake'] }), formula);

  test('is in doubt if the formula reads outputs in any way', async () => {
    for (const part of ['latest', 'events'])
      expect(await codes(always(l => part in l && !!l[part]))).toEqual(['no-output']);
  });

  test('is judged by its busiest case, in which any service may have been called', async () => {
    expect(await codes(anything, inTurn([[1]], [[]]))).toEqual([]);
    expect(await codes(anything, fc.constant([[]]))).toEqual(['no-output']);
  });
});

describe('a timer out of reach', () => {
  const timerOf = async (inputs, subject, options?, explores = false) =>
    (await warningsOf((explores ? explore : forAllObservable)(inputs, subject), anything, options))
      .join()
      .match(/timer of (.*?);/)?.[1];
  const timeouts =
    (...durations) =>
    source =>
      rx.merge(source, ...durations.map(ms => source.pipe(rx.debounceTime(ms))));
  const calling =
    guard =>
    ({ ids, api }) =>
      ids.pipe(rx.mergeMap(id => api(id).pipe(guard)));
  const inFirst =
    (cases, operator, others = rx.identity) =>
    source =>
      (cases-- > 0 ? operator : others)(source);

  test('is the one that most cases set, or else the shortest', async () => {
    expect(await timerOf(digits, timeouts(900, 300, 600))).toBe('300 ms');
    expect(await timerOf(digits, inFirst(3, timeouts(300, 900), timeouts(900)))).toBe('900 ms');
    expect(await timerOf(digits, inFirst(3, timeouts(900, 300), timeouts(900)))).toBe('900 ms');
  });

  test('must be set in three cases, or in all', async () => {
    expect(await timerOf(digits, inFirst(2, timeouts(300)))).toBeUndefined();
    expect(await timerOf(digits, inFirst(3, timeouts(300)))).toBe('300 ms');
    expect(await timerOf(digits, timeouts(300), { numRuns: 1 })).toBe('300 ms');
  });

  test('must be longer than every gap, and fit a real timer', async () => {
    const fixed = fc.constant([[1], ...Array(299).fill([]), [2]]);
    const timer = ms =>
      timerOf({ digits, fixed, lone: fc.constant([[1]]) }, all => timeouts(ms)(rx.merge(...Object.values(all))));
    expect([await timer(300), await timer(301), await timer(2 ** 31 - 1), await timer(2 ** 31)]).toEqual([
      undefined,
      '301 ms',
      expect.any(String),
      undefined,
    ]);
  });

  test('is no doubt if the user bounded the gaps, or there were none', async () => {
    expect(await timerOf(streamGen.events(fc.nat(), { minEvents: 2, maxGap: 5 }), timeouts(300))).toBeUndefined();
    expect(await timerOf(streamGen.events(fc.nat(), { minEvents: 1, maxEvents: 1 }), timeouts(300))).toBeUndefined();
  });

  test('is a doubt about default latencies only if it never fired', async () => {
    const [open, bounded] = [{}, { maxLatency: 10 }].map(options => ({ ids: two, api: fakeService(String, options) }));
    expect(await timerOf(open, calling(rx.timeout(300)))).toBe('300 ms');
    expect(await timerOf(open, inFirst(1, calling(rx.delay(300)), calling(rx.timeout(300))))).toBeUndefined();
    expect(await timerOf(bounded, calling(rx.timeout(300)))).toBeUndefined();
  });
});

test('a delay that is allowed to overflow does not fail its case', async () => {
  const scenario = explore(two, rx.delay(2 ** 31));
  const passes = async allow => (await scenario.check(anything, { numRuns: 1, allow })).passed;
  expect([await passes([]), await passes(['long-delay'])]).toEqual([false, true]);
});

describe('single cases', () => {
  const printed = () => warn.mock.calls.splice(0).map(([text]) => text.match(/^rxjs-ltl.*|\[[a-z-]+\]/gm).join(' '));
  const realFrom = first => source => (first-- <= 0 && clearTimeout(capturedTimeout(yes, 1)), source);
  const under = (subject, formula, numRuns, options?) =>
    fc.assert(forAllObservable(two, subject, { virtualGlobals: true }).property(formula, options), {
      numRuns,
      endOnFailure: true,
    });

  test('property() prints each code once, and an unused formula with the hundredth case', async () => {
    const opening = 'rxjs-ltl: A case of the property is in doubt.';
    await under(rx.identity, dropping, 99);
    expect(printed()).toEqual([]);
    await under(rx.identity, dropping, 100);
    expect(printed()).toEqual([`${opening} [unused-formula]`]);
    await under(realFrom(1), yes, 3);
    expect(printed()).toEqual([`${opening} [first-tick-only]`, `${opening} [real-work]`]);
  });

  test('property() looks for real work in every case', async () => {
    await under(realFrom(0), anything, 1, { allow: ['real-work'] });
    let cases = 0;
    const tenth = source => realFrom(cases++ % 10 === 9 ? 0 : 1)(source);
    await under(tenth, anything, 10);
    expect(printed()).toEqual(['rxjs-ltl: A case of the property is in doubt. [real-work]']);
    const { cause } = await under(tenth, anything, 10, { warnings: 'fail' }).catch(error => error);
    expect(cause.message).toMatch(/^A case of the property is in doubt\.[^]*\[real-work\]/);
  });

  test('a fixed run prints each message once in a test, on one line', async () => {
    // The name is what tells tests apart.
    expect.setState({ currentTestName: `fixed runs ${process.hrtime.bigint()}` });
    const run = await runObservable([[1], [2]], realFrom(0), { virtualGlobals: true });
    expect(printed()).toEqual(['rxjs-ltl: The run is in doubt. [real-work]']);
    run.assert(or(yes, yes));
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/doubt\.\n {2}\[first-tick-only\] .* only\. Wrap it.*$/)]]);
  });
});
