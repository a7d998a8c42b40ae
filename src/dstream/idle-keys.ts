interface Entry {
  readonly id: unknown;
  lastUsed: number;
  older: Entry;
  newer: Entry;
}

/**
 * Keys in order of last use, as a circular list. A `Map` has that order too, but finding its first entry
 * passes over all that were deleted before it.
 */
export class IdleKeys {
  private readonly entries = new Map<unknown, Entry>();
  /** Stands between the newest key and the oldest. */
  private readonly ends = { id: undefined, lastUsed: Infinity } as Entry;

  constructor() {
    this.ends.older = this.ends;
    this.ends.newer = this.ends;
  }

  /** Notes that a key was used in this batch, which is the latest so far. */
  use(id: unknown, batchIndex: number): void {
    const { ends } = this;
    let entry = this.entries.get(id);
    if (entry) unlink(entry);
    else {
      entry = { id, lastUsed: batchIndex, older: ends, newer: ends };
      this.entries.set(id, entry);
    }
    entry.lastUsed = batchIndex;
    entry.older = ends.older;
    entry.newer = ends;
    ends.older.newer = entry;
    ends.older = entry;
  }

  forget(id: unknown): void {
    const entry = this.entries.get(id);
    if (entry === undefined) return;
    unlink(entry);
    this.entries.delete(id);
  }

  /** Forgets the keys that were last used before this batch, and returns them, the longest idle first. */
  takeUsedBefore(batchIndex: number): unknown[] {
    const ids: unknown[] = [];
    for (let entry = this.ends.newer; entry.lastUsed < batchIndex; entry = this.ends.newer) {
      ids.push(entry.id);
      this.forget(entry.id);
    }
    return ids;
  }
}

function unlink({ older, newer }: Entry): void {
  older.newer = newer;
  newer.older = older;
}
