import type { Timer, TimerQueue } from '../clock/virtual-time/timer-queue.js';
import { decidingAtEnd, needsOneInstant } from '../logic/evaluation/residual.js';
import { FALSE, TRUE } from '../logic/syntax/formula.js';
import { drainEnd } from './drain.js';
import type { EarlyEnding } from './length.js';
import type { StopPolicy, VerdictSoFar } from './stop-policy.js';
import type { Stop } from './stop.js';
import type { InputCounts } from './work-meter.js';

/** Whether silence from here on would make the verdict false, at once or at a deadline. */
function isUnmet({ levelAtEnd, residual }: VerdictSoFar): boolean {
  if (levelAtEnd === TRUE || residual === undefined) return false;
  return levelAtEnd === FALSE || decidingAtEnd(residual).some(({ node, negated }) => needsOneInstant(node, negated));
}

/** A policy that also notes the first moment at which the case might fail, if its input ended there. */
export function notingEarlyEnd(
  policy: StopPolicy,
  queue: TimerQueue,
  input: InputCounts,
  { from, periods }: EarlyEnding,
  drains: boolean,
): StopPolicy {
  let earlyEnd: Stop['earlyEnd'];
  const isIdle = ({ cancelled, runs, use, delay, isInput }: Timer): boolean =>
    cancelled || runs > 0 || isInput || (use !== undefined && periods.includes(delay));
  const hasInputLeft = (tick: number): boolean =>
    tick < input.inputTicks || queue.all.some(timer => timer.isInput && !timer.cancelled);
  return {
    noteSetUp: () => policy.noteSetUp?.(),
    noteTick: (tick, timerFired, isEventful) => policy.noteTick(tick, timerFired, isEventful),
    ticksFrom(tick, verdict) {
      if (
        !earlyEnd &&
        tick > from &&
        verdict.levelAtEnd !== TRUE &&
        (!drains || tick >= drainEnd(input)) &&
        queue.all.every(isIdle) &&
        hasInputLeft(tick) &&
        isUnmet(verdict)
      )
        earlyEnd = { tick: tick - 1, actionsTaken: input.actionsTaken };
      return policy.ticksFrom(tick, verdict);
    },
    stopAt: (tick, isDecided) => ({ ...policy.stopAt(tick, isDecided), earlyEnd }),
  };
}
