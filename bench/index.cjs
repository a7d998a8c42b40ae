// The examples are TypeScript, and import the built package by its name.
require('ts-node/register');
const { execFileSync } = require('node:child_process');
const { cpus } = require('node:os');
const { table } = require('./measure.cjs');

const [part] = process.argv.slice(2);
if (part) require(`./${part}.cjs`)('In Node');
else {
  console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}`);
  table('Measure', 'Median', 'Against', 'Ratio', 'At most');
  // A process for each, since the engine optimises shared code for whatever has run before.
  for (const name of [
    'first-test',
    'durations',
    'watches',
    'logic',
    'rules',
    'running',
    'event-time',
    'batches',
    'throughput',
    'compare',
    'http',
    'laws',
    'services',
  ])
    execFileSync(process.execPath, ['--expose-gc', __filename, name], { stdio: 'inherit' });
}
