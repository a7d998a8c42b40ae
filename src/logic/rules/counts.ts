import { isObject } from '../../values/kinds.js';
import { equal } from '../../values/equality.js';
import { outcomeOf, type Tick, type Watched } from './tick.js';
import type { Mention } from './wording.js';

const FIELDS = ['subscribers', 'timers'] as const;
type Field = (typeof FIELDS)[number];
const NONE: readonly Field[] = [];

/** `subscribers` and `timers` can change in a tick without events. This shows such a tick to the selectors that read them. */
export class Counts {
  /** Those that changed in the latest tick, if it had no event. At the rule's start, both count as changed. */
  private changed = NONE;
  private last: Record<Field, unknown> | undefined = undefined;

  /** Takes in the next tick, and tells whether it changed a count without an event. */
  changedQuietly(tick: Tick): boolean {
    const { last } = this;
    if (!tick.isOrdered || !isObject(tick.letter) || tick.letter === last) return false;
    const letter = tick.letter as Record<Field, unknown>;
    this.last = letter;
    if (tick.events.length > 0 || tick.endsRule) return false;
    if (last !== undefined && letter.timers === last.timers && letter.subscribers === last.subscribers) return false;
    this.changed = FIELDS.filter(field => last === undefined || !equal(letter[field], last[field]));
    return this.changed.length > 0;
  }

  /** The count as a report mentions it, if a happening reads one that has changed, and happens. */
  find(happening: Watched | undefined, { letter, at }: Tick): Mention | undefined {
    if (happening === undefined) return undefined;
    const { changed } = this;
    let read: Field | undefined;
    let result: unknown;
    const get = (_: object, key: string | symbol): unknown => {
      if (changed.includes(key as Field)) read = key as Field;
      return Reflect.get(letter as object, key);
    };
    try {
      result = happening.pick(new Proxy(letter as object, { get }));
    } catch (error) {
      // One that is only about events may rely on there being one.
      if (read !== undefined) throw error;
    }
    if (read === undefined || outcomeOf(happening, letter, result) === undefined) return undefined;
    return { value: (letter as Record<Field, unknown>)[read], at, source: read };
  }
}
