import { difference, equal } from '../../values/equality.js';
import {
  commonEnd,
  countUpTo,
  lanesOf,
  lastTickOf,
  mapPair,
  type Action,
  type Behaviour,
  type Difference,
  type Pair,
} from './behaviour.js';

type Next = Pair<Action | undefined>;

/** Whether two actions are the same, but for their times. */
export const isAlike = (a: Action | undefined, b: Action | undefined): boolean =>
  a?.kind === b?.kind && a?.call === b?.call && equal(a?.value, b?.value);

const tickOf = ([a, b]: Next): number => Math.min(a?.tick ?? Infinity, b?.tick ?? Infinity);

/** The first action that one tick has more of, of each list; or else the first of a later tick. */
function unmatchedAt(lists: Pair<Action[]>, from: number, tick: number): { next?: Next; to: number } {
  const ends = mapPair(lists, list => countUpTo(tick, list.length, index => list[index].tick));
  const [ours, theirs] = lists.map((list, side) =>
    list.slice(from, ends[side]).map(({ kind, call, value }) => [kind, call, value]),
  );
  const { unexpected, missing } = difference(ours, theirs, 'multiset');
  if (unexpected.length + missing.length === 0) return { to: ends[0] };
  const [first, second] = [ours.indexOf(unexpected[0]), theirs.indexOf(missing[0])];
  return {
    next: [lists[0][first < 0 ? ends[0] : from + first], lists[1][second < 0 ? ends[1] : from + second]],
    to: from,
  };
}

function firstInLane(lists: Pair<Action[]>, end: number, isOrdered: boolean): Next | undefined {
  for (let index = 0; ;) {
    const next = mapPair(lists, list => list.at(index));
    const tick = tickOf(next);
    if (tick >= end) return undefined;
    if (next[0]?.tick === next[1]?.tick && isAlike(...next)) index++;
    else if (isOrdered) return next;
    else {
      const unmatched = unmatchedAt(lists, index, tick);
      if (unmatched.next) return unmatched.next;
      index = unmatched.to;
    }
  }
}

/** The earliest action that one subject has and the other has not, as far as both are known. */
export function firstDifferentAction(pair: Pair<Behaviour>, isOrdered: boolean): Difference | undefined {
  const end = commonEnd(pair);
  const found = lanesOf(pair).flatMap(({ name, lists }) => {
    const actions = firstInLane(lists, end, isOrdered);
    if (actions === undefined) return [];
    const tick = tickOf(actions);
    const position = Math.min(...actions.map(action => (action?.tick === tick ? action.position : Infinity)));
    return [{ kind: 'action' as const, lane: name, tick, actions, position }];
  });
  return found.sort((a, b) => a.tick - b.tick || a.position - b.position).at(0);
}

/** An input that only one of the subjects is still subscribed to, where the two are last known. */
export function differentSubscriber(pair: Pair<Behaviour>): Difference | undefined {
  const tick = Math.min(commonEnd(pair) - 1, Math.max(0, ...pair.map(lastTickOf), pair[0].inputEnd - 1));
  for (const lane of new Set(pair.flatMap(({ subscribed }) => [...subscribed.keys()]))) {
    const has = mapPair(pair, ({ subscribed }) => {
      const changes = subscribed.get(lane) ?? [];
      return countUpTo(tick, changes.length, index => changes[index]) % 2 === 1;
    });
    if (has[0] !== has[1]) return { kind: 'subscriber', lane, tick, has };
  }
  return undefined;
}
