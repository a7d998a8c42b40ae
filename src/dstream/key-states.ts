import type { Pair } from './types.js';

interface Entry<K, S> {
  readonly id: unknown;
  key: K;
  state: S;
  lastUsed: number;
  older: Entry<K, S>;
  newer: Entry<K, S>;
}

function unlink<K, S>({ older, newer }: Entry<K, S>): void {
  older.newer = newer;
  newer.older = older;
}

/**
 * The state of each key, by its `keyOf`. A circular list has them in order of last use. A `Map` could keep that
 * order too, but finding its first entry passes over all that were deleted before it.
 */
export class KeyStates<K, S> {
  private readonly entries = new Map<unknown, Entry<K, S>>();
  /** Stands between the newest key and the oldest. */
  private readonly ends = { lastUsed: Infinity } as Entry<K, S>;

  constructor() {
    this.ends.older = this.ends;
    this.ends.newer = this.ends;
  }

  get(id: unknown): S | undefined {
    return this.entries.get(id)?.state;
  }

  /** Sets a state in this batch, which is the latest so far. */
  set(id: unknown, key: K, state: S, batchIndex: number): void {
    const { ends } = this;
    let entry = this.entries.get(id);
    if (entry) unlink(entry);
    else {
      entry = { id, key, state, lastUsed: batchIndex, older: ends, newer: ends };
      this.entries.set(id, entry);
    }
    entry.key = key;
    entry.state = state;
    entry.lastUsed = batchIndex;
    entry.older = ends.older;
    entry.newer = ends;
    ends.older.newer = entry;
    ends.older = entry;
  }

  delete(id: unknown): void {
    const entry = this.entries.get(id);
    if (entry === undefined) return;
    unlink(entry);
    this.entries.delete(id);
  }

  /** Removes the keys that were last used before this batch, and returns them, the longest idle first. */
  takeUsedBefore(batchIndex: number): Pair<K, S>[] {
    const taken: Pair<K, S>[] = [];
    for (let entry = this.ends.newer; entry.lastUsed < batchIndex; entry = this.ends.newer) {
      taken.push([entry.key, entry.state]);
      unlink(entry);
      this.entries.delete(entry.id);
    }
    return taken;
  }

  /** All keys with their states, in order of first appearance. */
  toPairs(): Pair<K, S>[] {
    return [...this.entries.values()].map(({ key, state }) => [key, state]);
  }
}
