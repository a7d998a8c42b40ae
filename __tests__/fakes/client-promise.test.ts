import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { explore, fakeClient, fakeService, rules, runObservable, scriptedClient } from 'rxjs-ltl';
import { worldBugs } from '../../examples';
import { refuteAndReplay, storyOf } from '../support/fakes';
import { useFolder } from '../support/folder';
import { casesUpTo, seedsUpTo } from '../support/long-run';

const path = useFolder();
const running = (callers, subject) =>
  runObservable({ client: scriptedClient(callers) }, ({ client }) => subject(client));
const serving = (callers, serve) => running(callers, client => client.promise(serve));
const sleep = ms => rx.firstValueFrom(rx.timer(ms));
const answered = rules.eachCallerAnswered(l => l.services.client);

test('each promise gives one outcome, and a rejection or an exception is one', async () => {
  const replies = { resolves: async () => 1, rejects: () => Promise.reject('no'), throws: () => JSON.parse('{') };
  const run = await serving(
    Object.keys(replies).map(request => ({ after: 2, request })),
    request => replies[request](),
  );
  expect(run.emissions).toStrictEqual([
    { id: 0, request: 'resolves', kind: 'value', value: 1 },
    { id: 1, request: 'rejects', kind: 'error', value: 'no' },
    { id: 2, request: 'throws', kind: 'error', value: expect.objectContaining({ name: 'SyntaxError' }) },
  ]);
  expect(storyOf(run).join()).toBe('started #0@2,completed #0@2,started #1@4,failed #1@4,started #2@6,failed #2@6');
  expect(run.letters[2].services.client.received).toEqual([{ id: 0, request: 'resolves', message: 1 }]);
});

test('callers come, abort and hear of their promise when a model on arrays says', () =>
  fc.assert(
    fc.asyncProperty(fakeClient(fc.integer({ min: 1, max: 5 })), async ({ callers }) => {
      const aborts = [];
      const run = await runObservable({ client: scriptedClient(callers) }, ({ client }, { scheduler }) =>
        client.promise((ms, { signal }) => {
          signal.addEventListener('abort', () => aborts.push(`cancelled@${scheduler.now()}`));
          return sleep(ms);
        }),
      );
      const [story, outcomes] = [[], []];
      let [tick, settled] = [0, 0];
      for (const { after, inside, request, leaveAfter } of callers) {
        const start = inside ? settled : (tick += after);
        const leaves = leaveAfter <= request;
        settled = start + request;
        story.push(`started@${start}`, leaves ? `cancelled@${start + leaveAfter}` : `completed@${settled}`);
        outcomes.push(`${settled} ${leaves || undefined}`);
      }
      const told = storyOf(run).map(line => line.replace(/ #\d+/, ''));
      const heard = run.letters.flatMap((l, tick) => l.output.map(({ aborted }) => `${tick} ${aborted}`));
      expect(told.sort()).toEqual(story.sort());
      expect(heard.sort()).toEqual(outcomes.sort());
      expect(aborts.sort()).toEqual(story.filter(line => line.startsWith('cancelled')));
    }),
    { seed: 1, numRuns: casesUpTo(300, 25) },
  ));

test('a rejection after the abort is shown, and is no failure of that caller', async () => {
  const run = await serving(
    [{ after: 0, request: 'a', leaveAfter: 3 }],
    (_, { signal }) => new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason))),
  );
  expect(run.emissions).toMatchObject([{ id: 0, kind: 'error', value: { name: 'AbortError' }, aborted: true }]);
  expect(storyOf(run)).toEqual(['started #0@0', 'cancelled #0@3']);
});

test('unsubscribing aborts those that wait, and no other', async () => {
  const signals = [];
  const serve = (ms, { signal }) => {
    signals.push(signal);
    return sleep(ms);
  };
  const callers = [1, 9].map(request => ({ after: 0, request }));
  await running(callers, client => client.promise(serve).pipe(rx.take(1)));
  expect(signals.map(({ aborted }) => aborted)).toEqual([false, true]);
});

test('a listener that throws on the abort fails the case', async () => {
  const serve = (_, { signal }) => new Promise(() => signal.addEventListener('abort', () => JSON.parse('{')));
  await expect(serving([{ after: 0, request: 1, leaveAfter: 1 }], serve)).rejects.toThrow('JSON');
});

test.each([
  [client => client.promise(), 'The argument of client.promise'],
  [client => client.promise(() => rx.of(1)), 'For an observable, write client(serve).'],
  [client => client.promise(() => {}), 'Return the promise, or make the function async.'],
  [client => client(async (_, { signal }) => signal), 'Write client.promise(serve).'],
  [client => rx.merge(client(rx.of), client.promise(sleep)), 'two functions to call at once'],
])('misuse %# gets its cure', (subject, cure) =>
  expect(running([{ after: 0, request: 1 }], subject)).rejects.toThrow(cure),
);

test('the signal cancels a call of a fake service', async () => {
  const { passed, explored } = await explore({ client: fakeClient(fc.nat()), api: fakeService(String) }, inputs =>
    inputs.client.promise(inputs.api.promise),
  ).check(answered, { seed: 1, numRuns: 20, warnings: 'fail' });
  expect(passed).toBe(true);
  expect(explored.ranges.api.cancellations).toEqual(explored.ranges.client.cancellations);
  expect(explored.ranges.api.cancellations.max).toBeGreaterThan(0);
});

test('a stranded caller is found with no options, and the report blames the one that left', async () => {
  const { check, faulty } = worldBugs.abortedWaiterStrandsNext;
  for (const seed of seedsUpTo(10)) {
    const { report } = await check(faulty, { seed });
    expect(report.replace(/\s+/g, ' ')).toMatch(/never got a value or an error.*aborted: true.*caller #\d left/);
  }
});

test('a failure that needs an abort is kept, drawn, and printed as a fixed test', async () => {
  const { counterexample, picture } = await refuteAndReplay({
    inputs: { client: fakeClient(fc.constant(5)) },
    subject: ({ client }) => client.promise(sleep),
    formula: rules.never(l => l.output.filter(({ aborted }) => aborted)),
    folder: path(),
  });
  expect(counterexample.client.callers).toEqual([{ after: 0, request: 5, leaveAfter: 0 }]);
  expect(picture).toContain('cancel #0');
});
