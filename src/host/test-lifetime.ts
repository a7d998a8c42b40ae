import type { Cancellation } from './cancellation.js';
import { testRunner, type TestRunner } from './test-runner.js';

/** Ends with the test or hook that is running now: when that has thrown or timed out, or when its file has ended. */
export class TestLifetime implements Cancellation {
  private readonly hasEnded: () => boolean;
  private isOver = false;

  constructor(private readonly runner: TestRunner = testRunner) {
    this.hasEnded = runner.follow();
  }

  get cancelled(): boolean {
    // A retry takes back the signs of a failure.
    this.isOver ||= this.hasEnded();
    return this.isOver;
  }

  /** Waits for work that looks at `cancelled`. If the test ends first, `progress` says how far it got. */
  async during<T>(work: Promise<T>, progress: () => string | undefined = () => undefined): Promise<T> {
    const { runner } = this;
    const entry = { isCancelled: () => this.cancelled, stopped: work.catch(() => undefined), progress };
    runner.running.add(entry);
    await entry.stopped;
    runner.running.delete(entry);
    if (!this.cancelled) return work;
    if (!runner.reportsProgress && progress()) console.warn(`rxjs-ltl: ${progress()}`);
    // Nobody is left to handle a rejection, and the rest of the test must not run.
    return new Promise(() => undefined);
  }
}
