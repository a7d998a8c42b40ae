import { keyOf, type Difference } from '../values/equality.js';

/** Whether a received value is what was expected. It need not be an equivalence: `expect.any(Number)` takes many. */
export type Matches = (received: unknown, expected: unknown) => boolean;

/** Once the batches are known to differ, so many more comparisons go into saying how. */
const COMPARISONS_FOR_REPORT = 100_000;

/** Pairs as many received records with expected ones as can be, and gives the rest. */
export function unpairedRecords(
  received: readonly unknown[],
  expected: readonly unknown[],
  matches: Matches,
): Difference {
  /** The index of the expected record for that of a received one. */
  const partners = new Map<number, number>();
  const free = new Set(received.keys());
  let comparisons = 0;
  const fits = (got: number, wanted: number): boolean => {
    comparisons++;
    return matches(received[got], expected[wanted]);
  };
  const pair = (got: number, wanted: number): void => {
    partners.set(got, wanted);
    free.delete(got);
  };

  /** A matcher may hold the only record that another fits, so this looks for a chain of swaps that ends at a free one. */
  function findPartner(first: number): boolean {
    /** For each expected record that could give up its partner: that partner, and who would take it. */
    const swaps = new Map<number, { got: number; taker: number } | undefined>([[first, undefined]]);
    for (const wanted of swaps.keys()) {
      for (const got of free) {
        if (!fits(got, wanted)) continue;
        pair(got, wanted);
        for (let swap = swaps.get(wanted); swap; swap = swaps.get(swap.taker)) pair(swap.got, swap.taker);
        return true;
      }
      for (const [got, holder] of partners)
        if (!swaps.has(holder) && fits(got, wanted)) swaps.set(holder, { got, taker: wanted });
    }
    return false;
  }

  // Records that are equal by value are found at once, so that a large batch is not quadratic.
  const byValue = new Map<unknown, number[]>();
  for (let got = received.length - 1; got >= 0; got--) {
    const key = keyOf(received[got]);
    if (!byValue.get(key)?.push(got)) byValue.set(key, [got]);
  }
  const waiting: number[] = [];
  for (const wanted of expected.keys()) {
    const got = byValue.get(keyOf(expected[wanted]))?.pop();
    if (got !== undefined && fits(got, wanted)) pair(got, wanted);
    else waiting.push(wanted);
  }

  const missing: unknown[] = [];
  let lastComparison = received.length === expected.length ? Infinity : comparisons + COMPARISONS_FOR_REPORT;
  for (const wanted of waiting) {
    if (comparisons < lastComparison && free.size > 0 && findPartner(wanted)) continue;
    missing.push(expected[wanted]);
    lastComparison = Math.min(lastComparison, comparisons + COMPARISONS_FOR_REPORT);
  }
  return { missing, unexpected: [...free].map(got => received[got]) };
}
