import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  explore,
  fakeClient,
  forAllObservable,
  prefixOf,
  rules,
  runObservable,
  scriptedClient,
} from 'rxjs-ltl';
import { refuteAndReplay, storyOf } from '../support/fakes';
import { useFolder } from '../support/folder';
import { casesUpTo } from '../support/long-run';

const path = useFolder();
const serving = (callers, serve) => runObservable({ client: scriptedClient(callers) }, ({ client }) => client(serve));

test('what each caller gets is the output', async () => {
  const replies = { of: () => rx.of(1), promise: async () => 2, throws: () => JSON.parse('{') };
  const run = await serving(
    Object.keys(replies).map(request => ({ after: 2, request })),
    request => replies[request](),
  );
  expect(run.emissions).toEqual([
    { id: 0, request: 'of', kind: 'value', value: 1 },
    { id: 0, request: 'of', kind: 'complete' },
    { id: 1, request: 'promise', kind: 'value', value: 2 },
    { id: 1, request: 'promise', kind: 'complete' },
    { id: 2, request: 'throws', kind: 'error', value: expect.objectContaining({ name: 'SyntaxError' }) },
  ]);
  expect(storyOf(run)).toEqual([
    'started #0@2',
    'completed #0@2',
    'started #1@4',
    'completed #1@4',
    'started #2@6',
    'failed #2@6',
  ]);
});

test('callers come and go when a model on arrays says', () =>
  fc.assert(
    fc.asyncProperty(fakeClient(fc.integer({ min: 1, max: 5 })), async ({ callers }) => {
      // Each gets a value after `request` ticks, and its completion as much later.
      const run = await serving(callers, ms => rx.concat(rx.timer(ms), rx.timer(ms).pipe(rx.ignoreElements())));
      const expected = [];
      let [tick, before] = [0, {}];
      for (const { after, inside, request, leaveAfter = Infinity } of callers) {
        const start = inside ? before[inside] : (tick += after);
        before = {};
        if (start === undefined) continue;
        const stays = leaveAfter === 'value' ? request : Math.min(leaveAfter, 2 * request);
        const completes = leaveAfter > 2 * request;
        if (leaveAfter === 'value' || leaveAfter > request) before.reply = start + request;
        if (completes) before.end = start + stays;
        expected.push(`started@${start}`, `${completes ? 'completed' : 'cancelled'}@${start + stays}`);
      }
      expect(
        storyOf(run)
          .map(event => event.replace(/ #\d+/, ''))
          .sort(),
      ).toEqual(expected.sort());
      expect(run.letters.at(-1).services.client.open).toBe(0);
    }),
    { seed: 1, numRuns: casesUpTo(200) },
  ));

test('callers are inputs: they keep the order of the keys, and leave when the output is dropped', async () => {
  const client = scriptedClient([
    { after: 3, request: 'a' },
    { after: 1, request: 'b' },
  ]);
  const subject = ({ client, stop }) => client(() => rx.NEVER).pipe(rx.takeUntil(stop));
  const stop = prefixOf({ 3: ['stop'] });
  expect(storyOf(await runObservable({ client, stop }, subject))).toEqual(['started #0@3', 'cancelled #0@3']);
  expect(storyOf(await runObservable({ stop, client }, subject))).toEqual([]);
});

test('a late caller is waited for beside a timer that never rests', async () => {
  const client = scriptedClient([{ after: 3_600_000, request: 'a' }]);
  const run = await runObservable({ client }, ({ client }) => ({ beats: rx.interval(1000), replies: client(rx.of) }));
  expect(run.emissions.replies).toHaveLength(2);
});

test('explore has callers leave on the edge of a long timer', async () => {
  const { counterexample, report } = await explore({ client: fakeClient(fc.constant('a')) }, ({ client }) =>
    client(() => rx.timer(60_000).pipe(rx.switchMap(() => rx.timer(60_000).pipe(rx.startWith('late'))))),
  ).check(
    rules.model(
      () => new Map(),
      (starts, { services: { client } }, time) => {
        for (const { id } of client.started) starts.set(id, time);
        return client.cancelled.every(({ id }) => time - starts.get(id) <= 60_000);
      },
    ),
    { seed: 1 },
  );
  expect(counterexample.client.callers).toEqual([{ after: 0, request: 'a', leaveAfter: 60_001 }]);
  expect(report.replace(/\s+/g, ' ')).toContain('If that cannot happen, set leaves: false.');
});

describe('a caller inside a reply', () => {
  const subject = ({ client }) => {
    let depth = 0;
    return client(() => new rx.Observable(caller => (caller.next(++depth), depth--, caller.complete())));
  };
  const formula = always(l => l.output.every(reply => reply.value !== 2));

  test.each([
    ['explore', explore],
    ['forAllObservable', forAllObservable],
  ])('is found, shrunk, told, drawn and kept under %s', async (_, search) => {
    const inputs = { client: fakeClient(fc.nat()) };
    const { counterexample, notes, picture } = await refuteAndReplay({
      inputs,
      subject,
      formula,
      folder: path(),
      search,
    });
    expect(counterexample.client.callers).toEqual([
      { after: 0, request: 0 },
      { inside: 'reply', request: 0 },
    ]);
    expect(notes).toContain(
      'caller #1 called from inside the reply to #0. If that cannot happen, set reentrant: false.',
    );
    expect(notes).not.toContain('minGap');
    expect(picture).toContain('call #1 (2 open)');
  });

  test('is ruled out by its option, as leaving is', () =>
    explore({ client: fakeClient(fc.nat(), { reentrant: false, leaves: false }) }, subject).assert(
      always(l => l.output.every(reply => reply.value !== 2) && l.services.client.cancelled.length === 0),
      { warnings: 'fail' },
    ));
});

test('misuse names its cure', async () => {
  const one = [{ after: 0, request: 'a' }];
  expect(() => fakeClient(['a'])).toThrow('fakeClient: the generator');
  expect(() => fakeClient(fc.nat(), { initial: fc.nat() })).toThrow('unknown option');
  expect(() => scriptedClient([{ inside: 'reply', request: 1 }])).toThrow('no reply yet');
  expect(() => scriptedClient([{ request: 1 }])).toThrow('one of after and inside');
  await expect(serving(one, () => 5)).rejects.toThrow('Wrap a plain value in of()');
  await expect(serving(one, rx.of(1))).rejects.toThrow('must be a function');
  await expect(
    runObservable({ client: scriptedClient(one) }, ({ client }) => rx.merge(client(rx.of), client(rx.of))),
  ).rejects.toThrow('add a second fakeClient');
});

test('a client whose result is not subscribed to is warned of', async () => {
  const { warnings } = await explore({ client: fakeClient(fc.nat()) }, ({ client }) => (client(rx.of), rx.of(1))).check(
    always(l => l.output.length < 2),
  );
  expect(warnings.map(({ code }) => code)).toEqual(['unsubscribed-input']);
});
