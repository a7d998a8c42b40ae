import { lastAtMost } from '../../collections/binary-search.js';

/** One thing that a subject did. */
export interface Action {
  readonly tick: number;
  /** How many actions of any lane came before it. */
  readonly position: number;
  /** `record` or `ended` at an output, and else the event of a fake. */
  readonly kind: string;
  /** For a fake: the event's verb in a timeline, and the call that it belongs to. */
  readonly verb: string | undefined;
  readonly call: number | undefined;
  /** A plain copy. */
  readonly value: unknown;
}

/** Actions whose order counts: those at one output, the calls to one fake, or one kind of event at a client or a user. */
export interface ActionLane {
  /** As in a timeline: `output`, `output.total`, `services.api`. */
  readonly name: string;
  readonly role: 'output' | 'calls' | 'served';
  readonly actions: Action[];
  /** Set if it has the replies to one of a client's callers, and so counts only if that stayed in both runs. */
  readonly caller?: string;
}

/** What a subject did in one run, as plain data. */
export interface Behaviour {
  /** The names of its outputs, in alphabetical order; undefined for a single one. */
  readonly outputs: readonly string[] | undefined;
  readonly lanes: ReadonlyMap<string, ActionLane>;
  /** Those of a client's callers that did not leave. */
  readonly stayed: ReadonlySet<string>;
  /** For each input: the ticks at whose end it had gained its first subscriber, or lost its last, in turn. */
  readonly subscribed: ReadonlyMap<string, readonly number[]>;
  /** The ticks with any event, and how many calls were open after each. */
  readonly eventful: { readonly ticks: readonly number[]; readonly open: readonly number[] };
  /** The ticks in which an input sent something, or a fake acted by itself. */
  readonly inputTicks: readonly number[];
  /** The first tick after the input. */
  readonly inputEnd: number;
  /** It is known up to this tick, exclusive; Infinity if the subject came to rest. */
  readonly end: number;
}

/** The first thing that is not the same in two behaviours. */
export type Difference = { readonly tick: number } & (
  | { readonly kind: 'outputs' }
  /** The next action of each in a lane. One of the two may come later, or never. */
  | { readonly kind: 'action'; readonly lane: string; readonly actions: Pair<Action | undefined> }
  /** The last value of each at an output, or else its ending. */
  | { readonly kind: 'value' | 'ending'; readonly lane: string; readonly actions: Pair<Action | undefined> }
  | { readonly kind: 'subscriber'; readonly lane: string; readonly has: Pair<boolean> }
);

/** Something of each of two subjects. */
export type Pair<T> = readonly [T, T];

/** Applies a function to both. */
export const mapPair = <T, U>([first, second]: Pair<T>, project: (each: T) => U): Pair<U> => [
  project(first),
  project(second),
];

/** The first tick of which one of two behaviours says nothing. */
export const commonEnd = ([first, second]: Pair<Behaviour>): number => Math.min(first.end, second.end);

/** The actions of each in every lane that either has. */
export function lanesOf(pair: Pair<Behaviour>): { name: string; role: ActionLane['role']; lists: Pair<Action[]> }[] {
  const counts = ([, { caller }]: [string, ActionLane]): boolean =>
    caller === undefined || pair.every(({ stayed }) => stayed.has(caller));
  return [...new Map([...pair[0].lanes, ...pair[1].lanes])]
    .filter(counts)
    .map(([key, { name, role }]) => ({
      name,
      role,
      lists: mapPair(pair, ({ lanes }) => lanes.get(key)?.actions ?? []),
    }));
}

/** How many of some ascending ticks are at most this one. */
export const countUpTo = (tick: number, length: number, tickAt: (index: number) => number): number =>
  lastAtMost(tick, 0, length - 1, tickAt) + 1;

/** The last tick in which it did something; -1 if it never did. */
export function lastTickOf({ lanes, subscribed }: Behaviour): number {
  return Math.max(
    -1,
    ...[...lanes.values()].map(({ actions }) => actions.at(-1)!.tick),
    ...[...subscribed.values()].map(ticks => ticks.at(-1)!),
  );
}
