import type { Covered, Explored, Extent } from '../explore/covered-ranges.js';
import { duration } from '../printing/duration.js';
import { escapeControls } from '../printing/print.js';
import { pad, widthOf } from '../report/layout.js';
import type { CaseFactory } from '../search/case-factory.js';

const COUNTS = ['events', 'calls', 'failures', 'cancellations', 'open', 'messages', 'faults'] as const;
const TIMES = ['gaps', 'latencies', 'jumps', 'holds'] as const;
const HEADINGS: Partial<Record<keyof Covered, string>> = { failures: 'failed', cancellations: 'cancelled' };

function describeRange({ min, max }: Extent, write: (amount: number) => string): string {
  return write(min) === write(max) ? write(max) : `${write(min)} to ${write(max)}`;
}

function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map(row => widthOf(row[column]))));
  return rows.map(row =>
    row
      .map((cell, column) => pad(cell, widths[column]))
      .join('  ')
      .trimEnd(),
  );
}

/** A row for each input and fake. Those that have the same counts share their headings. */
function tableOf(ranges: Explored['ranges']): string[] {
  const groups = new Map<string, [name: string, covered: Covered][]>();
  for (const [name, covered] of Object.entries(ranges)) {
    const key = COUNTS.filter(what => covered[what]).join();
    groups.set(key, [...(groups.get(key) ?? []), [escapeControls(name), covered]]);
  }
  const nameWidth = Math.max(...[...groups.values()].flat().map(([name]) => widthOf(name)));
  return [...groups.values()].flatMap(group => {
    const columns = [...COUNTS, ...TIMES].filter(what => group.some(([, covered]) => covered[what]));
    const cell = (covered: Covered, what: keyof Covered): string =>
      covered[what] ? describeRange(covered[what], TIMES.some(time => time === what) ? duration : String) : 'none';
    return aligned([
      [pad('', nameWidth), ...columns.map(what => HEADINGS[what] ?? what)],
      ...group.map(([name, covered]) => [name, ...columns.map(what => cell(covered, what))]),
    ]);
  });
}

/** Where some of the durations come from, in milliseconds. The rest are those of timers. */
type Sources = Partial<Record<'thresholds' | 'ofEngine' | 'beyondBudget', readonly number[]>>;

/** The sources of the durations that a check has learnt. */
export function sourcesOf({ chooser, settings }: CaseFactory): Sources {
  const { thresholds, engine } = chooser?.learnt ?? {};
  const inMs = (all?: readonly number[]): number[] | undefined => all?.map(ticks => ticks * settings.tickMs);
  return { thresholds: inMs(thresholds), ofEngine: inMs(engine?.durations), beyondBudget: inMs(engine?.beyondBudget) };
}

const listing = (opening: string, durations: readonly number[] = []): string[] =>
  durations.length > 0 ? [`${opening} ${durations.map(duration).join(', ')}.`] : [];

/** What `explore` learnt and tried, as lines of a report. */
export function describeExplored(
  { durations, ranges, longTimers }: Explored,
  { thresholds, ofEngine, beyondBudget }: Sources,
): string[] {
  const timers = durations.filter(ms => !thresholds?.includes(ms) && !ofEngine?.includes(ms));
  return [
    ...listing("The subject's windows, time-outs and delays:", ofEngine),
    ...listing('Beyond the budget of batches, so that no gap was aimed at them:', beyondBudget),
    ...(timers.length > 0 || ofEngine ? listing("The subject's timers:", timers) : ['The subject set no timers.']),
    ...listing('It acts differently after', thresholds),
    ...listing('No gap was as long as its timers of', longTimers),
    ...tableOf(ranges),
  ];
}

/** In how many cases each situation of `mustReach` happened, as lines of a report. */
export function describeReached(reached: Readonly<Record<string, number>>): string[] {
  const rows = Object.entries(reached).map(([name, cases]) => [escapeControls(name), `${cases}`]);
  return rows.length > 0 ? aligned([['mustReach', 'cases'], ...rows]) : [];
}
