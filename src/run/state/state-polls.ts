/** The outputs of `watch`. Each looks at state that can only be read, and tells whether that made it emit. */
export class StatePolls {
  /** The functions that they have emitted, which is seldom meant. */
  readonly functions = new Set<unknown>();
  private readonly polls = new Set<() => boolean>();

  /** Adds one, and returns what removes it. */
  add(poll: () => boolean): () => void {
    this.polls.add(poll);
    return () => this.polls.delete(poll);
  }

  /** Runs them all, and tells whether any emitted. */
  run(): boolean {
    return this.polls.size > 0 && [...this.polls].filter(poll => poll()).length > 0;
  }

  /** Removes them all. */
  clear(): void {
    this.polls.clear();
  }
}
