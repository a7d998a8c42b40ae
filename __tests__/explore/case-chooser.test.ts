import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { always, and, eventually, explore, prefixOf, runObservable, streamGen } from 'rxjs-ltl';
import { CaseChooser, PILOTS } from '../../src/explore/case-chooser';
import { FormulaJudge } from '../../src/judge/formula-judge';
import { seededRandom } from '../../src/random/seeded-random';
import { traceOf } from '../../src/results/attached-trace';
import { ticksOf } from '../support/inputs';

const yes = () => true;
const anything = always(yes);
const judgeOf = formula => new FormulaJudge(rx.identity, formula, false);
const EVENTS = {
  role: 'events',
  count: { min: 0, max: 20, open: true },
  ticks: { min: 0, max: 10, open: true, around: [] },
};
const traceOn = async (subject, input = prefixOf({ 9000: [1] }), options = {}) =>
  traceOf(await runObservable(input, subject, options));
const choicesOf = (chooser, count, bias?) =>
  Array.from({ length: count }, (_, index) => chooser.choose(seededRandom(1, index), bias));
const shareOf = (choices, key) => choices.filter(each => each[key] ?? each.length[key]).length / choices.length;
const plansOf = (...given) =>
  choicesOf(...given).map(({ planner }, index) => planner.plan(EVENTS, seededRandom(2, index)));
const lengthOf = plan => plan.reduce((sum, { ticks }) => sum + ticks, 0);

function endPilots(choosesTies = true, dense = false) {
  const chooser = new CaseChooser(judgeOf(anything), 1, choosesTies, dense);
  chooser.endPilots();
  return chooser;
}

test("a formula's timeouts are hints, in ticks, and 999 ms stands for a second", () => {
  const formula = and(eventually(yes, { ms: 999 }), eventually(yes, { ms: 500 }), eventually(yes, 79));
  const hintsAt = tickMs => new CaseChooser(judgeOf(formula), tickMs, true, false).learnt.hints;
  expect([hintsAt(1), hintsAt(10)]).toEqual([
    [1000, 500, 79],
    [100, 50, 79],
  ]);
});

test('pilots grow, and every third spreads its events over all its time', async () => {
  const [chooser, trace] = [new CaseChooser(judgeOf(anything), 1, true, false), await traceOn(rx.identity)];
  const even = [];
  for (let pilot = 0; pilot < PILOTS; pilot++) {
    expect(chooser.learning).toBe(true);
    const most = 1000 * 2.5 ** pilot;
    if (plansOf(chooser, 10).every(plan => Math.abs(lengthOf(plan) - most) <= plan.length)) even.push(pilot);
    chooser.learn(trace);
  }
  expect([even, chooser.learning]).toEqual([[3, 6, 9], false]);
});

test('each check has ten pilots, under property() too', async () => {
  const subject = jest.fn(rx.delay(70));
  const scenario = explore(streamGen.events(fc.nat(), { minEvents: 2, maxEvents: 2 }), subject);
  await scenario.check(anything, { numRuns: 1 });
  expect(subject).toHaveBeenCalledTimes(PILOTS + 1);
  const gaps = fc.sample(scenario.property(anything), 40).map(([input]) => ticksOf(input)[1] - ticksOf(input)[0]);
  expect(subject).toHaveBeenCalledTimes(2 * PILOTS + 1);
  expect(gaps.filter(gap => Math.abs(gap - 70) <= 1).length).toBeGreaterThan(2);
  expect(Math.max(...gaps)).toBeLessThanOrEqual(700_000);
});

test('half of the cases let timers go first, unless the user has chosen', async () => {
  expect(shareOf(choicesOf(endPilots(), 200), 'timersFirst')).toBeCloseTo(0.5, 0.7);
  expect(shareOf(choicesOf(endPilots(false), 200), 'timersFirst')).toBe(0);
  const { report } = await explore(fc.constant([[1]]), rx.identity, { ties: 'inputs-first' }).check(() => false, {
    endOnFailure: true,
    seed: 2,
  });
  expect(report).not.toContain('goes before an input');
});

test('an endless subject is watched in full in few cases, and any other in all', async () => {
  const chooser = endPilots();
  expect(shareOf(choicesOf(chooser, 100), 'isShort')).toBe(0);
  chooser.learn(await traceOn(() => rx.interval(1), [], { maxBusyTicks: 3 }));
  const share = shareOf(choicesOf(chooser, 200), 'isShort');
  expect([share > 0.85, share < 0.97]).toEqual([true, true]);
});

test('thousands of events come only after the usual hundred cases', () => {
  const most = bias => Math.max(...plansOf(endPilots(), 150, bias).map(({ length }) => length));
  expect([undefined, 3, 4].map(bias => most(bias) > 600)).toEqual([false, false, true]);
});

test('streams that become arrays stay short', () => {
  const longest = dense => Math.max(...plansOf(endPilots(true, dense), 100).map(lengthOf));
  expect([longest(false) > 20_000_000, longest(true) > 20_000_000]).toEqual([true, false]);
});

test.each([
  ['jumps', anything, Infinity],
  ['must read every tick', always((_, time) => time >= 0), 4000],
  [
    'must read only a few hundred',
    and(
      anything,
      always((_, time) => time >= 0, 400),
    ),
    Infinity,
  ],
  ['is soon decided', (_, time) => time === 0, Infinity],
])('the time that a case may take, for a formula that %s', async (_, formula, ticks) => {
  const chooser = new CaseChooser(judgeOf(and(formula)), 1, true, false);
  chooser.learn(await traceOn(rx.identity));
  expect(chooser.learnt.affordableTicks).toBe(ticks);
});
