import { copiesAsTheyWere, restore } from './contents.js';
import type { SavedRecords } from './saved-records.js';
import { SavedSmallRecords } from './saved-small-records.js';
import { SavedTuples } from './saved-tuples.js';
import type { Versions } from './versions.js';

/** Some records in a letter's array, and what every object reachable from them held at one moment. */
export class Snapshot {
  readonly saved: SavedRecords;
  private readonly to: number;
  /** The records as they were before the first repair. */
  private originals: readonly unknown[] | undefined = undefined;

  constructor(
    private readonly holder: unknown[],
    private readonly from: number,
    versions: Versions,
    /** Whether the records are plain objects of ours, of which the subject holds only the parts. */
    areOurs: boolean,
  ) {
    this.to = holder.length;
    this.saved =
      SavedTuples.of(holder, from) ?? SavedSmallRecords.of(holder, from, areOurs) ?? versions.save(holder.slice(from));
  }

  /** Makes the changed objects hold again what they did. */
  restore(changed: ReadonlySet<object>): void {
    for (const [value, contents] of this.saved.contents()) if (changed.has(value)) restore(value, contents);
  }

  /** Replaces the records that lead to a changed object with copies of what they were. */
  repair(changed: Pick<ReadonlySet<object>, 'has'>): void {
    const copies = copiesAsTheyWere(this.saved.contents(), changed);
    this.originals ??= this.holder.slice(this.from, this.to);
    this.originals.forEach((record, index) => (this.holder[this.from + index] = copies.get(record) ?? record));
  }
}
