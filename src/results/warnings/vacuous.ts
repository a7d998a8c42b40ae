import type { FormulaProblem } from '../../logic/evaluation/formula-problem.js';
import type { CheckStatistics } from '../../search/check-statistics.js';
import { warning, type Warning } from '../../warnings/warning.js';

/** The parts of the formula that no case exercised. */
export function vacuities({ coverage, longestWord }: CheckStatistics): FormulaProblem[] {
  return [
    ...(longestWord === 0 ? [{ sentence: 'No case had any letter.', place: undefined }] : []),
    ...coverage.unexercised(),
    ...coverage.waivedRules.problems(),
  ];
}

/** `vacuous`. */
export function vacuous(statistics: CheckStatistics): Warning[] {
  const cure = "That part was not tested: make the generator reach it, or pass vacuous: 'ignore'.";
  return vacuities(statistics).map(({ sentence, place }) => warning('vacuous', sentence, cure, place));
}
