import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  batchGen,
  explore,
  fakeService,
  forAllDStream,
  forAllObservable,
  prefixOf,
  rules,
  streamGen,
} from 'rxjs-ltl';
import { withSteps } from '../../src/drafts/edits';
import { earliestEnd, endedAt } from '../../src/drafts/cut-at-tick';
import { InterleavedPlanner, lanesOf } from '../../src/explore/kinds/interleaved';
import { DurationLearner } from '../../src/explore/duration-learner';
import { seededRandom } from '../../src/random/seeded-random';
import { CaseArbitrary } from '../../src/search/case-arbitrary';
import { inputArbitrary } from '../../src/search/input-arbitrary';
import { sample, smallest, withShrinks } from '../support/generator-laws';
import { recordsOf, ticksOf } from '../support/inputs';
import { casesUpTo, isLongRun, seedsUpTo } from '../support/long-run';

const { mergeMap, events, concat, numbered, stamped, unreliable } = streamGen;
const one = value => fc.constant([[value]]);
const visits = events(fc.constant('visit'));
const session = (_, user) =>
  concat(
    one({ user, did: 'login' }),
    events(fc.constantFrom('click', 'buy').map(did => ({ user, did }))),
    one({ user, did: 'logout' }),
  );
const sessions = mergeMap(visits, session);

/** Whether someone buys after another has logged in. */
function overlaps(actions) {
  let last;
  return actions.some(({ user, did }) => {
    if (did === 'login') last = user;
    return did === 'buy' && user !== (last ?? user);
  });
}

const casesOf = (inputs, { planner = undefined, inputOrder = undefined } = {}) =>
  new CaseArbitrary(
    inputArbitrary('test', inputs),
    () => ({ inputOrder }),
    () => ({ planner }),
  );

test('each value starts a stream in its tick, and streams of one tick come in the order of their ids', () => {
  const outer = fc.constant([['a', 'b'], [], ['c'], [], [], []]);
  const [stream] = sample(
    mergeMap(outer, (value, id) => fc.constant([[value + id], [], [id]])),
    1,
  );
  expect(stream).toEqual([['a0', 'b1'], [], [0, 1, 'c2'], [], [2], []]);
});

test('streams of one generator differ', () => {
  const inner = events(fc.nat(), { minEvents: 1, maxEvents: 1 });
  const [stream] = fc.sample(fc.noBias(mergeMap(fc.constant([[1, 1, 1, 1]]), () => inner)), { seed: 1, numRuns: 1 });
  expect(new Set(stream.flat()).size).toBe(4);
});

describe('shrinking', () => {
  const OUTERS = [
    ['events', visits],
    ['numbered events', numbered(visits)],
    ['stamped events', stamped(visits)],
    ['a union', streamGen.union(visits, visits)],
    ['a fixed start and events', concat(one('first'), visits)],
    ['a mergeMap', mergeMap(visits, () => visits)],
    ['a bad network', unreliable(visits, { maxDelay: 3 })],
    ['a pipe', streamGen.pipe(visits, rx.delay(2), { batches: false })],
    ['a batch', batchGen.now(batchGen.of(fc.constant('visit')))],
    ['batches', streamGen.of(batchGen.of(fc.constant('visit')))],
  ];

  test.each(OUTERS)('drops the streams before and after one, which keeps its id, in %s', (name, outer) => {
    const ids = mergeMap(outer, (_, id) => events(fc.constant(id)));
    for (const seed of seedsUpTo(30))
      expect(smallest(ids, stream => stream.flat().includes(3), seed).flat()).toEqual([3]);
    const marked = mergeMap(outer, (_, id) => one(id));
    const least = name === 'a fixed start and events' ? [0, 3] : [3];
    for (const seed of seedsUpTo(30))
      expect(smallest(marked, stream => stream.flat().includes(3), seed).flat()).toEqual(least);
  });

  test('leaves each id with its outer value and its own draws', () => {
    const unique = fc.noShrink(fc.noBias(fc.nat()));
    const streams = mergeMap(numbered(events(unique)), ({ value }, id) =>
      events(
        unique.map(own => ({ id, value, own })),
        { maxEvents: 3 },
      ),
    );
    const seen = new Map();
    for (const record of withShrinks(streams, casesUpTo(40, 5)).flat(2)) {
      if (!seen.has(record.own)) seen.set(record.own, record);
      expect(record).toEqual(seen.get(record.own));
    }
    expect(seen.size).toBeGreaterThan(10);
  });

  test.each([
    ['events', events(fc.nat(999))],
    ['batches', streamGen.of(batchGen.of(fc.nat(999)))],
  ])('takes an outer value of %s into the values of its stream, and shrinks both', (_name, outer) => {
    const pairs = mergeMap(outer, a => events(fc.nat(999).map(b => [a, b])));
    const isLarge = stream => stream.flat().some(([a, b]) => a >= 500 && b >= 300);
    for (const seed of seedsUpTo(30)) expect(smallest(pairs, isLarge, seed).flat()).toEqual([[500, 300]]);
  });

  test('keeps to the bounds, and the kind of generator, that an outer value sets', () => {
    const streams = mergeMap(events(fc.nat(4), { maxEvents: 1, maxGap: 0 }), n =>
      n === 2
        ? streamGen.repeat(events(fc.constant(n), { minEvents: 1, maxEvents: 1, maxGap: 0 }), 3)
        : events(fc.constant(n), { minEvents: 5 - n, maxEvents: 5 - n, minGap: n, maxGap: n }),
    );
    const texts = new Set(withShrinks(streams, 30).map(stream => `${stream.flat()} at ${ticksOf(stream)}`));
    expect([...texts].sort()).toEqual([
      ' at ',
      '0,0,0,0,0 at 0,0,0,0,0',
      '1,1,1,1 at 0,1,2,3',
      '2,2,2 at 0,1,2',
      '3,3 at 0,3',
      '4 at 0',
    ]);
  });

  test('keeps to a filter and a chain inside', () => {
    const odd = events(fc.nat()).filter(stream => stream.flat().length % 2 === 1);
    const twice = events(fc.nat(), { maxEvents: 3 }).chain(stream =>
      events(fc.nat(), { minEvents: 2 * stream.flat().length + 1, maxEvents: 2 * stream.flat().length + 1 }),
    );
    for (const inner of [odd, twice]) {
      const streams = mergeMap(events(fc.nat(), { minEvents: 1, maxEvents: 1 }), () => inner);
      expect(withShrinks(streams, casesUpTo(10)).filter(stream => stream.flat().length % 2 === 0)).toEqual([]);
      expect(smallest(streams).flat()).toEqual([0]);
    }
  });

  test('keeps to a filter around it', async () => {
    const odd = mergeMap(fc.constant([[1, 2]]), () => events(fc.nat())).filter(
      stream => stream.flat().length % 2 === 1,
    );
    const { counterexample } = await forAllObservable(odd, rx.identity).check(
      rules.never(l => l.output),
      { seed: 1 },
    );
    expect(counterexample).toEqual([[0]]);
  });

  test('reaches values that are not in events', () => {
    const streams = mergeMap(visits, () => concat(batchGen.now(batchGen.ofN(1, fc.nat())), events(fc.constant(1))));
    expect(smallest(streams, stream => stream.flat().some(n => n >= 77))).toEqual([[77]]);
  });

  test('goes through three levels', () => {
    const streams = mergeMap(visits, (_, a) => mergeMap(visits, (_, b) => events(fc.nat(9).map(n => ({ a, b, n })))));
    const isIt = ({ a, b, n }) => a === 2 && b === 1 && n >= 4;
    expect(smallest(streams, stream => stream.flat().some(isIt))).toEqual([[{ a: 2, b: 1, n: 4 }]]);
  });
});

describe.each([
  ['alone', sessions, record => record],
  [
    'numbered, stamped, unreliable, piped and ended',
    streamGen.thenComplete(
      streamGen.pipe(unreliable(stamped(numbered(sessions)), { maxDelay: 2 }), rx.delay(5), { batches: false }),
    ),
    ({ value }) => value.value,
  ],
])('overlapping sessions, %s,', (_name, streams, actionOf) => {
  const finding = input =>
    input.pipe(
      rx.scan((all, record) => [...all, actionOf(record)], []),
      rx.map(overlaps),
    );
  const formula = rules.never(l => l.output.includes(true));

  test.each(seedsUpTo(20))('shrink to five records under explore, and replay, on seed %i', async seed => {
    const { counterexample, path } = await explore(streams, finding).check(formula, { seed });
    expect(recordsOf(counterexample)).toHaveLength(5);
    const replayed = await explore(streams, finding).check(formula, { seed, path, endOnFailure: true });
    expect(replayed.counterexample).toEqual(counterexample);
  });

  test.each(seedsUpTo(20))('and under plain fast-check, on seed %i', seed => {
    const property = fc.property(streams, stream => !overlaps(stream.flat().map(actionOf)));
    const { counterexample, counterexamplePath: path } = fc.check(property, { seed });
    expect(counterexample[0].flat()).toHaveLength(5);
    expect(fc.check(property, { seed, path, endOnFailure: true }).counterexample).toEqual(counterexample);
  });
});

test.each([
  ['forAllObservable', forAllObservable, action => [action]],
  ['forAllDStream', forAllDStream, batch => batch],
])('sessions shrink to five records under %s', async (_name, forAll, batchOf) => {
  const subject = input =>
    input.pipe(
      rx.scan((all, each) => [...all, ...batchOf(each)], []),
      rx.map(all => [overlaps(all)]),
    );
  const formula = always(l => !l.output.flat().includes(true));
  expect(recordsOf((await forAll(sessions, subject).check(formula, { seed: 1 })).counterexample)).toHaveLength(5);
});

describe('the budget of events', () => {
  const nested = (depth, options?) =>
    depth === 0
      ? events(fc.constant(1), options)
      : mergeMap(events(fc.constant(1), options), () => nested(depth - 1, options));

  test.each([
    ['events', events(fc.constant(1), { maxGap: 1 })],
    ['a mergeMap', nested(1, { maxGap: 1 })],
  ])('gives way to a filter that wants more of %s', async (_name, inner) => {
    const many = inner.filter(stream => stream.flat().length >= 6);
    const crowd = mergeMap(fc.constant([Array(40).fill(1)]), () => many);
    expect(sample(crowd, 1)[0].flat().length).toBeGreaterThanOrEqual(240);
    const few = mergeMap(events(fc.constant(1), { minEvents: 3, maxEvents: 3, maxGap: 1 }), () => many);
    const formula = always(l => l.output.length >= 0);
    for (const streams of isLongRun ? [many, few] : [few]) {
      const { explored } = await explore(streams, rx.identity).check(formula, { seed: 1, numRuns: casesUpTo(50, 2) });
      expect(explored.ranges.input.events.min).toBeGreaterThanOrEqual(6);
    }
  });

  test('is shared by all levels under plain fast-check', () => {
    const counts = sample(nested(6), 5).map(stream => stream.flat().length);
    expect(Math.max(...counts)).toBeGreaterThan(10);
    expect(Math.max(...counts)).toBeLessThan(1000);
  });

  test.each([
    ['open counts', nested(3)],
    ['high bounds', nested(1, { maxEvents: 100 })],
  ])('is shared under explore, with %s', async (_name, streams) => {
    const { explored } = await explore(streams, rx.identity).check(
      always(l => l.output.length >= 0),
      { seed: 1, numRuns: casesUpTo(100, 5) },
    );
    expect(explored.ranges.input.events.max).toBeGreaterThan(10);
    expect(explored.ranges.input.events.max).toBeLessThan(2500);
  });
});

describe('under explore', () => {
  const reads = mergeMap(visits, (_, id) => events(fc.constant(id)));

  test.each([
    ['between streams', mergeMap(visits, (_, id) => one(id)), () => 0],
    ['within a stream', reads, id => id],
  ])('a duration that sets no timer is learnt %s', async (_name, streams, keyOf) => {
    const loading = input => {
      const loaded = new Map();
      return input.pipe(
        rx.filter(id => Date.now() - (loaded.get(keyOf(id)) ?? -Infinity) >= 47_000),
        rx.tap(id => loaded.set(keyOf(id), Date.now())),
      );
    };
    const { explored } = await explore(streams, loading).check(
      rules.onlyAnswers(
        l => l.input,
        l => l.output,
      ),
      { seed: 1, numRuns: 1 },
    );
    expect(explored.durations).toEqual([47_000]);
  });

  test('a slow fake is tried', async () => {
    const server = fakeService(id => id);
    const { warnings } = await explore({ reads, server }, ({ reads, server }) => reads.pipe(rx.mergeMap(server))).check(
      rules.eachAnswered(
        l => l.input.reads,
        l => l.output,
        { within: { ms: 2000 } },
      ),
      { seed: 1, numRuns: 5 },
    );
    expect(warnings.map(({ code }) => code)).toEqual(['deadline-not-reached']);
  });

  test('an early ending leaves just the events up to its tick', () => {
    const cases = casesOf(mergeMap(visits, (_, a) => mergeMap(visits, (_, b) => events(fc.nat().map(n => [a, b, n])))));
    for (const seed of seedsUpTo(50, 5)) {
      const { origin, input } = cases.generate(seededRandom(seed), undefined).value;
      const { drafts } = origin.recording;
      const last = Math.floor(input.length / 2);
      const shorter = cases.redrawn(origin, endedAt(drafts, last, []) ?? drafts, {}).input;
      expect([earliestEnd(drafts), shorter.ticks, shorter.batches]).toEqual([
        0,
        input.upTo(last + 1).ticks,
        input.upTo(last + 1).batches,
      ]);
    }
  });

  test('interleaved cases have streams that take turns', () => {
    const learner = new DurationLearner(1);
    let turns = 0;
    let records = 0;
    for (const seed of seedsUpTo(20, 20)) {
      const planner = new InterleavedPlanner({ learnt: learner.learnt, tickMs: 1 }, lanesOf([], 1), seededRandom(seed));
      const ids = recordsOf(casesOf(reads, { planner }).generate(seededRandom(seed), undefined).value.input);
      turns += ids.filter((id, index) => id < ids[index - 1]).length;
      records += ids.length;
    }
    expect(records / 20).toBeGreaterThan(20);
    expect(records / 20).toBeLessThan(120);
    expect(turns / records).toBeGreaterThan(0.15);
  });

  test('an order within a tick is found and shrunk', async () => {
    const subject = ({ reads, stops }, { scheduler }) =>
      stops.pipe(
        rx.map(() => scheduler.frame),
        rx.switchMap(tick => reads.pipe(rx.filter(() => scheduler.frame === tick))),
      );
    const { counterexample } = await explore({ reads, stops: visits }, subject, { inputOrder: 'any' }).check(
      rules.never(l => l.output),
      { seed: 1 },
    );
    expect([ticksOf(counterexample.reads), ticksOf(counterexample.stops)]).toEqual([[0], [0]]);
  });

  test('events that look alike keep their places in the order when a stream is dropped', () => {
    const clicks = events(fc.constant('click'), { minEvents: 2, maxEvents: 2, maxGap: 0 });
    const three = events(fc.constant('visit'), { minEvents: 3, maxEvents: 3, maxGap: 0 });
    const cases = casesOf({ a: mergeMap(three, () => clicks) }, { inputOrder: 'any' });
    for (const seed of seedsUpTo(20, 5)) {
      const { origin, order } = cases.generate(seededRandom(seed), undefined).value;
      const { drafts } = origin.recording;
      const redrawn = cases.redrawn(origin, withSteps(drafts, 0, drafts[0].steps.slice(1)), {});
      expect(redrawn.order.get('a').events).toEqual(order.get('a').events.slice(2));
    }
  });
});

test('a value that keeps state is new for each run', async () => {
  const contexts = mergeMap(visits, () => concat(batchGen.now(batchGen.ofN(1, fc.context())), events(fc.context())));
  const sizes = new Set();
  const logging = rx.tap((context: fc.ContextValue) => (context.log('seen'), sizes.add(context.size())));
  await forAllObservable(contexts, logging).check(
    rules.atMost(2, l => l.output, { ms: 1000 }),
    { seed: 1 },
  );
  expect([...sizes]).toEqual([1]);
});

describe('mistakes', () => {
  const three = fc.constant([[1, 2, 3]]);
  const endless = () => mergeMap(one(1), endless);

  test.each([
    [() => mergeMap([[1]], () => visits), 'the generator must be a fast-check arbitrary'],
    [() => mergeMap(batchGen.of(fc.nat()), () => visits), 'but got a batch generator'],
    [() => mergeMap(visits, visits), 'must be a function, but got a generator. Write (value, id) =>'],
    [() => mergeMap(three, () => undefined), 'what the function returns must be a stream generator'],
    [() => mergeMap(three, n => rx.of(n)), 'Return one such as streamGen.events(values)'],
    [() => mergeMap(three, () => batchGen.of(fc.nat())), 'but got a batch generator'],
    [() => mergeMap(three, () => fc.nat()), 'a generated stream must be an array of batches'],
    [() => mergeMap(three, () => streamGen.thenComplete(visits)), 'an ending or an initial value. Add those last'],
    [() => mergeMap(three, () => events(fc.nat(), { initial: fc.nat() })), 'an ending or an initial value'],
    [() => mergeMap(streamGen.thenComplete(visits), () => visits), 'an ending or an initial value'],
    [
      () => mergeMap(three, () => events(fc.nat(), { minEvents: 5_000_000 })),
      '3 inner streams of this size would not fit',
    ],
    [
      () => mergeMap(fc.constant([Array(1000).fill(1)]), () => mergeMap(fc.constant([Array(1000).fill(1)]), one)),
      'not fit',
    ],
    [
      () => mergeMap(fc.constant(prefixOf({ 9e14: [1] })), () => streamGen.next(one(1), 9e14)),
      'the length must be at most',
    ],
    [endless, 'nested more than 100 deep'],
  ])('%# names the generator and the cause', (make, message) => {
    expect(() => sample(make(), 1)).toThrow(message);
    expect(() => sample(make(), 1)).toThrow(/^streamGen\.mergeMap/);
  });
});
