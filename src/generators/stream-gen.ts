import type { BatchArbitrary, StreamArbitrary } from './arbitraries.js';
import { calls } from './events/calls.js';
import { events, numbered, thenComplete, thenError } from './events/events.js';
import { mergeMap } from './merge-map/merge-map.js';
import { fromFormula } from './formulas/from-formula.js';
import { fromMarbles } from './observables/marbles.js';
import { between, some } from './many-draws.js';
import { fromObservable } from './observables/from-observable.js';
import { pipe } from './observables/pipe.js';
import { toObservable } from './observables/to-observable.js';
import { stamped } from './events/stamped.js';
import { always, concat, eventually, next, release, repeat, union, until } from './batches/temporal.js';
import { unreliable } from './events/unreliable.js';

/** Generators of stream prefixes. They are plain fast-check arbitraries of arrays of batches. */
export const streamGen = {
  /** A stream of fast-check's default length. */
  of: <T>(batch: BatchArbitrary<T>): StreamArbitrary<T> => some('streamGen.of', batch, 0),
  /** A stream of exactly `n` batches. */
  ofN: <T>(n: number, batch: BatchArbitrary<T>): StreamArbitrary<T> => between('streamGen.ofN', n, n, batch, 0),
  /** A stream of `n` to `m` batches. */
  ofNtoM: <T>(n: number, m: number, batch: BatchArbitrary<T>): StreamArbitrary<T> =>
    between('streamGen.ofNtoM', n, m, batch, 0),
  concat,
  union,
  repeat,
  next,
  always,
  eventually,
  until,
  release,
  events,
  calls,
  mergeMap,
  numbered,
  stamped,
  thenComplete,
  thenError,
  unreliable,
  fromFormula,
  fromMarbles,
  fromObservable,
  pipe,
  toObservable,
};
