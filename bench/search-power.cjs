// How well the examples' bugs are found by generators without options. It takes minutes, and so is not part of CI.
require('ts-node/register');
const { explore, exploreDStream, forAllDStream, forAllObservable } = require('rxjs-ltl');
const { figure, median, row, table } = require('./measure.cjs');

const SEEDS = Array.from({ length: 20 }, (_, index) => index + 1);

function sizeOf(counterexample) {
  const parts = 'length' in counterexample ? [counterexample] : Object.values(counterexample);
  return parts.reduce(
    (size, part) =>
      size + (part.callers ?? part.faults ?? part.calls?.filter(call => 'error' in call) ?? part.flat()).length,
    0,
  );
}

async function finds({ check, faulty, numRuns }, search) {
  const found = [];
  for (const seed of SEEDS) {
    const start = performance.now();
    const { counterexample, counts } = await check(faulty, { seed, numRuns }, search);
    if (counterexample)
      found.push({
        cases: counts.true + counts.inconclusive + 1,
        size: sizeOf(counterexample),
        ms: performance.now() - start,
      });
  }
  return found;
}

const share = found => `${found.length}${found.length > 0 ? `, in ${median(found.map(({ cases }) => cases))}` : ''}`;
const most = (found, key) => (found.length > 0 ? figure(Math.max(...found.map(each => each[key]))) : '');

async function onRightCode({ check, right, numRuns }, search) {
  const start = performance.now();
  let alarms = 0;
  for (const seed of SEEDS) {
    const { passed, report } = await check(right, { seed, numRuns }, search);
    if (!passed || report.includes('Notes:')) alarms++;
  }
  return { alarms, ms: performance.now() - start };
}

async function measure(name, example, [search, plainSearch]) {
  const { least } = example;
  const [explored, plain] = [await finds(example, search), await finds(example, plainSearch)];
  const [ours, theirs] = [await onRightCode(example, search), await onRightCode(example, plainSearch)];
  row(
    `\`${name}\``,
    share(explored),
    share(plain),
    `${most(explored, 'size')} (${least})`,
    `${most(explored, 'ms')} ms`,
    ours.alarms,
    `${figure(ours.ms / theirs.ms)}×`,
  );
}

async function main() {
  const { exploredBugs, unseenBugs, worldBugs, httpBugs, raceBugs, plantedFaults } = require('../examples');
  const [wanted = ''] = process.argv.slice(2);
  for (const [group, examples] of Object.entries({
    exploredBugs,
    unseenBugs,
    worldBugs,
    httpBugs,
    raceBugs,
    plantedFaults,
  })) {
    const rows = Object.entries(examples).filter(([name]) => group === wanted || name.includes(wanted));
    if (rows.length === 0) continue;
    const searches = examples === plantedFaults ? { exploreDStream, forAllDStream } : { explore, forAllObservable };
    const [ours, theirs] = Object.keys(searches);
    table(
      'Example',
      `\`${ours}\` finds it on (of 20 seeds), in (median cases)`,
      `\`${theirs}\``,
      'Largest shrunk input (least)',
      'Slowest find and shrink',
      'Alarms on the right code',
      `Time on the right code, against \`${theirs}\``,
    );
    for (const [name, example] of rows) await measure(name, example, Object.values(searches));
  }
}

// Under forAllObservable some examples leave real timers of minutes behind.
main().then(() => process.exit());
