import * as fc from 'fast-check';
import { isObservable, tap, type Observable } from 'rxjs';
import { checkWhole, misuse } from '../../arguments/checks.js';
import { PERIODIC_SHARE } from '../../length/bounds.js';
import { LAST_TICK, type Batch } from '../../prefix/prefix.js';
import { Sparse } from '../../prefix/sparse.js';
import { plural } from '../../printing/print.js';
import type { Mode } from '../../run/modes/mode.js';
import { WordRecorder } from '../../run/observer.js';
import { resolveSettings, type Settings } from '../../run/options.js';
import { runCaseSync } from '../../run/run-case.js';
import type { Context, Letter } from '../../run/types.js';
import type { Word } from '../../run/word.js';

/** Options of `streamGen.pipe` and `streamGen.fromObservable`. */
export interface CaptureOptions {
  /** The length of a tick. The default is 1000 for `pipe` on batches, and otherwise 1. */
  tickMs?: number;
  /** Keeps only this many ticks, at most. An observable that never completes needs it. */
  maxTicks?: number;
}

/** Makes the observable to capture, from an input. */
export type Source = (input: never, context: Context) => Observable<unknown>;

/** Without `maxTicks`, an observable that is still going after this many busy ticks is taken to be endless. */
const BUSY_TICKS_TO_COMPLETE = 200_000;
/** More would not fit in a heap of 4 GB. */
const MOST_BUSY_TICKS = 7_500_000;
const MOST_BATCHES = 30_000_000;

/** The seeds of `Math.random` and its like. Shrinking keeps the seed, so that a jitter stays as it was. */
export const seeds = fc.noShrink(fc.noBias(fc.integer({ min: 0, max: 2 ** 31 - 1 })));

/** The only use that generators make of the runner of cases. */
function runVirtually(
  settings: Settings,
  input: Sparse<unknown>,
  subject: Source,
  seed: number,
): { word: Word; cut: boolean; failure: { error: unknown } | undefined } {
  const { word, cut, caseError } = runCaseSync(subject, { input, settings, length: {}, seed }, new WordRecorder());
  return { word, cut, failure: caseError };
}

/** The records that the first ticks of a word have as output. */
function outputOf<T>({ starts, letters }: Word, length: number): Sparse<T> {
  const ticks: number[] = [];
  const batches: Batch<T>[] = [];
  for (let stretch = 0; stretch < starts.length && starts[stretch] < length; stretch++) {
    const { output } = letters[stretch] as Letter<unknown, Batch<T>>;
    if (output.length === 0) continue;
    ticks.push(starts[stretch]);
    batches.push(output);
  }
  return new Sparse(ticks, batches, length);
}

/** Runs observables with virtual timers, dates and chance. The date starts at 0. */
export class Capture {
  private readonly settings: Settings;
  private readonly maxTicks: number | undefined;

  constructor(
    private readonly owner: string,
    mode: Mode,
    { tickMs, maxTicks }: CaptureOptions,
  ) {
    this.maxTicks = maxTicks === undefined ? undefined : checkWhole(`${owner}: maxTicks`, maxTicks, 1);
    const maxBusyTicks = Math.min(maxTicks ?? BUSY_TICKS_TO_COMPLETE, MOST_BUSY_TICKS);
    const quietTicks = mode.canRest ? Math.min(maxTicks ?? LAST_TICK, LAST_TICK) : maxBusyTicks;
    this.settings = resolveSettings(owner, mode, {
      tickMs,
      quietTicks: 'auto',
      maxQuietTicks: PERIODIC_SHARE * quietTicks,
      maxBusyTicks,
      virtualGlobals: true,
      allow: ['leaked-timer'],
    });
  }

  /** What the source emits in each tick, until both it and its input have ended. */
  run<T>(wholeInput: Sparse<unknown>, source: Source, seed: number): Sparse<T> {
    const { settings, maxTicks } = this;
    const input = wholeInput.upTo(maxTicks ?? Infinity);
    if (!settings.mode.canRest && input.length > MOST_BATCHES) {
      const problem = `the stream has more than ${plural(MOST_BATCHES, 'tick')}, each of which is a batch.`;
      throw this.refusal(`${problem} Set maxTicks, or use an operator on values with batches: false.`);
    }
    let completedAt: number | undefined;
    const subject: Source = (stream, context) => {
      if (settings.mode.canRest && input.length > MOST_BUSY_TICKS) this.limitBusyTicks(context);
      const output = source(stream, context);
      return isObservable(output) ? output.pipe(tap({ complete: () => (completedAt = this.tickOf(context)) })) : output;
    };
    const { word, cut, failure } = runVirtually(settings, input, subject, seed);
    const hasAllTicks = word.length > (maxTicks ?? Infinity);
    if (failure && !hasAllTicks) throw failure.error;
    if (completedAt === undefined && maxTicks === undefined) {
      const cure = 'End it with take, or set maxTicks. Generators cannot wait for promises.';
      throw this.refusal(`the observable did not complete on the virtual clock. ${cure}`);
    }
    if (completedAt === undefined && cut && MOST_BUSY_TICKS <= word.length && word.length < maxTicks!)
      throw this.tooBusy();
    // Timers that outlive the observable are no part of the stream.
    const end = Math.max(input.length, (completedAt ?? Infinity) + 1);
    return outputOf(word, Math.min(word.length, end, maxTicks ?? Infinity));
  }

  /** In how many ticks of an input something happens. Whether the source completes or fails does not matter. */
  countBusyTicks(input: Sparse<unknown>, source: Source): number {
    let count = 0;
    const subject: Source = (stream, context) => {
      this.onBusyTick(context, tick => (count += tick < input.length ? 1 : 0));
      return source(stream, context);
    };
    runVirtually({ ...this.settings, maxBusyTicks: 1 }, input, subject, 0);
    return count;
  }

  /** The case itself limits only those that follow its input. */
  private limitBusyTicks(context: Context): void {
    let count = 0;
    this.onBusyTick(context, () => {
      if (++count > MOST_BUSY_TICKS) context.fail(this.tooBusy());
    });
  }

  private onBusyTick(context: Context, listener: (tick: number) => void): void {
    context.watch(() => this.tickOf(context)).subscribe(listener);
  }

  private tickOf({ scheduler }: Context): number {
    const { tickMs } = this.settings;
    // The quotient is rounded, so the start of the tick decides.
    const nearest = Math.round(scheduler.now() / tickMs);
    return nearest * tickMs <= scheduler.now() ? nearest : nearest - 1;
  }

  private tooBusy(): Error {
    const problem = `the observable is still going after ${plural(MOST_BUSY_TICKS, 'busy tick')}.`;
    return this.refusal(`${problem} Lower maxTicks, or raise tickMs.`);
  }

  private refusal(problem: string): Error {
    return misuse(new RangeError(`${this.owner}: ${problem}`));
  }
}
