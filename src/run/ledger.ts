import { isArray, isObject, kindOf } from '../values/kinds.js';

const { is, entries, keys, create, getPrototypeOf } = Object;

/** What an object holds, as a flat list; undefined if it cannot be read or is not data. */
function contentsOf(value: object): unknown[] | undefined {
  if (isArray(value)) return value.slice();
  switch (kindOf(value)) {
    case 'Object': {
      const contents: unknown[] = [];
      for (const entry of entries(value)) contents.push(entry[0], entry[1]);
      return contents;
    }
    case 'Map':
      return [...(value as Map<unknown, unknown>)].flat();
    case 'Set':
    case 'TypedArray':
      return [...(value as Iterable<unknown>)];
    case 'Date':
      return [(value as Date).getTime()];
    default:
      return undefined;
  }
}

/** Makes an object hold exactly these contents. */
function fill(target: object, contents: readonly unknown[]): void {
  const kind = kindOf(target);
  if (kind === 'Date') return void (target as Date).setTime(contents[0] as number);
  if (kind === 'Array') (target as unknown[]).length = contents.length;
  if (kind === 'Map' || kind === 'Set') (target as Set<unknown>).clear();
  if (kind === 'Object') for (const key of keys(target)) Reflect.deleteProperty(target, key);
  contents.forEach((part, index) => {
    if (kind === 'Set') (target as Set<unknown>).add(part);
    else if (kind === 'Array' || kind === 'TypedArray') Reflect.set(target, index, part);
    else if (index % 2 === 0) return;
    else if (kind === 'Map') (target as Map<unknown, unknown>).set(contents[index - 1], part);
    else
      Reflect.defineProperty(target, contents[index - 1] as string, {
        value: part,
        writable: true,
        enumerable: true,
        configurable: true,
      });
  });
}

function blankLike(original: object): object {
  const kind = kindOf(original);
  if (kind === 'Object') return create(getPrototypeOf(original) as object | null) as object;
  if (kind === 'TypedArray') return Uint8Array.prototype.slice.call(original);
  return kind === 'Array' ? [] : kind === 'Map' ? new Map() : kind === 'Set' ? new Set() : new Date(0);
}

function holds(value: object, saved: readonly unknown[]): boolean {
  const contents = isArray(value) ? value : contentsOf(value);
  if (contents?.length !== saved.length) return false;
  for (let index = 0; index < saved.length; index++) if (!is(contents[index], saved[index])) return false;
  return true;
}

/** Some records in a letter's array, and what every object reachable from them held at one moment. */
class Snapshot {
  readonly objects: object[] = [];
  readonly contents: unknown[][] = [];
  private readonly records: readonly unknown[];

  constructor(
    private readonly holder: unknown[],
    private readonly from: number,
  ) {
    this.records = holder.slice(from);
    for (const record of this.records) if (isObject(record)) this.save(record);
    let seen: Set<object> | undefined;
    for (let index = 0; index < this.contents.length; index++) {
      for (const part of this.contents[index]) {
        if (!isObject(part) || (seen ??= new Set()).has(part)) continue;
        seen.add(part);
        this.save(part);
      }
    }
  }

  private save(value: object): void {
    const contents = contentsOf(value);
    if (contents === undefined) return;
    this.objects.push(value);
    this.contents.push(contents);
  }

  /** Replaces the records that lead to a changed object with copies of what they were. */
  repair(changed: ReadonlySet<object>): void {
    const holders = new Map<unknown, object[]>(this.objects.map(value => [value, []]));
    this.objects.forEach((value, index) => this.contents[index].forEach(part => holders.get(part)?.push(value)));
    const affected = new Set(this.objects.filter(value => changed.has(value)));
    for (const value of affected) for (const holder of holders.get(value)!) affected.add(holder);
    const copies = new Map<unknown, object>([...affected].map(value => [value, blankLike(value)]));
    const asItWas = (value: unknown): unknown => copies.get(value) ?? value;
    this.objects.forEach(
      (value, index) => copies.has(value) && fill(copies.get(value)!, this.contents[index].map(asItWas)),
    );
    this.records.forEach((record, index) => (this.holder[this.from + index] = asItWas(record)));
  }
}

/**
 * Protects letters and inputs from a subject that changes records in place.
 * Handing out copies would break `===` between a record and the user's constant, or between input and output.
 * So everyone gets the originals, and copies replace only those that turn out to have been changed.
 */
export class Ledger {
  private readonly snapshots: Snapshot[] = [];
  private readonly changed = new Set<object>();
  private inputSnapshots = 0;
  private repairedSnapshots = 0;

  /** Remembers the records of an array of ours, from a position on, as they are now. */
  watch(holder: unknown[], from: number): void {
    let index = from;
    while (index < holder.length && !isObject(holder[index])) index++;
    if (index < holder.length) this.snapshots.push(new Snapshot(holder, index));
  }

  /** Marks all that is watched so far as the input. */
  endOfInput(): void {
    this.inputSnapshots = this.snapshots.length;
  }

  /** Puts changed records right in the watched arrays. Tells whether there was anything new to put right. */
  repair(): boolean {
    const { changed, snapshots } = this;
    const known = changed.size;
    for (const { objects, contents } of snapshots) {
      for (let index = 0; index < objects.length; index++)
        if (!holds(objects[index], contents[index])) changed.add(objects[index]);
    }
    if (changed.size === 0) return false;
    const stale = snapshots.slice(changed.size > known ? 0 : this.repairedSnapshots);
    for (const snapshot of stale) snapshot.repair(changed);
    this.repairedSnapshots = snapshots.length;
    return stale.length > 0;
  }

  /** Undoes, in the input's own objects, the changes that `repair` found, since shrinking reuses them. */
  restoreInput(): void {
    if (this.changed.size === 0) return;
    for (const { objects, contents } of this.snapshots.slice(0, this.inputSnapshots)) {
      objects.forEach((value, index) => this.changed.has(value) && fill(value, contents[index]));
    }
  }
}
