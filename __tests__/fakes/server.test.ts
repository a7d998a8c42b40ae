import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  explore,
  failWith,
  fakeServer,
  forAllObservable,
  prefixOf,
  rules,
  runObservable,
  scriptedServer,
  streamGen,
} from 'rxjs-ltl';
import { refuteAndReplay, storyOf } from '../support/fakes';
import { useFolder } from '../support/folder';
import { casesUpTo } from '../support/long-run';

const path = useFolder();
const create = () => ({ items: [] });
const append = (item, { items }, push) => (items.push(item), push(item), items);

test('a read is stale when it arrives, even if it is part of the state', async () => {
  const db = scriptedServer(create, append, [{ latency: 5, handledAfter: 1 }, { latency: 2 }]);
  const run = await runObservable({ db }, ({ db }) => rx.merge(db('a'), db('b')));
  expect(run.emissions).toEqual([['a', 'b'], ['a']]);
  expect(run.letters[1].services.db).toMatchObject({
    handled: [{ id: 0, request: 'a', response: ['a'] }],
    pushed: [{ id: 0, request: 'a', message: 'a' }],
    open: 2,
  });
});

test('a response keeps its shape', async () => {
  const date = new Date(5);
  const state = { map: new Map([[1, [2]]]), set: new Set([{ a: 1 }]), date, self: undefined };
  state.self = state;
  const db = scriptedServer(
    () => state,
    (_, all) => all,
    [],
  );
  const [copy] = (await runObservable({ db }, ({ db }) => db())).emissions;
  expect(copy).toEqual(state);
  expect([copy.self === copy, copy.map.get(1) === state.map.get(1), copy.date === date]).toEqual([true, false, true]);
});

test('calls that fail or are cancelled take effect only if their script says when', async () => {
  const calls = [
    { latency: 2, error: 'x' },
    { latency: 2, error: 'x', handledAfter: 2 },
    { latency: 9 },
    { latency: 9, handledAfter: 4 },
  ];
  const run = await runObservable({ db: scriptedServer(create, () => 'ok', calls) }, ({ db }) =>
    rx.merge(...calls.map(() => db().pipe(rx.catchError(() => rx.EMPTY)))).pipe(rx.takeUntil(rx.timer(3))),
  );
  expect(storyOf(run).slice(4)).toEqual([
    'failed #0@2',
    'handled #1@2',
    'failed #1@2',
    'cancelled #2@3',
    'cancelled #3@3',
    'handled #3@4',
  ]);
});

test('failWith fails the call when its answer is due', async () => {
  const db = scriptedServer(create, () => failWith(409), [{ latency: 3, handledAfter: 0 }]);
  const run = await runObservable({ db }, ({ db }) => rx.from(db.promise().catch(status => status)));
  expect([run.emissions, storyOf(run)]).toEqual([[409], ['started #0@0', 'handled #0@0', 'failed #0@3']]);
});

test('a twin has a state and pushes of its own', async () => {
  const run = await runObservable({ db: scriptedServer(create, append, []) }, ({ db }) => {
    const twin = db.twin();
    return { ours: db('a'), theirs: twin('b'), pushed: twin.pushes };
  });
  expect(run.emissions).toEqual({ ours: [['a']], theirs: [['b']], pushed: ['b'] });
  expect(run.letters[0].services.db.handled).toHaveLength(1);
});

test('effects, answers and pushes come when a model on arrays says', () =>
  fc.assert(
    fc.asyncProperty(
      fakeServer(create, append, { errors: fc.constant('x') }),
      fc.integer({ min: 1, max: 8 }),
      async (db, count) => {
        const ids = [...Array(count).keys()];
        const run = await runObservable({ ids: prefixOf({ 0: ids }), db }, ({ ids, db }) => ({
          answers: ids.pipe(rx.mergeMap(id => db(id).pipe(rx.catchError(() => rx.EMPTY)))),
          pushes: db.pushes,
        }));
        const timed = pick => run.letters.flatMap((l, tick) => pick(l).map(value => [tick, value]));
        const effects = ids
          .map(id => ({ id, latency: 0, ...db.calls[id] }))
          .filter(call => 'handledAfter' in call || !('error' in call))
          .map(call => ({ ...call, at: call.handledAfter ?? call.latency }))
          .sort((a, b) => a.at - b.at);
        let arrival = 0;
        expect(timed(l => l.output.pushes)).toEqual(
          effects.map(({ id, at }, index) => [(arrival = Math.max(arrival, at + (db.pushes[index] ?? 0))), id]),
        );
        const answers = effects
          .map((call, index) => ({ ...call, response: effects.slice(0, index + 1).map(({ id }) => id) }))
          .filter(call => !('error' in call))
          .sort((a, b) => a.latency - b.latency || a.id - b.id);
        expect(timed(l => l.output.answers)).toEqual(answers.map(({ latency, response }) => [latency, response]));
      },
    ),
    { seed: 1, numRuns: casesUpTo(200) },
  ));

describe('a call that fails and takes effect', () => {
  const inputs = options => ({
    items: streamGen.events(fc.nat()),
    db: fakeServer(create, append, { errors: fc.constant('x'), ...options }),
  });
  const subject = ({ items, db }) => items.pipe(rx.concatMap(item => db(item).pipe(rx.retry())));
  const formula = rules.onlyAnswers(
    l => l.input.items,
    l => l.services.db.pushed.map(({ message }) => message),
  );

  test.each([
    ['explore', explore],
    ['forAllObservable', forAllObservable],
  ])('is found, shrunk, told, drawn and kept under %s', async (_, search) => {
    const functions = { createDb: create, handleDb: append };
    const { counterexample, notes, picture } = await refuteAndReplay({
      inputs: inputs({}),
      subject,
      formula,
      folder: path(),
      functions,
      search,
    });
    expect(counterexample.db).toMatchObject({ calls: [{ latency: 0, error: 'x', handledAfter: 0 }], pushes: [] });
    expect(notes).toContain(
      "At db, call #0 took effect although it was to fail. If that cannot happen, set handleAt: 'answer'.",
    );
    expect(picture).toMatch(/handle #0[^]*push #1/);
  });

  test('is ruled out by the option that the report names', () =>
    explore(inputs({ handleAt: 'answer' }), subject).assert(formula, { warnings: 'fail' }));
});

test.each([
  [
    'mergeMap',
    rx.mergeMap,
    l => l.output.some(items => items.length < l.latest.services.db.handled.response.length),
    /call #0 took effect (just|1 ms) before its answer/,
  ],
  [
    'switchMap',
    rx.switchMap,
    l =>
      l.output.some(
        items =>
          items.length === 2 && l.latest.services.db.cancelled?.id === 0 && l.latest.services.db.answered.id === 1,
      ),
    /call #0 took effect although it was cancelled/,
  ],
])('the report of a race under %s says how a call took effect', async (_, flatten, isWrong, note) => {
  const { report } = await explore(
    { items: streamGen.events(fc.nat()), db: fakeServer(create, append) },
    ({ items, db }) => items.pipe(flatten(item => db(item))),
  ).check(rules.never(isWrong), { seed: 1 });
  expect(report.replace(/\s+/g, ' ')).toMatch(note);
});

test('misuse names its cure', async () => {
  expect(() => fakeServer({ items: [] }, append)).toThrow('Each case needs a state of its own');
  expect(() => fakeServer(create, append, { handleAt: 'start' })).toThrow('handleAt must be one of');
  expect(() => scriptedServer(create, append, [{ latency: 1, handledAfter: 2 }])).toThrow('at most its latency');
  const run = db => runObservable({ db }, ({ db }) => db());
  await expect(run(scriptedServer(create, async () => 1, []))).rejects.toThrow('need not be async');
  await expect(run(scriptedServer(() => JSON.parse('{'), append, []))).rejects.toThrow(
    'the create function of the server db threw',
  );
});
