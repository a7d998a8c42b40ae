import * as fc from 'fast-check';
import { firstValueFrom, identity, take, timer, toArray } from 'rxjs';
import { always, and, batchGen, bind, containsRecord, next, or, release, streamGen } from 'rxjs-ltl';
import { sample, smallest } from '../support/generator-laws';

const one = arbitrary => sample(arbitrary, 1)[0];
const x = fc.constant(['x']);
const thousands = batchGen.ofN(9975, fc.nat());

test.each([
  ['batchGen.ofN', n => batchGen.ofN(n, fc.nat()), 50_000_000],
  ['batchGen.ofNtoM', n => batchGen.ofNtoM(0, n, fc.nat()), 50_000_000],
  ['streamGen.ofN', n => streamGen.ofN(n, batchGen.empty()), 50_000_000],
  ['streamGen.ofNtoM of large batches', n => streamGen.ofNtoM(0, n, thousands), 30_000],
  ['always', n => batchGen.always(batchGen.empty(), n), 10_000_000],
  ['always of large batches', n => batchGen.always(thousands, n), 30_000],
  ['until', n => batchGen.until(thousands, x, n), 30_000],
  ['release', n => batchGen.release(x, thousands, n), 30_000],
  ['always of always', n => streamGen.always(streamGen.numbered(batchGen.always(x, 10_000)), n), 1200],
  ['repeat', n => streamGen.repeat(batchGen.now(x), n), 12_000_000],
  ['minEvents', n => streamGen.events(fc.nat(), { minEvents: n }), 10_000_000],
  ['maxEvents', n => streamGen.calls({ go: [] }, { maxEvents: n }), 10_000_000],
  ['maxEvents of large values', n => streamGen.events(thousands, { maxEvents: n }), 29_925],
])('%s names its limit, and takes a count up to it', (_, make, limit) => {
  expect(() => make(limit)).not.toThrow();
  expect(() => make(limit + 1)).toThrow(`at most ${limit.toLocaleString('en-US')}`);
});

test('streams that fit one by one may not fit together', () => {
  const large = batchGen.always(thousands, 20_000);
  for (const combine of [streamGen.union, streamGen.concat]) expect(() => combine(large, large)).toThrow('not fit');
  const words = streamGen.fromFormula(
    always(() => true, 100_000),
    x,
  );
  expect(() => streamGen.repeat(words, 100_000)).toThrow('not fit');
});

describe('a long list, which is drawn in pieces,', () => {
  // It counts as large, so a list of 3000 is in pieces; but it is cheap.
  const claimed = (arbitrary, size) => Object.assign(arbitrary.map(identity), { [Symbol.for('rxjs-ltl.size')]: size });
  const digit = claimed(
    fc.nat(9).map(n => [n]),
    5000,
  );

  test('has each draw in its own tick', () => {
    const pairs = claimed(fc.constant([['a'], ['b']]), 5000);
    expect(one(streamGen.always(pairs, 2003))).toEqual([['a'], ...Array(2002).fill(['b', 'a']), ['b']]);
    expect(one(streamGen.repeat(pairs, 2003)).join('')).toBe('ab'.repeat(2003));
    expect(one(streamGen.until(pairs, batchGen.now(x), 2003)).join(' ')).toMatch(/^a( b,a)* b,x$/);
  });

  test('has every length in its range, and no other', () => {
    const lengths = sample(streamGen.ofNtoM(2001, 2022, claimed(x, 5000)), 120).map(({ length }) => length);
    expect([...new Set(lengths)].sort()).toEqual(Array.from({ length: 22 }, (_, index) => 2001 + index));
  });

  test('shrinks as a short one does', () => {
    const hasBoth = stream => stream.flat().includes(9) && stream.flat().includes(8);
    expect(
      smallest(streamGen.ofNtoM(0, 3000, digit), hasBoth)
        .flat()
        .sort(),
    ).toEqual([8, 9]);
    expect(smallest(streamGen.ofNtoM(7, 3000, digit))).toEqual(Array(7).fill([0]));
    expect(smallest(batchGen.until(digit, x, 3000))).toEqual([['x']]);
  });

  test('is reported as it was drawn, if it cannot be short', () => {
    expect(smallest(batchGen.ofN(130_000, fc.nat(9)))).toHaveLength(130_000);
  });
});

test('a diagram may be long, but not outlast time', () => {
  expect(one(streamGen.fromMarbles('ab'.repeat(600) + 'c')).join('')).toBe('ab'.repeat(600) + 'c');
  expect(() => streamGen.fromMarbles('900000000000s 900000000000s a')).toThrow('the length must be at most');
});

describe('fromFormula', () => {
  let draws = 0;
  const counted = fc.constant(null).map(() => [draws++]);
  const any = batch => batch.length >= 0;

  test.each([
    ['always', always(any, 2_000_000)],
    ['a duration', always(any, { ms: 1e9 })],
    ['nested timeouts', always(always(any, 10_000), 10_000)],
    ['several parts', always(and(any, next(any)), 600_000)],
    ['a far instant', next(any, 1e9)],
  ])('refuses %s that is too long before it draws', (_, formula) => {
    draws = 0;
    expect(() => one(streamGen.fromFormula(formula, counted, { tickMs: 1 }))).toThrow('more than 2,000,000 steps');
    expect(draws).toBe(0);
  });

  test('refuses what a binder builds, and batches that are too large', () => {
    expect(() =>
      one(
        streamGen.fromFormula(
          bind(() => always(any, 1e9)),
          counted,
        ),
      ),
    ).toThrow('smaller timeouts');
    expect(() => one(streamGen.fromFormula(always(any, 100_000), thousands))).toThrow('150,000,000 values');
  });

  test('takes another choice where one is too long', () => {
    const has = containsRecord(batch => batch, 'x');
    expect(sample(streamGen.fromFormula(or(always(any, 1e9), has), counted), 5)).toEqual(Array(5).fill([['x']]));
    expect(one(streamGen.fromFormula(release(has, any, 1e9), counted)).at(-1)).toContain('x');
  });
});

test('a very long stream is played, cut, or refused at once', async () => {
  const late = batchGen.next(x, 1e12);
  const played = one(streamGen.toObservable(late, { batches: true, tickMs: 1 }));
  expect(await firstValueFrom(played.pipe(take(2), toArray()))).toEqual([[], []]);
  expect(() => one(streamGen.pipe(late, identity))).toThrow(/30,000,000 ticks.*batches: false/);
  expect(one(streamGen.pipe(late, identity, { maxTicks: 2 }))).toEqual([[], []]);
  expect(one(streamGen.fromObservable(x, () => timer(1e9), { maxTicks: Number.MAX_SAFE_INTEGER })).length).toBe(
    1e9 + 1,
  );
});
