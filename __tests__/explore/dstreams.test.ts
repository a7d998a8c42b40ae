import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  and,
  exploreDStream,
  fakeService,
  forAllDStream,
  implies,
  eventually,
  prefixOf,
  rules,
  runDStream,
  streamGen,
} from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import { plantedFaults } from '../../examples';
import { longTest, seedsUpTo } from '../support/long-run';
import { paste } from '../support/paste';

const input = l => l.input;
const output = l => l.output;
const beats = streamGen.events(fc.constant('pump'));
const few = { seed: 1, numRuns: 5 };
const anything = always(() => true);
const silence = timeout =>
  rx.pipe(
    ds.mapToPair(device => [device, true]),
    ds.mapWithState((_, beat, state) => void state.update(beat), { timeout, onTimeout: device => device }),
  );
const byTime = options =>
  rx.pipe(
    ds.eventWindow(({ time }) => time, options),
    ds.flatMap(({ records }) => records),
  );
const words = report => report.replace(/\s+/g, ' ');

describe('durations', () => {
  const durationsOf = async (subject, options, stream = beats) =>
    (await exploreDStream(stream, subject, options).check(anything, { seed: 1, numRuns: 1 })).explored.durations.map(
      ms => ms / 1000,
    );

  test('those after a slide are scaled by it, also where slides are not checked', async () => {
    const subject = rx.pipe(ds.window({ length: 4, slide: 3 }), ds.window({ length: 10, slide: 2 }), silence(7));
    expect(await durationsOf(subject, { slides: 'ignore' })).toEqual(expect.arrayContaining([3, 4, 6, 30, 42]));
  });

  test('those by event time are taken as ticks, unless they are beyond the budget', async () => {
    const subject = ds.sessionWindow(({ time }) => time, { gap: 60_000, delay: 7 });
    const { explored, report } = await exploreDStream(streamGen.stamped(beats), subject).check(anything, few);
    expect(explored.durations).toEqual([7000]);
    expect(words(report)).toContain('no gap was aimed at them: 16 h 40 min.');
  });

  test("a count of batches in the subject's own scan is found by probes", async () => {
    const wakes = rx.pipe(
      rx.scan(
        ({ idle }, batch) =>
          batch.length > 0 ? { idle: 0, out: idle >= 77 ? ['awake'] : [] } : { idle: idle + 1, out: [] },
        { idle: 0 },
      ),
      rx.map(({ out }) => out),
    );
    expect(await durationsOf(wakes)).toEqual([78]);
  });

  test('the point in a slide is not taken for a threshold', async () => {
    expect(await durationsOf(ds.countByWindow({ length: 60, slide: 60 }))).toEqual([60]);
  });
});

describe('the end of a case', () => {
  const one = streamGen.events(fc.constant('pump'), { minEvents: 1, maxEvents: 1, maxGap: 0 });

  test('chained time-outs drain, though the formula asks for nothing', async () => {
    const { verdict } = await exploreDStream(one, rx.pipe(silence(5000), silence(5000))).check(rules.never(output), {
      ...few,
      endOnFailure: true,
    });
    expect(verdict.at.index).toBe(10_002);
  });

  test('what a drain brings has to be answered, and the printed test fails too', async () => {
    const subject = source => ({ alerts: source.pipe(silence(3000)), pages: source.pipe(ds.filter(() => false)) });
    const formula = rules.follows(
      l => l.output.alerts,
      l => l.output.pages,
      { within: { ms: 50_000 } },
    );
    const { passed, snippet } = await exploreDStream(one, subject).check(formula, { seed: 1, numRuns: 1 });
    expect(passed).toBe(false);
    await expect(paste(snippet, { subject, formula })).rejects.toThrow('was not followed');
  });

  longTest('the same without a deadline', async () => {
    const subject = source => ({ alerts: source.pipe(silence(9000)), pages: source.pipe(ds.filter(() => false)) });
    const formula = rules.follows(
      l => l.output.alerts,
      l => l.output.pages,
    );
    const { snippet } = await exploreDStream(one, subject).check(formula, { seed: 1, numRuns: 1 });
    await expect(paste(snippet, { subject, formula })).rejects.toThrow('never followed');
  });

  test('a time-out beyond the budget leaves the verdict open, and says so', async () => {
    const { counts, warnings } = await exploreDStream(one, silence(1e8)).check(rules.follows(input, output), few);
    expect(counts).toEqual({ true: 0, false: 0, inconclusive: 5 });
    expect(warnings.map(({ code }) => code)).toEqual(['cut-short']);
  });

  test('a window by event time that nothing closes names thenComplete', async () => {
    const rule = rules.eachAnswered(input, output, { within: { ms: 30_000 } });
    const check = (stream, subject) => exploreDStream(stream, subject).check(rule, few);
    const subject = byTime({ length: 5, delay: 0 });
    expect((await check(streamGen.stamped(one), subject)).report).toContain('thenComplete');
    const lost = await check(
      streamGen.thenComplete(streamGen.stamped(one)),
      rx.pipe(
        subject,
        ds.filter(() => false),
      ),
    );
    expect(lost.passed).toBe(false);
    expect(lost.report).not.toContain('thenComplete');
  });

  test('forAllDStream names the cure only if more batches might have cured the failure', async () => {
    const reportOf = async (stream, rule) => (await forAllDStream(stream, silence(2)).check(rule, few)).report;
    expect(await reportOf(one, rules.follows(input, output))).toContain('exploreDStream');
    expect(await reportOf(one, rules.never(input))).not.toContain('exploreDStream');
    expect(await reportOf(streamGen.thenComplete(one), rules.follows(input, output))).not.toContain('exploreDStream');
  });
});

describe('fakes and letters', () => {
  const respondToUsers = id => `user ${id}`;
  const inputs = { ids: streamGen.events(fc.nat(3), { maxEvents: 6 }), users: fakeService(respondToUsers) };
  const lookUp =
    flatten =>
    ({ ids, users }) =>
      ids.pipe(
        ds.records(),
        flatten(users),
        rx.map(name => [name]),
      );
  const formula = rules.settles(
    l => l.latest.output,
    l => (l.latest.input.ids === undefined || l.ended.output ? undefined : respondToUsers(l.latest.input.ids)),
  );

  test('a stale look-up is found, printed and kept', async () => {
    const subject = lookUp(rx.mergeMap);
    const rule = always(
      l => l.services.users.open > 0 || l.output.length === 0 || l.latest.output === respondToUsers(l.latest.input.ids),
    );
    const kept = [];
    const keep = { load: () => kept, save: (input, options) => `${kept.push({ name: 'stale', input, options })}` };
    const { snippet, report } = await exploreDStream(inputs, subject).check(rule, { seed: 1, keep });
    expect(report).toContain('services.users');
    await expect(paste(snippet, { subject, formula: rule, respondToUsers })).rejects.toThrow('the formula is false');
    expect((await exploreDStream(inputs, subject).check(rule, { keep })).report).toContain('the kept case stale');
    await exploreDStream(inputs, lookUp(rx.switchMap)).assert(and(rule, formula), { ...few, keep, warnings: 'fail' });
  });

  test('a batch is one event, and only the lists of a letter are enumerable', async () => {
    const run = await runDStream(prefixOf({ 0: [1, 2], 2: [3] }, { ending: { kind: 'C' } }), source => source);
    expect(run.letters[1]).toStrictEqual({ input: [], output: [] });
    expect(run.letters.map(l => [l.latest.output, l.ended.output?.kind])).toEqual([
      [2, undefined],
      [2, undefined],
      [3, 'C'],
    ]);
    expect(run.check(rules.never(l => l.output.length > 1)).value).toBe('false');
  });

  test('forAllDStream sends fakes to exploreDStream', async () => {
    await expect(forAllDStream(inputs, lookUp(rx.mergeMap)).check(anything)).rejects.toThrow('use exploreDStream');
  });

  test('promises settle within an empty batch, also the first that a subject makes', async () => {
    const subject = rx.pipe(
      silence(2),
      rx.concatMap(batch => (batch.length > 0 ? Promise.resolve(batch) : [batch])),
    );
    const { letters } = await runDStream([['pump']], subject, { quietTicks: 5 });
    expect(letters.map(output)).toEqual([[], [], [], ['pump'], [], []]);
  });

  test('a loop that was waiting before the case began is woken by each empty batch', async () => {
    const woken = new rx.Subject();
    let wake;
    void (async () => {
      for (;;) woken.next(await new Promise(resolve => (wake = resolve)));
    })();
    const subject = source =>
      rx.merge(
        woken,
        source.pipe(
          rx.tap(() => wake(['woken'])),
          rx.ignoreElements(),
        ),
      );
    expect((await runDStream([[], [], []], subject)).letters.map(output)).toEqual([['woken'], ['woken'], ['woken']]);
  });
});

describe('a part of an and', () => {
  const numbers = streamGen.events(fc.nat(40), { maxEvents: 5, maxGap: 2 });
  const subject = source => ({ stored: source, paged: source.pipe(ds.filter(n => n === 1)) });
  const stored = rules.eachAnswered(input, l => l.output.stored);
  const paged = number =>
    always(
      implies(
        l => l.input.includes(number),
        eventually(l => l.output.paged.includes(number), 500),
      ),
    );
  const options = { seed: 1, numRuns: 60 };

  test('is named if no case that triggered it decided it', async () => {
    const { report, warnings } = await forAllDStream(numbers, subject).check(and(stored, paged(1), paged(2)), options);
    expect(report.match(/left\s+undecided/g)).toHaveLength(1);
    expect(warnings).toEqual([]);
  });

  test('is not named if one did', async () => {
    const decidedIfEarly = rules.follows(input, l => l.output.stored, { within: { ms: 60_000 } });
    const windowed = source => ({ stored: source.pipe(ds.window({ length: 2 })) });
    const steps = fc.constantFrom([[1]], [[1], []]);
    const { counts, report } = await forAllDStream(steps, windowed).check(and(stored, decidedIfEarly), options);
    expect(counts.inconclusive).toBeGreaterThan(0);
    expect(report).not.toContain('undecided');
  });

  test('gets a warning under exploreDStream', async () => {
    const { warnings } = await exploreDStream(numbers, subject, { quietTicks: 0 }).check(
      and(stored, paged(2)),
      options,
    );
    expect(warnings.map(({ code }) => code)).toEqual(['mostly-inconclusive']);
  });
});

describe('search power', () => {
  test('a watermark that waits one tick too little is found, which takes the extremes of unreliable', async () => {
    const clicks = streamGen.unreliable(streamGen.stamped(streamGen.thenComplete(beats)), { maxDelay: 8 });
    const scenario = exploreDStream(clicks, byTime({ length: 20, delay: 6 }));
    expect((await scenario.check(rules.eachAnswered(input, output), { seed: 1, endOnFailure: true })).passed).toBe(
      false,
    );
  });

  test('a duplicate as far from its original as allowed is found', async () => {
    const messages = streamGen.unreliable(streamGen.numbered(beats), { maxDelay: 200, duplicates: true });
    const once = rx.pipe(
      ds.mapToPair(({ id }) => [id, true]),
      ds.mapWithState((id, seen, state) => (state.value ? undefined : (state.update(seen), id)), { timeout: 198 }),
    );
    const rule = rules.model(
      () => new Set(),
      (seen, l) => l.output.every(id => !seen.has(id) && !!seen.add(id)),
    );
    expect((await exploreDStream(messages, once).check(rule, { seed: 1, endOnFailure: true })).passed).toBe(false);
  });

  longTest('a right program with a window of 60 takes at most 200,000 batches', async () => {
    for (const seed of seedsUpTo(5)) {
      let batches = 0;
      const subject = rx.pipe(
        rx.tap(() => batches++),
        ds.window({ length: 60 }),
      );
      await exploreDStream(beats, subject).assert(rules.follows(input, output), { seed, warnings: 'fail' });
      expect(batches).toBeLessThanOrEqual(200_000);
    }
  });

  for (const [name, { check, right, faulty }] of Object.entries(plantedFaults))
    longTest(`${name} is found, and its fix passes without a word`, async () => {
      for (const seed of seedsUpTo(5)) expect((await check(faulty, { seed, endOnFailure: true })).passed).toBe(false);
      expect(await check(right, { seed: 1 })).toMatchObject({ passed: true, warnings: [] });
    });
});

test('a record that comes a second time, long after, is found', async () => {
  const twice = batches => {
    const due = new Map();
    return batches.pipe(
      rx.map((batch, index) => {
        if (batch.length > 0) due.set(index + 6000, batch);
        return [...batch, ...(due.get(index) ?? [])];
      }),
    );
  };
  const { passed } = await exploreDStream(beats, twice).check(rules.onlyAnswers(input, output), {
    seed: 1,
    endOnFailure: true,
  });
  expect(passed).toBe(false);
});

test('a failure after the input has completed is certain', async () => {
  const scenario = exploreDStream(
    streamGen.thenComplete(beats),
    ds.filter(() => false),
  );
  const { passed, warnings, report } = await scenario.check(rules.computes(input, output, rx.identity), { seed: 1 });
  expect({ passed, warnings }).toEqual({ passed: false, warnings: [] });
  expect(report).not.toContain('given up');
});
