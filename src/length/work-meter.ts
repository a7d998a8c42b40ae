import type { TimerCounts } from '../clock/virtual-time/timer-log.js';
import type { Timer } from '../clock/virtual-time/timer-queue.js';
import type { VirtualClock } from '../clock/virtual-time/virtual-clock.js';
import { UNBOUNDED, floor, max } from '../host/fast-globals.js';
import { WORK_PER_RECORD } from './bounds.js';

/** How much a case was given: the ticks and records of its input, and the scripted calls that have begun. */
export interface InputCounts {
  readonly inputTicks: number;
  readonly inputRecords: number;
  readonly scriptedCalls: number;
  /** For each connection, how many of its messages and drops have been played. */
  readonly actionsTaken: readonly number[];
  /** The last tick in which an input had a record or its ending, and whether one has yet to end. */
  readonly lastInputTick: number;
  readonly hasOpenInput: boolean;
  /** How many empty batches it takes the engine's operators to drain. */
  readonly drainTicks: number;
  /** How many events it has had, and how many values were walked to guard their records. */
  readonly events: number;
  readonly valuesWalked: number;
  /** How often the subject's state was read for `watch`. */
  readonly polls: number;
  /** What else its fakes have cost, in firings. */
  readonly workOfFakes: number;
}

/** How often a timer may be set, or fire, without any input before it is routine. */
const FREE_REPEATS = 3;
/** A formula that jumps over idle time reads no more letters than this for a tick in which something ran. */
const LETTERS_PER_TICK = 8;
/** About how many of its further letters take the time of one timer's firing. */
export const LETTERS_PER_FIRING = 10;
const FIRINGS_PER_EVENTFUL_TICK = 2;

const FIRINGS_PER_EVENT = 2;
const VALUES_PER_FIRING = 20;
const POLLS_PER_FIRING = 2;

/** The work of a case so far, in the time that a timer takes to fire if nothing comes of it. `npm run bench` has such services. */
export function workOf({ firings, timersSet }: VirtualClock, counts: InputCounts, effort: number): number {
  const { events, valuesWalked, workOfFakes, polls } = counts;
  const ofRecords = FIRINGS_PER_EVENT * events + floor(valuesWalked / VALUES_PER_FIRING + polls / POLLS_PER_FIRING);
  return firings + timersSet + workOfFakes + ofRecords + floor(effort / LETTERS_PER_FIRING);
}

/** Measures what a case costs after its input, in timer firings, and tells which of its timers are routine. */
export class WorkMeter {
  /** The ticks since the input's end, and those of them in which something ran. */
  ticks = 0;
  busyTicks = 0;
  /** Of those, the ones that needed a letter. */
  eventfulTicks = 0;
  /** The letters that the formula has read since then because it could not jump. */
  steppedLetters = 0;
  /** The firings since then, with what counts as such, and those during the input. */
  firings = 0;
  firingsOfInput = 0;
  /** Its `workOf` since the input's end. */
  work = 0;
  private workOfInput = 0;
  /** The counts of the timers that were set before there was any input, which so explains none of them. */
  private fromSetUp: readonly TimerCounts[] = [];
  private effortOfInput: number | undefined = undefined;

  constructor(
    private readonly clock: VirtualClock,
    private readonly input: InputCounts,
    /** The first tick after the input. */
    readonly start: number,
    private readonly tickMs: number,
  ) {}

  /** How often the input can explain that a timer is set, or fires. */
  get explainedFirings(): number {
    return FREE_REPEATS + WORK_PER_RECORD * (this.input.inputRecords + this.input.scriptedCalls);
  }

  /** The work with the letters that it made, which is closer to the time that it took. */
  get cost(): number {
    return this.firings + FIRINGS_PER_EVENTFUL_TICK * this.eventfulTicks;
  }

  /** Notes the timers that the subject's set-up has left. */
  noteSetUp(): void {
    this.fromSetUp = this.clock.queue.pending.map(({ counts }) => counts);
  }

  /** Brings the figures up to a tick after the input, given the formula's effort so far. */
  update(tick: number, effort: number): void {
    const { clock, busyTicks } = this;
    const work = workOf(clock, this.input, effort);
    if (this.effortOfInput === undefined) {
      this.effortOfInput = effort;
      this.firingsOfInput = clock.firings;
      this.workOfInput = work;
    }
    this.work = work - this.workOfInput;
    this.ticks = tick - this.start;
    this.steppedLetters = max(0, effort - this.effortOfInput - LETTERS_PER_TICK * busyTicks);
    // A DStream does work in every tick, without any timer.
    this.firings = max(busyTicks, clock.firings - this.firingsOfInput) + this.steppedLetters / LETTERS_PER_FIRING;
  }

  /** The tick that so much more work would reach, at the pace so far. */
  tickAfter(firings: number): number {
    return this.start + this.ticks + (firings * (this.ticks + 1)) / (this.firings + 1);
  }

  /** The tick of the last pending timer before a limit; or else 0. */
  lastTimerBefore(tick: number): number {
    return floor(this.clock.queue.lastDueBefore(tick * this.tickMs, UNBOUNDED) / this.tickMs);
  }

  /** The next pending timer whose like have been set, or have fired, no more often than the input explains. */
  nextExplainedTimer(test: (timer: Timer) => boolean = () => true): Timer | undefined {
    const { explainedFirings } = this;
    return this.clock.queue.pending
      .filter(timer => max(timer.counts.sets, timer.counts.runs) <= explainedFirings && test(timer))
      .reduce<Timer | undefined>((next, timer) => (next && next.due <= timer.due ? next : timer), undefined);
  }

  /** The next pending timer that is not routine: the input explains it, and it has not been seen to repeat. */
  nextUnusualTimer(): Timer | undefined {
    return this.nextExplainedTimer(
      ({ runs, counts }) => runs === 0 && !(counts.runs > FREE_REPEATS && this.fromSetUp.includes(counts)),
    );
  }
}
