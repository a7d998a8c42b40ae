import { wrongType } from '../../arguments/checks.js';
import { printFunction } from '../../printing/print.js';
import { pathOf } from '../../printing/selector-path.js';
import { difference, equal } from '../../values/equality.js';
import { isArray } from '../../values/kinds.js';
import { selectRecords } from '../syntax/atoms.js';
import { EVENT_STAMP, ONLY_EVENT, type EventStamp } from '../syntax/event-letters.js';
import type { RuleInstant, Watched, When } from '../syntax/rule-definition.js';
import { cureForSelector, readsOf } from '../syntax/letter-reads.js';
import type { Mention } from './wording.js';

/** A selector, or a happening, with its types set aside. */
export type AnySelect = (letter: unknown) => unknown;

export type { Watched };

/** The records that a selector picks from a tick. With `positions` they are in the order of their events. */
export interface Selection {
  readonly values: readonly unknown[];
  readonly positions?: readonly number[];
}

/** One thing that happened in a tick. */
export interface LetterEvent {
  readonly source: string;
  readonly name?: string;
  readonly kind: string;
  readonly value: unknown;
}

/** What a happening gives for a letter: the records that it picks, true, or undefined if it does not happen. */
export function outcomeOf(
  { owner, pick }: Watched,
  letter: unknown,
  result: unknown,
): readonly unknown[] | true | undefined {
  if (typeof result === 'boolean') return result || undefined;
  if (isArray(result)) return result.length > 0 ? result : undefined;
  const cure =
    cureForSelector(pick, letter) ??
    (result === undefined && readsOf(pick, letter).some(({ key }) => key === 'latest')
      ? 'A value of l.latest is undefined until the first one comes, so compare it, as with === true.'
      : 'Return an array, such as l => l.output, or a test, such as l => l.output.length > 0.');
  return wrongType(`${owner}: the result of ${printFunction(pick)}`, 'an array or a boolean', result, cure);
}

/** Where an event is in a letter, as a selector would say it. */
function pathTo({ source, name, kind }: LetterEvent): string {
  const path = name === undefined ? source : `${source}.${name}`;
  return source === 'services' ? `${path}.${kind}` : kind === 'ended' ? `ended.${path}` : path;
}

/** The letter of one event, in a tick that has an order of events. */
interface EventLetter {
  readonly [ONLY_EVENT]: LetterEvent;
  readonly [EVENT_STAMP]: EventStamp;
}

const NO_POSITIONS: readonly number[] = [];

/**
 * One letter as a rule reads it: a row of one-event letters, up to the rule's `before`. A letter that has no order
 * of events, as in a DStream or a monitor, is one event.
 */
export class Tick {
  /** Whether the rule's `before` happens in it. That event and the later ones are left out. */
  readonly endsRule: boolean = false;
  readonly letter: unknown;
  readonly at: When;
  private whole: readonly unknown[] | undefined = undefined;

  constructor(
    readonly instant: RuleInstant,
    before: Watched | undefined,
    /** Its events, if those are only some of the letter's. */
    private part?: readonly unknown[],
  ) {
    this.letter = instant.letter;
    this.at = instant.at;
    if (before === undefined) return;
    const { events } = this;
    let end = 0;
    while (end < events.length && !this.happens(before, end)) end++;
    this.endsRule = end < events.length;
    if (this.endsRule) this.part = events.slice(0, end);
  }

  /** Its one-event letters. */
  get events(): readonly unknown[] {
    return this.part ?? this.instant.events ?? (this.whole ??= [this.letter]);
  }

  /** Whether its events are those of a tick, and not the letter as a whole. */
  get isOrdered(): boolean {
    return this.instant.events !== undefined;
  }

  /** The events that the rule's `before` left out. */
  rest(): Tick {
    return new Tick(this.instant, undefined, (this.instant.events ?? [this.letter]).slice(this.events.length));
  }

  /** When an event happened. In a long tick, that may be well after the time of the letter. */
  timeOf(position: number): number {
    return (this.instant.isLong ? this.stampOf(position)?.time : undefined) ?? this.at.time;
  }

  /** The same for each record that a selector picked, if the tick is long. Without an order, they count as the last event. */
  timesOf(select: AnySelect, values: readonly unknown[]): number[] | undefined {
    if (!this.instant.isLong || values.length === 0) return undefined;
    const last = this.timeOf(this.events.length - 1);
    if (last === this.at.time) return undefined;
    const { positions } = this.inOrder(select, values);
    return values.map((_, place) => (positions ? this.timeOf(positions[place]) : last));
  }

  /** The event at a position, if its letter has an order of events. */
  eventAt(position: number): LetterEvent | undefined {
    return this.isOrdered ? (this.events[position] as EventLetter)[ONLY_EVENT] : undefined;
  }

  /** Just when an event happened, if its letter knows. */
  stampOf(position: number): EventStamp | undefined {
    return this.isOrdered ? (this.events[position] as EventLetter | undefined)?.[EVENT_STAMP] : undefined;
  }

  /** Whether this happens at the event at a position. */
  happens(happening: Watched | undefined, position: number): boolean {
    return happening !== undefined && this.outcomeAt(happening, position) !== undefined;
  }

  /** The event at a position as a report mentions it, if this happens at it. */
  find(happening: Watched | undefined, position: number): Mention | undefined {
    const picked = happening && this.outcomeAt(happening, position);
    if (picked === undefined) return undefined;
    const mention = this.mention(position);
    if (picked === true) return mention;
    const source = mention.source ?? pathOf(happening!.pick);
    const { at, position: place } = mention;
    return place === undefined ? { value: picked[0], at, source } : { value: picked[0], at, position: place, source };
  }

  /** The event at a position as a report mentions it. */
  mention(position: number): Mention {
    const { at, letter } = this;
    const all = this.instant.events as readonly EventLetter[] | undefined;
    if (all === undefined) return { value: letter, at };
    const own = this.events[position] as EventLetter;
    const event = own[ONLY_EVENT];
    const place = own[EVENT_STAMP].listedBefore - all[0][EVENT_STAMP].listedBefore;
    return { value: event.value, at, position: place, source: pathTo(event) };
  }

  /** What a selector picks from the whole letter. */
  select(owner: string, select: AnySelect): readonly unknown[] {
    if (!this.part) return selectRecords(owner, select, this.letter);
    return this.events.flatMap(event => selectRecords(owner, select, event));
  }

  /** Puts what a selector picked in the order of its events. That needs a selector which goes event by event. */
  inOrder(select: AnySelect, values: readonly unknown[]): Selection {
    if (values.length === 0) return { values, positions: NO_POSITIONS };
    if (!this.isOrdered) return { values };
    const { events } = this;
    const picked: unknown[] = [];
    const positions: number[] = [];
    try {
      for (let position = 0; position < events.length; position++) {
        const ofEvent = select(events[position]) as readonly unknown[];
        for (let index = 0; index < ofEvent.length; index++) positions[picked.push(ofEvent[index]) - 1] = position;
      }
    } catch {
      return { values };
    }
    if (picked.length !== values.length) return { values };
    let same = 0;
    while (same < picked.length && equal(picked[same], values[same])) same++;
    const isReordered = same < picked.length && difference(picked, values, 'multiset').missing.length === 0;
    return { values: isReordered ? picked : values, positions };
  }

  private outcomeAt(happening: Watched, position: number): ReturnType<typeof outcomeOf> {
    const { events, instant } = this;
    const outcome = outcomeOf(happening, events[position], happening.pick(events[position]));
    if (outcome !== undefined) instant.log?.noteHeld(happening);
    else if (position > 0 && position === events.length - 1 && !this.part) instant.log?.noteMissed(happening, instant);
    return outcome;
  }
}
