import type { Trace } from '../run/trace.js';
import { WIDTH, pad, widthOf, wrap } from './layout.js';
import { Timeline, marksText, type Column, type Table } from './timeline.js';

const GUTTER = '  ';
const CELL_WIDTHS = [64, 38, 26];
const MOST_LINES = 14;

const markOf = ({ marks }: Column): string => (marks.length > 0 ? `^ ${marks.join(', ')}` : '');

function columnWidth(column: Column): number {
  return Math.max(
    ...[column.heading, markOf(column), ...(column.cells ?? []).flat().map(entry => entry.text)].map(widthOf),
  );
}

/** Splits the columns into bands that each fit the page. */
function bandsOf(columns: readonly Column[], room: number): Column[][] {
  const bands: Column[][] = [];
  let left = -1;
  for (const column of columns) {
    const width = columnWidth(column) + GUTTER.length;
    if (width > left) {
      bands.push([]);
      left = room;
    }
    bands[bands.length - 1].push(column);
    left -= width;
  }
  return bands;
}

function drawBand(names: readonly string[], nameWidth: number, band: readonly Column[]): string[] {
  const row = (name: string, textOf: (column: Column) => string): string =>
    [pad(name, nameWidth), ...band.map(column => pad(textOf(column), columnWidth(column)))].join(GUTTER).trimEnd();
  const lanes = names.flatMap((name, lane) => {
    const height = Math.max(1, ...band.map(column => column.cells?.[lane].length ?? 0));
    return Array.from({ length: height }, (_, line) =>
      row(line === 0 ? name : '', ({ cells }) => cells?.[lane][line]?.text ?? (cells && line === 0 ? '·' : '')),
    );
  });
  return [row('', column => column.heading), ...lanes, row('', markOf)].filter(line => line !== '');
}

const nameWidthOf = ({ lanes }: Timeline): number => Math.max(...lanes.map(lane => widthOf(lane.name)));
const bandsIn = (timeline: Timeline, { columns }: Table): Column[][] =>
  bandsOf(columns, WIDTH - 2 - nameWidthOf(timeline));
const footnoteLines = (footnotes: readonly string[]): string[] => footnotes.flatMap(note => wrap(note, WIDTH - 2));

function drawTable(timeline: Timeline, table: Table): string[] {
  const names = timeline.lanes.map(lane => lane.name);
  return bandsIn(timeline, table).flatMap((band, index) => [
    ...(index > 0 ? [''] : []),
    ...drawBand(names, nameWidthOf(timeline), band),
  ]);
}

/** For batches: values are cut before a second band is begun, and ticks are left out last. */
function drawBulk(timeline: Timeline): string[] {
  const all = timeline.ticks.length;
  const tables = CELL_WIDTHS.map(width => timeline.table(all, { width, lines: 4 }));
  let table = tables.find(each => bandsIn(timeline, each).length <= 1);
  for (let count = all; table === undefined; count--) {
    const fewer = timeline.table(count, { width: CELL_WIDTHS[CELL_WIDTHS.length - 1], lines: 4 });
    if (count <= 3 || drawTable(timeline, fewer).length <= MOST_LINES) table = fewer;
  }
  const hasFolds = table.columns.some(({ heading }) => heading.startsWith('…+'));
  return [
    ...drawTable(timeline, table),
    ...(hasFolds ? ['(…+n… stands for n eventful ticks that are not shown)'] : []),
    ...footnoteLines(table.footnotes),
  ];
}

function drawList(timeline: Timeline): string[] {
  const timeWidth = Math.max(...timeline.list(WIDTH).rows.map(({ heading }) => heading.length));
  const nameWidth = nameWidthOf(timeline);
  const { rows, footnotes } = timeline.list(WIDTH - 2 - timeWidth - nameWidth - 2 * GUTTER.length);
  const lines = rows.flatMap(row => {
    const { heading, lane, entry, marks } = row;
    const line = [heading.padStart(timeWidth), pad(lane?.name ?? '', nameWidth), entry?.text ?? '']
      .join(GUTTER)
      .trimEnd();
    if (marks.length === 0) return [line];
    const marked = `${line}${GUTTER}< ${marksText(row)}`;
    return widthOf(marked) <= WIDTH - 2 ? [marked] : [line, `${' '.repeat(timeWidth)}${GUTTER}^ ${marksText(row)}`];
  });
  return [...lines, ...footnoteLines(footnotes)];
}

/** A table of the whole case, if one fits the page and shows the true order. */
export function wholeTable(timeline: Timeline): Table | undefined {
  const table = timeline.table(timeline.ticks.length, { width: CELL_WIDTHS[0], lines: 6 });
  return table.isWhole && bandsIn(timeline, table).length <= 1 ? table : undefined;
}

/** The timeline of a case as text: a table if one can show it all, and else a line for each event. Its size is bounded. */
export function drawTimeline(trace: Trace): string[] {
  const timeline = new Timeline(trace);
  if (timeline.isBulky) return drawBulk(timeline);
  const table = wholeTable(timeline);
  return table ? drawTable(timeline, table) : drawList(timeline);
}
