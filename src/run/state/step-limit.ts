import { UNBOUNDED } from '../../host/fast-globals.js';
import { WORK_PER_RECORD } from '../../length/bounds.js';
import { plural } from '../../printing/print.js';
import type { CaseErrors } from './case-errors.js';

const STEPS = 100_000;

/** What each kind of work costs, in tenths of a step. Emissions are cheap and come in bulk. */
const COSTS = { timers: 10, subscriptions: 10, 'asap tasks': 10, 'queued actions': 4, emissions: 1 };

/** How many timers one callback may set for each step that a tick has. Each holds memory until it fires. */
const NEW_TIMERS_PER_STEP = 2;
/** A loop that outlives the outputs by so many timers is broken with an exception. A teardown sets fewer. */
const NEW_TIMERS_PAST_LIMIT = 1000;

/** The `what` of an error in which a tick used up its steps. */
export const LOOPED = 'The subject did not come to rest';

/** Counts the work of each tick, and fails the case at a zero-delay loop. */
export class StepLimit {
  /** Whether events are still to be recorded. */
  isRecording = true;
  private spent = 0;
  private inputRecords = 0;
  private exceeded = false;
  /** How many timers have been set since one fired, or the tick began. */
  private newTimers = 0;
  private readonly stops: (() => void)[] = [];

  constructor(
    private readonly errors: CaseErrors,
    /** The user's limit. */
    private readonly maxSteps: number | undefined,
    private readonly defaultSteps = STEPS,
    /** If it is set, events are no longer recorded once a tick has taken so many steps. */
    private readonly recordedSteps = UNBOUNDED,
  ) {}

  /** Whether a tick has used up its steps. */
  get isExceeded(): boolean {
    return this.exceeded;
  }

  private get steps(): number {
    return this.maxSteps ?? this.defaultSteps + WORK_PER_RECORD * this.inputRecords;
  }

  /** Raises the default limit for some input. */
  allowFor(records: number): void {
    this.inputRecords += records;
  }

  /** Starts the count of a new tick. */
  reset(): void {
    this.spent = 0;
    this.newTimers = 0;
  }

  /** Has `stop` called when a loop sets too many timers. */
  onTimerLoop(stop: () => void): void {
    this.stops.push(stop);
  }

  /** Counts a timer that the subject sets, itself or by calling a fake. */
  noteNewTimer(): void {
    const most = NEW_TIMERS_PER_STEP * this.steps;
    if (++this.newTimers <= most) return;
    const problem = `More than ${plural(most, 'timer')} or calls of fakes were started at once: this looks like an endless loop.`;
    const cure = 'Look for mergeMap or expand on a synchronous source without an end; or raise the maxSteps option.';
    if (this.newTimers > most + NEW_TIMERS_PAST_LIMIT) {
      this.newTimers = most;
      throw new RangeError(`${problem} ${cure}`);
    }
    if (!this.exceeded) this.errors.fail(LOOPED, new RangeError(`${problem} ${cure}`));
    this.exceeded = true;
    for (const stop of this.stops.splice(0)) stop();
  }

  /** Makes up for a piece of work that is ours, and not the subject's. */
  refund(on: keyof typeof COSTS): void {
    this.spent -= COSTS[on];
  }

  /** Counts one piece of work, and tells whether the tick may go on. */
  spend(on: keyof typeof COSTS): boolean {
    const { steps } = this;
    if (on === 'timers') this.newTimers = 0;
    this.spent += COSTS[on];
    if (this.spent > this.recordedSteps * COSTS.timers) this.isRecording = false;
    if (this.spent <= steps * COSTS.timers) return true;
    if (this.exceeded) return false;
    this.exceeded = true;
    const problem = `One tick took more than ${plural(steps, 'step')}, lately ${on}: this looks like a zero-delay loop.`;
    const likelyCauses =
      on === 'queued actions'
        ? 'an effect that dispatches its own action'
        : 'interval(0), or repeat, retry or expand without a delay';
    this.errors.fail(LOOPED, new RangeError(`${problem} Look for ${likelyCauses}; or raise the maxSteps option.`));
    return false;
  }
}
