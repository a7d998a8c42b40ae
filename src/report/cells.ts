import { equal } from '../values/equality.js';
import type { Happening } from './lanes.js';
import { widthOf } from './layout.js';
import type { Naming } from './naming.js';

/** One line of what a lane shows for a tick. */
export interface Entry {
  readonly kind: Happening['kind'];
  readonly text: string;
}

/** The room that a cell has. */
export interface Room {
  readonly width: number;
  readonly lines: number;
}

/** A happening, and how often it came in a row. */
export interface Run {
  readonly happening: Happening;
  count: number;
}

const NARROWEST_VALUE = 16;

const isBare = ({ label }: Happening): boolean => label === undefined;
const timesOf = (count: number): string => (count > 1 ? ` ×${count}` : '');

/** Folds repeats of one record in one tick. */
export function runsOf(happenings: readonly Happening[]): Run[] {
  const runs: Run[] = [];
  for (const happening of happenings) {
    const last = runs.at(-1)?.happening;
    const isAlike = last?.lane === happening.lane && last.tick === happening.tick && isBare(happening) && isBare(last);
    // 0 and -0 are equal, but must not print alike.
    if (
      isAlike &&
      equal(last.value, happening.value) &&
      (happening.value !== 0 || Object.is(last.value, happening.value))
    )
      runs.at(-1)!.count++;
    else runs.push({ happening, count: 1 });
  }
  return runs;
}

/** A run in words. */
export function entryOf({ happening, count }: Run, width: number, naming: Naming): Entry {
  const { kind, label } = happening;
  const times = timesOf(count);
  if (!('value' in happening)) return { kind, text: label! };
  const opening = label === undefined ? '' : `${label}: `;
  return {
    kind,
    text: opening + naming.textOf(happening, Math.max(NARROWEST_VALUE, width - opening.length - times.length)) + times,
  };
}

/** Fits the happenings of one tick into a cell. If some must go, those that matter stay, even if that takes more lines. */
export function cellOf(
  happenings: readonly Happening[],
  room: Room,
  matters: (happening: Happening) => boolean,
  naming: Naming,
): Entry[] {
  const runs = runsOf(happenings);
  const entries = (some: Run[]): Entry[] => some.map(run => entryOf(run, room.width, naming));
  if (runs.length > 1 && runs.length < room.width && happenings.every(isBare)) {
    const text = runs.map(({ happening, count }) => naming.fullText(happening) + timesOf(count)).join(', ');
    if (widthOf(text) <= room.width) return [{ kind: 'record', text }];
  }
  if (runs.length <= room.lines) return entries(runs);
  const needed = runs.filter(({ happening }) => matters(happening)).slice(-2 * room.lines);
  const kept = new Set(
    [...new Set([...needed, ...runs.slice(0, room.lines)])].slice(0, Math.max(needed.length, room.lines - 1)),
  );
  const shown = runs.filter(run => kept.has(run));
  const hidden = shown.reduce((left, { count }) => left - count, happenings.length);
  return [...entries(shown), ...(hidden > 0 ? [{ kind: 'note', text: `+${hidden} more` } as const] : [])];
}
