import { shared } from '../../host/platform.js';

/** Cases that take turns with RxJS's one clock: those at the top level, or those started inside one case. */
export class Turns {
  /** Settles when the last of them is over. */
  last: Promise<unknown> = Promise.resolve();
  /** How many are running, or are yet to run. */
  waiting = 0;
}

/** The turns that a case takes if it is started now. */
export const turnsNow = shared('turns', { current: new Turns() });

/** Runs a case once those before it are over. */
export function afterEarlierCases<T>(run: () => Promise<T>): Promise<T> {
  const turns = turnsNow.current;
  turns.waiting++;
  const result = turns.last.then(run);
  const leave = (): number => turns.waiting--;
  turns.last = result.then(leave, leave);
  return result;
}
