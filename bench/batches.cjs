const assert = require('node:assert');
const fc = require('fast-check');
const { pipe, tap } = require('rxjs');
const { exploreDStream, rules, streamGen } = require('rxjs-ltl');
const ds = require('rxjs-ltl/dstream');
const { figure, median, row } = require('./measure.cjs');

const SEEDS = [1, 2, 3, 4, 5];
const readings = streamGen.events(fc.constant('pump'));
const input = l => l.input;
const output = l => l.output;

const programs = {
  'a window of 60': { subject: ds.window({ length: 60 }), rule: rules.follows(input, output), most: 200_000 },
  'a time-out of 3,600': {
    subject: pipe(
      ds.mapToPair(device => [device, true]),
      ds.mapWithState((_, beat, state) => void state.update(beat), { timeout: 3600, onTimeout: device => device }),
    ),
    rule: rules.follows(input, output, { within: { ms: 3_601_000 }, unless: input }),
    most: 1_500_000,
  },
};

/** The batches of one check, and the CPU time of each in microseconds. */
async function measure({ subject, rule }, seed) {
  let batches = 0;
  const start = process.cpuUsage();
  const { passed } = await exploreDStream(
    readings,
    pipe(
      tap(() => batches++),
      subject,
    ),
  ).check(rule, { seed });
  const { user, system } = process.cpuUsage(start);
  assert.ok(passed);
  return { batches, cost: (user + system) / batches };
}

module.exports = async function batches() {
  for (const [name, program] of Object.entries(programs)) {
    const checks = [];
    for (const seed of SEEDS) checks.push(await measure(program, seed));
    const most = Math.max(...checks.map(({ batches }) => batches));
    const target = `${figure(program.most)}${most > program.most ? ', missed' : ''}`;
    row(`\`exploreDStream\` with ${name}: the most batches of five checks`, figure(most), '', '', target);
    row('The same: CPU time for each batch', `${figure(median(checks.map(({ cost }) => cost)))} µs`, '', '', '');
  }
};
