import { Subject, from } from 'rxjs';
import * as ds from 'rxjs-ltl/dstream';
import { through } from '../support/batches';

const itself = time => time;
const brief = ({ key, start, end, records }) => `${key ? `${key} ` : ''}${start}..${end} (${records.length})`;

/** Each emitted batch in brief, and the late records. */
function run(operator, options, batches, timeOf = itself) {
  const late = [];
  const emitted = through(batches, operator(timeOf, { onLate: record => late.push(record), ...options }));
  return { emitted: emitted.map(windows => windows.map(brief)), late };
}

describe('eventWindow', () => {
  test("waits for the watermark, as in Spark's append mode", () => {
    expect(run(ds.eventWindow, { length: 5, delay: 10 }, [[10, 11, 12, 13, 14, 15], [25], [10]])).toEqual({
      emitted: [[], ['10..15 (5)'], [], ['15..20 (1)', '25..30 (1)']],
      late: [10],
    });
  });

  test('moves the watermark only after a batch, and keeps the order of arrival', () => {
    expect(through([[4, 100, 1]], ds.eventWindow(itself, { length: 5, delay: 0 }))).toStrictEqual([
      [{ start: 0, end: 5, records: [4, 1] }],
      [{ start: 100, end: 105, records: [100] }],
    ]);
  });

  test('gives a record to those of its windows that are open', () => {
    expect(run(ds.eventWindow, { length: 10, slide: 5, delay: 0 }, [[10], [7, 4]])).toEqual({
      emitted: [[], [], ['5..15 (2)', '10..20 (1)']],
      late: [4],
    });
  });

  test('does not call a record between two windows late, and lets it move the watermark', () => {
    expect(run(ds.eventWindow, { length: 2, slide: 5, delay: 0 }, [[1], [8], [3, 0]])).toEqual({
      emitted: [[], ['0..2 (1)'], []],
      late: [0],
    });
  });

  test('takes times below zero, and starts no window at -0', () => {
    expect(through([[-6], [-0, -1]], ds.eventWindow(itself, { length: 5, delay: 9 })).flat()).toEqual([
      { start: -10, end: -5, records: [-6] },
      { start: -5, end: 0, records: [-1] },
      { start: 0, end: 5, records: [-0] },
    ]);
  });

  test.each([
    [0.1, 0.1, 1],
    [0.3, 0.1, 3],
    [0.7, 0.7, 1],
    [0.2, 0.04, 5],
  ])('with a length of %d and a slide of %d, has each time in %d windows', (length, slide, count) => {
    const times = Array.from({ length: 2001 }, (_, index) => (index - 1000) / 100);
    const windows = through([times], ds.eventWindow(itself, { length, slide, delay: 0 })).flat();
    expect(windows.filter(({ start, end, records }) => records.some(time => time < start || time >= end))).toEqual([]);
    expect(windows.flatMap(({ records }) => records).sort((a, b) => a - b)).toEqual(
      times.flatMap(time => Array(count).fill(time)),
    );
  });

  test('refuses a slide that puts a record in over a million windows', () => {
    expect(() => ds.eventWindow(itself, { length: 1e9, slide: 1, delay: 0 })).toThrow('slide must be at least 1000');
  });
});

describe('sessionWindow', () => {
  test("merges each key's sessions, as in Spark's append mode", () => {
    const batches = ['a40 b40 b41', 'a25 b25', 'a0 b0', 'a30 b30', 'a60', 'b90'].map(text => text.split(' '));
    const options = { gap: 10, delay: 30, key: record => record[0] };
    expect(run(ds.sessionWindow, options, batches, record => Number(record.slice(1)))).toEqual({
      emitted: [[], [], [], [], [], ['a 25..50 (3)', 'b 25..51 (4)'], ['a 60..70 (1)', 'b 90..100 (1)']],
      late: ['a0', 'b0'],
    });
  });

  test('keeps the order of arrival through a merge', () => {
    expect(through([[20, 0], [21], [10]], ds.sessionWindow(itself, { gap: 10, delay: 99 })).flat()).toStrictEqual([
      { start: 0, end: 31, records: [20, 0, 21, 10] },
    ]);
  });

  test('places a merged session among its equals by its first record', () => {
    const records = ['a0', 'b0', 'b2', 'b4', 'a4', 'a2'];
    const sessions = ds.sessionWindow(record => Number(record[1]), { gap: 2, delay: 0, key: record => record[0] });
    expect(through([records], sessions).flat().map(brief)).toEqual(['a 0..6 (3)', 'b 0..6 (3)']);
  });

  test('takes a record from behind the watermark into an open session that it reaches', () => {
    expect(run(ds.sessionWindow, { gap: 5, delay: 0 }, [[20], [14, 15, 10]])).toEqual({
      emitted: [[], [], ['10..25 (3)']],
      late: [14],
    });
  });

  test('never reopens a session, not even for a record that is just `delay` behind and touches it', () => {
    const options = { gap: 5, delay: 6 };
    expect(run(ds.sessionWindow, options, [[0, 11], [5]]).emitted.flat()[0]).toBe('0..5 (1)');
    expect(run(ds.sessionWindow, options, [[0, 11, 5]]).emitted.flat()[0]).toBe('0..10 (2)');
  });
});

describe.each([
  ['eventWindow', 'length'],
  ['sessionWindow', 'gap'],
])('%s', (name, size) => {
  const create = (options, timeOf = itself) => ds[name](timeOf, { [size]: 5, delay: 0, ...options });

  test('compares keys by value', () => {
    const keys = [[1], { a: 1 }, 1, '1', NaN, undefined, [1], { a: 1 }, NaN, undefined];
    const windows = through(
      [keys],
      create({ key: itself }, () => 0),
    ).flat();
    expect(windows.map(({ key }) => key)).toEqual(keys.slice(0, 6));
    expect(windows.map(({ records }) => records.length)).toEqual([2, 2, 1, 1, 2, 2]);
  });

  test('adds no batch on completion when nothing is open', () => {
    expect(through([[], []], create())).toEqual([[], []]);
  });

  test('keeps state for each subscription', () => {
    const windows = from([[0], [10]]).pipe(create());
    const seen = [];
    for (let round = 0; round < 2; round++) windows.subscribe(batch => seen.push(batch.map(brief).join()));
    expect(seen).toEqual(['', '0..5 (1)', '10..15 (1)', '', '0..5 (1)', '10..15 (1)']);
  });

  test('drops what is open on an error', () => {
    const source = new Subject();
    const seen = [];
    source.pipe(create()).subscribe({ next: batch => seen.push(batch), error: error => seen.push(error) });
    source.next([1]);
    source.error('lost');
    expect(seen).toEqual([[], 'lost']);
  });

  test('takes long batches', () => {
    const descending = Array.from({ length: 200_000 }, (_, index) => -10 * index);
    expect(through([descending], create()).flat().length).toBe(200_000);
    const halves = [Array(200_000).fill(0), Array(200_000).fill(6), [3]];
    const windows = through(halves, create({ delay: 99 })).flat();
    expect(windows.flatMap(({ records }) => records).length).toBe(400_001);
  });

  test.each([NaN, Infinity, undefined, null, '3', 3n, new Date(0)])('names the record whose time is %p', time => {
    expect(() =>
      through(
        [[{ id: 'x7' }]],
        create({}, () => time),
      ),
    ).toThrow(new RegExp(`^${name}: the time of the record .*x7.* must be a finite number`));
  });

  test('refuses a time so large that its window would have no length', () => {
    expect(() => through([[1e300]], create())).toThrow('must be small enough to count exactly in steps of 5');
  });

  test('checks its arguments at once, and its batches', () => {
    for (const bad of [0, -1, NaN, Infinity, '5', undefined])
      expect(() => create({ [size]: bad })).toThrow(`${name}: ${size} must be a finite number above 0`);
    for (const delay of [-1, NaN, Infinity, '5', undefined])
      expect(() => create({ delay })).toThrow(`${name}: delay must be`);
    expect(() => create({ slide: 0 })).toThrow('slide');
    expect(() => create({ key: 'id' })).toThrow('key must be a function');
    expect(() => create({ onLate: [] })).toThrow('onLate must be a function');
    expect(() => create({ lateness: 1 })).toThrow('unknown option');
    expect(() => create({}, 'time')).toThrow('timeOf must be a function');
    expect(() => ds[name](itself)).toThrow('the options must be an object');
    expect(() => through([1], create())).toThrow('discretize');
  });
});
