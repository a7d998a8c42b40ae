import { isObject } from '../values/kinds.js';
import { Snapshot } from './snapshot.js';
import { Versions } from './versions.js';

/** The snapshots of one period of a case. */
class Period {
  readonly snapshots: Snapshot[] = [];
  readonly versions = new Versions();

  findChanges(changed: Set<object>): void {
    for (const snapshot of this.snapshots) snapshot.saved.findChanges(changed);
    this.versions.findChanges(changed);
  }
}

/**
 * Protects letters and inputs from a subject that changes records in place.
 * Handing out copies would break `===` between a record and the user's constant, or between input and output.
 * So everyone gets the originals, and copies replace only those that turn out to have been changed.
 */
export class RecordSnapshots {
  /** How many values it has walked. */
  walked = 0;
  private latest = new Period();
  /** The first, which has the input, and the last two. */
  private readonly periods = [this.latest];
  private readonly changed = new Set<object>();
  private inputSnapshots = 0;
  private repairedSnapshots = 0;
  private nextNewest = 0;

  /** Remembers the records of an array of ours, from a position on, as they are now. `areOurs` is as for a `Snapshot`. */
  take(holder: unknown[], from: number, areOurs = false): void {
    const { latest } = this;
    let index = from;
    while (index < holder.length && !isObject(holder[index])) index++;
    if (index === holder.length) return;
    const snapshot = new Snapshot(holder, index, latest.versions, areOurs);
    latest.snapshots.push(snapshot);
    this.walked += snapshot.saved.size;
  }

  /** Marks all that is watched so far as the input. */
  endOfInput(): void {
    this.inputSnapshots = this.latest.snapshots.length;
  }

  /**
   * Begins a new period, and stops watching the records of the last but one, unless they are the first.
   * If any of those has changed, it does neither, and gives false.
   */
  forgetIfUnchanged(): boolean {
    const { periods } = this;
    const changed = new Set<object>();
    if (periods.length !== 2) periods[periods.length === 1 ? 0 : 1].findChanges(changed);
    if (changed.size > 0) return false;
    if (periods.length > 2) periods.splice(1, 1);
    periods.push((this.latest = new Period()));
    return true;
  }

  /** Puts changed records right in the watched arrays. Tells whether there was anything new to put right. */
  repair(): boolean {
    const { changed, periods } = this;
    const known = changed.size;
    for (const period of periods) period.findChanges(changed);
    if (changed.size === 0) return false;
    const snapshots = periods.flatMap(period => period.snapshots);
    const stale = snapshots.slice(changed.size > known ? 0 : this.repairedSnapshots);
    for (const snapshot of stale) snapshot.repair(changed);
    this.repairedSnapshots = snapshots.length;
    this.nextNewest = this.latest.snapshots.length;
    return stale.length > 0;
  }

  /** Once anything has changed, puts the newest records right before they are read. Else each might cost a `repair`. */
  repairNewest(): void {
    if (this.changed.size === 0) return;
    const { snapshots } = this.latest;
    const justChanged = new Set<object>();
    // What has been changed once is likely to be again, so it is copied too.
    const changed = { has: (value: object): boolean => justChanged.has(value) || this.changed.has(value) };
    for (; this.nextNewest < snapshots.length; this.nextNewest++) {
      snapshots[this.nextNewest].saved.findChanges(justChanged);
      snapshots[this.nextNewest].repair(changed);
    }
  }

  /** Undoes, in the input's own objects, the changes that `repair` found, since shrinking reuses them. */
  restoreInput(): void {
    if (this.changed.size === 0) return;
    for (const snapshot of this.periods[0].snapshots.slice(0, this.inputSnapshots)) snapshot.restore(this.changed);
  }
}
