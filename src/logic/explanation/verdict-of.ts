import type { Evaluator } from '../evaluation/evaluator.js';
import { blame } from '../evaluation/trail.js';
import { strays } from '../syntax/strays.js';
import { causeOf, momentOf } from './cause.js';
import type { Verdict } from './verdict.js';

const MOST_UNFINISHED = 20;

/** The verdict if the word ends now. It marks the trails, so the evaluator should read no further. */
export function verdictOf(evaluator: Evaluator): Verdict {
  const { truth: value, consumed, root, timed } = evaluator;
  strays.built = false;
  if (value === 'true' || consumed === 0) return { value, consumed };
  const unfinished = evaluator.unfinished.slice(0, MOST_UNFINISHED).map(({ trail }) => trail);
  // The oldest is blamed last, so that it is the one that the cause leads to.
  for (const trail of unfinished.reverse()) blame(trail);
  const cause = causeOf(root.blamed!, { timed, unfinished: new Set(unfinished) });
  return { value, consumed, at: momentOf(evaluator.oracle.at, timed), ended: !evaluator.solved, cause };
}
