import * as fc from 'fast-check';
import { checkOptions } from '../../arguments/checks.js';
import { checkTicks, type Ending } from '../../prefix/prefix.js';
import { Sparse, sparseFrom } from '../../prefix/sparse.js';
import { checkArbitrary, type StreamArbitrary } from '../arbitraries.js';
import {
  EVENT_OPTIONS,
  GAP_OPTIONS,
  eventsSpec,
  gaps,
  type EventOptions,
  type GapOptions,
} from '../../drafts/event-options.js';
import { StepsArbitrary, type Drawn } from '../../drafts/steps-arbitrary.js';
import { concatenate, silence } from '../prefixes.js';
import { BATCH_SIZE, checkDraws, sizeOf } from '../sizes.js';
import { published, sparseOf } from '../sparse-arbitraries.js';

const ONE_STEP = { min: 1, max: 1, open: false };

/** The first event needs no least distance from the start, so it can shrink to tick 0. */
function* timed<T>(steps: readonly Drawn[], minGap: number): Generator<[tick: number, record: T]> {
  let tick = -minGap;
  for (const { ticks, value } of steps) {
    tick += ticks;
    yield [tick, value as T];
  }
}

function spread<T>(steps: readonly Drawn[], minGap: number): Sparse<T> {
  const spreadOut = sparseFrom(timed<T>(steps, minGap));
  checkTicks('streamGen.events: the sum of the gaps', spreadOut.length, 0);
  return spreadOut;
}

/**
 * Values separated by gaps. It shrinks by dropping events, closing gaps and shrinking values.
 *
 * @example streamGen.events(fc.constantFrom('a', 'b'), { around: [300] })
 * @example streamGen.events(fc.lorem(), { repeats: true })
 */
export function events<T>(value: fc.Arbitrary<T>, options: EventOptions<T> = {}): StreamArbitrary<T> {
  return eventsFor('streamGen.events', value, options);
}

/** The same as `events` for another generator, which errors then name. */
export function eventsFor<T>(owner: string, value: fc.Arbitrary<T>, options: EventOptions<T>): StreamArbitrary<T> {
  checkOptions(owner, options, [...EVENT_OPTIONS, 'initial']);
  const { minGap = 0, initial } = options;
  const spec = eventsSpec(owner, value, options);
  const { min, max, open } = spec.count;
  const sizeOfEach = BATCH_SIZE + sizeOf(value);
  checkDraws(`${owner}: ${open ? 'minEvents' : 'maxEvents'}`, open ? min : max, 0, sizeOfEach);
  const size = (sizeOfEach * (min + max)) / 2;
  const stream = new StepsArbitrary(spec).map(steps => spread<T>(steps, minGap));
  if (initial === undefined) return published(stream, size);
  const withFirst = fc.tuple(stream, checkArbitrary(`${owner}: initial`, initial));
  return published(
    withFirst.map(([prefix, first]) => prefix.with({ initial: first })),
    size,
  );
}

function thenEnd<T>(
  owner: string,
  stream: StreamArbitrary<T>,
  endings: fc.Arbitrary<Ending>,
  options: GapOptions,
): StreamArbitrary<T> {
  checkOptions(owner, options, GAP_OPTIONS);
  const gap = new StepsArbitrary({ role: 'ending', count: ONE_STEP, ticks: gaps(owner, options, 0) });
  const draws = fc.tuple(sparseOf(owner, stream), gap, endings);
  return published(
    draws.map(([prefix, [{ ticks }], ending]) => concatenate(owner, [prefix, silence(ticks)]).with({ ending })),
    sizeOf(stream),
  );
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
  const withIds = sparseOf('streamGen.numbered', stream).map(({ ticks, batches, length, extras, deliveries }) => {
    let id = 0;
    const number = (value: T): { id: number; value: T } => ({ id: id++, value });
    const { ending, initial } = extras;
    const numberedExtras = { ...(ending && { ending }), ...('initial' in extras && { initial: number(initial as T) }) };
    return new Sparse(
      ticks,
      batches.map(batch => batch.map(number)),
      length,
      numberedExtras,
      deliveries,
    );
  });
  return published(withIds, sizeOf(stream));
}
