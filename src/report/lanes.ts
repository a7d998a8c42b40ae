import type { Entry, EventType } from '../fakes/core/event-types.js';
import { typeOfEvent } from '../fakes/fake-kinds.js';
import { isArrival, type Delivery } from '../prefix/delivery.js';
import type { Ending } from '../prefix/prefix.js';
import { escapeControls, plural, truncate } from '../printing/print.js';
import { ownForm, type Show } from '../printing/show.js';
import { UNHEARD, type TickEvent } from '../run/events.js';
import type { SeparatedEvent } from '../run/order/order-player.js';
import type { Trace } from '../run/trace.js';
import { describeSeparation } from './input-order.js';
import { NetworkFaults } from './network.js';

/** One input, fake or output, named as letters name it. */
export interface Lane {
  readonly name: string;
  readonly role: TickEvent['source'];
}

/** One thing that happened in a tick. */
export interface TimelineEvent {
  readonly lane: Lane;
  readonly tick: number;
  /** Its place among the events of its tick. A note has none, nor has an absent record. */
  readonly position?: number;
  /** An absent record is one that was sent over a bad network, and did not come. */
  readonly kind: 'record' | 'absent' | 'complete' | 'error' | 'call' | 'note';
  /** The words before its value, if it needs any. */
  readonly label?: string;
  readonly value?: unknown;
  /** What a bad network did to the record, in words. */
  readonly fault?: string;
  /** Whether it is an input's record that had no subscriber. */
  readonly isUnheard?: boolean;
}

type Detail = Omit<TimelineEvent, 'lane' | 'tick'>;

interface AnyLetter {
  readonly input: unknown;
  readonly output: unknown;
  readonly subscribers?: unknown;
  readonly services?: Record<string, { readonly open?: number }>;
  readonly events?: readonly TickEvent[];
  readonly [UNHEARD]?: readonly boolean[];
}

const LONGEST_NAME = 32;
const LONGEST_CHOICE = 40;

const pick = <T>(side: unknown, name: string | undefined): T | undefined =>
  (name === undefined ? side : (side as Record<string, unknown> | undefined)?.[name]) as T;

function streamDetail({ kind, value }: TickEvent): Detail {
  if (kind === 'record') return { kind, value };
  const ending = value as NonNullable<Ending>;
  return ending.kind === 'C'
    ? { kind: 'complete', label: 'complete' }
    : { kind: 'error', label: 'error', value: ending.error };
}

function fakeDetail({ look, label, field, opens }: EventType, entry: Entry, open: number): Detail {
  const hasValue = field !== undefined && field in entry && (field !== 'request' || entry.request !== undefined);
  const words = typeof label === 'string' ? `${label} #${entry.id as number}` : label(entry);
  const count = opens === 1 && open > 1 ? ` (${open} open)` : '';
  return { kind: look, label: words + count, ...(hasValue && { value: entry[field] }) };
}

function valueDetail({ look, label }: EventType, { value, shownAs }: TickEvent, show: Show | undefined): Detail {
  if (shownAs === undefined || ownForm(value, show) !== undefined) return { kind: look, label: label as string, value };
  return { kind: look, label: `${label as string}: ${truncate(escapeControls(shownAs), LONGEST_CHOICE)}` };
}

/** Reads what happened in a case, lane by lane. */
export class Lanes {
  readonly all: Lane[] = [];
  private readonly byName = new Map<string, Lane>();
  private readonly network: NetworkFaults;
  private readonly separated = new Map<string, SeparatedEvent>();

  constructor(
    private readonly trace: Trace,
    /** Whether the verdict rests on the inputs' subscribers. Otherwise their counts are not shown. */
    private readonly countsSubscribers: boolean,
  ) {
    this.network = new NetworkFaults(trace);
    for (const each of trace.order?.separated ?? []) this.separated.set(`${each.tick} ${each.position}`, each);
    const { inputs, services, outputs } = trace.shape;
    for (const [role, names] of [
      ['input', inputs],
      ['services', services],
      ['output', outputs],
    ] as const)
      for (const name of names ?? [undefined]) {
        const lane = {
          name: name === undefined ? role : truncate(`${role}.${escapeControls(name)}`, LONGEST_NAME),
          role,
        };
        this.all.push(lane);
        this.byName.set(`${role} ${name}`, lane);
      }
  }

  /** The ticks in which something may have happened, ascending. */
  get ticks(): number[] {
    return [...new Set([...this.trace.word.starts, ...this.network.ticks])].sort((a, b) => a - b);
  }

  /** All that happened in a tick, in order. */
  at(tick: number): TimelineEvent[] {
    let timelineEvents = this.eventsAt(tick);
    for (const [name, deliveries] of this.network.at(tick))
      timelineEvents = this.withFaults(timelineEvents, this.byName.get(`input ${name}`)!, tick, deliveries);
    if (this.separated.size > 0) timelineEvents = timelineEvents.flatMap(each => this.withSeparation(each));
    return [...timelineEvents, ...this.subscribersAt(tick, timelineEvents.length > 0)];
  }

  private eventsAt(tick: number): TimelineEvent[] {
    const { word, shape } = this.trace;
    const [before, letter] = [word.at(tick - 1) as AnyLetter | undefined, word.at(tick) as AnyLetter];
    const open = new Map(shape.services.map(name => [name, before?.services![name].open ?? 0]));
    const unheard = letter[UNHEARD] ?? [];
    return (letter.events ?? this.recordsOf(letter)).map((event, position): TimelineEvent => {
      const { source, name, value } = event;
      const type = typeOfEvent(this.trace.input, event);
      if (type?.opens) open.set(name!, open.get(name!)! + type.opens);
      return {
        lane: this.byName.get(`${source} ${name}`)!,
        tick,
        position,
        isUnheard: unheard[position],
        ...(type?.isValue
          ? valueDetail(type, event, this.trace.settings.show)
          : type
            ? fakeDetail(type, value as Entry, open.get(name!)!)
            : streamDetail(event)),
      };
    });
  }

  /** Says what became of an input's records. One that did not come stands before the next event of its lane. */
  private withFaults(
    timelineEvents: readonly TimelineEvent[],
    lane: Lane,
    tick: number,
    deliveries: readonly Delivery[],
  ): TimelineEvent[] {
    const { network } = this;
    let next = 0;
    const absentUpToNext = (): TimelineEvent[] => {
      const absent: TimelineEvent[] = [];
      for (let each; (each = deliveries.at(next)) && !isArrival(each); next++)
        absent.push({ lane, tick, kind: 'absent', value: each.record, fault: network.describe(each) });
      return absent;
    };
    const merged = timelineEvents.flatMap(timelineEvent => {
      if (timelineEvent.lane !== lane) return [timelineEvent];
      const absent = absentUpToNext();
      const delivery = deliveries.at(next++);
      return [...absent, { ...timelineEvent, fault: delivery && network.describe(delivery) }];
    });
    return [...merged, ...absentUpToNext()];
  }

  /** An event, after a note if it came some microtasks or a task after the input before it. */
  private withSeparation(timelineEvent: TimelineEvent): TimelineEvent[] {
    const { lane, tick, position } = timelineEvent;
    const separated = this.separated.get(`${tick} ${position}`);
    if (separated === undefined) return [timelineEvent];
    return [{ lane, tick, kind: 'note', label: `(${describeSeparation(separated)})` }, timelineEvent];
  }

  /** The counts that have changed. A letter does not say when, so among other events they must not look like one. */
  private subscribersAt(tick: number, hasEvents: boolean): TimelineEvent[] {
    const { word, shape } = this.trace;
    const [before, letter] = [word.at(tick - 1) as AnyLetter | undefined, word.at(tick) as AnyLetter];
    if (!this.countsSubscribers || letter.subscribers === undefined) return [];
    const changes = (shape.inputs ?? [undefined])
      .map(name => ({ name, count: pick<number>(letter.subscribers, name)! }))
      .filter(({ name, count }) => before === undefined || count !== pick<number>(before.subscribers, name));
    const when = hasEvents || changes.length > 1 ? ' at the end of the tick' : '';
    return changes.map(({ name, count }) => ({
      lane: this.byName.get(`input ${name}`)!,
      tick,
      kind: 'note',
      label: `(${plural(count, 'subscriber')}${when})`,
    }));
  }

  /** A DStream's letter has batches, and no order. */
  private recordsOf(letter: AnyLetter): TickEvent[] {
    const { inputs, outputs } = this.trace.shape;
    return (
      [
        ['input', inputs],
        ['output', outputs],
      ] as const
    ).flatMap(([source, names]) =>
      (names ?? [undefined]).flatMap(name =>
        (pick<unknown[]>(letter[source], name) ?? []).map((value): TickEvent => ({
          source,
          name,
          kind: 'record',
          value,
        })),
      ),
    );
  }
}
