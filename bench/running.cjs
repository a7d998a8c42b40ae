const fc = require('fast-check');
const { delay, from, lastValueFrom, count } = require('rxjs');
const { TestScheduler } = require('rxjs/testing');
const { forAllDStream, runObservable } = require('rxjs-ltl');
const ds = require('rxjs-ltl/dstream');
const { activity, bannedUsers, staysBanned } = require('../examples/banned-users');
const { ratioRow, sideBySide } = require('./measure.cjs');

const CASES = { numRuns: 1000, seed: 1 };

function bannedUsersSides() {
  const bare = async () => {
    let cases = 0;
    const property = fc.property(activity, batches => {
      let last;
      from(batches)
        .pipe(bannedUsers.right)
        .subscribe(batch => (last = batch));
      cases++;
      return last.includes(15);
    });
    await fc.assert(property, CASES);
    return cases;
  };
  const ours = async () => {
    const { counts } = await forAllDStream(activity, bannedUsers.right).check(staysBanned, CASES);
    return counts.true + counts.inconclusive;
  };
  return [ours, bare].map(run => ({ run, expected: CASES.numRuns }));
}

function inverseWindow(length) {
  const batches = Array.from({ length: 20_000 }, () => Array.from({ length: 20 }, (_, key) => [key, 1]));
  const window = ds.reduceByKeyAndWindow((a, b) => a + b, { length, inverse: (a, b) => a - b });
  return { run: async () => (await lastValueFrom(from(batches).pipe(window)))[0][1], expected: length };
}

function delayed(events) {
  const input = Array.from({ length: events }, (_, index) => [index]);
  return {
    run: async () => (await runObservable(input, source => source.pipe(delay(500)))).emissions.length,
    expected: events,
  };
}

function delayedByStockScheduler(events) {
  const run = () => {
    let total;
    new TestScheduler(() => undefined).run(({ hot }) => {
      hot(`${'a'.repeat(events)}|`)
        .pipe(delay(500), count())
        .subscribe(value => (total = value));
    });
    return total;
  };
  return { run, expected: events };
}

module.exports = async function running() {
  ratioRow(
    '`forAllDStream` on banned users, 1,000 cases, against bare fast-check',
    await sideBySide(bannedUsersSides(), 15, 4),
    1.5,
  );
  ratioRow(
    'Inverse `reduceByKeyAndWindow`, length 1000 against 10',
    await sideBySide([inverseWindow(1000), inverseWindow(10)]),
    1.5,
  );
  ratioRow(
    '`runObservable` through `delay(500)`, 20,000 events against 2,000',
    await sideBySide([delayed(20_000), delayed(2000)]),
    15,
  );

  ratioRow(
    'The same 20,000 events, against the stock `TestScheduler`',
    await sideBySide([delayed(20_000), delayedByStockScheduler(20_000)], 3, 0),
    0.05,
  );
};
