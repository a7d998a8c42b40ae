import { animationFrameScheduler, asapScheduler, asyncScheduler, config, queueScheduler } from 'rxjs';
import { animationFrameProvider } from 'rxjs/internal/scheduler/animationFrameProvider';
import { dateTimestampProvider } from 'rxjs/internal/scheduler/dateTimestampProvider';
import { immediateProvider } from 'rxjs/internal/scheduler/immediateProvider';
import { intervalProvider } from 'rxjs/internal/scheduler/intervalProvider';
import { performanceTimestampProvider } from 'rxjs/internal/scheduler/performanceTimestampProvider';
import { timeoutProvider } from 'rxjs/internal/scheduler/timeoutProvider';
import { TestScheduler } from 'rxjs/testing';
import { nextFrame } from '../virtual-time/global-timers.js';
import { Rank } from '../virtual-time/virtual-clock.js';
import { current, type ClockOwner } from './patch.js';

function cancelVirtual(handle: unknown): boolean {
  const isOurs = typeof handle === 'object' && handle !== null && 'cancel' in handle && !('zone' in handle);
  if (isOurs) (handle as { cancel(): void }).cancel();
  return isOurs;
}

/** Cancels a virtual timer, or a real one that was started before the case. */
function cancel(handle: unknown): void {
  if (!cancelVirtual(handle)) clearInterval(handle as number);
}

const clockOwner = (): ClockOwner => current.clockOwner!;
const delegate = {
  setInterval: (work: () => void, period?: number) => clockOwner().clock.setRxInterval(work, period),
  setTimeout: (work: () => void, delay?: number) => clockOwner().clock.setRxTimer(work, delay, Rank.timeout),
  setImmediate: (work: () => void) => clockOwner().clock.setMicrotask(work),
  requestAnimationFrame: (work: (time: number) => void) => nextFrame(clockOwner().clock, work),
  clearInterval: cancel,
  clearTimeout: cancel,
  clearImmediate: cancelVirtual,
  cancelAnimationFrame: cancelVirtual,
  now: () => clockOwner().clock.now(),
};
const performanceDelegate = { now: () => clockOwner().clock.readElapsed() };
const onUnhandledError = (error: unknown): void =>
  clockOwner().listener.fail('RxJS reported an unhandled error', error);

/** The work that a scheduler has queued or is doing. */
interface SchedulerState {
  actions: unknown[];
  _active: boolean;
  _scheduled: unknown;
}

const SCHEDULERS = [
  asyncScheduler,
  asapScheduler,
  animationFrameScheduler,
  queueScheduler,
] as unknown as SchedulerState[];
const PROVIDERS: { delegate?: unknown }[] = [
  intervalProvider,
  timeoutProvider,
  immediateProvider,
  animationFrameProvider,
  dateTimestampProvider,
  performanceTimestampProvider,
];

/** Puts RxJS's schedulers on the clock of the running case. Its fields are spelt out, since a list of patches is slower. */
export class RxjsPatches {
  // What is not in its place at the moment.
  private readonly delegates: unknown[] = [delegate, delegate, delegate, delegate, delegate, performanceDelegate];
  /** With queues of its own, a case that is cut short leaves no work behind to jam the next one. */
  private readonly states = SCHEDULERS.map((): SchedulerState => ({
    actions: [],
    _active: false,
    _scheduled: undefined,
  }));
  private onUnhandledError: typeof config.onUnhandledError = onUnhandledError;
  private frameTimeFactor = 1;

  /** Puts them on if they are off, and else takes them off. */
  toggle(): void {
    const { delegates, states } = this;
    for (let index = 0; index < PROVIDERS.length; index++)
      [PROVIDERS[index].delegate, delegates[index]] = [delegates[index], PROVIDERS[index].delegate];
    for (let index = 0; index < SCHEDULERS.length; index++) {
      const scheduler = SCHEDULERS[index];
      const { actions, _active, _scheduled } = scheduler;
      scheduler.actions = states[index].actions;
      scheduler._active = states[index]._active;
      scheduler._scheduled = states[index]._scheduled;
      states[index] = { actions, _active, _scheduled };
    }
    [config.onUnhandledError, this.onUnhandledError] = [this.onUnhandledError, config.onUnhandledError];
    [TestScheduler.frameTimeFactor, this.frameTimeFactor] = [this.frameTimeFactor, TestScheduler.frameTimeFactor];
  }
}
