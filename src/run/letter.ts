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

const { entries, fromEntries, keys, defineProperty, getOwnPropertyDescriptor, hasOwn } = Object;
const { ownKeys } = Reflect;

/** Changes the part of a single stream, or that of each named one. */
function mapSide(side: unknown, project: (batch: Batch<unknown>) => unknown): unknown {
  if (side === undefined || isArray(side)) return side && project(side);
  const changed: Record<string, unknown> = { ...side };
  for (const name of keys(changed)) changed[name] = project(changed[name] as Batch<unknown>);
  return changed;
}

const lastRecords = (side: unknown): unknown => mapSide(side, batch => batch[batch.length - 1]);

function latestOf({ input, output, services }: LastBatches, hasFakes: boolean): unknown {
  const get = (): unknown => fromEntries(entries(services).map(([name, lists]) => [name, lastRecords(lists)]));
  const latest = { input: lastRecords(input), output: lastRecords(output) };
  return hasFakes ? defineProperty(latest, 'services', { get }) : latest;
}

/** A side with another value for one of its streams. */
function withPart<T>(side: unknown, name: string | undefined, value: unknown): T {
  if (name === undefined) return value as T;
  // A computed key in the literal would be several times slower.
  const copy: Record<string, unknown> = { ...(side as object) };
  copy[name] = value;
  return copy as T;
}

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
    return latestOf(this.#details.lastBatches, this.services !== undefined);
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

/** A letter of a DStream. It has the same fields, but is one event to the rules, and only its lists are enumerable. */
export class BatchLetter {
  declare readonly services?: unknown;
  readonly #ended: unknown;
  readonly #subscribers: unknown;
  readonly #details: Details;

  constructor(
    readonly input: unknown,
    readonly output: unknown,
    ended: unknown,
    subscribers: unknown,
    services: unknown,
    details: Details,
  ) {
    if (services !== undefined) this.services = services;
    this.#ended = ended;
    this.#subscribers = subscribers;
    this.#details = details;
  }

  get ended(): unknown {
    return this.#ended;
  }

  get subscribers(): unknown {
    return this.#subscribers;
  }

  get latest(): unknown {
    return latestOf(this.#details.lastBatches, this.services !== undefined);
  }

  get timers(): number {
    return this.#details.timers;
  }

  get events(): readonly TickEvent[] {
    const { log, from, to } = this.#details;
    return log.recordsBetween(from, to);
  }
}
BatchLetter.prototype.constructor = Object;

const HIDDEN_IN_TICKS = ['latest', 'timers', 'events', EVENT_LETTERS];
const HIDDEN_IN_BATCHES = ['ended', 'subscribers', 'latest', 'timers', 'events'];

/** A letter as a plain object, whose hidden fields are its own but not enumerable. */
export function plainLetter(letter: unknown): unknown {
  if (!(letter instanceof TickLetter || letter instanceof BatchLetter)) return letter;
  const plain = { ...letter };
  for (const key of letter instanceof TickLetter ? HIDDEN_IN_TICKS : HIDDEN_IN_BATCHES)
    defineProperty(plain, key, { get: (): unknown => Reflect.get(letter, key) });
  return plain;
}
