import { isArray, isObject } from '../values/kinds.js';
import { KINDS, type Kind } from '../values/parts.js';
import { changeableKindOf, copiesAsTheyWere, restore, stillHolds, type Contents } from './contents.js';
import type { Versions } from './versions.js';

/** Records that take more entries than this each are large: what they hold is left to `Versions`. */
const SMALL_RECORD = 256;
/** An object, its kind, and where its parts end. */
const HEADER = 3;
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

/** For each object that small records lead to: a header, and its parts. One list is cheap to fill. */
function saveIfSmall(holder: readonly unknown[], from: number, ownKind: Kind | undefined): unknown[] | undefined {
  const saved: unknown[] = [];
  const room = SMALL_RECORD * (holder.length - from);
  for (let index = from; index < holder.length; index++)
    if (!save(holder[index], ownKind ?? changeableKindOf(holder[index]), saved, room)) return undefined;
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
  return saved;
}

/** Some records in a letter's array, and what every object reachable from them held at one moment. */
export class Snapshot {
  /** What small records held, or else their moment in `versions`. */
  private readonly saved: unknown[] | number;
  /** About how many values it has walked. */
  readonly size: number;
  private readonly to: number;
  /** The records as they were before the first repair. */
  private originals: readonly unknown[] | undefined = undefined;

  constructor(
    private readonly holder: unknown[],
    private readonly from: number,
    private readonly versions: Versions,
    /** Whether the records are plain objects of ours, of which the subject holds only the parts. */
    areOurs: boolean,
  ) {
    this.to = holder.length;
    const walkedBefore = versions.walked;
    const small = saveIfSmall(holder, from, areOurs ? OURS : undefined);
    this.saved = small ?? versions.note(holder.slice(from));
    this.size = small?.length ?? versions.walked - walkedBefore;
  }

  /** Adds the objects of small records that no longer hold what they did. */
  findChanges(changed: Set<object>): void {
    const { saved } = this;
    if (typeof saved === 'number') return;
    for (let start = 0, end; start < saved.length; start = end) {
      const value = saved[start] as object;
      end = saved[start + 2] as number;
      const kind = saved[start + 1] as Kind;
      if (kind !== OURS && !stillHolds(value, kind, saved, start + HEADER, end)) changed.add(value);
    }
  }

  /** Makes the changed objects hold again what they did. */
  restore(changed: ReadonlySet<object>): void {
    for (const [value, contents] of this.contents()) if (changed.has(value)) restore(value, contents);
  }

  /** Replaces the records that lead to a changed object with copies of what they were. */
  repair(changed: Pick<ReadonlySet<object>, 'has'>): void {
    const copies = copiesAsTheyWere(this.contents(), changed);
    this.records().forEach((record, index) => (this.holder[this.from + index] = copies.get(record) ?? record));
  }

  private records(): readonly unknown[] {
    return (this.originals ??= this.holder.slice(this.from, this.to));
  }

  private contents(): Map<object, Contents> {
    const { saved } = this;
    if (typeof saved === 'number') return this.versions.at(saved, this.records());
    const contents = new Map<object, Contents>();
    for (let start = 0, end; start < saved.length; start = end) {
      end = saved[start + 2] as number;
      contents.set(saved[start] as object, { kind: saved[start + 1] as Kind, parts: saved.slice(start + HEADER, end) });
    }
    return contents;
  }
}
