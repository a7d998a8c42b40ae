import { duration } from '../printing/duration.js';
import { truncate } from '../printing/print.js';
import type { Trace } from '../run/trace.js';
import { entryOf } from './cells.js';
import { Lanes, type TimelineEvent } from './lanes.js';
import { WIDTH, pad, widthOf, wrap } from './layout.js';
import { Naming } from './naming.js';

/** Two runs of one case, and where they part. */
export interface Parting {
  readonly headings: readonly string[];
  readonly traces: readonly Trace[];
  readonly tick: number;
  /** The lane in which they do, and a tick after that is worth showing too. */
  readonly lane: string | undefined;
  readonly laterTick?: number;
  /** For a difference in how they end up: what each has then. */
  readonly atEnd?: readonly string[];
}

/** An event of one run, with its counterpart in the other if it has one. */
interface Row {
  readonly tick: number;
  readonly lane: string;
  readonly events: (TimelineEvent | undefined)[];
}

const GUTTER = '  ';
const MARK = '< differs';
const NOTHING = '·';
/** How many rows are shown from the start of a long case, before the difference, and after it. */
const FIRST_ROWS = 10;
const ROWS_BEFORE = 18;
const ROWS_AFTER = 4;

/** The rows of a tick in the first run's order. The n-th events of a lane share a row. */
function rowsAt(runs: readonly Lanes[], traces: readonly Trace[], tick: number): Row[] {
  const [first, second] = runs.map((lanes, side) => (tick < traces[side].word.length ? lanes.at(tick) : []));
  const rows = first.map((event): Row => ({ tick, lane: event.lane.name, events: [event, undefined] }));
  const unpaired = new Map<string, Row[]>();
  for (const row of [...rows].reverse()) {
    if (!unpaired.has(row.lane)) unpaired.set(row.lane, []);
    unpaired.get(row.lane)!.push(row);
  }
  const followers = new Map<Row | undefined, Row[]>();
  let previous: Row | undefined;
  for (const event of second) {
    const partner = unpaired.get(event.lane.name)?.pop();
    if (partner) {
      partner.events[1] = event;
      previous = partner;
      continue;
    }
    if (!followers.has(previous)) followers.set(previous, []);
    followers.get(previous)!.push({ tick, lane: event.lane.name, events: [undefined, event] });
  }
  return [undefined, ...rows].flatMap(row => [...(row ? [row] : []), ...(followers.get(row) ?? [])]);
}

/** The rows of some ticks, until there are enough. */
function gather(ticks: readonly number[], enough: number, rowsOf: (tick: number) => Row[]): Row[][] {
  const gathered: Row[][] = [];
  for (let index = 0, count = 0; index < ticks.length && count < enough; index++)
    count += gathered[gathered.push(rowsOf(ticks[index])) - 1].length;
  return gathered;
}

/** The rows to show, with undefined where some are left out, and the one to mark. */
function chooseRows(parting: Parting, differs: (row: Row) => boolean): { rows: (Row | undefined)[]; marked?: Row } {
  const { traces, tick, lane, laterTick, atEnd } = parting;
  const runs = traces.map(trace => new Lanes(trace, false));
  const known = new Map<number, Row[]>();
  const rowsOf = (at: number): Row[] => known.get(at) ?? known.set(at, rowsAt(runs, traces, at)).get(at)!;
  const ticks = [...new Set(runs.flatMap(each => each.ticks))].sort((a, b) => a - b);
  const earlier = ticks.filter(each => each < tick);
  const own = rowsOf(tick);
  const inLane = own.filter(row => row.lane === lane);
  const marked = atEnd ? undefined : (inLane.find(differs) ?? inLane.at(0));
  const place = marked ? own.indexOf(marked) + 1 : own.length;
  const upTo = [...gather([...earlier].reverse(), ROWS_BEFORE + 1, rowsOf).reverse(), own.slice(0, place)].flat();
  const later = atEnd ? [] : ticks.filter(each => each > tick && each <= (laterTick ?? tick));
  const after = [own.slice(place), ...gather(later, ROWS_AFTER + 1, rowsOf)].flat();
  const start = gather([...earlier, tick], FIRST_ROWS + 1, rowsOf).flat();
  const near = upTo.slice(-ROWS_BEFORE);
  const opening = start.slice(0, near.length > 0 && start.includes(near[0]) ? start.indexOf(near[0]) : FIRST_ROWS);
  const isWhole = near.length === 0 || start.includes(near[0]);
  const rest = after.length > ROWS_AFTER ? [...after.slice(0, ROWS_AFTER), undefined] : after;
  return { rows: [...opening, ...(isWhole ? [] : [undefined]), ...near, ...rest], marked };
}

/** The timelines of two runs side by side, up to where they part. Its size is bounded. */
export function drawAlignedTimelines(parting: Parting): string[] {
  const { headings, traces, lane = '', atEnd } = parting;
  const { show, tickMs } = traces[0].settings;
  const whole = new Naming([], show, () => false);
  const fullText = (event: TimelineEvent | undefined): string =>
    event ? `${event.label} ${'value' in event ? whole.fullText(event) : ''}` : '';
  const { rows, marked } = chooseRows(parting, ({ events }) => fullText(events[0]) !== fullText(events[1]));
  const shown = rows.filter(row => row !== undefined);
  const times = rows.map((row, index) =>
    row && row.tick !== rows[index - 1]?.tick ? duration(row.tick * tickMs) : '',
  );
  const timeWidth = Math.max(atEnd ? 'end'.length : 0, ...times.map(time => time.length));
  const laneWidth = Math.max(widthOf(lane), ...shown.map(row => widthOf(row.lane)));
  const room = Math.floor((WIDTH - 2 - timeWidth - laneWidth - MARK.length - 4 * GUTTER.length) / 2);
  // One lane for both runs, so that a long value is told apart from its counterpart.
  const laneNamed = new Map(shown.map(row => [row.lane, (row.events[0] ?? row.events[1])!.lane]));
  const events = rows.map(row => row?.events.map(event => event && { ...event, lane: laneNamed.get(row.lane)! }));
  const all = events.flat().filter(event => event !== undefined);
  const naming = new Naming(all, show, value => marked?.events.some(event => event?.value === value) ?? false);
  const textOf = (timelineEvent: TimelineEvent | undefined): string =>
    timelineEvent ? entryOf({ timelineEvent, count: 1 }, room, naming).text : NOTHING;
  const table = [
    ['', '', ...headings, ''],
    ...rows.map((row, index) =>
      row ? [times[index], row.lane, ...events[index]!.map(textOf), row === marked ? MARK : ''] : ['', '…', '', '', ''],
    ),
    ...(atEnd ? [['end', lane, ...atEnd.map(text => truncate(text, room)), MARK]] : []),
  ];
  const widths = [0, 1, 2, 3].map(column => Math.max(...table.map(cells => widthOf(cells[column]))));
  const lines = table.map(([time, ...cells]) =>
    [time.padStart(timeWidth), ...cells.map((cell, column) => pad(cell, widths[column + 1] ?? 0))]
      .join(GUTTER)
      .trimEnd(),
  );
  return [...lines, ...naming.footnotes.flatMap(note => wrap(note, WIDTH - 2))];
}
