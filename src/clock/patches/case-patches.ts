import { TestScheduler } from 'rxjs/testing';
import { currentCase, type RunningCase } from '../../host/running-case.js';
import { chancePatches } from './chance.js';
import { rareClockPatches } from './clocks.js';
import { cachedPatches } from './patch-cache.js';
import { LazilyRemovedPatches } from './lazily-removed-patches.js';
import { noteMocksOfBuiltins, syncNamedImports } from './named-imports.js';
import { performanceMarkPatches } from './performance-marks.js';
import { realWorkPatches } from './real-work-apis.js';
import { OwnCallbacks } from '../real-work/own-callbacks.js';
import { PatchToggle } from './patch-toggle.js';
import { current, type ClockOwner, type Patch } from './patch.js';
import { listenForRealWork } from '../real-work/node-hooks.js';
import { RxjsPatches } from './rxjs-patches.js';

const lazilyRemoved = new LazilyRemovedPatches(() => [
  ...rareClockPatches(),
  ...performanceMarkPatches(),
  ...realWorkPatches(),
]);

/** A stock `run` ends by putting RxJS on real time, so the patches are taken off for it. */
function marbleTestWithin<T>(this: TestScheduler, callback: Parameters<TestScheduler['run']>[0]): T {
  const patches = current.clockOwner as CasePatches;
  patches.toggle();
  try {
    return this.run(callback) as T;
  } finally {
    patches.toggle();
  }
}

/** What the patches of a case need to know of it. */
export interface PatchNeeds extends Omit<ClockOwner, 'callbacks'> {
  /** An object that only cases of one check share. */
  readonly check: object;
  readonly running: RunningCase;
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
  private readonly own: PatchToggle;
  private readonly ofRxjs = new RxjsPatches();
  private readonly ofHost: PatchToggle;
  private readonly ofFakes: PatchToggle;
  private holding = false;
  // What is not in its place at the moment.
  private ownerAside: ClockOwner | undefined = this;
  private runningAside: RunningCase | undefined;

  constructor({ clock, listener, virtualGlobals, chance, work, check, running, fakePatches }: PatchNeeds) {
    this.clock = clock;
    this.listener = listener;
    this.virtualGlobals = virtualGlobals;
    clock.actsAsHost = virtualGlobals;
    this.chance = chance;
    this.work = work;
    // Inside another case, our own patches would be taken for mocks.
    if (virtualGlobals && !current.clockOwner) noteMocksOfBuiltins(check);
    this.runningAside = running;
    const own: Patch[] = [[TestScheduler.prototype, 'run', marbleTestWithin]];
    if (chance) own.push(...chancePatches());
    this.own = new PatchToggle(own);
    this.ofHost = new PatchToggle(cachedPatches(check, virtualGlobals));
    this.ofFakes = new PatchToggle(fakePatches);
  }

  /** Takes over if RxJS is not on this clock, and else gives it back. */
  toggle(): void {
    [current.clockOwner, this.ownerAside] = [this.ownerAside, current.clockOwner];
    [currentCase.running, this.runningAside] = [this.runningAside, currentCase.running];
    this.own.toggle();
    this.ofRxjs.toggle();
    this.ofHost.toggle();
    this.holding = !this.holding;
    if (this.holding) lazilyRemoved.apply();
    else lazilyRemoved.removeSoon();
    // These go on top, since a browser's own fetch is among those.
    this.ofFakes.toggle();
    listenForRealWork(this.holding);
    if (this.virtualGlobals) syncNamedImports();
  }
}
