import { outOfRange } from '../../arguments/checks.js';

/** All that a fake may do is drawn before its case runs, and a check keeps some cases. At this size that takes hundreds of megabytes. */
const MOST_STEPS = 100_000;

/** Throws if one of these options asks for more calls, messages or callers than a case can hold. */
export function checkCounts(owner: string, counts: Readonly<Record<string, number | undefined>>): void {
  for (const [option, count = 0] of Object.entries(counts))
    if (count > MOST_STEPS)
      outOfRange(
        `${owner}: ${option}`,
        `at most ${MOST_STEPS.toLocaleString('en-US')}`,
        count,
        'They are all drawn before each case runs, so give no more than the subject needs, or leave the option out.',
      );
}
