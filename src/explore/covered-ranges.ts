import { isScript, kindOfFake, type Script } from '../fakes/fake-kinds.js';
import { UNBOUNDED } from '../host/fast-globals.js';
import { toSparse, type Sparse } from '../prefix/sparse.js';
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

function include(extent: Extent, value: number): void {
  if (value < extent.min) extent.min = value;
  if (value > extent.max) extent.max = value;
}

function extentOf(values: readonly number[]): Extent {
  const extent = { min: values[0], max: values[0] };
  for (let index = 1; index < values.length; index++) include(extent, values[index]);
  return extent;
}

function widen(covered: Covered, what: keyof Covered, value: number): void {
  include((covered[what] ??= { min: value, max: value }), value);
}

function widenBy(covered: Covered, what: keyof Covered, { min, max }: Extent, unit: number): void {
  widen(covered, what, min * unit);
  widen(covered, what, max * unit);
}

function coverFake(covered: Covered, name: string, script: Script, trace: Trace, end: number): void {
  const kind = kindOfFake(script);
  const { counts, durations } = kind.measure(script, trace.callsMade[name], end);
  const tallies = trace.tallies[name];
  for (const event in kind.events) {
    const { tally, opens } = kind.events[event];
    if (tally) widen(covered, tally, tallies[tally]);
    if (opens === 1) widen(covered, 'open', tallies.open);
  }
  let counted: keyof typeof counts, timed: keyof typeof durations;
  for (counted in counts) widen(covered, counted, counts[counted]!);
  for (timed in durations) {
    const all = durations[timed]!;
    if (all.length > 0) widenBy(covered, timed, extentOf(all), trace.settings.tickMs);
  }
}

function coverStream(covered: Covered, { ticks, batches }: Sparse<unknown>, tickMs: number, end: number): void {
  const gaps = { min: UNBOUNDED, max: -1 };
  let events = 0;
  for (let index = 0; index < batches.length && ticks[index] < end; index++) {
    events += batches[index].length;
    if (batches[index].length > 1) include(gaps, 0);
    if (index > 0) include(gaps, ticks[index] - ticks[index - 1]);
  }
  widen(covered, 'events', events);
  if (gaps.max >= 0) widenBy(covered, 'gaps', gaps, tickMs);
}

/** Widens the ranges by what the input of one case had before some tick. */
export function cover(ranges: Explored['ranges'], trace: Trace, end = UNBOUNDED): void {
  for (const [name = 'input', part] of inputEntries(trace.input)) {
    const covered = (ranges[name] ??= {});
    if (isScript(part)) coverFake(covered, name, part, trace, end);
    else coverStream(covered, toSparse(name, part), trace.settings.tickMs, end);
  }
}

/** The ranges that take in all of these. */
export function joinRanges(...all: Explored['ranges'][]): Explored['ranges'] {
  const joined: Explored['ranges'] = {};
  for (const [name, covered] of all.flatMap(ranges => Object.entries(ranges))) {
    joined[name] ??= {};
    for (const what of Object.keys(covered) as (keyof Covered)[]) widenBy(joined[name], what, covered[what]!, 1);
  }
  return joined;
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
