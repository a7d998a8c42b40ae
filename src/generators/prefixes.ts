import { NO_RECORDS, checkPrefix, extrasOf, withExtras, type Prefix } from '../run/prefix.js';
import { misuse } from '../values/checks.js';

/** A prefix, and the tick at which it starts. */
export type Placed<T> = readonly [start: number, prefix: Prefix<T>];

/** Returns the prefix, or throws if it has an ending or an initial value, which would be lost. */
export function checkBare<T>(owner: string, prefix: Prefix<T>): Prefix<T> {
  checkPrefix(`${owner}: a generated stream`, prefix);
  if (!('ending' in prefix || 'initial' in prefix)) return prefix;
  throw misuse(
    new TypeError(`${owner} cannot combine streams that have an ending or an initial value. Add those last.`),
  );
}

/** Unites prefixes batch by batch, each from its own start. */
export function overlay<T>(owner: string, parts: readonly Placed<T>[]): Prefix<T> {
  const batches: (readonly T[])[] = [];
  for (const [start, prefix] of parts) {
    const end = start + checkBare(owner, prefix).length;
    while (batches.length < end) batches.push(NO_RECORDS);
    prefix.forEach((batch, tick) => {
      const before = batches[start + tick];
      batches[start + tick] = before.length === 0 ? batch : before.concat(batch);
    });
  }
  return batches;
}

/** Starts each prefix one tick after the one before. */
export function staggered<T>(prefixes: readonly Prefix<T>[]): Placed<T>[] {
  return prefixes.map((prefix, start) => [start, prefix]);
}

/** Joins prefixes end to end. The first may have an initial value, and the last an ending. */
export function concatenate<T>(owner: string, prefixes: readonly Prefix<T>[]): Prefix<T> {
  const extras = {};
  prefixes.forEach((prefix, index) => {
    checkPrefix(`${owner}: a generated stream`, prefix);
    if (('initial' in prefix && index > 0) || ('ending' in prefix && index < prefixes.length - 1))
      checkBare(owner, prefix);
    Object.assign(extras, extrasOf(prefix));
  });
  return withExtras(([] as Prefix<T>).concat(...prefixes), extras);
}

/** A prefix of empty batches. */
export function silence(ticks: number): Prefix<never> {
  return new Array<readonly never[]>(ticks).fill(NO_RECORDS);
}
