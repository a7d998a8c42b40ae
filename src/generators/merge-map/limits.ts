import { misuse, wrongType } from '../../arguments/checks.js';
import type { Part } from '../../drafts/part.js';
import { plural } from '../../printing/print.js';
import { isArbitrary } from '../../values/kinds.js';
import { checkStreams, type StreamArbitrary } from '../arbitraries.js';
import { GREATEST_SIZE, streamSizeOf } from '../sizes.js';

/** The name in errors. */
export const OWNER = 'streamGen.mergeMap';

/** Deeper nesting could overflow the stack. */
const DEEPEST = 100;
/** What an inner stream takes besides its values, with its generator. */
const STREAM_SIZE = 1000;
/** Its values take this many times their usual room, since they keep their history. */
const SIZE_FACTOR = 6;

/** Returns what `project` gave, or throws if that is no stream generator. */
export function checkProjected<U>(projected: StreamArbitrary<U>): StreamArbitrary<U> {
  const what = `${OWNER}: what the function returns`;
  if (isArbitrary(projected)) return checkStreams(what, projected);
  const cure = 'Return one such as streamGen.events(values); for a single value, fc.constant([[value]]).';
  return wrongType(what, 'a stream generator', projected, cure);
}

/** Throws if a `mergeMap` is inside too many others. */
export function checkDepth({ depth }: Part): void {
  if (depth < DEEPEST) return;
  const cure = 'If its function calls itself, give it a depth at which it stops.';
  throw misuse(new RangeError(`${OWNER} is nested more than ${DEEPEST} deep. ${cure}`));
}

/** The room that an inner stream takes. */
export const innerSizeOf = (generator: object): number => STREAM_SIZE + SIZE_FACTOR * streamSizeOf(generator);

/** Throws if so many inner streams, of this average size, would not fit. */
export function checkRoom(count: number, size: number): void {
  if (count * size <= GREATEST_SIZE) return;
  const problem = `${OWNER}: ${plural(count, 'inner stream')} of this size would not fit in memory.`;
  throw misuse(new RangeError(`${problem} Nested counts multiply, so lower the outer one or the inner one.`));
}
