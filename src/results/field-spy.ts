import { here } from '../host/call-site.js';
import { EVENT_LETTERS, eventLettersOf } from '../logic/syntax/event-letters.js';
import type { Read } from '../logic/syntax/letter-reads.js';
import { printKey } from '../printing/print.js';
import { isArray, isObject, isPlainObject, kindOf } from '../values/kinds.js';
import { kindOfStream } from './nested-streams.js';

/** A read of a field that was not there. */
export interface Miss extends Read {
  readonly part: Part;
  /** Its last frame is the function that read it. */
  readonly place: Error;
}

/** In the keys of a part, this stands for any index. */
export const ANY_INDEX = '[…]';

/** Those of `here`, of the trap and of the reader. */
const FRAMES_TO_READER = 3;
const OUT_OF_READS = new Error('Enough was read.');

const isIndex = (key: string): boolean => (key[0] >= '0' && key[0] <= '9') || key[0] === '-';

/** Whether an object has no way of its own to be a number or a text. */
const isBare = (value: object): boolean =>
  isPlainObject(value) && !['valueOf', 'toString', Symbol.toPrimitive].some(key => Object.hasOwn(value, key));

/** One place in the letters, such as `l.output[…].page`, and what was read of it in all of them. */
export class Part {
  /** The fields that were read and found, apart from an array's own. */
  readonly fields = new Map<string, Part>();
  /** The first miss of each field. */
  readonly misses = new Map<string, Miss>();
  isList = false;
  /** Whether anything was asked of it, and whether it was ever read and then left alone. */
  wasOpened = false;
  wasLeftAlone = false;
  /** Whether it was an object where a number was wanted, and so gave NaN. */
  wasTakenForNumber = false;
  hadPrimitive = false;

  constructor(readonly keys: readonly string[]) {}

  get path(): string {
    return `l${this.keys.map(key => (key === ANY_INDEX ? key : `.${printKey(key)}`)).join('')}`;
  }

  /** This part, and all that were read inside it. */
  get all(): Part[] {
    return [this, ...[...this.fields.values()].flatMap(part => part.all)];
  }

  field(key: string): Part {
    let part = this.fields.get(key);
    if (part === undefined) this.fields.set(key, (part = new Part([...this.keys, key])));
    return part;
  }
}

/** Stands in for letters and for the values in them, and notes what is read of them, also in vain. */
export class FieldSpy {
  readonly root = new Part([]);
  /** The names that some read has found. */
  readonly found = new Set<string>();
  /** One stand-in for each object, so that `===` still works between them. */
  private readonly standIns = new Map<object, object>();
  /** The list that the last read gave. */
  private lastList: Part | undefined = undefined;

  /** After so many reads it throws, which ends the evaluation. */
  constructor(private readsLeft: number) {}

  on(letter: unknown): unknown {
    return this.standIn(letter as object, letter, this.root);
  }

  standIn(letter: object, holder: unknown, part: Part): unknown {
    part.hadPrimitive ||= !isObject(holder);
    if (!isObject(holder)) return holder;
    const known = this.standIns.get(holder);
    if (known) return known;
    const isList = isArray(holder);
    if (!isList && part !== this.root && kindOf(holder) !== 'Object' && !kindOfStream(holder)) return holder;
    // The target is not the holder, since a proxy may not stand in for the parts of a frozen object.
    const standIn = new Proxy(isList ? holder.slice() : {}, new Traps(this, letter, holder, part));
    // Empty lists are shared, and a miss should name the right one.
    if (!isList || holder.length > 0) this.standIns.set(holder, standIn);
    return standIn;
  }

  /** Notes that something is asked of a part. */
  open(part: Part): void {
    if (this.readsLeft-- < 0) throw OUT_OF_READS;
    if (this.lastList !== undefined && this.lastList !== part) this.lastList.wasLeftAlone = true;
    this.lastList = undefined;
    part.wasOpened = true;
  }

  /** Notes that a read has given a list. */
  noteList(part: Part): void {
    part.isList = true;
    this.lastList = part;
  }
}

/** What one stand-in does. */
class Traps implements ProxyHandler<object> {
  constructor(
    private readonly spy: FieldSpy,
    private readonly letter: object,
    private readonly holder: object,
    private readonly part: Part,
  ) {}

  get(_: object, key: string | symbol): unknown {
    const { spy, letter, holder, part } = this;
    spy.open(part);
    if (key === EVENT_LETTERS) return eventLettersOf(holder)?.map(each => spy.on(each));
    const value: unknown = Reflect.get(holder, key);
    if (key === Symbol.toPrimitive && isBare(holder)) return this.toPrimitive.bind(this);
    if (typeof key === 'symbol' || key === 'constructor') return value;
    if (value === undefined && !(key in holder)) {
      if (!isIndex(key) && !part.misses.has(key))
        part.misses.set(key, { letter, holder, key, part, path: part.path, place: here(FRAMES_TO_READER) });
      return undefined;
    }
    if (isArray(holder)) return isIndex(key) ? spy.standIn(letter, value, part.field(ANY_INDEX)) : value;
    spy.found.add(key);
    const field = part.field(key);
    // A method may need private fields, which a stand-in lacks.
    if (typeof value === 'function') return value.bind(holder) as unknown;
    if (isArray(value)) spy.noteList(field);
    return spy.standIn(letter, value, field);
  }

  private toPrimitive(hint: string): unknown {
    this.part.wasTakenForNumber ||= hint === 'number';
    return '[object Object]';
  }

  has(_: object, key: string | symbol): boolean {
    return key in this.holder;
  }

  getPrototypeOf(): object | null {
    return Object.getPrototypeOf(this.holder) as object | null;
  }

  ownKeys(target: object): (string | symbol)[] {
    this.spy.open(this.part);
    return Reflect.ownKeys(isArray(target) ? target : this.holder);
  }

  getOwnPropertyDescriptor(target: object, key: string | symbol): PropertyDescriptor | undefined {
    if (isArray(target)) return Reflect.getOwnPropertyDescriptor(target, key);
    const descriptor = Reflect.getOwnPropertyDescriptor(this.holder, key);
    // A field that the target lacks has to be configurable.
    return descriptor && Object.assign(descriptor, { configurable: true });
  }
}
