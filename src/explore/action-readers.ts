import { typeOfEvent } from '../fakes/fake-kinds.js';
import type { TickEvent } from '../run/events.js';
import { WordReader } from '../run/word.js';
import { equal } from '../values/equality.js';
import { fieldOf, isArray, isObject } from '../values/kinds.js';

const DEEPEST_FIELD = 3;
/** A stream with more kinds of value than this carries data, and not a state. */
const MOST_STATES = 8;
/** A stream has fallen silent when it has missed this many of its usual gaps. */
const MISSED_GAPS = 4;

/** Reads what the subject did: its outputs, and its calls and messages to fakes. */
export abstract class ActionReader extends WordReader {
  /** The input of the case, which tells the kinds of its fakes. */
  input: unknown = undefined;

  protected read(letter: unknown, tick: number): void {
    for (const event of (letter as { events: TickEvent[] }).events) {
      const { source, name, kind, value } = event;
      const isCall = typeOfEvent(this.input, event)?.role === 'action';
      if (source !== 'output' && !isCall) continue;
      const { request, message } = (isCall ? value : {}) as Record<string, unknown>;
      this.note(tick, `${this.finished.length} ${source} ${name} ${kind}`, isCall ? (message ?? request) : value);
    }
  }

  /** `lane` says which subject did it, at which stream or fake, and of what kind. */
  protected abstract note(tick: number, lane: string, value: unknown): void;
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

interface LaneHistory {
  /** The tick at which each state was first seen. */
  readonly firstTicks: Map<string, number>;
  /** The number of the subject's run. */
  readonly run: number;
  last: number;
  longestGap: number;
  gaps: number;
}

/** Finds the ticks at which the subject began to do something new, or stopped doing something. */
export class Changes extends ActionReader {
  private readonly lanes = new Map<string, LaneHistory>();

  /** Those of a case of so many ticks. */
  within(ticks: number): number[] {
    return [...this.lanes.values()].flatMap(({ firstTicks, run, last, longestGap, gaps }) => [
      ...[...firstTicks.values()].slice(0, firstTicks.size > MOST_STATES ? 1 : MOST_STATES),
      // One gap is no rhythm yet.
      ...(gaps === 1 || (this.finished.at(run) ?? ticks) - last > MISSED_GAPS * longestGap ? [last] : []),
    ]);
  }

  protected note(tick: number, lane: string, value: unknown): void {
    let seen = this.lanes.get(lane);
    if (seen === undefined)
      this.lanes.set(
        lane,
        (seen = { firstTicks: new Map(), run: this.finished.length, last: tick, longestGap: 0, gaps: 0 }),
      );
    const state = seen.firstTicks.size > MOST_STATES ? undefined : stateOf(value);
    if (state !== undefined && !seen.firstTicks.has(state)) seen.firstTicks.set(state, tick);
    seen.longestGap = Math.max(seen.longestGap, tick - seen.last);
    if (tick > seen.last) seen.gaps++;
    seen.last = tick;
  }
}

/** The fields in which a value differs from the one before it. */
function changedFields(before: unknown, value: unknown, depth = 0): string {
  if (!hasFields(before, depth) || !hasFields(value, depth) || isArray(value) || Object.keys(value).length === 0)
    return equal(before, value) ? '=' : '~';
  return `{${Object.keys(value)
    .map(key => key + changedFields(fieldOf(before, key), fieldOf(value, key), depth + 1))
    .join()}}`;
}

/** What a subject did, without times and values: which streams emitted, which calls started, and which fields changed. */
export class Behaviour extends ActionReader {
  private readonly latest = new Map<string, unknown>();
  private readonly counts = new Map<string, number>();

  /** One that never rests does more the longer it runs, so for that give the tick `from` which each kind is listed once. */
  constructor(private readonly from?: number) {
    super();
  }

  /** A text that is the same for the same behaviour. */
  get summary(): string {
    const kinds = [...this.counts].map(([kind, count]) => (this.from === undefined ? `${count} ${kind}` : kind));
    return kinds.sort().join('\n');
  }

  protected note(tick: number, lane: string, value: unknown): void {
    const before = this.latest.get(lane);
    this.latest.set(lane, value);
    if (tick < (this.from ?? 0)) return;
    const kind = `${lane} ${changedFields(before, value)}`;
    this.counts.set(kind, (this.counts.get(kind) ?? 0) + 1);
  }
}
