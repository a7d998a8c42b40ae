import { Subscription, type SchedulerAction } from 'rxjs';
import type { HotObservable } from 'rxjs/internal/testing/HotObservable';
import { TestScheduler } from 'rxjs/testing';
import { here } from '../../host/call-site.js';
import { floor } from '../../host/fast-globals.js';
import { inThisContext, loadedZones } from './async-context.js';
import type { ClockListener } from './clock-listener.js';
import { LONGEST_DELAY, TimerLog, type TimerUse } from './timer-log.js';
import { Timer, TimerQueue } from './timer-queue.js';
import { makeZoneTask } from './zone-tasks.js';

/** The order of timers that are due together, as in `TestScheduler.run`. */
export const Rank = { interval: 1, timeout: 2 } as const;

/** The due time when no timer is pending. */
export const NEVER_DUE = Infinity;

/** After so many timers in a row without a delay, each further one of the host's takes a millisecond. */
const MOST_ZERO_DELAYS = 100;

/** Whether code other than ours has asked for the time: in any way, and through `Date` or its like rather than RxJS. */
export interface ClockReads {
  any: boolean;
  global: boolean;
}

/** Gives the delay of an interval's next period. */
type NextDelay = (timer: Timer) => number;

const sameDelay: NextDelay = timer => timer.delay;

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
    if (this.timer) this.timer.cancel();
    if (!this.closed) this.timer = this.clock.setRxTimer(() => this.work(state), delay, Rank.interval);
    return this;
  }

  override unsubscribe(): void {
    if (this.timer) this.timer.cancel();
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
  /** Set when the case is over, after which nothing more runs. */
  stopped = false;
  /** How many timers have fired. A wait for real work counts as several. */
  firings = 0;
  /** For how many more of the subject's timers it notes where they are set, which is slow. */
  placesToNote = 0;
  /** How far the date has jumped, in milliseconds. */
  dateOffset = 0;
  /** Whether RxJS's timers act as the host's do, rather than as those of `TestScheduler`. */
  actsAsHost = false;
  /** How many timers have been set, or set anew. */
  timersMade = 0;
  /** How many of its own the subject has set. An interval counts once. */
  timersSet = 0;
  readonly reads: ClockReads = { any: false, global: false };
  readonly log = new TimerLog();
  readonly queue = new TimerQueue();
  /** The global timers, by their ids. */
  readonly handles = new Map<number, { close(): unknown }>();
  /** The timer that is being run. */
  private running: Timer | undefined = undefined;
  /** The depth of the timer that ran last, which the promises that it settled share. */
  private depth = 0;
  /** How many timers had been made when this turn of the host's event loop began. Its immediates go before all later ones. */
  private madeBeforeTurn = 0;
  private timeOfSetUp = 0;
  private readonly zones = loadedZones();

  constructor(
    /** The date at which the case begins. */
    readonly epoch: number,
    private readonly listener: ClockListener,
    /** For a case that does not wait for promises: the microtasks, which it runs itself. */
    private readonly microtasks: (() => void)[] | undefined,
  ) {
    super(() => unsupported('expectObservable'));
    this.maxFrames = NEVER_DUE;
    // Marbles then mean what they do inside `TestScheduler.run`.
    (this as unknown as { runMode: boolean }).runMode = true;
    const now = (): number => epoch + this.dateOffset + this.readElapsed();
    this.now = now;
  }

  /** The time since the case began, its set-up included. */
  get elapsed(): number {
    return this.timeOfSetUp + this.frame;
  }

  /** When the next timer is due. */
  get nextDue(): number {
    return this.queue.peek()?.due ?? NEVER_DUE;
  }

  /** Whether so many timers in a row have had no delay that the host's next one would take a millisecond. */
  get isInZeroDelayLoop(): boolean {
    return this.depth >= MOST_ZERO_DELAYS;
  }

  /** The same as `elapsed`, for code other than ours. */
  readElapsed(): number {
    this.reads.any = true;
    this.reader?.noteClockRead();
    return this.elapsed;
  }

  /** Makes this moment frame 0. */
  endSetUp(): void {
    for (const timer of this.queue.all) timer.due -= this.frame;
    this.timeOfSetUp += this.frame;
    this.frame = 0;
  }

  /** Begins a task that no timer has started, such as an input. */
  beginTask(): void {
    this.depth = 0;
    this.madeBeforeTurn = this.timersMade;
  }

  /** Runs the subject's `work` after a delay. It is logged under `duration`. */
  setTimer(work: () => void, delay: number | undefined, rank: number, duration?: number): Timer {
    return this.start(this.timerOfSubject(work, delay, rank, duration), 'setTimeout');
  }

  /** As the host's `setTimeout` and `setImmediate` do. */
  setHostTimer(work: () => void, delay: number | 'immediate'): Timer {
    const timer = this.timerOfSubject(work, this.hostDelay(delay === 'immediate' ? 0 : delay), Rank.interval);
    if (delay === 'immediate') {
      timer.isImmediate = true;
      timer.order = this.madeBeforeTurn;
    }
    if (!(Number(delay) >= 1)) timer.depth = this.depth + 1;
    return this.start(timer, delay === 'immediate' ? 'setImmediate' : 'setTimeout');
  }

  /** As the host's `setInterval` does. */
  setHostInterval(work: () => void, period: number): Timer {
    if (period >= 1) return this.startInterval(work, floor(period), sameDelay);
    const nextDelay = (timer: Timer): number => {
      timer.depth++;
      return this.hostDelay(0);
    };
    // It soon fires each millisecond, and `explore` must learn what time then costs.
    return this.startInterval(work, this.hostDelay(0), nextDelay, 1);
  }

  /** Runs RxJS's `work` after a delay. The rank counts only where the order is that of `TestScheduler`. */
  setRxTimer(work: () => void, delay: number | undefined, rank: number): Timer {
    if (!this.actsAsHost) return this.setTimer(work, delay, rank);
    return Number(delay) > 0 ? this.setHostTimer(work, Number(delay)) : this.setTimer(work, 0, Rank.interval);
  }

  /** Runs RxJS's `work` after each period. One of zero never lets time move on, so that a loop fails the case. */
  setRxInterval(work: () => void, period: number | undefined): Timer {
    if (!this.actsAsHost) return this.startTestInterval(work, period);
    const ms = Number(period) || 0;
    if (ms <= 0 || ms >= 1) return this.startInterval(work, floor(ms), sameDelay);
    // `debounceTime` waits for the fraction that its first timer dropped, which takes Node a millisecond.
    return this.startInterval(work, this.hostDelay(0), () => 1, 1);
  }

  /** Runs a fake's `work` after a delay. */
  setFakeTimer(work: () => void, delay: number): Timer {
    return this.start(this.timerOf(work, delay, Rank.interval, undefined), undefined);
  }

  /** Runs `work` among the promises, as `asapScheduler` does on real time. */
  setMicrotask(work: () => void): { cancel(): void } {
    let cancelled = false;
    const run = (): void => {
      if (cancelled || this.stopped || !this.listener.spend('asap tasks')) return;
      try {
        work();
      } catch (error) {
        this.listener.fail('An asap task of the subject threw', error);
      }
    };
    if (this.microtasks) this.microtasks.push(run);
    else void Promise.resolve().then(run);
    return { cancel: () => void (cancelled = true) };
  }

  /** Runs the microtasks that it holds itself. */
  runMicrotasks(): void {
    while (this.microtasks?.length) for (const run of this.microtasks.splice(0)) run();
  }

  /** Moves to the next timer and runs it. There must be one. */
  runNext(): void {
    const timer = this.queue.peek()!;
    this.queue.removeFirst();
    // An immediate ends a turn.
    if (timer.order >= this.madeBeforeTurn || timer.isImmediate) this.madeBeforeTurn = this.timersMade;
    this.frame = timer.due;
    this.depth = timer.depth;
    this.firings++;
    timer.runs++;
    timer.counts.runs++;
    if (timer.use) timer.use.runs++;
    this.running = timer;
    try {
      timer.work();
    } finally {
      this.running = undefined;
    }
  }

  /** An interval of the host: each period is a timer that is set when the work of the last is over. */
  private startInterval(work: () => void, delay: number, nextDelay: NextDelay, duration?: number): Timer {
    const repeat = (): void => {
      try {
        work();
      } finally {
        if (!timer.cancelled) {
          timer.order = this.timersMade++;
          this.requeue(timer, nextDelay(timer));
        }
      }
    };
    const timer = this.timerOfSubject(repeat, delay, Rank.interval, duration);
    return this.start(timer, 'setInterval');
  }

  /** An interval of `TestScheduler.run`, which keeps its place among simultaneous timers. */
  private startTestInterval(work: () => void, period: number | undefined): Timer {
    const repeat = (): void => {
      this.requeue(timer, timer.delay);
      work();
    };
    const timer = this.timerOfSubject(repeat, period, Rank.interval);
    return this.start(timer, 'setInterval');
  }

  /** Hosts drop the fraction of a delay. */
  private hostDelay(ms: number): number {
    return ms >= 1 ? floor(ms) : this.isInZeroDelayLoop ? 1 : 0;
  }

  private timerOfSubject(work: () => void, given: number | undefined, rank: number, duration?: number): Timer {
    const delay = given !== undefined && given > 0 ? +given : 0;
    if (delay > LONGEST_DELAY) this.listener.noteOverlongDelay(delay);
    const use = this.log.useOf(duration ?? delay);
    const { running } = this;
    this.timersSet++;
    use.fresh ||= !(running?.cancelled && delay < running.delay);
    const timer = this.timerOf(work, delay, rank, use);
    if (this.placesToNote > 0) {
      use.place = here();
      this.placesToNote--;
    }
    timer.place = use.place;
    return timer;
  }

  private timerOf(work: () => void, delay: number, rank: number, use: TimerUse | undefined): Timer {
    this.listener.noteNewTimer();
    const counts = this.log.countsOf(delay, use === undefined);
    counts.sets++;
    const serial = this.timersMade++;
    const timer = new Timer(this.frame + delay, rank, serial, serial, work, delay, use, counts);
    if (delay === 0) timer.depth = this.depth + 1;
    return timer;
  }

  /** `source` is the host's function that would have set it. A fake's timer has none, and is no task of a zone. */
  private start(timer: Timer, source: string | undefined): Timer {
    const { zones } = this;
    const isTask = zones !== undefined && source !== undefined && makeZoneTask(zones, timer, source);
    timer.work = inThisContext(timer.work, isTask ? undefined : zones);
    this.queue.add(timer);
    return timer;
  }

  private requeue(timer: Timer, delay: number): void {
    timer.due = this.frame + delay;
    this.queue.add(timer);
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
    // What comes before the `^` has been and gone.
    hot.messages = hot.messages.filter(({ frame }) => frame >= 0);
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

// A leak test reads this, and the stock scheduler's own list would always be empty.
Object.defineProperty(VirtualClock.prototype, 'actions', {
  get(this: VirtualClock) {
    return this.queue.ofSubject.map(({ due, order }) => ({ delay: due, index: order }));
  },
  set: () => undefined,
});
