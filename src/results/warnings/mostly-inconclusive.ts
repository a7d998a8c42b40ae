import { plural } from '../../printing/print.js';
import type { CheckStatistics } from '../../search/check-statistics.js';
import { warning, type Warning } from '../../warnings/warning.js';

/** `mostly-inconclusive`. */
export function mostlyInconclusive({ counts, total, undecided, hadMeaningfulPass }: CheckStatistics): Warning[] {
  // For those that a watch left undecided, `cut-short` has the cause and the cure.
  if (counts.inconclusive === undecided || (hadMeaningfulPass && 2 * counts.inconclusive <= total)) return [];
  const rest = hadMeaningfulPass ? '' : ', and the others exercised nothing';
  const cause = `${counts.inconclusive} of ${plural(total, 'case')} ended before the formula was decided${rest}.`;
  return [
    warning('mostly-inconclusive', cause, "Add quietTicks, generate longer streams, or pass inconclusive: 'pass'."),
  ];
}
