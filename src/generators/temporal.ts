import * as fc from 'fast-check';
import { checkTicks } from '../run/prefix.js';
import { checkWhole } from '../values/checks.js';
import { between, checkStreams, type StreamArbitrary } from './arbitraries.js';
import { concatenate, overlay, staggered } from './prefixes.js';

// Structure comes from tuple, array and map only: through chain, shrinking seldom reaches the shortest prefix.

function checked(owner: string, timeout: number, ...streams: StreamArbitrary<unknown>[]): string {
  checkTicks(`${owner}: the timeout`, timeout, 1);
  for (const stream of streams) checkStreams(`${owner}: the generator`, stream);
  return owner;
}

/** `times` empty batches, then the stream. */
export function next<T>(stream: StreamArbitrary<T>, times = 1): StreamArbitrary<T> {
  checkTicks('streamGen.next: times', times, 0);
  return checkStreams('streamGen.next: the generator', stream).map(prefix =>
    overlay('streamGen.next', [[times, prefix]]),
  );
}

/** From 0 to `timeout - 1` empty batches, then the stream. */
export function eventually<T>(stream: StreamArbitrary<T>, timeout: number): StreamArbitrary<T> {
  const owner = checked('streamGen.eventually', timeout, stream);
  return fc.tuple(fc.nat(timeout - 1), stream).map(placed => overlay(owner, [placed]));
}

/** The union of `timeout` fresh draws of the stream, started at ticks 0 to `timeout - 1`. */
export function always<T>(stream: StreamArbitrary<T>, timeout: number): StreamArbitrary<T> {
  const owner = checked('streamGen.always', timeout, stream);
  return between(owner, timeout, timeout, stream).map(draws => overlay(owner, staggered(draws)));
}

/** For some k below the timeout: `hold` started at each tick before k, united with `goal` started at k. */
export function until<T>(hold: StreamArbitrary<T>, goal: StreamArbitrary<T>, timeout: number): StreamArbitrary<T> {
  const owner = checked('streamGen.until', timeout, hold, goal);
  return fc
    .tuple(between(owner, 0, timeout - 1, hold), goal)
    .map(([holds, last]) => overlay(owner, staggered([...holds, last])));
}

/** Either `always(hold, timeout)`; or, for some k below the timeout, `hold` at ticks 0 to k and `trigger` at k. */
export function release<T>(trigger: StreamArbitrary<T>, hold: StreamArbitrary<T>, timeout: number): StreamArbitrary<T> {
  checked('streamGen.release', timeout, trigger, hold);
  const released = until(hold, union(trigger, hold), timeout);
  return fc.oneof({ withCrossShrink: true }, released, always(hold, timeout));
}

/** The streams united batch by batch, the shorter ones padded with empty batches: the paper's `+`. */
export function union<T>(...streams: StreamArbitrary<T>[]): StreamArbitrary<T> {
  const draws = fc.tuple(...streams.map(stream => checkStreams('streamGen.union: the generator', stream)));
  return draws.map(prefixes =>
    overlay(
      'streamGen.union',
      prefixes.map(prefix => [0, prefix]),
    ),
  );
}

/** The streams one after the other: the paper's `++`. */
export function concat<T>(...streams: StreamArbitrary<T>[]): StreamArbitrary<T> {
  const draws = fc.tuple(...streams.map(stream => checkStreams('streamGen.concat: the generator', stream)));
  return draws.map(prefixes => concatenate('streamGen.concat', prefixes));
}

/** `times` fresh draws of the stream, one after the other. */
export function repeat<T>(stream: StreamArbitrary<T>, times: number): StreamArbitrary<T> {
  checkWhole('streamGen.repeat: times', times, 0);
  const draws = between('streamGen.repeat', times, times, checkStreams('streamGen.repeat: the generator', stream));
  return draws.map(prefixes => concatenate('streamGen.repeat', prefixes));
}
