import * as fc from 'fast-check';
import type { OperatorFunction } from 'rxjs';
import { checkChoice, checkFunction, checkOptions } from '../../arguments/checks.js';
import { carriedBy } from '../../drafts/draft-recording.js';
import type { DStreamOperator } from '../../dstream/types.js';
import type { Sparse } from '../../prefix/sparse.js';
import { DSTREAMS } from '../../run/modes/dstreams.js';
import { OBSERVABLES } from '../../run/modes/observables.js';
import type { StreamArbitrary } from '../arbitraries.js';
import { checkBare, silence } from '../prefixes.js';
import { sizeOf } from '../sizes.js';
import { published, sparseOf, type SparseArbitrary } from '../sparse-arbitraries.js';
import { Capture, seeds, type CaptureOptions, type Source } from './capture.js';

/** An operator has a repeating timer, as `bufferTime` does, if so long a silence has more than a few busy ticks. */
const TRIAL_TICKS = 60_000;
const FEW_BUSY_TICKS = 3;

const completed = <T>(prefix: Sparse<T>): Sparse<T> => prefix.with({ ending: { kind: 'C' } });

/** The streams that go into an operator. If idle ticks cost it work, `explore` is told to keep them short. */
class OperatorInput<T> extends fc.Arbitrary<Sparse<T>> {
  private isTimeCostly: boolean | undefined = undefined;

  constructor(
    private readonly streams: SparseArbitrary<T>,
    private readonly findIfTimeIsCostly: () => boolean,
  ) {
    super();
  }

  generate(random: fc.Random, bias: number | undefined): fc.Value<Sparse<T>> {
    const planner = carriedBy(random)?.planner;
    if (planner) this.isTimeCostly ??= this.findIfTimeIsCostly();
    if (this.isTimeCostly) planner?.noteDense();
    return this.streams.generate(random, bias);
  }

  canShrinkWithoutContext(_value: unknown): _value is Sparse<T> {
    return false;
  }

  shrink(prefix: Sparse<T>, context: unknown): ReturnType<SparseArbitrary<T>['shrink']> {
    return this.streams.shrink(prefix, context);
  }
}

/**
 * Sends the values of each generated prefix through any RxJS operator, and gives what comes out in each tick.
 * The input completes in its last tick. Timers, dates and chance are virtual. It shrinks through its source.
 *
 * @example streamGen.pipe(keys, debounceTime(300), { batches: false })
 */
export function pipe<T, U>(
  stream: StreamArbitrary<T>,
  operator: OperatorFunction<T, U>,
  options: CaptureOptions & { batches: false },
): StreamArbitrary<U>;
/**
 * Sends each generated prefix through an operator, as a DStream that completes in its last tick,
 * and gives what comes out in each tick. Timers, dates and chance are virtual. It shrinks through its source.
 *
 * @example streamGen.pipe(readings, ds.window({ length: 3 }))
 */
export function pipe<T, U>(
  stream: StreamArbitrary<T>,
  operator: DStreamOperator<T, U>,
  options?: CaptureOptions & { batches?: true },
): StreamArbitrary<U>;
export function pipe<T, U>(
  stream: StreamArbitrary<T>,
  operator: Source,
  options: CaptureOptions & { batches?: boolean } = {},
): StreamArbitrary<U> {
  const owner = 'streamGen.pipe';
  checkFunction(`${owner}: the operator`, operator);
  checkOptions(owner, options, ['tickMs', 'maxTicks', 'batches']);
  checkChoice(`${owner}: batches`, options.batches, [true, false]);
  const { batches = true } = options;
  const capture = new Capture(owner, batches ? DSTREAMS : OBSERVABLES, options);
  const inputs = new OperatorInput(
    sparseOf(owner, stream),
    () => batches || capture.countBusyTicks(completed(silence(TRIAL_TICKS)), operator) > FEW_BUSY_TICKS,
  );
  const piped = fc.tuple(inputs, seeds).map(([prefix, seed]): Sparse<U> => {
    const isEmpty = checkBare(owner, prefix).length === 0;
    if (isEmpty && batches) return silence(0);
    const output = capture.run<U>(completed(prefix), operator, seed);
    // Completing took a tick, which an empty stream does not have.
    return isEmpty && output.length === 1 && output.ticks.length === 0 ? silence(0) : output;
  });
  return published(piped, sizeOf(stream));
}
