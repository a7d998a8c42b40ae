import { animationFrameScheduler, asapScheduler, asyncScheduler, config, queueScheduler } from 'rxjs';
import { animationFrameProvider } from 'rxjs/internal/scheduler/animationFrameProvider';
import { dateTimestampProvider } from 'rxjs/internal/scheduler/dateTimestampProvider';
import { immediateProvider } from 'rxjs/internal/scheduler/immediateProvider';
import { intervalProvider } from 'rxjs/internal/scheduler/intervalProvider';
import { performanceTimestampProvider } from 'rxjs/internal/scheduler/performanceTimestampProvider';
import { timeoutProvider } from 'rxjs/internal/scheduler/timeoutProvider';
import { TestScheduler } from 'rxjs/testing';
import { builtin } from '../values/host.js';
import { escapeSlots } from './escapes.js';
import { nextFrame } from './global-timers.js';
import { globalSlots } from './globals.js';
import { watchRealWork } from './real-work.js';
import { current, type Holder, type Slot } from './slots.js';
import { Rank } from './virtual-clock.js';
import { zoneSlots } from './zone-rejections.js';

const SCHEDULERS = [asyncScheduler, asapScheduler, animationFrameScheduler, queueScheduler];
const nodeModule = builtin('node:module');

function cancelVirtual(handle: unknown): boolean {
  const isOurs = typeof handle === 'object' && handle !== null && 'cancel' in handle && !('zone' in handle);
  if (isOurs) (handle as { cancel(): void }).cancel();
  return isOurs;
}

/** Cancels a virtual timer, or a real one that was started before the case. */
function cancel(handle: unknown): void {
  if (!cancelVirtual(handle)) clearInterval(handle as number);
}

const holder = (): Holder => current.holder!;
const delegate = {
  setInterval: (work: () => void, period?: number) => holder().clock.setRepeatingTimer(work, period),
  setTimeout: (work: () => void, delay?: number) => holder().clock.setTimer(work, delay, Rank.timeout),
  setImmediate: (work: () => void) => holder().clock.setMicrotask(work),
  requestAnimationFrame: (work: (time: number) => void) => nextFrame(holder().clock, work),
  clearInterval: cancel,
  clearTimeout: cancel,
  clearImmediate: cancelVirtual,
  cancelAnimationFrame: cancelVirtual,
  now: () => holder().clock.now(),
};
const performanceDelegate = { now: () => holder().clock.readElapsed() };
const onUnhandledError = (error: unknown): void => holder().overseer.fail('RxJS reported an unhandled error', error);

/** A stock `run` ends by putting RxJS on real time, so the takeover steps aside for it and then resumes. */
function marbleTestWithin<T>(this: TestScheduler, callback: Parameters<TestScheduler['run']>[0]): T {
  const takeover = holder() as Takeover;
  takeover.toggle();
  try {
    return this.run(callback) as T;
  } finally {
    takeover.toggle();
  }
}

/** Puts RxJS and the globals on a virtual clock, and gives them back exactly as they were. Takeovers nest. */
export class Takeover implements Holder {
  private readonly slots: Slot[];
  private holding = false;

  constructor(
    readonly clock: Holder['clock'],
    readonly overseer: Holder['overseer'],
    readonly virtualGlobals: boolean,
    /** Whether to notice real timers and I/O that no stand-in sees. */
    private readonly watchful: boolean,
    extraSlots: readonly Slot[],
  ) {
    this.slots = [
      [current, 'holder', this],
      [intervalProvider, 'delegate', delegate],
      [timeoutProvider, 'delegate', delegate],
      [immediateProvider, 'delegate', delegate],
      [animationFrameProvider, 'delegate', delegate],
      [dateTimestampProvider, 'delegate', delegate],
      [performanceTimestampProvider, 'delegate', performanceDelegate],
      [config, 'onUnhandledError', onUnhandledError],
      [TestScheduler, 'frameTimeFactor', 1],
      [TestScheduler.prototype, 'run', marbleTestWithin],
      ...escapeSlots(),
      ...zoneSlots(),
      ...globalSlots(virtualGlobals),
      ...extraSlots,
    ];
    // With queues of its own, a case that is cut short leaves no work behind to jam the next one.
    for (const scheduler of SCHEDULERS) {
      this.slots.push([scheduler, 'actions', []], [scheduler, '_active', false], [scheduler, '_scheduled', undefined]);
    }
  }

  /** Takes over if RxJS is not on this clock, and else gives it back. */
  toggle(): void {
    for (const slot of this.slots) {
      const owner = slot[0] as Record<PropertyKey, unknown>;
      const value = slot[2];
      slot[2] = owner[slot[1]];
      owner[slot[1]] = value;
    }
    this.holding = !this.holding;
    if (this.watchful) watchRealWork(this.holding);
    // Named imports of Node's timers follow only when told to.
    if (this.virtualGlobals) nodeModule?.syncBuiltinESMExports();
  }
}
