import {
  dstreamExamples,
  exploredBugs,
  httpBugs,
  plainExamples,
  raceBugs,
  reportedBugs,
  unseenBugs,
  worldBugs,
} from '../../examples';
import { rewrite } from '../../examples/rewrite';
import { sizeOf } from '../support/inputs';
import { isLongRun, seedsUpTo, useFewCases } from '../support/long-run';

// A pass takes all its cases, and a refutation only those up to the first that fails.
const seeds = seedsUpTo(10);
const refutingSeeds = seedsUpTo(50);
// Of fewer than a hundred seeds, none may miss.
const manySeeds = seedsUpTo(100, 2);
// These take seconds to shrink. Every run refutes them, and the long one shrinks them too.
const slowToShrink = [
  'jobQueue',
  'alwaysPeakImpliesEventuallyTop',
  'forallNumRepetitionsLaterCountNumRepetitions',
  'overflowingBacklog',
  'exhaustedRetries',
  'lostAfterFullBuffer',
  'abandonedUpload',
  'selfDispatchingEffect',
  'stragglerClosesBreaker',
  'tokenAfterSleep',
  'forgottenOk',
  'pushDuringSave',
];
// A few cases of these have no output, which is warned of.
const seldomEmit = ['leakAfterDestroy', 'abandonedTimer'];
const isShrunk = name => isLongRun || !slowToShrink.includes(name);

describe.each(Object.entries({ ...dstreamExamples, ...plainExamples, ...reportedBugs }))(
  '%s',
  (name, { right, faulty, check }) => {
    test('passes on the right subject, and not for nothing', async () => {
      if (!seldomEmit.includes(name)) useFewCases(15);
      for (const seed of seeds)
        expect(await check(right, { seed })).toMatchObject({
          passed: true,
          counts: { inconclusive: 0 },
          vacuous: [],
          warnings: [],
        });
    });

    test('refutes the faulty one', async () => {
      for (const seed of refutingSeeds)
        expect((await check(faulty, { seed, endOnFailure: true })).verdict.value).toBe('false');
    });

    if (isShrunk(name))
      test('has a report that fits a screen', async () => {
        const lines = (await check(faulty, { seed: 1 })).report.split('\n');
        expect(lines.length).toBeLessThanOrEqual(40);
        expect(lines.filter(line => line.length > 96)).toEqual([]);
      });
  },
);

test.each(Object.entries(reportedBugs))(
  '%s is found on 99 of 100 seeds, and shrunk to 4 events or fewer',
  async (_, { faulty, check }) => {
    const eventCounts = [];
    for (const seed of manySeeds) {
      const { counterexample } = await check(faulty, { seed });
      if (counterexample)
        eventCounts.push(
          (Array.isArray(counterexample) ? [counterexample] : Object.values(counterexample))
            .filter(Array.isArray)
            .flat(2).length,
        );
    }
    expect(eventCounts.length).toBeGreaterThanOrEqual(0.99 * manySeeds.length);
    expect(eventCounts.filter(count => count > 4)).toEqual([]);
  },
);

describe.each(Object.entries({ ...exploredBugs, ...unseenBugs, ...worldBugs, ...httpBugs, ...raceBugs }))(
  'explore on %s',
  (name, { right, faulty, check, least, numRuns }) => {
    test('passes on the right subject, without a word', async () => {
      if (!seldomEmit.includes(name)) useFewCases(15);
      for (const seed of seeds) {
        expect(await check(right, { seed })).toMatchObject({ passed: true, counts: { inconclusive: 0 }, warnings: [] });
      }
    });

    test(`refutes the faulty one${isShrunk(name) ? ', and shrinks to the cause' : ''}`, async () => {
      const { passed, counterexample } = await check(faulty, { seed: 1, numRuns: 500, endOnFailure: !isShrunk(name) });
      expect(passed).toBe(false);
      if (!isShrunk(name)) return;
      // How many jobs overflow the stack depends on the machine.
      expect(sizeOf(counterexample)).toBeLessThanOrEqual(numRuns ? 3 * least : least + 2);
    });
  },
);

test("the README's rewrite passes, and its faulty one differs", async () => {
  useFewCases(15);
  for (const seed of seeds) {
    expect(await rewrite.check(rewrite.right, { seed })).toMatchObject({ passed: true, warnings: [] });
    expect((await rewrite.check(rewrite.faulty, { seed })).report).toContain('the subjects differ at');
  }
});
