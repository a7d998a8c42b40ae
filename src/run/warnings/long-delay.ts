import { duration } from '../../printing/duration.js';
import { warning, type Warning } from '../../warnings/warning.js';

/** What is wrong with a delay of 2³¹ ms or more, and its cure. */
export function overflowOf(ms: number): [cause: string, cure: string] {
  return [
    `Real runtimes fire a delay of ${duration(ms)} at once, since it is over 24.8 days.`,
    'Chain shorter timers, or use NEVER.',
  ];
}

/** `long-delay`. */
export const longDelay = (ms: number, place: Error): Warning => warning('long-delay', ...overflowOf(ms), place);
