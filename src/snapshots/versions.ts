import { holdsValues } from '../values/description.js';
import { isObject } from '../values/kinds.js';
import { changeableKindOf, contentsOf, stillHolds, type Contents } from './contents.js';
import type { SavedRecords } from './saved-records.js';

interface Version extends Contents {
  /** The moment at which the object was first seen like this. */
  readonly since: number;
}

interface History {
  readonly versions: Version[];
  lastSeen: number;
}

const holdsStill = (value: object, { kind, parts }: Contents): boolean =>
  stillHolds(value, kind, parts, 0, parts.length);

/** What the objects of large records held. Each is stored again only when it has changed, however often it is emitted. */
export class Versions {
  private readonly histories = new Map<object, History>();
  private now = 0;

  /** Notes what every object that these records lead to holds now. Their changes are found here, for all at once. */
  save(records: readonly unknown[]): SavedRecords {
    const since = ++this.now;
    let size = 0;
    const waiting = records.filter(isObject);
    for (let value; (value = waiting.pop());) {
      const history = this.histories.get(value);
      if (history?.lastSeen === since) continue;
      let version = history?.versions[history.versions.length - 1];
      if (!version || !holdsStill(value, version)) {
        const kind = changeableKindOf(value);
        if (!kind) continue;
        version = { kind, parts: contentsOf(value, kind).parts, since };
        if (history) history.versions.push(version);
        else this.histories.set(value, { versions: [version], lastSeen: since });
      }
      if (history) history.lastSeen = since;
      size += 1 + version.parts.length;
      if (holdsValues(version.kind)) for (const part of version.parts) if (isObject(part)) waiting.push(part);
    }
    return { size, findChanges: () => undefined, contents: () => this.at(since, records) };
  }

  /** Adds the objects that no longer hold what they did at some moment. */
  findChanges(changed: Set<object>): void {
    for (const [value, { versions }] of this.histories)
      if (versions.length > 1 || !holdsStill(value, versions[0])) changed.add(value);
  }

  /** What every object that these records led to held at a moment. */
  private at(moment: number, records: readonly unknown[]): Map<object, Contents> {
    const contents = new Map<object, Contents>();
    const add = (value: unknown): void => {
      if (!isObject(value) || contents.has(value)) return;
      const version = this.histories.get(value)?.versions.findLast(({ since }) => since <= moment);
      if (version) contents.set(value, version);
    };
    records.forEach(add);
    for (const { kind, parts } of contents.values()) if (holdsValues(kind)) parts.forEach(add);
    return contents;
  }
}
