import { inMacrotasks } from './macrotasks.js';
import type { Takeover } from './takeover.js';

/** A case, as a generator that yields wherever promises should get the chance to settle. */
export type Steps<T> = Generator<void, T, void>;

/** Cases that take turns with RxJS's one clock: those at the top level, or those started inside one case. */
interface Turns {
  last: Promise<unknown>;
  waiting: number;
}

const newTurns = (): Turns => ({ last: Promise.resolve(), waiting: 0 });

// Reached through globalThis, so that both builds of the package take turns with each other;
// and through a function, since jest dismantles the objects on globalThis when a test file ends.
const own = { current: newTurns() };
const shared = ((globalThis as unknown as Record<symbol, () => typeof own>)[Symbol.for('rxjs-ltl.turns')] ??= () =>
  own)();

const FIRST_BURST = 20;
const LONGEST_BURST = 160;

/** Runs a case at once, without waiting for promises. */
export function driveSync<T>(takeover: Takeover, steps: Steps<T>): T {
  takeover.toggle();
  try {
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
    }
  } finally {
    takeover.toggle();
  }
}

/** Runs a case when its turn comes, and lets promises settle after each of its steps. */
export function driveAsync<T>(prepare: () => [Takeover, Steps<T>]): Promise<T> {
  const turns = shared.current;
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
    [shared.current, aside] = [aside, shared.current];
  };
  return new Promise((resolve, reject: (error: Error) => void) => {
    const burst = (count: number, holding: boolean): void => {
      let over = false;
      inMacrotasks(count, index => {
        if (over) return;
        if (index === 0 && !holding) toggle();
        over = true;
        if (inner.waiting > 0) return void inner.last.then(() => burst(count, true));
        if (index === count - 1) {
          toggle();
          return burst(Math.min(2 * count, LONGEST_BURST), false);
        }
        try {
          const step = steps.next();
          over = step.done === true;
          if (step.done) resolve(step.value);
        } catch (error) {
          reject(error as Error);
        }
        if (over) toggle();
      });
    };
    burst(FIRST_BURST, false);
  });
}
