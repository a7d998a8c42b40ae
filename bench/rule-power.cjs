// How many everyday requirements are one rule, and how many likely bugs those properties find with default options.
// The last column is for `compare`, which has the right pipeline in place of any property.
// The pipelines, properties and breaks are model-written, from the docs alone.
const { compare, explore } = require('rxjs-ltl');
const { row, table } = require('./measure.cjs');
const pipelines = require('./rule-power-pipelines.cjs');
const requirements = require('./rule-power-properties.cjs');

const options = { seed: 1, numRuns: 100 };

async function isRed(scenario, properties) {
  for (const { formula } of properties) {
    const { passed } = await scenario.check(formula, { ...options, endOnFailure: true });
    if (!passed) return true;
  }
  return false;
}

/** Checks one pipeline, right and broken. */
async function measure(name, { create, breaks }) {
  const { inputs, properties: byRequirement } = requirements[name]();
  const properties = Object.values(byRequirement);
  let alarms = 0;
  for (const { formula } of properties) {
    const { passed, warnings } = await explore(inputs, create({})).check(formula, options);
    if (!passed || warnings.length > 0) alarms++;
  }
  const same = await compare(inputs, create({}), create({})).check(options);
  if (!same.passed || same.warnings.length > 0) alarms++;
  const green = [];
  const untold = [];
  for (const [title, override] of Object.entries(breaks)) {
    if (!(await isRed(explore(inputs, create(override)), properties))) green.push(`${name}: ${title}`);
    const { passed } = await compare(inputs, create({}), create(override)).check({ ...options, endOnFailure: true });
    if (passed) untold.push(`${name}: ${title}`);
  }
  const count = form => properties.filter(property => property.form === form).length;
  return {
    properties: properties.length,
    rules: count('rule'),
    models: count('model'),
    alarms,
    breaks: Object.keys(breaks).length,
    green,
    untold,
  };
}

function print(name, results) {
  const sum = select => results.reduce((total, result) => total + select(result), 0);
  row(
    name,
    sum(result => result.properties),
    sum(result => result.rules),
    sum(result => result.models),
    sum(result => result.alarms),
    `${sum(result => result.breaks - result.green.length)} of ${sum(result => result.breaks)}`,
    `${sum(result => result.breaks - result.untold.length)} of ${sum(result => result.breaks)}`,
  );
}

async function main() {
  table(
    'Pipeline',
    'Properties',
    'Exactly one rule, not a model',
    'One model',
    'Right pipeline red or warned',
    'Breaks red',
    'Breaks that `compare` tells',
  );
  const results = [];
  for (const [name, pipeline] of Object.entries(pipelines)) {
    const result = await measure(name, pipeline);
    print(name, [result]);
    results.push(result);
  }
  print('Total', results);
  const list = (heading, titles) =>
    process.stdout.write(`\n${heading}: ${titles.length}\n${titles.map(title => `- ${title}\n`).join('')}`);
  list(
    'Breaks that stayed green',
    results.flatMap(result => result.green),
  );
  list(
    'Breaks that compare passed',
    results.flatMap(result => result.untold),
  );
}

main();
