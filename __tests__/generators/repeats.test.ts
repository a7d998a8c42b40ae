import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { and, explore, fakeClient, fakeService, forAllObservable, rules, streamGen } from 'rxjs-ltl';
import { refuteAndReplay } from '../support/fakes';
import { useFolder } from '../support/folder';
import { sample, smallest, withShrinks } from '../support/generator-laws';
import { gapsOf } from '../support/inputs';
import { seedsUpTo, useFewCases } from '../support/long-run';

const path = useFolder();
const seeds = seedsUpTo(20, 3);
const repeating = (values, options = {}) => streamGen.events(values, { repeats: true, ...options });
const recordsOf = arbitrary => sample(arbitrary).map(word => word.flat());
const ids = fc.noBias(fc.uuid());
/** For each record after a stream's first: how far back an equal one is, or 0. */
const distances = arbitrary =>
  recordsOf(arbitrary).flatMap(records =>
    records.slice(1).map(
      (record, index) =>
        records
          .slice(0, index + 1)
          .reverse()
          .indexOf(record) + 1,
    ),
  );
const neverTwice = (isSame = Object.is) =>
  rules.model(
    () => ({ last: [] }),
    (state, l) =>
      l.output.every(record => {
        const isNew = !state.last.some(last => isSame(last, record));
        state.last = [record];
        return isNew;
      }),
  );

test('now and then a record equals an earlier one, most often the last; and only on request', () => {
  const all = distances(repeating(ids));
  const share = test => all.filter(test).length / all.length;
  expect(share(distance => distance === 0)).toBeGreaterThan(0.6);
  expect(share(distance => distance === 1)).toBeGreaterThan(0.2);
  expect(share(distance => distance > 1)).toBeGreaterThan(0.02);
  expect(new Set(distances(streamGen.events(ids)))).toEqual(new Set([0]));
  expect(sample(streamGen.events(ids, { repeats: false }))).toEqual(sample(streamGen.events(ids)));
});

test('the other options hold, shrunk or not', () => {
  const options = { minEvents: 2, maxEvents: 4, minGap: 2, maxGap: 4, initial: fc.constant(-1) };
  const words = withShrinks(repeating(fc.integer({ min: 5, max: 1e6 }), options));
  expect([...new Set(words.map(word => word.flat().length))].sort()).toEqual([2, 3, 4]);
  expect([...new Set(words.flatMap(gapsOf))].sort()).toEqual([2, 3, 4]);
  expect(words.filter(word => word.initial !== -1 || word.flat().some(n => n < 5))).toEqual([]);
});

test('the option is checked', () => {
  expect(() => repeating(ids, { repeats: 0.5 })).toThrow('streamGen.events: repeats must be one of true, false');
  expect(() => streamGen.calls({ stop: [] }, { repeats: 'yes' })).toThrow('streamGen.calls: repeats must be one of');
});

describe.each([1, 2, 3, 4, 5])('on seed %d', seed => {
  const numbers = repeating(fc.noBias(fc.nat()));
  const shrunk = isInteresting => smallest(numbers, word => word.flat().some(isInteresting), seed).flat();

  test('a repeated value shrinks in all its places', () => {
    expect(shrunk((n, at, all) => n >= 1000 && n === all[at + 1])).toEqual([1000, 1000]);
    expect(shrunk((n, at, all) => n >= 1000 && n === all[at + 1] && n === all[at + 2])).toEqual([1000, 1000, 1000]);
    expect(shrunk((n, at, all) => n >= 1000 && all[at + 1] < n && all.includes(n, at + 2))).toEqual([1000, 0, 1000]);
  });

  test('a repeat that the failure does not need goes', () => {
    expect(shrunk((n, at, all) => n >= 1000 && at < all.length - 1)).toEqual([1000, 0]);
  });
});

describe('a repeated object', () => {
  class Query {
    #text;
    constructor(text) {
      this.#text = text;
    }
    get text() {
      return this.#text;
    }
  }
  const queries = repeating(fc.record({ text: ids, tags: fc.array(fc.nat()) }));
  const sameText = (a, b) => a.text === b.text;

  test('is made anew by its generator, shrunk or not', () => {
    const words = withShrinks(repeating(ids.map(text => new Query(text))), 10).map(word => word.flat());
    expect(words.some(records => new Set(records.map(({ text }) => text)).size < records.length)).toBe(true);
    expect(words.filter(records => new Set(records).size < records.length)).toEqual([]);
  });

  test("is the user's own constant, if the generator gives those", () => {
    const users = [{ name: 'a' }, { name: 'b' }];
    expect(new Set(recordsOf(repeating(fc.constantFrom(...users))).flat()).size).toBe(2);
  });

  test('gets past a comparison by reference, but not one by value', async () => {
    const check = operator => explore(queries, operator).check(neverTwice(sameText), { seed: 1 });
    const [first, second, ...rest] = (await check(rx.distinctUntilChanged())).counterexample.flat();
    expect([second, rest, first.tags]).toEqual([first, [], []]);
    expect((await check(rx.distinctUntilChanged(sameText))).passed).toBe(true);
  });

  test('arrives unchanged at a subject that changed the earlier one', () =>
    explore(
      queries,
      rx.map(query => query.tags.push(-1) - query.tags.indexOf(-1)),
    ).assert(
      rules.never(l => l.output.some(marks => marks > 1)),
      { seed: 1 },
    ));
});

test('numbered records repeat their values, and not their ids', () => {
  const words = recordsOf(streamGen.numbered(repeating(ids)));
  expect(words.every(records => records.every(({ id }, index) => id === index))).toBe(true);
  expect(words.some(records => records[1] && records[0].value === records[1].value)).toBe(true);
});

test('the requests of a client repeat, and shrink together', () => {
  const clients = fakeClient(fc.noBias(fc.nat()), { repeats: true, reentrant: false });
  const asksTwice = ({ callers }) =>
    callers.some(({ request }, at) => request >= 1000 && request === callers[at + 1]?.request);
  for (const seed of seeds)
    expect(smallest(clients, asksTwice, seed).callers.map(({ request }) => request)).toEqual([1000, 1000]);
});

describe('a search box', () => {
  const query = repeating(fc.lorem());
  const search = fakeService(query => query);
  const box =
    (flatten, distinct = rx.identity) =>
    ({ query, search }) =>
      query.pipe(rx.debounceTime(300), distinct, flatten(search));
  const operands = [l => l.input.query, l => l.output];
  const passes = async (subject, formula, seed) =>
    (await explore({ query, search }, subject).check(formula, { seed })).passed;

  test.each([
    ['explore', explore, {}],
    ['forAllObservable', forAllObservable, { around: [300] }],
  ])('without distinctUntilChanged is found by %s, with one word twice', async (_, scenario, options) => {
    for (const seed of seeds) {
      const debounced = scenario(repeating(fc.lorem(), options), rx.debounceTime(300));
      const records = (await debounced.check(neverTwice(), { seed })).counterexample.flat();
      expect(records).toEqual([expect.stringMatching(/^\w+$/), records[0]]);
    }
  });

  test('fails again from its path, its kept file and its fixed test', async () => {
    const [inputs, subject, formula] = [{ query }, ({ query }) => query.pipe(rx.debounceTime(300)), neverTwice()];
    const found = await refuteAndReplay({ inputs, subject, formula, folder: path() });
    const again = await explore(inputs, subject).check(formula, { seed: found.seed, path: found.path });
    expect(again.counterexample).toEqual(found.counterexample);
  });

  test.each(seedsUpTo(5))('is judged rightly by the rules about answers, on seed %d', async seed => {
    useFewCases(40);
    const [inOrder, onlyAnswers] = [rules.inOrder(...operands), rules.onlyAnswers(...operands)];
    expect({
      switchMap: await passes(box(rx.switchMap), and(inOrder, onlyAnswers, rules.lastAnswered(...operands)), seed),
      distinct: await passes(box(rx.switchMap, rx.distinctUntilChanged()), and(inOrder, onlyAnswers), seed),
      everyQuery: await passes(
        ({ query, search }) => query.pipe(rx.mergeMap(search)),
        and(rules.eachAnswered(...operands), onlyAnswers),
        seed,
      ),
      mergeMap: await passes(box(rx.mergeMap), inOrder, seed),
    }).toEqual({ switchMap: true, distinct: true, everyQuery: true, mergeMap: false });
  });
});
