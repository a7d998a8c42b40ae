const assert = require('node:assert');
const { execFileSync } = require('node:child_process');
const fc = require('fast-check');
const { Subject, debounceTime, map, switchMap, tap, timer } = require('rxjs');
const { TestScheduler } = require('rxjs/testing');
const { explore, fakeService, rules, streamGen } = require('rxjs-ltl');
const { cpuMs, figure, median, ratioRow, row } = require('./measure.cjs');

const SEEDS = 20;
const WARM_UPS = 10;
const CASES = 100;
let events = 0;

const typeahead = (query, search) =>
  query.pipe(
    tap(() => events++),
    debounceTime(300),
    switchMap(search),
  );

/** The README's first test. */
function ours(seed) {
  const inputs = { query: streamGen.events(fc.lorem(), { repeats: true }), search: fakeService(query => ({ query })) };
  const rule = rules.inOrder(
    l => l.input.query,
    l => l.output.map(results => results.query),
  );
  return explore(inputs, ({ query, search }) => typeahead(query, search)).assert(rule, { seed });
}

function isInOrder(queries, latencies) {
  const answers = [];
  const scheduler = new TestScheduler(() => undefined);
  scheduler.run(() => {
    const query = new Subject();
    let time = 0;
    for (const [gap, text] of queries) scheduler.schedule(() => query.next(text), (time += gap));
    const search = text => timer(latencies.pop() ?? 0).pipe(map(() => ({ query: text })));
    typeahead(query, search).subscribe(results => answers.push(results.query));
  });
  const asked = queries.map(([, text]) => text);
  let next = 0;
  return answers.every(text => (next = asked.indexOf(text, next) + 1) > 0);
}

/** What a user would write instead, with cases of about so many events. */
function byHand(seed, size) {
  const upTo = (maxLength, item) => fc.array(item, { maxLength, size: 'max' });
  const queries = upTo(2 * size, fc.tuple(fc.nat(600), fc.lorem()));
  fc.assert(fc.property(queries, upTo(size, fc.nat(600)), isInOrder), { seed, unbiased: true });
}

module.exports = async function firstTest() {
  const times = [[], []];
  const counts = [0, 0];
  const measure = async (side, seed, run) => {
    events = 0;
    const ms = await cpuMs(run);
    if (seed < 1) return;
    times[side].push(ms);
    counts[side] += events;
  };
  for (let seed = 1 - WARM_UPS; seed <= SEEDS; seed++) {
    await measure(0, seed, () => ours(seed));
    const size = Math.round(events / CASES);
    await measure(1, seed, () => byHand(seed, size));
  }
  assert.ok(Math.abs(counts[0] / counts[1] - 1) < 0.05, `The sides had ${counts.join(' and ')} events.`);
  ratioRow(
    "The README's first test, against fast-check and a stock `TestScheduler` on as many events",
    times.map(median),
    2.5,
  );
  const cold = [1, 2, 3].map(seed => Number(execFileSync(process.execPath, [__filename, `${seed}`])));
  row('The same as the first check in a process', `${figure(median(cold))} ms`, '', '', '');
};

if (require.main === module) cpuMs(() => ours(Number(process.argv[2]))).then(console.log);
