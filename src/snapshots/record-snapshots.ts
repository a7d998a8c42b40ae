import { isObject } from '../values/kinds.js';
import { Snapshot } from './snapshot.js';
import { Versions } from './versions.js';

/**
 * Protects letters and inputs from a subject that changes records in place.
 * Handing out copies would break `===` between a record and the user's constant, or between input and output.
 * So everyone gets the originals, and copies replace only those that turn out to have been changed.
 */
export class RecordSnapshots {
  private readonly snapshots: Snapshot[] = [];
  private readonly changed = new Set<object>();
  private readonly versions = new Versions();
  private inputSnapshots = 0;
  private repairedSnapshots = 0;

  /** Remembers the records of an array of ours, from a position on, as they are now. */
  take(holder: unknown[], from: number): void {
    let index = from;
    while (index < holder.length && !isObject(holder[index])) index++;
    if (index < holder.length) this.snapshots.push(new Snapshot(holder, index, this.versions));
  }

  /** Marks all that is watched so far as the input. */
  endOfInput(): void {
    this.inputSnapshots = this.snapshots.length;
  }

  /** Puts changed records right in the watched arrays. Tells whether there was anything new to put right. */
  repair(): boolean {
    const { changed, snapshots } = this;
    const known = changed.size;
    for (const snapshot of snapshots) snapshot.findChanges(changed);
    this.versions.findChanges(changed);
    if (changed.size === 0) return false;
    const stale = snapshots.slice(changed.size > known ? 0 : this.repairedSnapshots);
    for (const snapshot of stale) snapshot.repair(changed);
    this.repairedSnapshots = snapshots.length;
    return stale.length > 0;
  }

  /** Undoes, in the input's own objects, the changes that `repair` found, since shrinking reuses them. */
  restoreInput(): void {
    if (this.changed.size === 0) return;
    for (const snapshot of this.snapshots.slice(0, this.inputSnapshots)) snapshot.restore(this.changed);
  }
}
