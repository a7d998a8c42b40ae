import { isScript, kindOfFake } from '../fakes/fake-kinds.js';
import { toSparse } from '../prefix/sparse.js';
import { inputEntries } from '../run/named-inputs.js';
import type { Trace } from '../run/trace.js';

/** The least and the greatest of some numbers. */
export interface Extent {
  min: number;
  max: number;
}

/** What the cases covered of one input. Durations are in milliseconds; a field is absent if there were none. */
export interface Covered {
  /** The records of a stream in a case, and the time between two of them. */
  events?: Extent;
  gaps?: Extent;
  /** The calls that were made to a fake in a case, how many of them failed, and their latencies. */
  calls?: Extent;
  failures?: Extent;
  latencies?: Extent;
  /** How many of a fake's calls were cancelled in a case, and the most that were open at once. */
  cancellations?: Extent;
  open?: Extent;
  /** The messages that a fake sent in a case. */
  messages?: Extent;
  /** The faults of a clock in a case, and the sizes of its jumps, in either direction, and of its holds. */
  faults?: Extent;
  jumps?: Extent;
  holds?: Extent;
}

/** What `explore` learnt about a subject, and what it tried. */
export interface Explored {
  /** The durations of the subject's timers, and those after which it acts differently without one, in milliseconds. */
  durations: number[];
  /** For each named input, or under `input` for a single one. */
  ranges: Record<string, Covered>;
  /** The durations of the subject's timers that were longer than every gap, if it has any. */
  longTimers?: number[];
}

function widen(covered: Covered, what: keyof Covered, value: number): void {
  const extent = (covered[what] ??= { min: value, max: value });
  if (value < extent.min) extent.min = value;
  if (value > extent.max) extent.max = value;
}

/** Widens the ranges by what the input of one case had before some tick. */
export function cover(ranges: Explored['ranges'], trace: Trace, end = Infinity): void {
  const { input, callsMade, tallies } = trace;
  const { tickMs } = trace.settings;
  for (const [name = 'input', part] of inputEntries(input)) {
    const covered = (ranges[name] ??= {});
    if (isScript(part)) {
      const kind = kindOfFake(part);
      const { counts, durations } = kind.measure(part, callsMade[name], end);
      for (const { tally, opens } of Object.values(kind.events)) {
        if (tally) widen(covered, tally, tallies[name][tally]);
        if (opens === 1) widen(covered, 'open', tallies[name].open);
      }
      let counted: keyof typeof counts, timed: keyof typeof durations;
      for (counted in counts) widen(covered, counted, counts[counted]!);
      for (timed in durations) for (const ticks of durations[timed]!) widen(covered, timed, ticks * tickMs);
      continue;
    }
    const { ticks, batches: all } = toSparse(name, part);
    const batches = all.filter((_, index) => ticks[index] < end);
    widen(
      covered,
      'events',
      batches.reduce((count, { length }) => count + length, 0),
    );
    batches.forEach(({ length }, index) => {
      if (length > 1) widen(covered, 'gaps', 0);
      if (index > 0) widen(covered, 'gaps', (ticks[index] - ticks[index - 1]) * tickMs);
    });
  }
}

/** The timers that are longer than every gap. Without any gaps there are none. */
export function timersBeyond(ranges: Explored['ranges'], timers: readonly number[]): number[] {
  const gaps = Object.values(ranges).flatMap(covered => covered.gaps?.max ?? []);
  return gaps.length > 0 ? timers.filter(ms => gaps.every(gap => ms > gap)) : [];
}

/** Whether a case has no gap, and made no call, that is longer than the ranges have. */
export function staysWithin(ranges: Explored['ranges'], trace: Trace): boolean {
  const own: Explored['ranges'] = {};
  cover(own, trace);
  return Object.entries(own).every(([name, covered]) =>
    (['gaps', 'latencies'] as const).every(what => (covered[what]?.max ?? 0) <= (ranges[name]?.[what]?.max ?? 0)),
  );
}
