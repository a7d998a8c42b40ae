import * as fc from 'fast-check';
import { checkWhole } from '../../arguments/checks.js';
import { checkDenseTicks, checkTicks } from '../../prefix/prefix.js';
import { between, type StreamArbitrary } from '../arbitraries.js';
import { concatenate, overlay, staggered, type Placed } from '../prefixes.js';
import { published, sparseOf } from '../sparse-arbitraries.js';

// Structure comes from tuple, array and map only: through chain, shrinking seldom reaches the shortest prefix.

/** `times` empty batches, then the stream. */
export function next<T>(stream: StreamArbitrary<T>, times = 1): StreamArbitrary<T> {
  const owner = 'streamGen.next';
  checkTicks(`${owner}: times`, times, 0);
  return published(sparseOf(owner, stream).map(prefix => overlay(owner, [[times, prefix]])));
}

/** From 0 to `timeout - 1` empty batches, then the stream. */
export function eventually<T>(stream: StreamArbitrary<T>, timeout: number): StreamArbitrary<T> {
  const owner = 'streamGen.eventually';
  const start = fc.integer({ min: 0, max: checkTicks(`${owner}: the timeout`, timeout, 1) - 1 });
  return published(fc.tuple(start, sparseOf(owner, stream)).map(placed => overlay(owner, [placed])));
}

/** The union of `timeout` fresh draws of the stream, started at ticks 0 to `timeout - 1`. */
export function always<T>(stream: StreamArbitrary<T>, timeout: number): StreamArbitrary<T> {
  const owner = 'streamGen.always';
  checkDenseTicks(`${owner}: the timeout`, timeout, 1);
  return published(
    between(owner, timeout, timeout, sparseOf(owner, stream)).map(draws => overlay(owner, staggered(draws))),
  );
}

/** For some k below the timeout: `hold` started at each tick before k, united with `goal` started at k. */
export function until<T>(hold: StreamArbitrary<T>, goal: StreamArbitrary<T>, timeout: number): StreamArbitrary<T> {
  const owner = 'streamGen.until';
  checkDenseTicks(`${owner}: the timeout`, timeout, 1);
  const draws = fc.tuple(between(owner, 0, timeout - 1, sparseOf(owner, hold)), sparseOf(owner, goal));
  return published(draws.map(([holds, last]) => overlay(owner, staggered([...holds, last]))));
}

/** Either `always(hold, timeout)`; or, for some k below the timeout, `hold` at ticks 0 to k and `trigger` at k. */
export function release<T>(trigger: StreamArbitrary<T>, hold: StreamArbitrary<T>, timeout: number): StreamArbitrary<T> {
  const owner = 'streamGen.release';
  checkDenseTicks(`${owner}: the timeout`, timeout, 1);
  const [first, second] = [trigger, hold].map(stream => published(sparseOf(owner, stream)));
  const choices = [until(second, union(first, second), timeout), always(second, timeout)];
  return published(fc.oneof({ withCrossShrink: true }, ...choices.map(choice => sparseOf(owner, choice))));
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
  );
}

/** The streams one after the other: the paper's `++`. */
export function concat<T>(...streams: StreamArbitrary<T>[]): StreamArbitrary<T> {
  const owner = 'streamGen.concat';
  const draws = fc.tuple(...streams.map(stream => sparseOf(owner, stream)));
  return published(draws.map(prefixes => concatenate(owner, prefixes)));
}

/** `times` fresh draws of the stream, one after the other. */
export function repeat<T>(stream: StreamArbitrary<T>, times: number): StreamArbitrary<T> {
  const owner = 'streamGen.repeat';
  checkWhole(`${owner}: times`, times, 0);
  return published(between(owner, times, times, sparseOf(owner, stream)).map(prefixes => concatenate(owner, prefixes)));
}
