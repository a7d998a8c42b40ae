import { checkCounts, lateTweetsAreWaitedFor, lateTweetsCountWhenWritten } from '../../examples/twitter/late-tweets';
import { seedsUpTo, useFewCases } from '../support/long-run';

test('windows of batches are right on a network without delays', async () => {
  useFewCases(20);
  expect(await checkCounts(lateTweetsCountWhenWritten.faulty, { seed: 1 }, 0)).toMatchObject({ passed: true });
});

test.each([
  ['Windows of batches', 1, lateTweetsCountWhenWritten],
  ['Windows with too short a delay', 2, lateTweetsAreWaitedFor],
])('%s are refuted with about %d tweets', async (_, least, { faulty, check }) => {
  for (const seed of seedsUpTo(5, 2)) {
    const { counterexample } = await check(faulty, { seed });
    expect(counterexample.flat().length).toBeLessThanOrEqual(least + 1);
  }
});
