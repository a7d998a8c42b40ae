import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { always } from 'rxjs-ltl/logic';
import { FIRINGS_IN_PILOT, STEPS_AFTER_A_LOOP, STEPS_IN_PILOT } from '../../src/length/length';
import { prefixOf } from '../../src/prefix/sparse';
import { OBSERVABLES } from '../../src/run/modes/observables';
import { OVERFLOWED } from '../../src/run/state/case-errors';
import { LOOPED } from '../../src/run/state/step-limit';
import { Word } from '../../src/run/word';
import { CaseFactory } from '../../src/search/case-factory';
import { reportedCase } from '../../src/search/reported-case';
import { Runner } from '../../src/search/runner';
import { sourceOf } from '../../src/search/sources/source';
import { scaledCase } from '../support/scaled-case';

// The runner on its own: each case here says how it comes out.
const TRACE = scaledCase(
  rx.identity,
  always(() => true),
);
const ORIGIN = { planner: {}, input: {}, recording: { drafts: [] } };
const LOOP = { caseError: { what: LOOPED } };

const caseOf = (status, trace = {}, fields = {}) => ({
  input: status,
  settings: TRACE.settings,
  length: {},
  status,
  trace,
  ...fields,
});
const withGap = ticks => ({ input: prefixOf({ 0: [1], [ticks]: [1] }) });

function runnerOf(options = {}, scenario = {}) {
  const runs = [];
  const run = (tried, coverage) => {
    const trace = { ...TRACE, ...tried.trace, needsHistory: tried.changesRecords && !tried.keepsHistory };
    runs.push({ ...tried, isCovered: coverage !== undefined });
    return {
      status: tried.statusByTies?.[tried.settings.ties] ?? tried.status,
      tried: tried.failsAs ?? tried,
      trace,
      reached: tried.reached,
    };
  };
  const judge = {
    durations: () => [],
    judge: async (tried, _, coverage) => run(tried, coverage),
    record: async (tried, { cancelled }) => ({ ...run({ ...tried, cancelled }), status: 'passed' }),
    recordAtOnce: run,
  };
  const definition = {
    owner: 'test',
    mode: OBSERVABLES,
    inputs: fc.constant([]),
    subject: rx.identity,
    options: { ties: 'inputs-first' },
    explores: true,
    ...scenario,
  };
  const factory = new CaseFactory(definition, judge, false);
  const runner = new Runner(factory, judge, {
    numRuns: 9,
    isReplay: false,
    ownsSearch: true,
    verbosity: 0,
    ...options,
  });
  const occasions = [];
  const host = async (tried, occasion, work) => {
    occasions.push(occasion);
    return 'hosted' in tried ? tried.hosted : work({ cancelled: false });
  };
  const source = (onFailure, cases) =>
    sourceOf(
      onFailure,
      (function* () {
        for (const each of cases) yield each;
      })(),
    );
  return {
    runner,
    runs,
    occasions,
    host,
    source,
    tryAll: (onFailure, ...cases) => runner.tryAll(source(onFailure, cases), host),
    step: (tried, root = tried, path = '0') => runner.step({ tried, root, path }, host),
  };
}

describe('the cases of a source', () => {
  test('count up to the first that fails, apart from those that were skipped or not run', async () => {
    const { runner, runs, occasions, tryAll } = runnerOf();
    const cases = [caseOf('passed'), caseOf('skipped'), caseOf('failed', {}, { hosted: undefined }), caseOf('failed')];
    expect((await tryAll('fail', ...cases, caseOf('passed'))).tried).toBe(cases[3]);
    expect([runner.statistics.total, runner.trialRuns, runner.hasDrawn]).toEqual([2, 4, false]);
    expect([runs[0].isCovered, occasions[0]]).toEqual([true, 'trial']);
  });

  test.each(['warn', 'learn'])('neither count nor fail if they are to %s', async onFailure => {
    const { runner, runs, tryAll } = runnerOf();
    const cases = [caseOf('failed', withGap(9)), caseOf('passed', {}, { hosted: { error: 'hook' } })];
    expect(await tryAll(onFailure, ...cases)).toBeUndefined();
    expect([runner.statistics.total, runs.length, runs[0].isCovered, runner.statistics.ranges]).toEqual([
      0,
      1,
      false,
      {},
    ]);
    // Only the stub's `record` notes that.
    expect('cancelled' in runs[0]).toBe(onFailure === 'learn');
    expect(runner.explored.input?.gaps.max).toBe(onFailure === 'learn' ? 9 : undefined);
  });

  test('fail, without counting or calling the subject, for an error of a hook', async () => {
    const { runner, runs, tryAll } = runnerOf();
    const found = await tryAll('fail', caseOf('passed', {}, { hosted: { error: 'hook' } }));
    expect(found).toMatchObject({ status: 'failed', byFastCheck: true, trace: { caseError: { error: 'hook' } } });
    expect([runner.statistics.total, runs[0].cancelled, found.trace.word.length]).toEqual([0, true, 0]);
  });

  test('tell what was reached, what was played and which leaked first', async () => {
    const { runner, tryAll } = runnerOf({ situations: ['twice', 'never'] });
    const leak = caseOf('passed', { caseWarnings: new Map([['leaked-timer', Object]]) }, { reached: ['twice'] });
    await tryAll('fail', caseOf('passed', withGap(9)), leak, { ...leak });
    expect([runner.reached.get('twice'), runner.unreached]).toEqual([2, ['never']]);
    expect([runner.explored.input.gaps, runner.explored.input.events.max]).toEqual([undefined, 1]);
    expect(runner.leaking.tried).toBe(leak);
  });
});

test('pilots have bounds of their own, and fewer steps once one has looped', async () => {
  const { runner, runs, source, tryAll } = runnerOf();
  await tryAll('learn', caseOf('passed'));
  runner.learnAtOnce(source('learn', [caseOf('passed', LOOP), caseOf('passed'), caseOf('passed')]));
  const steps = [STEPS_IN_PILOT, STEPS_IN_PILOT, STEPS_AFTER_A_LOOP, STEPS_AFTER_A_LOOP];
  expect(runs.map(({ length }) => length)).toEqual(
    steps.map(stepsPerTick => ({ stepsPerTick, mostFiringsInInput: FIRINGS_IN_PILOT })),
  );
});

test('a case that needs its history is run again among hooks of its own, and all later ones keep theirs', async () => {
  const { runner, runs, occasions, host, step } = runnerOf();
  await step(caseOf('passed', {}, { changesRecords: true }));
  await runner.runs.again(caseOf('passed'), host);
  expect(runs.map(({ keepsHistory }) => keepsHistory)).toEqual([undefined, true, true]);
  expect([occasions, runner.statistics.total]).toEqual([['drawn', 'trial', 'report'], 1]);
});

test('a run for a report that needs its history is still one for a report', async () => {
  const { runner, occasions, host } = runnerOf();
  await runner.runs.again(caseOf('failed', {}, { changesRecords: true }), host);
  expect(occasions).toEqual(['report', 'report']);
});

test.each([
  [0, []],
  [1, ['failed', 'failed']],
  [2, ['passed', 'failed', 'passed', 'failed']],
])('with verbosity %i it lists %j', async (verbosity, inputs) => {
  const { runner, step } = runnerOf({ verbosity });
  const root = caseOf('failed');
  for (const tried of [caseOf('passed'), root]) await step(tried);
  for (const status of ['passed', 'skipped', 'failed']) await step(caseOf(status), root);
  expect(runner.listed).toEqual(inputs.map(input => ({ input, failed: input === 'failed' })));
});

test.each([{ seed: 1 }, { watch: { neverRested: true } }])(
  'cases differ by seed and watch once a run had %j',
  async trace => {
    const { runner, tryAll } = runnerOf();
    const watching = firings => ({ length: { longWatch: { firings } } });
    const variants = [{}, { origin: { timersFirst: true } }, { seed: 2 }, watching(1), watching(2)];
    const kinds = () =>
      new Set(variants.map(fields => runner.distinctionsOf(caseOf('passed', {}, fields)).join())).size;
    await tryAll('fail', caseOf('passed', { watch: { neverRested: false } }));
    expect(kinds()).toBe(2);
    await tryAll('fail', caseOf('passed', trace), caseOf('passed'));
    expect(kinds()).toBe(5);
  },
);

test('a case that passes is tried in its variant too, which counts in its place and is shrunk if it fails', async () => {
  const { runner, occasions, step } = runnerOf({}, { options: {} });
  const [drawn, other] = [caseOf('passed', {}, { statusByTies: { 'timers-first': 'failed' } }), caseOf('passed')];
  expect((await step(other)).tried).toBe(other);
  expect(runner.shrinker.failingFormOf(other)).toBe(other);
  expect([occasions, runner.shrinker.failure]).toEqual([['drawn', 'trial'], undefined]);
  const { status, tried } = await step(drawn);
  expect([status, tried.settings.ties, runner.statistics.total]).toEqual(['failed', 'timers-first', 2]);
  expect([drawn, other].map(each => runner.shrinker.failingFormOf(each))).toEqual([tried, other]);
});

test('a drawn case that was not run neither counts nor fails', async () => {
  const { runner, step } = runnerOf();
  expect([await step(caseOf('failed', {}, { hosted: undefined })), runner.statistics.total]).toEqual([undefined, 0]);
});

test('a quick check has shorter long watches, and one that is not ours shrinks with a longer extension', () => {
  const lengthOf = (options, scenario) =>
    runnerOf(options, scenario).runner.budget.forShrinking({ longWatch: { firings: 1000 } }, TRACE);
  const usual = lengthOf({}, {});
  expect(lengthOf({}, { isQuick: true }).firings).toBeLessThan(usual.firings);
  expect(lengthOf({ ownsSearch: false }, {}).extension.forRoutine).toBeGreaterThan(usual.extension.forRoutine);
});

describe('shrinking', () => {
  test('keeps the last case that failed, with its path, and counts none of them', async () => {
    const { runner, occasions, step } = runnerOf();
    const root = caseOf('failed');
    expect(await step(root)).toMatchObject({ path: '0', shrinks: 0 });
    const tries = [caseOf('failed'), caseOf('passed'), caseOf('failed', {}, { input: 'least' }), caseOf('skipped')];
    const unrun = [undefined, { error: 'hook' }].map(hosted => caseOf('failed', {}, { hosted }));
    const statuses = [];
    for (const [index, tried] of [...tries, ...unrun].entries())
      statuses.push((await step(tried, root, `0:${index}`))?.status);
    expect(statuses).toEqual(['failed', 'passed', 'failed', undefined, undefined, undefined]);
    expect(runner.shrinker.failure.smallest).toMatchObject({ path: '0:2', shrinks: 2, tried: { input: 'least' } });
    expect([runner.statistics.total, runner.hasDrawn, ...new Set(occasions)]).toEqual([1, true, 'drawn']);
  });

  test('of an early ending keeps the path of the case that it shortens', async () => {
    const { step } = runnerOf();
    const root = caseOf('failed', {}, { failsAs: { origin: ORIGIN, length: {} } });
    await step(root, root, '3');
    expect(await step(caseOf('failed'), root, '3:1')).toMatchObject({ path: '3', shrinks: 1 });
  });

  test('starts anew when a case is drawn again, or another one', async () => {
    const { runner, step } = runnerOf();
    const root = caseOf('failed');
    for (const [tried, of] of [[root], [root], [caseOf('failed'), caseOf('failed')]]) await step(tried, of);
    expect([runner.statistics.total, runner.shrinker.failure.smallest.shrinks]).toEqual([3, 0]);
  });

  test.each([true, false])('needs the history of each try unless the search is ours: %p', async ownsSearch => {
    const { runs, step } = runnerOf({ ownsSearch });
    const root = caseOf('failed');
    await step(root);
    await step(caseOf('failed'), root);
    expect(runs[1].keepsHistory).toBe(ownsSearch ? undefined : true);
  });

  test.each([
    [LOOP, STEPS_AFTER_A_LOOP],
    [{}, undefined],
  ])('of a failure with %j bounds the steps by %p, in its tries alone', async (trace, steps) => {
    const { runs, step } = runnerOf();
    const root = caseOf('failed', trace);
    await step(root);
    const { tried } = await step(caseOf('failed', {}, { length: { ticks: 7, earlyEnding: {} } }), root);
    expect([runs.at(-1).length.stepsPerTick, runs.at(-1).length.ticks]).toEqual([steps, 7]);
    expect([tried.length.stepsPerTick, tried.length.earlyEnding]).toEqual([undefined, undefined]);
  });

  test('stops once its tries have taken too much work', async () => {
    const { runner, step } = runnerOf();
    const root = caseOf('failed');
    await step(root);
    expect([runner.shrinker.wasCut, runner.shrinker.mayShrink()]).toEqual([false, true]);
    await step(caseOf('passed', { work: 1e9 }), root);
    expect([runner.shrinker.mayShrink(), runner.shrinker.wasCut]).toEqual([false, true]);
  });

  const generated = (trace, firings = 0) =>
    caseOf('failed', trace, { origin: ORIGIN, length: firings ? { longWatch: { firings } } : {} });
  const doubtful = { watch: { isDoubtful: true } };

  test.each([
    ['is only doubtful', generated({}), generated(doubtful), false],
    ['is doubtful, like the failure', generated({ watch: { couldGoOn: true } }), generated(doubtful), true],
    ['has a gap as long', generated(withGap(9)), generated(withGap(9)), true],
    ['has a longer gap', generated(withGap(9)), generated(withGap(10)), false],
    ['has a longer gap, where none was chosen', caseOf('failed', withGap(9)), caseOf('failed', withGap(10)), true],
    ['has a shorter watch that covers its firings', generated({}, 50), generated({ firings: 20 }, 20), true],
    ['has a shorter one that does not', generated({}, 50), generated({ firings: 21 }, 20), false],
    ['has none, and is still busy', generated({}, 50), generated({ firings: 21, watch: { neverRested: true } }), true],
    ['has the same watch', generated({}, 50), generated({ firings: 99 }, 50), true],
  ])('decides whether to take a smaller failure that %s', async (_, root, smaller, isTaken) => {
    const { runner, step } = runnerOf();
    await step(root);
    expect([(await step(smaller, root)).status, runner.shrinker.failure.smallest.shrinks]).toEqual(
      isTaken ? ['failed', 1] : ['passed', 0],
    );
  });

  test('may take a gap that a pilot had', async () => {
    const { step, tryAll } = runnerOf();
    const root = generated(withGap(9));
    await tryAll('learn', caseOf('passed', withGap(10)));
    await step(root);
    expect((await step(generated(withGap(10)), root)).status).toBe('failed');
  });
});

describe('the details of a case', () => {
  const [whole, partial] = [true, false].map(isWhole => ({ isWhole }));
  const warnings = code => new Map([[code, Object]]);

  test.each([
    ['failed', partial, caseOf('failed', { word: whole, caseWarnings: warnings('again') }), whole, ['first', 'again']],
    ['failed', partial, caseOf('passed', { word: whole }), partial, ['first']],
    ['failed', partial, caseOf('failed', {}, { hosted: { error: 'hook' } }), partial, ['first']],
    ['passed', whole, caseOf('passed', { word: partial }), whole, ['first']],
  ])(
    'that %s with the word %j come from another run, if that is like it',
    async (status, word, tried, shown, codes) => {
      const { runner, runs, host } = runnerOf();
      const trace = await runner.runs.withDetails(
        { status, tried, trace: { word, caseWarnings: warnings('first') } },
        host,
      );
      expect([trace.word, [...trace.caseWarnings.keys()]]).toEqual([shown, codes]);
      for (const run of runs) expect(run).toMatchObject({ notesPlaces: true, keepsHistory: status === 'failed' });
    },
  );
});

describe('the case of a report', () => {
  function wordOf(letters) {
    const word = new Word();
    for (const letter of letters) word.extendTo(word.length + 1, letter);
    return word;
  }

  const unmet = (index, records = []) => ({ causes: [{ unfinished: true, at: { index }, records }] });

  /** A failing run. Its case is known by its name. */
  const failure = (name, { letters = 'ab', cause = undefined, ...trace } = {}) => ({
    status: 'failed',
    tried: { name, length: {} },
    trace: {
      word: wordOf(letters),
      truth: 'false',
      verdict: () => cause && { cause },
      caseWarnings: new Map(),
      ...trace,
    },
  });
  const PASS = { ...failure('pass'), status: 'passed' };

  /** Reports a failure, given what its shorter and its longer run come to, and its replay if that is not the same. */
  async function report(found, { first = undefined, ...runs } = {}) {
    const budget = { forReport: () => 'short', forConfirming: () => 'long' };
    const rerun = async ({ name, length, keepsHistory, notesPlaces }) => {
      if (!keepsHistory) return runs[length];
      expect(notesPlaces).toBe(true);
      return 'replay' in runs
        ? runs.replay
        : [found, ...Object.values(runs), first].find(run => run?.tried.name === name);
    };
    return await reportedCase(found, { budget, runs: { again: rerun }, shrinker: { failure: { first } } }, undefined);
  }

  describe('a failure in which something never came', () => {
    const restless = { couldGoOn: true, neverRested: true };
    const short = failure('short', { cause: unmet(0), watch: { ...restless, isDoubtful: true, ticks: 1 } });
    const long = (trace = {}) =>
      failure('long', { letters: 'abc', cause: unmet(0), watch: { ...restless, ticks: 9 }, ...trace });
    const shown = ({ tried, trace, replay }) => [tried.name, trace.watch.confirmedTicks, replay];

    test('is shown by a short run and confirmed by a long one, whichever was found', async () => {
      expect(shown(await report(short, { long: long() }))).toEqual(['short', 9, undefined]);
      expect(shown(await report(long(), { short }))).toEqual(['short', 9, undefined]);
      expect(shown(await report(short, { long: long({ letters: 'ab' }) }))).toEqual(['short', 9, undefined]);
    });

    test.each([
      ['misses a later demand', { cause: unmet(1) }],
      ['misses one about another record', { cause: unmet(0, ['other']) }],
      ['binds another value', { cause: { ...unmet(0), bound: 5 } }],
      ['ends in an error', { cause: undefined }],
      ['comes to rest', { watch: { neverRested: false } }],
    ])('is shown by the long run if that %s', async (_, trace) =>
      expect(shown(await report(short, { long: long(trace) }))).toEqual(['long', undefined, undefined]),
    );

    test('of a comparison is confirmed by a difference of the same kind in the same output', async () => {
      const differing = (kind, lane) => ({ cause: undefined, comparison: { difference: { kind, lane } } });
      const found = { ...short, trace: { ...short.trace, comparison: differing('missing', 'a').comparison } };
      const nameAfter = async trace => (await report(found, { long: long(trace) })).tried.name;
      const traces = [differing('missing', 'a'), differing('missing', 'b'), differing('extra', 'a')];
      expect(await Promise.all(traces.map(nameAfter))).toEqual(['short', 'long', 'long']);
    });

    test('is not said to be confirmed by a run that was shorter', async () =>
      expect(shown(await report(short, { long: long({ letters: 'a' }) }))).toEqual(['short', undefined, undefined]));

    test.each([PASS, undefined])('stays long if the short run does not fail', async outcome =>
      expect(shown(await report(long(), { short: outcome }))).toEqual(['long', undefined, undefined]),
    );

    test.each([PASS, undefined])('gives way to the unshrunk case if the long run does not fail', async outcome =>
      expect(shown(await report(short, { long: outcome, first: long() }))).toEqual(['long', undefined, undefined]),
    );

    test.each([{ truth: 'inconclusive' }, { watch: { ticks: 9, neverRested: true } }])(
      'is left as it is with %j',
      async trace => expect((await report(long(trace), { short })).tried.name).toBe('long'),
    );
  });

  describe('the replay of a failure', () => {
    const replayOf = async (letters, again) =>
      (await report(failure('found', { letters }), { replay: failure('again', { letters: again }) })).replay;

    test.each([
      ['abb', 'abc'],
      ['abc', 'abb'],
      ['aab', 'abb'],
      ['ab', 'abb'],
    ])('with the letters %s differs if it has %s', async (letters, again) =>
      expect(await replayOf(letters, again)).toBe('differed'),
    );

    test('does not differ for functions that each run makes anew', async () => {
      const letters = () => [{ retry: () => 1 }];
      expect(await replayOf(letters(), letters())).toBeUndefined();
    });

    test('differs if it passes, and says nothing if it was not run', async () => {
      expect((await report(failure('found'), { replay: PASS })).replay).toBe('differed');
      expect((await report(failure('found'), { replay: undefined })).replay).toBeUndefined();
    });

    test('gives the letters that were let go of, and its warnings', async () => {
      const found = failure('found', { letters: 'abcd', caseWarnings: new Map([['one', 0]]) });
      found.trace.word.forgetAfter(1);
      const replay = failure('again', { letters: 'abcd', caseWarnings: new Map([['other', 0]]) });
      const { trace } = await report(found, { replay });
      expect([trace.word.letters.join(''), ...trace.caseWarnings.keys()]).toEqual(['abcd', 'one', 'other']);
    });

    test('takes the place of a loop that was cut short', async () => {
      const replay = failure('again', { letters: 'abc' });
      const found = failure('found', { caseError: { what: LOOPED } });
      expect(await report(found, { replay })).toEqual({ ...found, trace: replay.trace });
    });

    test.each([{ ...failure('found'), byFastCheck: true }, failure('found', { caseError: { what: OVERFLOWED } })])(
      'is left out where it could not be the same',
      async found => expect(await report(found, { replay: PASS })).toBe(found),
    );

    test('does not hide the failure if it throws', async () => {
      const found = failure('found');
      const replay = Promise.reject('broken');
      expect(await report(found, { replay })).toEqual({ ...found, replay: { error: 'broken' } });
    });
  });
});
