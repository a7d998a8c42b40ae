import * as fc from 'fast-check';
import { NO_RECORDS, checkPrefix, checkTicks, extrasOf, withExtras, type Ending, type Prefix } from '../run/prefix.js';
import { checkOptions } from '../values/checks.js';
import { between, checkArbitrary, checkStreams, type StreamArbitrary } from './arbitraries.js';
import { durations } from './durations.js';
import { concatenate, silence } from './prefixes.js';

/** The gaps between events, in ticks. A gap of 0 puts two events in one tick. */
export interface GapOptions {
  /** The default is 0. */
  minGap?: number;
  /** The default is twice the longest duration in `around`; for `events`, at least 10 more than `minGap`. */
  maxGap?: number;
  /** Durations that matter to the subject, such as its debounce time. Gaps often hit them, or miss by one tick. */
  around?: readonly number[];
}

/** Options of `streamGen.events`. */
export interface EventOptions<T> extends GapOptions {
  /** The default is 0. */
  minEvents?: number;
  /** The default is 10 more than `minEvents`. */
  maxEvents?: number;
  /** Makes the input a store, which gives each subscriber its latest value: at first, one from this generator. */
  initial?: fc.Arbitrary<T>;
}

const GAP_OPTIONS = ['minGap', 'maxGap', 'around'];

function gaps(owner: string, { minGap, maxGap, around }: GapOptions, defaultMax: number): fc.Arbitrary<number> {
  return durations({ owner, noun: 'Gap', min: minGap, max: maxGap, defaultMax, around });
}

/** The first event needs no least distance from the start, so it can shrink to tick 0. */
function spread<T>(timed: readonly (readonly [number, T])[], minGap: number): Prefix<T> {
  const batches: (readonly T[])[] = [];
  let tick = -minGap;
  for (const [gap, value] of timed) {
    tick = checkTicks('streamGen.events: the sum of the gaps', tick + gap, 0);
    while (batches.length < tick) batches.push(NO_RECORDS);
    if (batches.length === tick) batches.push([value]);
    else (batches[tick] as T[]).push(value);
  }
  return batches;
}

/**
 * Values separated by gaps. It shrinks by dropping events, closing gaps and shrinking values.
 *
 * @example streamGen.events(fc.constantFrom('a', 'b'), { around: [300] })
 */
export function events<T>(value: fc.Arbitrary<T>, options: EventOptions<T> = {}): StreamArbitrary<T> {
  const owner = 'streamGen.events';
  checkOptions(owner, options, ['minEvents', 'maxEvents', ...GAP_OPTIONS, 'initial']);
  const { minEvents = 0, maxEvents = minEvents + 10, minGap = 0, initial } = options;
  const event = fc.tuple(gaps(owner, options, 10), checkArbitrary(`${owner}: the generator`, value));
  const stream = between(`${owner} (minEvents, maxEvents)`, minEvents, maxEvents, event).map(timed =>
    spread(timed, minGap),
  );
  if (initial === undefined) return stream;
  return fc
    .tuple(stream, checkArbitrary(`${owner}: initial`, initial))
    .map(([prefix, first]) => withExtras(prefix, { initial: first }));
}

function thenEnd<T>(
  owner: string,
  stream: StreamArbitrary<T>,
  endings: fc.Arbitrary<Ending>,
  options: GapOptions,
): StreamArbitrary<T> {
  checkOptions(owner, options, GAP_OPTIONS);
  return fc
    .tuple(checkStreams(`${owner}: the generator`, stream), gaps(owner, options, 0), endings)
    .map(([prefix, gap, ending]) => withExtras(concatenate(owner, [prefix, silence(gap)]), { ending }));
}

/** The stream, which then completes: in its last tick, or after a gap if the options allow one. */
export function thenComplete<T>(stream: StreamArbitrary<T>, options: GapOptions = {}): StreamArbitrary<T> {
  return thenEnd('streamGen.thenComplete', stream, fc.constant<Ending>({ kind: 'C' }), options);
}

/** The stream, which then fails with a generated error: in its last tick, or after a gap if the options allow one. */
export function thenError<T>(
  stream: StreamArbitrary<T>,
  errors: fc.Arbitrary<unknown>,
  options: GapOptions = {},
): StreamArbitrary<T> {
  const endings = checkArbitrary('streamGen.thenError: the errors', errors).map((error): Ending => ({
    kind: 'E',
    error,
  }));
  return thenEnd('streamGen.thenError', stream, endings, options);
}

/** The stream with each record replaced by `{ id, value }`. Ids count from 0 in order, so no two records are equal. */
export function numbered<T>(stream: StreamArbitrary<T>): StreamArbitrary<{ readonly id: number; readonly value: T }> {
  return checkStreams('streamGen.numbered: the generator', stream).map(prefix => {
    checkPrefix('streamGen.numbered: a generated stream', prefix);
    let id = 0;
    const number = (value: T): { id: number; value: T } => ({ id: id++, value });
    const { ending, initial } = extrasOf(prefix);
    const extras = { ...(ending && { ending }), ...('initial' in prefix && { initial: number(initial as T) }) };
    return withExtras(
      prefix.map(batch => (batch.length === 0 ? NO_RECORDS : batch.map(number))),
      extras,
    );
  });
}
