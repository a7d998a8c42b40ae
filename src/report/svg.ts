import { escapeControls } from '../printing/print.js';
import type { Trace } from '../run/trace.js';
import type { Entry } from './cells.js';
import { widthOf, wrap } from './layout.js';
import { wholeTable } from './timeline-text.js';
import { Timeline, marksText, type Column, type Table } from './timeline.js';

const CHARACTER = 7.9;
const LINE = 18;
const MARBLE_ROW = 30;
const MARGIN = 20;
const INK = '#1f2328';
const FAINT = '#6e7781';
const RED = '#cf222e';
const MARK_COLOURS = { trigger: ['#9a6700', '#fff8c5'], deadline: [FAINT, '#f6f8fa'], decided: [RED, '#ffebe9'] };
const FILLS = { input: '#ddf4ff', services: '#fbefff', output: '#dafbe1' };
const ROUND_KINDS: readonly Entry['kind'][] = ['record', 'absent', 'call'];

function escapeXml(text: string): string {
  return escapeControls(text).replace(/[&<>"']/g, character => `&#${character.charCodeAt(0)};`);
}

function text(x: number, y: number, content: string, fill = INK, anchor = 'middle'): string {
  return `<text x="${x}" y="${y + 4.5}" fill="${fill}" text-anchor="${anchor}" xml:space="preserve">${escapeXml(content)}</text>`;
}

const textWidth = (content: string): number => Math.ceil(widthOf(content) * CHARACTER);

function marble(x: number, y: number, { kind, text: content }: Entry, fill: string): string {
  const width = Math.max(24, textWidth(content) + 16);
  const ink = kind === 'error' ? RED : kind === 'note' || kind === 'absent' ? FAINT : INK;
  const shape = `x="${x - width / 2}" y="${y - 12}" width="${width}" height="24" rx="${ROUND_KINDS.includes(kind) ? 12 : 3}"`;
  const dashes = kind === 'absent' ? ' stroke-dasharray="3 3"' : '';
  const box = `<rect ${shape} fill="${kind === 'record' ? fill : '#fff'}" stroke="${kind === 'note' ? 'none' : ink}"${dashes}/>`;
  return box + text(x, y, content, ink);
}

function columnWidth({ heading, cells, marks }: Column): number {
  return (
    Math.max(...[heading, marks.join(', '), ...(cells ?? []).flat().map(entry => entry.text)].map(textWidth)) +
    (cells ? 32 : 16)
  );
}

/** Shapes, and how far to the right and down they go. */
interface Drawing {
  readonly shapes: readonly string[];
  readonly right: number;
  readonly bottom: number;
  readonly footnotes: readonly string[];
}

function drawTable({ lanes }: Timeline, { columns, footnotes }: Table, top: number): Drawing {
  const left = MARGIN + Math.max(...lanes.map(lane => textWidth(lane.name))) + 16;
  const edges = columns.reduce((xs, column) => [...xs, xs[xs.length - 1] + columnWidth(column)], [left]);
  const right = edges[columns.length] + 24;
  const centre = (index: number): number => (edges[index] + edges[index + 1]) / 2;
  let bottom = top + 46;
  const rows = lanes.flatMap(({ name, role }, lane) => {
    const y = bottom;
    bottom += 14 + MARBLE_ROW * Math.max(1, ...columns.map(column => column.cells?.[lane].length ?? 0));
    return [
      text(MARGIN, y, name, INK, 'start'),
      `<path d="M${edges[columns.length]} ${y}H${right}m-8 -4l8 4l-8 4" fill="none" stroke="${FAINT}"/>`,
      ...columns.flatMap(({ cells }, index) => [
        `<path d="M${edges[index]} ${y}H${edges[index + 1]}" stroke="${FAINT}"${cells ? '' : ' stroke-dasharray="2 4"'}/>`,
        ...(cells?.[lane] ?? []).map((entry, row) => marble(centre(index), y + row * MARBLE_ROW, entry, FILLS[role])),
      ]),
    ];
  });
  const backdrop = columns.flatMap(({ heading, marks }, index) => {
    const title = text(centre(index), top + 12, heading, FAINT);
    if (marks.length === 0) return [title];
    const [ink, fill] = MARK_COLOURS[marks[marks.length - 1]];
    const band = `<rect x="${edges[index] + 2}" y="${top}" width="${edges[index + 1] - edges[index] - 4}" height="${bottom - top}" rx="6" fill="${fill}"/>`;
    return [band, title, text(centre(index), bottom - 14, marks.join(', '), ink)];
  });
  return { shapes: [...backdrop, ...rows], right, bottom, footnotes };
}

/** Time runs downwards, with a row for each event. */
function drawList(timeline: Timeline, top: number): Drawing {
  const { rows, footnotes } = timeline.list(44);
  const lanes = [...new Set([...timeline.lanes, ...rows.flatMap(({ lane }) => lane ?? [])])];
  const left = MARGIN + Math.max(...rows.map(({ heading }) => textWidth(heading))) + 16;
  const widths = lanes.map(
    lane =>
      32 + Math.max(textWidth(lane.name), ...rows.map(row => (row.lane === lane ? textWidth(row.entry!.text) : 0))),
  );
  const edges = widths.reduce((xs, width) => [...xs, xs[xs.length - 1] + width], [left]);
  const centre = (index: number): number => (edges[index] + edges[index + 1]) / 2;
  const right = edges[lanes.length] + Math.max(...rows.map(row => textWidth(marksText(row)))) + 12;
  const yOf = (row: number): number => top + 44 + row * MARBLE_ROW;
  const bottom = yOf(rows.length);
  const bands = rows.flatMap(({ marks, marksTick }, row) => {
    if (marks.length === 0) return [];
    const [ink, fill] = MARK_COLOURS[marks[marks.length - 1]];
    const nextTick = rows.findIndex(({ heading }, later) => later > row && heading !== '');
    const height = (marksTick ? (nextTick < 0 ? rows.length : nextTick) - row : 1) * MARBLE_ROW;
    const band = `<rect x="${MARGIN - 6}" y="${yOf(row) - MARBLE_ROW / 2}" width="${right - MARGIN + 6}" height="${height}" rx="6" fill="${fill}"/>`;
    return [band, text(edges[lanes.length], yOf(row), marksText(rows[row]), ink, 'start')];
  });
  const lines = lanes.flatMap(({ name }, index) => [
    text(centre(index), top + 12, name),
    `<path d="M${centre(index)} ${top + 24}V${bottom}m-4 -8l4 8l4 -8" fill="none" stroke="${FAINT}"/>`,
  ]);
  const events = rows.flatMap(({ heading, lane, entry }, row) => [
    text(left - 16, yOf(row), heading, FAINT, 'end'),
    ...(entry
      ? [
          marble(
            lane ? centre(lanes.indexOf(lane)) : (left + edges[lanes.length]) / 2,
            yOf(row),
            entry,
            FILLS[lane?.role ?? 'input'],
          ),
        ]
      : []),
  ]);
  return { shapes: [...bands, ...lines, ...events], right, bottom: bottom + 8, footnotes };
}

/** The timeline of a case as a self-contained marble diagram, under a few lines of text. It is laid out as the text is. */
export function drawSvg(trace: Trace, caption: readonly string[]): string {
  const timeline = new Timeline(trace);
  const captionLines = caption.flatMap(line => wrap(line, 100));
  const top = MARGIN + captionLines.length * LINE + (captionLines.length > 0 ? 12 : 0);
  const table = timeline.isBulky
    ? timeline.table(timeline.ticks.length, { width: 36, lines: 4 })
    : wholeTable(timeline);
  const { shapes, right, bottom, footnotes } = table ? drawTable(timeline, table, top) : drawList(timeline, top);
  const noteLines = footnotes.flatMap(line => wrap(line, 100));
  const width = Math.max(right, ...[...captionLines, ...noteLines].map(line => MARGIN + textWidth(line))) + MARGIN;
  const height = bottom + noteLines.length * LINE + MARGIN;
  const font = 'font-family="ui-monospace, Menlo, Consolas, DejaVu Sans Mono, monospace" font-size="13"';
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ${font} role="img">`,
    `<title>${escapeXml(caption[0] ?? 'Marble diagram')}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...captionLines.map((line, index) => text(MARGIN, MARGIN + index * LINE, line, index === 0 ? RED : INK, 'start')),
    ...shapes,
    ...noteLines.map((line, index) => text(MARGIN, bottom + (index + 1) * LINE, line, FAINT, 'start')),
    '</svg>\n',
  ].join('\n');
}
