/** The outputs of `watch`. Each looks at state that can only be read, and tells whether that made it emit. */
export class StatePolls {
  /** The functions that they have emitted, which is seldom meant. */
  readonly functions = new Set<unknown>();
  /** How often one has been run. */
  runs = 0;
  /** It is replaced and never changed, since a poll may add or remove one. */
  private polls: readonly (() => boolean)[] = [];

  /** Adds one, and returns what removes it. */
  add(poll: () => boolean): () => void {
    this.polls = [...this.polls, poll];
    return () => (this.polls = this.polls.filter(each => each !== poll));
  }

  /** Runs them all, and tells whether any emitted. */
  run(): boolean {
    const { polls } = this;
    let hasEmitted = false;
    for (let index = 0; index < polls.length; index++) if (polls[index]()) hasEmitted = true;
    this.runs += polls.length;
    return hasEmitted;
  }

  /** Removes them all. */
  clear(): void {
    this.polls = [];
  }
}
