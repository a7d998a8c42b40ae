import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom, of, throwError, toArray } from 'rxjs';
import { prefixOf, runObservable } from 'rxjs-ltl';
import { fromLog, readLog, recordTo } from 'rxjs-ltl/node';
import { useFolder } from '../support/folder';
import { smallest, withShrinks } from '../support/generator-laws';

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
