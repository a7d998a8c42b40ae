import { escapeControls } from '../printing/print.js';
import type { Trace } from '../run/trace.js';
import { WIDTH, indent, wrap } from './layout.js';
import { drawTimeline } from './timeline-text.js';

/** The parts of a report. */
export interface Sections {
  readonly headline: string;
  readonly why?: readonly string[];
  /** The case whose timeline is shown. */
  readonly trace?: Trace;
  /** What is shown in place of that timeline. */
  readonly timeline?: readonly string[];
  /** What `explore` learnt and tried. */
  readonly explored?: readonly string[];
  readonly notes?: readonly string[];
  /** What may have gone unchecked, but is no reason to warn. */
  readonly remarks?: readonly string[];
  readonly replay?: string;
  readonly snippet?: readonly string[];
  /** The inputs that `verbose` asks for. */
  readonly tried?: readonly string[];
}

const SCREEN_LINES = 40;
// The fixed test of a case with up to this many events and calls is shown even if the report then outgrows the screen.
const FEW_ITEMS = 32;
const SHORT_SNIPPET = 4;

/** Lays a report out. */
export function layOutReport({
  headline,
  why = [],
  trace,
  timeline,
  explored = [],
  notes = [],
  remarks = [],
  replay,
  snippet,
  tried = [],
}: Sections): string {
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? ['', title, ...indent(lines)] : [];
  const wrapped = (lines: readonly string[], width = WIDTH - 2): string[] =>
    lines.flatMap(text => text.split(/\r?\n/)).flatMap(line => wrap(escapeControls(line), width));
  const tooLong = ['It is too long to show here: print the snippet field of what check() returns.'];
  const body = [
    ...wrapped([headline], WIDTH),
    ...section('Why:', wrapped(why)),
    ...section('Timeline:', timeline ?? (trace?.word.isWhole && trace.word.length > 0 ? drawTimeline(trace) : [])),
    ...section('Explored:', wrapped(explored)),
    ...section('Notes:', wrapped(notes)),
    ...section('Perhaps not checked:', wrapped(remarks)),
    ...(replay ? ['', `Replay: ${replay}`] : []),
  ];
  const isSmall = trace !== undefined && !trace.settings.mode.emitsBatches && trace.items <= FEW_ITEMS;
  const room = Math.max(isSmall ? 2 * FEW_ITEMS : SHORT_SNIPPET, SCREEN_LINES - 2 - body.length);
  const fits = snippet && snippet.length <= room && snippet.every(line => line.length <= (isSmall ? 12 : 3) * WIDTH);
  return [
    ...body,
    ...section('As a fixed test:', snippet ? (fits ? snippet : tooLong) : []),
    ...section('Tried:', tried),
  ].join('\n');
}
