import type { Batch } from '../prefix/prefix.js';
import { isArray } from '../values/kinds.js';
import type { EventLog, TickEvent } from './events.js';

/** What the hidden fields of a letter are read from. They are built on demand, since few formulas ask for them. */
export interface Details {
  readonly timers: number;
  readonly log: EventLog;
  readonly from: number;
  readonly to: number;
  /** The last batch with records of each stream, in the shape of the letter's `input` and `output`. */
  readonly lastBatches: { readonly input: unknown; readonly output: unknown };
}

/** Lets a subclass put a private field on any object, which then stays a plain one to all other code. */
class Adopter {
  constructor(target: object) {
    return target;
  }
}

class Detailed extends Adopter {
  #details: Details;

  constructor(letter: object, details: Details) {
    super(letter);
    this.#details = details;
  }

  static of(letter: unknown): Details {
    return (letter as Detailed).#details;
  }
}

function lastRecords(side: unknown): unknown {
  if (side === undefined || isArray(side)) return side?.at(-1);
  return Object.fromEntries(
    Object.entries(side as Record<string, Batch<unknown>>).map(([name, batch]) => [name, batch.at(-1)]),
  );
}

const LATEST = {
  get(this: object): unknown {
    const { input, output } = Detailed.of(this).lastBatches;
    return { input: lastRecords(input), output: lastRecords(output) };
  },
};
const TIMERS = {
  get(this: object): number {
    return Detailed.of(this).timers;
  },
};
const EVENTS = {
  get(this: object): readonly TickEvent[] {
    const { log, from, to } = Detailed.of(this);
    return log.between(from, to);
  },
};
const { defineProperty } = Object;

/** Gives a letter `latest`, `timers` and `events`, as fields that are not enumerable. */
export function withDetails(letter: object, details: Details): object {
  new Detailed(letter, details);
  return defineProperty(defineProperty(defineProperty(letter, 'latest', LATEST), 'timers', TIMERS), 'events', EVENTS);
}
