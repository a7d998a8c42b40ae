import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  and,
  eventually,
  everyRecord,
  explore,
  fakeService,
  forAllObservable,
  once,
  rules,
  runObservable,
} from 'rxjs-ltl';
import { FormulaJudge } from '../../src/judge/formula-judge';
import { HistoryLimit } from '../../src/run/history-limit';
import { Word } from '../../src/run/word';
import { casesUpTo } from '../support/long-run';
import { flat } from '../support/messages';

const TICKS = 1500;
const long = { quietTicks: 2 * TICKS, allow: ['unsubscribed-input'] };
const one = fc.constant([[0]]);
const outputs = l => l.output;
const beats = project => () => rx.interval(2).pipe(rx.take(TICKS), rx.map(project));

function tracesOf() {
  const spy = jest.spyOn(FormulaJudge.prototype, 'judge');
  return () => Promise.all(spy.mock.results.map(async ({ value }) => (await value).trace));
}
afterEach(() => jest.restoreAllMocks());

describe('a long case', () => {
  test('that passes keeps only its beginning', async () => {
    const traces = tracesOf();
    await forAllObservable(
      one,
      beats(n => ({ n })),
      long,
    ).assert(
      always(l => l.output.length <= 1),
      { numRuns: 1 },
    );
    const [{ word }] = await traces();
    expect([word.isWhole, word.stretches > 2 * TICKS - 5, word.letters.length < 1200]).toEqual([false, true, true]);
  });

  test('has the verdict of a fixed run, which keeps everything', async () => {
    const formulas = late => [
      rules.eachAnswered(
        l => l.output.filter(n => n === 3),
        l => l.output.map(n => n - late),
      ),
      always(l => !l.output.includes(late)),
      eventually(l => l.latest.output === late && l.services.api.openCalls.length === 2),
      always(and(() => true, eventually(once(l => l.output.includes(late))))),
      rules.follows(outputs, outputs, { within: { ms: 2 }, before: l => l.output.includes(late) }),
      rules.never(l => l.services.api.cancelled.filter(({ request }) => request === late)),
    ];
    const subject = ({ api }) =>
      rx.merge(api('never answered'), beats(n => n)().pipe(rx.connect(ns => rx.merge(ns, ns.pipe(rx.switchMap(api))))));
    const inputs = { api: fakeService(request => request, { minLatency: 1e6, maxLatency: 1e6 }) };
    const cases = fc.tuple(fc.integer({ min: 600, max: TICKS + 200 }), fc.nat(5));
    const property = fc.asyncProperty(cases, async ([late, which]) => {
      const formula = formulas(late)[which];
      const run = await runObservable({ api: fc.sample(inputs.api, { numRuns: 1, seed: 1 })[0] }, subject, long);
      const result = await forAllObservable(inputs, subject, long).check(formula, { numRuns: 1, endOnFailure: true });
      expect(result.counts[run.check(formula).value]).toBe(1);
    });
    await fc.assert(property, { numRuns: casesUpTo(60, 6) });
  });

  test.each([
    ['assert', (scenario, formula) => scenario.assert(formula)],
    ['property', (scenario, formula) => fc.assert(scenario.property(formula), { includeErrorInReport: true })],
  ])('that fails has its whole timeline under %s', async (_, check) => {
    const scenario = forAllObservable(
      one,
      beats(n => n),
      long,
    );
    const rule = rules.never(l => l.output.includes(1400), { after: l => l.output.includes(800) });
    const { message } = await check(scenario, rule).catch(error => error);
    expect(message).toMatch(/output +800 +< [\s\S]*output +1400 +< /);
    expect(message).not.toContain('came out differently');
  });

  test('that does not fail again still fails the check', async () => {
    let runs = 0;
    const subject = () => (runs++ === 0 ? beats(n => n)() : beats(() => 0)());
    const { passed, report } = await forAllObservable(one, subject, long).check(always(l => !l.output.includes(1400)));
    expect([passed, report.includes('Timeline')]).toEqual([false, false]);
    expect(flat(report)).toContain('came out differently');
  });

  test.each([5, 1300])('judges records as they were, if they are changed from number %i on', async first => {
    const subject = () =>
      beats(n => n)().pipe(
        rx.map(n => ({ n })),
        rx.mergeMap(record =>
          rx.concat(
            [record],
            rx.defer(() => (record.n >= first && (record.n = -1), [])),
          ),
        ),
      );
    const scenario = forAllObservable(one, subject, long);
    let reads = 0;
    const changedOnes = l => (reads++, l.output.filter(({ n }) => n < 0));
    await scenario.assert(rules.never(changedOnes), { numRuns: 2 });
    expect(reads).toBeLessThan(20 * TICKS);
    const late = await scenario.check(
      rules.never(l => l.output.filter(({ n }) => n === 1400)),
      { numRuns: 1 },
    );
    expect(late.passed).toBe(false);
  });

  test('is not read again for each change to one object that is emitted again and again', async () => {
    const subject = () => beats(n => n)().pipe(rx.scan((state, n) => Object.assign(state, { n }), {}));
    let reads = 0;
    const followsOn = always(
      everyRecord(outputs, ({ n }) => n === 0 || once(l => (reads++, l.output[0]?.n === n - 1), 3)),
    );
    await forAllObservable(one, subject, long).assert(followsOn, { numRuns: 1 });
    expect(reads).toBeLessThan(20 * TICKS);
  });

  test.each([1368, 1400])('sees that the large record %i was wrong when it was sent', async wrong => {
    const sent = n => {
      const record = { isRight: n !== wrong, rows: Array(400).fill(0) };
      return rx.concat(
        [record],
        rx.defer(() => ((record.isRight = true), [])),
      );
    };
    const subject = () => beats(n => n)().pipe(rx.mergeMap(sent));
    const rule = rules.never(l => l.output.filter(({ isRight }) => !isRight));
    const { passed } = await forAllObservable(one, subject, long).check(rule, { numRuns: 1, endOnFailure: true });
    expect(passed).toBe(false);
  });

  test('counts a late situation of mustReach', async () => {
    const mustReach = { late: l => l.output.includes(1400) };
    const scenario = explore(
      one,
      beats(n => n),
      long,
    );
    expect(
      (
        await scenario.check(
          always(() => true),
          { mustReach, numRuns: 1 },
        )
      ).reached,
    ).toEqual({ late: 1 });
  });
});

describe('the limit on history', () => {
  /** The limit of a case that has had so many letters, and whose subject changes a record before one of them. */
  function after(letters, { changeAt = Infinity, done = false } = {}) {
    const word = new Word();
    const counts = { looks: 0, outputsForgotten: 0 };
    const limit = new HistoryLimit(
      { word, done, forgetAfter: kept => word.forgetAfter(kept) },
      { outputs: { members: [{ forget: () => counts.outputsForgotten++ }] } },
      { forgetIfUnchanged: () => ++counts.looks > 0 && word.length < changeAt },
    );
    while (word.length < letters) {
      word.extendTo(word.length + 1, word.length);
      limit.apply();
    }
    return { limit, word, ...counts };
  }

  test('a long case lets go of its letters and outputs, many at a time, and keeps its beginning', () => {
    const { limit, word, looks, outputsForgotten } = after(5000);
    expect([word.letters.length < 2000, word.beginning.length >= 1000, looks < 500]).toEqual([true, true, true]);
    expect([outputsForgotten, limit.needsHistory]).toEqual([looks, false]);
  });

  test('a short case keeps all, and so does one that is decided', () =>
    expect([after(1000), after(2000, { done: true })].map(({ word }) => word.isWhole)).toEqual([true, true]));

  test('a case that changes a record early keeps all, and is not searched for changes again', () => {
    const { limit, word, looks } = after(2000, { changeAt: 5 });
    expect([word.isWhole, looks, limit.needsHistory]).toEqual([true, 1, false]);
  });

  test('one that does so late has to be run again', () =>
    expect(after(3000, { changeAt: 2000 }).limit.needsHistory).toBe(true));
});
