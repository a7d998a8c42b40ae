import type * as fc from 'fast-check';
import { COUNTS_TICKS, checkWhole, outOfRange, wrongType } from '../arguments/checks.js';
import { checkTicks } from '../prefix/prefix.js';
import { isArray } from '../values/kinds.js';
import type { Part } from './part.js';

/** The numbers that a generator may draw. */
export interface Range {
  readonly min: number;
  /** The user's bound, or else the default one. */
  readonly max: number;
  /** Whether the user left the upper bound open, for `explore` to choose. */
  readonly open: boolean;
}

/** What the user asked of a generator of timed steps. */
export interface Spec {
  /** The steps are events after gaps, the gap before an ending, calls with latencies, records with delays, or a clock's faults after gaps. */
  readonly role: 'events' | 'ending' | 'calls' | 'delays' | 'faults';
  readonly count: Range;
  readonly ticks: Range & { readonly around: readonly number[] };
  /** Each event has a value. A call or a delayed record has one only if something goes wrong with it. */
  readonly values?: fc.Arbitrary<unknown>;
  /** Whether a value is now and then that of an earlier step. */
  readonly repeats?: boolean;
  /** The share of the calls or records with which something goes wrong, if the user said. */
  readonly faultRate?: number;
  /** For a fake whose faults are races: whether these latencies are those of its calls, or of what it pushes. */
  readonly races?: 'calls' | 'pushes';
  /** Whether the event with this detail waits for its gap. By default all do. */
  readonly usesGap?: (detail: unknown) => boolean;
  /** Set for a connection's messages and drops, whose gaps count only while the subject is connected. */
  readonly followsSubject?: boolean;
  /** Set for a user's moves, each of which starts where the last one led: the values to try in place of several. */
  readonly shortcuts?: readonly unknown[];
  /** What else each step has, if anything. It shrinks in its own way. */
  readonly details?: fc.Arbitrary<unknown>;
  /** Set if a detail may have the `gaps` within an answer, and the user gave no `maxGap`. A `maxLatency` closes their range. */
  readonly answerGaps?: Range;
  /** Within a `mergeMap`: the generator's own spec, of which this is a copy that can be refitted. */
  readonly source?: Spec;
}

/** A duration, and maybe a value, each with what it takes to shrink it. */
export interface Step {
  readonly ticks: number;
  /** What fast-check's integers know from earlier shrinks. */
  readonly ticksContext?: unknown;
  /** Set once shrinking has changed the duration. Only the first change may be upwards, to a round number. */
  readonly changed?: boolean;
  readonly value?: fc.Value<unknown>;
  readonly detail?: fc.Value<unknown>;
  /** The steps of a draft that share this number repeat one value. Each has a draw of its own, and they shrink together. */
  readonly repeatGroup?: number;
  /** Set once its value has been made anew: see `identityOf`. */
  readonly identity?: unknown;
}

/** The steps that one generator drew. Shrinking edits these, and the input is then built from them anew. */
export interface Draft {
  readonly spec: Spec;
  readonly steps: readonly Step[];
  /** The longest that a step may become. */
  readonly longest: number;
  /** Set if it was drawn within a `mergeMap`. */
  readonly part?: Part;
}

/** A step before its value is drawn. */
export interface Planned {
  readonly ticks: number;
  readonly hasValue: boolean;
  /** Called before its detail is drawn, so that the planner knows which step a duration is for. */
  readonly beforeDetail?: () => void;
}

/** What a duration within a step is for. A wait is on the scale of the latencies, and more often short. */
export type DurationUse = 'latency' | 'wait' | 'jump' | 'hold';

/** Decides the timing of one case's generators, in place of their defaults. */
export interface Planner {
  /** The longest gap that the case's generators can take, in ticks. */
  readonly longestGap: number;
  /** How often a caller that would stay is drawn again, so that in some cases most of them leave. */
  readonly redrawsOfLuck?: number;
  /** Told that the streams from here on will be built as arrays, so that their length has a cost. */
  noteDense(): void;
  /** Told of steps that their generator plans itself, whose durations may matter to the gaps of the others. */
  noteSpec(spec: Spec): void;
  /** The parts of one `mergeMap` share the events that one stream would get. */
  plan(spec: Spec, random: fc.Random, part?: Part): Planned[];
  /** A duration that is part of a step, such as how long a caller waits. */
  planDuration(use: DurationUse, ticks: Spec['ticks'], random: fc.Random): number;
}

/** More steps would not fit in a heap of 4 GB. */
const MOST_STEPS = 10_000_000;

function checkCount(what: string, count: number, least: number): number {
  if (checkWhole(what, count, least) <= MOST_STEPS) return count;
  return outOfRange(what, `at most ${MOST_STEPS.toLocaleString('en-US')}`, count, 'More would not fit in memory.');
}

/** Draws the detail of a planned step, if its generator has details. */
export function detailOf(
  { details }: Spec,
  { beforeDetail }: Planned,
  random: fc.Random,
  bias: number | undefined,
): Step['detail'] {
  beforeDetail?.();
  return details?.generate(random, bias);
}

/** Checks the user's bounds on a count. */
export function countRange(owner: string, min: number, max: number | undefined, defaultMax: number): Range {
  checkCount(`${owner}: the least length`, min, 0);
  const most = checkCount(`${owner}: the greatest length`, max ?? Math.min(defaultMax, MOST_STEPS), min);
  return { min, max: most, open: max === undefined };
}

/** Checks the user's bounds on a duration. By default it may be `defaultSpan` more than the least. */
export function tickRange(
  owner: string,
  noun: 'Gap' | 'Latency' | 'Delay',
  { min = 0, max, around = [] }: { min?: number; max?: number; around?: readonly number[] },
  defaultSpan: number,
): Spec['ticks'] {
  if (!isArray(around)) wrongType(`${owner}: around`, 'an array of durations in ticks', around);
  for (const duration of around) checkWhole(`${owner}: a duration in around`, duration, 0, COUNTS_TICKS);
  checkWhole(`${owner}: min${noun}`, min, 0, COUNTS_TICKS);
  const most = checkTicks(
    `${owner}: max${noun}`,
    max ?? Math.max(min + defaultSpan, ...around.map(ticks => 2 * ticks)),
    min,
  );
  if (around.some(ticks => ticks < min || ticks > most))
    outOfRange(`${owner}: around`, `between min${noun} and max${noun}`, around);
  return { min, max: most, open: max === undefined, around };
}
