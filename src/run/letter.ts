import { hiddenField } from '../collections/hidden-field.js';
import { OPEN_CALLS } from '../fakes/core/open-calls.js';
import { EVENT_LETTERS, EVENT_STAMP, ONLY_EVENT, type EventStamp } from '../logic/syntax/event-letters.js';
import { NO_RECORDS, type Batch } from '../prefix/prefix.js';
import { isArray } from '../values/kinds.js';
import { UNHEARD, eventOf, listedEvents, type LoggedEvent, type TickEvent } from './events.js';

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
  readonly logged: readonly LoggedEvent[];
  /** Set for the letter of one event, which has that event even if its tick does not list it. */
  readonly isSingle: boolean;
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

const noRecords = (): unknown => NO_RECORDS;
const lastRecords = (side: unknown): unknown => mapSide(side, batch => batch[batch.length - 1]);

const LATEST_SERVICES = hiddenField('services', (services: LastBatches['services']) =>
  fromEntries(entries(services).map(([name, lists]) => [name, lastRecords(lists)])),
);

function latestOf({ input, output, services }: LastBatches, hasFakes: boolean): unknown {
  const latest = { input: lastRecords(input), output: lastRecords(output) };
  if (hasFakes) LATEST_SERVICES.add(latest, services);
  return latest;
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
  const openCalls = OPEN_CALLS.sourceOf(activity);
  if (openCalls) OPEN_CALLS.add(copy, openCalls);
  for (const key of ownKeys(activity))
    if (!hasOwn(copy, key))
      defineProperty(copy, key, key === kind ? { value: list } : getOwnPropertyDescriptor(activity, key)!);
  return copy;
}

/** What stands after an event, given a list with just its value. */
function standingAfter(before: Standing, event: LoggedEvent, list: readonly unknown[]): Standing {
  const { ended, lastBatches, idleServices } = before;
  const { source, name } = event.lane;
  const { kind } = event;
  if (source !== 'services' && kind === 'ended')
    return { ended: withPart(ended, source, withPart(ended[source], name, list[0])), lastBatches, idleServices };
  const { input, output, services } = lastBatches;
  return {
    ended,
    lastBatches: {
      input: source === 'input' ? withPart(input, name, list) : input,
      output: source === 'output' ? withPart(output, name, list) : output,
      services: source === 'services' ? withPart(services, name, withPart(services[name!], kind, list)) : services,
    },
    idleServices: source === 'services' ? withPart(idleServices, name, event.idleActivity) : idleServices,
  };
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
    const { logged, isSingle } = this.#details;
    return isSingle ? [eventOf(logged[0])] : listedEvents(logged);
  }

  get [UNHEARD](): readonly boolean[] {
    return this.#details.logged.filter(({ isUnlisted }) => !isUnlisted).map(({ lane }) => lane.isUnheard === true);
  }

  get [ONLY_EVENT](): TickEvent {
    return eventOf(this.#details.logged[0]);
  }

  get [EVENT_STAMP](): EventStamp {
    return this.#details.logged[0];
  }

  /** In each, all lists are empty but the one with that event, and `open`, `ended` and `latest` are as of that event. */
  get [EVENT_LETTERS](): readonly TickLetter[] {
    const { timers, logged } = this.#details;
    if (logged.length === 0) return NO_RECORDS;
    if (logged.length === 1 && !logged[0].isUnlisted) return [this];
    const idleInput = mapSide(this.input, noRecords);
    const idleOutput = mapSide(this.output, noRecords);
    let standing = this.#details.before;
    return logged.map(event => {
      const { source, name } = event.lane;
      const { kind } = event;
      const list = [event.holder[event.index]];
      const before = standing;
      standing = standingAfter(before, event, list);
      const { ended, lastBatches, idleServices } = standing;
      const input = source === 'input' && kind === 'record' ? withPart(idleInput, name, list) : idleInput;
      const output = source === 'output' && kind === 'record' ? withPart(idleOutput, name, list) : idleOutput;
      const services =
        source === 'services' ? withPart(idleServices, name, withList(event.idleActivity!, kind, list)) : idleServices;
      const details: Details = { timers, logged: [event], isSingle: true, before, lastBatches };
      return new TickLetter(input, output, ended, this.subscribers, services, details);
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
    return listedEvents(this.#details.logged);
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
