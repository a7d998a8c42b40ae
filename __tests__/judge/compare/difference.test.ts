import { likeliestEarlyEnd } from '../../../src/judge/compare/by-settled';
import { callPlacesFor } from '../../../src/judge/compare/call-places';
import { firstErrorOf, traceOfBoth } from '../../../src/judge/compare/compared-trace';
import { differenceOf } from '../../../src/judge/compare/difference';

// The comparison of two behaviours, which are written out here.
/** Each character of a lane is a tick: `-` for nothing, `|` for the ending, and else a value. */
const actionsIn = diagram =>
  [...diagram].flatMap((value, tick) =>
    value === '-' ? [] : [{ tick, position: 0, kind: value === '|' ? 'ended' : 'record', value }],
  );

function behaviourOf(output, fields = {}) {
  const actions = typeof output === 'string' ? actionsIn(output) : output;
  const lanes = new Map(actions.length > 0 ? [['output', { name: 'output', role: 'output', actions }]] : []);
  const eventful = { ticks: actions.map(({ tick }) => tick), open: [] };
  return { lanes, subscribed: new Map(), eventful, inputTicks: [], inputEnd: 0, end: Infinity, ...fields };
}

const brief = difference => difference && `${difference.kind} at ${difference.tick}`;

describe('by events', () => {
  const inTicks = (...ticks) =>
    ticks.flatMap((values, tick) => [...values].map(value => ({ tick, kind: 'record', value })));
  const first = (ours, theirs, ignore = []) => differenceOf([ours, theirs], { by: 'events', ignore });

  test.each([
    [['ab', 'cd'], ['ba', 'dc'], undefined],
    [['x', 'abc', 'z'], ['x', 'cad', 'z'], 'b d'],
    [['ab', 'c'], ['ba', 'd'], 'c d'],
    [['aab'], ['abb'], 'a b'],
    [['x', 'ab', 'y'], ['x', 'b', 'z'], 'a z'],
    [['x', 'b', 'y'], ['x', 'ab', 'z'], 'y a'],
  ])('in any order within a tick, %j and %j first differ in %p', (ours, theirs, expected) => {
    const difference = first(behaviourOf(inTicks(...ours)), behaviourOf(inTicks(...theirs)), ['order-in-tick']);
    expect(difference?.actions.map(({ value }) => value).join(' ')).toBe(expected);
  });

  test.each([{ tick: 2 }, { call: 1 }, { kind: 'cancelled' }, { value: 'b' }])('an action differs by %j', change => {
    const action = { tick: 1, kind: 'started', call: 0, value: 'a' };
    expect(brief(first(behaviourOf([action]), behaviourOf([{ ...action, ...change }])))).toBe('action at 1');
  });

  test('the difference is the earliest of all lanes, by tick and then by order', () => {
    const lane = (name, tick, position) => [name, { name, actions: [{ tick, position, kind: 'record' }] }];
    const ours = behaviourOf('', {
      lanes: new Map([lane('a', 2, 0), lane('b', 1, 2), lane('c', 1, 1), lane('d', 1, 3)]),
    });
    const theirs = behaviourOf('', { lanes: new Map([lane('b', 5, 0)]) });
    expect([first(ours, theirs).lane, first(theirs, ours).lane]).toEqual(['c', 'c']);
  });

  test.each([
    [[0, 3], {}, 'subscriber at 3'],
    [[0, 3], { inputEnd: 9 }, 'subscriber at 8'],
    [[0, 3], { end: 4 }, 'subscriber at 3'],
    [[0, 3], { end: 3 }, undefined],
    [[0, 3, 5], {}, undefined],
  ])('subscribers that change in the ticks %j count where both are last known: %j', (changes, fields, expected) => {
    const [ours, theirs] = [[0], changes].map(ticks =>
      behaviourOf('', { subscribed: new Map([['input', ticks]]), ...fields }),
    );
    expect(brief(first(ours, theirs))).toBe(expected);
  });
});

describe('once settled', () => {
  const settled = (ours, theirs) => brief(differenceOf([ours, theirs], { by: 'settled', ignore: [] }));
  /** A subject that does not rest. The diagram is the second half of its watch. */
  const restless = (diagram, fields = {}) =>
    behaviourOf('-'.repeat(diagram.length) + diagram, { end: 2 * diagram.length, ...fields });

  test.each([
    ['ab|', '---b-|', undefined],
    ['ab|', 'ba|', 'value at 2'],
    ['ab|', 'ab', 'ending at 2'],
  ])('%s and %s at rest have the difference %p', (ours, theirs, expected) =>
    expect(settled(behaviourOf(ours), behaviourOf(theirs))).toBe(expected),
  );

  test.each([
    ['one change behind', '-a-b-c-d-e-f', '---a-b-c-d-e', undefined],
    ['three changes behind', '-abcdefgh', '----abcde', undefined],
    ['five changes behind', '-abcdefghij', '------abcde', 'value at 21'],
    ['alike in its last change only', '-a-b-c-d--e', '-v-w-x-y-ze', 'value at 18'],
    ['another only while it loads', '-La---La---L', '--a---------', undefined],
    ['another in its pauses', '-La---La---La', '-a----------a', undefined],
    ['another in the last of its pauses', '-La---La---Lb---a', '-a---------------', 'value at 29'],
    ['that has stopped at another value', '-a-b-a-b-----', '-a-----------', 'value at 20'],
    ['that changed too seldom to be one', '-a-------b-c', '-a----------', 'value at 23'],
    ['that has just enough changes', '-b-a-------b-c', '---a----------', undefined],
    ['that has ended', '-b-a-------b-|', '---a---------|', 'value at 27'],
  ])('a routine that is %s', (_, ours, theirs, expected) => {
    expect(settled(restless(ours), restless(theirs))).toBe(expected);
    expect(settled(restless(theirs), restless(ours))).toBe(expected);
  });

  test('a routine that is overdue is judged by its last value, whatever it showed in its longest pause', () =>
    expect(
      settled(restless('x--------------------L-a-b-c---------'), restless('---------------------------c---------')),
    ).toBeUndefined());

  test('every output counts, but the replies to a caller only if that stayed in both runs', () => {
    const withReply = (value, stayed) => {
      const behaviour = behaviourOf('a', { stayed: new Set(stayed) });
      behaviour.lanes.set('reply', { actions: actionsIn(value), caller: 'one' });
      return behaviour;
    };
    const against = stayed => settled(withReply('x', ['one']), withReply('y', stayed));
    expect([against(['one']), against([])]).toEqual(['value at 0', undefined]);
  });

  test('is no routine beside a subject that rests, or during the input', () => {
    const loading = '-La---La---L';
    expect(settled(restless(loading), restless('--a---------', { end: Infinity }))).toBe('value at 23');
    expect(settled(restless(loading, { inputEnd: 16 }), restless('--a---------'))).toBe('value at 23');
  });

  test('a pause with an open call is no moment to look', () => {
    const slow = open => {
      const behaviour = restless('aL---aL---aL');
      return { ...behaviour, eventful: { ...behaviour.eventful, open } };
    };
    const steady = restless('a-----------');
    expect([settled(slow([0, 1, 0, 1, 0, 1]), steady), settled(steady, slow([0, 1, 0, 1, 0, 1]))]).toEqual([
      undefined,
      undefined,
    ]);
    expect(settled(slow([]), steady)).toBe('value at 18');
  });
});

test('the likeliest early end is before the input that follows the longest quiet difference', () => {
  const inputTicks = [0, 3, 9, 20, 25, 30];
  const pair = [behaviourOf('a--b-----c----------d----e', { inputTicks }), behaviourOf('x--y-----c----------z----w')];
  expect([0, 8, 9, 25, 30].map(from => likeliestEarlyEnd(pair, from))).toEqual([8, 8, 24, 29, undefined]);
  const busy = { ...pair[1], eventful: { ticks: [0, 3, 7, 9, 20, 25] } };
  expect(likeliestEarlyEnd([pair[0], busy], 0)).toBe(24);
});

describe('the entry of a script that a call gets', () => {
  const runsOf = sameness => {
    const table = new Map();
    return [0, 1].map(() => callPlacesFor({ ignore: [], ...sameness })(table));
  };
  const call = (id, request, tick = 0) => ({ id, tick, request: () => request });

  test('once settled goes by its request, and by the failures of that in a row', () => {
    const [places, other] = runsOf({ by: 'settled' });
    const given = [true, true, false, false].map((fails, id) => {
      const place = places.placeOf(call(id, 'a'));
      places.noteOutcome(id, fails);
      places.noteOutcome(id, true);
      return place;
    });
    expect([given, ...['b', 'a'].map((request, id) => other.placeOf(call(id, request)))]).toEqual([[0, 1, 2, 0], 3, 0]);
  });

  test('goes by its number unless something is ignored', () =>
    expect(callPlacesFor({ by: 'events', ignore: ['subscribers'] })).toBeUndefined());

  test.each(['calls', 'order-in-tick'])(
    'with %s ignored goes by its request and tick, or else by its number',
    ignored => {
      const [places, other] = runsOf({ by: 'events', ignore: [ignored] });
      const placesOf = (run, requests) => [...requests].map((request, id) => run.placeOf(call(id, request)));
      expect([placesOf(places, 'aaab'), placesOf(other, 'baaa')]).toEqual([
        [0, 1, 2, 3],
        [3, 0, 1, 2],
      ]);
      expect(other.placeOf(call(4, 'b', 1))).toBe(4);
    },
  );
});

describe('the trace of two runs', () => {
  const PLAIN = { movesMade: [], subscribedInputs: [], timers: new Map(), caseWarnings: new Map() };
  const both = (one, other) => traceOfBoth([one, other].map(fields => ({ ...PLAIN, ...fields })));

  test.each([
    ['cut', true, false],
    ['hasInputLeft', true, false],
    ['needsHistory', true, false],
    ['items', 2, 1],
    ['firings', 2, 1],
    ['work', 2, 1],
    ['seed', 7, undefined],
    ['coldMethod', 'load', undefined],
    ['callsMade', { api: 2 }, { api: 1 }],
    ['tallies', { api: { open: 2 } }, { api: { open: 1 } }],
    ['clockReads', { any: true }, { any: false }],
    ['movesMade', [['user', 1]], []],
    ['subscribedInputs', ['a'], []],
    ['fakeNotes', { api: ['note'] }, { api: [] }],
    ['badLuck', { api: new Map([['a', 'b']]) }, { api: new Map() }],
    ['timers', new Map([[5, { fresh: true, runs: 2 }]]), new Map([[5, { fresh: false, runs: 1 }]])],
    ['timers', new Map([[5, { fresh: false, runs: 2 }]]), new Map()],
    ['caseWarnings', new Map([['real-time', Object]]), new Map()],
  ])('the %s of two runs is that of the one which has more', (field, more, less) => {
    const merged = (one, other) => both({ [field]: one }, { [field]: other })[field];
    expect([merged(more, less), merged(less, more), merged(less, less)]).toEqual([more, more, less]);
  });

  test('a leaked timer counts only in the new code', () => {
    const leaking = { caseWarnings: new Map([['leaked-timer', Object]]) };
    expect([both(leaking, {}), both({}, leaking)].map(({ caseWarnings }) => caseWarnings.size)).toEqual([0, 1]);
  });

  test.each([
    ['does not rest', { neverRested: true, firings: 0, ticks: 5 }, { firings: 90, ticks: 9 }, 5],
    ['fires more often', { neverRested: true, firings: 4, ticks: 1 }, { neverRested: true, firings: 9, ticks: 5 }, 1],
    ['fired more, if both rest', { firings: 9, ticks: 5 }, { firings: 4, ticks: 9 }, 9],
  ])('the watch is that of the subject which %s', (_, busier, calmer, ticks) => {
    const runs = [
      { watch: { ...busier, wasBusy: false, firingsWaited: 1 } },
      { watch: { ...calmer, wasBusy: true, firingsWaited: 2 } },
    ];
    const expected = { ...busier, ticks, wasBusy: true, firingsWaited: 3 };
    expect([both(runs[0], runs[1]).watch, both(runs[1], runs[0]).watch]).toEqual([expected, expected]);
  });

  test('the error to report is a mistake in the test, or else the earliest', () => {
    const [inSetUp, early, late, mistake] = [{}, { tick: 1 }, { tick: 2 }, { tick: 3, inTest: true }];
    const lists = [
      [late, early],
      [early, late],
      [early, inSetUp],
      [early, mistake],
    ];
    expect(lists.map(firstErrorOf)).toEqual([early, early, inSetUp, mistake]);
  });
});
