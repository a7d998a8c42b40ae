import type { Coverage } from '../../logic/evaluation/coverage.js';
import { warning, type Warning } from '../../warnings/warning.js';

/** `unused-formula`, for the formulas that a binder built and never used. */
export function unusedFormulas(coverage: Coverage): Warning[] {
  const cure = 'Use everyRecord, someRecord, and or or in place of every, some, && and ||.';
  return coverage.unusedFormulas
    .problems()
    .map(({ sentence, place }) => warning('unused-formula', sentence, cure, place));
}
