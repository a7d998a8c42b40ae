import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom, of, throwError, toArray } from 'rxjs';
import { prefixOf, runObservable } from 'rxjs-ltl';
import { fromLog, readLog, recordTo } from 'rxjs-ltl/node';
import { useFolder } from '../support/folder';
import { smallest, withShrinks } from '../support/generator-laws';
import { Point } from '../support/values';

const path = useFolder();
function read(contents, options?) {
  writeFileSync(path('log'), contents);
  return readLog(path('log'), options);
}
const lines = (...entries) => entries.map(entry => JSON.stringify(entry)).join('\n');
const ticksAt = (times, options?) =>
  read(lines(...times.map(time => ({ time }))), options).flatMap((batch, tick) => batch.map(() => tick));

describe('recordTo', () => {
  test('a recording reads back as the stream that was recorded', async () => {
    const input = prefixOf(
      { 0: [undefined, new Map([[1n, NaN]])], 40: ['é\n'] },
      { ticks: 50, ending: { kind: 'E', error: new RangeError('down') } },
    );
    const run = await runObservable(input, recordTo(path('new', 'log')), { errors: 'observe' });
    expect(run.emissions).toEqual(input.flat());
    expect({ ...readLog(path('new', 'log')) }).toEqual({ ...input });
  });

  test('bytes and large shared parts are recorded, and an instance is refused', async () => {
    const rows = Array.from({ length: 200 }, (_, n) => n);
    const value = { bytes: Buffer.from('é'), rows, again: rows };
    await lastValueFrom(of(value).pipe(recordTo(path('log'))));
    expect(readLog(path('log')).flat()).toEqual([value]);
    await expect(lastValueFrom(of(new Point(1)).pipe(recordTo(path('log'))))).rejects.toThrow('an instance of Point');
  });

  test('a second subscription appends', async () => {
    for (const value of [1, 2]) await lastValueFrom(of(value).pipe(recordTo(path('log'))));
    expect(readLog(path('log')).flat()).toEqual([1, 2]);
  });

  test('a value that cannot be written fails the stream, or goes to onError', async () => {
    const source = of(1, Symbol(), 2);
    await expect(lastValueFrom(source.pipe(recordTo(path('a'))))).rejects.toThrow('is a symbol');
    const onError = jest.fn();
    expect(await lastValueFrom(source.pipe(recordTo(path('b'), { onError }), toArray()))).toHaveLength(3);
    expect([onError.mock.calls.length, readLog(path('b')).flat()]).toEqual([1, [1, 2]]);
  });

  test("the stream's own error is passed on, whatever it is", async () => {
    const error = new (class HttpError extends Error {})('503');
    await expect(lastValueFrom(throwError(() => error).pipe(recordTo(path('log'))))).rejects.toBe(error);
    expect(readFileSync(path('log'), 'utf8')).toContain('503');
  });

  test('a recording of format version 1 opens whole', () => {
    expect({ ...readLog(join(__dirname, 'fixtures', 'version-1', 'recording.jsonl')) }).toEqual({
      ...[[NaN], [], [{ id: 1 }], []],
      ending: { kind: 'C' },
    });
  });
});

describe('other logs', () => {
  const entries = [
    { ts: 1700000000000, text: 'é, "]"' },
    { ts: 1700000000002, text: { $type: [] } },
  ];
  const clean = lines(...entries);

  test.each([
    ['clean', clean],
    ['with a byte-order mark', `\ufeff${clean}`],
    ['with CRLF and blank lines', `\r\n${clean.replace('\n', '\r\n \r\n')}\r\n`],
    ['in UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['in big-endian UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le').swap16()],
    ['in UTF-16 without a mark', Buffer.from(clean, 'utf16le')],
    ['as a JSON array', JSON.stringify(entries, null, 2)],
  ])('a log %s', (_, contents) => expect(read(contents)).toEqual([[entries[0]], [], [entries[1]]]));

  test('times come in many forms', () => {
    expect(
      ticksAt([
        '2024-03-01T00:00:00Z',
        '2024-03-01 01:00:00,005+01:00',
        '2024-02-29T19:00:00.0109-0500',
        1709251200020,
        '1709251200021',
      ]),
    ).toEqual([0, 5, 10, 20, 21]);
    expect(ticksAt(['2024-03-01', '2024-03-01T00:01'], { tickMs: 1000 })).toEqual([0, 60]);
    expect(ticksAt([1700000000, 1700000001.001], { timeUnit: 's' })).toEqual([0, 1001]);
    expect(ticksAt([9, 3], { sort: true })).toEqual([0, 6]);
    expect(read(lines({ at: { ms: 4 } }, { at: { ms: 5 } }), { time: entry => entry.at.ms })).toHaveLength(2);
    expect(read(lines({ time: 9, ts: 1 }, { time: 0, ts: 3 }), { time: 'ts' })).toHaveLength(3);
  });

  test.each([
    ...['20241230T103000Z', '20241230T1130+01', '2024-12-30t10.5z', '2024-12-30T10:29,99999999999Z', '2024-365T10:30Z'],
    ...[
      '2025-W01-1T10:30Z',
      '2025W011T1030Z',
      '+002024-12-30T10:30Z',
      '2024-12-30T05:30−05:00',
      '2024-12-29T24:00-10:30',
    ],
    ...['2024-12-30T10:29:60.5Z', '2024-12-30T11:30+01:00[Europe/Paris]', '2024-12-30 11:30:00 GMT+0100'],
  ])('%s is half past ten', time => expect(ticksAt(['2024-12-30T10:29:58.9995Z', time])).toEqual([0, 1000]));

  test.each([
    '2023-366',
    '2024-W53-1',
    '2024-W00-1',
    '2024-0101',
    '2024-13-01',
    '2024-01-01T24:01',
    '2024-01-01T10:60',
    '2024-01-01T10:00+25',
  ])('%s is no time', time => expect(() => ticksAt([time])).toThrow(`line 1: the time "${time}" is neither`));

  test('fractions do not move an entry to another tick', () => {
    for (let tenths = 0; tenths < 10; tenths++)
      for (const start of [0, 1700000000000])
        expect(ticksAt([0, 4, 7].map(ms => start + ms + tenths / 10))).toEqual([0, 4, 7]);
    expect(ticksAt([0, 0.3, 0.7], { tickMs: 0.1 })).toEqual([0, 3, 7]);
    expect(ticksAt([0, 50], { tickMs: 1000 / 60 })).toEqual([0, 3]);
    expect(ticksAt(['2024-01-01T00:00:00.000000002Z', '2024-01-01T00:00:00.001000001Z'])).toEqual([0, 0]);
    expect(
      read('{"ts":1700000000000000001}\n{"ts":1700000000001000000}\n{"ts":1700000000001000001}', {
        timeUnit: 'ns',
      }).map(batch => batch.map(({ ts }) => typeof ts)),
    ).toEqual([['number', 'number'], ['number']]);
  });

  test('times that may all be dates without dashes need a unit', () => {
    for (const times of [
      [20240131, 20240201],
      ['20240101235959', '20240102000000'],
    ])
      expect(() => ticksAt(times)).toThrow(/line 1: .* may be a date or a number/);
    expect(ticksAt([20240131, 20240201], { timeUnit: 'ms' })).toEqual([0, 70]);
    expect(ticksAt([20240131, 20240132])).toEqual([0, 1]);
  });

  test('long whole numbers keep their digits, as strings', () => {
    const entries = [
      '{"time":1,"ids":[-9007199254740993.0,7],"text":"\\" 12345678901234567890"}',
      '{"time":1,"id":100000000000000000000,"x":0.12345678901234567891}',
    ];
    for (const text of [entries.join('\n'), `[${entries}]`])
      expect(read(text)[0]).toEqual([
        { time: 1, ids: ['-9007199254740993', 7], text: '" 12345678901234567890' },
        { time: 1, id: '100000000000000000000', x: 0.12345678901234568 },
      ]);
    expect(read(entries[1])[0][0].id).toBe(1e20);
  });

  test('a text of any length is read', () => {
    expect(read(JSON.stringify([{ time: 1, text: 'x'.repeat(1e7) }]))[0][0].text).toHaveLength(1e7);
  });

  test.each([
    [`{"time":1}\n\n{"time":`, 'line 3 is not valid JSON'],
    [`[\n{"time":1},\n{time:2}\n]`, 'line 3 is not valid JSON'],
    [`[\n{"time":1},\n{"time":2}`, 'not closed after line 3'],
    [`{"time":1}\n7`, 'line 2: 7 is not an object'],
    [`{"time":1}\n{"when":2}`, 'line 2: it has no time field'],
    [`{"time":1,"ts":2}`, 'line 1: it has several time fields'],
    [`{"time":"01/02/2024"}`, 'line 1: the time "01/02/2024" is neither'],
    [`{"time":"2023-02-30"}`, 'line 1: the time "2023-02-30" is neither'],
    [`{"time":1700000000}`, "Set timeUnit, probably to 's'"],
    [`{"time":5}\n{"time":4}`, 'line 2: time goes backwards'],
    [`{"time":"2024-01-01T00:00Z"}\n{"time":"2024-01-01T00:00"}`, 'line 2: times with and without a zone'],
    [Buffer.from('{"time":1}\n{"time":2,"text":"é"}', 'latin1'), 'line 2 is not valid UTF-8'],
    [`{"format":"rxjs-ltl/recording","version":2}`, 'format version 2'],
    ['\n', 'no entries'],
  ])('%p is an error that names the file and the place', (contents, reason) => {
    expect(() => read(contents)).toThrow(reason);
    expect(() => read(contents)).toThrow(path('log'));
  });
});

test('fromLog gives excerpts with their gaps, and shrinks to the records that matter', () => {
  read(lines(...Array.from({ length: 30 }, (_, n) => ({ time: n * n }))));
  const excerpts = fromLog(path('log'), { maxEvents: 8 });
  for (const excerpt of withShrinks(excerpts, 20)) {
    expect(excerpt.flat().length).toBeLessThanOrEqual(8);
    excerpt.forEach((batch, tick) => batch.forEach(({ time }) => expect(time).toBe(excerpt[0][0].time + tick)));
  }
  expect(smallest(excerpts, excerpt => excerpt.flat().some(({ time }) => time === 400)).flat()).toEqual([
    { time: 400 },
  ]);
});
