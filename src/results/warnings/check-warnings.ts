import type { Node } from '../../logic/syntax/formula.js';
import { plural } from '../../printing/print.js';
import type { Trace } from '../../run/trace.js';
import { situationsOf, type CheckOptions } from '../../search/check-options.js';
import type { Runner } from '../../search/runner.js';
import type { Doubt, Warning } from '../../warnings/warning.js';
import { cannotFail } from './cannot-fail.js';
import { cutShort, silenceCutShortRemark, silenceCutShortWarning } from './cut-short.js';
import { deadlineNotReached } from './deadline-not-reached.js';
import { firstTickOnly } from './first-tick-only.js';
import { mostlyInconclusive, partsInconclusive } from './mostly-inconclusive.js';
import { noMoves } from './no-moves.js';
import { noOutput } from './no-output.js';
import { oneEventAtATime } from './one-event-at-a-time.js';
import { readDoubts } from './read-doubts.js';
import { timerNotReached } from './timer-not-reached.js';
import { unchangingOutputs } from './unchanging-output.js';
import { unsubscribedInputs } from './unsubscribed-input.js';
import { unusedFakes } from './unused-fake.js';
import { unusedFormulas } from './unused-formula.js';
import { vacuous } from './vacuous.js';

/** Allowing these spares the formula a second evaluation. */
const READ_CODES = ['unknown-field', 'constant-condition'];

/** The warnings about one case. */
export function caseWarnings(trace: Trace): Warning[] {
  return [
    ...(trace.cut ? [cutShort('This case was', trace)] : silenceCutShortWarning(trace)),
    ...[...trace.caseWarnings.values()].map(word => word()),
  ];
}

/** The warnings and remarks about a check in which no case failed, in the order of its report. */
export function checkWarnings(runner: Runner, formula: Node, options: CheckOptions): Doubt[] {
  const doubts = doubtsFromCases(runner, formula, options);
  // A warning says more.
  if (doubts.some(({ isRemark }) => !isRemark) || options.allow?.includes('cannot-fail')) return doubts;
  const { remarks, canFail } = cannotFail(formula, runner.statistics);
  // Where the formula can fail, a field that is missing is probably optional.
  const others = doubts.map(each => (canFail && each.code === 'unknown-field' ? { ...each, isLikely: false } : each));
  return [...unchangingOutputs(runner.statistics, formula), ...remarks, ...others];
}

function doubtsFromCases(runner: Runner, formula: Node, options: CheckOptions): Doubt[] {
  const { statistics, factory } = runner;
  const { coverage, longestInput, cut, lastCut } = statistics;
  const inconclusive = [
    ...mostlyInconclusive(statistics),
    ...(factory.settings.mode.drains ? partsInconclusive(statistics) : []),
  ];
  return [
    ...(options.vacuous === 'ignore'
      ? []
      : [...vacuous(statistics), ...firstTickOnly(formula, coverage, longestInput)]),
    ...unusedFormulas(coverage),
    ...oneEventAtATime(coverage),
    ...(READ_CODES.every(code => options.allow?.includes(code))
      ? []
      : readDoubts(statistics, formula, situationsOf('check', options))),
    ...((options.inconclusive ?? 'auto') === 'auto' ? inconclusive : []),
    ...noOutput(statistics, formula),
    ...unsubscribedInputs(statistics),
    ...noMoves([...statistics.movesMade].filter(([name]) => statistics.subscribedInputs.has(name))),
    ...unusedFakes(runner, formula),
    ...statistics.suspicions.doubts,
    ...timerNotReached(statistics, factory),
    ...(lastCut ? [cutShort(plural(cut, 'case was', 'cases were'), lastCut)] : []),
    ...silenceCutShortRemark(formula, statistics.watchedSilence),
    ...[...statistics.caseWarnings.values()].map(word => word()),
    ...deadlineNotReached(statistics),
  ];
}
