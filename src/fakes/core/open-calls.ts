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

const entryAt = ({ list, index }: Place): Entry => list[index];

/** The calls that are open at one moment. Until someone reads them, that is just a link to the moment before. */
export class OpenCalls {
  static readonly NONE = new OpenCalls(undefined);
  /** Their `started` events, once they have been worked out. */
  private starts: readonly Place[] = NO_RECORDS;

  private constructor(private change: Change | undefined) {}

  /** The same after an event that opens or ends a call. */
  after(list: readonly Entry[], index: number, opens: boolean): OpenCalls {
    return new OpenCalls({ earlier: this, list, index, opens });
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
  }
}

/** Its constructor returns the object that it is given, so a subclass adds its private fields to that. */
class Existing {
  constructor(object: object) {
    return object;
  }
}

/** Keeps the calls in a private field of a plain object, which is far quicker than defining a hidden one. */
class WithOpenCalls extends Existing {
  readonly #calls: OpenCalls;

  constructor(activity: object, calls: OpenCalls) {
    super(activity);
    this.#calls = calls;
  }

  static callsOf(activity: object): OpenCalls | undefined {
    return #calls in activity ? activity.#calls : undefined;
  }
}

// One getter serves all activities: a closure for each would make them slow to create and to read.
const GETTER: PropertyDescriptor = {
  get(this: object) {
    return WithOpenCalls.callsOf(this)?.entries();
  },
};

/** Gives a fake's activity the field `openCalls`, which is not enumerable. */
export function addOpenCalls(activity: object, calls: OpenCalls): void {
  Object.defineProperty(new WithOpenCalls(activity, calls), 'openCalls', GETTER);
}

/** Gives a copy of an activity the `openCalls` of the original, if that has them. */
export function copyOpenCalls(activity: object, copy: object): void {
  const calls = WithOpenCalls.callsOf(activity);
  if (calls) addOpenCalls(copy, calls);
}
