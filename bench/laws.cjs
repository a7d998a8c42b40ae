const fc = require('fast-check');
const { bufferTime, debounceTime } = require('rxjs');
const { operatorLaws } = require('rxjs-ltl');
const { figure, row, sideBySide, table } = require('./measure.cjs');

module.exports = async function laws(where) {
  table('Measure', where);
  const operators = { 'debounceTime(300)': () => debounceTime(300), 'bufferTime(100)': () => bufferTime(100) };
  for (const [name, create] of Object.entries(operators)) {
    const run = async () =>
      Object.values(await operatorLaws(fc.nat(), create).check({ seed: 1 })).filter(({ passed }) => passed).length;
    const [ms] = await sideBySide([{ run, expected: 4 }], 5, 1);
    row(`The default laws of \`${name}\``, `${figure(ms)} ms`);
  }
};
