import { isAlike } from './by-events.js';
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

/** An output that changes this often in the second half of a watch does so as a routine, as that of a poller does. */
const ROUTINE_CHANGES = 4;
/** It has stopped once it has been still for this many of its longest gaps. */
const OVERDUE = 2;
/** A pause this close to the longest is as good a moment to look as that. */
const NEARLY = 0.9;

const countIn = (list: readonly Action[], tick: number): number =>
  countUpTo(tick, list.length, index => list[index].tick);

/** The last action of a kind up to a tick. An ending is the last of its lane. */
function lastOf(kind: 'record' | 'ended', list: readonly Action[], tick: number): Action | undefined {
  const count = countIn(list, tick);
  return list.slice(Math.max(0, count - 2), count).findLast(action => action.kind === kind);
}

function differenceAt(kind: 'value' | 'ending', lane: string, lists: Pair<Action[]>, tick: number): Difference[] {
  const actions = mapPair(lists, list => lastOf(kind === 'value' ? 'record' : 'ended', list, tick));
  return isAlike(...actions) ? [] : [{ kind, lane, tick, actions }];
}

function openCallsAt({ eventful: { ticks, open } }: Behaviour, tick: number): number {
  return open[countUpTo(tick, ticks.length, index => ticks[index]) - 1] ?? 0;
}

/** A stretch of ticks without any event in either run. */
interface Pause {
  readonly tick: number;
  readonly length: number;
  readonly openCalls: number;
}

function pausesBetween(pair: Pair<Behaviour>, from: number, end: number): Pause[] {
  const eventful = pair.flatMap(behaviour => behaviour.eventful.ticks.filter(tick => from < tick && tick < end));
  const starts = [from, ...new Set(eventful)].sort((a, b) => a - b);
  return starts.map((tick, index) => ({
    tick,
    length: (starts[index + 1] ?? end) - tick,
    openCalls: openCallsAt(pair[0], tick) + openCallsAt(pair[1], tick),
  }));
}

function longestOf(pauses: readonly Pause[]): Pause[] {
  const longest = pauses.reduce((most, { length }) => Math.max(most, length), 0);
  return pauses.filter(({ length }) => length >= NEARLY * longest);
}

/** Whether some changes are a routine that has not stopped: there are many, and the next is not overdue. */
function goesOn(changes: readonly Action[], end: number): boolean {
  if (changes.length < ROUTINE_CHANGES || changes.at(-1)!.kind === 'ended') return false;
  const wait = end - changes.at(-1)!.tick;
  return changes.some(({ tick }, index) => index > 0 && OVERDUE * (tick - changes[index - 1].tick) >= wait);
}

/** Whether the last changes of one list are those of the other, maybe some changes behind. */
function lagsBehind(ours: readonly Action[], theirs: readonly Action[]): boolean {
  const last = ours.slice(-ROUTINE_CHANGES);
  return last.some((_, lag) => last.every((action, at) => isAlike(action, theirs.at(at - ROUTINE_CHANGES - lag))));
}

/**
 * An output that keeps changing has no last value. It is the same in two subjects if they agree whenever the routine
 * waits for its next turn: in its longest pauses, or in the longest of those with the fewest open calls.
 */
function routineDifference(lane: string, lists: Pair<Action[]>, pauses: readonly Pause[]): Difference | undefined {
  const differenceIn = (some: readonly Pause[]): Difference | undefined =>
    longestOf(some)
      .flatMap(({ tick }) => differenceAt('value', lane, lists, tick))
      .at(-1);
  const fewest = pauses.reduce((least, { openCalls }) => Math.min(least, openCalls), Infinity);
  return differenceIn(pauses) && differenceIn(pauses.filter(({ openCalls }) => openCalls === fewest));
}

/** An output whose last value or ending is not the same in two subjects. */
export function differentOutcome(pair: Pair<Behaviour>): Difference | undefined {
  const end = commonEnd(pair);
  const last = Math.min(end - 1, Math.max(0, ...pair.map(lastTickOf)));
  const half = Math.min(end - 1, Math.floor((pair[0].inputEnd + end) / 2));
  const hasOneRested = pair.some(behaviour => behaviour.end === Infinity);
  for (const { name, lists } of lanesOf(pair)) {
    const [ending] = differenceAt('ending', name, lists, last);
    if (ending) return ending;
    const late = mapPair(lists, list => list.slice(countIn(list, half), countIn(list, last)));
    const isRoutine = mapPair(late, changes => !hasOneRested && goesOn(changes, end));
    if (isRoutine[0] && isRoutine[1] && (lagsBehind(late[0], late[1]) || lagsBehind(late[1], late[0]))) continue;
    const found = isRoutine.includes(true)
      ? routineDifference(name, lists, pausesBetween(pair, half, end))
      : differenceAt('value', name, lists, last).at(0);
    if (found) return found;
  }
  return undefined;
}

/** Later input may repair a difference. This is the tick with input after which one had lasted longest with nothing going on. */
export function likeliestEarlyEnd(pair: Pair<Behaviour>, from: number): number | undefined {
  const lanes = lanesOf(pair);
  const { inputTicks } = pair[0];
  let best: { tick: number; quiet: number } | undefined;
  for (let index = 1; index < inputTicks.length; index++) {
    const last = inputTicks[index] - 1;
    const differs = lanes.some(({ name, lists }) => differenceAt('value', name, lists, last).length > 0);
    if (last < from || !differs) continue;
    const latest = pair.map(
      ({ eventful: { ticks } }) => ticks[countUpTo(last, ticks.length, at => ticks[at]) - 1] ?? 0,
    );
    const quiet = last - Math.max(...latest);
    if (quiet > (best?.quiet ?? -1)) best = { tick: last, quiet };
  }
  return best?.tick;
}
