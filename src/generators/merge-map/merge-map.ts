import { checkFunction } from '../../arguments/checks.js';
import { RecordedArbitrary } from '../../drafts/recorded-arbitrary.js';
import type { StreamArbitrary } from '../arbitraries.js';
import { sizeOf } from '../sizes.js';
import { published, sparseOf } from '../sparse-arbitraries.js';
import { OWNER } from './limits.js';
import { MergeArbitrary } from './merge-arbitrary.js';

/**
 * Each value of `stream` starts a newly generated stream in its tick, and only the values of those are emitted.
 * `id` counts them from 0. It shrinks by dropping whole inner streams, and then inside each; an id stays with its
 * stream, so that leaves holes. `project` must give the same generator for the same arguments.
 * No stream may have an ending or an initial value: add an ending to the result.
 *
 * @example streamGen.mergeMap(visits, (_, user) => streamGen.events(fc.record({ user: fc.constant(user), page })))
 */
export function mergeMap<T, U>(
  stream: StreamArbitrary<T>,
  project: (value: T, id: number) => StreamArbitrary<U>,
): StreamArbitrary<U> {
  const outer = sparseOf(OWNER, stream);
  checkFunction(`${OWNER}: the second argument`, project, 'Write (value, id) => a stream generator.');
  return published(new RecordedArbitrary(new MergeArbitrary(outer, project)), sizeOf(stream));
}
