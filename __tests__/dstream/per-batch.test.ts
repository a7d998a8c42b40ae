import { catchError, from, of } from 'rxjs';
import { runDStream } from 'rxjs-ltl';
import * as ds from 'rxjs-ltl/dstream';
import { add, through } from '../support/batches';

const pairs = [
  ['x', 1],
  ['y', 2],
  ['x', 3],
];

test.each([
  ['map', ds.map(n => n * 2), [1, 2], [2, 4], []],
  ['flatMap', ds.flatMap(n => new Set([n, -n])), [1, 2], [1, -1, 2, -2], []],
  ['filter', ds.filter(n => n > 1), [1, 2], [2], []],
  ['transform', ds.transform((batch, index) => [index, ...batch]), [7], [0, 7], [1]],
  ['count', ds.count(), [7, 7], [2], [0]],
  ['reduce', ds.reduce(add), [1, 2, 3], [6], []],
  [
    'countByValue',
    ds.countByValue(),
    [[1], 1, '1', [1]],
    [
      [[1], 2],
      [1, 1],
      ['1', 1],
    ],
    [],
  ],
  ['keys', ds.keys(), pairs, ['x', 'y', 'x'], []],
  ['values', ds.values(), pairs, [1, 2, 3], []],
  ['mapValues', ds.mapValues(n => -n), [['x', 1]], [['x', -1]], []],
  [
    'flatMapValues',
    ds.flatMapValues(n => [n, 0]),
    [['x', 1]],
    [
      ['x', 1],
      ['x', 0],
    ],
    [],
  ],
  [
    'groupByKey',
    ds.groupByKey(),
    pairs,
    [
      ['x', [1, 3]],
      ['y', [2]],
    ],
    [],
  ],
  [
    'reduceByKey',
    ds.reduceByKey(add),
    pairs,
    [
      ['x', 4],
      ['y', 2],
    ],
    [],
  ],
  [
    'combineByKey',
    ds.combineByKey(n => `<${n}`, add),
    pairs,
    [
      ['x', '<13'],
      ['y', '<2'],
    ],
    [],
  ],
])('%s on a batch, and on an empty one', (_, operator, batch, expected, ofEmpty) => {
  expect(through([batch, []], operator)).toEqual([expected, ofEmpty]);
});

test('records that are no batches, or no pairs, are errors', () => {
  expect(() => through(['text'], ds.count())).toThrow(/array of records.*discretize/);
  expect(() => through([['ab']], ds.reduceByKey(add))).toThrow(/\[key, value\] pair.*mapToPair/);
  expect(() =>
    through(
      [[1]],
      ds.transform(() => null),
    ),
  ).toThrow('transform: the result');
  expect(() => ds.join([])).toThrow('must be an observable');
});

describe('two streams', () => {
  const left = [
    [
      ['k', 1],
      ['k', 2],
      ['l', 3],
    ],
  ];
  const right = from([
    [
      ['k', 'a'],
      ['k', 'b'],
      ['r', 'c'],
    ],
  ]);
  const matches = [
    ['k', [1, 'a']],
    ['k', [1, 'b']],
    ['k', [2, 'a']],
    ['k', [2, 'b']],
  ];
  const [onlyLeft, onlyRight] = [
    ['l', [3, undefined]],
    ['r', [undefined, 'c']],
  ];

  test.each([
    ['join', matches],
    ['leftOuterJoin', [...matches, onlyLeft]],
    ['rightOuterJoin', [...matches, onlyRight]],
    ['fullOuterJoin', [...matches, onlyLeft, onlyRight]],
    [
      'cogroup',
      [
        [
          'k',
          [
            [1, 2],
            ['a', 'b'],
          ],
        ],
        ['l', [[3], []]],
        ['r', [[], ['c']]],
      ],
    ],
  ])('%s with repeated keys', (name, expected) => expect(through(left, ds[name](right))).toEqual([expected]));

  test('the n-th batch meets the n-th', () => {
    expect(through([[1], [[2]]], ds.union(of([3], [4]), of([5], [6], [7])))).toEqual([
      [1, 3, 5],
      [[2], 4, 6],
    ]);
    expect(
      through(
        [[1], [2]],
        ds.transformWith(of([3], []), (a, b) => [a.length + b.length]),
      ),
    ).toEqual([[2], [1]]);
  });

  test('different slides are an error in a test run, which the subject cannot catch', async () => {
    const input = [[1], [2], [3], [4]];
    const windows = slide => source =>
      source.pipe(
        ds.window({ length: 1, slide }),
        ds.union(source.pipe(ds.window({ length: 2, slide: 2 }))),
        catchError(() => of([])),
      );
    await expect(runDStream(input, windows(1))).rejects.toThrow(
      /union paired batches of ticks 0 and 1.*different slides/,
    );
    expect((await runDStream(input, windows(2))).emissions).toEqual([
      [2, 1, 2],
      [4, 3, 4],
    ]);
    expect((await runDStream(input, windows(1), { slides: 'ignore' })).emissions).toEqual([
      [1, 1, 2],
      [2, 3, 4],
    ]);
  });
});
