import type { FakeEvent } from '../fakes/fake-kinds.js';
import type { EventStamp } from '../logic/syntax/event-letters.js';
import type { Ending } from '../prefix/prefix.js';

/** One thing that happened in a tick. */
export interface TickEvent {
  /** The field of the letter that it belongs to, and the name in that if there is one. */
  readonly source: 'input' | 'output' | 'services';
  readonly name?: string;
  /** For a fake, the list of its activity that has the value. */
  readonly kind: 'record' | 'ended' | FakeEvent;
  /** The record, the ending or the call. */
  readonly value: unknown;
  /** For a user's choice that is not plain data, such as an element: its text at that moment. */
  readonly shownAs?: string;
}

/** The stream or fake that an event belongs to. */
export interface Lane extends Pick<TickEvent, 'source' | 'name' | 'shownAs'> {
  /** Set for an input at a moment when nothing is subscribed to it. */
  readonly isUnheard?: boolean;
}

/** The key under which a letter tells, for each of its events, whether that is an input's and had no subscriber. */
export const UNHEARD = Symbol.for('rxjs-ltl.unheard');

interface Entry extends EventStamp {
  readonly lane: Lane;
  readonly kind: TickEvent['kind'];
  readonly holder: readonly unknown[];
  readonly index: number;
  /** A batch is one entry, with the records from `index` up to here. */
  end: number;
  readonly idleActivity: object | undefined;
  readonly isUnlisted: boolean;
}

function eventOf({ lane: { source, name, shownAs }, kind, holder, index }: Entry): TickEvent {
  const value = holder[index];
  if (shownAs !== undefined) return { source, name, kind, value, shownAs };
  return name === undefined ? { source, kind, value } : { source, name, kind, value };
}

/** The events of a case in order. Values are read from the letters' own arrays, so that repairs to those show here too. */
export class EventLog {
  /** How many streams have ended. */
  endings = 0;
  private readonly entries: Entry[] = [];
  private listed = 0;

  constructor(private readonly clock: { readonly frame: number; readonly firings: number }) {}

  /** How many events it has. */
  get position(): number {
    return this.entries.length;
  }

  /** Notes an event whose value is in an array. A fake also says what it shows after that event. */
  add(
    lane: Lane,
    kind: TickEvent['kind'],
    holder: readonly unknown[],
    index: number,
    idleActivity?: object,
    isUnlisted = false,
  ): void {
    const { frame: time, firings } = this.clock;
    this.entries.push({
      lane,
      kind,
      holder,
      index,
      end: index + 1,
      idleActivity,
      time,
      firings,
      isUnlisted,
      listedBefore: this.listed,
    });
    if (!isUnlisted) this.listed++;
  }

  /** Notes a batch, whose records are those of an array from an index on. */
  addBatch(lane: Lane, holder: readonly unknown[], index: number): void {
    this.add(lane, 'record', holder, index);
    this.entries[this.entries.length - 1].end = holder.length;
  }

  /** When an event happened. */
  stampAt(position: number): EventStamp {
    return this.entries[position];
  }

  /** For an event of a fake: its part of a letter just afterwards, with nothing in its lists. */
  idleActivityAt(position: number): object | undefined {
    return this.entries[position].idleActivity;
  }

  /** Notes the ending of a stream. */
  addEnding(lane: Lane, ending: Ending): void {
    this.endings++;
    this.add(lane, 'ended', [ending], 0);
  }

  /** For each listed event between two positions: whether it is an input's, and had no subscriber. */
  unheardBetween(from: number, to: number): boolean[] {
    return this.listedBetween(from, to).map(({ lane }) => lane.isUnheard === true);
  }

  /** The listed events between two positions. */
  between(from: number, to: number): TickEvent[] {
    return this.listedBetween(from, to).map(eventOf);
  }

  /** The same for a log with batches: one event for each of their records. */
  recordsBetween(from: number, to: number): TickEvent[] {
    const events: TickEvent[] = [];
    for (const entry of this.listedBetween(from, to))
      for (let { index } = entry; index < entry.end; index++) events.push(eventOf({ ...entry, index }));
    return events;
  }

  /** The event at a position. */
  at(position: number): TickEvent {
    return eventOf(this.entries[position]);
  }

  private listedBetween(from: number, to: number): Entry[] {
    return this.entries.slice(from, to).filter(({ isUnlisted }) => !isUnlisted);
  }
}

/** The lane of a stream or a fake. */
export function laneOf(source: Lane['source'], name: string | undefined): Lane {
  return name === undefined ? { source } : { source, name };
}
