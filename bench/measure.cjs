const assert = require('node:assert');

const median = values => [...values].sort((a, b) => a - b)[values.length >> 1];

/** Runs the sides in turn, checks every answer, and gives each side's median time in milliseconds. */
async function sideBySide(sides, rounds = 9, warmUps = 2) {
  const times = sides.map(() => []);
  for (let round = -warmUps; round < rounds; round++) {
    for (const [index, { run, expected }] of sides.entries()) {
      const start = performance.now();
      const answer = await run();
      if (round >= 0) times[index].push(performance.now() - start);
      assert.strictEqual(answer, expected);
    }
  }
  return times.map(median);
}

/** The CPU time of some work in milliseconds, with that of the threads that compile and collect. */
async function cpuMs(work) {
  const start = process.cpuUsage();
  await work();
  return process.cpuUsage(start).user / 1000;
}

const figure = value => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

/** Prints one row of a Markdown table. */
const row = (...cells) => process.stdout.write(`| ${cells.join(' | ')} |\n`);

/** Prints the head of a Markdown table. */
function table(...headings) {
  process.stdout.write('\n');
  row(...headings);
  row(...headings.map(() => '---'));
}

/** Prints two measurements, their ratio, and whether that meets its target. */
function ratioRow(name, [ours, theirs], target, unit = 'ms') {
  const ratio = ours / theirs;
  row(
    name,
    `${figure(ours)} ${unit}`,
    `${figure(theirs)} ${unit}`,
    `${figure(ratio)}×`,
    `${target}×${ratio > target ? ', missed' : ''}`,
  );
}

module.exports = { cpuMs, figure, median, ratioRow, row, sideBySide, table };
