import { formatNode } from '../../logic/syntax/format.js';
import { plural } from '../../printing/print.js';
import type { CheckStatistics } from '../../search/check-statistics.js';
import { warning, type Warning } from '../../warnings/warning.js';

const LONGEST_PART = 200;

/** A sentence for each part of an `and` that the true parts beside it would hide. */
export function undecidedParts({ coverage }: CheckStatistics): string[] {
  return coverage.undecidedParts.map(
    part => `\`${formatNode(part, LONGEST_PART)}\` was left undecided by every case that triggered it.`,
  );
}

/** `mostly-inconclusive` for such parts. */
export function partsInconclusive(statistics: CheckStatistics): Warning[] {
  const cure = "Shorten its deadline, let the cases run on for longer, or pass inconclusive: 'pass'.";
  return undecidedParts(statistics).map(cause => warning('mostly-inconclusive', cause, cure));
}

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
