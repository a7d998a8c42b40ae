import { isArray, isObject } from '../values/kinds.js';
import { KINDS, type Kind } from '../values/parts.js';
import { changeableKindOf, stillHolds, type Contents } from './contents.js';
import { SIZE_OF_OBJECT, type SavedRecords } from './saved-records.js';

/** Records that take more entries than this each are large: what they hold is left to `Versions`. */
const SMALL_RECORD = 256;
/** An object, its kind, and where its parts end. */
const HEADER = SIZE_OF_OBJECT;
/** A few objects are saved even if they are met twice, which is cheaper than to tell. */
const SAVED_UNCHECKED = 48;

/** Such an object of ours never changes, and has no symbols, for which asking is slow. */
const OURS: Kind = {
  ...KINDS.Object,
  read(value, parts) {
    for (const key in value) parts.push(key, (value as Record<string, unknown>)[key]);
  },
};

function save(value: unknown, kind: Kind | undefined, saved: unknown[], room: number): boolean {
  if (!kind) return true;
  if (kind.layout === 'elements' || (isArray(value) && value.length > room)) return false;
  const start = saved.push(value, kind, 0);
  kind.read(value as object, saved);
  saved[start - 1] = saved.length;
  return saved.length <= room;
}

/** Small records of any kind. */
export class SavedSmallRecords implements SavedRecords {
  /** It has a header and the parts of each object. One list is cheap to fill. */
  private constructor(private readonly saved: readonly unknown[]) {}

  /** Saves the records from a position on, if they are small. With `areOurs`, the subject holds only their parts. */
  static of(holder: readonly unknown[], from: number, areOurs: boolean): SavedSmallRecords | undefined {
    const saved: unknown[] = [];
    const room = SMALL_RECORD * (holder.length - from);
    for (let index = from; index < holder.length; index++)
      if (!save(holder[index], areOurs ? OURS : changeableKindOf(holder[index]), saved, room)) return undefined;
    let seen: Set<object> | undefined;
    for (let start = 0, end; start < saved.length; start = end) {
      end = saved[start + 2] as number;
      for (let index = start + HEADER; index < end; index++) {
        const part = saved[index];
        if (!isObject(part) || seen?.has(part)) continue;
        if (saved.length > SAVED_UNCHECKED) (seen ??= new Set()).add(part);
        if (!save(part, changeableKindOf(part), saved, room)) return undefined;
      }
    }
    return new SavedSmallRecords(saved);
  }

  get size(): number {
    return this.saved.length;
  }

  findChanges(changed: Set<object>): void {
    const { saved } = this;
    for (let start = 0, end; start < saved.length; start = end) {
      const value = saved[start] as object;
      end = saved[start + 2] as number;
      const kind = saved[start + 1] as Kind;
      if (kind !== OURS && !stillHolds(value, kind, saved, start + HEADER, end)) changed.add(value);
    }
  }

  contents(): Map<object, Contents> {
    const { saved } = this;
    const contents = new Map<object, Contents>();
    for (let start = 0, end; start < saved.length; start = end) {
      end = saved[start + 2] as number;
      contents.set(saved[start] as object, { kind: saved[start + 1] as Kind, parts: saved.slice(start + HEADER, end) });
    }
    return contents;
  }
}
