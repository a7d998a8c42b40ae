import { Subscription, type SchedulerAction } from 'rxjs';
import type { HotObservable } from 'rxjs/internal/testing/HotObservable';
import { TestScheduler } from 'rxjs/testing';
import { LONGEST_DELAY, type TimerLog, type TimerUse } from './timer-log.js';
import { TimerQueue, type Timer } from './timer-queue.js';

/** The order of timers that are due together, as in `TestScheduler.run`. */
export const Rank = { immediate: 0, interval: 1, timeout: 2 } as const;

/** The due time when no timer is pending. */
export const NEVER_DUE = Infinity;

type Work<T> = (this: SchedulerAction<T>, state?: T) => void;

/** Unlike the stock action, it does not chain a new action for each rescheduling, which overflows the stack. */
class ClockAction<T> extends Subscription implements SchedulerAction<T> {
  private timer: Timer | undefined;

  constructor(
    private readonly clock: VirtualClock,
    private readonly work: Work<T>,
  ) {
    super();
  }

  schedule(state?: T, delay = 0): Subscription {
    if (this.timer) this.timer.cancelled = true;
    if (!this.closed) this.timer = this.clock.setTimer(() => this.work(state), delay, Rank.interval);
    return this;
  }

  override unsubscribe(): void {
    if (this.timer) this.timer.cancelled = true;
    super.unsubscribe();
  }
}

function unsupported(method: string): never {
  throw new TypeError(
    `The scheduler of a test case is run by the case, so ${method} cannot be used. Assert with a formula.`,
  );
}

/** A `TestScheduler` that is advanced one timer at a time. One frame is one millisecond. */
export class VirtualClock extends TestScheduler {
  /** Told whenever the time is asked for. */
  reader: { noteClockRead(): void } | undefined = undefined;
  readonly log: TimerLog = new Map();
  /** The timer that is being run. */
  private running: Timer | undefined = undefined;
  private readonly queue = new TimerQueue();
  private timersMade = 0;

  constructor(
    /** The date at frame 0. */
    readonly epoch: number,
    private readonly owner: { noteOverlongDelay(ms: number): void },
  ) {
    super(() => unsupported('expectObservable'));
    this.maxFrames = NEVER_DUE;
    // Marbles then mean what they do inside `TestScheduler.run`.
    (this as unknown as { runMode: boolean }).runMode = true;
    // V8 would put a function literal that is assigned to a field, and with it the whole case, in its old space.
    const now = (): number => (this.reader?.noteClockRead(), epoch + this.frame);
    this.now = now;
  }

  /** When the next timer is due. */
  get nextDue(): number {
    return this.queue.peek()?.due ?? NEVER_DUE;
  }

  /** Whether the next timer has shown that it repeats. RxJS fires one-off timers twice at most. */
  get nextIsPeriodic(): boolean {
    return (this.queue.peek()?.runs ?? 0) >= 2;
  }

  /** When the last timer is due, of those before a limit that have fired at most so often; or else 0. */
  lastDueBefore(limit: number, mostRuns: number): number {
    return this.queue.pending.reduce(
      (last, { due, runs }) => (runs <= mostRuns && due < limit && due > last ? due : last),
      0,
    );
  }

  /** Runs the subject's `work` after a delay. */
  setTimer(work: () => void, given: number | undefined, rank: number): Timer {
    const delay = given !== undefined && given > 0 ? +given : 0;
    if (delay > LONGEST_DELAY) this.owner.noteOverlongDelay(delay);
    let use = this.log.get(delay);
    if (use === undefined) this.log.set(delay, (use = { fresh: false, runs: 0 }));
    const { running } = this;
    use.fresh ||= !(running?.cancelled && delay < running.delay);
    return this.add(work, delay, rank, use);
  }

  /** Runs a fake's `work` after a delay. */
  setFakeTimer(work: () => void, delay: number): Timer {
    return this.add(work, delay, Rank.interval, undefined);
  }

  /** Runs `work` after each period. It keeps its place among simultaneous timers, as in `TestScheduler.run`. */
  setRepeatingTimer(work: () => void, period: number | undefined): Timer {
    const repeat = (): void => {
      timer.due = this.frame + timer.delay;
      this.queue.add(timer);
      work();
    };
    const timer = this.setTimer(repeat, period, Rank.interval);
    return timer;
  }

  /** Moves to the next timer and runs it. There must be one. */
  runNext(): void {
    const timer = this.queue.peek()!;
    this.queue.removeFirst();
    this.frame = timer.due;
    timer.runs++;
    if (timer.use) timer.use.runs++;
    this.running = timer;
    try {
      timer.work();
    } finally {
      this.running = undefined;
    }
  }

  private add(work: () => void, delay: number, rank: number, use: TimerUse | undefined): Timer {
    const timer = {
      due: this.frame + delay,
      rank,
      order: this.timersMade++,
      work,
      cancelled: false,
      runs: 0,
      delay,
      use,
    };
    this.queue.add(timer);
    return timer;
  }

  override schedule<T>(work: Work<T>, delay = 0, state?: T): Subscription {
    return new ClockAction(this, work).schedule(state, delay);
  }

  override createHotObservable<T = string>(
    marbles: string,
    values?: Record<string, T>,
    error?: unknown,
  ): HotObservable<T> {
    const hot = super.createHotObservable(marbles, values, error);
    hot.setup();
    return hot;
  }

  // Their expectations would never be checked, and so could never fail.
  override expectObservable(): never {
    return unsupported('expectObservable');
  }

  override expectSubscriptions(): never {
    return unsupported('expectSubscriptions');
  }

  override flush(): never {
    return unsupported('flush');
  }

  override run(): never {
    return unsupported('run');
  }
}
