import { UNBOUNDED, max } from '../host/fast-globals.js';
import { demandsUpTo } from '../logic/evaluation/end-of-watch.js';
import type { Obligation } from '../logic/evaluation/residual.js';
import { FULL_EXTENSION, LEAST_EXTENSION, type Extension } from './length.js';
import type { WorkMeter } from './work-meter.js';

/** Spends the extension of one case. */
export class ExtensionSpent {
  /** The most cost that went by among routine timers before a demand was met. */
  longestWait = 0;
  /** The tick at which the watch ended. */
  private endOfWatch: number | undefined = undefined;
  /** For the demands of then, by their ticks: the fewest that have been seen open. One that comes back was not met anew. */
  private readonly owed = new Map<number, number>();
  private waitedEarlier = 0;
  /** The work at which the present wait was last renewed, if there is one. */
  private waitingSince: number | undefined = undefined;
  /** The cost at which only routine timers were left. */
  private routineSince = 0;
  /** The tick of the last routine timer, and the work at which the wait for it is given up. */
  private lastWait: { readonly tick: number; readonly firings: number } | undefined = undefined;
  private hasWaited = false;

  constructor(
    private readonly extension: Extension,
    private readonly meter: WorkMeter,
  ) {}

  /** The work that has gone into waiting for deadlines and timers. */
  get onWaiting(): number {
    return this.waitedEarlier + this.meter.firings - (this.waitingSince ?? this.meter.firings);
  }

  /** The cost of the present wait among routine timers; 0 if nothing has been missing. */
  get onRoutine(): number {
    return this.hasWaited ? this.meter.cost - this.routineSince : 0;
  }

  /** The duration of the timer for which the verdict must be left open, if there is one. */
  get awaitedMs(): number | undefined {
    return this.extension.guessesFalse ? undefined : this.meter.nextUnusualTimer()?.delay;
  }

  /** Notes what keeps the verdict from being true. If a demand from the watch has been met, the wait starts again. */
  noteUnfinished(tick: number, unfinished: readonly Obligation[]): void {
    const { owed } = this;
    const demands = demandsUpTo(unfinished, (this.endOfWatch ??= tick));
    const met = [...owed].filter(([made, count]) => (demands.get(made) ?? 0) < count);
    for (const [made] of met) owed.set(made, demands.get(made) ?? 0);
    for (const [made, count] of demands) if (!owed.has(made)) owed.set(made, count);
    if (met.length === 0) return;
    this.longestWait = max(this.longestWait, this.onRoutine);
    this.routineSince = this.meter.cost;
    this.lastWait = undefined;
  }

  /** Whether to go on for a deadline in some tick. One that is too far off is not worth beginning on. */
  waitsForDeadline(tick: number): boolean {
    return tick < this.meter.tickAfter(this.leftForWaiting) && this.waitForUnusual();
  }

  /** Whether to go on for what the timers may bring. */
  waitsForTimers(tick: number, isFalse: boolean): boolean {
    const { meter, extension } = this;
    if (meter.nextUnusualTimer()) return this.waitForUnusual();
    this.waitedEarlier = this.onWaiting;
    this.waitingSince = undefined;
    this.hasWaited = true;
    if (this.onRoutine < (isFalse ? extension.forRoutine : LEAST_EXTENSION)) return true;
    if (!isFalse || extension.isDoubtful) return false;
    // The case is about to fail, which must not depend on what has been spent on other waits.
    this.lastWait ??= { tick: meter.lastTimerBefore(UNBOUNDED), firings: meter.firings + FULL_EXTENSION.forWaiting };
    return tick <= this.lastWait.tick && meter.firings < this.lastWait.firings;
  }

  private get leftForWaiting(): number {
    return max(LEAST_EXTENSION, this.extension.forWaiting) - this.onWaiting;
  }

  private waitForUnusual(): boolean {
    this.routineSince = this.meter.cost;
    this.waitingSince ??= this.meter.firings;
    return this.leftForWaiting > 0;
  }
}
