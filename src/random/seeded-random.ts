import * as fc from 'fast-check';

type Source = ConstructorParameters<typeof fc.Random>[0];

const STEP = 0x9e3779b9;
const LARGEST_SEED = 2 ** 31 - 1;

/** Spreads 32 bits, so that the values of a counter look random. Kept seeds depend on it, so it must not change. */
export function mix(state: number): number {
  const half = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  const mixed = Math.imul(half ^ (half >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

/** The value of that counter after another. */
export const nextState = (state: number): number => (state + STEP) | 0;

/** Under the method names of every supported fast-check. */
function source(state: number): Source {
  const next = (): number => mix((state = nextState(state)));
  return { next, unsafeNext: next, clone: () => source(state), getState: () => [state] } as unknown as Source;
}

/** Randomness for generating outside a run of fast-check, whose version 5 samples only asynchronously. */
export function seededRandom(seed: number, index = 0): fc.Random {
  return new fc.Random(source(fc.hash(`${seed} ${index}`)));
}

/** Draws a seed for other randomness. */
export const drawSeed = (random: fc.Random): number => random.nextInt(0, LARGEST_SEED);
