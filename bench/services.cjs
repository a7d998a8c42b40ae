const assert = require('node:assert');
const { execFileSync } = require('node:child_process');
const { interval, take } = require('rxjs');
const { TestScheduler } = require('rxjs/testing');
const { explore } = require('rxjs-ltl');
const { cpuMs, figure, row, table } = require('./measure.cjs');
const services = require('./service-subjects.cjs');

const millionFirings = () =>
  new TestScheduler(() => undefined).run(() => void interval(1000).pipe(take(1e6)).subscribe());

/** The first check in a process of its own, as a test file with one property has it. */
async function printCost(name, numRuns) {
  const { inputs, subject, rule } = services[name];
  const check = faulty => explore(inputs, subject(faulty)).check(rule, { seed: 1, numRuns });
  let result;
  const ms = await cpuMs(async () => (result = await check(false)));
  const megabytes = process.resourceUsage().maxRSS / 1024;
  const unit = Math.min(await cpuMs(millionFirings), await cpuMs(millionFirings), await cpuMs(millionFirings));
  assert.deepStrictEqual([result.passed, result.warnings], [true, []], result.report);
  assert.strictEqual((await check(true)).passed, false, `The fault of "${name}" was missed.`);
  console.log(JSON.stringify({ ms, units: ms / unit, megabytes }));
}

module.exports = function servicesThatNeverRest() {
  table(
    'Service',
    'CPU time, 100 cases',
    'In millions of stock firings',
    'Peak memory',
    'CPU time, 1,000 cases',
    'Peak memory',
  );
  for (const name of Object.keys(services)) {
    const [usual, long] = ['100', '1000'].map(cases =>
      JSON.parse(execFileSync(process.execPath, [__filename, name, cases], { stdio: 'pipe' })),
    );
    const cells = ({ ms, megabytes }) => [`${figure(ms / 1000)} s`, `${figure(megabytes)} MB`];
    row(name, ...cells(usual).toSpliced(1, 0, figure(usual.units)), ...cells(long));
  }
};

if (require.main === module) printCost(process.argv[2], Number(process.argv[3]));
