import * as fc from 'fast-check';
import { between, checkArbitrary, type BatchArbitrary, type StreamArbitrary } from './arbitraries.js';
import { calls } from './events/calls.js';
import { events, numbered, thenComplete, thenError } from './events/events.js';
import { fromFormula } from './formulas/from-formula.js';
import { fromMarbles } from './observables/marbles.js';
import { fromObservable, pipe, toObservable } from './observables/observables.js';
import { stamped } from './events/stamped.js';
import { always, concat, eventually, next, release, repeat, union, until } from './batches/temporal.js';
import { unreliable } from './events/unreliable.js';

/** Generators of stream prefixes. They are plain fast-check arbitraries of arrays of batches. */
export const streamGen = {
  /** A stream of fast-check's default length. */
  of: <T>(batch: BatchArbitrary<T>): StreamArbitrary<T> =>
    fc.array(checkArbitrary('streamGen.of: the generator', batch)),
  /** A stream of exactly `n` batches. */
  ofN: <T>(n: number, batch: BatchArbitrary<T>): StreamArbitrary<T> => between('streamGen.ofN', n, n, batch),
  /** A stream of `n` to `m` batches. */
  ofNtoM: <T>(n: number, m: number, batch: BatchArbitrary<T>): StreamArbitrary<T> =>
    between('streamGen.ofNtoM', n, m, batch),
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
