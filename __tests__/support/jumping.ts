import { JumpingEvaluator } from '../../src/logic/evaluation/optimisations/jump';

export const LIMITS = { history: 1e6, maxPending: 1e4 };

/** The evaluator after a word of `[letter, length]` stretches. */
export function jumping(formula, stretches, tickMs = 1, coverage?) {
  const evaluator = new JumpingEvaluator(formula, LIMITS, tickMs, coverage);
  let end = 0;
  for (const [letter, length] of stretches) {
    end += length;
    while (!evaluator.solved && evaluator.consumed < end) evaluator.repeat(letter, end - evaluator.consumed);
  }
  return evaluator;
}
