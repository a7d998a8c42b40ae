import * as fc from 'fast-check';
import * as rx from 'rxjs';
import { always, eventually, explore, fakeService, streamGen } from 'rxjs-ltl';
import { describeChoices } from '../../src/explore/describe-choices';
import { describeExplored } from '../../src/results/describe-explored';

const draft = (role, ticks, range = {}) => ({
  spec: { role, ticks: { min: 0, open: true, ...range } },
  steps: ticks.map(each => ({ ticks: each })),
});
const GAP = 'a gap of 70 ms (minGap, maxGap)';
const BURST = 'events in one tick (minGap)';
const LATENCY = 'a latency of 90 ms (maxLatency)';

test.each([
  ['the longest gap', [draft('events', [2, 7, 0, 3])], [GAP]],
  ['the gap before an ending', [draft('ending', [7])], [GAP]],
  ['a gap and a latency', [draft('events', [7]), draft('calls', [9, 1])], [GAP, LATENCY]],
  ['a burst, if there is no gap', [draft('calls', []), draft('events', [2, 0, 2], { open: false })], [BURST]],
  ['no burst for a first event at 0', [draft('events', [0])], []],
  ['no burst for calls that take no time', [draft('calls', [0, 0])], []],
  [
    'nothing that the user bounded',
    [draft('events', [7, 7], { open: false }), draft('calls', [9], { open: false })],
    [],
  ],
  ['nothing that is the least allowed', [draft('events', [7, 7], { min: 7 }), draft('delays', [5])], []],
])('a failure names %s', (_, drafts, choices) =>
  expect(describeChoices({ recording: { drafts } }, 10)).toEqual(
    choices.length > 0 ? [`explore chose ${choices.join(' and ')}. If that cannot happen, set the option.`] : [],
  ),
);

test('a pass names the timers and the ranges', () => {
  const ranges = { 'a\nb': { events: { min: 2, max: 2 }, gaps: { min: 0, max: 60_000 } } };
  expect(describeExplored({ durations: [], ranges }, {})).toEqual([
    'The subject set no timers.',
    '          events  gaps',
    'a\\u000ab  2       0 ms to 1 min',
  ]);
});

test('what was explored is in milliseconds, however long a tick is', async () => {
  const inputs = {
    ids: streamGen.events(fc.nat(), { minEvents: 2, maxEvents: 2, minGap: 9, maxGap: 9 }),
    api: fakeService(String, { minLatency: 2, maxLatency: 2 }),
  };
  const subject = ({ ids, api }) => ids.pipe(rx.delay(50), rx.mergeMap(api));
  const { explored } = await explore(inputs, subject, { tickMs: 10 }).check(
    always(() => true),
    { numRuns: 3 },
  );
  expect(explored).toMatchObject({
    durations: [50],
    ranges: { ids: { gaps: { min: 90, max: 90 } }, api: { latencies: { min: 20, max: 20 } } },
  });
});

test('a kept case gets the options that explore chose, and none of those that the user gave', async () => {
  const saved = [];
  const keep = { load: async () => [], save: async (_, options) => `${saved.push(options)}` };
  const given = { quietTicks: 3, virtualGlobals: true, longDelays: 'warn', ties: 'inputs-first' };
  for (const options of [given, { ...given, longDelays: undefined }])
    await explore(fc.constant([[1]]), rx.identity, options).check(
      eventually(() => false),
      { keep },
    );
  expect(saved).toEqual([undefined, { longDelays: 'fail' }]);
});
