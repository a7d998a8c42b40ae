import type { Cause } from '../logic/explanation/verdict.js';
import type { Trace } from '../run/trace.js';
import { duration } from '../values/duration.js';
import { escapeControls, truncate } from '../values/print.js';
import { cellOf, type Entry, type Room } from './cells.js';
import { lanesOf, type Lane } from './lanes.js';

/** What a tick means to the failure. */
export type Mark = 'trigger' | 'deadline' | 'decided';

/** A tick that is shown, or a stretch that is folded away. */
export interface Column {
  readonly heading: string;
  /** For each lane; undefined in a folded stretch. */
  readonly cells: readonly Entry[][] | undefined;
  readonly marks: readonly Mark[];
}

const TRIGGERS = ['implies', 'record', 'bind', 'consume'];
const MOST_TICKS = 16;
const MOST_LANES = 12;

function chainOf(cause: Cause | undefined): Cause[] {
  return cause ? [cause, ...cause.causes.flatMap(chainOf)] : [];
}

function marksOf({ word, mishap, verdict, settings }: Trace, chain: readonly Cause[]): [Mark, number][] {
  const decided = Math.min(mishap?.tick ?? (verdict()?.consumed ?? 0) - 1, word.length - 1);
  const trigger = chain.find(cause => TRIGGERS.includes(cause.kind))?.at.index ?? -1;
  // A duration is known to be over only one tick after its end.
  const isJustOver = ({ deadline }: Cause): boolean =>
    Math.floor((deadline?.time ?? NaN) / settings.tickMs) === decided - 1;
  const deadline = chain.some(cause => (cause.kind === 'eventually' || cause.kind === 'until') && isJustOver(cause))
    ? decided - 1
    : -1;
  const marks: [Mark, number][] = [
    ['trigger', trigger],
    ['deadline', deadline],
    ['decided', decided],
  ];
  return marks.filter(([, tick]) => tick >= 0);
}

/** Chooses what a picture of a case shows, whether that is text or SVG. */
export class Timeline {
  readonly lanes: readonly Pick<Lane, 'name' | 'role'>[];
  /** The ticks worth showing, the most important first. */
  readonly ticks: readonly number[];
  private readonly sources: Lane[];
  private readonly eventful: number[];
  private readonly marks: [Mark, number][];
  private readonly focus: unknown[];
  private readonly cells = new Map<string, Entry[][]>();

  constructor(private readonly trace: Trace) {
    this.sources = lanesOf(trace).slice(0, MOST_LANES);
    this.lanes = this.sources.map(({ name, role }) => ({ name: truncate(escapeControls(name), 24), role }));
    this.eventful = trace.word.starts.filter(tick => this.sources.some(lane => lane.at(tick).length > 0));
    const chain = chainOf(trace.verdict()?.cause);
    this.marks = marksOf(trace, chain);
    this.focus = chain.flatMap(cause => [
      ...(cause.kind === 'record' ? [cause.bound] : []),
      ...(cause.unexpected?.slice(0, 2) ?? []),
    ]);
    const mentioned = chain.flatMap(cause => (cause.kind === 'atom' ? cause.at.index : (cause.witness?.index ?? [])));
    const marked = this.marks.map(([, tick]) => tick).reverse();
    const distance = (tick: number): number =>
      Math.min(...(marked.length > 0 ? marked : [0]).map(mark => Math.abs(tick - mark)));
    const nearest = [...this.eventful].sort((a, b) => distance(a) - distance(b)).slice(0, MOST_TICKS);
    const witnesses = mentioned.filter(tick => this.eventful.includes(tick));
    this.ticks = [...new Set([...marked, ...witnesses, ...nearest])].slice(0, MOST_TICKS);
  }

  /** The columns for the `count` most important ticks, in order of time, with folds between them. */
  columns(count: number, room: Room): Column[] {
    const columns: Column[] = [];
    let next = 0;
    const foldUpTo = (tick: number): void => {
      const hidden = this.eventful.filter(other => next <= other && other < tick).length;
      if (tick > next) columns.push({ heading: hidden > 0 ? `…+${hidden}…` : '…', cells: undefined, marks: [] });
    };
    for (const tick of this.ticks.slice(0, count).sort((a, b) => a - b)) {
      foldUpTo(tick);
      next = tick + 1;
      columns.push({
        heading: duration(tick * this.trace.settings.tickMs),
        cells: this.cellsAt(tick, room),
        marks: this.marks.filter(([, marked]) => marked === tick).map(([mark]) => mark),
      });
    }
    foldUpTo(this.trace.word.length);
    return columns;
  }

  /** Remembered, since a layout is tried several times and a batch may be huge. */
  private cellsAt(tick: number, room: Room): Entry[][] {
    const key = `${tick} ${room.width} ${room.lines}`;
    if (!this.cells.has(key))
      this.cells.set(
        key,
        this.sources.map(lane => cellOf(lane.at(tick), room, this.focus)),
      );
    return this.cells.get(key)!;
  }
}
