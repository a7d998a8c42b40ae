import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { explore, fakeClient, fakeConnection, rules, streamGen } from 'rxjs-ltl';
import { recordsOf } from '../support/inputs';
import { paste } from '../support/paste';
import { beside, inputs, outputs } from '../support/restless-subjects';

// Each has far more events than 3, so only a case that ends early shows that the third is missed.
const many = { minGap: 10, maxGap: 20, maxEvents: 200 };
const numbers = streamGen.numbered(streamGen.events(fc.nat(), many));
const missingThird = rx.filter((_, index) => index !== 2);
const shown = options =>
  rules.settles(
    l => l.latest.output,
    l => l.latest.input,
    options,
  );
const options = { numRuns: 1, seed: 3 };

test.each([
  ['at rest', missingThird, shown()],
  ['beside a heartbeat', beside(7, missingThird), shown()],
  ['before a deadline has run out', missingThird, shown({ within: { ms: 100 } })],
])('damage that the next event repairs is found %s', async (_, subject, rule) => {
  const { counterexample, counts } = await explore(numbers, subject).check(rule, { ...options, endOnFailure: true });
  expect([recordsOf(counterexample).length, counts]).toEqual([3, { true: 0, false: 1, inconclusive: 0 }]);
});

test('it is shrunk, replays by its path, and fails as a fixed test', async () => {
  const scenario = explore(numbers, missingThird);
  const reporter = jest.fn();
  const { path, snippet, counterexample } = await scenario.check(shown(), { ...options, reporter });
  expect(recordsOf(counterexample).map(({ value }) => value)).toEqual([0, 0, 0]);
  expect(reporter.mock.calls[0][0].counterexamplePath).toBe(path);
  expect((await scenario.check(shown(), { ...options, path })).snippet).toBe(snippet);
  await expect(paste(snippet, { subject: missingThird, formula: shown() })).rejects.toThrow('settles');
});

test("a client's callers and a connection's messages end early too", async () => {
  const client = fakeClient(fc.nat(), { ...many, leaves: false, reentrant: false });
  const served = explore({ client }, ({ client }) => client(rx.of).pipe(rx.filter(({ id }) => id !== 2)));
  const lastCaller = rules.settles(
    l => l.latest.output?.id,
    l => l.latest.services.client.started?.id,
  );
  const socket = fakeConnection(fc.noBias(fc.nat()), { minGap: 10, maxGap: 20, maxMessages: 500, closes: false });
  const fed = explore({ socket }, ({ socket }) => socket().pipe(missingThird));
  const lastMessage = rules.settles(
    l => l.latest.output,
    l => l.latest.services.socket.received?.message,
  );
  const once = { ...options, endOnFailure: true };
  expect((await served.check(lastCaller, once)).counterexample.client.callers).toHaveLength(3);
  expect((await fed.check(lastMessage, once)).counterexample.socket.actions).toHaveLength(3);
});

test('the shorter case keeps minEvents and its ending, so what is right for those passes', async () => {
  const atLeastFour = streamGen.numbered(streamGen.events(fc.nat(), { ...many, minEvents: 4, maxEvents: 9 }));
  await explore(atLeastFour, missingThird).assert(shown(), { numRuns: 20, warnings: 'fail' });

  const subject = jest.fn(rx.pipe(rx.toArray(), rx.mergeAll()));
  const completing = streamGen.thenComplete(streamGen.events(fc.nat(), { minGap: 1, maxEvents: 9 }));
  const { counts } = await explore(completing, subject).check(rules.eachAnswered(inputs, outputs));
  // Ten pilots, and ten early endings.
  expect([counts.true, subject.mock.calls.length]).toEqual([100, 120]);
});

test('what only afterEach clears away does not fail the shorter case', async () => {
  let seen = [];
  const atTheEnd = source =>
    source.pipe(
      rx.tap(n => seen.push(n)),
      rx.toArray(),
      rx.mergeMap(() => seen),
    );
  const completing = streamGen.thenComplete(streamGen.events(fc.nat(), { minGap: 1, minEvents: 1, maxEvents: 9 }));
  const plugins = [fc.afterEach(() => void (seen = []))];
  await explore(completing, atTheEnd).assert(
    rules.computes(inputs, outputs, all => all),
    { numRuns: 10, plugins },
  );
});
