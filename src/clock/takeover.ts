import { animationFrameScheduler, asapScheduler, asyncScheduler, config, queueScheduler } from 'rxjs';
import { animationFrameProvider } from 'rxjs/internal/scheduler/animationFrameProvider';
import { dateTimestampProvider } from 'rxjs/internal/scheduler/dateTimestampProvider';
import { immediateProvider } from 'rxjs/internal/scheduler/immediateProvider';
import { intervalProvider } from 'rxjs/internal/scheduler/intervalProvider';
import { performanceTimestampProvider } from 'rxjs/internal/scheduler/performanceTimestampProvider';
import { timeoutProvider } from 'rxjs/internal/scheduler/timeoutProvider';
import { TestScheduler } from 'rxjs/testing';
import type { Slot } from './globals.js';
import type { Timer } from './timer-queue.js';
import { Rank, type VirtualClock } from './virtual-clock.js';

const FRAME_MS = 16;
const SCHEDULERS = [asyncScheduler, asapScheduler, animationFrameScheduler, queueScheduler];

function isTimer(handle: unknown): handle is Timer {
  return typeof handle === 'object' && handle !== null && 'cancelled' in handle;
}

/** Cancels a virtual timer, or a real one that was started before the case. */
function cancel(handle: unknown): void {
  if (isTimer(handle)) handle.cancelled = true;
  else clearInterval(handle as number);
}

function cancelVirtual(handle: unknown): void {
  if (isTimer(handle)) handle.cancelled = true;
}

function providerSlots(clock: VirtualClock): Slot[] {
  const delegate = {
    setInterval: (work: () => void, period?: number) => clock.setRepeatingTimer(work, period),
    setTimeout: (work: () => void, delay?: number) => clock.setTimer(work, delay, Rank.timeout),
    setImmediate: (work: () => void) => clock.setTimer(work, 0, Rank.immediate),
    requestAnimationFrame: (work: (time: number) => void) =>
      clock.setTimer(() => work(clock.frame), FRAME_MS - (clock.frame % FRAME_MS), Rank.timeout),
    clearInterval: cancel,
    clearTimeout: cancel,
    clearImmediate: cancelVirtual,
    cancelAnimationFrame: cancelVirtual,
  };
  return [
    [intervalProvider, 'delegate', delegate],
    [timeoutProvider, 'delegate', delegate],
    [immediateProvider, 'delegate', delegate],
    [animationFrameProvider, 'delegate', delegate],
    [dateTimestampProvider, 'delegate', clock],
    [performanceTimestampProvider, 'delegate', { now: () => clock.now() - clock.epoch }],
  ];
}

/** Puts RxJS on a virtual clock, and gives it back exactly as it was. Takeovers nest. */
export class Takeover {
  private readonly slots: Slot[];

  constructor(clock: VirtualClock, onUnhandledError: (error: unknown) => void, extraSlots: readonly Slot[]) {
    this.slots = providerSlots(clock);
    // With queues of its own, a case that is cut short leaves no work behind to jam the next one.
    for (const scheduler of SCHEDULERS) {
      this.slots.push([scheduler, 'actions', []], [scheduler, '_active', false], [scheduler, '_scheduled', undefined]);
    }
    this.slots.push(
      [config, 'onUnhandledError', onUnhandledError],
      [TestScheduler, 'frameTimeFactor', 1],
      [TestScheduler.prototype, 'run', marbleTestWithin(this)],
      ...extraSlots,
    );
  }

  /** Takes over if RxJS is not on this clock, and else gives it back. */
  toggle(): void {
    for (const slot of this.slots) {
      const owner = slot[0] as Record<string, unknown>;
      const value = slot[2];
      slot[2] = owner[slot[1]];
      owner[slot[1]] = value;
    }
  }
}

/** A stock `run` ends by putting RxJS on real time, so the takeover steps aside for it and then resumes. */
function marbleTestWithin(takeover: Takeover): TestScheduler['run'] {
  return function (this: TestScheduler, callback) {
    takeover.toggle();
    try {
      return this.run(callback);
    } finally {
      takeover.toggle();
    }
  };
}
