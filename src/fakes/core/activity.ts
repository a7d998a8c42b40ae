import { NO_RECORDS } from '../../prefix/prefix.js';
import type { OpenCalls } from './open-calls.js';

/** The lists of a fake that have entries, by the type of their events. */
export type Lists = Partial<Record<string, readonly unknown[]>>;

/** What a fake shows at one moment, apart from the entries of its lists. */
export interface FakeState {
  readonly Class: ActivityClass;
  /** Its enumerable fields. */
  readonly shown: object;
  readonly openCalls: OpenCalls;
  /** What the subject holds besides open calls: how many of each thing, by its name in a report. */
  readonly holdings: Readonly<Record<string, number>> | undefined;
}

const { assign, defineProperties, defineProperty, getOwnPropertyDescriptors, hasOwn, keys, setPrototypeOf } = Object;

/** A fake's part of a letter. It inherits its hidden fields, since defining them on each would be much of a check's time. */
class Activity {
  readonly #state: FakeState;
  readonly #lists: Lists | undefined;

  constructor(state: FakeState, lists?: Lists) {
    const { shown } = state;
    this.#state = state;
    this.#lists = lists;
    assign(this, shown);
    for (const kind in lists) if (hasOwn(shown, kind)) (this as object as Lists)[kind] = lists[kind];
  }

  static stateOf(this: void, activity: object): FakeState | undefined {
    return #state in activity ? activity.#state : undefined;
  }

  static listOf(this: void, activity: Activity, kind: string): readonly unknown[] {
    return activity.#lists?.[kind] ?? NO_RECORDS;
  }
}

/** The class of the activities of one kind of fake, and the names of their fields that are not enumerable. */
export type ActivityClass = typeof Activity & { readonly hidden: readonly string[] };

const { stateOf, listOf } = Activity;

function createClass(events: object, shown: object): ActivityClass {
  const readers = new Map<string, (activity: Activity) => unknown>([['holdings', each => stateOf(each)!.holdings]]);
  if ('open' in shown) readers.set('openCalls', each => stateOf(each)!.openCalls.entries());
  for (const kind of keys(events)) if (!(kind in shown)) readers.set(kind, each => listOf(each, kind));
  const Class = class extends Activity {
    static readonly hidden = [...readers.keys()];
  };
  // To any code that looks, an activity is then a plain object of another realm.
  defineProperties(setPrototypeOf(Class.prototype, null), getOwnPropertyDescriptors(Object.prototype));
  for (const [name, read] of readers)
    defineProperty(Class.prototype, name, {
      get(this: Activity) {
        return stateOf(this) && read(this);
      },
    });
  return Class;
}

const classes = new WeakMap<object, ActivityClass>();

/** The class for a kind of fake. The list of each type of event that it does not show is a hidden field. */
export function activityClassOf(events: object, shown: object): ActivityClass {
  if (!classes.has(events)) classes.set(events, createClass(events, shown));
  return classes.get(events)!;
}

/** An activity with nothing in its lists but one. */
export function withOnlyList(activity: object, kind: string, list: readonly unknown[]): object {
  const state = stateOf(activity)!;
  // A computed key in the literal would be several times slower.
  const lists: Lists = {};
  lists[kind] = list;
  return new state.Class(state, lists);
}

/** An activity as a plain object, whose hidden fields are its own but not enumerable. */
export function plainActivity(activity: object): object {
  const plain = { ...activity };
  for (const name of stateOf(activity)?.Class.hidden ?? [])
    defineProperty(plain, name, { get: (): unknown => Reflect.get(activity, name) });
  return plain;
}
