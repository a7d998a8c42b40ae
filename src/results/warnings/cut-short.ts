import type { Node } from '../../logic/syntax/formula.js';
import { duration } from '../../printing/duration.js';
import type { Trace } from '../../run/trace.js';
import { likelyRemark, remark, warning, type Doubt, type Warning } from '../../warnings/warning.js';
import { vocabularyOf } from '../spoiling/vocabulary.js';

function watchCutShort(subject: string, { truth, watch, settings }: Trace): [cause: string, cure: string] {
  const { awaitedMs, isExact } = watch!;
  const { drains } = settings.mode;
  if (drains && truth === 'false')
    return [
      `${subject} given up after its windows and time-outs had drained.`,
      'If what is missing would have come later still, set watchFor.',
    ];
  if (drains && awaitedMs !== undefined)
    return [
      `${subject} cut short while a window, time-out or timer of ${duration(awaitedMs)} was pending, which is beyond the budget of batches.`,
      'Test with a shorter one, or say how long to run on with watchFor.',
    ];
  if (truth === 'false')
    return [
      `${subject} given up, since the subject never rests and had only routine timers left.`,
      'If what is missing would have come later still, set watchFor.',
    ];
  if (awaitedMs !== undefined)
    return [
      `${subject} cut short while a timer of ${duration(awaitedMs)} was pending, which is too far off beside the subject's periodic timers.`,
      'Give the property a deadline with within, or say how long to watch with watchFor.',
    ];
  return truth === 'inconclusive'
    ? [
        `${subject} cut short with a deadline still pending.`,
        `Shorten the deadline${isExact ? '' : ', or say how long to watch with watchFor'}.`,
      ]
    : [`${subject} cut short before the end of watchFor.`, 'Raise maxBusyTicks or maxQuietTicks, or leave them out.'];
}

/** `cut-short`. The subject of its sentence is given, since it may be about one case or several. */
export function cutShort(subject: string, trace: Trace): Warning {
  if (trace.watch?.neverRested) return warning('cut-short', ...watchCutShort(subject, trace));
  if (trace.hasInputLeft)
    return warning(
      'cut-short',
      `${subject} cut short in a long pause of the input, by a repeating timer that the trial runs never started.`,
      'Give the generators a maxGap, or make the value that starts the timer more likely.',
    );
  const cause = `${subject} cut short with timers or deadlines still pending, so what came later went unchecked.`;
  return warning(
    'cut-short',
    cause,
    "If the subject is endless, pass quietTicks: 'forever' or a number; else raise maxBusyTicks.",
  );
}

/** The cause and the cure, where a formula that takes the time was followed for only so many milliseconds at rest. */
const silenceCutShort = (ms: number): [cause: string, cure: string] => [
  `The formula takes the time, so it was followed for only ${duration(ms)} after your code came to rest.`,
  'For a later moment, use a timeout such as { ms: 60_000 } in place of the time, or raise maxQuietTicks.',
];

/** The remark on such a formula. It is unlikely if the formula's source shows that all its durations are shorter. */
export function silenceCutShortRemark(formula: Node, ms: number): Doubt[] {
  if (ms === Infinity) return [];
  const isShorter = vocabularyOf(formula)?.numbers.every(number => number < ms);
  return [(isShorter ? remark : likelyRemark)('cut-short', ...silenceCutShort(ms))];
}

/** The same as a warning, for a case that it has left false or inconclusive. */
export function silenceCutShortWarning({ watchedSilence, truth, settings }: Trace): Warning[] {
  if (watchedSilence === undefined || truth === 'true') return [];
  return [warning('cut-short', ...silenceCutShort(watchedSilence * settings.tickMs))];
}
