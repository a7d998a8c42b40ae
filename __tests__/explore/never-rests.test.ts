import { isLongRun, seedsUpTo } from '../support/long-run';
import { colourOf, restlessChecks } from '../support/restless-subjects';

const checks = Object.entries(restlessChecks).filter(([, [, , quickRuns]]) => isLongRun || quickRuns !== 0);

test.each(checks)('%s', async (_, [colour, check, quickRuns]) => {
  for (const seed of seedsUpTo(5))
    expect(
      colourOf(
        await check({
          seed,
          ...(!isLongRun && { numRuns: quickRuns ?? (colour === 'red' ? 100 : 10), endOnFailure: true }),
        }),
      ),
    ).toBe(colour);
});
