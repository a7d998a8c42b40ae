import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { batchGen, explore, rules, streamGen } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import { sample, withShrinks } from '../support/generator-laws';
import { isLongRun } from '../support/long-run';

// A nesting is a generator together with its model: the list of all the streams that it may make.

const MOST_STREAMS = 3000;
const range = count => [...Array(count).keys()];
const blank = length => range(length).map(() => []);
const shift = (stream, ticks) => [...blank(ticks), ...stream];
const unite = (...streams) =>
  range(Math.max(0, ...streams.map(({ length }) => length))).map(tick => streams.flatMap(stream => stream[tick] ?? []));
const timed = stream => stream.flatMap((batch, tick) => batch.map(value => [tick, value]));
const place = (records, length) => unite(blank(length), ...records.map(([tick, value]) => shift([[value]], tick)));
const stagger = streams => unite(...streams.map(shift));

/** Every way to choose one item of each list. A nesting that has too many is skipped. */
function choices(lists) {
  fc.pre(lists.reduce((count, { length }) => count * length, 1) <= MOST_STREAMS);
  return lists.reduce((all, list) => all.flatMap(chosen => list.map(item => [...chosen, item])), [[]]);
}

function withFewRecords(streams) {
  fc.pre(streams.reduce((count, stream) => count + 3 ** stream.flat().length, 0) <= MOST_STREAMS);
  return streams;
}

const bit = fc.nat(1);
const coin = () => Math.floor(2 * Math.random());
const LEAVES = {
  now: () => [batchGen.now(batchGen.ofNtoM(0, 1, fc.constant(7))), [[[]], [[7]]]],
  events: () => [
    streamGen.events(fc.constant(5), { maxEvents: 2, maxGap: 1 }),
    [[], [[5]], [[], [5]], [[5, 5]], [[5], [5]], [[], [5, 5]], [[], [5], [5]]],
  ],
  marbles: () => [
    streamGen.fromMarbles('a 0.001s', { a: bit }),
    [
      [[0], []],
      [[1], []],
    ],
  ],
  jittered: () => [
    streamGen.fromObservable(bit, wait => rx.timer(wait + coin()).pipe(rx.map(() => Date.now()))),
    range(3).map(tick => shift([[tick]], tick)),
  ],
};

const ofValues = (s, operator) => streamGen.pipe(s, operator, { batches: false });
const afterGlobalTimer = value =>
  new rx.Observable(subscriber => void setTimeout(() => rx.of(value).subscribe(subscriber), 2));
/** Both the values and the bounds of this depend on the value. */
const mostEchoes = value => 1 + (fc.hash(JSON.stringify(value)) % 2);
const echoes = value => streamGen.events(fc.constant(value), { minEvents: 1, maxEvents: mostEchoes(value), maxGap: 0 });
const allEchoes = value => range(mostEchoes(value)).map(more => [Array(1 + more).fill(value)]);

function merged(outers, innersOf) {
  let count = 0;
  return outers.flatMap(outer => {
    const all = choices(timed(outer).map(([tick, value]) => innersOf(value).map(inner => shift(inner, tick))));
    fc.pre((count += all.length) <= MOST_STREAMS);
    return all.map(inners => unite(blank(outer.length), ...inners));
  });
}

const NESTERS = {
  next: ([s, all]) => [streamGen.next(s), all.map(stream => shift(stream, 1))],
  eventually: ([s, all]) => [streamGen.eventually(s, 2), [...all, ...all.map(stream => shift(stream, 1))]],
  always: ([s, all]) => [streamGen.always(s, 2), choices([all, all]).map(stagger)],
  repeat: ([s, all]) => [streamGen.repeat(s, 2), choices([all, all]).map(both => both.flat())],
  concat: ([a, as], [b, bs]) => [streamGen.concat(a, b), choices([as, bs]).map(both => both.flat())],
  union: ([a, as], [b, bs]) => [streamGen.union(a, b), choices([as, bs]).map(both => unite(...both))],
  until: ([a, as], [b, bs]) => [streamGen.until(a, b, 2), [...bs, ...choices([as, bs]).map(stagger)]],
  mergeMap: ([a, as], [b, bs]) => [streamGen.mergeMap(a, () => b), merged(as, () => bs)],
  mergeMapOfValue: ([a, as], [b, bs]) => [
    streamGen.mergeMap(a, value => streamGen.union(echoes(value), b)),
    merged(as, value => choices([allEchoes(value), bs]).map(both => unite(...both))),
  ],
  mergeMapInside: ([a, as], [b, bs]) => [streamGen.mergeMap(b, () => a), merged(bs, () => as)],
  stamped: ([s, all]) => [
    streamGen.stamped(s),
    all.map(stream => stream.map((batch, time) => batch.map(value => ({ time, value })))),
  ],
  numbered: ([s, all]) => [
    streamGen.numbered(s),
    all.map(stream =>
      place(
        timed(stream).map(([tick, value], id) => [tick, { id, value }]),
        stream.length,
      ),
    ),
  ],
  unreliable: ([s, all]) => [
    streamGen.unreliable(s, { maxDelay: 1, drops: true }),
    withFewRecords(all).flatMap(stream =>
      choices(timed(stream).map(([tick, value]) => [[], [[tick, value]], [[tick + 1, value]]])).map(fates =>
        place(fates.flat(), stream.length),
      ),
    ),
  ],
  window: ([s, all]) => [
    streamGen.pipe(s, ds.window({ length: 2 })),
    all.map(stream => stream.map((batch, tick) => [...(stream[tick - 1] ?? []), ...batch])),
  ],
  delayed: ([s, all]) => [
    ofValues(s, rx.mergeMap(afterGlobalTimer)),
    all.map(stream =>
      place(
        timed(stream).map(([tick, value]) => [tick + 2, value]),
        stream.length,
      ),
    ),
  ],
  dated: ([s, all]) => [
    ofValues(
      s,
      rx.map(() => Date.now()),
    ),
    all.map(stream => stream.map((batch, tick) => batch.map(() => tick))),
  ],
  counted: ([s, all]) => [
    ofValues(
      s,
      rx.pipe(
        rx.count(),
        rx.map(count => count + coin()),
      ),
    ),
    all.flatMap(stream => range(2).map(more => shift([[stream.flat().length + more]], Math.max(0, stream.length - 1)))),
  ],
};

function plans(depth) {
  const leaf = fc.tuple(fc.constantFrom(...Object.keys(LEAVES)));
  if (depth === 0) return leaf;
  const nested = fc.tuple(fc.constantFrom(...Object.keys(NESTERS)), plans(depth - 1), plans(0));
  return fc.oneof(leaf, nested, nested, nested);
}

function nest([name, ...parts]) {
  const [generator, streams] = parts.length === 0 ? LEAVES[name]() : NESTERS[name](...parts.map(nest));
  return [generator, [...new Map(streams.map(stream => [JSON.stringify(stream), stream])).values()]];
}

function expectAmong(streams, possible) {
  const known = new Set(possible.map(stream => JSON.stringify(stream)));
  expect(streams.filter(stream => !known.has(JSON.stringify(stream)))).toEqual([]);
}

/** Nestings with a `mergeMap`, at the top or just below. */
function mergePlans() {
  const merges = fc.tuple(fc.constantFrom('mergeMap', 'mergeMapOfValue', 'mergeMapInside'), plans(1), plans(0));
  return fc.oneof(merges, fc.tuple(fc.constantFrom(...Object.keys(NESTERS)), merges, plans(0)));
}

test('every case and every shrink of a nesting is one of its model, and one seed gives one stream', () =>
  fc.assert(
    fc.property(fc.oneof(plans(3), mergePlans()), plan => {
      const [generator, possible] = nest(plan);
      expectAmong(withShrinks(generator, 3), possible);
      expect(sample(nest(plan)[0], 2)).toEqual(sample(generator, 2));
    }),
    { numRuns: isLongRun ? 400 : 30 },
  ));

test('the ids of a mergeMap over any nesting count from 0, and ascend in every shrink', () =>
  fc.assert(
    fc.property(fc.oneof(plans(2), mergePlans()), plan => {
      const [outer, possible] = nest(plan);
      const generator = streamGen.mergeMap(outer, (value, id) => fc.constant([[{ id, value }]]));
      const idsOf = stream => stream.flat().map(({ id }) => id);
      for (const ids of sample(generator, 2).map(idsOf)) expect(ids).toEqual(range(ids.length));
      const streams = withShrinks(generator, 2);
      for (const ids of streams.map(idsOf)) expect(ids).toEqual([...new Set(ids)].sort((a, b) => a - b));
      expectAmong(
        streams.map(stream => stream.map(batch => batch.map(({ value }) => value))),
        possible,
      );
    }),
    { numRuns: isLongRun ? 200 : 10 },
  ));

test('every case and every shrink under explore is one of its model', () =>
  fc.assert(
    fc.asyncProperty(fc.oneof(plans(2), mergePlans()), async plan => {
      const [generator, possible] = nest(plan);
      const seen = [];
      const spied = generator.map(stream => (seen.push(stream), stream));
      await explore(spied, input => input).check(
        rules.never(l => l.output),
        { seed: 1, numRuns: 3 },
      );
      expectAmong(seen, possible);
    }),
    { numRuns: isLongRun ? 80 : 5 },
  ));
