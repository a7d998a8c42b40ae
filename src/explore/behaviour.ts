import { typeOfEvent } from '../fakes/fake-kinds.js';
import type { TickEvent } from '../run/events.js';
import type { Trace } from '../run/trace.js';
import { equal } from '../values/equality.js';
import { fieldOf, isArray, isObject } from '../values/kinds.js';

/** Something that the subject did: an output, or a call or a message to a fake. */
interface Action {
  readonly tick: number;
  /** Which stream or fake it was at, and of what kind. */
  readonly lane: string;
  readonly value: unknown;
}

const DEEPEST_FIELD = 3;
/** A stream with more kinds of value than this carries data, and not a state. */
const MOST_STATES = 8;
/** A stream has fallen silent when it has missed this many of its usual gaps. */
const MISSED_GAPS = 4;

function actionsIn({ word, input }: Trace): Action[] {
  const actions: Action[] = [];
  word.letters.forEach((letter, stretch) => {
    for (const { source, name, kind, value } of (letter as { events: TickEvent[] }).events) {
      const isCall = typeOfEvent(input, { source, name, kind })?.role === 'action';
      if (source !== 'output' && !isCall) continue;
      const { request, message } = (isCall ? value : {}) as Record<string, unknown>;
      const lane = `${source} ${name} ${kind}`;
      actions.push({ tick: word.starts[stretch], lane, value: isCall ? (message ?? request) : value });
    }
  });
  return actions;
}

const hasFields = (value: unknown, depth: number): value is object => isObject(value) && depth < DEEPEST_FIELD;

/** A value without its numbers, which keep changing in a counter or a timestamp. */
function stateOf(value: unknown, depth = 0): string {
  if (typeof value === 'number') return `${Math.sign(value)}`;
  if (isArray(value)) return value.length > 0 ? `[${stateOf(value[0], DEEPEST_FIELD)}]` : '[]';
  if (typeof value === 'string' || typeof value === 'boolean') return `${value}`.replace(/\d+/g, '#');
  if (!hasFields(value, depth)) return typeof value;
  return `{${Object.keys(value)
    .map(key => stateOf(fieldOf(value, key), depth + 1))
    .join()}}`;
}

/** The ticks at which the subject began to do something new, or stopped doing something. */
export function changesIn(trace: Trace): number[] {
  const lanes = new Map<string, { firstTicks: Map<string, number>; last: number; longestGap: number; gaps: number }>();
  for (const { tick, lane, value } of actionsIn(trace)) {
    const seen = lanes.get(lane) ?? { firstTicks: new Map<string, number>(), last: tick, longestGap: 0, gaps: 0 };
    const state = seen.firstTicks.size > MOST_STATES ? undefined : stateOf(value);
    if (state !== undefined && !seen.firstTicks.has(state)) seen.firstTicks.set(state, tick);
    seen.longestGap = Math.max(seen.longestGap, tick - seen.last);
    if (tick > seen.last) seen.gaps++;
    seen.last = tick;
    lanes.set(lane, seen);
  }
  return [...lanes.values()].flatMap(({ firstTicks, last, longestGap, gaps }) => [
    ...[...firstTicks.values()].slice(0, firstTicks.size > MOST_STATES ? 1 : MOST_STATES),
    // One gap is no rhythm yet.
    ...(gaps === 1 || trace.word.length - last > MISSED_GAPS * longestGap ? [last] : []),
  ]);
}

/** The fields in which a value differs from the one before it. */
function changedFields(before: unknown, value: unknown, depth = 0): string {
  if (!hasFields(before, depth) || !hasFields(value, depth) || isArray(value) || Object.keys(value).length === 0)
    return equal(before, value) ? '=' : '~';
  return `{${Object.keys(value)
    .map(key => key + changedFields(fieldOf(before, key), fieldOf(value, key), depth + 1))
    .join()}}`;
}

/**
 * What a subject did, without times and values: which streams emitted, which calls started, and which fields changed.
 * One that never rests does more the longer it runs, so for that give the tick `from` which each kind is listed once.
 */
export function behaviourOf(trace: Trace, from?: number): string {
  const latest = new Map<string, unknown>();
  const kinds = actionsIn(trace).flatMap(({ tick, lane, value }) => {
    const before = latest.get(lane);
    latest.set(lane, value);
    return tick >= (from ?? 0) ? [`${lane} ${changedFields(before, value)}`] : [];
  });
  return (from === undefined ? kinds : [...new Set(kinds)]).sort().join('\n');
}
