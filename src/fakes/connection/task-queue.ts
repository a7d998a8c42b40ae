type Task = () => void;

/** Runs what reaches one end of a connection in order, and each in a task of its own, so that promises settle between them. */
export class TaskQueue {
  /** What the running task has left to do, the next last. */
  private rest: Task[] = [];
  private readonly waiting = new Set<Task>();
  private isBusy = false;
  private isPaused = false;

  constructor(private readonly inNewTask: (work: Task) => void) {}

  /** Runs a task at once, or else after those that wait. Call it at the start of a task of the clock. */
  add(task: Task): void {
    this.waiting.add(task);
    if (!this.isBusy) this.runNext();
  }

  /** For a running task: runs the first of these at once, and the others before all that waits. */
  split(tasks: readonly Task[]): void {
    for (let index = tasks.length - 1; index > 0; index--) this.rest.push(tasks[index]);
    tasks.at(0)?.();
  }

  /** For a running task: holds back all others until a promise has its value, and that has been used. */
  waitFor<T>(promise: Promise<T>, use: (value: T) => void): void {
    this.isPaused = true;
    void promise.then(value => {
      this.isPaused = false;
      this.rest.push(() => use(value));
      this.inNewTask(() => this.runNext());
    });
  }

  /** Forgets what `split` has left. */
  dropRest(): void {
    this.rest = [];
  }

  private runNext(): void {
    const task = this.rest.pop() ?? this.takeWaiting();
    try {
      task?.();
    } finally {
      this.isBusy = this.isPaused || this.rest.length + this.waiting.size > 0;
      if (this.isBusy && !this.isPaused) this.inNewTask(() => this.runNext());
    }
  }

  private takeWaiting(): Task | undefined {
    const [first] = this.waiting;
    this.waiting.delete(first);
    return first;
  }
}
