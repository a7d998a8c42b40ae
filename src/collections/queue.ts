/** Taken items are let go of in bulk, once there are this many and they are half of the array. */
const LEAST_TO_DISCARD = 32;

/** First in, first out, at a constant cost for each item. `shift` on a long array costs its length. */
export class Queue<T> {
  private items: T[] = [];
  private taken = 0;

  /** The oldest item, if there is one. */
  get first(): T | undefined {
    return this.taken < this.items.length ? this.items[this.taken] : undefined;
  }

  add(item: T): void {
    this.items.push(item);
  }

  /** Removes the oldest item, and returns it. */
  take(): T | undefined {
    if (this.taken === this.items.length) return undefined;
    const item = this.items[this.taken++];
    if (this.taken >= LEAST_TO_DISCARD && 2 * this.taken >= this.items.length) {
      this.items = this.toArray();
      this.taken = 0;
    }
    return item;
  }

  /** The items, oldest first. */
  toArray(): T[] {
    return this.items.slice(this.taken);
  }
}
