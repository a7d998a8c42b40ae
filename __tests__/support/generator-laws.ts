import * as fc from 'fast-check';

/** Generated values, each with the values along a random walk through its shrinks. */
export function withShrinks(arbitrary, seeds = 40) {
  const values = [];
  for (let seed = 0; seed < seeds; seed++) {
    let calls = 0;
    const failsAtRandom = value => {
      values.push(value);
      return calls++ > 0 && (calls > 200 || fc.hash(`${seed} ${calls}`) % 3 > 0);
    };
    fc.check(fc.property(arbitrary, failsAtRandom), { seed, numRuns: 1 });
  }
  return values;
}

/** The shrunk counterexample to the claim that no generated value is interesting. */
export function smallest(arbitrary, isInteresting = () => true, seed = 1) {
  return fc.check(
    fc.property(arbitrary, value => !isInteresting(value)),
    { seed, numRuns: 1000 },
  ).counterexample[0];
}

export const sample = (arbitrary, numRuns = 200) => fc.sample(arbitrary, { seed: 1, numRuns });
