import { nearestName } from '../../arguments/option-advice.js';
import { printKey, truncate } from '../../printing/print.js';
import { isArray, isObject, isPlainObject } from '../../values/kinds.js';
import { EVENT_LETTERS, eventLettersOf } from './event-letters.js';

/** A field of a letter, or of one of its parts, that the user's function asked for. */
export interface Read {
  readonly letter: object;
  /** Where the holder is in the letter, as `l.input`. */
  readonly path: string;
  readonly holder: object;
  readonly key: string;
}

const DEEPEST_PATH = 4;
const LONGEST_NAMES = 160;
const HIDDEN_FIELDS = ['latest', 'timers', 'events'];

/** A stand-in for a letter that tells of each read. Records are handed on as they are. It is slow, so only errors and warnings use it. */
export function spyOnLetter(letter: unknown, onRead: (read: Read) => void): unknown {
  const spy = (holder: object, path: string, depth: number): object =>
    // The target is a copy, since a proxy may not stand in for the parts of a frozen object.
    new Proxy(isArray(holder) ? [...holder] : { ...holder }, {
      has: (_, key): boolean => key in holder,
      get(_, key): unknown {
        if (key === EVENT_LETTERS) return eventLettersOf(holder)?.map(each => spyOnLetter(each, onRead));
        const part: unknown = Reflect.get(holder, key);
        if (typeof key === 'symbol') return part;
        onRead({ letter: letter as object, path, holder, key });
        const isPart = !isArray(holder) && key !== 'latest' && depth < DEEPEST_PATH;
        return isPart && (isArray(part) || isPlainObject(part))
          ? spy(part, `${path}.${printKey(key)}`, depth + 1)
          : part;
      },
    });
  return isObject(letter) ? spy(letter, 'l', 0) : letter;
}

/** What a function reads of a letter, until it returns or throws. */
export function readsOf(select: (letter: never) => unknown, letter: unknown): Read[] {
  const reads: Read[] = [];
  try {
    const result = select(spyOnLetter(letter, read => reads.push(read)) as never);
    if (result instanceof Promise) result.catch(() => undefined);
  } catch {
    // What it read until then still says something.
  }
  return reads;
}

const listed = (keys: readonly string[]): string => truncate(keys.map(printKey).join(', '), LONGEST_NAMES);

/** Where in a letter a stream or a fake of this name is. */
export function placeOf(name: string, letter: object, path: string): string | undefined {
  const side = ['input', 'output', 'services'].find(each => {
    const part: unknown = Reflect.get(letter, each);
    return isPlainObject(part) && Object.hasOwn(part, name);
  });
  const root = /^l\.(latest|ended)\b/.exec(path)?.[0] ?? 'l';
  return side && `${root}.${side}.${printKey(name)}`;
}

/** The cure for a read of something that is not there; undefined for any other read. */
export function cureForRead({ letter, path, holder, key }: Read): string | undefined {
  if (key in holder) return undefined;
  const name = printKey(key);
  if (isArray(holder)) {
    const what = `${path} is an array of the values of one tick, and is usually empty`;
    return /^\d+$/.test(key)
      ? `${what}: use its some, every or map in place of [${key}].`
      : `${what}. It has no ${name}; for a field of each value, write ${path}.map(value => value.${name}).`;
  }
  const keys = [...Object.keys(holder), ...HIDDEN_FIELDS.filter(field => holder === letter && field in holder)];
  const nearest = nearestName(key, keys);
  const meant = placeOf(key, letter, path) ?? (nearest && `${path}.${printKey(nearest)}`);
  return `${path} has no ${name}. ${meant ? `Did you mean ${meant}?` : `It has: ${listed(keys) || 'nothing'}.`}`;
}

/** The cure for a selector that gave something other than a list, if what it read shows one. */
export function cureForSelector(select: (letter: never) => unknown, letter: unknown): string | undefined {
  const reads = readsOf(select, letter);
  const last = reads.at(-1);
  if (last === undefined) return undefined;
  const picked: unknown = Reflect.get(last.holder, last.key);
  const list = isPlainObject(picked) ? Object.keys(picked).find(key => isArray(picked[key])) : undefined;
  if (list === undefined) return reads.map(cureForRead).findLast(cure => cure !== undefined);
  return `Pick one of its lists, as in l => ${last.path}.${printKey(last.key)}.${printKey(list)}.`;
}
