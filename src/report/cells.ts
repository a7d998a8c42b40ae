import { equal } from '../values/equality.js';
import type { TimelineEvent } from './lanes.js';
import { widthOf } from './layout.js';
import type { Naming } from './naming.js';

/** One line of what a lane shows for a tick. */
export interface Entry {
  readonly kind: TimelineEvent['kind'];
  readonly text: string;
}

/** The room that a cell has. */
export interface CellSize {
  readonly width: number;
  readonly lines: number;
}

/** An event, and how often it came in a row. */
export interface Run {
  readonly timelineEvent: TimelineEvent;
  count: number;
}

const NARROWEST_VALUE = 16;

const isBare = ({ label }: TimelineEvent): boolean => label === undefined;
const isPlainRecord = (each: TimelineEvent): boolean => isBare(each) && each.kind === 'record';

function remarksOf({ fault, isUnheard }: TimelineEvent): string {
  return (fault ? ` (${fault})` : '') + (isUnheard ? ' (no subscriber)' : '');
}

/** What follows the value of a run. */
const suffixOf = ({ timelineEvent, count }: Run): string => (count > 1 ? ` ×${count}` : '') + remarksOf(timelineEvent);

/** Folds repeats of one record in one tick. */
export function runsOf(timelineEvents: readonly TimelineEvent[]): Run[] {
  const runs: Run[] = [];
  for (const timelineEvent of timelineEvents) {
    const last = runs.at(-1)?.timelineEvent;
    const isAlike =
      last?.lane === timelineEvent.lane && last.tick === timelineEvent.tick && isBare(timelineEvent) && isBare(last);
    // 0 and -0 are equal, but must not print alike.
    if (
      isAlike &&
      remarksOf(last) === remarksOf(timelineEvent) &&
      equal(last.value, timelineEvent.value) &&
      (timelineEvent.value !== 0 || Object.is(last.value, timelineEvent.value))
    )
      runs.at(-1)!.count++;
    else runs.push({ timelineEvent, count: 1 });
  }
  return runs;
}

/** A run in words. */
export function entryOf(run: Run, width: number, naming: Naming): Entry {
  const { timelineEvent } = run;
  const { kind, label } = timelineEvent;
  const suffix = suffixOf(run);
  if (!('value' in timelineEvent)) return { kind, text: label! };
  const opening = label === undefined ? '' : `${label}: `;
  return {
    kind,
    text:
      opening +
      naming.textOf(timelineEvent, Math.max(NARROWEST_VALUE, width - opening.length - suffix.length)) +
      suffix,
  };
}

/**
 * Fits the events of one tick into a cell. If some must go, those that matter stay, even if that takes more lines.
 * Each stretch that is left out is counted in its own place.
 */
export function cellOf(
  timelineEvents: readonly TimelineEvent[],
  room: CellSize,
  matters: (timelineEvent: TimelineEvent) => boolean,
  naming: Naming,
): Entry[] {
  const runs = runsOf(timelineEvents);
  const entries = (some: Run[]): Entry[] => some.map(run => entryOf(run, room.width, naming));
  if (runs.length > 1 && runs.length < room.width && timelineEvents.every(isPlainRecord)) {
    const text = runs.map(run => naming.fullText(run.timelineEvent) + suffixOf(run)).join(', ');
    if (widthOf(text) <= room.width) return [{ kind: 'record', text }];
  }
  if (runs.length <= room.lines) return entries(runs);
  const needed = runs.filter(({ timelineEvent }) => matters(timelineEvent)).slice(-2 * room.lines);
  const kept = new Set(
    [...new Set([...needed, ...runs.slice(0, room.lines)])].slice(0, Math.max(needed.length, room.lines - 1)),
  );
  let hidden = 0;
  return runs.flatMap((run, index): Entry[] => {
    hidden = kept.has(run) ? 0 : hidden + run.count;
    if (hidden === 0) return entries([run]);
    return index === runs.length - 1 || kept.has(runs[index + 1]) ? [{ kind: 'note', text: `+${hidden} more` }] : [];
  });
}
