import { inThisContext } from '../virtual-time/async-context.js';
import type { CasePatches } from '../patches/case-patches.js';
import { runInPieces } from './task-batches.js';
import { Turns, afterEarlierCases, turnsNow } from './case-turns.js';

/**
 * Why a case pauses: with nothing, so that promises can settle; with a promise, until that has, and meanwhile it has
 * the clock for its own callbacks; with a function that returns a promise, the same without the clock.
 */
type Pause = void | Promise<void> | (() => Promise<void>);

/**
 * A case, as a generator that yields wherever it may have to pause. Once it has made a promise, even a step that
 * seems to touch none gets a task: Node's hooks do not tell when one is resolved with another.
 */
export type Steps<T> = Generator<Pause, T, void>;

/** What resumes a case. */
export type Stepper<T> = Pick<Steps<T>, 'next'>;

/** The steps of some parts of a case, one after another. With `yield*`, each step would resume two generators. */
export function inSequence<T>(parts: readonly Steps<void>[], last: Steps<T>): Stepper<T> {
  let index = 0;
  return {
    next() {
      for (; index < parts.length; index++) {
        const step = parts[index].next();
        if (!step.done) return step;
      }
      return last.next();
    },
  };
}

/** About how many timers fire in the time of one wait for real work. */
const FIRINGS_PER_WAIT = 100;

/** Runs a case at once, without waiting for promises. */
export function runStepsSync<T>(patches: CasePatches, steps: Stepper<T>): T {
  patches.toggle();
  try {
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      patches.clock.runMicrotasks();
    }
  } finally {
    patches.toggle();
  }
}

/** Runs a case when its turn comes, and lets promises settle after each of its steps. */
export function runStepsAsync<T>(prepare: () => [CasePatches, Stepper<T>]): Promise<T> {
  return afterEarlierCases(
    () => new Promise((resolve, reject) => new StepLoop(...prepare(), resolve, reject).resume()),
  );
}

/** Runs a case in real tasks. RxJS is given back between batches of them, which is when other tests and real timers run. */
class StepLoop<T> {
  /** The cases that are started inside this one. */
  private readonly inner = new Turns();
  private turnsAside = this.inner;
  private hasClock = false;
  private stopFollowing: (() => void) | undefined = undefined;
  // The task that runs a step may have been started for another case.
  private readonly nextStep = inThisContext(() => this.steps.next(), undefined);

  constructor(
    private readonly patches: CasePatches,
    private readonly steps: Stepper<T>,
    private readonly resolve: (result: T) => void,
    private readonly reject: (error: unknown) => void,
  ) {}

  resume(): void {
    runInPieces(isLastOfBatch => this.runPiece(isLastOfBatch));
  }

  /** Tells whether the case goes on in the next task. */
  private runPiece(isLastOfBatch: boolean): boolean {
    const { work, clock } = this.patches;
    if (this.inner.waiting > 0) {
      this.resumeAfter(this.inner.last);
      return false;
    }
    if (work.isPending) {
      this.waitForRealWork();
      return false;
    }
    this.stopFollowing?.();
    this.stopFollowing = undefined;
    this.holdClock(!isLastOfBatch);
    if (isLastOfBatch || work.deliver()) return true;
    if (work.endWait()) clock.firings += FIRINGS_PER_WAIT;
    try {
      const step = this.nextStep();
      if (step.done) this.resolve(step.value);
      else if (step.value === undefined) return true;
      else if (typeof step.value === 'function') this.resumeAfter(step.value());
      else {
        this.resumeAfterOwn(step.value);
        return false;
      }
    } catch (error) {
      this.reject(error);
    }
    this.holdClock(false);
    return false;
  }

  private waitForRealWork(): void {
    // These promises must count as the case's own, or they would take the clock from its callbacks.
    this.holdClock(true);
    this.resumeAfterOwn(this.patches.work.wait());
    this.holdClock(false);
  }

  private resumeAfter(promise: Promise<unknown>): void {
    void promise.then(() => this.resume());
  }

  /** The same, and meanwhile the case has the clock during its own callbacks. */
  private resumeAfterOwn(promise: Promise<unknown>): void {
    // Patches come off in the reverse order, so they stay on under a case inside this one.
    this.stopFollowing ??= this.patches.callbacks.follow(isOwn => this.inner.waiting === 0 && this.holdClock(isOwn));
    this.resumeAfter(promise);
  }

  private holdClock(wanted: boolean): void {
    if (this.hasClock === wanted) return;
    this.hasClock = wanted;
    this.patches.toggle();
    const { turnsAside } = this;
    this.turnsAside = turnsNow.current;
    turnsNow.current = turnsAside;
  }
}
