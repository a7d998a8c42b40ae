import { equal } from '../values/equality.js';
import { print, truncate } from '../values/print.js';
import type { Happening } from './lanes.js';
import { widthOf } from './layout.js';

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

interface Run {
  readonly happening: Happening;
  count: number;
}

const isBare = ({ label }: Happening): boolean => label === undefined;

function runsOf(happenings: readonly Happening[]): Run[] {
  const runs: Run[] = [];
  for (const happening of happenings) {
    const last = runs.at(-1);
    const repeats = last && isBare(happening) && isBare(last.happening) && equal(last.happening.value, happening.value);
    // 0 and -0 are equal, but must not print alike.
    if (repeats && (happening.value !== 0 || Object.is(last.happening.value, happening.value))) last.count++;
    else runs.push({ happening, count: 1 });
  }
  return runs;
}

function entryOf({ happening, count }: Run, width: number): Entry {
  const times = count > 1 ? ` ×${count}` : '';
  const words = [happening.label, 'value' in happening ? print(happening.value, width) : undefined];
  return {
    kind: happening.kind,
    text: truncate(words.filter(word => word !== undefined).join(': '), width - times.length) + times,
  };
}

/** Fits the happenings of one tick into a cell. If some must go, endings and the values in `focus` stay. */
export function cellOf(happenings: readonly Happening[], room: Room, focus: readonly unknown[]): Entry[] {
  const runs = runsOf(happenings);
  const entries = (some: Run[]): Entry[] => some.map(run => entryOf(run, room.width));
  if (runs.length > 1 && runs.length < room.width && happenings.every(isBare)) {
    const text = entries(runs)
      .map(entry => entry.text)
      .join(', ');
    if (widthOf(text) <= room.width) return [{ kind: 'record', text }];
  }
  if (runs.length <= room.lines) return entries(runs);
  const matters = ({ happening }: Run): boolean =>
    happening.kind === 'error' || happening.kind === 'complete' || focus.some(value => equal(value, happening.value));
  const byImportance = new Set([...runs.filter(matters).slice(0, room.lines), ...runs.slice(0, room.lines)]);
  const kept = new Set([...byImportance].slice(0, room.lines - 1));
  const shown = runs.filter(run => kept.has(run));
  const hidden = shown.reduce((left, { count }) => left - count, happenings.length);
  return [...entries(shown), { kind: 'note', text: `+${hidden} more` }];
}
