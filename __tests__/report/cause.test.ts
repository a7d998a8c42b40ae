import * as fc from 'fast-check';
import * as rx from 'rxjs';
import * as ltl from 'rxjs-ltl';
import { always, eventually, everyRecord, forAllObservable, prefixOf, rules, scriptedService } from 'rxjs-ltl';

const reportOn = async (input, subject, formula, options = {}, runOptions = {}) =>
  (await forAllObservable(fc.constant(input), subject, runOptions).check(formula, { seed: 1, ...options })).report;
const sectionOf = (report, heading) => report.split('\n\n').find(section => section.startsWith(heading));
const never = eventually(() => false);
const same = source => source;

class HttpRequest {
  method = 'GET';
  headers = { accept: 'application/json', language: 'en', authorization: 'Bearer 0123456789' };
  url;
  constructor(query) {
    this.url = `https://example.com/api/search?q=${query}`;
  }
}

test('overlapping calls are listed as they happened, with how many are open', async () => {
  const input = { ids: [[1, 2]], server: scriptedService(String, [{ latency: 0 }, { latency: 0 }]) };
  const report = await reportOn(input, ({ ids, server }) => ids.pipe(rx.mergeMap(server)), never);
  expect(report).toMatch(/call #0: 1\n.*ids +2\n.*call #1 \(2 open\): 2\n.*answer #0.*\n.*output.*\n.*answer #1/);
});

test('a bare predicate says what it read', async () => {
  const input = { ids: [[1], [2]], server: scriptedService(String, [{ latency: 9 }, { latency: 9 }]) };
  const subject = ({ ids, server }) => ids.pipe(rx.mergeMap(server));
  const report = await reportOn(
    input,
    subject,
    always(l => l.services.server.open <= 1),
  );
  expect(sectionOf(report, 'Why')).toMatch(/was false\.\n +services\.server\.open was 2$/);
});

test('a caught letter is its input and output, and whatever else the body read of it', async () => {
  const input = { ids: [[1]], server: scriptedService(String, [{ latency: 9 }]) };
  const formula = ltl.bind(l => l.input.ids.length > l.services.server.open || eventually(() => false, 2));
  const report = await reportOn(input, ({ ids, server }) => ids.pipe(rx.mergeMap(server)), formula);
  expect(report).toContain('bind caught { input: { ids: [1] }, output: [] }.\n    services.server.open was 1\n  From');
});

test('the record that decided an `every` is named and drawn, wherever it is in its batch', async () => {
  const report = await reportOn(
    [Array.from({ length: 400 }, (_, n) => n)],
    same,
    always(l => l.output.every(n => n !== 123)),
  );
  expect(sectionOf(report, 'Why')).toMatch(/output was \[… 123 more …, 123, /);
  expect(sectionOf(report, 'Timeline')).toMatch(/\b123\b/);
});

test('what a predicate saw so far ends with the newest records', async () => {
  const input = Array.from({ length: 200 }, (_, n) => [`record ${n}`]);
  const fewerThan150 = always(
    ltl.soFar(
      l => l.output,
      all => all.length < 150,
    ),
  );
  expect(await reportOn(input, same, fewerThan150)).toMatch(/it saw: \[… \d+ more …, [^]*"record 149"\]/);
});

test('the record that a verdict rests on is drawn, however many others there are', () =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1, max: 150 }),
      fc.nat(),
      fc.integer({ min: 1, max: 4 }),
      async (n, at, size) => {
        const input = Array.from({ length: n }, (_, tick) => Array.from({ length: size }, (_, k) => `r${tick}-${k}`));
        const lost = input.flat()[at % (n * size)];
        const report = await reportOn(
          input,
          rx.filter(record => record !== lost),
          rules.eachAnswered(
            l => l.input,
            l => l.output,
          ),
        );
        expect(sectionOf(report, 'Timeline')).toContain(`"${lost}"`);
        expect(report.split('\n').filter(line => line.length > 96)).toEqual([]);
      },
    ),
    { seed: 1, numRuns: 25 },
  ));

test('a dozen events have a line each, and a fixed test', async () => {
  const events = Object.fromEntries(Array.from({ length: 12 }, (_, n) => [n * 1000, [{ id: n, text: 'some words' }]]));
  const report = await reportOn(prefixOf(events), rx.ignoreElements(), never);
  for (const heading of ['Timeline', 'As a fixed test'])
    expect(sectionOf(report, heading).match(/id: \d+/g)).toHaveLength(12);
});

describe('long values', () => {
  const input = { queries: [['cats'], ['dogs']], http: scriptedService(() => 'ok', [{ latency: 5 }, { latency: 5 }]) };
  const subject = ({ queries, http }) => queries.pipe(rx.mergeMap(query => http(new HttpRequest(query))));

  test('are told apart by their fields, and given in full once', async () => {
    const timeline = sectionOf(await reportOn(input, subject, never), 'Timeline');
    expect(timeline).toMatch(/call #0: .*url: .*cats", … } \[1\]/);
    expect(timeline).toMatch(/call #1 \(2 open\): .*url: .*dogs", … } \[2\]/);
    expect(timeline.match(/0123456789/g)).toHaveLength(2);
  });

  test("take the user's form, in a check or a run", async () => {
    const show = value => (value instanceof HttpRequest ? `${value.method}\n${value.url.slice(-4)}` : undefined);
    const run = await ltl.runObservable(input, subject, { show });
    const reports = [
      await reportOn(input, subject, never, { show }),
      await reportOn(input, subject, never, {}, { show }),
    ];
    for (const report of reports) {
      expect(report).toContain('call #0: GET\\u000acats');
      expect(report).toContain('"dogs"');
      expect(report).not.toContain('show');
    }
    expect(() => run.assert(never)).toThrow('GET\\u000adogs');
  });

  test("take the user's form where two outputs are compared", async () => {
    const both = source => ({ a: source.pipe(rx.map(query => new HttpRequest(query))), b: source });
    const report = await reportOn([['cats']], both, rules.agree('a', 'b'), { show: request => request.method });
    expect(sectionOf(report, 'Why')).toMatch(/- "cats"\n +\+ GET$/);
  });

  test('keep our form where `show` throws', async () => {
    const report = await reportOn(input, subject, never, { show: request => request.url.slice(-4) });
    expect(report).toMatch(/input\.queries +"cats"[^]*call #0: cats/);
  });
});

test('a report has no unused rows or idle subscriber counts, and times that people say', async () => {
  const report = await reportOn(
    { edits: prefixOf({ 1_800_000: ['c'] }), unused: [] },
    ({ edits }) => edits.pipe(rx.take(1), rx.ignoreElements()),
    always(
      everyRecord(
        l => l.input.edits,
        () => eventually(l => l.output.length > 0),
      ),
    ),
  );
  expect(sectionOf(report, 'Why')).toContain('At 30 min, `input.edits` emitted "c".');
  expect(sectionOf(report, 'Why')).not.toContain('attempts');
  expect(sectionOf(report, 'Timeline')).not.toMatch(/unused|subscriber|1800000/);
});

test('subscriber counts are drawn when the verdict is about them', async () => {
  const report = await reportOn(
    { clicks: [[1], [2]] },
    ({ clicks }) => clicks.pipe(rx.mergeMap(() => clicks)),
    always(l => l.subscribers.clicks <= 1),
  );
  expect(sectionOf(report, 'Timeline')).toContain('2 subscribers');
});

test('a record with a getter that throws is run, compared and shown as any other', async () => {
  const recordOf = id => ({
    id,
    padding: 'x'.repeat(60),
    get body() {
      throw new Error('The stream is closed.');
    },
  });
  const records = [recordOf(1), recordOf(2)];
  const answered = rules.eachAnswered(
    l => l.input,
    l => l.output,
  );
  expect(await reportOn([records], same, answered, { numRuns: 1 })).toMatch(/^Property passed/);
  const report = await reportOn(
    [records],
    rx.map(() => recordOf(1)),
    answered,
  );
  expect(sectionOf(report, 'Why')).toContain('body: [Function get body]');
  expect(report).not.toContain('closed');
});
