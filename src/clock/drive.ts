import { shared } from '../values/host.js';
import { macrotasks } from './macrotasks.js';
import type { Takeover } from './takeover.js';

/**
 * A case, as a generator that yields wherever promises should get the chance to settle.
 * If it yields a promise, it is resumed after that, and keeps the clock meanwhile. For a function that
 * returns a promise, it gives the clock back meanwhile.
 */
export type Steps<T> = Generator<void | Promise<void> | (() => Promise<void>), T, void>;

/** Cases that take turns with RxJS's one clock: those at the top level, or those started inside one case. */
interface Turns {
  last: Promise<unknown>;
  waiting: number;
}

const newTurns = (): Turns => ({ last: Promise.resolve(), waiting: 0 });
const turnsNow = shared('turns', { current: newTurns() });

const FIRST_BURST = 28;
const LONGEST_BURST = 160;

/** Runs a case at once, without waiting for promises. */
export function driveSync<T>(takeover: Takeover, steps: Steps<T>): T {
  takeover.toggle();
  try {
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      takeover.clock.runMicrotasks();
    }
  } finally {
    takeover.toggle();
  }
}

/** Tells a case that nobody wants its result any more. */
export interface Cancellation {
  readonly cancelled: boolean;
}

/** Runs a case when its turn comes, and lets promises settle after each of its steps. */
export function driveAsync<T>(prepare: () => [Takeover, Steps<T>]): Promise<T> {
  const turns = turnsNow.current;
  turns.waiting++;
  const result = turns.last.then(() => driveInBursts(...prepare()));
  const leave = (): number => turns.waiting--;
  turns.last = result.then(leave, leave);
  return result;
}

/** RxJS is given back between bursts, which is when other tests and real timers run. */
function driveInBursts<T>(takeover: Takeover, steps: Steps<T>): Promise<T> {
  const inner = newTurns();
  let aside = inner;
  const toggle = (): void => {
    takeover.toggle();
    [turnsNow.current, aside] = [aside, turnsNow.current];
  };
  return new Promise((resolve, reject: (error: Error) => void) => {
    const burst = (count: number, holding: boolean): void => {
      let over = false;
      macrotasks.inTurn(count, index => {
        if (over) return;
        over = true;
        if (index === 0 && !holding) toggle();
        if (inner.waiting > 0) return void inner.last.then(() => burst(count, true));
        if (index === count - 1) {
          toggle();
          return burst(Math.min(2 * count, LONGEST_BURST), false);
        }
        try {
          const step = steps.next();
          if (step.done) resolve(step.value);
          else if (typeof step.value === 'function') void step.value().then(() => burst(FIRST_BURST, false));
          else if (step.value) return void step.value.then(() => burst(FIRST_BURST, true));
          else over = false;
        } catch (error) {
          reject(error as Error);
        }
        if (over) toggle();
      });
    };
    burst(FIRST_BURST, false);
  });
}
