import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { always, forAllObservable, streamGen } from 'rxjs-ltl';
import { seededRandom } from '../../src/random/seeded-random';
import { CaseArbitrary } from '../../src/search/case-arbitrary';
import { inputArbitrary } from '../../src/search/input-arbitrary';
import { recordsOf, ticksOf } from '../support/inputs';

const pair = streamGen.events(fc.constant('a'), { minEvents: 2, maxEvents: 2 });
const planner = { noteDense: () => undefined, plan: () => [0, 300].map(ticks => ({ ticks, hasValue: true })) };
const casesOf = (inputs, choices = {}) =>
  new CaseArbitrary(
    inputArbitrary('explore', inputs),
    timersFirst => ({ timersFirst }),
    () => ({ planner, ...choices }),
  );
const shrinksOf = (cases, { value, context } = cases.generate(seededRandom(1), undefined)) => [
  ...cases.shrink(value, context),
];

test('a case has what was chosen for it, and its shrinks keep that and its seed', () => {
  const cases = casesOf(pair, { length: { isShort: true } });
  const drawn = cases.generate(seededRandom(1), undefined);
  const kept = { length: { isShort: true }, seed: drawn.value.seed, origin: { planner } };
  for (const { value } of [drawn, ...shrinksOf(cases, drawn)]) expect(value).toMatchObject(kept);
  const plain = new CaseArbitrary(pair, () => ({})).generate(seededRandom(1), undefined).value;
  expect([plain.origin.planner, plain.length]).toEqual([undefined, {}]);
});

test('a case with a tie is tried without it, as it is and a tick apart', () => {
  const cases = casesOf(pair, { timersFirst: true });
  const untied = shrinksOf(cases).filter(({ value }) => !value.settings.timersFirst);
  expect(untied.map(({ value }) => ticksOf(value.input))).toEqual([
    [0, 300],
    [0, 301],
  ]);
});

test('no shrink is offered twice, or with a tie that a filter does not allow', () => {
  const gaps = inputs => {
    const cases = casesOf(inputs, { timersFirst: true });
    return shrinksOf(cases).map(({ value }) => `${ticksOf(value.input)} ${value.origin.strategy}`);
  };
  expect(gaps(pair).filter(shrink => shrink.endsWith('done'))).toEqual([]);
  const even = gaps(pair.filter(prefix => ticksOf(prefix)[1] % 2 === 0));
  expect(even.filter(shrink => /[13579] /.test(shrink))).toEqual([]);
  // What a replay could not do is left to the generator itself.
  expect(even.some(shrink => shrink.endsWith('done'))).toBe(true);
});

test('once another generator has shrunk, no replay undoes that', () => {
  const cases = casesOf({ pair, big: fc.integer({ min: 0, max: 1e9 }).map(n => [[n]]) }, { timersFirst: true });
  const zero = shrinksOf(cases).find(({ value }) => value.input.big[0][0] === 0);
  const further = shrinksOf(cases, zero);
  expect(further.map(({ value }) => value.input.big)).toEqual(further.map(() => [[0]]));
});

test("an error from the user's generator is not taken for a mismatch of drafts", () => {
  const fussy = pair.map(prefix => (ticksOf(prefix)[1] === 300 ? prefix : JSON.parse('{')));
  const cases = casesOf(fussy);
  const { value, context } = cases.generate(seededRandom(1), undefined);
  expect(() => [...cases.shrink(value, context)]).toThrow('JSON');
});

test('an example shrinks as its generator would shrink it', async () => {
  const batches = fc.array(fc.array(fc.nat()));
  const { counterexample } = await forAllObservable(batches, rx.identity).check(
    always(l => l.output.every(n => n < 7)),
    { examples: [[[[1], [50, 2]]]], numRuns: 1 },
  );
  expect(recordsOf(counterexample)).toEqual([7]);
});
