import { checkWhole, misuse, outOfRange } from '../arguments/checks.js';
import { plural } from '../printing/print.js';

// A generator's size is the memory that its average result takes, counted in small values. It is known
// before anything is drawn, so a count that cannot fit is refused at once, however the counts are nested.

// A registered symbol, so that each build of the package can use the other's generators.
const SIZE = Symbol.for('rxjs-ltl.size');

/** What a batch takes besides its values. An event, or a draw of a stream, takes at least as much. */
export const BATCH_SIZE = 25;
/** What an empty batch takes. */
export const EMPTY_BATCH_SIZE = 5;
/** This much fits in a heap of 4 GB. */
export const GREATEST_SIZE = 300_000_000;
/** Node cannot grow an array to much more than twice this. */
const MOST_DRAWS = 50_000_000;

const CURE = 'More would not fit in memory. Nested counts multiply, so lower this one or one inside it.';

/** The size of a generator. That of any but ours is taken to be 1. */
export function sizeOf(arbitrary: object): number {
  return (arbitrary as { [SIZE]?: number })[SIZE] ?? 1;
}

/** The size of a stream generator. */
export function streamSizeOf(stream: object): number {
  return Math.max(BATCH_SIZE, sizeOf(stream));
}

/** Notes the size of a new generator. */
export function withSize<A extends object>(arbitrary: A, size: number): A {
  return Object.assign(arbitrary, { [SIZE]: size });
}

/** The sum of the sizes of some generators. It throws if they would not fit together. */
export function sumOfSizes(owner: string, arbitraries: readonly object[]): number {
  const size = arbitraries.reduce((sum, arbitrary) => sum + sizeOf(arbitrary), 0);
  if (size <= GREATEST_SIZE) return size;
  const problem = `${owner}: its generators together make more than the room of ${plural(GREATEST_SIZE, 'value')}.`;
  throw misuse(new RangeError(`${problem} ${CURE}`));
}

/** Returns a count of draws, or throws if it is below `least`, or if so many of this size would not fit. */
export function checkDraws(what: string, count: unknown, least: number, sizeOfEach: number): number {
  const most = Math.min(MOST_DRAWS, Math.floor(GREATEST_SIZE / sizeOfEach));
  if (checkWhole(what, count, least) <= most) return count as number;
  return outOfRange(what, `at most ${most.toLocaleString('en-US')}`, count, CURE);
}
