import { copyOpenCalls } from '../fakes/core/open-calls.js';
import { EVENT_LETTERS, EVENT_STAMP, ONLY_EVENT, type EventStamp } from '../logic/syntax/event-letters.js';
import { NO_RECORDS, type Batch } from '../prefix/prefix.js';
import { isArray } from '../values/kinds.js';
import { UNHEARD, type EventLog, type TickEvent } from './events.js';

/** The last batch with records of each stream, in the shape of the letter's `input`, `output` and `services`. */
export interface LastBatches {
  readonly input: unknown;
  readonly output: unknown;
  readonly services: Readonly<Record<string, unknown>>;
}

/** What stays as it is from one event to the next. */
export interface Standing {
  readonly ended: { readonly input: unknown; readonly output: unknown };
  readonly lastBatches: LastBatches;
  /** Each fake's part of a letter in which nothing happens to it. */
  readonly idleServices: Readonly<Record<string, object>> | undefined;
}

/** What the hidden fields of a letter are read from. They are built on demand, since few formulas ask for them. */
export interface Details {
  readonly timers: number;
  readonly log: EventLog;
  readonly from: number;
  readonly to: number;
  /** Set for the letter of one event, which has that event even if its tick does not list it. */
  readonly isSingle?: true;
  readonly before: Standing;
  readonly lastBatches: LastBatches;
}

const { entries, fromEntries, defineProperty, getOwnPropertyDescriptor, hasOwn } = Object;
const { ownKeys } = Reflect;

/** Changes the part of a single stream, or that of each named one. */
function mapSide(side: unknown, project: (batch: Batch<unknown>) => unknown): unknown {
  if (side === undefined || isArray(side)) return side && project(side);
  return fromEntries(entries(side as Record<string, Batch<unknown>>).map(([name, batch]) => [name, project(batch)]));
}

const lastRecords = (side: unknown): unknown => mapSide(side, batch => batch[batch.length - 1]);

/** A side with another value for one of its streams. */
const withPart = <T>(side: unknown, name: string | undefined, value: unknown): T =>
  (name === undefined ? value : { ...(side as object), [name]: value }) as T;

/** A fake's activity with one list filled. Those that are not enumerable stay so. */
function withList(activity: object, kind: string, list: readonly unknown[]): object {
  // Defining a field is far slower than spreading it.
  const copy: Record<PropertyKey, unknown> = { ...activity };
  if (hasOwn(copy, kind)) copy[kind] = list;
  copyOpenCalls(activity, copy);
  for (const key of ownKeys(activity))
    if (!hasOwn(copy, key))
      defineProperty(copy, key, key === kind ? { value: list } : getOwnPropertyDescriptor(activity, key)!);
  return copy;
}

function standingAfter(before: Standing, event: TickEvent, idleActivity: object | undefined): Standing {
  const { ended, lastBatches, idleServices } = before;
  const { source, name, kind, value } = event;
  if (source === 'services') {
    const services = withPart<LastBatches['services']>(
      lastBatches.services,
      name,
      withPart(lastBatches.services[name!], kind, [value]),
    );
    return {
      ended,
      lastBatches: { ...lastBatches, services },
      idleServices: withPart(idleServices, name, idleActivity),
    };
  }
  return kind === 'ended'
    ? { ended: withPart(ended, source, withPart(ended[source], name, value)), lastBatches, idleServices }
    : { ended, lastBatches: withPart(lastBatches, source, withPart(lastBatches[source], name, [value])), idleServices };
}

/** A letter of a plain observable. It inherits its hidden fields, since defining them on each letter is slow. */
export class TickLetter {
  declare readonly services?: unknown;
  readonly #details: Details;

  constructor(
    readonly input: unknown,
    readonly output: unknown,
    readonly ended: unknown,
    readonly subscribers: unknown,
    services: unknown,
    details: Details,
  ) {
    if (services !== undefined) this.services = services;
    this.#details = details;
  }

  get latest(): unknown {
    const { input, output, services } = this.#details.lastBatches;
    const get = (): unknown => fromEntries(entries(services).map(([name, lists]) => [name, lastRecords(lists)]));
    const latest = { input: lastRecords(input), output: lastRecords(output) };
    return this.services === undefined ? latest : defineProperty(latest, 'services', { get });
  }

  get timers(): number {
    return this.#details.timers;
  }

  get events(): readonly TickEvent[] {
    const { log, from, to, isSingle } = this.#details;
    return isSingle ? [log.at(from)] : log.between(from, to);
  }

  get [UNHEARD](): readonly boolean[] {
    const { log, from, to } = this.#details;
    return log.unheardBetween(from, to);
  }

  get [ONLY_EVENT](): TickEvent {
    const { log, from } = this.#details;
    return log.at(from);
  }

  get [EVENT_STAMP](): EventStamp {
    const { log, from } = this.#details;
    return log.stampAt(from);
  }

  /** In each, all lists are empty but the one with that event, and `open`, `ended` and `latest` are as of that event. */
  get [EVENT_LETTERS](): readonly TickLetter[] {
    const { timers, log, from, to } = this.#details;
    if (from === to) return NO_RECORDS;
    const idle = { input: mapSide(this.input, () => NO_RECORDS), output: mapSide(this.output, () => NO_RECORDS) };
    let standing = this.#details.before;
    const events: TickEvent[] = [];
    for (let position = from; position < to; position++) events.push(log.at(position));
    return events.map((event, index) => {
      const { source, name, kind, value } = event;
      const before = standing;
      const { ended, lastBatches, idleServices } = (standing = standingAfter(
        before,
        event,
        log.idleActivityAt(from + index),
      ));
      const sideOf = (side: 'input' | 'output'): unknown =>
        source === side && kind === 'record' ? withPart(idle[side], name, [value]) : idle[side];
      const services =
        source === 'services'
          ? withPart(idleServices, name, withList(idleServices![name!], kind, [value]))
          : idleServices;
      const details: Details = {
        timers,
        log,
        from: from + index,
        to: from + index + 1,
        isSingle: true,
        before,
        lastBatches,
      };
      return new TickLetter(sideOf('input'), sideOf('output'), ended, this.subscribers, services, details);
    });
  }
}
// So that it prints as a plain object does, and `toStrictEqual` takes it for one.
TickLetter.prototype.constructor = Object;

/** A letter as a plain object, whose `latest`, `timers` and `events` are its own but not enumerable. */
export function plainLetter(letter: unknown): unknown {
  if (!(letter instanceof TickLetter)) return letter;
  const hidden = (key: keyof TickLetter): PropertyDescriptor => ({ get: () => letter[key] });
  return Object.defineProperties(
    { ...letter },
    {
      latest: hidden('latest'),
      timers: hidden('timers'),
      events: hidden('events'),
      [EVENT_LETTERS]: hidden(EVENT_LETTERS),
    },
  );
}
