import { misuse } from '../../arguments/checks.js';
import { plural } from '../../printing/print.js';

/** The error for a rule that holds more than `maxPending` allows. */
export function tooManyHeld(most: number, noun: string, which: string): Error {
  const cure = 'Select fewer, or raise the maxPending option.';
  return misuse(new RangeError(`A rule has more than ${plural(most, noun)} ${which}. ${cure}`));
}

/** Adds to a list that keeps at least so many of its latest items, and at most twice as many. */
export function remember<T>(list: T[], item: T, kept: number): void {
  if (list.push(item) > 2 * kept) list.splice(0, kept);
}

/** Cuts a map down to so many of its latest entries, once it has twice as many. */
export function forgetOldest(map: Map<unknown, unknown>, kept: number): void {
  if (map.size > 2 * kept) for (const key of [...map.keys()].slice(0, kept)) map.delete(key);
}
