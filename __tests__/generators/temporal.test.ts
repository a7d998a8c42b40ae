import * as fc from 'fast-check';
import { always, and, batchGen, evaluate, eventually, next, release, streamGen, until } from 'rxjs-ltl';
import { sample, smallest, withShrinks } from '../support/generator-laws';

const lows = batchGen.ofNtoM(1, 3, fc.nat(9));
const highs = batchGen.ofN(1, fc.integer({ min: 10, max: 19 }));
const low = batch => batch.some(n => n < 10);
const high = batch => batch.some(n => n >= 10);
const lowThenHigh = [streamGen.concat(batchGen.now(lows), batchGen.now(highs)), and(low, next(high))];
const highsTwice = [batchGen.always(highs, 2), always(high, 2)];

describe.each([
  ['batchGen', batchGen, [lows, low], [highs, high]],
  ['streamGen', streamGen, lowThenHigh, highsTwice],
])('what %s generates, and every shrink of it, satisfies its formula', (_, gen, [as, a], [bs, b]) => {
  test.each([
    ['next', gen.next(as, 3), next(a, 3)],
    ['always', gen.always(as, 4), always(a, 4)],
    ['eventually', gen.eventually(as, 4), eventually(a, 4)],
    ['until', gen.until(as, bs, 4), until(a, b, 4)],
    ['until with timeout 1', gen.until(as, bs, 1), until(a, b, 1)],
    ['release', gen.release(as, bs, 4), release(a, b, 4)],
    ['union', streamGen.union(gen.always(as, 2), gen.next(bs)), and(always(a, 2), next(b))],
  ])('%s', (_, arbitrary, formula) => {
    expect(withShrinks(arbitrary).filter(word => evaluate(formula, word).value !== 'true')).toEqual([]);
  });
});

const [x, y] = ['x', 'y'].map(record => fc.constant([record]));
const shapes = arbitrary =>
  [...new Set(sample(arbitrary).map(word => word.map(batch => batch.join('') || '-').join(' ')))].sort();

test('each combinator produces all of its shapes, and no others', () => {
  expect(shapes(batchGen.eventually(x, 3))).toEqual(['- - x', '- x', 'x']);
  expect(shapes(batchGen.until(x, y, 3))).toEqual(['x x y', 'x y', 'y']);
  expect(shapes(batchGen.release(x, y, 2))).toEqual(['xy', 'y xy', 'y y']);
  expect(shapes(streamGen.always(fc.constant([['x'], ['y']]), 3))).toEqual(['x yx yx y']);
  expect(shapes(streamGen.repeat(batchGen.next(x), 2))).toEqual(['- x - x']);
  expect(shapes(batchGen.now(batchGen.union(x, batchGen.empty(), y)))).toEqual(['xy']);
});

test('sized generators reach both ends of their range', () => {
  for (const arbitrary of [batchGen.ofNtoM(2, 40, fc.nat()), streamGen.ofNtoM(2, 40, x)]) {
    const lengths = sample(arbitrary, 500).map(({ length }) => length);
    expect([Math.min(...lengths), Math.max(...lengths)]).toEqual([2, 40]);
  }
  expect(new Set(withShrinks(streamGen.ofN(3, batchGen.of(fc.nat())), 5).map(({ length }) => length))).toEqual(
    new Set([3]),
  );
});

test('until shrinks to its shortest prefix on every seed', () => {
  for (let seed = 0; seed < 21; seed++)
    expect(smallest(batchGen.until(lows, highs, 20), undefined, seed)).toEqual([[10]]);
});

test('misuse', () => {
  expect(() => batchGen.always(lows, 0)).toThrow(/timeout must be a whole number, 1 or more/);
  expect(() => batchGen.eventually(lows, 1e12)).toThrow(/at most 10,000,000 ticks.*tickMs/);
  expect(() => batchGen.ofNtoM(3, 2, fc.nat())).toThrow(RangeError);
  expect(() => batchGen.of([1])).toThrow('fc.constant');
  expect(() => streamGen.concat(lows)).toThrow(/got a batch generator.*batchGen\.always/);
  expect(() => sample(streamGen.next(fc.constant([1])))).toThrow('an array of batches');
  expect(() => sample(streamGen.concat(streamGen.thenComplete(batchGen.now(x)), batchGen.now(x)))).toThrow(
    'Add those last',
  );
});
