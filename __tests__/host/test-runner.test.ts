import * as fc from 'fast-check';
import { identity } from 'rxjs';
import { always, forAllObservable } from 'rxjs-ltl';
import { TestRunner, testRunner } from '../../src/host/test-runner';
import { TestLifetime } from '../../src/host/test-lifetime';

let warn;
beforeEach(() => (warn = jest.spyOn(console, 'warn').mockImplementation()));
afterEach(() => jest.restoreAllMocks());

const turn = () => new Promise(resolve => setImmediate(resolve));
const stateOf = promise => Promise.race([promise.then(() => 'settled'), turn().then(() => 'pending')]);
const underVitest = current => new TestRunner({ __vitest_worker__: { current } });

function underJest() {
  const [handlers, state] = [[], { currentlyRunningTest: undefined }];
  const runner = new TestRunner({ [Symbol.for('EVENT_HANDLERS')]: handlers, [Symbol('JEST_STATE_SYMBOL')]: state });
  const start = (test, progress?) => {
    const { promise, resolve } = deferred();
    state.currentlyRunningTest = test;
    const watch = new TestLifetime(runner);
    return { watch, finish: resolve, outcome: watch.during(promise, progress && (() => progress)) };
  };
  return { handlers, start, send: event => handlers[0](event) };
}

function deferred() {
  let resolve;
  return { promise: new Promise(given => (resolve = given)), resolve };
}

test('the running test is found under each runner, unless it may be another', () => {
  const [ours, other] = [{ errors: [] }, { errors: [1] }];
  const circus = test => ({ [Symbol('other')]: {}, [Symbol('JEST_STATE_SYMBOL')]: { currentlyRunningTest: test } });
  const exact = { expect: { getState: () => ({ currentTestIdentity: () => ours, currentTestName: 'a' }) } };
  expect(new TestRunner({ ...circus(other), ...exact })).toMatchObject({ test: ours, testName: 'a' });
  expect(new TestRunner({ ...circus(ours), expect: { getState: () => ({}) } }).test).toBe(ours);
  expect(underVitest(ours).test).toBe(ours);
  expect(new TestRunner(circus({ concurrent: true })).test).toBeUndefined();
  for (const host of [{}, { expect: {} }])
    expect([new TestRunner(host).test, new TestRunner(host).testName]).toEqual([undefined, undefined]);
});

test.each([
  ['jest adds an error', { errors: ['old'] }, { errors: ['old', 'timeout'] }, true],
  ['jest had one from an earlier try', { errors: ['old'] }, {}, false],
  ['vitest fails it', { type: 'test', result: { state: 'run' } }, { result: { state: 'fail' } }, true],
  ['vitest goes on', { type: 'test', result: { state: 'run' } }, {}, false],
  ['vitest has no result yet', { type: 'test' }, {}, false],
  ['vitest retries it', { type: 'test', result: { state: 'fail' } }, {}, false],
  ['vitest fails a suite', { type: 'suite' }, { result: { state: 'fail' } }, false],
])('when %s', (_, test, change, cancelled) => {
  const watch = new TestLifetime(underVitest(test));
  Object.assign(test, change);
  expect(watch.cancelled).toBe(cancelled);
});

describe('under jest', () => {
  test.each(['test_fn_failure', 'hook_failure'])('%s waits for that test alone, and adds its progress', async name => {
    const { handlers, start, send } = underJest();
    const [ours, other] = [{ errors: [] }, { errors: [] }];
    const [check, run, bystander] = [start(ours, 'Case 7.'), start(ours), start(other, 'Case 9.')];
    start(undefined, 'Of no test.');
    await send({ name: 'test_done', test: ours });
    await send({ name });
    ours.errors.push('timeout');
    const handled = send({ name, test: ours });
    expect(await stateOf(handled)).toBe('pending');
    [check, run].forEach(({ finish }) => finish());
    await handled;
    expect(ours.errors.slice(1).map(({ message, stack }) => [message, stack])).toEqual([['Case 7.', 'Case 7.']]);
    expect(await stateOf(check.outcome)).toBe('pending');
    bystander.finish('result');
    expect([await bystander.outcome, other.errors, handlers.length]).toEqual(['result', [], 1]);
    expect(warn).not.toHaveBeenCalled();
  });

  test('the end of the file stops whatever was not awaited, and says so', async () => {
    const { start, send } = underJest();
    const done = start({ errors: [] }, 'Done.');
    done.finish();
    await done.outcome;
    const left = [start({ errors: [] }, 'Case 7.'), start(undefined)];
    const handled = send({ name: 'run_finish' });
    expect(left.map(({ watch }) => watch.cancelled)).toEqual([true, true]);
    left.forEach(({ finish }) => finish());
    await handled;
    expect(warn.mock.calls.flat()).toEqual([
      expect.stringMatching(/^rxjs-ltl: Case 7\. Its test file had ended: await it/),
      expect.stringMatching(/^rxjs-ltl: A run was stopped\. Its test file/),
    ]);
  });
});

describe('a check whose test times out under a runner without events', () => {
  async function progressAt(cases, holds, options) {
    const test = { errors: [] };
    jest.spyOn(testRunner, 'test', 'get').mockReturnValue(test);
    jest.spyOn(testRunner, 'listen').mockImplementation();
    jest.replaceProperty(testRunner, 'waits', false);
    let started = 0;
    const subject = source => (++started > cases && test.errors.push('timeout'), source);
    const streams = fc.integer({ min: 1000, max: 9999 }).map(n => [[n]]);
    const outcome = forAllObservable(streams, subject).check(
      always(() => holds),
      { seed: 4, ...options },
    );
    for (let turns = 0; turns < 200 && warn.mock.calls.length === 0; turns++) await turn();
    expect([await stateOf(outcome), started]).toEqual(['pending', cases + 1]);
    return warn.mock.calls.join();
  }

  test.each([
    [true, { numRuns: 50 }, 'was stopped after 1 case of 50 with seed 4; none had failed.'],
    [true, { numRuns: Infinity }, 'was stopped after 1 case with seed 4; none had failed.'],
  ])('prints how far it got (%#)', async (holds, options, progress) =>
    expect(await progressAt(1, holds, options)).toBe(
      `rxjs-ltl: The property ${progress} Give the test more time, or lower numRuns.`,
    ),
  );

  test('prints the smallest failing case so far, its replay, and how to allow more time', async () =>
    expect(await progressAt(2, false, {})).toMatch(
      /failed on case 1: the formula is false[^]*input +1000\n[^]*test\(name, body, 60_000\)[^]*Replay: { seed: 4, path: "0:0" }/,
    ));

  test('a fixed run has nothing to print', async () => {
    const test = { errors: [] };
    const watch = new TestLifetime(underVitest(test));
    test.errors.push('timeout');
    expect(await stateOf(watch.during(Promise.resolve(identity)))).toBe('pending');
    expect(warn).not.toHaveBeenCalled();
  });
});
