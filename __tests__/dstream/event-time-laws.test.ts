import * as fc from 'fast-check';
import * as ds from 'rxjs-ltl/dstream';
import { through } from '../support/batches';
import { casesUpTo } from '../support/long-run';

// Quarters are exact as numbers, so the models need no care about rounding.
const quarters = (min, max) => fc.integer({ min, max }).map(count => count / 4);
const record = fc.record({ time: quarters(-30, 30), user: fc.nat(2) });
const streams = fc.array(fc.array(record, { maxLength: 5 }), { maxLength: 10 }).map(batches => {
  let id = 0;
  return batches.map(batch => batch.map(fields => ({ id: id++, ...fields })));
});
const shared = { delay: quarters(0, 30), key: fc.constantFrom(undefined, ({ user }) => user) };
const sliding = fc.record({ length: quarters(1, 16), slide: quarters(1, 16), ...shared });
const sessions = fc.record({ gap: quarters(1, 12), ...shared });
const RUNS = { numRuns: casesUpTo(500) };

function run(name, options, batches) {
  const late = [];
  const operator = ds[name](({ time }) => time, { ...options, onLate: record => late.push(record) });
  return { emitted: through(batches, operator), late };
}

function startsAround(time, { length, slide }) {
  const starts = Array.from({ length: 121 }, (_, index) => (index - 60) * slide);
  return starts.filter(start => start <= time && time < start + length);
}

/** Each of these returns the open windows with the record in them, or nothing if it is late. */
function addToSliding(open, record, key, watermark, options) {
  const all = startsAround(record.time, options);
  const starts = all.filter(start => start + options.length > watermark);
  if (all.length > 0 && starts.length === 0) return undefined;
  for (const start of starts) {
    const window = open.find(other => other.key === key && other.start === start);
    if (window) window.records.push(record);
    else open.push({ key, start, end: start + options.length, records: [record] });
  }
  return open;
}

function addToSessions(open, record, key, watermark, { gap }) {
  const own = { start: record.time, end: record.time + gap, records: [record] };
  const parts = [own, ...open.filter(other => other.key === key && other.start <= own.end && own.start <= other.end)];
  const start = Math.min(...parts.map(part => part.start));
  const end = Math.max(...parts.map(part => part.end));
  const records = parts.flatMap(part => part.records).sort((a, b) => a.id - b.id);
  return end > watermark ? [...open.filter(other => !parts.includes(other)), { key, start, end, records }] : undefined;
}

function model(add, options, batches) {
  const inOrder = (a, b) => a.start - b.start || a.end - b.end || a.records[0].id - b.records[0].id;
  const watermarkAfter = count =>
    Math.max(...batches.slice(0, count).flatMap(batch => batch.map(({ time }) => time))) - options.delay;
  const late = [];
  let open = [];
  const emitted = batches.map((batch, index) => {
    for (const record of batch) {
      const added = add(open, record, options.key?.(record), watermarkAfter(index), options);
      if (added) open = added;
      else late.push(record);
    }
    const closed = open.filter(({ end }) => end <= watermarkAfter(index + 1));
    open = open.filter(window => !closed.includes(window));
    return closed.sort(inOrder);
  });
  return { emitted: open.length > 0 ? [...emitted, open.sort(inOrder)] : emitted, late };
}

describe.each([
  // A record that is just `delay` behind may touch a session that has closed, so sessions need a margin.
  ['eventWindow', sliding, addToSliding, 0],
  ['sessionWindow', sessions, addToSessions, 0.25],
])('%s', (name, anyOptions, add, margin) => {
  test('agrees with a naive model', () => {
    fc.assert(
      fc.property(anyOptions, streams, (options, batches) => {
        expect(run(name, options, batches)).toEqual(model(add, options, batches));
      }),
      RUNS,
    );
  });

  test('has every record in its windows, or late, or between two windows', () => {
    fc.assert(
      fc.property(anyOptions, streams, (options, batches) => {
        const { emitted, late } = run(name, options, batches);
        for (const record of batches.flat()) {
          const holding = emitted.flat().filter(({ records }) => records.includes(record));
          const most = options.gap ? 1 : startsAround(record.time, options).length;
          expect([holding.length > 0, late.includes(record), most === 0].filter(Boolean)).toHaveLength(1);
          expect(holding.length).toBeLessThanOrEqual(most);
          for (const { start, end, key } of holding)
            expect([start <= record.time, record.time < end, key]).toEqual([true, true, options.key?.(record)]);
        }
      }),
      RUNS,
    );
  });

  test('gives the same windows for any order and batches, if no record is later than the delay', () => {
    const contents = ({ emitted }) =>
      emitted
        .flat()
        .map(({ key, start, end, records }) => `${key} ${start} ${end} ${records.map(({ id }) => id).sort()}`)
        .sort();
    const fates = fc.array(fc.record({ share: quarters(0, 4), cuts: fc.boolean() }), { minLength: 50, maxLength: 50 });
    fc.assert(
      fc.property(anyOptions, streams, fates, (drawn, batches, fate) => {
        const options = { ...drawn, delay: drawn.delay + margin };
        const arrival = ({ id, time }) => time + fate[id].share * drawn.delay;
        const delivered = [[]];
        for (const record of batches.flat().sort((a, b) => arrival(a) - arrival(b))) {
          delivered.at(-1).push(record);
          if (fate[record.id].cuts) delivered.push([]);
        }
        const result = run(name, options, delivered);
        expect(result.late).toEqual([]);
        expect(contents(result)).toEqual(contents(run(name, options, [batches.flat()])));
      }),
      RUNS,
    );
  });
});
