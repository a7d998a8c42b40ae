import { checkOptions, checkWhole, wrongType } from '../arguments/checks.js';
import { LONGEST_ARRAY, LongArray, isLongArray } from '../collections/long-array.js';
import { isArray, isObject, isPlainObject } from '../values/kinds.js';
import { ON_TIME, type Delivery } from './delivery.js';
import { NO_RECORDS, checkTicks, type Batch, type Prefix, type PrefixExtras } from './prefix.js';

// A registered symbol, so that each build of the package can use the other's generators.
const DELIVERIES = Symbol.for('rxjs-ltl.deliveries');

/** A prefix as the library holds it: by its eventful ticks. The array is built only when the user's code gets it. */
export class Sparse<T> {
  readonly kind = 'stream';
  /** An ending needs a tick to happen in, so with one this is at least 1. */
  readonly length: number;

  constructor(
    /** Ascending, each with its batch. */
    readonly ticks: readonly number[],
    readonly batches: readonly Batch<T>[],
    length: number,
    readonly extras: PrefixExtras<T> = {},
    /** If it came over a bad network: what that did, tick by tick. Only a report asks, so it is worked out on demand. */
    readonly deliveries?: () => Sparse<Delivery>,
  ) {
    this.length = length === 0 && extras.ending ? 1 : length;
  }

  /** The same with more extras. */
  with(extras: PrefixExtras<T>): Sparse<T> {
    return new Sparse(this.ticks, this.batches, this.length, { ...this.extras, ...extras }, this.deliveries);
  }

  /** Its first ticks. */
  upTo(length: number): Sparse<T> {
    if (length >= this.length) return this;
    const ticks = this.ticks.filter(tick => tick < length);
    return new Sparse(
      ticks,
      this.batches.slice(0, ticks.length),
      length,
      'initial' in this.extras ? { initial: this.extras.initial } : {},
    );
  }

  /** The form that users get: a real array, unless it would be too long. */
  toPrefix(): Prefix<T> {
    const { ticks, batches, length, extras, deliveries } = this;
    const prefix =
      length > LONGEST_ARRAY ? new LongArray<Batch<T>>(length, []) : new Array<Batch<T>>(length).fill(NO_RECORDS);
    for (let index = 0; index < ticks.length; index++) prefix[ticks[index]] = batches[index];
    // Not enumerable, so that it plays no part in equality or printing.
    if (deliveries) Object.defineProperty(prefix, DELIVERIES, { value: deliveries });
    return Object.assign(prefix, extras) as Prefix<T>;
  }
}

/** Whether the value is a `Sparse`, from either build of the package. */
export function isSparse(value: unknown): value is Sparse<unknown> {
  return isObject(value) && value.kind === 'stream' && 'toPrefix' in value;
}

/** Whether the value is meant as one stream, in any of its forms. */
export function isStream(value: unknown): boolean {
  return isArray(value) || isSparse(value) || isLongArray(value);
}

/** Records, each in its tick. The ticks must not decrease; by default the last one ends the prefix. */
export function sparseFrom<T>(timed: Iterable<readonly [tick: number, record: T]>, length?: number): Sparse<T> {
  const ticks: number[] = [];
  const batches: T[][] = [];
  for (const [tick, record] of timed) {
    if (ticks.length > 0 && tick === ticks[ticks.length - 1]) batches[batches.length - 1].push(record);
    else {
      ticks.push(tick);
      batches.push([record]);
    }
  }
  return new Sparse(ticks, batches, length ?? (ticks.at(-1) ?? -1) + 1);
}

/** The records of a prefix, each with its tick. */
export function timedRecords<T>({ ticks, batches }: Sparse<T>): [tick: number, record: T][] {
  return batches.flatMap((batch, index) => batch.map((record): [number, T] => [ticks[index], record]));
}

/** What became of each record of a prefix on its way, even if it did not come over a bad network. */
export function deliveriesOf({ ticks, batches, length, deliveries }: Sparse<unknown>): Sparse<Delivery> {
  return (
    deliveries?.() ??
    new Sparse(
      ticks,
      batches.map(batch => batch.map(() => ON_TIME)),
      length,
    )
  );
}

function checkedExtras<T>(what: string, holder: PrefixExtras<T>): PrefixExtras<T> {
  const { ending, initial } = holder;
  const isEnding = ending === undefined || (isObject(ending) && (ending.kind === 'C' || ending.kind === 'E'));
  if (!isEnding) wrongType(`${what}: the ending`, "{ kind: 'C' } or { kind: 'E', error }", ending);
  return { ...(ending && { ending }), ...('initial' in holder && { initial }) };
}

function notBatches(what: string, prefix: unknown): never {
  const cure =
    'A stream has one array of records for each tick, as in [[1, 2], [], [3]]; to generate one from a generator of values, use streamGen.events(values). To try several values of a setting, use test.each.';
  return wrongType(what, 'an array of batches', prefix, cure);
}

/** Reads a stream in any of its forms. It throws unless that is an array of arrays with a valid ending. */
export function toSparse<T = unknown>(what: string, prefix: unknown): Sparse<T> {
  if (isSparse(prefix)) return prefix as Sparse<T>;
  if (!isArray(prefix) && !isLongArray(prefix)) return notBatches(what, prefix);
  const ticks: number[] = [];
  const batches: Batch<T>[] = [];
  const add = (batch: unknown, tick: number): void => {
    if (!isArray(batch)) notBatches(what, prefix);
    if (batch.length === 0) return;
    ticks.push(tick);
    batches.push(batch as Batch<T>);
  };
  const idle = NO_RECORDS;
  if (isLongArray(prefix)) prefix.forEach(add);
  else for (let tick = 0; tick < prefix.length; tick++) if (prefix[tick] !== idle) add(prefix[tick], tick);
  const { [DELIVERIES]: deliveries } = prefix as { [DELIVERIES]?: Sparse<T>['deliveries'] };
  return new Sparse(ticks, batches, prefix.length, checkedExtras(what, prefix as PrefixExtras<T>), deliveries);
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
  const ticks = Object.keys(batches).map(tick => checkWhole('prefixOf: a tick', Number(tick), 0));
  const least = (ticks.sort((a, b) => a - b).at(-1) ?? -1) + 1;
  const length = checkTicks('prefixOf: ticks', options.ticks ?? least, least);
  const eventful = ticks.map(tick => batches[tick]);
  if (!eventful.every(isArray)) notBatches('prefixOf: the result', eventful);
  return new Sparse(ticks, eventful, length, checkedExtras('prefixOf: the result', options)).toPrefix();
}
