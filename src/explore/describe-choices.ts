import type { Draft } from '../drafts/draft.js';
import type { Origin } from '../drafts/origin.js';
import { isStream, toSparse } from '../prefix/sparse.js';
import { duration } from '../printing/duration.js';
import { inputEntries } from '../run/named-inputs.js';
import type { Trace } from '../run/trace.js';
import { cover, type Covered, type Explored, type Extent } from './covered-ranges.js';

/** How long a subject that does not rest was watched, in words. */
export function describeWatched({ min, max }: Extent, drains: boolean): string {
  const length = min === max ? duration(max) : `${duration(min)} to ${duration(max)}`;
  if (drains) return `The cases ran on for ${length} after their input.`;
  return `The subject did not rest, and was watched for ${length} after its input. What it began in the second half of a watch could stay unfinished.`;
}

/** The longest gap and latency that a case has, in milliseconds. The waits before its first record and its ending are gaps. */
function longestIn(trace: Trace): [gap: number, latency: number] {
  const ranges: Explored['ranges'] = {};
  cover(ranges, trace);
  const waits = inputEntries(trace.input).flatMap(([, part]) => {
    if (!isStream(part)) return [];
    const { ticks, length } = toSparse('The input', part);
    return [ticks[0] ?? 0, length - 1 - (ticks.at(-1) ?? 0)].map(each => each * trace.settings.tickMs);
  });
  const longest = (what: keyof Covered): number[] => Object.values(ranges).map(covered => covered[what]?.max ?? 0);
  return [Math.max(0, ...waits, ...longest('gaps')), Math.max(0, ...longest('latencies'))];
}

/** The longest gap within an answer that no `maxGap` bounds and no `minGap` demands, in ticks. */
function longestAnswerGap(drafts: readonly Draft[]): number {
  let longest = 0;
  for (const { spec, steps } of drafts)
    for (const { detail } of spec.answerGaps ? steps : [])
      for (const ticks of (detail?.value as { gaps?: number[] } | undefined)?.gaps ?? [])
        if (ticks > spec.answerGaps!.min) longest = Math.max(longest, ticks);
  return longest;
}

/** The notes about what a counterexample rests on that `explore` chose, with the options that would rule it out. */
export function describeChoices({ recording, timersFirst, strategy }: Origin, tickMs: number, trace: Trace): string[] {
  const longestOf = (roles: readonly Draft['spec']['role'][]): number =>
    recording.drafts
      .filter(({ spec }) => roles.includes(spec.role) && spec.ticks.open)
      .flatMap(({ spec, steps }) => steps.map(({ ticks }) => (ticks > spec.ticks.min ? ticks : 0)))
      .reduce((longest, ticks) => Math.max(longest, ticks), 0);
  const hasBurst = recording.drafts.some(
    ({ spec, steps }) =>
      spec.role === 'events' &&
      steps.slice(1).some(({ ticks, detail }) => ticks === 0 && (spec.usesGap?.(detail?.value) ?? true)),
  );
  // Once other parts of an input have shrunk, its drafts may have shrunk further than the recording has them.
  const [mostGap, mostLatency] = strategy === 'done' ? longestIn(trace) : [Infinity, Infinity];
  const gap = Math.min(mostGap, longestOf(['events', 'ending']) * tickMs);
  const latency = Math.min(mostLatency, longestOf(['calls']) * tickMs);
  const answerGap = Math.min(mostGap, longestAnswerGap(recording.drafts) * tickMs);
  const choices = [
    ...(gap > 0 ? [`a gap of ${duration(gap)} (minGap, maxGap)`] : hasBurst ? ['events in one tick (minGap)'] : []),
    ...(latency > 0 ? [`a latency of ${duration(latency)} (maxLatency)`] : []),
    ...(answerGap > 0 ? [`a gap of ${duration(answerGap)} within an answer (the fake's maxGap)`] : []),
    ...(timersFirst ? ['a timer that goes before an input of its tick (ties)'] : []),
  ];
  return choices.length > 0 ? [`explore chose ${choices.join(' and ')}. If that cannot happen, set the option.`] : [];
}
