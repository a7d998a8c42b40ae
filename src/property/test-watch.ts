import type { Cancellation } from '../clock/drive.js';

/** As much of a test of jest-circus or vitest as is needed here. */
interface RunnerTest {
  readonly concurrent?: boolean;
  readonly errors?: unknown[];
  readonly type?: string;
  readonly result?: { readonly state?: string };
}

interface Host {
  readonly expect?: { getState?(): { currentTestIdentity?(): RunnerTest | undefined; currentTestName?: string } };
  readonly __vitest_worker__?: { readonly current?: RunnerTest };
  readonly [key: symbol]: unknown;
}

interface Running {
  readonly test: RunnerTest | undefined;
  readonly stopped: Promise<unknown>;
  readonly progress: () => string | undefined;
}

const host = globalThis as unknown as Host;
const running = new Set<Running>();
let fileIsOver = false;
let jestWaits = false;

function stateOfTests(): ReturnType<NonNullable<NonNullable<Host['expect']>['getState']>> | undefined {
  return host.expect?.getState?.();
}

/** The name of the test that is running, where a runner says. */
export const currentTestName = (): string | undefined => stateOfTests()?.currentTestName;

let jestState: symbol | undefined | null = null;

function currentTest(): RunnerTest | undefined {
  const exact = stateOfTests()?.currentTestIdentity?.();
  if (exact) return exact;
  if (jestState === null)
    jestState = Object.getOwnPropertySymbols(host).find(({ description }) => description === 'JEST_STATE_SYMBOL');
  const latest = jestState
    ? (host[jestState] as { currentlyRunningTest?: RunnerTest }).currentlyRunningTest
    : host.__vitest_worker__?.current;
  // Among concurrent tests, the latest need not be ours.
  return latest && !latest.concurrent ? latest : undefined;
}

/** Jest 30 awaits this after each event, so a check has stopped before the next test begins or the globals are gone. */
async function onJestEvent({ name, test }: { name: string; test?: RunnerTest }): Promise<void> {
  fileIsOver ||= name === 'run_finish';
  if (!fileIsOver && name !== 'test_fn_failure' && name !== 'hook_failure') return;
  for (const each of [...running].filter(check => fileIsOver || (test && check.test === test))) {
    await each.stopped;
    const progress = each.progress();
    if (fileIsOver)
      console.warn(
        `rxjs-ltl: ${progress ?? 'A run was stopped.'} Its test file had ended: await it, or return it from the test.`,
      );
    else if (progress) test!.errors!.push(Object.assign(new Error(progress), { stack: progress }));
  }
}

/** Ends with the test that is running now: when that has failed, as by a time-out, or when its file has ended. */
export class TestWatch implements Cancellation {
  private readonly test = currentTest();
  private readonly errorsAtStart = this.test?.errors?.length ?? 0;
  private readonly hadFailed = this.test?.result?.state === 'fail';

  constructor() {
    const handlers = host[Symbol.for('EVENT_HANDLERS')] as unknown[] | undefined;
    if (!jestWaits && Array.isArray(handlers)) jestWaits = handlers.push(onJestEvent) > 0;
  }

  get cancelled(): boolean {
    const { test } = this;
    const hasFailed =
      (test?.errors?.length ?? 0) > this.errorsAtStart ||
      (test?.type === 'test' && test.result?.state === 'fail' && !this.hadFailed);
    return fileIsOver || hasFailed;
  }

  /** Waits for work that looks at `cancelled`. If the test ends first, `progress` says how far it got. */
  async during<T>(work: Promise<T>, progress: () => string | undefined = () => undefined): Promise<T> {
    const entry = { test: this.test, stopped: work.catch(() => undefined), progress };
    running.add(entry);
    await entry.stopped;
    running.delete(entry);
    if (!this.cancelled) return work;
    if (!jestWaits && progress()) console.warn(`rxjs-ltl: ${progress()}`);
    // Nobody is left to handle a rejection, and the rest of the test must not run.
    return new Promise(() => undefined);
  }
}
