import type { FakeEvent } from '../fakes/fake-kinds.js';
import type { EventStamp } from '../logic/syntax/event-letters.js';
import { NO_RECORDS, type Ending } from '../prefix/prefix.js';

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

/** An event as it is noted. Its value is read from the letter's own array, so that repairs to that show here too. */
export interface LoggedEvent extends EventStamp {
  readonly lane: Lane;
  readonly kind: TickEvent['kind'];
  readonly holder: readonly unknown[];
  readonly index: number;
  /** A batch is one entry, with the records from `index` up to here. */
  end: number;
  /** For an event of a fake: its part of a letter just afterwards, with nothing in its lists. */
  readonly idleActivity: object | undefined;
  readonly isUnlisted: boolean;
}

/** An event as users see it; for a batch, that of the record at an index. */
export function eventOf(logged: LoggedEvent, index = logged.index): TickEvent {
  const { lane, kind, holder } = logged;
  const { source, name, shownAs } = lane;
  const value = holder[index];
  if (shownAs !== undefined) return { source, name, kind, value, shownAs };
  return name === undefined ? { source, kind, value } : { source, name, kind, value };
}

/** The events that a letter lists, with one for each record of a batch. */
export function listedEvents(all: readonly LoggedEvent[]): TickEvent[] {
  const events: TickEvent[] = [];
  for (const logged of all)
    if (!logged.isUnlisted)
      for (let { index } = logged; index < logged.end; index++) events.push(eventOf(logged, index));
  return events;
}

/** The events that have happened since the last letter, in order. */
export class EventLog {
  /** How many streams have ended. */
  endings = 0;
  /** How many events the case has had. */
  position = 0;
  /** Told of each event as it is added. */
  listener: ((event: TickEvent) => void) | undefined = undefined;
  private pending: LoggedEvent[] | undefined = undefined;
  private listed = 0;

  constructor(private readonly clock: { readonly frame: number; readonly firings: number }) {}

  /** Whether nothing has happened since the last letter. */
  get isEmpty(): boolean {
    return this.pending === undefined;
  }

  /** Notes an event whose value is in an array. A fake also says what it shows after that event. */
  add(
    lane: Lane,
    kind: TickEvent['kind'],
    holder: readonly unknown[],
    index: number,
    idleActivity?: object,
    isUnlisted = false,
  ): LoggedEvent {
    const { frame: time, firings } = this.clock;
    const end = index + 1;
    const listedBefore = this.listed;
    const logged = { lane, kind, holder, index, end, idleActivity, time, firings, isUnlisted, listedBefore };
    if (this.pending) this.pending.push(logged);
    else this.pending = [logged];
    this.position++;
    if (!isUnlisted) this.listed++;
    this.listener?.(eventOf(logged));
    return logged;
  }

  /** Notes a batch, whose records are those of an array from an index on. */
  addBatch(lane: Lane, holder: readonly unknown[], index: number): void {
    this.add(lane, 'record', holder, index).end = holder.length;
  }

  /** Notes the ending of a stream. */
  addEnding(lane: Lane, ending: Ending): void {
    this.endings++;
    this.add(lane, 'ended', [ending], 0);
  }

  /** Hands the events over to the next letter. */
  take(): readonly LoggedEvent[] {
    const { pending } = this;
    this.pending = undefined;
    return pending ?? NO_RECORDS;
  }
}

/** The lane of a stream or a fake. */
export function laneOf(source: Lane['source'], name: string | undefined): Lane {
  return name === undefined ? { source } : { source, name };
}
