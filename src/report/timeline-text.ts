import type { Trace } from '../run/trace.js';
import { WIDTH, pad, widthOf } from './layout.js';
import { Timeline, type Column } from './timeline.js';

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

/** The timeline of a case as text. Its size is bounded, whatever the length of the word. */
export function drawTimeline(trace: Trace): string[] {
  const timeline = new Timeline(trace);
  const names = timeline.lanes.map(lane => lane.name);
  const nameWidth = Math.max(...names.map(widthOf));
  const layOut = (count: number, width: number): Column[][] =>
    bandsOf(timeline.columns(count, { width, lines: 4 }), WIDTH - 2 - nameWidth);
  const draw = (bands: Column[][]): string[] =>
    bands.flatMap((band, index) => [...(index > 0 ? [''] : []), ...drawBand(names, nameWidth, band)]);

  const all = timeline.ticks.length;
  // Values are cut before a second band is begun, and ticks are left out last.
  for (const width of CELL_WIDTHS) {
    const bands = layOut(all, width);
    if (bands.length <= 1) return draw(bands);
  }
  for (let count = all; ; count--) {
    const lines = draw(layOut(count, CELL_WIDTHS[CELL_WIDTHS.length - 1]));
    if (lines.length > MOST_LINES && count > 3) continue;
    return lines.some(line => /…\+\d+…/.test(line))
      ? [...lines, '(…+n… stands for n eventful ticks that are not shown)']
      : lines;
  }
}
