import * as fc from 'fast-check';
import { Observable, asyncScheduler, isObservable, tap, type SchedulerLike } from 'rxjs';
import { checkChoice, checkDuration, checkFunction, checkOptions, checkWhole, misuse } from '../../arguments/checks.js';
import type { DStreamOperator } from '../../dstream/types.js';
import { PERIODIC_SHARE } from '../../length/bounds.js';
import { LAST_TICK, NO_RECORDS, type Batch } from '../../prefix/prefix.js';
import { Sparse } from '../../prefix/sparse.js';
import { DSTREAMS } from '../../run/modes/dstreams.js';
import type { Mode } from '../../run/modes/mode.js';
import { OBSERVABLES } from '../../run/modes/observables.js';
import { WordRecorder } from '../../run/observer.js';
import { resolveSettings, type RunOptions } from '../../run/options.js';
import { runCaseSync } from '../../run/run-case.js';
import type { Context, Letter } from '../../run/types.js';
import { checkArbitrary, type StreamArbitrary } from '../arbitraries.js';
import { checkBare, silence } from '../prefixes.js';
import { printPrefix, published, sparseOf } from '../sparse-arbitraries.js';

/** Options of `streamGen.pipe` and `streamGen.fromObservable`. */
export interface CaptureOptions {
  /** The length of a tick. The default is 1000 for `pipe`, and 1 for `fromObservable`. */
  tickMs?: number;
  /** Keeps only this many ticks, at most. An observable that never completes needs it. */
  maxTicks?: number;
}

type Source = (input: never, context: Context) => Observable<unknown>;

const LONGEST_CAPTURE = 200_000;

/** Returns a function that runs an observable on the virtual clock, and gives what it emits in each tick. */
function capturing(
  owner: string,
  mode: Mode,
  options: CaptureOptions,
): <T>(input: Sparse<unknown>, source: Source) => Sparse<T> {
  checkOptions(owner, options, ['tickMs', 'maxTicks']);
  const { tickMs, maxTicks } = options;
  const bound = maxTicks === undefined ? LONGEST_CAPTURE : checkWhole(`${owner}: maxTicks`, maxTicks, 1);
  const runOptions: RunOptions = {
    tickMs,
    quietTicks: 'auto',
    maxQuietTicks: PERIODIC_SHARE * (mode.canRest ? (maxTicks ?? LAST_TICK) : bound),
    maxBusyTicks: bound,
  };
  const settings = resolveSettings(owner, mode, runOptions);
  return <T>(input: Sparse<unknown>, source: Source) => {
    let completed = false;
    const subject: Source = (stream, context) => {
      const output = source(stream, context);
      return isObservable(output) ? output.pipe(tap({ complete: () => (completed = true) })) : output;
    };
    const { word, caseError } = runCaseSync(subject, { input, settings, length: {} }, new WordRecorder());
    if (caseError) throw caseError.error;
    if (!completed && maxTicks === undefined) {
      const cure = 'End it with take, or set maxTicks. Generators cannot wait for promises.';
      throw misuse(new RangeError(`${owner}: the observable did not complete on the virtual clock. ${cure}`));
    }
    const { starts, letters, length } = word.upTo(Math.min(word.length, maxTicks ?? Infinity));
    const batches = (letters as Letter<unknown, Batch<T>>[]).map(letter => letter.output);
    return new Sparse(
      starts.filter((_, index) => batches[index].length > 0),
      batches.filter(batch => batch.length > 0),
      length,
    );
  };
}

/**
 * Sends each generated prefix through an operator, as a DStream that completes in its last tick,
 * and gives what comes out in each tick. It shrinks through its source.
 *
 * @example streamGen.pipe(readings, ds.window({ length: 3 }))
 */
export function pipe<T, U>(
  stream: StreamArbitrary<T>,
  operator: DStreamOperator<T, U>,
  options: CaptureOptions = {},
): StreamArbitrary<U> {
  const owner = 'streamGen.pipe';
  checkFunction(`${owner}: the operator`, operator);
  const capture = capturing(owner, DSTREAMS, options);
  const piped = sparseOf(owner, stream).map(prefix =>
    checkBare(owner, prefix).length === 0 ? silence(0) : capture<U>(prefix.with({ ending: { kind: 'C' } }), operator),
  );
  return published<U>(piped);
}

/**
 * Builds an observable from generated parameters, and gives what it emits in each tick of the virtual clock.
 * It shrinks through the parameters. The prefix stays open; `thenComplete` ends it.
 *
 * @example streamGen.fromObservable(fc.integer({ min: 1, max: 50 }), period => interval(period).pipe(take(5)))
 */
export function fromObservable<P, T>(
  parameters: fc.Arbitrary<P>,
  create: (parameters: P, context: Context) => Observable<T>,
  options: CaptureOptions = {},
): StreamArbitrary<T> {
  const owner = 'streamGen.fromObservable';
  checkFunction(`${owner}: the factory`, create);
  const capture = capturing(owner, OBSERVABLES, options);
  const drawn = checkArbitrary(`${owner}: the parameters`, parameters);
  return published(drawn.map(values => capture<T>(silence(0), (_, context) => create(values, context))));
}

/** Options of `streamGen.toObservable`. */
export interface PlaybackOptions {
  /** The length of a tick. The default is 1, or 1000 with `batches`. */
  tickMs?: number;
  /** By default RxJS's own, which is virtual inside `TestScheduler.run`. */
  scheduler?: SchedulerLike;
}

function play<T>(
  { ticks, batches, length, extras }: Sparse<T>,
  asBatches: boolean,
  tickMs: number,
  scheduler: SchedulerLike,
): Observable<T | Batch<T>> {
  const batchAt = new Map(ticks.map((tick, index) => [tick, batches[index]]));
  const stops = asBatches ? [...Array(length).keys()] : [...new Set([...ticks, length - 1])].filter(tick => tick >= 0);
  return new Observable(subscriber => {
    if ('initial' in extras) subscriber.next(asBatches ? [extras.initial as T] : (extras.initial as T));
    let index = 0;
    return scheduler.schedule(
      function () {
        const tick = stops[index++] as number | undefined;
        const batch = batchAt.get(tick!) ?? NO_RECORDS;
        if (tick !== undefined) for (const value of asBatches ? [[...batch]] : batch) subscriber.next(value);
        if (index < stops.length) this.schedule(undefined, (stops[index] - tick!) * tickMs);
        else if (extras.ending?.kind === 'E') subscriber.error(extras.ending.error);
        else subscriber.complete();
      },
      (stops[0] ?? 0) * tickMs,
    );
  });
}

/** Cold DStreams, which emit each tick's batch and end in the last tick. They print as their data. */
export function toObservable<T>(
  stream: StreamArbitrary<T>,
  options: PlaybackOptions & { batches: true },
): fc.Arbitrary<Observable<Batch<T>>>;
/** Cold observables, which emit each record in its tick and end in the last tick. They print as their data. */
export function toObservable<T>(
  stream: StreamArbitrary<T>,
  options?: PlaybackOptions & { batches?: false },
): fc.Arbitrary<Observable<T>>;
export function toObservable<T>(
  stream: StreamArbitrary<T>,
  options: PlaybackOptions & { batches?: boolean } = {},
): fc.Arbitrary<Observable<unknown>> {
  const owner = 'streamGen.toObservable';
  checkOptions(owner, options, ['tickMs', 'scheduler', 'batches']);
  checkChoice(`${owner}: batches`, options.batches, [true, false]);
  const { batches = false, tickMs = batches ? 1000 : 1, scheduler = asyncScheduler } = options;
  checkDuration(`${owner}: tickMs`, tickMs);
  return sparseOf(owner, stream).map(prefix => {
    const describe = (): string => `Observable(${printPrefix(prefix)})`;
    const printers = {
      [fc.toStringMethod]: describe,
      [Symbol.for('nodejs.util.inspect.custom')]: describe,
      toString: describe,
    };
    return Object.assign(play(prefix, batches, tickMs, scheduler), printers);
  });
}
