const fc = require('fast-check');
const { debounceTime, interval, merge, switchMap } = require('rxjs');
const {
  always,
  bind,
  evaluate,
  eventually,
  everyRecord,
  fakeService,
  forAllObservable,
  once,
  streamGen,
} = require('rxjs-ltl');
const { dstreamExamples } = require('../examples');
const { figure, row, sideBySide, table } = require('./measure.cjs');

const time = async (run, expected) => (await sideBySide([{ run, expected }], 5, 1))[0];

async function searchCases(promises) {
  const scenario = forAllObservable(
    { query: streamGen.events(fc.nat(), { around: [30] }), search: fakeService(query => query) },
    ({ query, search }) => query.pipe(debounceTime(30), switchMap(search)),
    { promises },
  );
  const formula = always(
    everyRecord(
      l => l.output,
      result => once(l => l.input.query.includes(result)),
    ),
  );
  const ms = await time(async () => (await scenario.check(formula, { numRuns: 1000, seed: 1 })).counts.true, 1000);
  row(`Debounce and \`switchMap\`, \`promises: ${promises}\``, `${figure(1e6 / ms)} cases/s`);
}

async function boundObligations(pending) {
  const word = Array.from({ length: 20_000 }, (_, index) => index);
  const formula = always(
    bind(n => n >= word.length - pending || eventually(later => later === n + pending, pending + 1)),
  );
  const ms = await time(() => evaluate(formula, word).value, 'true');
  row(
    `A letter, with ${figure(pending)} pending obligations that each bind a value`,
    `${figure((1000 * ms) / word.length)} µs`,
  );
}

async function endless(period) {
  const scenario = forAllObservable(streamGen.events(fc.nat()), input => merge(input, interval(period)));
  const ms = await time(
    async () =>
      (
        await scenario.check(
          always(l => l.output.every(n => n >= 0)),
          { seed: 1 },
        )
      ).cut,
    100,
  );
  row(`100 cases with an endless \`interval(${period})\``, `${figure(ms)} ms`);
}

// The case counts of the paper's Figure 1.
const FIGURE_1 = {
  getHashtagsOk: 10,
  countHashtagsOk: 15,
  sparkTopUntilScalaTop: 15,
  alwaysOnlyOneTopHashtag: 10,
  alwaysEventuallyZeroCount: 15,
  alwaysPeakImpliesEventuallyTop: 15,
};

async function figureOne() {
  let total = 0;
  for (const [name, numRuns] of Object.entries(FIGURE_1)) {
    const { check, right } = dstreamExamples[name];
    const ms = await time(async () => (await check(right, { numRuns, seed: 1 })).counts.true, numRuns);
    row(`\`${name}\`, ${numRuns} cases`, `${figure(ms)} ms`);
    total += ms;
  }
  row('Those six together', `${figure(total)} ms`);
}

module.exports = async function throughput(where) {
  table('Measure', where);
  for (const promises of [true, false]) await searchCases(promises);
  for (const pending of [10, 100, 1000]) await boundObligations(pending);
  for (const period of [1, 1000]) await endless(period);
  await figureOne();
};
