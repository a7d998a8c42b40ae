import { JestEvents, followErrors, type JestEvent, type JestTest } from './jest-events.js';
import { followVitest, type VitestTask } from './vitest-tasks.js';

/** The globals through which a runner shows its state. */
interface Host {
  readonly expect?: { getState?(): { currentTestIdentity?(): JestTest | undefined; currentTestName?: string } };
  readonly __vitest_worker__?: { readonly current?: VitestTask };
  readonly [key: symbol]: unknown;
}

/** Work that must stop with its test. */
interface Running {
  readonly isCancelled: () => boolean;
  readonly stopped: Promise<unknown>;
  readonly progress: () => string | undefined;
}

/** What jest or vitest tells of the test file that is running. */
export class TestRunner {
  readonly running = new Set<Running>();
  private jestEvents: JestEvents | undefined = undefined;
  private jestState: symbol | undefined | null = null;

  constructor(private readonly host: Host) {}

  /** The name of the test that is running, where the runner says. */
  get testName(): string | undefined {
    return this.host.expect?.getState?.().currentTestName;
  }

  /** Whether the progress of work that was stopped is reported here. */
  get reportsProgress(): boolean {
    return this.jestEvents !== undefined;
  }

  /** Jest's test that is running, if that is certain. */
  get jestTest(): JestTest | undefined {
    const { host } = this;
    const exact = host.expect?.getState?.().currentTestIdentity?.();
    if (exact) return exact;
    if (this.jestState === null)
      this.jestState = Object.getOwnPropertySymbols(host).find(
        ({ description }) => description === 'JEST_STATE_SYMBOL',
      );
    const latest = this.jestState && (host[this.jestState] as { currentlyRunningTest?: JestTest }).currentlyRunningTest;
    // Among concurrent tests, the latest need not be ours.
    return latest && !latest.concurrent ? latest : undefined;
  }

  /** Gives a function that tells whether the test or hook that is running now has failed, or its file has ended. */
  follow(): () => boolean {
    const task = this.host.__vitest_worker__?.current;
    if (task) return followVitest(task, async () => void (await this.waitForCancelled()));
    const handlers = this.host[Symbol.for('EVENT_HANDLERS')];
    if (!Array.isArray(handlers)) return followErrors(this.jestTest);
    if (this.jestEvents === undefined) {
      this.jestEvents = new JestEvents();
      handlers.push(this.onJestEvent);
    }
    return this.jestEvents.follow(this.jestTest);
  }

  /** Each piece of work is given to one caller, since concurrent tests may fail together. */
  private async waitForCancelled(): Promise<Running[]> {
    const cancelled = [...this.running].filter(each => each.isCancelled());
    for (const each of cancelled) this.running.delete(each);
    for (const { stopped } of cancelled) await stopped;
    return cancelled;
  }

  /** Jest 30 awaits this after each event, so a check has stopped before the next test begins or the globals are gone. */
  private readonly onJestEvent = async (event: JestEvent): Promise<void> => {
    if (!this.jestEvents!.hear(event)) return;
    for (const stopped of await this.waitForCancelled()) {
      const progress = stopped.progress();
      if (this.jestEvents!.fileIsOver)
        console.warn(
          `rxjs-ltl: ${progress ?? 'A run was stopped.'} Its test file had ended: await it, or return it from the test.`,
        );
      else if (progress === undefined) continue;
      // One more error would fail a test that was expected to throw.
      else if (event.test?.errors.length)
        event.test.errors.push(Object.assign(new Error(progress), { stack: progress }));
      else console.warn(`rxjs-ltl: ${progress}`);
    }
  };
}

/** The runner that this code runs under. */
export const testRunner = new TestRunner(globalThis);
