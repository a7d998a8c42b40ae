/** A set that knows its oldest item, to which each item is added once. A new iterator would walk past all that were deleted. */
export class QueueSet<T> extends Set<T> {
  private iterator: Iterator<T, undefined> | undefined = undefined;
  private current: T | undefined = undefined;

  get oldest(): T | undefined {
    if (this.size > 0 && !this.has(this.current as T)) this.current = (this.iterator ??= this.values()).next().value;
    return this.size > 0 ? this.current : undefined;
  }
}
