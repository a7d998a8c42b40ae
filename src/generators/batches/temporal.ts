import * as fc from 'fast-check';
import { LONGEST_ARRAY } from '../../collections/long-array.js';
import { checkDenseTicks, checkTicks } from '../../prefix/prefix.js';
import type { Sparse } from '../../prefix/sparse.js';
import { checkStreams, type StreamArbitrary } from '../arbitraries.js';
import { combinedDraws } from '../many-draws.js';
import { concatenate, overlay, type Placed } from '../prefixes.js';
import { GREATEST_SIZE, checkDraws, sizeOf, streamSizeOf, sumOfSizes } from '../sizes.js';
import { published, sparseOf } from '../sparse-arbitraries.js';

// Structure comes from tuple, array and map only: through chain, shrinking seldom reaches the shortest prefix.

/** So many prefixes united, each started one tick after the one before. */
interface Staggered<T> {
  readonly count: number;
  readonly prefix: Sparse<T>;
}

function joinStaggered<T>(owner: string, parts: readonly Staggered<T>[]): Staggered<T> {
  const placed: Placed<T>[] = [];
  let count = 0;
  for (const part of parts) {
    if (part.count > 0) placed.push([count, part.prefix]);
    count += part.count;
  }
  return { count, prefix: overlay(owner, placed) };
}

/** From `least` to `most` fresh draws of the stream, started at ticks 0, 1 and so on. */
function staggered<T>(
  owner: string,
  stream: StreamArbitrary<T>,
  least: number,
  most: number,
): fc.Arbitrary<Staggered<T>> {
  return combinedDraws(
    { each: sparseOf(owner, stream), sizeOfEach: streamSizeOf(stream), least, most },
    prefixes => ({
      count: prefixes.length,
      prefix: overlay(
        owner,
        prefixes.map((prefix, start): Placed<T> => [start, prefix]),
      ),
    }),
    parts => joinStaggered(owner, parts),
  );
}

/** Checks a timeout in each tick of which a stream is drawn, and returns the size of all those draws. */
function checkTimeout(owner: string, timeout: number, stream: StreamArbitrary<unknown>): number {
  const what = `${owner}: the timeout`;
  const size = streamSizeOf(checkStreams(`${owner}: the generator`, stream));
  // The lower of the two limits is the one to name.
  if (size * LONGEST_ARRAY <= GREATEST_SIZE) checkDenseTicks(what, timeout, 1);
  else checkDraws(what, timeout, 1, size);
  return timeout * size;
}

/** `times` empty batches, then the stream. */
export function next<T>(stream: StreamArbitrary<T>, times = 1): StreamArbitrary<T> {
  const owner = 'streamGen.next';
  checkTicks(`${owner}: times`, times, 0);
  return published(
    sparseOf(owner, stream).map(prefix => overlay(owner, [[times, prefix]])),
    sizeOf(stream),
  );
}

/** From 0 to `timeout - 1` empty batches, then the stream. */
export function eventually<T>(stream: StreamArbitrary<T>, timeout: number): StreamArbitrary<T> {
  const owner = 'streamGen.eventually';
  const start = fc.integer({ min: 0, max: checkTicks(`${owner}: the timeout`, timeout, 1) - 1 });
  return published(
    fc.tuple(start, sparseOf(owner, stream)).map(placed => overlay(owner, [placed])),
    sizeOf(stream),
  );
}

/** The union of `timeout` fresh draws of the stream, started at ticks 0 to `timeout - 1`. */
export function always<T>(stream: StreamArbitrary<T>, timeout: number): StreamArbitrary<T> {
  const owner = 'streamGen.always';
  const size = checkTimeout(owner, timeout, stream);
  return published(
    staggered(owner, stream, timeout, timeout).map(({ prefix }) => prefix),
    size,
  );
}

/** For some k below the timeout: `hold` started at each tick before k, united with `goal` started at k. */
export function until<T>(hold: StreamArbitrary<T>, goal: StreamArbitrary<T>, timeout: number): StreamArbitrary<T> {
  const owner = 'streamGen.until';
  const size = checkTimeout(owner, timeout, hold) / 2;
  const united = fc
    .tuple(staggered(owner, hold, 0, timeout - 1), sparseOf(owner, goal))
    .map(([holds, prefix]) => joinStaggered(owner, [holds, { count: 1, prefix }]).prefix);
  return published(united, size + sizeOf(goal));
}

/** Either `always(hold, timeout)`; or, for some k below the timeout, `hold` at ticks 0 to k and `trigger` at k. */
export function release<T>(trigger: StreamArbitrary<T>, hold: StreamArbitrary<T>, timeout: number): StreamArbitrary<T> {
  const owner = 'streamGen.release';
  const size = checkTimeout(owner, timeout, hold);
  const [first, second] = [trigger, hold].map(stream => published(sparseOf(owner, stream), sizeOf(stream)));
  const choices = [until(second, union(first, second), timeout), always(second, timeout)];
  return published(
    fc.oneof({ withCrossShrink: true }, ...choices.map(choice => sparseOf(owner, choice))),
    size + sizeOf(trigger),
  );
}

/** The streams united batch by batch, the shorter ones padded with empty batches: the paper's `+`. */
export function union<T>(...streams: StreamArbitrary<T>[]): StreamArbitrary<T> {
  const owner = 'streamGen.union';
  const draws = fc.tuple(...streams.map(stream => sparseOf(owner, stream)));
  return published(
    draws.map(prefixes =>
      overlay(
        owner,
        prefixes.map((prefix): Placed<T> => [0, prefix]),
      ),
    ),
    sumOfSizes(owner, streams),
  );
}

/** The streams one after the other: the paper's `++`. */
export function concat<T>(...streams: StreamArbitrary<T>[]): StreamArbitrary<T> {
  const owner = 'streamGen.concat';
  const draws = fc.tuple(...streams.map(stream => sparseOf(owner, stream)));
  return published(
    draws.map(prefixes => concatenate(owner, prefixes)),
    sumOfSizes(owner, streams),
  );
}

/** `times` fresh draws of the stream, one after the other. */
export function repeat<T>(stream: StreamArbitrary<T>, times: number): StreamArbitrary<T> {
  const owner = 'streamGen.repeat';
  const each = sparseOf(owner, stream);
  const sizeOfEach = streamSizeOf(stream);
  checkDraws(`${owner}: times`, times, 0, sizeOfEach);
  const join = (prefixes: Sparse<T>[]): Sparse<T> => concatenate(owner, prefixes);
  return published(combinedDraws({ each, sizeOfEach, least: times, most: times }, join, join), times * sizeOfEach);
}
