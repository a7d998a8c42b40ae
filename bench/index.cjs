// The examples are TypeScript, and import the built package by its name.
require('ts-node/register');
const { cpus } = require('node:os');
const { table } = require('./measure.cjs');

async function main() {
  console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}`);
  table('Measure', 'Median', 'Against', 'Ratio', 'At most');
  await require('./durations.cjs')();
  await require('./logic.cjs')();
  await require('./running.cjs')();
  await require('./throughput.cjs')('In Node');
  await require('./laws.cjs')('In Node');
}

main();
