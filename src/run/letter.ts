import { hiddenField } from '../collections/hidden-field.js';
import { plainActivity, withOnlyList } from '../fakes/core/activity.js';
import { EVENT_LETTERS, EVENT_STAMP, ONLY_EVENT, type EventStamp } from '../logic/syntax/event-letters.js';
import { NO_RECORDS } from '../prefix/prefix.js';
import { isArray, isObject } from '../values/kinds.js';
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
  /** What stood before its events. The letter of one event has none, and has that event even if its tick does not list it. */
  readonly before: Standing | undefined;
  readonly lastBatches: LastBatches;
  /** Those before any record. */
  readonly noBatches: LastBatches;
}

const { entries, fromEntries, defineProperty } = Object;

/** The last record of a single stream, or of each named one. */
function lastRecords(side: unknown): unknown {
  if (side === undefined || isArray(side)) return side?.[side.length - 1];
  const last: Record<string, unknown> = {};
  for (const name in side as object) last[name] = lastRecords((side as Record<string, unknown>)[name]);
  return last;
}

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

function lastBatchesAfter({ input, output, services }: LastBatches, event: LoggedEvent): LastBatches {
  const { source, name } = event.lane;
  const list = [event.holder[event.index]];
  if (source === 'services')
    return { input, output, services: withPart(services, name, withPart(services[name!], event.kind, list)) };
  if (event.kind === 'ended') return { input, output, services };
  return {
    input: source === 'input' ? withPart(input, name, list) : input,
    output: source === 'output' ? withPart(output, name, list) : output,
    services,
  };
}

/** The details of the letter of one event. Its last batches are worked out only if a formula asks. */
class EventDetails implements Details {
  readonly timers: number;
  readonly logged: readonly LoggedEvent[];
  readonly before = undefined;

  constructor(
    private readonly ofTick: Details,
    /** The last batches before the first event of the tick, and after each as far as they are known. */
    private readonly known: LastBatches[],
    private readonly position: number,
  ) {
    this.timers = ofTick.timers;
    this.logged = [ofTick.logged[position]];
  }

  get noBatches(): LastBatches {
    return this.ofTick.noBatches;
  }

  get lastBatches(): LastBatches {
    const { ofTick, known, position } = this;
    for (let next = known.length - 1; next <= position; next++)
      known.push(lastBatchesAfter(known[next], ofTick.logged[next]));
    return known[position + 1];
  }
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
    const { logged, before } = this.#details;
    return before ? listedEvents(logged) : [eventOf(logged[0])];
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
    const details = this.#details;
    const { logged, before } = details;
    if (logged.length === 0) return NO_RECORDS;
    if (before === undefined || (logged.length === 1 && !logged[0].isUnlisted)) return [this];
    const { input: idleInput, output: idleOutput } = details.noBatches;
    const known = [before.lastBatches];
    const letters: TickLetter[] = [];
    let { ended, idleServices } = before;
    for (let position = 0; position < logged.length; position++) {
      const { lane, kind, holder, index, idleActivity } = logged[position];
      const { source, name } = lane;
      let input = idleInput;
      let output = idleOutput;
      let services = idleServices;
      if (source === 'services') {
        services = withPart(idleServices, name, withOnlyList(idleActivity!, kind, [holder[index]]));
        idleServices = withPart(idleServices, name, idleActivity);
      } else if (kind === 'ended') ended = withPart(ended, source, withPart(ended[source], name, holder[index]));
      else if (source === 'input') input = withPart(idleInput, name, [holder[index]]);
      else output = withPart(idleOutput, name, [holder[index]]);
      const ofEvent = new EventDetails(details, known, position);
      letters.push(new TickLetter(input, output, ended, this.subscribers, services, ofEvent));
    }
    return letters;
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
  const plain: { services?: unknown } = { ...letter };
  if (isObject(plain.services))
    plain.services = fromEntries(entries(plain.services).map(([name, each]) => [name, plainActivity(each as object)]));
  for (const key of letter instanceof TickLetter ? HIDDEN_IN_TICKS : HIDDEN_IN_BATCHES)
    defineProperty(plain, key, { get: (): unknown => Reflect.get(letter, key) });
  return plain;
}
