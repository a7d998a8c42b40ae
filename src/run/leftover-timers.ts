import type { Steps } from '../clock/real-work/step-loop.js';
import { warnOfLeakedTimers } from './warnings/leaked-timer.js';
import type { CaseState } from './state/create-state.js';

/** A timer that is over this soon after the teardown is no leak. */
const GRACE_MS = 60_000;
const MOST_FIRINGS = 2000;

/** Lets the timers that a case has left behind run out, and warns of those that do not. */
export function* runOut({
  clock,
  warnings,
  steps,
  realTime,
}: Pick<CaseState, 'clock' | 'warnings' | 'steps' | 'realTime'>): Steps<void> {
  const { queue } = clock;
  const [end, lastFiring] = [clock.frame + GRACE_MS, clock.firings + MOST_FIRINGS];
  realTime.allow(true);
  while (queue.countOfSubject > 0 && clock.nextDue <= end && clock.firings < lastFiring) {
    steps.reset();
    try {
      clock.runNext();
    } catch {
      // The verdict has been given.
    }
    yield;
  }
  warnOfLeakedTimers(warnings, queue.ofSubject);
}
