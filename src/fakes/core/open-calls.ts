import { NO_RECORDS } from '../../prefix/prefix.js';
import type { Entry } from './event-types.js';

/** Where an event is in a letter. It is read from there each time, since a value that the subject changes is repaired there. */
interface Place {
  readonly list: readonly Entry[];
  readonly index: number;
}

interface Change extends Place {
  readonly earlier: OpenCalls;
  readonly opens: boolean;
}

const MOST_LINKS = 200;

const entryAt = ({ list, index }: Place): Entry => list[index];

/** The calls that are open at one moment. Until someone reads them, that is just a link to the moment before. */
export class OpenCalls {
  static readonly NONE = new OpenCalls(undefined);
  /** Their `started` events, once they have been worked out. */
  private starts: readonly Place[] = NO_RECORDS;

  private constructor(
    private change: Change | undefined,
    /** How many more links may follow before they are worked out, so that a long case does not keep them all. */
    private linksLeft = MOST_LINKS,
  ) {}

  /** The same after an event that opens or ends a call. */
  after(list: readonly Entry[], index: number, opens: boolean): OpenCalls {
    if (this.linksLeft === 0) this.workOut(this.change!);
    return new OpenCalls({ earlier: this, list, index, opens }, this.linksLeft - 1);
  }

  /** The `started` entry of each, oldest first. */
  entries(): readonly Entry[] {
    if (this.change) this.workOut(this.change);
    return this.starts.map(entryAt);
  }

  private workOut(last: Change): void {
    const changes = [last];
    for (let change = last.earlier.change; change; change = change.earlier.change) changes.push(change);
    changes.reverse();
    const ended = new Set(changes.filter(({ opens }) => !opens).map(change => entryAt(change).id));
    const started = changes.filter(({ opens }) => opens).map(({ list, index }) => ({ list, index }));
    this.starts = [...changes[0].earlier.starts, ...started].filter(start => !ended.has(entryAt(start).id));
    this.change = undefined;
    this.linksLeft = MOST_LINKS + this.starts.length;
  }
}
