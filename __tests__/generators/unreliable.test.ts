import * as fc from 'fast-check';
import { filter } from 'rxjs';
import { explore, rules, streamGen } from 'rxjs-ltl';
import { sample } from '../support/generator-laws';
import { seedsUpTo } from '../support/long-run';

const MAX_DELAY = 1000;
const sent = streamGen.stamped(
  streamGen.numbered(streamGen.events(fc.constant('x'), { minEvents: 20, maxEvents: 20, maxGap: 5 })),
);

/** For each record, the delays of its copies. */
function delaysIn(stream) {
  const delays = Array.from({ length: 20 }, () => []);
  stream.forEach((batch, tick) => batch.forEach(({ time, value }) => delays[value.id].push(tick - time)));
  return delays.map(String);
}

async function underExplore(generator) {
  const seen = [];
  await explore(
    generator.map(stream => (seen.push(stream), stream)),
    input => input,
  ).check(
    rules.eachAnswered(
      l => l.input,
      l => l.output,
    ),
    { seed: 1 },
  );
  return seen;
}

test.each([
  ['fast-check', generator => sample(generator, 100)],
  ['explore', underExplore],
])('a hundred cases of %s have the extremes', async (_, cases) => {
  const all = (await cases(streamGen.unreliable(sent, { maxDelay: MAX_DELAY, duplicates: true }))).map(delaysIn);
  const alone = extreme => all.filter(delays => String(delays.filter(delay => delay !== '0')) === extreme).length;
  expect(alone('1000')).toBeGreaterThan(1);
  expect(alone('0,1000')).toBeGreaterThan(1);
  expect(
    all
      .flat()
      .flatMap(delays => delays.split(','))
      .filter(delay => !(delay >= 0 && delay <= MAX_DELAY)),
  ).toEqual([]);
});

test('explore aims gaps at maxDelay, and so finds a watermark that waits a little too briefly', async () => {
  const stream = streamGen.unreliable(streamGen.stamped(streamGen.events(fc.constant('x'))), { maxDelay: 4321 });
  const dropsLate = wait => input => {
    let greatest = 0;
    return input.pipe(filter(({ time }) => (greatest = Math.max(greatest, time)) - time <= wait));
  };
  const check = (wait, seed) =>
    explore(stream, dropsLate(wait)).check(
      rules.eachAnswered(
        l => l.input,
        l => l.output,
      ),
      { seed, endOnFailure: true },
    );
  for (const seed of seedsUpTo(20)) expect((await check(4319, seed)).passed).toBe(false);
  expect((await check(4321, 1)).passed).toBe(true);
});
