/* global afterAll, afterEach, beforeAll, beforeEach, describe, expect, jest, setTimeout, test */
// Run by jest and by vitest. Many of these tests time out; each whose title begins with "must" has to pass.
const fc = require('fast-check');
const { delay } = require('rxjs');
const { always, explore, runObservable, streamGen } = require('rxjs-ltl');

const isJest = typeof jest !== 'undefined';
const SHORT = 150;
const sleep = ms => new Promise(resolve => setTimeout(resolve, ms));

let cases = 0;
const scenario = explore(streamGen.events(fc.nat()), source => (cases++, source));
const anything = always(() => true);
const endless = () => scenario.assert(anything, { numRuns: Infinity });
const isQuiet = async () => {
  const before = cases;
  await sleep(50);
  expect(cases).toBe(before);
};
const runs = async () => expect((await runObservable([[1]], delay(1))).emissions).toEqual([1]);

function stopsAfter(name, define) {
  describe(name, define);
  test(`must be quiet after ${name}`, isQuiet);
}

const failing = isJest ? test.failing : test.fails;
stopsAfter('a time-out', () => test('overruns', endless, SHORT));
stopsAfter('an expected failure', () => failing('must overrun', endless, SHORT));
stopsAfter('a property', () =>
  failing('must overrun', () => fc.assert(scenario.property(anything), { numRuns: Infinity }), SHORT),
);
stopsAfter('an exception beside it', () => test('throws', () => Promise.all([endless(), Promise.reject(new Error())])));
for (const [name, hook] of Object.entries({ beforeAll, beforeEach, afterEach, afterAll }))
  stopsAfter(name, () => {
    hook(endless, SHORT);
    test('has the hook', () => undefined);
  });

stopsAfter('retries', () => {
  let tries = 0;
  const flaky = async () => {
    if (++tries < 3) await Promise.all([endless(), Promise.reject(new Error())]);
    await isQuiet();
    await runs();
  };
  if (isJest) jest.retryTimes(2);
  if (isJest) test('must pass at the third try', flaky);
  else test('must pass at the third try', { retry: 2 }, flaky);
  if (isJest) test('overruns each time', endless, SHORT);
  else test('overruns each time', { retry: 2, timeout: SHORT }, endless);
});

stopsAfter('concurrent tests', () => {
  const longerCheck = () => scenario.assert(anything, { numRuns: Infinity, interruptAfterTimeLimit: 10 * SHORT });
  test.concurrent('must outlive a neighbour', longerCheck);
  test.concurrent('overruns', endless, SHORT);
  test.concurrent('must outlive an earlier neighbour', longerCheck);
});

describe('a run that outlasts its hook', () => {
  let running;
  beforeAll(() => void (running = runObservable([[1]], async source => (await sleep(3 * SHORT), source))));
  test('is not ended by this failure', () => Promise.reject(new Error()));
  test('must be there for a later test', async () => expect((await running).emissions).toEqual([1]));
});

describe('afterEach', () => {
  let hasRun = false;
  afterEach(() => runs().then(() => (hasRun = true)));
  test('overruns', endless, SHORT);
  test('must have been able to run a case', () => expect(hasRun).toBe(true));
});

if (isJest)
  stopsAfter('a test that starts a check after its time-out', () => {
    test('sleeps', () => sleep(20).then(endless), 1);
    test('waits', () => sleep(40));
  });
else {
  let hasEnded = false;
  test('fails softly during a run', async () => {
    await runObservable([[1]], source => (expect.soft(1).toBe(2), source));
    await runs();
    hasEnded = true;
  });
  test('must have let that run end', () => expect(hasEnded).toBe(true));
}
