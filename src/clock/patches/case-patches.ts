import { animationFrameScheduler, asapScheduler, asyncScheduler, config, queueScheduler } from 'rxjs';
import { animationFrameProvider } from 'rxjs/internal/scheduler/animationFrameProvider';
import { dateTimestampProvider } from 'rxjs/internal/scheduler/dateTimestampProvider';
import { immediateProvider } from 'rxjs/internal/scheduler/immediateProvider';
import { intervalProvider } from 'rxjs/internal/scheduler/intervalProvider';
import { performanceTimestampProvider } from 'rxjs/internal/scheduler/performanceTimestampProvider';
import { timeoutProvider } from 'rxjs/internal/scheduler/timeoutProvider';
import { TestScheduler } from 'rxjs/testing';
import { chancePatches } from './chance.js';
import { rareClockPatches } from './clocks.js';
import { nextFrame } from '../virtual-time/global-timers.js';
import { cachedPatches } from './patch-cache.js';
import { LazilyRemovedPatches } from './lazily-removed-patches.js';
import { noteMocksOfBuiltins, syncNamedImports } from './named-imports.js';
import { performanceMarkPatches } from './performance-marks.js';
import { realWorkPatches } from './real-work-apis.js';
import { OwnCallbacks } from '../real-work/own-callbacks.js';
import { PatchToggle } from './patch-toggle.js';
import { current, type ClockOwner, type Patch } from './patch.js';
import { listenForRealWork } from '../real-work/node-hooks.js';
import { Rank } from '../virtual-time/virtual-clock.js';

const SCHEDULERS = [asyncScheduler, asapScheduler, animationFrameScheduler, queueScheduler];
const lazilyRemoved = new LazilyRemovedPatches(() => [
  ...rareClockPatches(),
  ...performanceMarkPatches(),
  ...realWorkPatches(),
]);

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

/** A stock `run` ends by putting RxJS on real time, so the patches are taken off for it. */
function marbleTestWithin<T>(this: TestScheduler, callback: Parameters<TestScheduler['run']>[0]): T {
  const patches = clockOwner() as CasePatches;
  patches.toggle();
  try {
    return this.run(callback) as T;
  } finally {
    patches.toggle();
  }
}

const RXJS_PATCHES: readonly Patch[] = [
  [intervalProvider, 'delegate', delegate],
  [timeoutProvider, 'delegate', delegate],
  [immediateProvider, 'delegate', delegate],
  [animationFrameProvider, 'delegate', delegate],
  [dateTimestampProvider, 'delegate', delegate],
  [performanceTimestampProvider, 'delegate', performanceDelegate],
  [config, 'onUnhandledError', onUnhandledError],
  [TestScheduler, 'frameTimeFactor', 1],
  [TestScheduler.prototype, 'run', marbleTestWithin],
  ...SCHEDULERS.flatMap((scheduler): Patch[] => [
    [scheduler, '_active', false],
    [scheduler, '_scheduled', undefined],
  ]),
];

/** What the patches of a case need to know of it. */
export interface PatchNeeds extends Omit<ClockOwner, 'callbacks'> {
  /** An object that only cases of one check share. */
  readonly check: object;
  readonly extraPatch: Patch;
  readonly fakePatches: readonly Patch[];
}

/** Puts RxJS and the globals on a virtual clock, and gives them back exactly as they were. They nest. */
export class CasePatches implements ClockOwner {
  readonly clock: ClockOwner['clock'];
  readonly listener: ClockOwner['listener'];
  readonly virtualGlobals: boolean;
  readonly chance: ClockOwner['chance'];
  readonly work: ClockOwner['work'];
  readonly callbacks = new OwnCallbacks();
  private readonly sets: readonly PatchToggle[];
  private readonly ofFakes: PatchToggle;
  private holding = false;

  constructor({ clock, listener, virtualGlobals, chance, work, check, extraPatch, fakePatches }: PatchNeeds) {
    this.clock = clock;
    this.listener = listener;
    this.virtualGlobals = virtualGlobals;
    clock.actsAsHost = virtualGlobals;
    this.chance = chance;
    this.work = work;
    // Inside another case, our own patches would be taken for mocks.
    if (virtualGlobals && !current.clockOwner) noteMocksOfBuiltins(check);
    const own: Patch[] = [[current, 'clockOwner', this], extraPatch];
    // With queues of its own, a case that is cut short leaves no work behind to jam the next one.
    for (const scheduler of SCHEDULERS) own.push([scheduler, 'actions', []]);
    if (chance) own.push(...chancePatches());
    this.sets = [
      new PatchToggle(own),
      new PatchToggle(RXJS_PATCHES),
      new PatchToggle(cachedPatches(check, virtualGlobals)),
    ];
    this.ofFakes = new PatchToggle(fakePatches);
  }

  /** Takes over if RxJS is not on this clock, and else gives it back. */
  toggle(): void {
    for (const set of this.sets) set.toggle();
    this.holding = !this.holding;
    if (this.holding) lazilyRemoved.apply();
    else lazilyRemoved.removeSoon();
    // These go on top, since a browser's own fetch is among those.
    this.ofFakes.toggle();
    listenForRealWork(this.holding);
    if (this.virtualGlobals) syncNamedImports();
  }
}
