import { here } from '../host/call-site.js';
import { EVENT_LETTERS, eventLettersOf } from '../logic/syntax/event-letters.js';
import type { Read } from '../logic/syntax/letter-reads.js';
import { printKey } from '../printing/print.js';
import { isArray, isObject, kindOf } from '../values/kinds.js';

/** A read of a field that was not there. */
export interface Miss extends Read {
  /** Whether the holder is one of the letter's own parts, which always have the same fields, and not a user's value. */
  readonly isOfLetter: boolean;
  /** Its last frame is the function that read it. */
  readonly place: Error;
}

/** Those of `here`, of the trap and of the reader. */
const FRAMES_TO_READER = 3;
const INDEX = /^-?\d/;
const OUT_OF_READS = new Error('Enough was read.');

function isPartOfLetter(letter: object, [field, side, ...rest]: readonly string[]): boolean {
  const isNamed = (name: string): boolean => !isArray(Reflect.get(letter, name));
  if (side === undefined) return true;
  if (field === 'services' || side === 'services') return rest.length <= 1;
  return rest.length === 0 && isNamed(field === 'latest' || field === 'ended' ? side : field);
}

/** Stands in for letters and for the values in them, and notes which fields are looked for in vain. */
export class FieldSpy {
  private readonly misses = new Map<string, Miss>();
  private readonly found = new Set<string>();
  /** One stand-in for each object, so that `===` still works between them. */
  private readonly standIns = new WeakMap<object, object>();

  /** After so many reads it throws, which ends the evaluation. */
  constructor(private readsLeft: number) {}

  /** The first miss of each field that no read found. */
  get neverFound(): Miss[] {
    return [...this.misses.values()].filter(({ key, isOfLetter }) => isOfLetter || !this.found.has(key));
  }

  readonly on = (letter: unknown): unknown => this.standIn(letter as object, letter, []);

  private standIn(letter: object, holder: unknown, keys: readonly string[]): unknown {
    if (!isObject(holder) || !(isArray(holder) || kindOf(holder) === 'Object')) return holder;
    const known = this.standIns.get(holder);
    if (known) return known;
    // The target is a copy, since a proxy may not stand in for the parts of a frozen object.
    const standIn: object = new Proxy(isArray(holder) ? holder.slice() : { ...holder }, {
      has: (_, key) => key in holder,
      getPrototypeOf: () => Object.getPrototypeOf(holder) as object | null,
      get: (_, key) => {
        if (this.readsLeft-- < 0) throw OUT_OF_READS;
        if (key === EVENT_LETTERS) return eventLettersOf(holder)?.map(this.on);
        const part: unknown = Reflect.get(holder, key);
        if (typeof key === 'symbol' || key === 'constructor') return part;
        if (key in holder) this.found.add(key);
        else if (!INDEX.test(key) && !this.misses.has(this.idOf(keys, key)))
          this.noteMiss(letter, holder, keys, key, here(FRAMES_TO_READER));
        // A method may need private fields, which a stand-in lacks.
        if (typeof part === 'function') return isArray(holder) ? part : (part.bind(holder) as unknown);
        return isObject(part) ? this.standIn(letter, part, [...keys, key]) : part;
      },
    });
    // Empty lists are shared, and a miss should name the right one.
    if (!isArray(holder) || holder.length > 0) this.standIns.set(holder, standIn);
    return standIn;
  }

  private idOf(keys: readonly string[], key: string): string {
    return [...keys.filter(each => !INDEX.test(each)), key].join('.');
  }

  private noteMiss(letter: object, holder: object, keys: readonly string[], key: string, place: Error): void {
    const path = `l${keys.map(each => (INDEX.test(each) ? '[…]' : `.${printKey(each)}`)).join('')}`;
    this.misses.set(this.idOf(keys, key), {
      letter,
      holder,
      path,
      key,
      place,
      isOfLetter: isPartOfLetter(letter, keys),
    });
  }
}
