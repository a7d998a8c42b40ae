import type { Timer, TimerQueue } from '../clock/virtual-time/timer-queue.js';
import { decidingAtEnd, needsOneInstant } from '../logic/evaluation/residual.js';
import { FALSE, TRUE } from '../logic/syntax/formula.js';
import { drainEnd } from './drain.js';
import type { EarlyEnding } from './length.js';
import type { VerdictSoFar } from './stop-policy.js';
import type { Stop } from './stop.js';
import type { InputCounts } from './work-meter.js';

/** For a verdict that is not true: whether silence from here on would make it false, at once or at a deadline. */
function isUnmet({ levelAtEnd, residual }: VerdictSoFar): boolean {
  if (residual === undefined) return false;
  return levelAtEnd === FALSE || decidingAtEnd(residual).some(({ node, negated }) => needsOneInstant(node, negated));
}

const isPendingInput = ({ isInput, cancelled }: Timer): boolean => isInput && !cancelled;

/** Finds the first moment at which a case might fail, if its input ended there. */
export class EarlyEndFinder {
  found: Stop['earlyEnd'] = undefined;

  constructor(
    private readonly queue: TimerQueue,
    private readonly input: InputCounts,
    private readonly ending: EarlyEnding,
    private readonly drains: boolean,
  ) {}

  /** Looks at the moment before a tick. */
  look(tick: number, verdict: VerdictSoFar): void {
    const { queue, input } = this;
    const isEnd =
      !this.found &&
      tick > this.ending.from &&
      (tick < input.inputTicks || queue.all.some(isPendingInput)) &&
      verdict.levelAtEnd !== TRUE &&
      (!this.drains || tick >= drainEnd(input)) &&
      queue.all.every(timer => this.isIdle(timer)) &&
      isUnmet(verdict);
    if (isEnd) this.found = { tick: tick - 1, actionsTaken: input.actionsTaken };
  }

  private isIdle({ cancelled, runs, use, delay, isInput }: Timer): boolean {
    return cancelled || runs > 0 || isInput || (use !== undefined && this.ending.periods.includes(delay));
  }
}
