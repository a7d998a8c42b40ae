/** As much of a test of jest-circus as is needed here. */
export interface JestTest {
  readonly concurrent?: boolean;
  readonly failing?: boolean;
  readonly status?: string;
  readonly errors: unknown[];
}

/** As much of an event of jest-circus. */
export interface JestEvent {
  readonly name: string;
  readonly test?: JestTest;
}

/** Learns from the events of jest 30 which tests and hooks have thrown or timed out. */
export class JestEvents {
  fileIsOver = false;
  /** Stands for the `beforeAll` or `afterAll` that is running, or else for the time between two of them. */
  private hook = {};
  private readonly failures = new WeakMap<object, number>();
  /** The tests that have failed in their last try. */
  private readonly failed = new WeakSet<JestTest>();

  /** Gives a function that tells whether a test, or else the running hook, has failed from now on. */
  follow(test: JestTest | undefined): () => boolean {
    // What is left of a test that timed out may start a check at any time.
    if (test?.status === 'done' && this.failed.has(test)) return () => true;
    const owner = test ?? this.hook;
    const failuresAtStart = this.failures.get(owner);
    return () => this.fileIsOver || this.failures.get(owner) !== failuresAtStart;
  }

  /** Takes an event, and tells whether it ends anything. */
  hear({ name, test }: JestEvent): boolean {
    const owner = test ?? this.hook;
    if (!test && name.startsWith('hook_')) this.hook = {};
    if (test && name === 'test_start') this.failed.delete(test);
    this.fileIsOver ||= name === 'run_finish';
    const isFailure =
      name === 'hook_failure' ||
      name === 'test_fn_failure' ||
      (name === 'test_fn_success' && test?.failing === true) ||
      (name === 'test_done' && this.failed.has(test!));
    if (isFailure) this.failures.set(owner, (this.failures.get(owner) ?? 0) + 1);
    if (isFailure && test) this.failed.add(test);
    return isFailure || this.fileIsOver;
  }
}

/** The same as `follow`, for a jest that has no events. */
export function followErrors(test: JestTest | undefined): () => boolean {
  if (test === undefined) return () => false;
  const errorsAtStart = test.errors.length;
  const wasDone = test.status === 'done';
  return () => test.errors.length > errorsAtStart || (test.failing === true && test.status === 'done' && !wasDone);
}
