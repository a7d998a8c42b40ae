import * as fc from 'fast-check';
import * as rx from 'rxjs';
import {
  always,
  eventually,
  everyRecord,
  fakeService,
  marbleSvg,
  prefixOf,
  rules,
  runObservable,
  streamGen,
} from 'rxjs-ltl';
import { readPicture, readTimeline, reportOf, timelineOf } from '../support/timelines';

const never = eventually(() => false);
const linesOf = async (input, subject, formula = never, options = {}) =>
  timelineOf(reportOf(await runObservable(input, subject, options), formula)).map(line =>
    line.replace(/ +/g, ' ').trim(),
  );

const SUBJECTS = [
  ({ a }) => a,
  ({ a, b }) => rx.merge(a, b).pipe(rx.delay(2)),
  ({ a, b }) => rx.merge(a, b).pipe(rx.observeOn(rx.asapScheduler), rx.startWith(7)),
  ({ a, b }) => a.pipe(rx.withLatestFrom(b, (x, y) => x + y)),
  ({ a, b }) => ({ late: b.pipe(rx.debounceTime(1)), early: a.pipe(rx.takeUntil(b)) }),
  ({ a, api }) => a.pipe(rx.switchMap(api)),
  ({ a, b, api }) => rx.merge(a, b).pipe(rx.concatMap(api)),
  ({ a, b, api }) => a.pipe(rx.mergeMap(api), rx.mergeWith(b)),
];
const VERBS = { started: 'call', answered: 'answer', failed: 'fail', cancelled: 'cancel' };

function expectedText({ kind, value }) {
  if (kind === 'record') return `${value}`;
  return kind === 'ended' ? (value.kind === 'C' ? 'complete' : 'error') : `${VERBS[kind]} #${value.id}`;
}

const gist = text => text.replace(/( \(|:).*/, '');

/** Checks the text and the picture of random runs against the letters' events, and counts their forms. */
function checkOrder(size, numRuns) {
  const events = streamGen.events(fc.nat(2), { ...size, maxGap: 2 });
  const stream = fc.oneof(events, streamGen.thenComplete(events), streamGen.thenError(events, fc.constant(0)));
  const inputs = fc.record(
    {
      a: stream,
      b: stream,
      api: fakeService(n => n, { maxLatency: 2, errors: size.minEvents ? undefined : fc.nat(1) }),
    },
    { noNullPrototype: true },
  );
  const ties = fc.constantFrom('inputs-first', 'timers-first');
  const forms = { tables: 0, lists: 0, folded: 0 };
  const property = fc.asyncProperty(inputs, fc.constantFrom(...SUBJECTS), ties, async (input, subject, ties) => {
    const run = await runObservable(input, subject, { ties, errors: 'observe', allow: ['unsubscribed-input'] });
    const happened = run.letters.flatMap((l, tick) =>
      l.events.map(event => ({
        tick,
        lane: [event.source, event.name].filter(Boolean).join('.'),
        text: expectedText(event),
      })),
    );
    const { isTable, entries } = readTimeline(reportOf(run, never));
    let next = 0;
    for (const { tick, lane, text } of entries) {
      const hidden = /^… (\d+) event/.exec(text);
      if (hidden) next += Number(hidden[1]);
      else expect({ tick, lane, text: gist(text) }).toEqual(happened[next++]);
    }
    expect(next).toBe(happened.length);
    expect(readPicture(marbleSvg(run, never), isTable)).toEqual(entries.map(({ text }) => text));
    forms[isTable ? 'tables' : entries.length === next ? 'lists' : 'folded']++;
  });
  return fc.assert(property, { seed: 1, numRuns }).then(() => forms);
}

test('a short case reads in the order of its events, as a table or a list, in text and in a picture', async () => {
  const { tables, lists } = await checkOrder({ maxEvents: 2 }, 300);
  expect(Math.min(tables, lists)).toBeGreaterThan(50);
});

test('so does a long one, whose folds count what they hide', async () => {
  expect((await checkOrder({ minEvents: 20, maxEvents: 30 }, 25)).folded).toBeGreaterThan(15);
});

test('two runs that differ only in the order within a tick have different timelines', async () => {
  const linesWith = ties =>
    linesOf(
      [['a'], ['b']],
      rx.delay(1),
      always(l => l.input[0] !== 'b'),
      { ties },
    );
  expect(await linesWith('inputs-first')).toEqual([
    '0 ms 1 ms 2 ms',
    'input "a" "b" ·',
    'output · "a" "b"',
    '^ decided',
  ]);
  expect(await linesWith('timers-first')).toEqual([
    '0 ms input "a"',
    '1 ms output "a" < decided in this tick',
    'input "b"',
    '2 ms output "b"',
  ]);
});

test('the records of one lane are not grouped across those of another', async () => {
  const texts = async subject => (await linesOf([[1, 1]], subject)).map(line => line.replace(/^0 ms | <.*/g, ''));
  expect(await texts(rx.identity)).toEqual(['input 1', 'output 1', 'input 1', 'output 1']);
  expect(await texts(rx.observeOn(rx.asapScheduler))).toEqual(['input 1 ×2', 'output 1 ×2']);
});

describe('a mark', () => {
  test('about a whole tick does not pass for one about its first event', async () => {
    const answered = always(
      everyRecord(
        l => l.input,
        n => eventually(l => l.output.includes(n), { ms: 5 }),
      ),
    );
    const lines = await linesOf([[1]], source => source.pipe(rx.ignoreElements(), rx.startWith(0)), answered);
    expect(lines.slice(0, 2)).toEqual(['0 ms output 0 < trigger in this tick', 'input 1']);
  });

  test('that does not fit its line points at it from below', async () => {
    const long = 'x'.repeat(75);
    const lines = await linesOf(
      [['a', long, 'b']],
      rx.ignoreElements(),
      rules.never(l => l.input.includes(long)),
    );
    expect(lines).toEqual(['0 ms input "a"', `input "${long}"`, '^ trigger, decided', 'input "b"']);
  });
});

describe('subscriptions', () => {
  const subject = ({ open, data }) => open.pipe(rx.switchMap(() => data.pipe(rx.take(1))));
  const [open, data] = [prefixOf({ 1: ['go'] }), prefixOf({ 1: ['x', 'y'] })];
  const dataLines = async input => (await linesOf(input, subject)).join('\n').match(/input\.data.*/g);

  test('a record says whether it had a subscriber at its own moment', async () => {
    expect((await dataLines({ open, data })).join()).toBe('input.data "x",input.data "y" (no subscriber)');
    expect((await dataLines({ data, open })).join()).toMatch(/"x" \(no subscriber\).*"y" \(no subscriber\)/);
  });

  test('a count among events says that it is that at the end of the tick', async () => {
    const lines = await linesOf(
      { open, data },
      subject,
      always(l => l.subscribers.open === 0),
    );
    expect(lines.join('\n')).toContain('(1 subscriber at the end of the tick)');
  });
});
