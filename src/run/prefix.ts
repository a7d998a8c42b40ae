import type { CompleteNotification, ErrorNotification } from 'rxjs';
import { checkOptions, checkWhole, outOfRange, wrongType } from '../values/checks.js';
import { isArray, isObject, isPlainObject } from '../values/kinds.js';
import { plural } from '../values/print.js';

/** The records of one tick. */
export type Batch<T> = readonly T[];

/** The start of a stream: one batch for each tick. */
export type Prefix<T> = readonly Batch<T>[];

/** How a stream has ended, or undefined while it is open. */
export type Ending = CompleteNotification | ErrorNotification | undefined;

/** What a prefix may carry besides its batches, as properties of the array. */
export interface PrefixExtras<T> {
  /** Sent in the last tick, after its records. */
  readonly ending?: Ending;
  /** Makes the input a store, which gives each subscriber its latest value: at first, this one. */
  readonly initial?: T;
}

/** The batch of a tick without records. */
export const NO_RECORDS: Batch<never> = Object.freeze([]);

const MOST_TICKS = 10_000_000;

/** Returns a count of ticks, or throws if it is too small, or too large for a prefix to fit in memory. */
export function checkTicks(what: string, ticks: unknown, least: number): number {
  if (checkWhole(what, ticks, least, 'It counts ticks.') <= MOST_TICKS) return ticks as number;
  return outOfRange(
    what,
    `at most ${plural(MOST_TICKS, 'tick')}`,
    ticks,
    'Raise tickMs, so that fewer ticks cover the time.',
  );
}

/** A prefix with its extras in view. */
export function extrasOf<T>(prefix: Prefix<T>): PrefixExtras<T> {
  const { ending, initial } = prefix as PrefixExtras<T>;
  return { ...(ending && { ending }), ...('initial' in prefix && { initial }) };
}

/** A copy of the prefix with more extras. An ending needs a tick to happen in. */
export function withExtras<T>(prefix: Prefix<T>, extras: PrefixExtras<T>): Prefix<T> {
  return Object.assign(prefix.length === 0 && extras.ending ? [[]] : [...prefix], extrasOf(prefix), extras);
}

/** Throws unless the value is an array of arrays with a valid ending. */
export function checkPrefix(what: string, prefix: unknown): asserts prefix is Prefix<unknown> {
  const cure = 'A stream has one array of records for each tick, as in [[1, 2], [], [3]]; generate one with streamGen.';
  if (!isArray(prefix) || prefix.findIndex(batch => !isArray(batch)) >= 0)
    wrongType(what, 'an array of batches', prefix, cure);
  const { ending } = prefix as { ending?: unknown };
  if (ending === undefined || (isObject(ending) && (ending.kind === 'C' || ending.kind === 'E'))) return;
  wrongType(`${what}: the ending`, "{ kind: 'C' } or { kind: 'E', error }", ending);
}

/**
 * Writes a prefix by its eventful ticks only. It lasts `ticks` ticks: by default, through the last one named.
 *
 * @example prefixOf({ 0: ['a'], 300: ['b'] }, { ticks: 400, ending: { kind: 'C' } })
 */
export function prefixOf<T = never>(
  batches: Readonly<Record<number, Batch<T>>>,
  options: PrefixExtras<T> & { ticks?: number } = {},
): Prefix<T> {
  if (!isPlainObject(batches) && !isArray(batches))
    wrongType('prefixOf: the batches', 'an object with a batch for each eventful tick', batches);
  checkOptions('prefixOf', options, ['ticks', 'ending', 'initial']);
  const eventful = Object.keys(batches).map(tick => checkWhole('prefixOf: a tick', Number(tick), 0));
  const least = eventful.reduce((length, tick) => Math.max(length, tick + 1), 0);
  const { ticks = least, ...extras } = options;
  const length = checkTicks('prefixOf: ticks', ticks, least);
  const prefix = withExtras(
    Array.from({ length }, (_, tick) => (tick in batches ? batches[tick] : NO_RECORDS)),
    extras,
  );
  checkPrefix('prefixOf: the result', prefix);
  return prefix;
}
