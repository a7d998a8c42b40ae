/** As much of a test, a suite or a file of vitest as is needed here. */
export interface VitestTask {
  readonly type?: string;
  readonly concurrent?: boolean;
  readonly file?: VitestTask;
  readonly tasks?: readonly VitestTask[];
  readonly context?: { readonly signal?: AbortSignal };
  readonly result?: {
    readonly state?: string;
    readonly startTime?: number;
    readonly duration?: number;
    readonly errors?: readonly unknown[];
  };
  /** What vitest awaits after each try of a test. */
  onFinished?: (() => Promise<void>)[];
}

type Outcome = 'running' | 'passed' | 'failed';

/** The tries of tests, each by its list of `onFinished`, which vitest makes anew for the next. */
const tries = new WeakMap<object, { outcome: Outcome }>();

const hasEnded = (task: VitestTask): boolean => task.result?.duration !== undefined;

/** The innermost tasks that are running: tests, and suites that are in their hooks. */
function runningIn(task: VitestTask): VitestTask[] {
  const { state, startTime } = task.result ?? {};
  if (startTime === undefined || hasEnded(task) || (task.tasks && (state === 'skip' || state === 'todo'))) return [];
  const inner = task.tasks?.flatMap(runningIn) ?? [];
  return inner.length > 0 ? inner : [task];
}

/** A test's errors do not show its end: `expect.soft` adds one and goes on, and `fails` and `retry` take them back. */
function followTest(test: VitestTask, afterTry: () => Promise<void>): () => Outcome {
  const handlers = (test.onFinished ??= []);
  if (!tries.has(handlers)) {
    const started = { outcome: 'running' as Outcome };
    tries.set(handlers, started);
    handlers.push(async () => {
      started.outcome = test.result?.state === 'pass' ? 'passed' : 'failed';
      await afterTry();
    });
  }
  const thisTry = tries.get(handlers)!;
  // It tells of a time-out before the `afterEach` hooks run, but only of the first.
  const signal = test.context?.signal?.aborted ? undefined : test.context?.signal;
  return () => (signal?.aborted ? 'failed' : thisTry.outcome);
}

/** A suite gets errors of its own only from its hooks. */
function followSuite(suite: VitestTask): () => Outcome {
  const countErrors = (): number => suite.result?.errors?.length ?? 0;
  const errorsAtStart = countErrors();
  return () => (countErrors() > errorsAtStart ? 'failed' : hasEnded(suite) ? 'passed' : 'running');
}

/**
 * Gives a function that tells whether the running test or hook has failed, or its file has ended. Any of several
 * concurrent ones may be ours, so then they must all be over. Vitest awaits `afterTry` before it goes on.
 */
export function followVitest(current: VitestTask, afterTry: () => Promise<void>): () => boolean {
  const file = current.file ?? current;
  const running = current.type === 'test' && !current.concurrent ? [current] : runningIn(file);
  const followers = running.map(task => (task.type === 'test' ? followTest(task, afterTry) : followSuite(task)));
  const isOver = (outcome: () => Outcome): boolean => outcome() !== 'running';
  const hasFailed = (outcome: () => Outcome): boolean => outcome() === 'failed';
  return () => hasEnded(file) || (followers.every(isOver) && followers.some(hasFailed));
}
