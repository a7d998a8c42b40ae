import type { Batch } from '../prefix/prefix.js';
import { isArray } from '../values/kinds.js';
import type { EventLog, TickEvent } from './events.js';

/** The last batch with records of each stream, in the shape of the letter's `input` and `output`. */
export interface LastBatches {
  readonly input: unknown;
  readonly output: unknown;
}

/** What the hidden fields of a letter are read from. They are built on demand, since few formulas ask for them. */
export interface Details {
  readonly timers: number;
  readonly log: EventLog;
  readonly from: number;
  readonly to: number;
  readonly lastBatches: LastBatches;
}

function lastRecords(side: unknown): unknown {
  if (side === undefined || isArray(side)) return side?.at(-1);
  return Object.fromEntries(
    Object.entries(side as Record<string, Batch<unknown>>).map(([name, batch]) => [name, batch.at(-1)]),
  );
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
    const { input, output } = this.#details.lastBatches;
    return { input: lastRecords(input), output: lastRecords(output) };
  }

  get timers(): number {
    return this.#details.timers;
  }

  get events(): readonly TickEvent[] {
    const { log, from, to } = this.#details;
    return log.between(from, to);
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
    { latest: hidden('latest'), timers: hidden('timers'), events: hidden('events') },
  );
}
