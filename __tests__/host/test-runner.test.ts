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
const underOldJest = test => new TestRunner({ [Symbol('JEST_STATE_SYMBOL')]: { currentlyRunningTest: test } });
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

test('the running test is found under each jest, unless it may be another', () => {
  const [ours, other] = [{ errors: [] }, { errors: [1] }];
  const circus = test => ({ [Symbol('other')]: {}, [Symbol('JEST_STATE_SYMBOL')]: { currentlyRunningTest: test } });
  const exact = { expect: { getState: () => ({ currentTestIdentity: () => ours, currentTestName: 'a' }) } };
  expect(new TestRunner({ ...circus(other), ...exact })).toMatchObject({ jestTest: ours, testName: 'a' });
  expect(new TestRunner({ ...circus(ours), expect: { getState: () => ({}) } }).jestTest).toBe(ours);
  expect(new TestRunner(circus({ concurrent: true })).jestTest).toBeUndefined();
  for (const host of [{}, { expect: {} }])
    expect([new TestRunner(host).jestTest, new TestRunner(host).testName]).toEqual([undefined, undefined]);
});

test.each([
  ['adds an error', { errors: ['old'] }, { errors: ['old', 'timeout'] }, true],
  ['had one from an earlier try', { errors: ['old'] }, {}, false],
  ['ends a test that was to fail', { errors: [], failing: true }, { status: 'done' }, true],
  ['ends another', { errors: [] }, { status: 'done' }, false],
])('when a jest without events %s', (_, test, change, cancelled) => {
  const watch = new TestLifetime(underOldJest(test));
  Object.assign(test, change);
  expect(watch.cancelled).toBe(cancelled);
});

// `npm run compat` has these with vitest itself.
describe('under vitest', () => {
  const started = fields => ({ type: 'test', result: { state: 'run', startTime: 1 }, ...fields });
  const endTry = (test, state) => {
    test.result.state = state;
    return Promise.all(test.onFinished.splice(0).map(handler => handler())).then(() => (test.onFinished = undefined));
  };

  test('a failed try ends its checks and no later ones, and a soft failure none', async () => {
    const test = started();
    const first = new TestLifetime(underVitest(test));
    Object.assign(test.result, { state: 'fail', errors: ['soft'] });
    expect(first.cancelled).toBe(false);
    await endTry(test, 'fail');
    const second = new TestLifetime(underVitest(test));
    await endTry(test, 'pass');
    expect([first.cancelled, second.cancelled]).toEqual([true, false]);
  });

  test('a time-out ends them at once, but not those of afterEach', () => {
    const controller = new AbortController();
    const runner = underVitest(started({ context: controller }));
    const ofTest = new TestLifetime(runner);
    controller.abort();
    expect([ofTest.cancelled, new TestLifetime(runner).cancelled]).toEqual([true, false]);
  });

  test('a hook of a suite ends them by failing', () => {
    const suite = started({ type: 'suite', tasks: [{ type: 'test' }] });
    const ofBeforeAll = new TestLifetime(underVitest(suite));
    expect(ofBeforeAll.cancelled).toBe(false);
    suite.result.errors = ['timeout'];
    expect([ofBeforeAll.cancelled, new TestLifetime(underVitest(suite)).cancelled]).toEqual([true, false]);
  });

  test('concurrent tests must all be over', async () => {
    const file = started({ type: 'suite' });
    file.tasks = [1, 2].map(() => started({ concurrent: true, file }));
    const watch = new TestLifetime(underVitest(file.tasks[0]));
    await endTry(file.tasks[0], 'fail');
    expect(watch.cancelled).toBe(false);
    await endTry(file.tasks[1], 'pass');
    expect(watch.cancelled).toBe(true);
  });
});

describe('under jest', () => {
  test.each(['test_fn_failure', 'hook_failure'])('%s waits for that test alone, and adds its progress', async name => {
    const { handlers, start, send } = underJest();
    const [ours, other] = [{ errors: [] }, { errors: [] }];
    const [check, run, bystander] = [start(ours, 'Case 7.'), start(ours), start(other, 'Case 9.')];
    start(undefined, 'Of no test.');
    await send({ name: 'hook_start' });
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

  test('an error alone ends nothing, a test that was to fail does by throwing, and a retry begins anew', async () => {
    const { start, send } = underJest();
    const test = { errors: [], failing: true };
    const check = start(test, 'Case 7.');
    test.errors.push('uncaught');
    expect(check.watch.cancelled).toBe(false);
    test.errors = [];
    const handled = send({ name: 'test_fn_success', test });
    check.finish();
    await handled;
    expect([check.watch.cancelled, test.errors, warn.mock.calls]).toEqual([true, [], [['rxjs-ltl: Case 7.']]]);
    test.status = 'done';
    const late = start(test);
    await send({ name: 'test_start', test });
    expect([late.watch.cancelled, start(test).watch.cancelled]).toEqual([true, false]);
  });

  test('a beforeAll that fails ends its own checks alone', async () => {
    const { start, send } = underJest();
    const earlier = start(undefined);
    await send({ name: 'hook_start' });
    const own = start(undefined);
    const handled = send({ name: 'hook_failure' });
    own.finish();
    await handled;
    expect([earlier, own, start(undefined)].map(({ watch }) => watch.cancelled)).toEqual([false, true, false]);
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
    jest.spyOn(testRunner, 'follow').mockReturnValue(() => test.errors.length > 0);
    jest.spyOn(testRunner, 'reportsProgress', 'get').mockReturnValue(false);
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
    const watch = new TestLifetime(underOldJest(test));
    test.errors.push('timeout');
    expect(await stateOf(watch.during(Promise.resolve(identity)))).toBe('pending');
    expect(warn).not.toHaveBeenCalled();
  });
});
