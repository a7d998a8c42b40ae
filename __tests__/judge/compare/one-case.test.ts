import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { prefixOf, scriptedClient, scriptedConnection, scriptedService } from 'rxjs-ltl';
import { BehaviourRecorder } from '../../../src/judge/compare/behaviour-recorder';
import { CompareJudge } from '../../../src/judge/compare/compare-judge';
import { Replies } from '../../../src/judge/compare/replies';
import { Coverage } from '../../../src/logic/evaluation/coverage';
import { LAST_TICK } from '../../../src/prefix/prefix';
import { OBSERVABLES } from '../../../src/run/modes/observables';
import { resolveSettings } from '../../../src/run/options';
import { runCaseSync } from '../../../src/run/run-case';

describe('the recorder', () => {
  function recorded(input, subject, sameness = {}) {
    const recorder = new BehaviourRecorder(input, { by: 'events', ignore: [], ...sameness }, new Map(), undefined);
    const settings = resolveSettings('test', OBSERVABLES, { quietTicks: 'forever', watchFor: { ms: 50 } });
    const behaviour = recorder.behaviourIn(runCaseSync(subject, { input, settings, length: {} }, recorder));
    const lanes = [...behaviour.lanes.values()].map(({ name, role, actions }) => [
      name,
      role,
      actions.map(({ value }) => value),
    ]);
    return { ...behaviour, recorder, brief: lanes };
  }

  const settled = { by: 'settled' };
  const search = {
    query: prefixOf({ 0: ['a'], 2: ['b', 'c'], 20: ['c'] }),
    api: scriptedService(request => ({ found: request }), Array(4).fill({ latency: 5 })),
  };
  const searching = ({ query, api }) => ({ results: query.pipe(rx.switchMap(api)) });
  const found = { found: 'c' };

  test('by events it notes each call, cancellation and output in order, and no input or answer', () => {
    const { lanes, eventful, end } = recorded(search, searching);
    const calls = lanes.get('services.api');
    expect([...lanes.keys(), calls.role, lanes.get('output.results').role]).toEqual([
      'services.api',
      'output.results',
      'calls',
      'output',
    ]);
    expect(calls.actions.map(({ tick, kind, call, position }) => `${position}: ${kind} ${call} at ${tick}`)).toEqual([
      '0: started 0 at 0',
      '1: cancelled 0 at 2',
      '2: started 1 at 2',
      '3: cancelled 1 at 2',
      '4: started 2 at 2',
      '6: started 3 at 20',
    ]);
    expect([calls.actions[0].value, eventful.ticks, end]).toEqual(['a', [], Infinity]);
    expect(recorded(search, searching, { ignore: ['calls'] }).brief).toEqual([
      ['output.results', 'output', [found, found]],
    ]);
  });

  test('once settled it notes changes of outputs, and when something went on', () => {
    const { brief, eventful, inputTicks, subscribed } = recorded(search, searching, settled);
    expect(brief).toEqual([['output.results', 'output', [found]]]);
    expect([eventful, inputTicks, subscribed.size]).toEqual([
      { ticks: [0, 2, 7, 20, 25], open: [1, 1, 0, 1, 0] },
      [0, 2, 20],
      0,
    ]);
    expect(recorded([[1], [2], [2], [3], [1]], rx.identity, settled).brief[0][2]).toEqual([1, 2, 3, 1]);
  });

  test('a message counts as input, and is no action of the subject', () => {
    const input = { feed: scriptedConnection([{ latency: 1 }], [{ after: 4, message: 'a' }]) };
    const listening = ({ feed }) => feed('url').pipe(rx.ignoreElements());
    const { inputTicks, eventful } = recorded(input, listening, settled);
    expect([inputTicks, eventful.open.at(-1)]).toEqual([[eventful.ticks.at(-1)], 1]);
    expect(recorded(input, listening).brief).toEqual([['services.feed', 'calls', ['url']]]);
  });

  test('what the teardown cancels is not noted', () => {
    const api = scriptedService(String, [{ latency: 1e6 }]);
    expect(recorded({ api }, ({ api }) => api('a')).brief).toEqual([['services.api', 'calls', ['a']]]);
  });

  test('it notes when each input gains its first subscriber and loses its last', () => {
    const inTurns = input =>
      rx.merge(
        ...[
          [2, 4],
          [3, 2],
          [9, 1],
        ].map(([from, ms]) => rx.timer(from).pipe(rx.mergeMap(() => input.pipe(rx.takeUntil(rx.timer(ms)))))),
      );
    const changes = [2, 6, 9, 10];
    expect([...recorded([], inTurns).subscribed]).toEqual([['input', changes]]);
    expect([...recorded({ a: [], b: [] }, ({ a }) => inTurns(a)).subscribed]).toEqual([['input.a', changes]]);
    expect(recorded([], inTurns, { ignore: ['subscribers'] }).subscribed.size).toBe(0);
  });

  test.each([
    ['a value', rx.of(0), true],
    ['a later undefined', rx.timer(1).pipe(rx.map(() => undefined)), true],
    ['an undefined at once', rx.of(undefined), false],
    ['an ending', rx.timer(1).pipe(rx.ignoreElements()), false],
  ])('whether a subject has acted with %s', (_, output, hasActed) =>
    expect(recorded([[1]], () => output).recorder.hasActed).toBe(hasActed),
  );

  test('a run is known up to its error', () => {
    const failing = () => rx.timer(7).pipe(rx.mergeMap(() => rx.throwError(() => 'lost')));
    expect(recorded([], failing).end).toBe(7);
  });

  describe("a client's callers", () => {
    const input = {
      client: scriptedClient([
        { after: 1, request: 'a' },
        { after: 3, request: 'b' },
      ]),
    };
    const serving =
      serve =>
      ({ client }) =>
        client(serve).pipe(rx.ignoreElements());

    test('have a lane for each kind of event, and have been served only by a reply', () => {
      const { brief, recorder } = recorded(
        input,
        serving(request => rx.of(`${request}!`)),
      );
      expect(brief.map(([name, role]) => `${name} ${role}`)).toEqual(Array(3).fill('services.client served'));
      expect([brief[0][2], brief[1][2], recorder.hasActed]).toEqual([['a', 'b'], ['a!', 'b!'], true]);
      expect(
        recorded(
          input,
          serving(() => rx.NEVER),
        ).recorder.hasActed,
      ).toBe(false);
    });

    test('have an output each once settled, and count as input', () => {
      const { brief, inputTicks, stayed } = recorded(input, ({ client }) => client(request => rx.of(request)), settled);
      expect(brief.slice(0, 2).map(([, role, values]) => [role, ...values])).toEqual(
        ['a', 'b'].map(value => ['output', value, { kind: 'C' }]),
      );
      expect([inputTicks, stayed.size]).toEqual([[1, 4], 2]);
    });
  });

  test('a copied part is less work than a letter', () => {
    const { effort } = recorded([], () => rx.of(Array(100).fill(0))).recorder;
    expect([effort > 0, effort < 100]).toEqual([true, true]);
  });

  test('once settled, a request that is answered fares the same when it is made again', () => {
    const api = scriptedService(String, [{ latency: 1 }, { latency: 9 }]);
    const twice = ({ api }) =>
      rx.concat(
        api('a'),
        rx.defer(() => api('a')),
      );
    expect(recorded({ api }, twice, settled).eventful.ticks).toEqual([0, 1, 2]);
  });
});

// One case at a time, with a short watch and a small extension.
describe('the judge', () => {
  const LENGTH = { isShort: true, timersWithin: 50, extension: { forRoutine: 300, forWaiting: 0, isDoubtful: true } };

  async function judged(
    before,
    after,
    {
      by = 'events',
      strict = false,
      input = [[1]],
      length = {},
      counts = true,
      situations = undefined,
      ...options
    } = {},
  ) {
    const judge = new CompareJudge({ before, after, renew: tried => tried }, { by, ignore: [] }, strict, situations);
    const settings = resolveSettings('test', OBSERVABLES, { quietTicks: 'forever', promises: false, ...options });
    const tried = { input, settings, length: { ...LENGTH, ...length }, origin: {} };
    return { judge, ...(await judge.judge(tried, { cancelled: false }, counts ? new Coverage() : undefined)) };
  }

  const silent = () => rx.NEVER;
  const at =
    (ms, value = 'a') =>
    () =>
      rx.concat(rx.timer(ms).pipe(rx.map(() => value)), rx.NEVER);
  const mute = ms => () => at(ms)().pipe(rx.ignoreElements());
  const failing =
    (ms, error = new Error('lost')) =>
    () =>
      rx.timer(ms).pipe(rx.mergeMap(() => rx.throwError(() => error)));
  /** With a routine timer, so that it never rests. */
  const busy =
    (...subjects) =>
    () =>
      rx.merge(rx.interval(1).pipe(rx.ignoreElements()), ...subjects.map(subject => subject()));
  const onBeat = beat => () =>
    rx.interval(1).pipe(
      rx.filter(n => n === beat),
      rx.map(() => 'a'),
    );
  /** With a routine timer too, whose short watch covers far more time. */
  const slow =
    (...subjects) =>
    () =>
      rx.merge(rx.interval(50).pipe(rx.ignoreElements()), ...subjects.map(subject => subject()));
  const settled = { by: 'settled' };

  describe.each([
    ['old', (one, other) => [one, other]],
    ['new', (one, other) => [other, one]],
  ])('if the %s code', (_, order) => {
    test.each([
      ['acts after the watch of the other', at(500), busy(), {}, 'false'],
      ['does what the other does after its watch', at(500), busy(at(500)), {}, 'true'],
      ['acts later than the other can be watched', at(1e6), busy(), {}, 'inconclusive'],
      ["acts past the user's bound on busy ticks", at(500), busy(), { maxBusyTicks: 9 }, 'inconclusive'],
      ["acts past the user's bound on ticks", at(40), busy(), { maxQuietTicks: 50, maxBusyTicks: 9 }, 'inconclusive'],
      ["acts within the user's bound on ticks", at(500), busy(), { maxQuietTicks: 1000 }, 'false'],
      ["acts only after the user's bound on ticks", at(500), busy(), { maxQuietTicks: 100 }, 'true'],
      [
        "never rests, and acts within the user's bound on ticks",
        slow(at(500)),
        busy(),
        { maxQuietTicks: 1000, length: { timersWithin: 1000 } },
        'false',
      ],
      [
        'never rests, and acts after the watch of the other',
        slow(at(500)),
        busy(),
        { length: { timersWithin: undefined } },
        'false',
      ],
      ['never rests, and does what the other would do long after its watch', slow(at(500)), onBeat(499), {}, 'true'],
      ['has a far timer, as the other has', busy(mute(1e6)), busy(mute(1e6)), {}, 'true'],
      [
        'settles on something else, with a fixed number of ticks',
        at(1),
        busy(),
        { ...settled, quietTicks: 5 },
        'false',
      ],
      [
        'never rests, and settles on what a far timer of the other may bring',
        busy(at(1)),
        busy(at(1e6)),
        settled,
        'inconclusive',
      ],
      [
        'settles on something, and the other beats until the end of time',
        at(1),
        () => rx.interval(Math.floor(LAST_TICK / 100)).pipe(rx.ignoreElements()),
        settled,
        'inconclusive',
      ],
      [
        'has input left',
        busy(),
        silent,
        { input: prefixOf({ 99: [1] }), length: { mostFiringsInInput: 9 } },
        'inconclusive',
      ],
      ['settles on what the other gets to within the extension', at(1), onBeat(250), settled, 'true'],
      ['settles on what the other gets to long after it', at(1), onBeat(900), settled, 'false'],
      ['settles on what a near timer of the other brings', at(1), busy(at(900)), settled, 'true'],
      ['settles on what a far timer of the other may bring', at(1), busy(at(1e6)), settled, 'inconclusive'],
      ['settles on something else, under watchFor', at(1), onBeat(100), { ...settled, watchFor: { ms: 20 } }, 'false'],
      ['acts differently before an error', failing(9), at(5), {}, 'false'],
      ['fails first', failing(5), at(9), {}, undefined],
      ['fails, whatever it had settled on', failing(9), at(5), settled, undefined],
    ])('%s', async (_, one, other, options, truth) => {
      const { trace, status } = await judged(...order(one, other), options);
      expect([trace.truth, trace.cut]).toEqual([truth, truth === 'inconclusive']);
      expect(status).toBe(truth === 'true' || truth === 'inconclusive' ? 'passed' : 'failed');
    });

    test.each([
      ['that is bounded', { maxBusyTicks: 20 }, ['false', 'inconclusive']],
      ['that can go on', {}, ['false']],
    ])('alone acts around the end of a watch %s, the case is never true', async (_, options, truths) => {
      const found = new Set();
      for (let ms = 18; ms < 26; ms++) found.add((await judged(...order(at(ms), busy()), options)).trace.truth);
      expect([...found]).toEqual(truths);
    });

    test.each([
      ['never rests and acts late', slow(at(500)), 'a', {}, 100],
      ['beats slowly and settles on something else', slow(at(1)), 'b', settled, 1200],
      ['rests, and the other is busy emitting something else', at(1), 'b', settled, 250],
    ])('%s, the other gets a bounded number of firings', async (_, one, value, { by }, most) => {
      let firings = 0;
      const counted = () =>
        rx.interval(1).pipe(
          rx.tap(() => firings++),
          rx.filter(() => value === 'b'),
          rx.map(() => value),
        );
      await judged(...order(one, counted), { by });
      expect(firings).toBeLessThan(most);
    });

    test('meets an fc.pre, the case is skipped', async () =>
      expect((await judged(...order(() => fc.pre(false), silent))).status).toBe('skipped'));

    test('alone has a timer pending, a case that counts notes that', async () => {
      const timersOf = async (other, options) => [
        ...(await judged(...order(busy(mute(1e6)), other), options)).judge.uncompared.timers,
      ];
      expect([
        await timersOf(busy()),
        await timersOf(busy(mute(1e6))),
        await timersOf(busy(), { counts: false }),
      ]).toEqual([[1e6], [], []]);
    });

    test('alone has an output, there was one, and its situation was reached', async () => {
      const situations = new Map([['shown', { owner: 'shown', pick: l => l.output }]]);
      const blinking = () => rx.merge(at(1, 'b')(), at(2)());
      situations.set('blinked', { owner: 'blinked', pick: l => l.output.includes('b') });
      expect((await judged(...order(blinking, at(2)), { ...settled, situations })).reached).toEqual([
        'shown',
        'blinked',
      ]);
      const outcomes = [await judged(...order(at(1), silent)), await judged(silent, silent)];
      expect(outcomes.map(({ trace }) => trace.hadOutput)).toEqual([true, false]);
    });
  });

  test('the new code gets the error of an input as the old code did', async () => {
    const counting = rx.catchError(error => rx.of(++error.seen));
    const input = prefixOf([[1]], { ending: { kind: 'E', error: { seen: 0 } } });
    expect((await judged(counting, counting, { input })).trace.truth).toBe('true');
  });

  test('an action that differs is final, however long the subjects go on', async () => {
    const [before, after] = [jest.fn(busy(at(3))), jest.fn(busy(at(5), at(40)))];
    expect((await judged(before, after)).trace.truth).toBe('false');
    expect([before, after].map(({ mock }) => mock.calls.length)).toEqual([1, 1]);
  });

  test('old code that has failed is not run again to get further', async () => {
    const before = jest.fn(failing(5));
    await judged(before, at(9));
    expect(before).toHaveBeenCalledTimes(1);
  });

  test('a case that is only recorded passes, and has the timers of both', async () => {
    const { judge, tried } = await judged(at(3), at(5));
    const { status, trace } = await judge.record(tried, { cancelled: false });
    expect([status, ...trace.timers.keys()]).toEqual(['passed', 3, 5]);
  });

  test('an undecided case fails if inconclusive ones do', async () =>
    expect((await judged(at(1e6), busy(), { strict: true })).status).toBe('failed'));

  test('only a difference at the end of a watch is doubtful, and the watch is that for which both are known', async () => {
    const watchOf = async (...args) => (await judged(...args)).trace.watch;
    expect(await watchOf(at(1), busy(), settled)).toMatchObject({ couldGoOn: true, isDoubtful: true });
    for (const other of [at(1), busy()])
      expect(await watchOf(other, busy())).toMatchObject({ couldGoOn: false, isDoubtful: false });
    const options = { watchFor: { ms: 20 }, input: prefixOf({ 9: [1] }) };
    expect([(await watchOf(silent, busy(), options)).ticks, (await watchOf(mute(5), silent)).ticks]).toEqual([20, 5]);
  });

  test('a settled case that passes notes where a difference could have ended it', async () => {
    const options = { input: prefixOf({ 0: [1], 9: [2] }), length: { earlyEnding: { from: 0, periods: [] } } };
    const endOf = async (after, given) => (await judged(rx.identity, after, { ...options, ...given })).trace.earlyEnd;
    expect(await endOf(rx.skip(1), settled)).toEqual({ tick: 8, actionsTaken: [] });
    expect([await endOf(rx.skip(2), settled), await endOf(rx.identity, settled)]).toEqual([undefined, undefined]);
  });

  test('a record is a reply only if it has the form of one, and a caller that is known', () => {
    const replies = new Replies(rx.identity);
    for (const id of [0, 1, 2]) replies.noteStart({ id, request: 'a' });
    const reply = fields => replies.replyIn({ id: 0, kind: 'value', request: 'a', value: 5, ...fields });
    expect(['value', 'error', 'complete'].map(kind => reply({ kind }))).toMatchObject([
      { kind: 'record', value: 5, mayLeave: true },
      { kind: 'ended', value: { kind: 'E', error: 5 } },
      { kind: 'ended', value: { kind: 'C' } },
    ]);
    const ofDrive = { id: 7, method: 'load', args: [] };
    expect(new Set([{}, { id: 1 }, { id: 2 }, ofDrive].map(fields => reply(fields).caller)).size).toBe(4);
    expect(reply(ofDrive).mayLeave).toBe(false);
    const others = [
      { kind: 'other' },
      { request: 'b' },
      { id: 7, method: 'load' },
      { id: 7, args: [] },
      { ...ofDrive, id: '7' },
    ];
    expect(others.map(reply)).toEqual(others.map(() => undefined));
    replies.noteLeaving({ id: 1, request: 'a' });
    expect([...replies.stayed]).toEqual([0, 2].map(id => reply({ id }).caller));
  });
});
