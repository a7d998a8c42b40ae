import { isArray, isObject } from '../values/kinds.js';
import { KINDS } from '../values/parts.js';
import type { Contents } from './contents.js';
import { SIZE_OF_OBJECT, type SavedRecords } from './saved-records.js';

const { is } = Object;
const LONGEST_TUPLE = 8;

/** Short arrays of primitives that have one length, as the pairs of a DStream do. They are far quicker to save than other records. */
export class SavedTuples implements SavedRecords {
  private constructor(
    /** Each tuple, followed by its parts. */
    private readonly saved: readonly unknown[],
    private readonly width: number,
  ) {}

  /** Saves the records from a position on, if they are such tuples. */
  static of(holder: readonly unknown[], from: number): SavedTuples | undefined {
    const first = holder[from];
    if (!isArray(first) || first.length > LONGEST_TUPLE) return undefined;
    const width = first.length;
    const saved = new Array<unknown>((1 + width) * (holder.length - from));
    for (let index = from, at = 0; index < holder.length; index++) {
      const tuple = holder[index];
      if (!isArray(tuple) || tuple.length !== width) return undefined;
      saved[at++] = tuple;
      for (let place = 0; place < width; place++) {
        const part = tuple[place];
        // Undefined may be a hole.
        if (part === undefined || isObject(part)) return undefined;
        saved[at++] = part;
      }
    }
    return new SavedTuples(saved, width);
  }

  get size(): number {
    const { saved, width } = this;
    return (saved.length / (1 + width)) * (SIZE_OF_OBJECT + width);
  }

  findChanges(changed: Set<object>): void {
    const { saved, width } = this;
    for (let at = 0; at < saved.length; at += 1 + width) {
      const tuple = saved[at] as unknown[];
      let isSame = tuple.length === width;
      for (let place = 0; isSame && place < width; place++) isSame = is(tuple[place], saved[at + 1 + place]);
      if (!isSame) changed.add(tuple);
    }
  }

  contents(): Map<object, Contents> {
    const { saved, width } = this;
    const contents = new Map<object, Contents>();
    for (let at = 0; at < saved.length; at += 1 + width)
      contents.set(saved[at] as object, { kind: KINDS.Array, parts: saved.slice(at + 1, at + 1 + width) });
    return contents;
  }
}
